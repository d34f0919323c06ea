"""From Python's values to a column, and from a column of any type to text, in which ids are compared."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, cast

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import TEXT, Column, from_numbers, from_texts, lengths_and_bytes, text, to_numbers, whole
from forebear._as_typed import typed_decimals
from forebear._ids import is_missing, is_whole, spelling, spellings
from forebear._kernels.engine import Array, Mask
from forebear._readers.columns.spellings import EXACT_IN_A_FLOAT, are_like

_WIDEST_INTEGER = pa.decimal256(76, 0)


def column_of(values: Sequence[Any]) -> Column:
    """With the type that the values share, and else as text."""
    kinds = set(map(type, values))
    if np.ndarray in kinds:  # pandas holds Arrow's lists so
        return column_of([value.tolist() if type(value) is np.ndarray else value for value in values])
    if kinds not in ({float}, {np.float32}) and not kinds <= {str, int, type(None)}:
        values = [None if is_missing(value) else value for value in values]
        kinds = set(map(type, values))
    present = np.array([value is not None for value in values], bool) if type(None) in kinds else None
    kinds -= {type(None)}

    def filled(blank: object) -> Sequence[Any]:
        return values if present is None else [blank if value is None else value for value in values]

    if kinds <= {str}:
        return from_texts(filled(""), present) if kinds else pa.nulls(len(values))
    if kinds <= {bool, np.bool_}:
        return from_numbers(np.array(filled(False), bool), present)
    if kinds == {list}:
        members = column_of([member for value in filled([]) for member in value])
        return _lists(np.cumsum([0, *map(len, filled([]))]), members, present)
    integers = (abs(value) for value in values if type(value) is int)
    if float in kinds and kinds <= {int, float} and max(integers, default=0) < EXACT_IN_A_FLOAT:
        return from_numbers(np.array(filled(0.0), np.float64), present)
    if kinds == {np.float32}:
        return from_numbers(np.array(filled(0), np.float32), present)
    if kinds == {int} or all(map(is_whole, filled(0))):
        with suppress(OverflowError):
            return from_numbers(np.array(filled(0) if kinds == {int} else list(map(int, filled(0))), np.int64), present)
        with suppress(pa.ArrowInvalid):
            return from_texts([str(int(value)) for value in filled(0)], present).cast(_WIDEST_INTEGER)
    if kinds == {date, datetime}:  # a sheet gives midnight as a date
        return column_of([datetime.combine(value, time()) if type(value) is date else value for value in values])
    if len(kinds) == 1 and issubclass(next(iter(kinds)), date | time | timedelta | Decimal | float):
        with suppress(pa.ArrowException, ValueError, TypeError):
            if as_text(column := cast(Column, pa.array(values))).to_pylist() == list(map(text_of, values)):
                return column
    texts = from_texts(list(map(_json_or_text, values)), present)
    return typed_decimals(texts) if Decimal in kinds and kinds <= {Decimal, int} else texts


def _json_or_text(value: object) -> str:
    if isinstance(value, Mapping):
        with suppress(TypeError, ValueError, RecursionError):
            return json.dumps(value, ensure_ascii=False)
    return text_of(value)


def text_of(value: object) -> str:
    """Return the spelling of a value, which is empty if it is missing."""
    return spelling(value) or ""


def as_text(column: Column) -> pa.LargeStringArray:
    """Return the `text_of` each value."""
    texts = spellings(column)
    return cast(pa.LargeStringArray, texts.fill_null(text("")) if texts.null_count else texts)


def lists_as_text(column: Column, separator: str) -> Column:
    lists = cast("pa.ListArray[Any]", column)
    return cast(Column, pc.binary_join(_lists(to_numbers(lists.offsets), as_text(lists.values)), text(separator)))


def _lists(offsets: Array, members: Column, present: Mask | None = None) -> Column:
    starts = cast(pa.Int64Array, from_numbers(offsets.astype(np.int64)))
    return pa.LargeListArray.from_arrays(starts, members, mask=None if present is None else from_numbers(~present))


def is_text(column: Column) -> bool:
    return plain_type(column) in (pa.string(), TEXT, pa.string_view())


def is_list(column: Column) -> bool:
    return bool(pa.types.is_list(column.type) or pa.types.is_large_list(column.type))


def are_integers(column: Column) -> bool:
    """Whether a column has the type of numbers and holds only whole ones."""
    kind = plain_type(column)
    is_number = pa.types.is_floating(kind) or pa.types.is_decimal(kind) or pa.types.is_null(kind)
    return bool(pa.types.is_integer(kind) or (is_number and are_like(as_text(column), "(-?[0-9]+)?").all()))


def are_empty(texts: Column) -> Mask:
    return np.equal(lengths_and_bytes(texts)[0], 0)


def are_mostly_distinct(column: Column) -> bool:
    """As far as its first rows show."""
    return 2 * len(pc.unique(sample := as_text(column[:1000]))) > len(sample)


def rows_with(texts: Column, wanted: str) -> Array:
    return np.flatnonzero(to_numbers(pc.equal(texts, text(wanted))))


def joined(columns: Sequence[Column]) -> Column:
    return whole(pa.chunked_array(columns or [pa.nulls(0, TEXT)]))


def plain_type(column: Column) -> pa.DataType:
    """That of its values, even if they are coded."""
    return cast(pa.DataType, column.type.value_type if pa.types.is_dictionary(column.type) else column.type)
