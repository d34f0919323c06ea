"""Section 4: the adjacency scheme. A label is an ancestry label and a depth, in one integer."""

from typing import overload

import numpy as np

from forebear._core.universe import bits_below, dtype_for
from forebear._errors import InputError
from forebear._kernels.engine import Array, Mask
from forebear._labeling.decoder import Decoder, Label, Labels, is_integer, paired


class AdjacencyDecoder:
    """Tells parents and neighbours from two adjacency labels, which take `bits` bits. It is `Decoder.adjacency`.

    Like the ancestry decoder it takes two labels or arrays of them, and raises InputError for an integer that is none.
    """

    def __init__(self, ancestry: Decoder) -> None:
        self._ancestry = ancestry
        self._depths = ancestry.max_depth
        self._limit = ancestry._universe.limit * self._depths
        self.bits = bits_below(self._limit)

    @overload
    def is_parent(self, a: Label, b: Label) -> bool: ...
    @overload
    def is_parent(self, a: Labels, b: Label | Labels) -> Mask: ...
    @overload
    def is_parent(self, a: Label, b: Labels) -> Mask: ...
    def is_parent(self, a: Label | Labels, b: Label | Labels) -> bool | Mask:
        """Whether the node labeled `a` is the parent of the node labeled `b`: an ancestor, one level higher."""
        if is_integer(a) and is_integer(b):
            (upper, upper_depth), (lower, lower_depth) = divmod(int(a), self._depths), divmod(int(b), self._depths)  # type: ignore[arg-type]
        else:
            (upper, upper_depth), (lower, lower_depth) = map(self._split, paired(a, b))  # type: ignore[assignment]
        try:
            return self._ancestry.is_ancestor(upper, lower) & (upper_depth + 1 == lower_depth)
        except InputError as error:
            raise InputError(f"not an adjacency label: divided by the depth {self._depths}, {error}") from None

    @overload
    def is_adjacent(self, a: Label, b: Label) -> bool: ...
    @overload
    def is_adjacent(self, a: Labels, b: Label | Labels) -> Mask: ...
    @overload
    def is_adjacent(self, a: Label, b: Labels) -> Mask: ...
    def is_adjacent(self, a: Label | Labels, b: Label | Labels) -> bool | Mask:
        """Whether one of the two nodes is the parent of the other."""
        return self.is_parent(a, b) | self.is_parent(b, a)

    def _join(self, ancestry_labels: Array, depths: Array) -> Array:
        wide = np.int64 if self.bits < 63 else object
        labels: Array = ancestry_labels.astype(wide) * self._depths + (depths - 1).astype(wide)
        return labels.astype(dtype_for(self.bits))

    def _split(self, labels: Array) -> tuple[Array, Array]:
        labels = labels.astype(np.int64 if self.bits < 63 and labels.dtype != object else object)
        return labels // self._depths, labels % self._depths
