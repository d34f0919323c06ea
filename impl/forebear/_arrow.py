"""Between Arrow's arrays and ours, through their buffers.

`pyarrow.array`, `to_numpy`, and any Python value or numpy array given to a compute function would import pandas.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeAlias, cast

import numpy as np
import pyarrow as pa

from forebear._errors import InputError, quoted
from forebear._kernels.engine import Array, Mask, Values

if TYPE_CHECKING:
    Column: TypeAlias = pa.Array[Any]
    """An Arrow array. The type of its entries is known only at run time."""
else:
    Column = pa.Array  # only the stubs make it generic

TEXT = pa.large_string()


def from_numbers(numbers: Values, present: Mask | None = None) -> Column:
    """Integers, floats or booleans. `present` is false for each null."""
    values = _bits(cast(Mask, numbers)) if numbers.dtype == bool else pa.py_buffer(np.ascontiguousarray(numbers).data)
    return pa.Array.from_buffers(pa.from_numpy_dtype(numbers.dtype), len(numbers), [_bits(present), values])


def to_numbers(column: Column, dtype: str | None = None) -> Array:
    """A read-only view of a column of integers, floats or booleans. What stands for a null is arbitrary.

    With a `dtype`, it is of any column whose entries are as wide.
    """
    if pa.types.is_boolean(column.type):
        return to_numbers(column.cast(pa.uint8())).view(bool)
    dtype = dtype or (f"float{column.type.bit_width}" if pa.types.is_floating(column.type) else str(column.type))
    return _view(column.buffers()[1], np.dtype(dtype), column.offset, len(column))


def to_mask(column: Column) -> Mask:
    """A column of booleans, as numpy's. What stands for a null is arbitrary."""
    return cast(Mask, to_numbers(column))


def from_texts(texts: Sequence[str], present: Mask | None = None) -> Column:
    joined = "".join(texts)
    lengths = map(len, texts) if joined.isascii() else (len(text.encode()) for text in texts)
    offsets = np.zeros(len(texts) + 1, np.int64)
    try:
        np.cumsum(np.fromiter(lengths, np.int64, len(texts)), out=offsets[1:])
    except UnicodeEncodeError as error:
        raise InputError(f"an index cannot hold the text {quoted(error.object)}: it is not valid Unicode") from None
    buffers = [_bits(present), pa.py_buffer(offsets.data), pa.py_buffer(joined.encode())]
    return pa.Array.from_buffers(TEXT, len(texts), buffers)


def to_texts(column: Column) -> list[str]:
    """The entries of a column of text that has no nulls."""
    return cast(list[str], column.to_pylist())


def coded(column: Column) -> "pa.DictionaryArray[Any, Any]":
    """The column as its distinct values and a code for each entry. One that is so already is returned as it is."""
    return column if isinstance(column, pa.DictionaryArray) else column.dictionary_encode()


@lru_cache
def text(value: str) -> pa.LargeStringScalar:
    """One text, as an argument of a compute function."""
    return cast(pa.LargeStringScalar, from_texts([value])[0])


def take(column: Column, rows: Array) -> Column:
    """The entries at these rows, and null for a negative one."""
    return column.take(from_numbers(rows, None if rows.min(initial=0) == 0 else rows >= 0))


def whole(column: "Column | pa.ChunkedArray[Any]") -> Column:
    """A column in one piece, whether or not it comes in chunks. Its type is widened if the chunks outgrow it."""
    if not isinstance(column, pa.ChunkedArray):
        return column
    chunks: list[Column] = [chunk for chunk in column.chunks if len(chunk)] or [pa.nulls(0, column.type)]
    try:
        return chunks[0] if len(chunks) == 1 else pa.concat_arrays(chunks)
    except pa.ArrowInvalid:  # more categories than their codes can count, or more than 2 GB
        return pa.concat_arrays([_widened(chunk) for chunk in chunks])


def _widened(column: Column) -> Column:
    """The same values without codes, and with offsets of 64 bits."""
    if isinstance(column, pa.DictionaryArray):
        return _widened(column.dictionary).take(column.indices)
    if isinstance(column, pa.ExtensionArray):
        return _widened(column.storage)
    return column.cast(_wide_type(column.type))


def _wide_type(kind: pa.DataType) -> pa.DataType:
    if isinstance(kind, pa.DictionaryType):
        return _wide_type(kind.value_type)
    if isinstance(kind, pa.MapType):
        return pa.map_(_wide_type(kind.key_type), _wide_type(kind.item_type))
    if isinstance(kind, pa.ListType | pa.LargeListType | pa.FixedSizeListType):
        return pa.large_list(_wide_type(kind.value_type))
    if isinstance(kind, pa.StructType):
        return pa.struct([field.with_type(_wide_type(field.type)) for field in kind])
    return TEXT if kind == pa.string() else pa.large_binary() if kind == pa.binary() else kind


def lengths_and_bytes(column: Column) -> tuple[Array, Array]:
    """The length in bytes of each text of a column, and all the texts end to end."""
    if len(column) == 0:
        return np.empty(0, np.int64), np.empty(0, np.uint8)
    _, offset_buffer, letters = column.buffers()
    offsets = _view(offset_buffer, np.dtype(np.int64), column.offset, len(column) + 1)
    return np.diff(offsets), _view(letters, np.dtype(np.uint8), int(offsets[0]), int(offsets[-1] - offsets[0]))


def as_text(column: Column) -> pa.LargeStringArray:
    """The column as text, in the type that the stubs of the text functions ask for."""
    return cast(pa.LargeStringArray, column if column.type == TEXT else column.cast(TEXT))


def _bits(flags: Mask | None) -> pa.Buffer | None:
    return None if flags is None else pa.py_buffer(np.packbits(flags, bitorder="little").data)


def _view(buffer: pa.Buffer | None, dtype: np.dtype[Any], first: int, count: int) -> Array:
    memory = cast(memoryview, buffer)  # the stubs do not know that a buffer is one
    view = np.frombuffer(memory, dtype, count, first * dtype.itemsize) if count else np.empty(0, dtype)
    view.flags.writeable = False
    return view
