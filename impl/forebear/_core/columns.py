"""A column of text with few distinct values, such as element names, held without a string for each node."""

from collections.abc import Iterator, Sequence
from typing import overload

from forebear._kernels.engine import Array


class Coded(Sequence[str]):
    """Entry i is `values[codes[i]]`."""

    def __init__(self, codes: Array, values: Sequence[str]) -> None:
        self.codes = codes
        self.values = values

    def __len__(self) -> int:
        return len(self.codes)

    def __iter__(self) -> Iterator[str]:
        return map(self.values.__getitem__, self.codes.tolist())

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> "Coded": ...
    def __getitem__(self, index: int | slice) -> "str | Coded":
        if isinstance(index, slice):
            return Coded(self.codes[index], self.values)
        return self.values[int(self.codes[index])]
