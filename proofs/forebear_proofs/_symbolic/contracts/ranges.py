"""The arithmetic of the ranges of labels, on the label in any row and column of a tier that ends anywhere."""

from forebear._core.arithmetic import label_at, start_and_stop
from forebear._core.universe import Tier
from forebear._index.questions.ranges import ancestor_range, descendant_ranges, first_label_from, subtree_range
from forebear._schemes import paper
from forebear_proofs._symbolic.contract import contract
from forebear_spec.intervals import Interval, contains, properly_contains  # noqa: F401 (used in the conditions)

# With a symbolic tier as well, the products of unknowns leave CrossHair's solver undecided.
_TIERS = (
    Tier(first_label=0, width=4, grid=1, shortest=1, step=1),
    Tier(first_label=40, width=3, grid=6, shortest=3, step=2),
    Tier(first_label=64, width=5, grid=2, shortest=1, step=7),
    paper.universe(paper.for_family(512, 2)).tiers[-1],
)
_BOUNDS = f"all integers, in {len(_TIERS)} chosen tiers of any length, one of them the paper's with x = 2"


@contract(first_label_from, bounds=_BOUNDS)
def first_label_is_least(tier: int, end: int, row: int, column: int, point: int) -> tuple[bool, int]:
    """The labels from the one found on are just those that start at or after the point. The twin leaves out “at”.

    pre: _has_label(tier, end, row, column)
    post: _[0] == (_[1] >= point)
    post: _[0] == (_[1] > point)
    """
    label, interval = _label_and_interval(tier, row, column)
    return first_label_from(_chosen(tier), end, point) <= label, interval.start


@contract(first_label_from, bounds=_BOUNDS)
def ranges_stay_in_their_tier(tier: int, end: int, point: int) -> int:
    """Each bound of a range is a label of the tier, or its end. The twin says that it is always a label.

    pre: _has_label(tier, end, 0, 1)
    post: _chosen(tier).first_label <= _ <= end
    post: _ < end
    """
    return first_label_from(_chosen(tier), end, point)


@contract(descendant_ranges, subtree_range, first_label_from, bounds=_BOUNDS)
def ranges_of_descendants(tier: int, end: int, row: int, column: int, start: int, stop: int) -> tuple[bool, Interval]:
    """Of the intervals that stop in time, the two ranges hold just those inside the node's. The twin takes its own too.

    pre: _has_label(tier, end, row, column) and 0 <= start < stop
    post: (_[0] and _[1].stop <= stop) == properly_contains(Interval(start, stop), _[1])
    post: (_[0] and _[1].stop <= stop) == contains(Interval(start, stop), _[1])
    """
    label, interval = _label_and_interval(tier, row, column)
    first, first_end, second, second_end = descendant_ranges(_chosen(tier), end, start, stop)
    return first <= label < first_end or second <= label < second_end, interval


@contract(subtree_range, first_label_from, bounds=_BOUNDS)
def range_of_a_subtree(tier: int, end: int, row: int, column: int, start: int, stop: int) -> tuple[bool, Interval]:
    """The range holds each interval within the node's, and none that starts outside. The twin has all end inside too.

    pre: _has_label(tier, end, row, column) and 0 <= start < stop
    post: (start <= _[1].start < stop) if _[0] else not contains(Interval(start, stop), _[1])
    post: _[0] == contains(Interval(start, stop), _[1])
    """
    label, interval = _label_and_interval(tier, row, column)
    first, last = subtree_range(_chosen(tier), end, start, stop)
    return first <= label < last, interval


@contract(ancestor_range, first_label_from, bounds=_BOUNDS)
def range_of_ancestors(tier: int, end: int, row: int, column: int, start: int, stop: int) -> tuple[bool, Interval]:
    """Of the intervals that reach far enough, the range holds just those around the node's. The twin tests no stop.

    pre: _has_label(tier, end, row, column) and 0 <= start < stop
    post: (_[0] and _[1].stop >= stop) == contains(_[1], Interval(start, stop))
    post: _[0] == contains(_[1], Interval(start, stop))
    """
    label, interval = _label_and_interval(tier, row, column)
    first, last = ancestor_range(_chosen(tier), end, start, stop)
    return first <= label < last, interval


def _chosen(tier: int) -> Tier:
    """The tier of this number. Comparing makes a symbolic number branch, where indexing would not."""
    return next(each for number, each in enumerate(_TIERS) if number == tier)


def _has_label(tier: int, end: int, row: int, column: int) -> bool:
    """Whether the tier has this row and column, and they stand for an interval that is not empty."""
    if not (0 <= tier < len(_TIERS) and row >= 0 and 0 <= column < _chosen(tier).width):
        return False
    label, interval = _label_and_interval(tier, row, column)
    return label < end and interval.start < interval.stop


def _label_and_interval(tier: int, row: int, column: int) -> tuple[int, Interval]:
    first_label, width, grid, shortest, step = _chosen(tier)
    return label_at(first_label, width, row, column), Interval(*start_and_stop(grid, step, shortest, row, column))
