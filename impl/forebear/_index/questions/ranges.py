"""A node's descendants, and its ancestors, as ranges of labels. coq/QuestionTheorems.v proves the first four functions.

Each takes a tier, the `end` of its labels, and the node's interval. Ranges are half open, and may be empty. They depend
on no other node, so they hold in every certified forest in which the node has this interval.
"""

from collections.abc import Iterator

import numpy as np

from forebear._core.arithmetic import label_at
from forebear._core.universe import Tier, Universe
from forebear._kernels.engine import Array


def first_label_from(tier: Tier, end: int, point: int) -> int:
    """The tier's first label that starts at or after the point, or its end. No value on the way can overflow."""
    row = (point - 1) // tier.grid + 1 if point > 0 else 0
    return label_at(tier.first_label, tier.width, row, 0) if row <= (end - tier.first_label) // tier.width else end


def subtree_range(tier: Tier, end: int, start: int, stop: int) -> tuple[int, int]:
    """Of the nodes in this range, those that stop no later than the node, or are no higher, are at or under it."""
    if tier.step * tier.shortest > stop - start:
        return end, end
    return first_label_from(tier, end, start), first_label_from(tier, end, stop)


def ancestor_range(tier: Tier, end: int, start: int, stop: int) -> tuple[int, int]:
    """Of the nodes in this range, those that stop no earlier than the node are at or above it."""
    longest = tier.step * (tier.shortest + tier.width - 1)
    return first_label_from(tier, end, stop - longest), first_label_from(tier, end, start + 1)


def descendant_ranges(tier: Tier, end: int, start: int, stop: int) -> tuple[int, int, int, int]:
    """Two ranges that hold just the descendants: what starts with the node and is shorter, and what starts later."""
    shorter_columns = (stop - start - 1) // tier.step + 1 - tier.shortest
    if shorter_columns <= 0:
        return end, end, end, end
    first, last = subtree_range(tier, end, start, stop)
    later = first_label_from(tier, end, start + 1)
    return first, first + min(shorter_columns, later - first), later, last


def ranges_within(universe: Universe, start: int, stop: int) -> Iterator[range]:
    """The ranges of the descendants in all tiers, ascending, without the empty ones."""
    for tier, end in zip(universe.tiers, universe.tier_ends, strict=True):
        bounds = descendant_ranges(tier, end, start, stop)
        yield from filter(None, [range(*bounds[:2]), range(*bounds[2:])])


def lasting_ranges(universe: Universe, start: int, stop: int) -> list[range]:
    """The same ranges, with those that touch joined."""
    joined: list[range] = []
    for labels in ranges_within(universe, start, stop):
        first = joined.pop().start if joined and joined[-1].stop == labels.start else labels.start
        joined.append(range(first, labels.stop))
    return joined


def ranges_in_use(universe: Universe, start: int, stop: int, sorted_labels: Array) -> list[range]:
    """The fewest ranges that hold a node's descendants among these labels, and no other of them."""
    runs = runs_within(universe, start, stop, sorted_labels)
    return [range(int(sorted_labels[run.start]), int(sorted_labels[run.stop - 1]) + 1) for run in runs]


def runs_within(universe: Universe, start: int, stop: int, sorted_labels: Array) -> list[slice]:
    """The longest runs of the sorted labels that are descendants: the ranges, less all that this index does not use."""
    bounds = [bound for labels in ranges_within(universe, start, stop) for bound in (labels[0], labels[-1])]
    needles = np.array(bounds, sorted_labels.dtype)
    firsts, ends = np.searchsorted(sorted_labels, needles[::2]), np.searchsorted(sorted_labels, needles[1::2], "right")
    runs: list[slice] = []
    for first, end in zip(firsts.tolist(), ends.tolist(), strict=True):
        if first < end:
            runs.append(slice(runs.pop().start if runs and runs[-1].stop == first else first, end))
    return runs
