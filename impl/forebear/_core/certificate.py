"""Checks the spec's certificate from the labels alone, in linear time. It trusts nothing that the marker computed."""

import numpy as np

from forebear._core.forest import Forest
from forebear._core.shape import NODE, sort_by_key
from forebear._core.universe import Universe
from forebear._errors import InvariantError
from forebear._kernels.engine import Array, Ints, run
from forebear_spec import certificate
from forebear_spec.forests import NO_PARENT
from forebear_spec.intervals import Interval

# Honest labels start within a few points for each node, so a counting sort serves. Others get a general sort.
_POINTS_PER_NODE = 8


def certify(forest: Forest, labels: Array, universe: Universe) -> None:
    """Raise InvariantError unless the labels give the right answer for every pair of the forest's nodes."""
    if len(labels) != len(forest):
        raise InvariantError(
            certificate.CLAIM, "is_certified", "the start", {"nodes": len(forest), "labels": len(labels)}
        )
    starts, stops, stray = universe.intervals_of(labels)
    if stray >= 0:
        raise InvariantError(certificate.CLAIM, "is_label", forest._describe(stray), {"label": int(labels[stray])})

    taken_until = np.zeros(len(forest) + 1, stops.dtype)
    arguments = forest.parents, _by_start(starts), starts, stops, taken_until
    node = run(first_uncertified, *arguments, items=len(forest), fits=stops.dtype != object)
    if node < 0:
        return
    parent, interval = forest.parents[node], Interval(int(starts[node]), int(stops[node]))
    if not certificate.follows_sibling(int(taken_until[parent]), interval):
        invariant, values = "follows_sibling", {"sibling_stop": int(taken_until[parent]), "interval": tuple(interval)}
    else:
        invariant, values = (
            "nests_in_parent",
            {"parent": (int(starts[parent]), int(stops[parent])), "child": tuple(interval)},
        )
    raise InvariantError(certificate.CLAIM, invariant, forest._describe(node), values)


def _by_start(starts: Array) -> Array:
    nodes, last = len(starts), int(starts.max(initial=0))
    if starts.dtype == object or last > _POINTS_PER_NODE * nodes:
        return np.argsort(starts).astype(NODE)
    ordered = np.empty(nodes, NODE)
    run(sort_by_key, np.arange(nodes, dtype=NODE), starts, np.zeros(last + 1, NODE), ordered, items=nodes)
    return ordered


def first_uncertified(parents: Ints, by_start: Ints, starts: Ints, stops: Ints, taken_until: Ints) -> int:
    """The first node that breaks the certificate, or -1. A wrong order could only make it refuse good labels."""
    for node in by_start:
        parent, interval = parents[node], Interval(starts[node], stops[node])
        if not certificate.follows_sibling(taken_until[parent], interval):
            return node
        if parent != NO_PARENT and not certificate.nests_in_parent(Interval(starts[parent], stops[parent]), interval):
            return node
        taken_until[parent] = interval.stop
    return -1
