"""Columns with an entry for each node, in forms that nobody can change once a forest holds them."""

from array import array
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NoReturn, overload

import numpy as np

from forebear._kernels.engine import Array

if TYPE_CHECKING:
    from forebear._arrow import Column


class Coded(Sequence[str]):
    """Text with few distinct values, such as element names. Entry i is `values[codes[i]]`."""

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
    def __getitem__(self, index: "slice[int | None]") -> "Coded": ...
    def __getitem__(self, index: "int | slice[int | None]") -> "str | Coded":
        if isinstance(index, slice):
            return Coded(self.codes[index], self.values)
        return self.values[int(self.codes[index])]


class ArrowColumn(Sequence[object]):
    """An Arrow array, as a reader made it and an index saves it: with no Python object for each node."""

    def __init__(self, arrow: "Column") -> None:
        self.arrow = arrow

    def __len__(self) -> int:
        return len(self.arrow)

    def __iter__(self) -> Iterator[object]:
        return iter(self.as_list)

    @overload
    def __getitem__(self, index: int) -> object: ...
    @overload
    def __getitem__(self, index: "slice[int | None]") -> Sequence[object]: ...
    def __getitem__(self, index: "int | slice[int | None]") -> object:
        return self.arrow[index].to_pylist() if isinstance(index, slice) else self.arrow[int(index)].as_py()

    @cached_property
    def as_list(self) -> "ReadOnlyList":
        return ReadOnlyList(self.arrow.to_pylist())


class ReadOnlyList(list[object]):
    """It compares, prints and serialises as a list. A copy of it is an ordinary one."""

    def _refuse(self, *arguments: object, **keywords: object) -> NoReturn:
        raise TypeError("a forest's columns are read-only; change a copy, made with list()")

    append = clear = extend = insert = pop = remove = reverse = sort = _refuse
    __delitem__ = __iadd__ = __imul__ = __setitem__ = _refuse

    def __reduce__(self) -> tuple[type, tuple[list[object]]]:
        return list, (self[:],)


class _Seal:
    """Lends an array's memory for reading. numpy lets anyone set `writeable` again, but not through this."""

    def __init__(self, owner: Array) -> None:
        self._owner = owner
        interface = owner.__array_interface__
        self.__array_interface__ = interface | {"data": (interface["data"][0], True)}


def sealed(own: Array) -> Array:
    """An array that nobody else holds, made read-only for good."""
    return np.asarray(_Seal(own))


@overload
def frozen(column: Array) -> Array: ...
@overload
def frozen(column: Collection[object] | None) -> Collection[object] | None: ...
def frozen(column: Collection[object] | None) -> Collection[object] | None:
    """The column itself if it cannot change, and else a copy that cannot."""
    if column is None or isinstance(column, range | str | tuple | Coded | ArrowColumn | ReadOnlyList):
        return column
    if isinstance(column, np.ndarray) and isinstance(column.base, _Seal):
        return column
    is_plain_array = isinstance(column, np.ndarray) and column.dtype.kind in "biufOSU" and not hasattr(column, "mask")
    if is_plain_array or isinstance(column, array | memoryview):
        return sealed(np.array(column))
    return ReadOnlyList(column)
