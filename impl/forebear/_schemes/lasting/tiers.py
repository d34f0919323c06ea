"""The intervals of a ladder, as a kernel finds and numbers them."""

from functools import lru_cache
from typing import NamedTuple

from forebear._core.arithmetic import moved_up
from forebear._kernels.engine import Ints, table
from forebear_spec import ladders
from forebear_spec.ladders import Ladder


class Tiers(NamedTuple):
    """A ladder. Each array has an entry for each tier, and steps and grids are powers of two."""

    span: int
    steps: Ints
    grids: Ints
    widths: Ints
    shortest: Ints
    longest: Ints
    first_labels: Ints


@lru_cache(maxsize=64)
def tiers_of(ladder: Ladder) -> Tiers:
    rows, first_label = [], 0
    lengths, row_counts = ladders.tier_lengths(ladder.rungs), ladders.row_counts(ladder)
    for rung, allowed, row_count in zip(ladder.rungs, lengths, row_counts, strict=True):
        rows.append((*rung, allowed[0], allowed[-1], first_label))
        first_label += row_count * rung.width
    return Tiers(ladder.span, *(table(list(column)) for column in zip(*rows, strict=True)))


def tier_for(tiers: Tiers, length: int) -> int:
    """The first tier that reaches this length, or the last if none does."""
    if length <= tiers.longest[0]:
        return 0
    low, high = 0, len(tiers.longest) - 1
    while low < high:
        middle = (low + high) >> 1
        if tiers.longest[middle] < length:
            low = middle + 1
        else:
            high = middle
    return low


def grid_for(tiers: Tiers, length: int) -> int:
    return tiers.grids[tier_for(tiers, length)]


def moved_down(point: int, power_of_two: int) -> int:
    """The last multiple at or before the point."""
    return point & -power_of_two


def longest_within(tiers: Tiers, start: int, stop: int) -> tuple[int, int]:
    """The longest interval of the ladder that lies in [start, stop), which must not be empty."""
    for tier in range(tier_for(tiers, stop - start), 0, -1):
        first = moved_up(start, tiers.grids[tier])
        length = min(moved_down(stop - first, tiers.steps[tier]), tiers.longest[tier])
        if length >= tiers.shortest[tier]:
            return first, first + length
    return start, min(stop, start + tiers.longest[0])


def shortest_around(tiers: Tiers, start: int, stop: int) -> tuple[int, int]:
    """The shortest interval of the ladder that holds [start, stop), or an empty one if the span has none."""
    for tier in range(tier_for(tiers, stop - start), len(tiers.longest)):
        first = moved_down(start, tiers.grids[tier])
        length = max(moved_up(stop - first, tiers.steps[tier]), tiers.shortest[tier])
        if length <= tiers.longest[tier] and first + length <= tiers.span:
            return first, first + length
    return 0, 0


def label_of(tiers: Tiers, tier: int, start: int, stop: int) -> int:
    row, column = start // tiers.grids[tier], (stop - start - tiers.shortest[tier]) // tiers.steps[tier]
    return tiers.first_labels[tier] + row * tiers.widths[tier] + column
