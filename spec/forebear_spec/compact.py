"""The compact scheme, which is not in the paper: its idea of few, aligned intervals, with no loss to alignment.

Only some lengths are allowed, and they form a ladder. With t = 2^precision, tier 0 holds the lengths 1 … t, tier 1 the
next t multiples of 2, tier 2 the next t multiples of 4, and so on. An interval starts on the grid of its length.
docs/compact.md has the proof.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import count
from math import floor
from typing import NamedTuple

from forebear_spec.forests import NO_PARENT, Forest, children, roots
from forebear_spec.inequality import Inequality, at_most, below
from forebear_spec.intervals import Interval
from forebear_spec.ladders import Rung
from forebear_spec.universe import divide_up

CLAIM = "The compact scheme's claim"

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
    grid = 1 << tier_of(t, need)
    return divide_up(need, grid) * grid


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
        return tuple(Rung(step=2**tier, grid=2**tier, width=self.t) for tier in range(tier_of(self.t, self.span) + 1))


def row_count(t: int, grid: int, span: int) -> int:
    """The number of starts from which the tier's first length still ends within the span."""
    return max(0, span // grid - shortest(t, grid) + 1)


def tier_start(ladder: Ladder, tier: int) -> int:
    """The first label of the tier. Each tier before it has a row of t labels for each start."""
    return sum(ladder.t * row_count(ladder.t, 2**lower, ladder.span) for lower in range(tier))


def universe_size(ladder: Ladder) -> int:
    """|U|. The labels are among 0 … |U| − 1. No tier has a grid longer than the span."""
    return tier_start(ladder, ladder.span.bit_length())


def label_of(ladder: Ladder, interval: Interval) -> int:
    """The number of an interval that has a length on the ladder and starts on that length's grid."""
    length = interval.stop - interval.start
    tier = tier_of(ladder.t, length)
    grid = 1 << tier
    return tier_start(ladder, tier) + interval.start // grid * ladder.t + length // grid - shortest(ladder.t, grid)


def interval_of(ladder: Ladder, label: int) -> Interval | None:
    """The interval that the integer numbers, or None if it is no label."""
    if not 0 <= label < universe_size(ladder):
        return None
    tier = next(tier for tier in count() if label < tier_start(ladder, tier + 1))
    grid = 1 << tier
    row, rung = divmod(label - tier_start(ladder, tier), ladder.t)
    interval = Interval(row * grid, (row + shortest(ladder.t, grid) + rung) * grid)
    return interval if interval.stop <= ladder.span else None


# The layout of a forest.


def need_of(children_length: int, child_count: int) -> int:
    """What a node must cover: its children side by side, and one point more unless it has two or more of them."""
    return children_length + 1 if child_count <= 1 else children_length


def is_laid_out(ladder: Ladder, forest: Forest, intervals: Mapping[int, Interval], parent: int) -> bool:
    """The step at one node, or at NO_PARENT for the roots.

    Its children lie side by side from its start, highest tier first and otherwise in order. Its own length is its need,
    rounded up. The roots start at 0 and end within the span.
    """
    lengths = {child: intervals[child].stop - intervals[child].start for child in children(forest, parent)}
    start = stop = 0 if parent == NO_PARENT else intervals[parent].start
    for child in sorted(lengths, key=lambda child: -tier_of(ladder.t, lengths[child])):
        if intervals[child].start != stop:
            return False
        stop = intervals[child].stop
    if parent == NO_PARENT:
        return stop <= ladder.span
    return intervals[parent].stop == start + rounded(ladder.t, need_of(stop - start, len(lengths)))


def span_of(t: int, forest: Forest) -> int:
    """The total length of the roots. It recurses, so it is for shallow forests."""

    def length(node: int) -> int:
        below_it = children(forest, node)
        return rounded(t, need_of(sum(map(length, below_it)), len(below_it)))

    return max(1, sum(map(length, roots(forest))))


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


# What is asserted at each step. From the leaves up:


def length_covers_need(need: int, length: int) -> Inequality:
    """need ≤ length."""
    return at_most(need, length)


def length_is_least(need: int, length: int, grid: int) -> Inequality:
    """length < need + grid."""
    return below(length, need + grid)


def length_is_on_ladder(t: int, length: int, grid: int) -> bool:
    """The length is one of the t that its tier holds."""
    return length % grid == 0 and shortest(t, grid) * grid <= length <= longest(t, grid) * grid


def rounding_is_cheap(t: int, need: int, length: int) -> Inequality:
    """length ≤ (1 + 1/t)·need."""
    return at_most(t * (length - need), need)


def roots_fit_span(roots_length: int, span: int) -> Inequality:
    """The roots end within the span."""
    return at_most(roots_length, span)


# From the roots down:


def grid_is_no_coarser(grid: int, earlier_grid: int) -> Inequality:
    """A node's grid is no coarser than that of its parent, or of a sibling before it."""
    return at_most(grid, earlier_grid)


def start_is_on_grid(start: int, grid: int) -> bool:
    """The start is a multiple of the grid with no padding, since all that came before it is."""
    return start % grid == 0


def child_is_shorter(length: int, parent_length: int) -> Inequality:
    """A child is shorter than its parent, so containment is proper."""
    return below(length, parent_length)
