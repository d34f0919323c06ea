"""The compact scheme, which is not in the paper: the ladder whose steps are its grids, so that nothing is padded.

With t = 2^precision, tier 0 holds the lengths 1 … t, tier 1 the next t multiples of 2, tier 2 the next t multiples of
4, and so on. Here are the closed forms for that ladder, and its two choices of t. Its labels and its layout are those
of any ladder. docs/ladders.md has the proof.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from math import floor
from typing import NamedTuple

from forebear_spec import forests, ladders
from forebear_spec.forests import Forest
from forebear_spec.ladders import (  # noqa: F401 - they hold for every ladder, and so for this one
    CLAIM,
    Rung,
    child_is_shorter,
    grid_is_no_coarser,
    interval_of,
    is_laid_out,
    label_of,
    length_covers_need,
    length_is_least,
    need_of,
    roots_fit_span,
    rounding_is_cheap,
    start_is_on_grid,
)
from forebear_spec.universe import divide_up

# The ladder of lengths.


def shortest(t: int, grid: int) -> int:
    """The first length of the tier with this grid, in cells of the grid."""
    return t - divide_up(t, grid) + 1


def longest(t: int, grid: int) -> int:
    """The last length of that tier, in cells."""
    return shortest(t, grid) + t - 1


def tier_of(t: int, need: int) -> int:
    """The first tier that has a length of at least `need`. Its grid is 2^tier."""
    return next(tier for tier in count() if need <= longest(t, 2**tier) * 2**tier)


def rounded(t: int, need: int) -> int:
    """The first length on the ladder that is at least `need`."""
    return ladders.moved_up(need, 1 << tier_of(t, need))


def length_is_on_ladder(t: int, length: int, grid: int) -> bool:
    """The length is one of the t that the tier with this grid holds."""
    return ladders.length_is_on_ladder(length, grid, shortest(t, grid) * grid, longest(t, grid) * grid)


def rungs_to(t: int, length: int) -> tuple[Rung, ...]:
    """The rungs, as far as this length."""
    return tuple(Rung(step=2**tier, grid=2**tier, width=t) for tier in range(tier_of(t, length) + 1))


# The labels.


class Ladder(NamedTuple):
    """All that the decoder knows: the precision, and the span, which is the length of the line [0, span)."""

    precision: int
    span: int

    @property
    def t(self) -> int:
        return 1 << self.precision

    @property
    def rungs(self) -> tuple[Rung, ...]:
        return rungs_to(self.t, self.span)


def row_count(t: int, grid: int, span: int) -> int:
    """The number of starts from which the tier's first length still ends within the span."""
    return max(0, span // grid - shortest(t, grid) + 1)


def tier_start(ladder: Ladder, tier: int) -> int:
    """The first label of the tier. Each tier before it has a row of t labels for each start."""
    return sum(ladder.t * row_count(ladder.t, 2**lower, ladder.span) for lower in range(tier))


def universe_size(ladder: Ladder) -> int:
    """|U|. The labels are among 0 … |U| − 1. No tier has a grid longer than the span."""
    return tier_start(ladder, ladder.span.bit_length())


def span_of(t: int, forest: Forest) -> int:
    """The total length of the roots. No level more than doubles it."""
    return ladders.span_of(rungs_to(t, len(forest) << forests.depth(forest)), forest)


# The two ways to choose the ladder.


def growth(t: int, levels: int) -> Fraction:
    """An upper bound on (1 + 1/t)^levels. Above t = 256 it uses (1 + 1/t)^(t/256) ≤ 256/255, to stay cheap."""
    return Fraction(t + 1, t) ** levels if t <= 256 else Fraction(256, 255) ** divide_up(256 * levels, t)


def family_ladder(n: int, d: int) -> Ladder:
    """The family form: one ladder for all of F(n,d). Every level but the leaves may round, and t is near d."""
    depth = min(d, n)
    precision = next(m for m in count() if 3 * (depth - 2) <= 4 * 2**m)
    return Ladder(precision, floor(n * growth(2**precision, depth - 1)))


def is_best_fit(ladder: Ladder, forest: Forest, precisions: Sequence[int]) -> bool:
    """The fitted form: the span is the forest's own, and none of these precisions has a smaller universe."""
    rivals = [Ladder(m, span_of(2**m, forest)) for m in precisions]
    return ladder.span == span_of(ladder.t, forest) and universe_size(ladder) <= min(map(universe_size, rivals))
