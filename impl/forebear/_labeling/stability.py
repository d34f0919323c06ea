"""Asserts an update's promise that labels which are still right stay. It takes nothing on the marker's word."""

import numpy as np

from forebear._core.certify import siblings_by_start
from forebear._core.forest import Forest
from forebear._core.numbering import NO_LABEL
from forebear._core.shape import NO_NODE
from forebear._core.universe import Universe
from forebear._errors import InvariantError
from forebear._kernels.engine import Array
from forebear_spec import updates
from forebear_spec.forests import NO_PARENT


def require_right_labels_to_stay(forest: Forest, universe: Universe, old: Array, new: Array | None) -> None:
    """Raise InvariantError if the spec's `right_labels_stay` is false. `new` is certified, or None for a refusal."""
    if NO_LABEL in old:
        return
    moved = np.arange(len(forest)) if new is None else np.flatnonzero(old != new)
    if len(moved) and _are_right_around(moved, forest.parents, universe, old):
        node = int(moved[0])
        values = {"old": int(old[node]), "new": None if new is None else int(new[node])}
        raise InvariantError(updates.CLAIM, "right_labels_stay", forest._describe(node), values)


def _are_right_around(moved: Array, parents: Array, universe: Universe, labels: Array) -> bool:
    """Whether the labels meet the certificate's conditions at these nodes, their siblings and their children.

    Every other condition is about two labels that have stayed, and held when the new ones were certified.
    """
    has_moved_family = np.zeros(len(parents) + 1, bool)
    has_moved_family[moved] = has_moved_family[parents[moved]] = True
    nodes = np.flatnonzero(has_moved_family[parents])
    above = parents[nodes]

    starts, stops, stray = universe.intervals_of(labels[nodes], narrow=True)
    outer_starts, outer_stops, _ = universe.intervals_of(labels[above], narrow=True)
    is_inside = (outer_starts <= starts) & (stops <= outer_stops) & (stops - starts < outer_stops - outer_starts)
    if stray >= 0 or not (is_inside | (above == NO_PARENT)).all():
        return False
    before = siblings_by_start(above, starts)
    return bool(((stops[before] <= starts) | (before == NO_NODE)).all())
