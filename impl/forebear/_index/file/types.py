"""The types that a column can have: their names in the metadata, and how their values are spelled as text."""

import re
from typing import Any, Literal, cast

import pyarrow as pa

from forebear._arrow import TEXT, Column, text, whole

_SIMPLE: dict[str, pa.DataType] = {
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
_MOST_NARROW_BYTES = 2**31 - 1


def type_name(kind: pa.DataType) -> str | None:
    """None for a type of Arrow's that an index does not have."""
    if is_text(kind.value_type if pa.types.is_dictionary(kind) else kind):
        return "text"
    if pa.types.is_decimal(kind):
        return f"decimal({kind.precision},{kind.scale})"
    if pa.types.is_timestamp(kind) and kind.tz:
        return f"timestamp[{kind.unit},{kind.tz}]"
    return _NAMES.get(kind)


def type_named(name: str) -> pa.DataType | None:
    """Arrow's type, or None if an index has no type of this name."""
    if zoned := re.fullmatch(r"timestamp\[([mun]s),([ -~]+)\]", name):
        return pa.timestamp(cast(Literal["ms", "us", "ns"], zoned[1]), zoned[2])
    if decimal := re.fullmatch(r"decimal\(([1-9][0-9]?),([1-9]?[0-9])\)", name):
        digits, scale = map(int, decimal.groups())
        if scale <= digits <= _MOST_DIGITS:
            return (pa.decimal128 if digits <= _MOST_DIGITS_IN_128_BITS else pa.decimal256)(digits, scale)
    return _SIMPLE.get(name)


def is_text(kind: pa.DataType) -> bool:
    return kind in (TEXT, pa.string())


def uncoded(column: Column) -> Column:
    """The values themselves, if the column holds codes for them."""
    if not isinstance(column, pa.DictionaryArray):
        return column
    if column.dictionary.type != pa.string():
        return column.dictionary_decode()
    return whole_text(column.dictionary.cast(TEXT).take(column.indices))  # they may pass 2 GB though the codes do not


def whole_text(texts: "Column | pa.ChunkedArray[Any]") -> Column:
    """With 32-bit offsets if they serve, since in a sparse column they are most of the memory."""
    texts = texts if is_text(texts.type) else texts.cast(TEXT)
    chunks = texts.chunks if isinstance(texts, pa.ChunkedArray) else [texts]
    is_small = sum(chunk.nbytes for chunk in chunks) < _MOST_NARROW_BYTES
    return whole(texts.cast(pa.string() if is_small else TEXT))


def as_text(column: Column) -> Column:
    """Each value as a CSV file spells it. An instant is in UTC, so no table of time zones is needed."""
    kind = column.type
    if pa.types.is_timestamp(kind) and kind.tz:
        return between("", as_text(column.cast(pa.timestamp(kind.unit))), "Z")
    return (column.cast(pa.int64()) if pa.types.is_duration(kind) else column).cast(TEXT)


def as_type(column: Column, kind: pa.DataType) -> Column:
    """The inverse of `as_text`, and any other conversion that loses nothing. Raises ArrowException if there is none."""
    if column.type == kind:
        return column
    if is_text(column.type) and pa.types.is_time(kind):
        column = between("1970-01-01 ", column.cast(TEXT), "").cast(pa.timestamp(kind.unit))
    elif is_text(column.type) and pa.types.is_duration(kind):
        column = column.cast(pa.int64())
    return column.cast(kind)


def between(before: str, texts: Column, after: str) -> Column:
    """Each text with one before it and one after it."""
    import pyarrow.compute as pc

    parts: list[Any] = [text(before), texts, text(after), text("")]  # the stubs allow no scalar beside an array
    return cast(Column, pc.binary_join_element_wise(*parts))
