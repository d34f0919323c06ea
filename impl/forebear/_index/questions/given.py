"""Whatever a caller passes for a column: a list, a set, numpy's array, or a column of any dataframe."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa

from forebear._arrow import TEXT, Column, whole
from forebear._errors import InputError, quoted


def entries_of(given: Any, what: str) -> Column | list[Any]:
    """An Arrow array where that needs no Python object for each entry, and else a list."""
    if getattr(given, "ndim", 1) == 0 or not (isinstance(given, Iterable) or _is_arrow(given)):
        raise InputError(f"{what} must be a list, an array or a dataframe's column, not {quoted(given)}")
    if isinstance(given, np.ndarray) and given.ndim > 1:
        raise InputError(f"{what} must be one column, not an array of the shape {given.shape}")
    with suppress(pa.ArrowException, OverflowError):  # a column of Python's objects may have no type in Arrow
        if isinstance(given, np.ndarray) and given.dtype.kind in "biuf":
            return pa.array(given)
        if _is_arrow(given):
            return _one_column(given, what)
    return list(given.tolist() if hasattr(given, "tolist") else given)


def is_one(given: object) -> bool:
    """Whether this is a single id and no collection of them."""
    is_collection = isinstance(given, Iterable) or _is_arrow(given)
    return isinstance(given, str | bytes) or getattr(given, "ndim", 1) == 0 or not is_collection


def _is_arrow(given: object) -> bool:
    return hasattr(given, "__arrow_c_stream__") or hasattr(given, "__arrow_c_array__")


def _one_column(given: Any, what: str) -> Column:
    column = pa.chunked_array(given) if hasattr(given, "__arrow_c_stream__") else pa.chunked_array([pa.array(given)])
    if pa.types.is_struct(column.type):
        if column.type.num_fields != 1:
            raise InputError(f"{what} must be one column, not a table of {column.type.num_fields}")
        [column] = column.flatten()
    if pa.types.is_dictionary(column.type):
        plain = column.type.value_type
        plain = TEXT if pa.types.is_string_view(plain) else plain  # Polars's; `take` cannot read it
        column = pa.chunked_array([chunk.dictionary.cast(plain).take(chunk.indices) for chunk in column.chunks], plain)
    return whole(column)
