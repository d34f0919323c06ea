"""The catalogue leaves out no predicate of the spec and no piece of evidence."""

import inspect
import re
import sys
from pathlib import Path

from forebear_proofs._audit import evidence
from forebear_proofs._audit.claim import COQ, CROSSHAIR, SEARCH, Z3
from forebear_proofs._audit.claims import CLAIMS, PARTS
from forebear_proofs._audit.sources import Site, is_predicate, sites_in, spec_predicates, with_callees
from forebear_proofs._coq.theorems import OF_THE_PYTHON, stated_theorems
from forebear_proofs._search.result import name_of
from forebear_proofs._smt import prover
from forebear_proofs._smt.lemmas import LEMMAS
from forebear_proofs._symbolic.contracts import CONTRACTS
from forebear_proofs._translator import KERNELS
from forebear_spec import universe

VOCABULARY = {"forests", "intervals", "inequality"}  # definitions, which claim nothing


def test_each_predicate_of_the_spec_belongs_to_a_claim():
    listed = {function for claim in CLAIMS.values() for function in claim.spec}
    unlisted = sorted(map(name_of, set(spec_predicates()) - listed))
    assert not [name for name in unlisted if name.partition(".")[0] not in VOCABULARY]


def test_z3_settles_a_claim_only_if_it_reads_all_of_its_spec():
    for claim in (claim for claim in CLAIMS.values() if Z3 in claim.settled_by):
        read = set().union(*(prover.functions_read(LEMMAS[name]) for name in claim.evidence[Z3].split()))
        assert not [name_of(each) for each in claim.spec if inspect.unwrap(each) not in read], claim.id


def test_only_theorems_about_the_python_settle_a_claim_about_it():
    files = {theorem.name: theorem.file for theorem in stated_theorems()}
    for claim in (claim for claim in CLAIMS.values() if COQ in claim.settled_by):
        is_of_the_program = claim in (*PARTS["The program"], *PARTS["The questions"])
        is_about_python = is_of_the_program or bool(re.search("Python|returned|compiled", claim.statement))
        assert {files[name] in OF_THE_PYTHON for name in claim.evidence[COQ].split()} == {is_about_python}, claim.id
        assert bool(claim.kernels) == is_about_python, claim.id


def test_the_claims_show_all_the_python_that_is_proved_and_no_other():
    shown = with_callees(kernel for claim in CLAIMS.values() if COQ in claim.settled_by for kernel in claim.kernels)
    assert set(shown) == set(with_callees(KERNELS))
    for claim in (claim for claim in CLAIMS.values() if CROSSHAIR in claim.settled_by):
        exercised = {each for name in claim.evidence[CROSSHAIR].split() for each in CONTRACTS[name].exercises}
        assert exercised == {*claim.kernels, *claim.spec}


def test_the_evidence_of_each_claim_really_calls_its_predicates(thinned_searches):
    def called_by(search):
        called = set()
        if search.scope == "sampled":  # large forests are slow to trace, and no predicate may rest on a sample alone
            return called
        sys.setprofile(lambda frame, event, _: called.add(id(frame.f_code)))  # hashing code is slow
        try:
            search.run()
        finally:
            sys.setprofile(None)
        return called

    calls = {SEARCH: {name: called_by(search) for name, search in thinned_searches.items()}}
    calls[Z3] = {name: {id(each.__code__) for each in prover.functions_read(lemma)} for name, lemma in LEMMAS.items()}
    idle = {
        function
        for claim in CLAIMS.values()
        for function in filter(is_predicate, claim.spec)
        if not any(
            id(function.__code__) in calls[tool][name]
            for tool in calls
            for name in claim.evidence.get(tool, "").split()
        )
    }
    # The paper's marker asserts this one whenever it builds its constants, and so whenever Coq is shown its tables.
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
    (quoted,) = re.findall(r"estimate proves (\d+)", (Path(__file__).parents[3] / "docs/audit.md").read_text("utf-8"))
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
