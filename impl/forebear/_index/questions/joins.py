"""Structural joins: two sorted lists of nodes meet by binary search, never pair by pair.

They rest on what the certificate guarantees: two intervals are nested or disjoint, so those of one depth are disjoint.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forebear._core.arithmetic import encloses
from forebear._kernels.engine import Array


@dataclass(frozen=True, eq=False)
class Nodes:
    """Some rows of an index with their intervals and depths, sorted by start and then by depth: ancestors first."""

    rows: Array
    starts: Array
    stops: Array
    depths: Array

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, positions: Array) -> "Nodes":
        return Nodes(self.rows[positions], self.starts[positions], self.stops[positions], self.depths[positions])

    def where(self, wanted: Array) -> "Nodes":
        return self if wanted.all() else self.take(np.flatnonzero(wanted))

    def last_at_depth(self, depths: Array, points: Array) -> Array:
        """For each depth and point, the position of the only node of that depth that can cover the point.

        Where there is none, the position is that of some other node.
        """
        keys, started = self._keys, np.searchsorted(self.starts, points, "right")
        found: Array = keys[np.searchsorted(keys, depths.astype(np.int64) * len(self) + started) - 1] % len(self)
        return found

    @cached_property
    def _keys(self) -> Array:
        """Depth and position in one integer, sorted. A position stands in for the start, which can be of any width."""
        return np.sort(self.depths.astype(np.int64) * len(self) + np.arange(len(self)))


def sorted_nodes(rows: Array, starts: Array, stops: Array, depths: Array) -> Nodes:
    return Nodes(rows, starts, stops, depths).take(np.lexsort((depths, starts)))


def descendants_among(candidates: Nodes, context: Nodes) -> Nodes:
    """The candidates that have an ancestor in the context, which is not empty."""
    reached = np.maximum.accumulate(context.stops)
    outermost = context.where(np.concatenate([[True], context.starts[1:] >= reached[:-1]]))
    nearest = np.searchsorted(outermost.starts, candidates.starts, "right") - 1
    return candidates.where(_enclose(outermost, nearest, candidates))


def children_among(candidates: Nodes, context: Nodes) -> Nodes:
    """The candidates that have their parent in the context, which is not empty."""
    parent_depths = candidates.depths - 1
    nearest = context.last_at_depth(parent_depths, candidates.starts)
    return candidates.where((context.depths[nearest] == parent_depths) & _enclose(context, nearest, candidates))


def _enclose(outer: Nodes, positions: Array, inner: Nodes) -> Array:
    answers = encloses(outer.starts[positions], outer.stops[positions], inner.starts, inner.stops)  # type: ignore[arg-type]
    return np.asarray(answers, bool)
