"""The searches at scale pass, and each fails for a fault that small forests and right labels would never show."""

from functools import partial

import pytest

from forebear._kernels import engine
from forebear_proofs._faults.catalogue import FAULTS
from forebear_proofs._faults.planting import planted
from forebear_proofs._search.guards import search_damage, search_hints, search_wrong_markers
from forebear_proofs._search.preconditions import search_preconditions
from forebear_proofs._search.scale import search_answers, search_both_ways
from forebear_proofs._search.specimens import SPECIMENS, grown
from forebear_spec import forests

BY_TITLE = {fault.title: fault for faults in FAULTS.values() for fault in faults}
DAMAGE = partial(search_damage, "plain", schemes=["interval"])


@pytest.mark.parametrize("name", ["small", "deep"])
def test_a_specimen_has_the_depths_that_it_says(name):
    parents, depths = (column.tolist() for column in grown(name))
    assert depths == [forests.node_depth(parents, node) for node in forests.nodes(parents)]
    assert (len(parents), max(depths)) == SPECIMENS[name][:2]


@pytest.mark.parametrize(
    ("title", "search"),
    [
        ("The certificate is skipped", partial(search_wrong_markers, "plain", "small")),
        ("A hint is taken on trust", partial(search_wrong_markers, "plain", "small")),
        ("A false step passes", partial(search_wrong_markers, "plain", "small")),
        ("A hint may name a stranger", partial(search_hints, 5)),
        ("The rows are not counted", search_preconditions),
        ("A marker's row is trusted", search_preconditions),
        ("The depth is not bounded", search_preconditions),
        ("Depths are not compared", partial(DAMAGE, "small")),
        ("Adjacency labels are not checked", partial(DAMAGE, "small")),
        ("Adjacency keeps the depth in 8 bits", partial(search_answers, "plain", "deep")),
    ],
)
def test_a_search_passes_and_catches_its_fault(title, search, replay):
    assert search().passed
    with planted(BY_TITLE[title]):
        (found,) = search(first_only=True).counterexamples
        assert replay(found.replay).code == 1
    assert not found.predicate.endswith("Error")


@pytest.mark.parametrize("title", ["Only 50,000 nodes are held to their parents", "Only 50,000 nodes join a chain"])
def test_only_a_large_forest_shows_a_certificate_that_stops_early(title):
    with planted(BY_TITLE[title]):
        assert DAMAGE("deep").passed
        assert [found.predicate for found in DAMAGE("large").counterexamples] == ["is_refused"]


def test_plain_code_does_not_pass_for_compiled(monkeypatch):
    monkeypatch.setattr(engine, "compiles", lambda *_, **__: False)
    (found,) = search_both_ways("shallow", first_only=True).counterexamples
    assert found.predicate == "is_compiled"
