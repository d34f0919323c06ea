"""Section 2: half-open intervals of integers."""

from typing import NamedTuple


class Interval(NamedTuple):
    """[start, stop)."""

    start: int
    stop: int


def length(interval: Interval) -> int:
    """|I|."""
    return max(0, interval.stop - interval.start)


def points(interval: Interval) -> frozenset[int]:
    return frozenset(range(interval.start, interval.stop))


def is_empty(interval: Interval) -> bool:
    return interval.stop <= interval.start


def contains(outer: Interval, inner: Interval) -> bool:
    """inner ⊆ outer, as sets."""
    return is_empty(inner) or (outer.start <= inner.start and inner.stop <= outer.stop)


def properly_contains(outer: Interval, inner: Interval) -> bool:
    """inner ⊊ outer, as sets."""
    return contains(outer, inner) and not contains(inner, outer)


def are_disjoint(first: Interval, second: Interval) -> bool:
    return min(first.stop, second.stop) <= max(first.start, second.start)
