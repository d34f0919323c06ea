"""The three theorems, and the compact scheme's, with a number in place of each O(·).

Here n is any positive number of nodes. The theorems hold for every n and d; a predicate is one instance.
"""

from fractions import Fraction

from forebear_spec.inequality import Inequality, at_most
from forebear_spec.universe import log, padded

PAPER_CONSTANT = 5475
"""Γ ≤ 5475·N·d², with N the next power of two. The true ratio approaches about 4,500."""

COMPACT_CONSTANT = 6
"""|U| ≤ 6·n·d. The true ratio stays below 5.9."""


def stretch_is_below_three(c: Fraction) -> bool:
    """cᵢ < 3, for every i."""
    return c < 3


def stretch_leaves_room(c: Fraction, i: int) -> bool:
    """cᵢ ≤ 3 − 1/i for i ≥ 1: the form of that bound which goes through by induction."""
    return c * i <= 3 * i - 1


def universe_is_small(label_limit: int, n: int, d: int) -> Inequality:
    """|U| = O(n·d²)."""
    return at_most(label_limit, PAPER_CONSTANT * padded(n) * d**2)


def ancestry_labels_are_short(bits: int, n: int, d: int) -> Inequality:
    """The main theorem: ⌈log n⌉ + 2·log d + 12.42 bits, rounded up."""
    return at_most(bits, log(PAPER_CONSTANT * padded(n) * d**2))


def adjacency_labels_are_short(bits: int, n: int, d: int) -> Inequality:
    """The adjacency theorem: ⌈log n⌉ + 3·log d + 12.42 bits, rounded up."""
    return at_most(bits, log(PAPER_CONSTANT * padded(n) * d**3))


def universal_graph_is_linear(order: int, n: int, d: int) -> Inequality:
    """The corollary: for constant d, O(n) vertices."""
    return at_most(order, 2 * PAPER_CONSTANT * d**3 * n)


def compact_universe_is_small(label_limit: int, n: int, d: int) -> Inequality:
    return at_most(label_limit, COMPACT_CONSTANT * n * d)


def compact_labels_are_short(bits: int, n: int, d: int) -> Inequality:
    """log n + log d + 2.59 bits, rounded up."""
    return at_most(bits, log(COMPACT_CONSTANT * n * d))


def compact_universal_graph_is_linear(order: int, n: int, d: int) -> Inequality:
    return at_most(order, COMPACT_CONSTANT * d**2 * n)
