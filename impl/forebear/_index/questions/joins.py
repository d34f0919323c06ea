"""Structural joins: two sorted lists of nodes meet by binary search, never pair by pair.

They rest on what the certificate guarantees: two intervals are nested or disjoint. Sorted by start and then by depth,
the nodes therefore stand in preorder, and a node's descendants follow it without a gap.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forebear._kernels.engine import Array, Mask

NOWHERE = -1


@dataclass(frozen=True, eq=False)
class Nodes:
    """Some rows of an index, sorted by key. The descendants of a node have the keys between its key and its end."""

    rows: Array
    keys: Array
    ends: Array
    depths: Array

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, positions: Array) -> "Nodes":
        return Nodes(self.rows[positions], self.keys[positions], self.ends[positions], self.depths[positions])

    def where(self, wanted: Mask) -> "Nodes":
        return self.take(np.flatnonzero(wanted))

    def covering(self, keys: Array, depths: Array) -> Array:
        """For each key and depth, the position of the node of that depth whose subtree has the key, or NOWHERE."""
        if len(self) == 0:
            return np.full(len(depths), NOWHERE)
        # Nodes of one depth are disjoint, so only the last of them up to the key can be it.
        wanted = depths.astype(np.int64) * len(self) + np.searchsorted(self.keys, keys, "right")
        last = self._by_depth[np.searchsorted(self._by_depth, wanted) - 1] % len(self)
        covers = (self.depths[last] == depths) & (self.keys[last] <= keys) & (keys < self.ends[last])
        return np.where(covers, last, NOWHERE)

    @cached_property
    def _by_depth(self) -> Array:
        """Each node's depth and position in one integer, sorted. A position stands in for a key of any width."""
        return np.sort(self.depths.astype(np.int64) * len(self) + np.arange(len(self)))


def spans_under(outer: Nodes, inner: Nodes, *, inclusive: bool = False) -> tuple[Array, Array]:
    """For each outer node, the half-open span of positions at which its descendants stand among the inner nodes."""
    firsts = np.searchsorted(inner.keys, outer.keys, "left" if inclusive else "right")
    return firsts, np.searchsorted(inner.keys, outer.ends)


def spread(firsts: Array, ends: Array) -> Array:
    """Every position of each span, end to end."""
    counts = ends - firsts
    return np.asarray(np.repeat(ends - np.cumsum(counts), counts) + np.arange(counts.sum()))


def outermost(nodes: Nodes) -> Nodes:
    """The nodes that are under none of the others."""
    is_outermost = np.ones(len(nodes), bool)
    is_outermost[1:] = nodes.keys[1:] > np.maximum.accumulate(nodes.ends[:-1])
    return nodes.where(is_outermost)


def descendants_among(candidates: Nodes, context: Nodes, *, inclusive: bool = False) -> Nodes:
    """The candidates that have an ancestor in the context or, if inclusive, are in it themselves."""
    return candidates.take(spread(*spans_under(outermost(context), candidates, inclusive=inclusive)))


def children_among(candidates: Nodes, context: Nodes) -> Nodes:
    """The candidates that have their parent in the context."""
    descendants = descendants_among(candidates, context)
    return descendants.where(parents_in(context, descendants) != NOWHERE)


def parents_in(outer: Nodes, inner: Nodes) -> Array:
    """For each inner node, the position of its parent among the outer nodes, or NOWHERE."""
    return outer.covering(inner.keys, inner.depths - 1)


def fold(combine: np.ufunc, values: Array, firsts: Array, ends: Array, *, empty: int) -> Array:
    """For each span, its values combined. No value from outside a span touches its result, as in prefix sums it would.

    A span is cut into aligned blocks, at most two of each power of two, so the time is O(log n) a span.
    """
    results, spans = np.full(len(firsts), empty, values.dtype), np.arange(len(firsts))
    while (is_open := firsts < ends).any():
        spans, firsts, ends = spans[is_open], firsts[is_open], ends[is_open]
        for edges, blocks in (firsts, firsts), (ends, ends - 1):
            odd = np.flatnonzero(edges & 1)
            results[spans[odd]] = combine(results[spans[odd]], values[blocks[odd]])
        values, firsts, ends = combine(values[:-1:2], values[1::2]), (firsts + 1) >> 1, ends >> 1
    return results
