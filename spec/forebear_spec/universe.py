"""Section 3: the constants, the set U of labels, and the interval that each label stands for.

In this file n is a power of two, as in the proof; `padded` gets there from any number of nodes.
"""

from collections.abc import Set
from fractions import Fraction
from functools import cache
from math import ceil, floor
from typing import NamedTuple

from forebear_spec.intervals import Interval, contains, points


def log(n: int) -> int:
    """log n, rounded up: the least k with n ≤ 2^k."""
    return max(n - 1, 0).bit_length()


def padded(n: int) -> int:
    """The next power of two."""
    return 1 << log(n)


def divide_up(dividend: int, divisor: int) -> int:
    """⌈dividend / divisor⌉."""
    return -(-dividend // divisor)


@cache
def stretch(i: int) -> Fraction:
    """cᵢ = 1 + Σ 1/j² over j = 1 … i: the room that one node is given at level i."""
    return Fraction(1) if i == 0 else stretch(i - 1) + Fraction(1, i**2)


def budget(k: int, size: int) -> int:
    """⌊c_k·|F|⌋: the room that a forest of `size` nodes is given at level k."""
    return floor(stretch(k) * size)


def start_count(n: int, d: int, i: int) -> int:
    """Hᵢ = 1 + 3·n·d·i² / 2^(i−1). The division is exact, since i ≤ log n."""
    power: int = 2 ** (i - 1)
    return 1 + 3 * n * d * i**2 // power


def length_count(d: int, i: int) -> int:
    """Jᵢ = 2·d·cᵢ·i². Repair E5: rounded up, since it numbers triplets and need not be whole."""
    return ceil(2 * d * stretch(i) * i**2)


def grid_step(d: int, i: int) -> int:
    """xᵢ = ⌈2^(i−1) / (d·i²)⌉, and x₀ = 1."""
    return 1 if i == 0 else divide_up(2 ** (i - 1), d * i**2)


def level_end(n: int, d: int, i: int) -> int:
    """Γᵢ = 3n + Σ H_j·J_j over j = 1 … i: the first integer after the labels of level i."""
    return 3 * n + sum(start_count(n, d, j) * length_count(d, j) for j in range(1, i + 1))


def universe(n: int, d: int) -> Interval:
    """U = [1, Γ_log n)."""
    return Interval(1, level_end(n, d, log(n)))


def line(n: int) -> Interval:
    """[1, Γ₀): where all the intervals of a forest lie."""
    return Interval(1, 3 * n)


class Triplet(NamedTuple):
    """(i, h, j): on the grid of level i, start at cell h and cover j cells. At level 0, the single point h."""

    i: int
    h: int
    j: int


def triplet_of(n: int, d: int, label: int) -> Triplet:
    """The triplet that represents the integer ν ∈ U."""
    i = next(i for i in range(log(n) + 1) if label < level_end(n, d, i))
    if i == 0:
        return Triplet(0, label, 0)
    h, j = divmod(label - level_end(n, d, i - 1), length_count(d, i))
    return Triplet(i, h, j)


def label_of(n: int, d: int, triplet: Triplet) -> int:
    """ν = Γᵢ₋₁ + h·Jᵢ + j, and ν = h at level 0."""
    i, h, j = triplet
    return h if i == 0 else level_end(n, d, i - 1) + h * length_count(d, i) + j


def interval_of(d: int, triplet: Triplet) -> Interval:
    """I_{i,h,j} = [xᵢ·h, xᵢ·(h + j)), and I_{0,h,0} = {h}."""
    i, h, j = triplet
    x = grid_step(d, i)
    return Interval(h, h + 1) if i == 0 else Interval(x * h, x * (h + j))


def is_triplet(n: int, d: int, triplet: Triplet) -> bool:
    """The triplet is one of U's. Clarification E4: j ≥ 1 above level 0, since j = 0 covers no point."""
    i, h, j = triplet
    if i == 0:
        return 1 <= h < level_end(n, d, 0) and j == 0
    return 1 <= i <= log(n) and 0 <= h < start_count(n, d, i) and 1 <= j < length_count(d, i)


def is_label(n: int, d: int, label: int) -> bool:
    """The integer is in U and stands for a non-empty interval."""
    return 1 <= label < universe(n, d).stop and is_triplet(n, d, triplet_of(n, d, label))


def is_within(n: int, d: int, k: int, interval: Interval, triplet: Triplet) -> bool:
    """triplet ∈ U_k(I): its level is at most k and its interval lies in I."""
    return is_triplet(n, d, triplet) and triplet.i <= k and contains(interval, interval_of(d, triplet))


def triplets_within(n: int, d: int, k: int, region: Set[int]) -> frozenset[Triplet]:
    """U_k(I) as a set, for tiny n and d. I is any set of points, so that a union of intervals can stand for it."""
    candidates = [Triplet(0, h, 0) for h in range(level_end(n, d, 0))] + [
        Triplet(i, h, j)
        for i in range(1, k + 1)
        for h in range(start_count(n, d, i))
        for j in range(length_count(d, i))
    ]
    return frozenset(t for t in candidates if is_triplet(n, d, t) and points(interval_of(d, t)) <= region)


def scaled(numerator: int, denominator: int, size: int) -> int:
    """⌊(numerator / denominator)·size⌋: `budget` without fractions, given one that `has_same_floors` as c_k."""
    return numerator * size // denominator


def has_same_floors(c: Fraction, lower: Fraction, upper: Fraction, limit: int) -> bool:
    """A witness that ⌊c·m⌋ = ⌊lower·m⌋ for every m ≤ limit, which lets 64-bit code stand in for c_k exactly.

    The floors can differ only if some fraction with denominator m lies in (lower, c]. But `lower` and `upper` are Farey
    neighbours around c, and the denominator of any fraction between two of those is at least the sum of theirs.
    """
    are_neighbours = upper.numerator * lower.denominator - lower.numerator * upper.denominator == 1
    return lower <= c < upper and are_neighbours and limit < lower.denominator + upper.denominator
