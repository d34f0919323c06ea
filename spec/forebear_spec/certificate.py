"""A certificate: local conditions on the intervals of a forest that imply the right answer for all n² pairs.

If u is an ancestor of v, proper containment follows along the path between them. If v is u or an ancestor of u, it is
ruled out the same way. Otherwise u and v lie under two siblings or two roots, and their intervals are disjoint.
"""

from collections.abc import Sequence
from itertools import combinations

from forebear_spec.forests import NO_PARENT, Forest, nodes
from forebear_spec.intervals import Interval, are_disjoint, is_empty, properly_contains

CLAIM = "The certificate"


def nests_in_parent(parent: Interval, child: Interval) -> bool:
    return not is_empty(child) and properly_contains(parent, child)


def follows_sibling(sibling_stop: int, interval: Interval) -> bool:
    """Siblings are pairwise disjoint if, in some order, each is non-empty and starts after the one before it."""
    return not is_empty(interval) and sibling_stop <= interval.start


def depth_follows_parent(parent_depth: int, depth: int) -> bool:
    """Depths are right if each is one more than the parent's, with 0 for the parent of a root."""
    return depth == parent_depth + 1


def is_certified(forest: Forest, intervals: Sequence[Interval]) -> bool:
    """Each interval is non-empty and properly inside its parent's, and siblings (and roots) are disjoint."""
    return (
        len(intervals) == len(forest)
        and not any(is_empty(interval) for interval in intervals)
        and all(nests_in_parent(intervals[forest[v]], intervals[v]) for v in nodes(forest) if forest[v] != NO_PARENT)
        and all(
            are_disjoint(intervals[u], intervals[v])
            for u, v in combinations(nodes(forest), 2)
            if forest[u] == forest[v]
        )
    )
