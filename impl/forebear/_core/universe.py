"""A universe of labels: builds the table of its tiers, chooses the types of arrays, and runs the decoder's kernels."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from forebear._core.decoding import TierTable, compare_all, decode_all, is_usable
from forebear._core.numbering import Placement, number_all
from forebear._errors import InvariantError
from forebear._kernels.engine import MACHINE_LIMIT, Array, Integer, Mask, run_in_slices, run_plain, table
from forebear._kernels.memory import empty, integers_below

_HINT_BITS = 10


class Tier(NamedTuple):
    first_label: int
    width: int
    """Labels in a row."""
    grid: int
    shortest: int
    """The length of column 0, in steps."""
    step: int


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
        self._row_counts = [
            (end - tier.first_label) // tier.width for tier, end in zip(self.tiers, self.tier_ends, strict=True)
        ]
        # No integer in range stands for an interval that ends beyond this.
        farthest = max(
            tier.grid * rows + tier.step * (tier.shortest + tier.width)
            for tier, rows in zip(self.tiers, self._row_counts, strict=True)
        )
        self._reach = max(limit, farthest, span)
        self._point = np.int64 if max(farthest, span) < MACHINE_LIMIT else object
        self.fits_machine = max(self._reach, *(tier.grid for tier in self.tiers)) < MACHINE_LIMIT

    @property
    def tier_ends(self) -> list[int]:
        return [*(tier.first_label for tier in self.tiers[1:]), self.limit]

    @cached_property
    def table(self) -> TierTable:
        """The universe as kernels see it. Raises InvariantError if they could not read it rightly."""
        ends, shift = self.tier_ends, max(0, self.bits - _HINT_BITS)
        first_labels, *columns = (list(column) for column in zip(*self.tiers, strict=True))
        hints = [bisect_right(ends, bucket << shift) for bucket in range(((self.limit - 1) >> shift) + 1)]
        arrays = [*map(table, [[*first_labels, self.limit], self._row_counts, *columns]), np.array(hints, np.int16)]
        finest_bits = self.tiers[0].width.bit_length() - 1
        built = TierTable._make([*arrays, shift, finest_bits, self.lowest, self.limit, self.span, self._reach])
        if not run_plain(is_usable, built):
            raise InvariantError("The decoder", "is_usable", "the start", {"tiers": self.tiers})
        return built

    def labels_of(self, placement: Placement) -> Array:
        """The labels, in the narrowest type that holds them all. If a place is in no tier, its label is negative."""
        labels = empty(len(placement.tiers), integers_below(self.limit) if self.fits_machine else object)
        if not all(run_in_slices(number_all, self.table, *placement[:3], labels, fits=self.fits_machine)):
            raise InvariantError("The numbering", "number_all", "the start", {"lengths": list(map(len, placement))})
        if labels.min(initial=0) < 0:  # a marker's mistake must not wrap around to something that looks like a label
            return labels
        return (
            labels.view(self.dtype)
            if self.fits_machine and labels.itemsize == self.dtype.itemsize
            else labels.astype(self.dtype)
        )

    def intervals_of(self, labels: Array, *, narrow: bool = False) -> tuple[Array, Array, int]:
        """The starts and stops, and the position of the first integer that is no label, or -1."""
        starts, stops = self.empty_intervals(len(labels), narrow=narrow)
        labels, fits = self.prepared(labels)
        are_labels = all(run_in_slices(decode_all, self.table, labels, starts, stops, fits=fits))
        return starts, stops, -1 if are_labels else int(np.argmax(stops <= starts))

    def compare(self, outer: Array, inner: Array) -> tuple[Mask, bool]:
        """Whether each outer interval properly contains its inner one, and whether all the integers were labels."""
        answers = np.empty(len(outer), bool)
        (outer, outer_fits), (inner, inner_fits) = self.prepared(outer), self.prepared(inner)
        verdicts = run_in_slices(compare_all, self.table, outer, inner, answers, fits=outer_fits and inner_fits)
        return answers, all(verdicts)

    def empty_intervals(self, count: int, *, narrow: bool) -> tuple[Array, Array]:
        """Arrays for so many starts and stops."""
        point = integers_below(self.span + 1) if narrow and self.fits_machine else self._point
        return empty(count, point), empty(count, point)

    def prepared(self, labels: Array) -> tuple[Array, bool]:
        """The labels as int32 or int64, the two types that kernels are compiled for, and whether they can be.

        Compiled code would do unsigned arithmetic on unsigned labels, which the theorems do not cover.
        """
        if labels.dtype == object or not self.fits_machine:
            return labels.astype(object, copy=False), False
        signed = np.dtype(np.int32) if labels.itemsize <= 4 and self.limit <= 2**31 else np.dtype(np.int64)
        if labels.dtype == np.dtype(f"u{signed.itemsize}"):  # what turns negative here is no label either way
            labels = labels.view(signed)
        prepared = cast(Array, np.ascontiguousarray(labels, signed).view())
        prepared.flags.writeable = False
        return prepared, True


def bits_below(limit: int) -> int:
    """The width that holds every integer below the limit."""
    return max(1, (limit - 1).bit_length())


def dtype_for(bits: int) -> np.dtype[Integer]:
    """The narrowest unsigned type of at least this width, or Python's integers beyond 64 bits."""
    return np.dtype(next((f"uint{width}" for width in (8, 16, 32, 64) if bits <= width), "object"))
