"""The questions: each walk along the parents, and each range of labels, against the spec's definition of its answer."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, chain, combinations, product
from typing import Unpack

import numpy as np

import forebear
from forebear._index.questions import ranges as _ranges
from forebear._index.questions import walks
from forebear._kernels.engine import Ints
from forebear_proofs._search.driver import SearchOptions, assume, search_forests
from forebear_proofs._search.enumeration import Parents, some_orders
from forebear_proofs._search.ladders import COARSE_LADDERS, coarse_labeling
from forebear_proofs._search.notation import Values
from forebear_proofs._search.result import Result
from forebear_proofs._search.schemes import assume_family, in_product
from forebear_spec import forests, questions
from forebear_spec.questions import CLAIM, NO_NODE

_MOST_NODES = 16  # every set of nodes is tried
_JUNK = 77


def search_walks(up_to: int, *names: str, **options: Unpack[SearchOptions]) -> Result:
    """Ask these questions, or all of `WALKS`, of every forest."""
    names = names or tuple(WALKS)

    def variants(parents: Parents) -> Iterator[Values]:
        return ({"question": name, "parents": arranged} for name, arranged in product(names, some_orders(parents)))

    covered = f"in up to three child orders: {'; '.join(WALKS[name][1] for name in names)}"
    return search_forests(walk, covered, range(1, up_to + 1), variants, **options)


def walk(result: Result, question: str, parents: Parents) -> None:
    assume(question in WALKS, f"the question is one of {', '.join(WALKS)}")
    assume(1 <= len(parents) <= _MOST_NODES, f"from 1 to {_MOST_NODES} nodes")
    depths = [forests.node_depth(parents, node) for node in forests.nodes(parents)]
    WALKS[question][0](result, list(parents), depths, sorted(forests.nodes(parents), key=depths.__getitem__))


def _lineages(result: Result, parents: list[int], depths: list[int], order: Ints) -> None:
    rows = [NO_NODE, *order, NO_NODE, *forests.nodes(parents)]
    offsets, lineages = _unset(len(rows) + 1), _unset(2 * sum(depths))
    walks.fill_lineages(parents, depths, rows, offsets, lineages)
    for position, node in enumerate(rows):
        result.require(CLAIM, questions.is_lineage, parents, node, lineages[offsets[position] : offsets[position + 1]])


def _common_ancestors(result: Result, parents: list[int], depths: list[int], order: Ints) -> None:
    known = range(NO_NODE, len(parents))
    groups = [(), *product(known), *product(known, known), *combinations(known, 3)]
    rows, offsets = list(chain(*groups)), list(accumulate(map(len, groups), initial=0))
    jumps, by_jumps, by_steps = _unset(len(parents)), _unset(len(groups)), _unset(len(groups))
    walks.fill_jumps(parents, depths, order, jumps)
    walks.fill_common_ancestors(parents, depths, jumps, rows, offsets, by_jumps)
    walks.fill_common_ancestors(parents, depths, parents, rows, offsets, by_steps)
    for group, *answers in zip(groups, by_jumps, by_steps, strict=True):
        for answer in set(answers):
            result.require(CLAIM, questions.is_common_ancestor, parents, group, answer)


def _nearest(result: Result, parents: list[int], depths: list[int], order: Ints) -> None:
    for is_chosen in product((0, 1), repeat=len(parents)):
        chosen, nearest = [node for node in order if is_chosen[node]], _unset(len(parents))
        walks.fill_nearest(parents, order, list(is_chosen), nearest)
        for node in order:
            result.require(CLAIM, questions.is_nearest, parents, chosen, node, nearest[node])


def _totals(result: Result, parents: list[int], depths: list[int], order: Ints) -> None:
    rows = [*forests.nodes(parents), NO_NODE, *order]
    values = [(-16) ** position for position in range(len(rows))]  # a total shows how often each was counted
    totals = _unset(len(parents))
    walks.fill_totals(parents, order, rows, values, totals)
    for node in order:
        result.require(CLAIM, questions.is_total, parents, rows, values, node, totals[node])


def _unset(length: int) -> list[int]:
    return [_JUNK] * length


WALKS: dict[str, tuple[Callable[[Result, list[int], list[int], Ints], None], str]] = {
    "lineages": (_lineages, "the lineage of each node"),
    "common_ancestors": (_common_ancestors, "the common ancestor of any three nodes or fewer, with and without jumps"),
    "nearest": (_nearest, "the nearest of each set of nodes"),
    "totals": (_totals, "the total of each subtree"),
}


def search_ranges(scheme: str, up_to: int, **options: Unpack[SearchOptions]) -> Result:
    """Find each node's descendants and ancestors by their ranges, in every forest."""

    def variants(parents: Parents) -> Iterator[Values]:
        return ({"scheme": scheme, "parents": arranged} for arranged in some_orders(parents)[:2])

    covered = f"under {scheme}, in two child orders: the ranges of labels for each node's descendants and ancestors"
    return search_forests(ranges, covered, range(1, up_to + 1), variants, **options)


def ranges(result: Result, scheme: str, parents: Parents) -> None:
    n, d = len(parents), forests.depth(parents)
    assume_family(scheme, n, d, parents)
    with in_product(scheme) as name:
        labeling = forebear.label(parents, name, check="final", max_nodes=n, max_depth=d)
    require_ranges(result, parents, labeling, forests.nodes(parents))


def search_coarse_ranges(up_to: int, **options: Unpack[SearchOptions]) -> Result:
    """The same on ladders whose grids and steps exceed 1 even in tiny forests."""

    def variants(parents: Parents) -> Iterator[Values]:
        return ({**ladder, "parents": parents} for ladder in COARSE_LADDERS)

    covered = f"on {len(COARSE_LADDERS)} coarse ladders: the ranges of labels for each node's descendants and ancestors"
    return search_forests(coarse_ranges, covered, range(1, up_to + 1), variants, **options)


def coarse_ranges(result: Result, step: int, grid: int, width: int, parents: Parents) -> None:
    require_ranges(result, parents, coarse_labeling(step, grid, width, parents), forests.nodes(parents))


def require_ranges(result: Result, parents: Sequence[int], labeling: forebear.Labeling, nodes: Iterable[int]) -> None:
    """Select nodes by the ranges of all tiers and by their filters, as a database does."""
    universe, labels, depths = labeling.decoder._universe, labeling.labels, labeling.forest.depths
    starts, stops, _ = universe.intervals_of(labels)
    tiers = list(zip(universe.tiers, universe.tier_ends, strict=True))

    def between(bounds: Iterable[tuple[int, int]]) -> list[int]:
        return [v for first, end in bounds for v in np.flatnonzero((first <= labels) & (labels < end)).tolist()]

    for node in nodes:
        start, stop = int(starts[node]), int(stops[node])
        both = [_ranges.descendant_ranges(*tier, start, stop) for tier in tiers]
        below = between(bounds for four in both for bounds in (four[:2], four[2:]))
        result.require(CLAIM, questions.are_descendants, parents, node, below)

        inside = between(_ranges.subtree_range(*tier, start, stop) for tier in tiers)
        result.require(CLAIM, questions.is_subtree, parents, node, [v for v in inside if stops[v] <= stop])
        result.require(CLAIM, questions.is_subtree, parents, node, [v for v in inside if depths[v] >= depths[node]])

        around = between(_ranges.ancestor_range(*tier, start, stop) for tier in tiers)
        above = sorted((u for u in around if stops[u] >= stop), key=depths.item)
        result.require(CLAIM, questions.is_lineage, parents, node, above)
