"""A universe of labels. Every scheme numbers its intervals in the same way, so one decoder serves them all.

The labels fall into tiers. A tier is a table, numbered row by row: the row says at which cell of the tier's grid the
interval starts, and the column how many steps long it is. For the paper's scheme (tier, row, column) is (i, h, j).
"""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from forebear._core.arithmetic import encloses, label_at, row_and_column, start_and_stop
from forebear._core.shape import NODE
from forebear._kernels.engine import MACHINE_LIMIT, Array, Ints, run_in_slices, table
from forebear._kernels.memory import empty, filled, integers_below

_HINT_BITS = 10
_FIRST_LABEL, _WIDTH, _GRID, _SHORTEST, _STEP, _END = range(6)


class Tier(NamedTuple):
    first_label: int
    width: int
    """Labels in a row."""
    grid: int
    shortest: int
    """The length of column 0, in steps."""
    step: int


class Placement(NamedTuple):
    """What a marker produces: the tier, row and column of each node."""

    tiers: Any
    rows: Any
    columns: Any
    before: Any
    """The sibling that lies just before each node, or -1: a hint that spares the certificate a sort."""


def empty_placement(nodes: int, reach: int = MACHINE_LIMIT) -> Placement:
    """For rows and columns below `reach`."""
    rows, columns = (empty(nodes, integers_below(reach)) for _ in range(2))
    return Placement(filled(nodes, np.uint8, 0), rows, columns, empty(nodes, NODE))


class Table(NamedTuple):
    """A universe as a kernel sees it. A label's tier is `hints[label >> shift]` or a later one."""

    tiers: Any
    """A row for each tier: its five numbers, then the first label after it."""
    hints: Any
    shift: int
    lowest: int
    limit: int
    span: int
    finest_end: int
    finest_bits: int
    """Tier 0 ends at this label, and its width is 2 to this power."""


class Universe:
    """The labels are the integers in [lowest, limit) whose interval is not empty and ends within the span.

    Tier 0 must start at label 0, with a grid and step of 1, lengths from 1 up, and a width that is a power of two.
    """

    def __init__(self, tiers: Sequence[Tier], *, lowest: int, limit: int, span: int) -> None:
        self.tiers = tuple(tiers)
        self.lowest = lowest
        self.limit = limit
        self.span = span
        self.bits = bits_below(limit)
        self.dtype = dtype_for(self.bits)
        # No integer in range stands for an interval that ends beyond this.
        reach = max(
            tier.grid * ((end - tier.first_label) // tier.width) + tier.step * (tier.shortest + tier.width)
            for tier, end in zip(self.tiers, self.tier_ends, strict=True)
        )
        self.fits_machine = max(limit, reach, span) < MACHINE_LIMIT
        self._point = np.int64 if reach < MACHINE_LIMIT else object

    @property
    def tier_ends(self) -> list[int]:
        return [*(tier.first_label for tier in self.tiers[1:]), self.limit]

    @cached_property
    def table(self) -> Table:
        ends, shift = self.tier_ends, max(0, self.bits - _HINT_BITS)
        tiers = table([number for tier, end in zip(self.tiers, ends, strict=True) for number in (*tier, end)])
        hints = [bisect_right(ends, bucket << shift) for bucket in range(((self.limit - 1) >> shift) + 1)]
        lookup = tiers.reshape(len(ends), -1), np.array(hints, np.uint16), shift
        return Table(*lookup, self.lowest, self.limit, self.span, ends[0], self.tiers[0].width.bit_length() - 1)

    def labels_of(self, placement: Placement) -> Array:
        """The labels, in the narrowest type that holds them all."""
        labels = empty(len(placement.tiers), integers_below(self.limit) if self.fits_machine else object)
        run_in_slices(number_all, self.table, *placement[:3], labels, fits=self.fits_machine)
        if labels.min(initial=0) < 0:  # a marker's mistake must not wrap around to something that looks like a label
            return labels
        return (
            labels.view(self.dtype)
            if self.fits_machine and labels.itemsize == self.dtype.itemsize
            else labels.astype(self.dtype)
        )

    def intervals_of(self, labels: Array, *, narrow: bool = False) -> tuple[Array, Array, int]:
        """The starts and stops, and the position of the first integer that is no label, or -1."""
        point = integers_below(self.span + 1) if narrow and self.fits_machine else self._point
        starts, stops = empty(len(labels), point), empty(len(labels), point)
        labels, fits = self._prepared(labels)
        are_labels = all(run_in_slices(decode_all, self.table, labels, starts, stops, fits=fits))
        return starts, stops, -1 if are_labels else int(np.argmax(stops <= starts))

    def compare(self, outer: Array, inner: Array) -> tuple[Array, bool]:
        """Whether each outer interval properly contains its inner one, and whether all the integers were labels."""
        answers = np.empty(len(outer), bool)
        (outer, outer_fits), (inner, inner_fits) = self._prepared(outer), self._prepared(inner)
        verdicts = run_in_slices(compare_all, self.table, outer, inner, answers, fits=outer_fits and inner_fits)
        return answers, all(verdicts)

    def _prepared(self, labels: Array) -> tuple[Array, bool]:
        """The labels in one of the two types that kernels are compiled for, if they can be, and whether they can."""
        if labels.dtype == object or not self.fits_machine:
            return labels.astype(object, copy=False), False
        if labels.dtype == np.uint64:  # what turns negative here is no label either way
            labels = labels.view(np.int64)
        is_narrow = labels.dtype.kind == "u" and labels.itemsize <= 4
        labels = np.ascontiguousarray(labels, np.uint32 if is_narrow else np.int64).view()
        labels.flags.writeable = False
        return labels, True


def bits_below(limit: int) -> int:
    """The width that holds every integer below the limit."""
    return max(1, (limit - 1).bit_length())


def dtype_for(bits: int) -> np.dtype[Any]:
    """The narrowest unsigned type of at least this width, or Python's integers beyond 64 bits."""
    return next((np.dtype(f"uint{width}") for width in (8, 16, 32, 64) if bits <= width), np.dtype(object))


def decode(table: Table, label: int) -> tuple[int, int]:
    """The interval of a label, or an empty one for an integer that is no label."""
    if label < table.lowest or label >= table.limit:
        return 0, 0
    if label < table.finest_end:  # every leaf is here, and needs no search and no division
        row = label >> table.finest_bits
        start, stop = start_and_stop(1, 1, 1, row, label - row * (1 << table.finest_bits))
    else:
        tier = tier_of(table, label)
        row, column = row_and_column(table.tiers[tier, _FIRST_LABEL], table.tiers[tier, _WIDTH], label)
        grid, step, shortest = table.tiers[tier, _GRID], table.tiers[tier, _STEP], table.tiers[tier, _SHORTEST]
        start, stop = start_and_stop(grid, step, shortest, row, column)
    return (start, stop) if stop <= table.span else (0, 0)


def tier_of(table: Table, label: int) -> int:
    hint = table.hints[label >> table.shift]
    tier: int = hint + (label >= table.tiers[hint, _END])  # one step without a branch settles nearly every label
    while label >= table.tiers[tier, _END]:
        tier += 1
    return tier


def number_all(table: Table, tiers: Ints, rows: Ints, columns: Ints, labels: Ints) -> None:
    for node in range(len(labels)):
        tier = tiers[node]
        label = label_at(table.tiers[tier, _FIRST_LABEL], table.tiers[tier, _WIDTH], rows[node], columns[node])
        labels[node] = label if 0 <= label < table.limit else -1


def decode_all(table: Table, labels: Ints, starts: Ints, stops: Ints) -> bool:
    are_labels = True
    for position in range(len(labels)):
        start, stop = decode(table, labels[position])
        are_labels &= start < stop
        starts[position], stops[position] = start, stop
    return are_labels


def compare_all(table: Table, outer: Ints, inner: Ints, answers: Ints) -> bool:
    are_labels = True
    for position in range(len(answers)):
        start, stop = decode(table, outer[position])
        inner_start, inner_stop = decode(table, inner[position])
        are_labels &= (start < stop) & (inner_start < inner_stop)
        answers[position] = encloses(start, stop, inner_start, inner_stop)
    return are_labels
