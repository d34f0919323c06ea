"""Between Arrow's arrays and ours, through their buffers: `pyarrow.array` and `to_numpy` would import pandas."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from forebear._errors import InputError, quoted
from forebear._kernels.engine import Array

Column = Any
"""An Arrow array. Only a kept column has nulls."""

TEXT = pa.large_string()


def from_numbers(numbers: Array) -> Column:
    buffer = pa.py_buffer(np.ascontiguousarray(numbers))
    return pa.Array.from_buffers(pa.from_numpy_dtype(numbers.dtype), len(numbers), [None, buffer])


def from_flags(flags: Array) -> Column:
    return pa.Array.from_buffers(pa.bool_(), len(flags), [None, pa.py_buffer(np.packbits(flags, bitorder="little"))])


def to_numbers(column: Column) -> Array:
    """A read-only view of a column of integers."""
    return to_items(column, str(column.type))


def to_items(column: Column, dtype: str) -> Array:
    """A read-only view of a column of any type that is as wide as this one of numpy's."""
    return _view(column.buffers()[1], np.dtype(dtype), column.offset, len(column))


def whole(values: Any) -> Column:
    """One array, from one that may be in chunks."""
    if not isinstance(values, pa.ChunkedArray):
        return values
    if values.num_chunks > 1:
        return values.combine_chunks()
    return values.chunk(0) if values.num_chunks else pa.nulls(0, values.type)


def from_texts(texts: Sequence[str]) -> Column:
    joined = "".join(texts)
    lengths = map(len, texts) if joined.isascii() else (len(text.encode()) for text in texts)
    offsets = np.zeros(len(texts) + 1, np.int64)
    try:
        np.cumsum(np.fromiter(lengths, np.int64, len(texts)), out=offsets[1:])
    except UnicodeEncodeError as error:
        raise InputError(f"an index cannot hold the text {quoted(error.object)}: it is not valid Unicode") from None
    return pa.Array.from_buffers(TEXT, len(texts), [None, pa.py_buffer(offsets), pa.py_buffer(joined.encode())])


def lengths_and_bytes(column: Column) -> tuple[Array, Array]:
    """The length in bytes of each text of a column, and all the texts end to end."""
    if len(column) == 0:
        return np.empty(0, np.int64), np.empty(0, np.uint8)
    _, offset_buffer, letters = column.buffers()
    offsets = _view(offset_buffer, np.dtype(np.int64), column.offset, len(column) + 1)
    return np.diff(offsets), _view(letters, np.dtype(np.uint8), int(offsets[0]), int(offsets[-1] - offsets[0]))


def _view(buffer: Any, dtype: np.dtype[Any], first: int, count: int) -> Array:
    view = np.frombuffer(buffer, dtype, count, first * dtype.itemsize) if count else np.empty(0, dtype)
    view.flags.writeable = False
    return view
