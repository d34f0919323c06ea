"""The types that a column can have: their names in the metadata, and how their values are spelled as text."""

import re
from typing import Any

import pyarrow as pa

from forebear._arrow import TEXT, Column, text

_SIMPLE = {
    **{f"{sign}int{bits}": getattr(pa, f"{sign}int{bits}")() for sign in ("", "u") for bits in (8, 16, 32, 64)},
    **{f"timestamp[{unit}]": pa.timestamp(unit) for unit in ("ms", "us", "ns")},
    **{f"duration[{unit}]": pa.duration(unit) for unit in ("s", "ms", "us", "ns")},
    "time[ms]": pa.time32("ms"),
    "time[us]": pa.time64("us"),
    "time[ns]": pa.time64("ns"),
    "date": pa.date32(),
    "float32": pa.float32(),
    "float64": pa.float64(),
    "bool": pa.bool_(),
    "text": TEXT,
}
_NAMES = {kind: name for name, kind in _SIMPLE.items()}

_MOST_DIGITS, _MOST_DIGITS_IN_128_BITS = 76, 38


def type_name(kind: Any) -> str | None:
    """None for a type of Arrow's that an index does not have."""
    if is_text(kind.value_type if pa.types.is_dictionary(kind) else kind):
        return "text"
    if pa.types.is_decimal(kind):
        return f"decimal({kind.precision},{kind.scale})"
    if pa.types.is_timestamp(kind) and kind.tz:
        return f"timestamp[{kind.unit},{kind.tz}]"
    return _NAMES.get(kind)


def type_named(name: str) -> Any:
    """Arrow's type, or None if an index has no type of this name."""
    if zoned := re.fullmatch(r"timestamp\[([mun]s),([ -~]+)\]", name):
        return pa.timestamp(*zoned.groups())
    if decimal := re.fullmatch(r"decimal\(([1-9][0-9]?),([1-9]?[0-9])\)", name):
        digits, scale = map(int, decimal.groups())
        if scale <= digits <= _MOST_DIGITS:
            return (pa.decimal128 if digits <= _MOST_DIGITS_IN_128_BITS else pa.decimal256)(digits, scale)
    return _SIMPLE.get(name)


def is_text(kind: Any) -> bool:
    return kind in (TEXT, pa.string())


def uncoded(column: Column) -> Column:
    return column.dictionary_decode() if pa.types.is_dictionary(column.type) else column


def as_text(column: Column) -> Column:
    """Each value as a CSV file spells it. An instant is in UTC, so no table of time zones is needed."""
    kind = column.type
    if pa.types.is_timestamp(kind) and kind.tz:
        return _between("", as_text(column.cast(pa.timestamp(kind.unit))), "Z")
    return (column.cast(pa.int64()) if pa.types.is_duration(kind) else column).cast(TEXT)


def as_type(column: Column, kind: Any) -> Column:
    """The inverse of `as_text`, and any other conversion that loses nothing. Raises ArrowException if there is none."""
    if column.type == kind:
        return column
    if is_text(column.type) and pa.types.is_time(kind):
        column = _between("1970-01-01 ", column.cast(TEXT), "").cast(pa.timestamp(kind.unit))
    elif is_text(column.type) and pa.types.is_duration(kind):
        column = column.cast(pa.int64())
    return column.cast(kind)


def _between(before: str, texts: Column, after: str) -> Column:
    import pyarrow.compute as pc

    return pc.binary_join_element_wise(text(before), texts, text(after), text(""))
