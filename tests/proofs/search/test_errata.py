import importlib
import json
from pathlib import Path

import pytest

import forebear
from forebear._core import arithmetic
from forebear_proofs._errata import ERRATA, checks, search_as_printed
from forebear_proofs._errata.as_printed import Construction
from forebear_proofs._faults.planting import Fault, planted
from forebear_proofs._search import driver
from forebear_proofs._search.enumeration import forests_of, some_orders
from forebear_spec import adjacency, composition, forests, induction, universe

SMALLEST = {"E1": 3, "E2": 2, "E3": 1, "E6": 4, "E7": 2, "E8": 3, "E9": 2}


@pytest.mark.parametrize("erratum", ERRATA, ids=lambda erratum: erratum.number)
def test_the_same_search_refutes_the_text_and_clears_the_repair(erratum, replay):
    witness = erratum.witness()
    assert witness.claim == erratum.number
    assert len(witness.values.get("parents", ())) == SMALLEST.get(erratum.number, 0)
    repaired = erratum.search(repaired=True)
    assert repaired.passed
    assert repaired.predicates[erratum.concerns]
    assert replay(witness.replay).code == 1
    assert replay(witness.replay.replace("text=printed", "text=repaired")).code == 0


@pytest.mark.parametrize("erratum", ERRATA, ids=lambda erratum: erratum.number)
def test_an_erratum_names_a_real_predicate_and_is_in_the_manual(erratum):
    module, name = erratum.concerns.split(".")
    assert callable(getattr(importlib.import_module(f"forebear_spec.{module}"), name))
    assert erratum.witness().replay in (Path(__file__).parents[3] / "docs/errata.md").read_text(encoding="utf-8")


AS_PRINTED = Construction._embed_tree, "if self.repaired", "if False"
BROKEN_REPAIRS = [
    ("E1", *AS_PRINTED),
    ("E2", *AS_PRINTED),
    ("E3", composition.is_ancestry_mapping, "properly_contains(", "contains("),
    ("E4", universe.is_triplet, "1 <= j <", "0 <= j <"),
    ("E5", universe.length_count, "ceil(", "0 * ceil("),
    ("E5", universe.length_count, "ceil(", "floor("),
    ("E5", universe.label_of, "h * length_count(d, i)", "h * (length_count(d, i) - 1)"),
    ("E6", induction.has_room, "length(interval) >=", "length(interval) =="),
    ("E7", universe.interval_of, "return ", "return Interval(1, 1) or "),
    ("E7", checks._argued_pairs, "i <= j", "i < j"),
    ("E8", adjacency.graph_from_scheme, "2**bits", "2**bits - 1"),
    ("E8", adjacency.graph_from_scheme, "a != b and", "a < b and"),
    ("E9", arithmetic.encloses, "inner_start < stop - start", "inner_start <= stop - start"),
]


@pytest.mark.parametrize(("number", "function", "right", "wrong"), BROKEN_REPAIRS)
def test_the_check_of_a_repair_can_fail(number, function, right, wrong):
    (erratum,) = (each for each in ERRATA if each.number == number)
    with planted(Fault("", function, right, wrong)):
        assert [found.claim for found in erratum.search(repaired=True).counterexamples] == [number]


def test_only_what_changes_a_label_or_an_answer_is_a_fault():
    page = (Path(__file__).parents[3] / "docs/errata.md").read_text(encoding="utf-8")
    sections = {section.split()[0].lower().removesuffix("s"): section for section in page.split("\n## ")}
    assert [each.number for each in ERRATA if each.kind == "fault"] == ["E1", "E2", "E3", "E5"]
    assert all(f"### {each.number}. " in sections[each.kind] for each in ERRATA)
    assert {number for number, *_ in BROKEN_REPAIRS} == {each.number for each in ERRATA}


def test_once_repaired_the_printed_construction_gives_the_products_labels():
    rounding = (-1, 0, 0, *[1] * 260, *[2] * 270)
    for parents in [*(each for forest in forests_of(7) for each in some_orders(forest)), rounding]:
        n, d = universe.padded(len(parents)), forests.depth(parents)
        triplets = Construction(parents, d, repaired=True).triplets
        expected = [universe.label_of(n, d, triplets[node]) for node in forests.nodes(parents)]
        assert forebear.label(parents).labels.tolist() == expected
    assert driver.error_of(checks.right_answers, {"text": "repaired", "parents": (-1, 0, 1)}) is None


def test_how_many_forests_of_twelve_nodes_get_wrong_answers():
    result = search_as_printed(12, smallest=12)
    assert (result.failures, result.instances) == (12_040, 12_486)


def test_verify_shows_every_erratum(cli):
    run = cli("verify", "--scheme", "as-printed", "--up-to", 4, "--json")
    report = json.loads(run.out)
    assert (run.code, report["forests"], report["complete"]) == (1, 16, True)
    assert {erratum.number for erratum in ERRATA} < {found["claim"] for found in report["counterexamples"]}
