"""A lower bound, which is not in the paper: no ancestry scheme for F(n,d) has fewer than Σ ⌊n/i⌋ labels, i = 1 … d.

It holds for any marker and any decoder that serve the whole family and give the nodes of a forest distinct labels.
It does not bind a decoder that is fitted to one forest. docs/ladders.md has the proof.
"""

from collections.abc import Callable
from math import isqrt

from forebear_spec.forests import NO_PARENT, Forest
from forebear_spec.inequality import Inequality, at_most
from forebear_spec.schemes import Marker

EXACT_TERMS = 4096
"""`fewest_labels_quickly` is exact if d or √n is at most this."""


def fewest_labels(n: int, d: int) -> int:
    """Σ ⌊n/i⌋ over i = 1 … d, about n·ln d. It takes min(d, √n) steps."""
    return _pairs(n, d, _quotients)


def fewest_labels_quickly(n: int, d: int) -> int:
    """At most `fewest_labels`, so a lower bound too, and short of it by less than 1 part in 10,000."""
    return _pairs(n, d, _quotients_from_below)


def has_enough_labels(label_count: int, n: int, d: int) -> Inequality:
    """What holds of every ancestry scheme for F(n,d)."""
    return at_most(fewest_labels_quickly(n, d), label_count)


# The proof. The lengths of one path from each hard forest add up to the bound.


def path_length(n: int, d: int, paths: int) -> int:
    return min(d, n // paths)


def hard_forest(n: int, d: int, paths: int) -> Forest:
    """So many separate paths, as long as F(n,d) allows, one after another. There is such a forest for 1 … n paths."""
    length = path_length(n, d, paths)
    return [node - 1 if node % length else NO_PARENT for node in range(paths * length)]


def forced_labels(marker: Marker, n: int, d: int) -> set[int]:
    """From each hard forest in turn, the labels of a path that has only new ones, if it has such a path.

    A right marker leaves one: the labels of a path chosen earlier are pairwise related, so they meet at most one path
    of this forest, and it has one path more than were chosen.
    """
    chosen: set[int] = set()
    for paths in range(1, n + 1):
        labels, length = marker(hard_forest(n, d, paths)), path_length(n, d, paths)
        labels_by_path = (labels[top : top + length] for top in range(0, len(labels), length))
        chosen.update(next(filter(chosen.isdisjoint, labels_by_path), ()))
    return chosen


# The sum, for large numbers.


def _pairs(n: int, d: int, quotients: Callable[[int, int, int], int]) -> int:
    """The sum counts the pairs (i, j) with i ≤ d and i·j ≤ n. Those with i > √n are counted by j."""
    depth, root = min(d, n), isqrt(n)
    if depth <= root:
        return quotients(n, 1, depth)
    full = n // depth
    return quotients(n, 1, root) + full * depth + quotients(n, full + 1, root) - root * root


def _quotients(n: int, first: int, last: int) -> int:
    return sum(n // i for i in range(first, last + 1))


def _quotients_from_below(n: int, first: int, last: int) -> int:
    """n/i is convex, so a run of terms is at least as many times its middle one. Each loses under 1 to its floor."""
    total = 0
    while first <= last:
        run = 1 if first <= EXACT_TERMS else min(first // 32, last - first + 1)
        total += 2 * n * run // (2 * first + run - 1) - (run - 1)
        first += run
    return total
