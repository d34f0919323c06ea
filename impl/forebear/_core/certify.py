"""Runs the certificate's kernel on a forest, and says what is wrong when it refuses."""

from typing import NoReturn

import numpy as np

from forebear._core.certificate import (
    ACCEPTED,
    UNREADABLE,
    Labeled,
    Scratch,
    check_labels,
    first_loose,
    first_unchained,
)
from forebear._core.decoding import TierTable, decode_all
from forebear._core.forest import MOST_NODES, Forest
from forebear._core.shape import NO_NODE, NODE
from forebear._core.universe import Universe
from forebear._errors import InvariantError
from forebear._kernels.engine import Array, Ints, in_background, run, run_in_slices
from forebear._kernels.memory import empty
from forebear_spec import certificate
from forebear_spec.forests import NO_PARENT
from forebear_spec.intervals import Interval

_WORTH_PARTS = 10_000
"""From so many nodes on, the check runs in parts. Even on one core, their machine code is faster than the whole's."""


def certify(
    forest: Forest, labels: Array, universe: Universe, before: Ints | None = None, *, max_depth: int = MOST_NODES
) -> None:
    """Raise InvariantError unless the labels give the right answer for every pair, and the depths are right.

    With a true hint it takes linear time. Without one, it sorts.
    """
    nodes = len(forest)
    if labels.shape != (nodes,) or forest.depths.shape != (nodes,) or not np.can_cast(forest.depths.dtype, np.int64):
        counts = {"nodes": nodes, "labels": labels.size, "depths": forest.depths.size}
        raise InvariantError(certificate.CLAIM, "is_certified", "the start", counts)
    claimed = forest.parents, forest.depths, labels
    if before is not None and first_fault(*claimed, universe, before, max_depth) == ACCEPTED:
        return
    starts, stops, stray = universe.intervals_of(labels, narrow=True)
    if stray >= 0:
        raise InvariantError(certificate.CLAIM, "is_label", forest._describe(stray), {"label": int(labels[stray])})
    before = siblings_by_start(forest.parents, starts)
    if (node := first_fault(*claimed, universe, before, max_depth)) != ACCEPTED:
        _refuse(forest, starts, stops, node, int(before[node]), max_depth)


def certify_adjacency(forest: Forest, labels: Array, d: int, adjacency_labels: Array) -> None:
    """Raise InvariantError unless each adjacency label, divided by d, gives back the certified label and depth."""
    joined = adjacency_labels if adjacency_labels.dtype == object else adjacency_labels.astype(np.uint64)
    joined = joined if d < 2**64 else joined.astype(object)
    is_wrong = (joined // d != labels) | (joined % d != forest.depths - 1)
    if is_wrong.any():
        node = int(np.argmax(is_wrong))
        values = {"d": d, "ancestry_label": int(labels[node]), "depth": int(forest.depths[node])}
        raise InvariantError(certificate.CLAIM, "adjacency_label", forest._describe(node), values)


def first_fault(parents: Array, depths: Array, labels: Array, universe: Universe, before: Ints, max_depth: int) -> int:
    """Run the certificate's kernel. Returns ACCEPTED, UNREADABLE, or a node that breaks the certificate."""
    nodes, (labels, fits) = len(parents), universe.prepared(labels)
    labeled = Labeled(parents, depths, labels, min(max_depth, MOST_NODES))
    scratch = Scratch(*universe.empty_intervals(nodes, narrow=True), empty(nodes, np.uint8), empty(nodes + 1, np.uint8))
    if fits and nodes >= _WORTH_PARTS:
        return _check_in_parts(universe.table, labeled, before, scratch)
    return run(check_labels, universe.table, labeled, before, scratch, items=nodes, fits=fits)


def _check_in_parts(table: TierTable, labeled: Labeled, before: Ints, scratch: Scratch) -> int:
    """`check_labels`, shared among the cores. The theorem `python_check_in_parts` says that it accepts nothing more."""
    if not all(run_in_slices(decode_all, table, labeled.labels, scratch.starts, scratch.stops, fits=True)):
        return UNREADABLE
    nodes = len(labeled.parents)
    arguments = labeled.parents, before, scratch
    with in_background(lambda: run(first_unchained, *arguments, items=nodes), items=nodes) as unchained:
        loose = run(first_loose, labeled, scratch, items=nodes)
        return loose if loose != ACCEPTED else unchained()


def siblings_by_start(parents: Array, starts: Array) -> Array:
    """The sibling that starts just before each node, or NO_NODE: a true hint whenever the siblings are disjoint."""
    order = np.lexsort((starts, parents))
    before = np.full(len(parents), NO_NODE, NODE)
    before[order[1:]] = np.where(parents[order[1:]] == parents[order[:-1]], order[:-1], NO_NODE)
    return before


def _refuse(forest: Forest, starts: Array, stops: Array, node: int, sibling: int, max_depth: int) -> NoReturn:
    def refuse(invariant: str, **values: object) -> NoReturn:
        raise InvariantError(certificate.CLAIM, invariant, forest._describe(node), values)

    parent = int(forest.parents[node])
    interval, above = (Interval(int(starts[each]), int(stops[each])) for each in (node, parent))
    depth, depth_above = int(forest.depths[node]), 0 if parent == NO_PARENT else int(forest.depths[parent])
    if parent != NO_PARENT and not certificate.nests_in_parent(above, interval):
        refuse("nests_in_parent", parent=tuple(above), child=tuple(interval))
    if not certificate.depth_follows_parent(depth_above, depth) or depth_above < 0:
        refuse("depth_follows_parent", parent_depth=depth_above, depth=depth)
    if depth > max_depth:
        refuse("depth_is_bounded", depth=depth, d=max_depth)
    refuse("follows_sibling", sibling_stop=int(stops[sibling]), interval=tuple(interval))
