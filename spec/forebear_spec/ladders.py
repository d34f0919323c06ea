"""Ladders, which are not in the paper: its idea of few, aligned intervals, in a form that `compact` and `tight` share.

Only some lengths are allowed, and they come in tiers. A tier's lengths are multiples of its step, and its intervals
start at multiples of its grid. docs/ladders.md has the proofs.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, Protocol

from forebear_spec.forests import NO_PARENT, Forest, children
from forebear_spec.inequality import Inequality, at_most, below
from forebear_spec.intervals import Interval
from forebear_spec.universe import divide_up

CLAIM = "The ladder's claim"

# The ladder of lengths.


class Rung(NamedTuple):
    """One tier. Its lengths are the first `width` multiples of `step` that lie beyond the tier before."""

    step: int
    grid: int
    width: int


class Ladder(NamedTuple):
    """All that the decoder knows: a rung for each tier, and the span, which is the length of the line [0, span)."""

    rungs: tuple[Rung, ...]
    span: int


class AnyLadder(Protocol):
    """A `Ladder`, or a shorter description of one, such as `compact.Ladder`."""

    @property
    def rungs(self) -> tuple[Rung, ...]: ...
    @property
    def span(self) -> int: ...


def tier_lengths(rungs: Sequence[Rung]) -> list[range]:
    """The allowed lengths, tier by tier."""
    tiers, longest = [], 0
    for step, _, width in rungs:
        shortest = (longest // step + 1) * step
        longest = shortest + (width - 1) * step
        tiers.append(range(shortest, longest + 1, step))
    return tiers


def is_well_formed(ladder: AnyLadder) -> bool:
    """Every number is positive, each grid divides the next, and the lengths reach the span."""
    return (
        ladder.span >= 1
        and all(min(rung) >= 1 for rung in ladder.rungs)
        and all(upper.grid % lower.grid == 0 for lower, upper in pairwise(ladder.rungs))
        and any(lengths[-1] >= ladder.span for lengths in tier_lengths(ladder.rungs))
    )


def tier_of(rungs: Sequence[Rung], need: int) -> int:
    """The first tier that has a length of at least `need`. Beyond the ladder it raises ValueError."""
    return min(tier for tier, lengths in enumerate(tier_lengths(rungs)) if need <= lengths[-1])


def moved_up(point: int, multiple: int) -> int:
    """The first multiple at or after the point."""
    return divide_up(point, multiple) * multiple


def rounded(rungs: Sequence[Rung], need: int) -> int:
    """The first length on the ladder that is at least `need`."""
    return moved_up(need, rungs[tier_of(rungs, need)].step)


def fineness(ladder: AnyLadder) -> int:
    """The greatest t, up to the span, such that rounding costs a factor of at most 1 + 1/t.

    Within a tier, rounding costs most just above the tier before, or just above its own first length.
    """
    t, longest = ladder.span, 0
    for lengths in tier_lengths(ladder.rungs):
        for shorter, length in pairwise([longest, *lengths[:2]]):
            need = shorter + 1
            if need < length:
                t = min(t, need // (length - need))
        longest = lengths[-1]
    return t


# The labels.


def row_counts(ladder: AnyLadder) -> list[int]:
    """For each tier, the number of starts from which its first length still ends within the span."""
    tiers = zip(ladder.rungs, tier_lengths(ladder.rungs), strict=True)
    return [max(0, (ladder.span - lengths[0]) // rung.grid + 1) for rung, lengths in tiers]


def tier_start(ladder: AnyLadder, tier: int) -> int:
    """The first label of the tier. Each tier before it has a row of labels for each start, one for each length."""
    return sum(rows * rung.width for rows, rung in zip(row_counts(ladder), ladder.rungs[:tier], strict=False))


def universe_size(ladder: AnyLadder) -> int:
    """|U|. The labels are among 0 … |U| − 1."""
    return tier_start(ladder, len(ladder.rungs))


def label_of(ladder: AnyLadder, interval: Interval) -> int:
    """The number of an interval that has a length on the ladder and starts on that length's grid."""
    length = interval.stop - interval.start
    tier = tier_of(ladder.rungs, length)
    step, grid, width = ladder.rungs[tier]
    column = (length - tier_lengths(ladder.rungs)[tier][0]) // step
    return tier_start(ladder, tier) + interval.start // grid * width + column


def interval_of(ladder: AnyLadder, label: int) -> Interval | None:
    """The interval that the integer numbers, or None if it is no label."""
    first_label = 0
    for rung, lengths, rows in zip(ladder.rungs, tier_lengths(ladder.rungs), row_counts(ladder), strict=True):
        if first_label <= label < first_label + rows * rung.width:
            row, column = divmod(label - first_label, rung.width)
            interval = Interval(row * rung.grid, row * rung.grid + lengths[0] + column * rung.step)
            return interval if interval.stop <= ladder.span else None
        first_label += rows * rung.width
    return None


# The layout of a forest.


def need_of(children_length: int, child_count: int) -> int:
    """What a node must cover: its children side by side, and one point more unless it has two or more of them."""
    return children_length + 1 if child_count <= 1 else children_length


def side_by_side(rungs: Sequence[Rung], lengths: Mapping[int, int], start: int) -> dict[int, Interval]:
    """Siblings of these lengths from `start` on: highest tier first, otherwise in order, each moved up to its grid."""
    intervals = {}
    for node in sorted(lengths, key=lambda node: -tier_of(rungs, lengths[node])):
        start = moved_up(start, rungs[tier_of(rungs, lengths[node])].grid)
        intervals[node] = Interval(start, start + lengths[node])
        start += lengths[node]
    return intervals


def is_laid_out(ladder: AnyLadder, forest: Forest, intervals: Mapping[int, Interval], parent: int) -> bool:
    """The step at one node, or at NO_PARENT for the roots.

    Its children lie side by side from its start, and its own length is its need, rounded up. The roots start at 0 and
    end within the span.
    """
    start, limit = (0, ladder.span) if parent == NO_PARENT else intervals[parent]
    lengths = {child: intervals[child].stop - intervals[child].start for child in children(forest, parent)}
    if not all(1 <= length <= ladder.span for length in lengths.values()):
        return False
    laid = side_by_side(ladder.rungs, lengths, start)
    stop = max((interval.stop for interval in laid.values()), default=start)
    if any(intervals[child] != laid[child] for child in laid):
        return False
    if parent == NO_PARENT:
        return stop <= limit
    need = need_of(stop - start, len(laid))
    return need <= ladder.span and limit == start + rounded(ladder.rungs, need)


def span_of(rungs: Sequence[Rung], forest: Forest) -> int:
    """Where the roots end, if the rungs reach that far. It recurses, so it is for shallow forests."""

    def children_end(parent: int) -> int:
        lengths = {
            child: rounded(rungs, need_of(children_end(child), len(children(forest, child))))
            for child in children(forest, parent)
        }
        return max((interval.stop for interval in side_by_side(rungs, lengths, 0).values()), default=0)

    return max(1, children_end(NO_PARENT))


# What is asserted at each step. From the leaves up:


def length_covers_need(need: int, length: int) -> Inequality:
    """need ≤ length."""
    return at_most(need, length)


def length_is_least(need: int, length: int, step: int) -> Inequality:
    """length < need + step."""
    return below(length, need + step)


def length_is_on_ladder(length: int, step: int, shortest: int, longest: int) -> bool:
    """The length is one of those that its tier holds."""
    return length % step == 0 and shortest <= length <= longest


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
    """The start is a multiple of the grid: so is its offset in the parent, and the parent's own start."""
    return start % grid == 0


def padding_is_least(sibling_stop: int, start: int, grid: int) -> Inequality:
    """start < sibling_stop + grid. Where steps equal grids, the sibling stops on the grid, and nothing is padded."""
    return below(start, sibling_stop + grid)


def child_is_shorter(length: int, parent_length: int) -> Inequality:
    """A child is shorter than its parent, so containment is proper."""
    return below(length, parent_length)
