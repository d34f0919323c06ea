"""Each search clears the product, and finds a fault that is planted for it."""

import inspect
import pkgutil
from functools import partial
from importlib import import_module
from itertools import count, pairwise

import pytest

from forebear._core import certificate, decoding
from forebear._index import certification
from forebear._index.questions import ranges, walker, walks
from forebear._labeling import decoder as _decoder
from forebear._labeling.adjacency import AdjacencyDecoder
from forebear._schemes.ladders import compact, tight
from forebear._schemes.ladders import marker as ladder_marker
from forebear._schemes.paper import marker as paper_marker
from forebear_proofs import _search
from forebear_proofs._search.claims import search_composition, search_induction, search_observations, search_spines
from forebear_proofs._search.driver import Share, search_forests
from forebear_proofs._search.indexes import search_forgeries, search_indexes, search_large_indexes
from forebear_proofs._search.ladders import search_coarse_ladders, search_fitted, search_paths, search_precisions
from forebear_proofs._search.questions import search_coarse_ranges, search_ranges, search_walks
from forebear_proofs._search.registry import AUDITED, SEARCHES
from forebear_proofs._search.result import Result
from forebear_proofs._search.scale import search_specimens
from forebear_proofs._search.schemes import search_adjacency, search_ancestry, search_certificate, search_numbering
from forebear_proofs._search.skeletons import search_skeletons
from forebear_proofs._search.theorems import search_bounds, search_lemma
from forebear_spec import adjacency, spines, step, universe
from forebear_spec import compact as compact_spec
from forebear_spec import tight as tight_spec


def rounded_down(points, grid):
    return points // grid


def rounded_up(points, grid):
    return -(-points // grid)


def moved_down(point, multiple):
    return point // multiple * multiple


def not_properly(start, stop, inner_start, inner_stop):
    return start <= inner_start and inner_stop <= stop


def with_empty_intervals(n, d, triplet, is_triplet=universe.is_triplet):
    return is_triplet(n, d, triplet._replace(j=max(1, triplet.j)) if triplet.i else triplet)


def unpadded_rows(first_label, width, label):
    return divmod(label - first_label, width + 1)


def lower_separator(forest, top):
    return spines.separators(forest, top)[-1]


def ignoring_start(watch, trees, levels, allotted, out, k, start, mark=paper_marker.mark):
    mark(watch, trees, levels, allotted, out, k, 1)


def from_the_node_up(parents, depths, rows, offsets, lineages, fill_lineages=walks.fill_lineages):
    fill_lineages(parents, depths, rows, offsets, lineages)
    for first, end in pairwise(offsets):
        if first < end:
            lineages[first], lineages[end - 1] = lineages[end - 1], lineages[first]


def the_earlier_one(parents, depths, jumps, node, other):
    return min(node, other)


def in_input_order(parents, order, is_chosen, nearest, fill_nearest=walks.fill_nearest):
    fill_nearest(parents, sorted(order), is_chosen, nearest)


def from_the_cell_before(tier, end, point, first_label_from=ranges.first_label_from):
    return first_label_from(tier, end, moved_down(point, tier.grid))


CASES = {
    "paper": (partial(search_ancestry, "paper", 5), paper_marker, "cells_exceeding", rounded_up),
    "compact": (partial(search_ancestry, "compact", 5), ladder_marker, "moved_up", moved_down),
    "interval": (partial(search_ancestry, "interval", 4), _decoder, "encloses", not_properly),
    "adjacency": (
        partial(search_adjacency, "paper", 4),
        AdjacencyDecoder,
        "is_adjacent",
        AdjacencyDecoder.is_parent,
    ),
    "paper's numbers": (partial(search_numbering, "paper", 3, 2), decoding, "row_and_column", unpadded_rows),
    "compact's numbers": (
        partial(search_numbering, "compact", 3, 3),
        decoding,
        "row_and_column",
        unpadded_rows,
    ),
    "certificate": (partial(search_certificate, 2, 3), certificate, "first_uncertified", lambda *_: -1),
    "observations": (partial(search_observations, 1, 3), universe, "is_triplet", with_empty_intervals),
    "composition": (partial(search_composition, 2, 1, 3), universe, "is_triplet", with_empty_intervals),
    "induction": (partial(search_induction, 3, 3, 2), paper_marker, "mark", ignoring_start),
    "spines": (partial(search_spines, 5), spines, "separator", lower_separator),
    "skeletons": (partial(search_skeletons, 1, (8,)), paper_marker, "cells_covering", rounded_down),
    "precisions": (partial(search_precisions, 4), ladder_marker, "moved_up", moved_down),
    "fitted": (partial(search_fitted, 5), compact, "best_fit", lambda forest: compact_spec.Ladder(3, 99)),
    "coarse ladders": (partial(search_coarse_ladders, 4), ladder_marker, "grid_of", lambda rungs, tier: 1),
    "padded": (partial(search_paths, 9), tight_spec, "stretch", lambda depth: 1),
    "tight's fit": (
        partial(search_fitted, 5, "tight"),
        tight,
        "best_fit",
        lambda forest: tight_spec.padded_ladder(99, 9),
    ),
    "tight's bounds": (partial(search_bounds, "tight", 3, 5), tight_spec, "TIGHT_CONSTANT", 0),
    "paper's bounds": (partial(search_bounds, "paper", 2, 12), universe, "length_count", lambda d, i: 9**i),
    "compact's bounds": (partial(search_bounds, "compact", 3, 5), compact_spec, "growth", lambda *_: 9),
    "lineages": (partial(search_walks, 3, "lineages"), walks, "fill_lineages", from_the_node_up),
    "common ancestors": (partial(search_walks, 3, "common_ancestors"), walks, "common_ancestor", the_earlier_one),
    "nearest": (partial(search_walks, 3, "nearest"), walks, "fill_nearest", in_input_order),
    "totals": (partial(search_walks, 3, "totals"), walks, "fill", lambda *_: None),
    "ranges": (partial(search_ranges, "paper", 4), ranges, "ancestor_range", ranges.subtree_range),
    "coarse ranges": (partial(search_coarse_ranges, 3), ranges, "first_label_from", from_the_cell_before),
    "index": (partial(search_indexes, "compact", 3), walks, "fill_lineages", from_the_node_up),
    "large index": (partial(search_large_indexes, "plain", "small"), walks, "common_ancestor", the_earlier_one),
    "forgeries": (partial(search_forgeries, "tight", 2), certification, "first_fault", lambda *_: -1),
    "lemma": (
        search_lemma,
        adjacency,
        "graph_from_scheme",
        lambda decoder, bits: adjacency.Graph(bits, decoder),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_search_passes_and_can_fail(name, plant, replay):
    search, *fault = CASES[name]
    clean = search()
    assert clean.passed
    assert clean.predicates.total() > 0

    plant(*fault)
    faulty = search(first_only=True)
    (found,) = faulty.counterexamples
    assert (faulty.passed, faulty.failures) == (False, 1)
    assert not found.predicate.endswith("Error"), found.message
    again = replay(found.replay)
    assert again.code == 1
    assert found.replay in again.out


def test_the_search_of_large_indexes_refuses_a_wrong_answer_of_compiled_code(monkeypatch):
    def one_off(kernel, *arguments, run=walker.run, **how):
        run(kernel, *arguments, **how)
        if kernel is walks.fill_totals:
            arguments[-1][:] += 1

    monkeypatch.setattr(walker, "run", one_off)
    (found,) = search_large_indexes("compiled", "shallow", first_only=True).counterexamples
    assert found.predicate == "is_total"


def test_a_replay_passes_once_the_fault_is_gone(monkeypatch, replay):
    with monkeypatch.context() as patch:
        patch.setattr(paper_marker, "cells_exceeding", rounded_up)
        (found,) = search_ancestry("paper", 3, first_only=True).counterexamples
    assert replay(found.replay).code == 0


def test_a_counterexample_is_shrunk(plant):
    plant(paper_marker, "cells_exceeding", rounded_up)
    (found,) = search_ancestry("paper", 7, smallest=7, first_only=True).counterexamples
    assert found.values == {"scheme": "paper", "check": "steps", "n": 2, "d": 2, "parents": (-1, 0)}


def test_only_skeletons_reach_the_rounding(plant):
    assert search_ancestry("paper", 5).rounded == 0
    assert search_skeletons(1, (8,)).rounded > 0
    plant(paper_marker, "cells_covering", rounded_down)
    assert search_ancestry("paper", 5).passed
    (found,) = search_skeletons(1, (9,), first_only=True).counterexamples
    assert found.replay.endswith("parents=-1,0x256'")


def test_tiny_forests_are_both_padded_and_rounded_on_coarse_ladders_and_never_padded_on_compact_ones():
    coarse, unpadded = search_coarse_ladders(5), search_precisions(5)
    assert 0 < coarse.padded_and_rounded <= min(coarse.padded, coarse.rounded)
    assert unpadded.padded == unpadded.padded_and_rounded == 0 < unpadded.rounded


def test_where_the_grid_first_exceeds_one():
    def first_rounding_level(d):
        return next(i for i in count(1) if universe.grid_step(d, i) > 1)

    assert [first_rounding_level(d) for d in (1, 2, 3, 4, 5, 6, 8, 9)] == [7, 9, 9, 10, 10, 11, 11, 12]


def test_a_crash_is_a_counterexample(plant):
    plant(paper_marker, "cells_exceeding", lambda points, grid: points // 0)
    result = search_ancestry("paper", 3)
    (found,) = result.counterexamples
    assert (found.predicate, found.values["parents"]) == ("ZeroDivisionError", (-1, 0))
    assert 1 < result.failures < result.instances


def test_every_inequality_of_the_step_and_every_case_is_counted():
    result = search_induction(4, 2, 1)
    inequalities = {
        f"step.{name}"
        for name, each in inspect.getmembers(step, inspect.isfunction)
        if each.__module__ == step.__name__
    }
    assert inequalities | {"composition.composition_holds"} <= result.predicates.keys()
    assert result.cases.keys() == {"base", "spine", "big-tree", "small-trees", "hanging-forest"}


def test_shares_add_up_to_the_whole():
    whole = search_ancestry("compact", 5)
    total = Result(whole.covered)
    for part in range(3):
        total.add(Result.from_json(search_ancestry("compact", 5, share=Share(part, 3)).as_json()))
    assert total == whole
    assert whole.rounded > 0


def test_each_search_is_in_the_registry():
    modules = [import_module(each.name) for each in pkgutil.walk_packages(_search.__path__, f"{_search.__name__}.")]
    defined = {each for module in modules for name, each in vars(module).items() if name.startswith("search_")}
    uses = [
        use
        for search in SEARCHES
        for use in [*search.audit, *search.faults, *search.verify("paper", 20), *search.verify("tight", 20)]
    ]
    helpers = {search_forests, search_specimens}
    assert {getattr(use.run, "func", use.run) for use in uses} == defined - helpers
    assert len(AUDITED) == sum(len(search.audit) for search in SEARCHES)


def test_a_search_of_nothing_has_not_passed():
    assert not search_ancestry("paper", 0).passed
