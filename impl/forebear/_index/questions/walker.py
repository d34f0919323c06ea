"""Runs the kernels of `walks` on a certified forest, with arguments that meet the hypotheses of their theorems."""

from functools import cached_property

import numpy as np

from forebear._core.shape import NO_NODE, NODE, order_and_depths_of
from forebear._index.questions import walks
from forebear._kernels.engine import MACHINE_LIMIT, Array, run

_STEPS_WORTH_JUMPS = 1_000
_LARGE_FOREST = 50_000
_STEPS_IN_AN_ITEM = 20


class Walker:
    """Answers in rows, from parents and depths that `certify` has accepted. NO_NODE is an unknown row, or no answer."""

    def __init__(self, parents: Array, depths: Array) -> None:
        self.parents, self._depths = np.ascontiguousarray(parents, NODE), np.ascontiguousarray(depths, NODE)

    def lineages(self, rows: Array) -> tuple[Array, Array]:
        """The offsets and the entries of a list for each row, of the rows from its root down to itself."""
        rows = self._checked(rows)
        count = self._steps_up(rows)
        offsets, lineages = np.empty(len(rows) + 1, np.int64), np.empty(count, NODE)
        run(walks.fill_lineages, self.parents, self._depths, rows, offsets, lineages, items=self._items(count))
        return offsets, lineages

    def common_ancestors(self, offsets: Array, rows: Array) -> Array:
        """For the rows from each offset to the next, the deepest node at or above them all."""
        rows, offsets = self._checked(rows), np.ascontiguousarray(offsets, np.int64)
        if (np.diff(offsets, prepend=0, append=len(rows)) < 0).any():
            raise IndexError("the offsets must rise within the rows")
        jumps = self._jumps if self._steps_up(rows) > _STEPS_WORTH_JUMPS else self.parents
        found, items = np.empty(len(offsets) - 1, NODE), self._items(10 * len(rows))
        run(walks.fill_common_ancestors, self.parents, self._depths, jumps, rows, offsets, found, items=items)
        return found

    def nearest(self, chosen: Array) -> Array:
        """For every node, the deepest of the chosen rows at or above it."""
        is_chosen, nearest = np.zeros(len(self.parents), np.int8), np.empty(len(self.parents), NODE)
        is_chosen[self._checked(chosen)[chosen > NO_NODE]] = 1
        run(walks.fill_nearest, self.parents, self.order, is_chosen, nearest, items=self._items(len(nearest)))
        return nearest

    def totals(self, rows: Array, numbers: Array) -> Array:
        """For every node, the exact sum of the numbers at or under it: as Python's objects, if int64 might overflow."""
        if len(rows) != len(numbers):
            raise IndexError("each row must have one number")
        fits = numbers.dtype != object and _largest(numbers) * len(rows) < MACHINE_LIMIT
        values = np.ascontiguousarray(numbers, np.int64 if fits else object)
        totals, items = np.empty(len(self.parents), values.dtype), self._items(max(len(self.parents), len(rows)))
        run(walks.fill_totals, self.parents, self.order, self._checked(rows), values, totals, items=items, fits=fits)
        return totals

    def _steps_up(self, rows: Array) -> int:
        return int(self._depths[rows[rows > NO_NODE]].sum(dtype=np.int64))

    def _items(self, steps: int) -> int:
        """What the engine is to weigh. A step costs little, unless a large forest has loaded the compiler anyway."""
        return steps if len(self.parents) >= _LARGE_FOREST else steps // _STEPS_IN_AN_ITEM

    def _checked(self, rows: Array) -> Array:
        if len(rows) and not NO_NODE <= int(rows.min()) <= int(rows.max()) < len(self.parents):
            raise IndexError("a row is outside the forest")
        return np.ascontiguousarray(rows, NODE)

    @cached_property
    def order(self) -> Array:
        """The rows, each after its parent."""
        return order_and_depths_of(self.parents)[0]

    @cached_property
    def _jumps(self) -> Array:
        jumps = np.empty(len(self.parents), NODE)
        run(walks.fill_jumps, self.parents, self._depths, self.order, jumps, items=self._items(len(jumps)))
        return jumps


def _largest(integers: Array) -> int:
    return max(-int(integers.min(initial=0)), int(integers.max(initial=0)))
