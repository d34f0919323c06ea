"""The catalogue leaves out no predicate of the spec and no piece of evidence."""

import inspect
import pkgutil
import re
import sys
from importlib import import_module

import forebear_spec
from forebear_proofs._audit import evidence
from forebear_proofs._audit.claim import SEARCH, Z3
from forebear_proofs._audit.claims import CLAIMS
from forebear_proofs._audit.sources import Site, is_predicate, sites_in
from forebear_proofs._coq.theorems import stated_theorems
from forebear_proofs._search.result import name_of
from forebear_proofs._smt import prover
from forebear_proofs._smt.lemmas import LEMMAS
from forebear_spec import universe

VOCABULARY = {"forests", "intervals", "inequality"}  # definitions, which claim nothing


def spec_predicates():
    names = {module.name for module in pkgutil.iter_modules(forebear_spec.__path__)} - VOCABULARY
    modules = [import_module(f"forebear_spec.{name}") for name in names]
    members = [member for module in modules for _, member in inspect.getmembers(module, inspect.isfunction)]
    return {each for each in members if inspect.getmodule(each) in modules and is_predicate(each)}


def test_each_predicate_of_the_spec_belongs_to_a_claim():
    listed = {function for claim in CLAIMS.values() for function in claim.spec}
    assert len(spec_predicates()) > 60
    assert not sorted(map(name_of, spec_predicates() - listed))


def test_the_evidence_of_each_claim_really_calls_its_predicates(thinned_searches):
    def called_by(search):
        called = set()
        sys.setprofile(lambda frame, event, _: called.add(frame.f_code))
        try:
            search.run()
        finally:
            sys.setprofile(None)
        return called

    calls = {SEARCH: {name: called_by(search) for name, search in thinned_searches.items()}}
    calls[Z3] = {name: {each.__code__ for each in prover.functions_read(lemma)} for name, lemma in LEMMAS.items()}
    idle = {
        function
        for claim in CLAIMS.values()
        for function in filter(is_predicate, claim.spec)
        if not any(
            function.__code__ in calls[tool][name] for tool in calls for name in claim.evidence.get(tool, "").split()
        )
    }
    # The paper's marker asserts this one whenever it builds its constants, and so in each comparison with Coq.
    assert idle == {universe.has_same_floors}
    assert name_of(universe.has_same_floors) in sites_in()


def test_all_evidence_exists_and_is_shown_beside_a_claim_or_an_erratum():
    existing = {each.id for task in evidence.tasks() for each in task.expected}
    cited = {name for claim in CLAIMS.values() for name in claim.evidence_ids}
    assert cited == {name for name in existing if not name.startswith("Coq: erratum_")}


def test_claims_rest_only_on_earlier_ones_that_are_drawn_higher():
    order = list(CLAIMS)
    for claim in CLAIMS.values():
        assert claim.evidence_ids
        assert set(claim.settled_by) <= set(claim.evidence)
        for base in claim.rests_on.split():
            assert order.index(base) < order.index(claim.id)
            assert CLAIMS[base].spot[1] < claim.spot[1]


def test_the_constant_that_is_quoted_from_coq_is_the_one_it_states():
    (quoted,) = re.findall(r"proves (\d+)", CLAIMS["size"].statement)
    (theorem,) = (each for each in stated_theorems() if each.name == "paper_size")
    assert f"<= {quoted} * 2 ^ Z.log2_up n * d ^ 2" in theorem.statement


def test_sites_are_read_from_the_code(tmp_path):
    (package := tmp_path / "marker").mkdir()
    (package / "kernel.py").write_text(
        "from forebear_spec import step as proof\n"
        "from forebear_spec.universe import scaled\n"
        "def mark(other):\n"
        "    # proof.tree_is_big\n"
        "    require(proof.blocks_fit, other.spine_is_short)\n"
        "    return scaled(1, 2, 3)\n"
    )
    sites = sites_in(package)
    assert sites["step.blocks_fit"] == [Site("marker/kernel.py", 5, "mark")]
    assert sites["universe.scaled"] == [Site("marker/kernel.py", 6, "mark")]
    assert not {"step.tree_is_big", "step.spine_is_short"} & set(sites)


def test_the_markers_assert_each_inequality_of_the_step():
    of_the_step = {name for name in map(name_of, spec_predicates()) if name.startswith("step.")}
    assert of_the_step
    assert of_the_step <= set(sites_in())
