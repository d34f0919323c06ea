"""The compact scheme: at most 6·n·d labels for a whole family, and fewer when fitted to one forest."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from forebear._engine import Array, run, table
from forebear._errors import InvariantError
from forebear._forest import Forest
from forebear._schemes import compact_marker
from forebear._schemes.compact_marker import TOO_LONG, Rungs
from forebear._schemes.interface import Parameters
from forebear._shape import NODE, child_counts_of, sort_by_key
from forebear._universe import Placement, Tier, Universe, empty_placement
from forebear._watch import Step, Watch
from forebear_spec import compact as spec
from forebear_spec import composition
from forebear_spec.compact import Ladder
from forebear_spec.forests import NO_PARENT
from forebear_spec.intervals import Interval

# With t·span below this, no product in the marker overflows.
_LARGEST_COMPILED = 2**61


def for_family(max_nodes: int, max_depth: int) -> Parameters:
    return {"max_nodes": max_nodes, "max_depth": max_depth, **spec.family_ladder(max_nodes, max_depth)._asdict()}


def for_forest(forest: Forest, max_nodes: int, max_depth: int) -> Parameters:
    return {"max_nodes": max_nodes, "max_depth": max_depth, **_best_fit(forest)._asdict()}


def universe(parameters: Parameters) -> Universe:
    ladder = _ladder(parameters)
    tiers, limit, grid = list[Tier](), 0, 1
    while rows := spec.row_count(ladder.t, grid, ladder.span):
        tiers.append(Tier(first_label=limit, width=ladder.t, grid=grid, shortest=spec.shortest(ladder.t, grid)))
        limit, grid = limit + rows * ladder.t, 2 * grid
    return Universe(tiers, lowest=0, limit=limit, span=ladder.span)


def mark(forest: Forest, parameters: Parameters, watch: Watch) -> Placement:
    nodes, ladder = len(forest), _ladder(parameters)
    lengths, placement = np.empty(nodes + 1, np.int64), empty_placement(nodes)
    if _measure(forest, child_counts_of(forest.parents), ladder, lengths, placement.tiers, watch) == TOO_LONG:
        raise InvariantError(spec.CLAIM, "roots_fit_span", f"step {watch.steps + 1} (measure)", ladder._asdict())

    # A parent's tier is at least its child's and the sort is stable, so parents still come first.
    coarsest_first, keys = np.empty(nodes, NODE), np.invert(placement.tiers)
    run(sort_by_key, forest._order, keys, np.zeros(256, NODE), coarsest_first, items=nodes)
    arguments = (
        forest.parents,
        coarsest_first,
        _rungs(ladder),
        ladder.span,
        lengths,
        np.empty(nodes + 1, NODE),
        placement,
    )
    watch.run(compact_marker.place, *arguments, items=nodes, fits=_fits(ladder))
    return placement


def check_literally(
    parents: Sequence[int], parameters: Parameters, labels: Sequence[int], steps: Sequence[Step]
) -> None:
    ladder = _ladder(parameters)
    placed = [step for step in steps if step.case == "place"]
    intervals = {step.node: Interval(step.start, step.stop) for step in placed}
    for step in placed:
        if spec.interval_of(ladder, labels[step.node]) != intervals[step.node]:
            raise InvariantError(spec.CLAIM, "interval_of", str(step), {"label": labels[step.node], **ladder._asdict()})
        if not spec.is_laid_out(ladder, parents, intervals, step.node):
            raise InvariantError(spec.CLAIM, "is_laid_out", str(step), ladder._asdict())
    if not spec.is_laid_out(ladder, parents, intervals, NO_PARENT):
        raise InvariantError(spec.CLAIM, "is_laid_out", "the roots", ladder._asdict())
    if not composition.is_ancestry_mapping(parents, intervals):
        raise InvariantError(spec.CLAIM, "is_ancestry_mapping", "the last step", {"intervals": intervals})


def _best_fit(forest: Forest) -> Ladder:
    """The ladder with the smallest universe for this forest; of equals, the least precise."""
    nodes, child_counts = len(forest), child_counts_of(forest.parents)
    lengths, tiers = np.empty(nodes + 1, np.int64), np.empty(nodes, np.uint8)
    unrounded_span = max(1, int(np.count_nonzero(child_counts <= 1)))
    best = spec.family_ladder(max(1, nodes), max(1, forest.depth))
    to_beat = spec.universe_size(best) + 1
    precision = 0
    # Tier 0 alone has t·span labels. That ends the search, and cuts short each try that rounds too much.
    while (longest_span := (to_beat - 1) >> precision) >= unrounded_span:
        if spec.universe_size(Ladder(precision, unrounded_span)) < to_beat:
            span = _measure(forest, child_counts, Ladder(precision, longest_span), lengths, tiers, Watch(enabled=False))
            ladder = Ladder(precision, max(1, span))
            if span != TOO_LONG and spec.universe_size(ladder) < to_beat:
                best, to_beat = ladder, spec.universe_size(ladder)
        precision += 1
    return best


def _measure(forest: Forest, child_counts: Array, ladder: Ladder, lengths: Array, tiers: Array, watch: Watch) -> int:
    arguments = forest.parents, forest._order, child_counts, _rungs(ladder), ladder.span, lengths, tiers
    return watch.run(compact_marker.measure, *arguments, items=len(forest), fits=_fits(ladder))


def _ladder(parameters: Parameters) -> Ladder:
    return Ladder(parameters["precision"], parameters["span"])


def _fits(ladder: Ladder) -> bool:
    return ladder.t * ladder.span < _LARGEST_COMPILED


@lru_cache(maxsize=1024)
def _rungs(ladder: Ladder) -> Rungs:
    t = ladder.t
    grids = [2**tier for tier in range(spec.tier_of(t, ladder.span) + 1)]
    shortest, longest = [spec.shortest(t, grid) for grid in grids], [spec.longest(t, grid) * grid for grid in grids]
    return Rungs(t, table(grids), table(shortest), table(longest))
