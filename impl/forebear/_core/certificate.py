"""Checks the spec's certificate, and the depths, from the labels alone. It trusts nothing that the marker computed.

Siblings are disjoint if they form a chain in which each starts after the one before it. A hint names, for each node,
the sibling before it. The check proves that the hint is such a chain, so a wrong hint can only make it refuse.
"""

from typing import Any, NamedTuple, NoReturn

import numpy as np

from forebear._core.forest import Forest
from forebear._core.shape import NO_NODE, NODE
from forebear._core.universe import Universe
from forebear._errors import InvariantError
from forebear._kernels.engine import Array, Ints, run
from forebear._kernels.memory import filled
from forebear_spec import certificate
from forebear_spec.forests import NO_PARENT
from forebear_spec.intervals import Interval, is_empty


class Decoded(NamedTuple):
    """A forest and the intervals of its labels."""

    parents: Any
    depths: Any
    starts: Any
    stops: Any


def certify(forest: Forest, labels: Array, universe: Universe, before: Array | None = None) -> None:
    """Raise InvariantError unless the labels give the right answer for every pair, and the depths are right.

    With a true hint it takes linear time. Without one, it sorts.
    """
    nodes = len(forest)
    if labels.shape != (nodes,) or forest.depths.shape != (nodes,):
        counts = {"nodes": nodes, "labels": labels.size, "depths": forest.depths.size}
        raise InvariantError(certificate.CLAIM, "is_certified", "the start", counts)
    starts, stops, stray = universe.intervals_of(labels, narrow=True)
    if stray >= 0:
        raise InvariantError(certificate.CLAIM, "is_label", forest._describe(stray), {"label": int(labels[stray])})
    decoded = Decoded(forest.parents, forest.depths, starts, stops)
    if before is None or before.shape != (nodes,) or _first_uncertified(decoded, before) != NO_NODE:
        before = _siblings_by_start(forest.parents, starts)
        if (node := _first_uncertified(decoded, before)) != NO_NODE:
            _refuse(decoded, node, int(before[node]), forest._describe(node))


def certify_adjacency(forest: Forest, labels: Array, d: int, adjacency_labels: Array) -> None:
    """Raise InvariantError unless each adjacency label, divided by d, gives back the certified label and depth."""
    joined = adjacency_labels if adjacency_labels.dtype == object else adjacency_labels.astype(np.uint64)
    joined = joined if d < 2**64 else joined.astype(object)
    is_wrong = (joined // d != labels) | (joined % d != forest.depths - 1)
    if is_wrong.any():
        node = int(np.argmax(is_wrong))
        values = {"d": d, "ancestry_label": int(labels[node]), "depth": int(forest.depths[node])}
        raise InvariantError(certificate.CLAIM, "adjacency_label", forest._describe(node), values)


def _first_uncertified(decoded: Decoded, before: Array) -> int:
    nodes = len(decoded.parents)
    is_followed, has_first = filled(nodes, np.uint8, 0), filled(nodes + 1, np.uint8, 0)
    fits = decoded.stops.dtype != object
    return run(first_uncertified, decoded, before, is_followed, has_first, items=nodes, fits=fits)


def first_uncertified(decoded: Decoded, before: Ints, is_followed: Ints, has_first: Ints) -> int:
    """The first node that breaks the certificate, or NO_NODE.

    Starts fall along `before`, so it leads each node to a first sibling. There is one of those for each parent, and no
    node is followed twice. So all the children of a parent lie on one chain.
    """
    parents, depths, starts, stops = decoded
    for node in range(len(parents)):
        parent, sibling, interval = parents[node], before[node], Interval(starts[node], stops[node])
        if parent <= NO_PARENT:
            is_right = not is_empty(interval) and certificate.depth_follows_parent(0, depths[node])
        else:
            nests = certificate.nests_in_parent(Interval(starts[parent], stops[parent]), interval)
            is_right = nests and certificate.depth_follows_parent(depths[parent], depths[node])
        if not is_right or sibling >= len(parents):
            return node
        if sibling <= NO_NODE:
            if has_first[parent]:
                return node
            has_first[parent] = 1
        else:
            if (
                is_followed[sibling]
                or parents[sibling] != parent
                or not certificate.follows_sibling(stops[sibling], interval)
            ):
                return node
            is_followed[sibling] = 1
    return NO_NODE


def _siblings_by_start(parents: Array, starts: Array) -> Array:
    """A hint that is true whenever the siblings are disjoint."""
    order = np.lexsort((starts, parents))
    before = np.full(len(parents), NO_NODE, NODE)
    before[order[1:]] = np.where(parents[order[1:]] == parents[order[:-1]], order[:-1], NO_NODE)
    return before


def _refuse(decoded: Decoded, node: int, sibling: int, place: str) -> NoReturn:
    parent = int(decoded.parents[node])
    interval, above = (Interval(int(decoded.starts[each]), int(decoded.stops[each])) for each in (node, parent))
    depth, depth_above = int(decoded.depths[node]), 0 if parent == NO_PARENT else int(decoded.depths[parent])
    if parent != NO_PARENT and not certificate.nests_in_parent(above, interval):
        raise InvariantError(
            certificate.CLAIM, "nests_in_parent", place, {"parent": tuple(above), "child": tuple(interval)}
        )
    if not certificate.depth_follows_parent(depth_above, depth):
        raise InvariantError(
            certificate.CLAIM, "depth_follows_parent", place, {"parent_depth": depth_above, "depth": depth}
        )
    values = {"sibling_stop": int(decoded.stops[sibling]), "interval": tuple(interval)}
    raise InvariantError(certificate.CLAIM, "follows_sibling", place, values)
