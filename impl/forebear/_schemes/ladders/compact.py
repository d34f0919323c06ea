"""The compact scheme: at most 6·n·d labels for a whole family, and fewer when fitted to one forest."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from forebear._core.forest import Forest
from forebear._core.shape import NODE, sort_by_key
from forebear._core.universe import Placement, Tier, Universe, empty_placement
from forebear._errors import InvariantError
from forebear._kernels.engine import run
from forebear._kernels.watch import Step, Watch
from forebear._schemes.interface import Parameters
from forebear._schemes.ladders import marker as compact_marker
from forebear._schemes.ladders.compact_fit import best_fit
from forebear._schemes.ladders.marker import TOO_LONG, fits_machine, rungs_of
from forebear_spec import compact as spec
from forebear_spec import composition
from forebear_spec.compact import Ladder
from forebear_spec.forests import NO_PARENT
from forebear_spec.intervals import Interval


def for_family(max_nodes: int, max_depth: int) -> Parameters:
    return {"max_nodes": max_nodes, "max_depth": max_depth, **spec.family_ladder(max_nodes, max_depth)._asdict()}


def for_forest(forest: Forest, max_nodes: int, max_depth: int) -> Parameters:
    return {"max_nodes": max_nodes, "max_depth": max_depth, **best_fit(forest)._asdict()}


def universe(parameters: Parameters) -> Universe:
    ladder = _ladder(parameters)
    tiers, limit, grid = list[Tier](), 0, 1
    while rows := spec.row_count(ladder.t, grid, ladder.span):
        tiers.append(Tier(limit, ladder.t, grid, spec.shortest(ladder.t, grid), grid))
        limit, grid = limit + rows * ladder.t, 2 * grid
    return Universe(tiers, lowest=0, limit=limit, span=ladder.span)


def mark(forest: Forest, parameters: Parameters, watch: Watch) -> Placement:
    nodes, ladder = len(forest), _ladder(parameters)
    run_watched = partial(watch.run, items=nodes, fits=fits_machine(ladder))
    lengths, placement = np.empty(nodes + 1, np.int64), empty_placement(nodes)
    measures = rungs_of(ladder), ladder.span, lengths
    shape = forest.parents, forest._order, forest._child_counts
    if run_watched(compact_marker.measure, *shape, *measures, placement.tiers) == TOO_LONG:
        raise InvariantError(spec.CLAIM, "roots_fit_span", f"step {watch.steps + 1} (measure)", ladder._asdict())

    # A parent's tier is at least its child's and the sort is stable, so parents still come first.
    coarsest_first, keys = np.empty(nodes, NODE), np.invert(placement.tiers)
    run(sort_by_key, forest._order, keys, np.zeros(256, NODE), coarsest_first, items=nodes)
    run_watched(compact_marker.place, forest.parents, coarsest_first, *measures, np.empty(nodes + 1, NODE), placement)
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


def _ladder(parameters: Parameters) -> Ladder:
    return Ladder(parameters["precision"], parameters["span"])
