"""The type in which each database holds a column of an index. What it has no exact type for, it holds as text."""

from contextlib import suppress

import numpy as np
import pyarrow as pa

from forebear._arrow import TEXT, Column, from_numbers, to_mask, to_numbers
from forebear._databases.engines.interface import Stored
from forebear._index.file.types import as_text, type_name

_IN_POSTGRESQL = {
    **dict.fromkeys(["int8", "uint8", "int16"], "smallint"),
    **dict.fromkeys(["uint16", "int32"], "integer"),
    **dict.fromkeys(["uint32", "int64"], "bigint"),
    "uint64": "numeric(20,0)",
    "float32": "real",
    "float64": "double precision",
    "bool": "boolean",
    "date": "date",
    "time[us]": "time without time zone",
    "timestamp[us]": "timestamp without time zone",
    "timestamp[us,UTC]": "timestamp with time zone",
    "duration[us]": "interval",
}
_IN_DUCKDB = {
    **{
        f"{sign}int{bits}": sign + name
        for sign in ("", "u")
        for bits, name in [(8, "tinyint"), (16, "smallint"), (32, "integer"), (64, "bigint")]
    },
    "float32": "float",
    "float64": "double",
    "bool": "boolean",
    "date": "date",
    "time[us]": "time",
    "timestamp[us]": "timestamp",
    "timestamp[us,UTC]": "timestamp with time zone",
    "duration[us]": "interval",
}

_DIGITS_IN_DUCKDB = 38
_DIGITS_IN_A_DOUBLE = 15


def in_postgresql(column: Column) -> Stored:
    if pa.types.is_decimal(column.type):
        return Stored(f"numeric({column.type.precision},{column.type.scale})", column)
    return _looked_up(column, _IN_POSTGRESQL) or Stored("text", as_text(column))


def in_duckdb(column: Column) -> Stored:
    if pa.types.is_decimal(column.type) and column.type.precision <= _DIGITS_IN_DUCKDB:
        return Stored(f"decimal({column.type.precision},{column.type.scale})", column)
    return _looked_up(column, _IN_DUCKDB) or Stored("varchar", as_text(column))


def in_sqlite(column: Column) -> Stored:
    """SQLite has no NaN, and holds it as NULL. Its functions read dates and times from text."""
    kind = column.type
    if pa.types.is_integer(kind) or pa.types.is_boolean(kind) or pa.types.is_duration(kind):
        with suppress(pa.ArrowInvalid):
            return Stored("integer", column.cast(pa.int64()))
    if pa.types.is_floating(kind):
        numbers = to_numbers(column.cast(pa.float64()))
        return Stored("real", from_numbers(numbers, to_mask(column.is_valid()) & ~np.isnan(numbers)))
    if pa.types.is_decimal(kind) and kind.precision <= _DIGITS_IN_A_DOUBLE:
        return Stored("real", column.cast(TEXT).cast(pa.float64()))
    return Stored("text", as_text(column))


def as_read(column: Column) -> Column:
    """Return a stored column as `Engine.read` gives it back."""
    if pa.types.is_date(column.type):
        column = column.cast(pa.timestamp("us"))
    return column.cast(pa.int64()) if pa.types.is_temporal(column.type) else column


def _looked_up(column: Column, declared: dict[str, str]) -> Stored | None:
    try:
        column = column.cast(_in_microseconds(column.type))
    except pa.ArrowInvalid:  # it has nanoseconds
        return None
    found = declared.get(str(type_name(column.type)))
    return Stored(found, column) if found else None


def _in_microseconds(kind: pa.DataType) -> pa.DataType:
    if pa.types.is_timestamp(kind):
        return pa.timestamp("us", "UTC") if kind.tz else pa.timestamp("us")
    if pa.types.is_time(kind):
        return pa.time64("us")
    return pa.duration("us") if pa.types.is_duration(kind) else kind
