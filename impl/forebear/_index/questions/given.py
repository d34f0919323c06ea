"""Whatever a caller passes for a column: a list, a set, numpy's array, or a column of any dataframe."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import chain
from typing import Any, TypeAlias, cast

import numpy as np
import pyarrow as pa

from forebear._arrow import TEXT, Column, coded, take, whole
from forebear._errors import InputError, quoted
from forebear._ids import is_missing, python_values
from forebear._index.questions.masks import filled
from forebear._kernels.engine import Array

Entries: TypeAlias = "Column | list[Any]"
"""An Arrow array where that needs no Python object for each entry, and else a list."""

# `take` cannot read Polars's views, and chunks of narrow text may pass 2 GB together.
_WIDE: dict[pa.DataType, pa.DataType] = {pa.string(): TEXT, pa.string_view(): TEXT, pa.binary_view(): pa.large_binary()}


def entries_of(given: Any, what: str) -> Entries:  # noqa: ANN401 - any library's column
    """The entries of a caller's column, with null or None where pandas lacks one. `what` names it in a refusal."""
    if not _is_collection(given):
        raise InputError(f"{what} must be a list, an array or a dataframe's column, not {quoted(given)}")
    if isinstance(given, np.ndarray) and given.ndim > 1:
        raise InputError(f"{what} must be one column, not an array of the shape {given.shape}")
    is_pandas_column = hasattr(given, "isna") and given.ndim == 1
    if is_pandas_column and given.dtype == object:  # Arrow would give all its Decimals one scale
        return list(np.where(given.isna(), np.array(None), given.to_numpy()).tolist())
    with suppress(pa.ArrowException, OverflowError, TypeError):  # Arrow has no type for it
        if is_pandas_column or (isinstance(given, np.ndarray) and given.dtype.kind in "biufmM"):
            return _one_column(pa.array(given, from_pandas=is_pandas_column), what)
        if _is_arrow(given) and str(getattr(given, "dtype", "")) != "Object":  # Polars would give their addresses
            return _one_column(given, what)
    return list(given.tolist() if hasattr(given, "tolist") else given)


def lists_of(given: Any) -> tuple[Array, Entries]:  # noqa: ANN401 - any library's column
    """Where each of a caller's lists begins, and the last one ends; and all their members. A missing list is empty."""
    if isinstance(given, np.ndarray) and given.ndim == 2:
        return np.arange(len(given) + 1) * given.shape[1], entries_of(given.ravel(), "the groups")
    lists = entries_of(ordered(given, "the groups"), "the groups")
    if not isinstance(lists, list):
        if hasattr(lists, "value_lengths") and hasattr(lists, "flatten"):
            return np.append(0, np.cumsum(filled(lists.value_lengths(), 0))), entries_of(lists.flatten(), "a group")
        lists = lists.to_pylist()
    if not set(map(type, lists)) <= {list, tuple, set}:
        lists = list(map(_members, lists))
    return np.append(0, np.cumsum(np.fromiter(map(len, lists), np.int64))), list(chain.from_iterable(lists))


def values_at(entries: Entries, places: Array) -> list[object]:
    """Some of the entries. A float keeps its width, which says whether it has lost digits."""
    if isinstance(entries, list):
        return [entries[place] for place in places.tolist()]
    column = take(entries, places)
    return list(filled(column, np.nan) if pa.types.is_floating(column.type) else python_values(column))


def ordered(given: object, what: str) -> object:
    """The caller's column itself. Raises InputError for one id or a set, with which no answers could be lined up."""
    if is_one(given) or isinstance(given, set | frozenset):
        raise InputError(f"{what} must be a list, an array or a dataframe's column, not {quoted(given)}")
    return given


def is_one(given: object) -> bool:
    """Whether this is a single id and no collection of them."""
    return isinstance(given, str | bytes | bytearray) or not _is_collection(given)


def _members(group: object) -> list[object]:
    if is_one(group) and not is_missing(group):
        raise InputError(f"each group must be a list of ids, not {quoted(group)}")
    return [] if is_missing(group) else list(cast(Iterable[object], group))


def _is_collection(given: object) -> bool:
    return getattr(given, "ndim", None) != 0 and (isinstance(given, Iterable) or _is_arrow(given))


def _is_arrow(given: object) -> bool:
    return hasattr(given, "__arrow_c_stream__") or hasattr(given, "__arrow_c_array__")


def _one_column(given: Any, what: str) -> Column:  # noqa: ANN401 - any library's column
    """Anything that Arrow can import as one plain array: a table of one column is unwrapped, and categories decoded."""
    if hasattr(given, "to_arrow") and hasattr(given, "dtype"):  # the stream of Polars 1.20 garbles a Series' categories
        given = given.to_arrow()
    column = pa.chunked_array(given) if hasattr(given, "__arrow_c_stream__") else pa.chunked_array([pa.array(given)])
    if pa.types.is_struct(column.type):
        if column.type.num_fields != 1:
            raise InputError(f"{what} must be one column, not a table of {column.type.num_fields}")
        [column] = column.flatten()
    if pa.types.is_dictionary(column.type):
        plain = _WIDE.get(column.type.value_type, column.type.value_type)
        parts = [part.dictionary.cast(plain).take(part.indices) for part in map(coded, column.chunks)]
        return pa.concat_arrays(parts) if parts else pa.nulls(0)
    return whole(column.cast(_WIDE.get(column.type, column.type)))
