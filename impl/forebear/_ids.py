"""The one rule for ids: two values are the same id if they are spelled as the same text.

Text is its own spelling, so "007" is not "7". A whole number is spelled as an integer whatever its type, so 7, 7.0 and
Decimal("7.00") are all "7". Bytes are the text that they hold, or else hexadecimal. Anything else, such as a UUID, is
spelled as Python prints it. None, NaN and pandas' NA are missing, and have no spelling.

Readers, files, updates, databases and questions all go by this module.
"""

from array import array
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from numbers import Integral, Real
from types import NoneType
from typing import Any, SupportsInt, cast
from uuid import UUID

import numpy as np
import pyarrow as pa

from forebear._arrow import (
    TEXT,
    Column,
    as_text,
    from_numbers,
    from_texts,
    lengths_and_bytes,
    text,
    to_mask,
    to_numbers,
    whole,
)
from forebear._errors import InputError, option, quoted
from forebear._kernels.engine import Array, Mask

INTEGER = "0|-?[1-9][0-9]*"
"""The one plain spelling of a whole number."""

_PANDAS_MISSING = ("NAType", "NaTType")  # they refuse comparison
_MOST_DIGITS_PRINTED = 4300  # by Python, for an integer
_DIGITS_OF_INT64 = 19
_UUID_BYTES = 16
_BEYOND_PYTHON = (ArithmeticError, ValueError, KeyError)  # the last for an unknown time zone
_TICKS_IN_A_DAY = {unit: 86_400 * 1000**power for power, unit in enumerate(["s", "ms", "us", "ns"])}


# One value


def spelling(value: object) -> str | None:
    """Return the text of the id that a value stands for, or None if it is missing."""
    if isinstance(value, str):
        return value
    if type(value) is int:
        return str(value)
    if isinstance(value, pa.Scalar) or (type(value) is np.ndarray and value.ndim == 0):
        return spelling(_python_value(value) if isinstance(value, pa.Scalar) else value[()])
    if is_missing(value):
        return None
    if isinstance(value, bytes | bytearray | memoryview):  # Hive and Impala store text so, and others a hash
        letters = bytes(value).decode(errors="surrogateescape")
        return letters if letters.isprintable() else value.hex()
    if is_whole(value):
        return str(int(cast(SupportsInt, value)))
    if isinstance(value, np.float16 | np.float32):  # if large, it must not pass for the integer that it equals
        return f"{value:.8e}" if value.is_integer() else str(float(value))
    return str(value)


def other_spellings(value: object) -> list[str]:
    """Return the texts under which an index may hold this value if it lacks its `spelling`. Text has no other.

    The objects in a forest that was built by hand are saved as they print, and a UUID may have been read as bytes.
    """
    if isinstance(value, pa.Scalar):
        return other_spellings(_python_value(value))
    if type(value) is str or is_missing(value):
        return []
    others = [str(value)]
    if is_whole(value):
        others.append(f"{spelling(value)}.0")
    if isinstance(value, UUID):
        others.append(value.hex)
    if isinstance(value, bytes) and len(value) == _UUID_BYTES:
        others.append(str(UUID(bytes=value)))
    return others


def is_missing(value: object) -> bool:
    if isinstance(value, Decimal):
        return value.is_nan()
    if isinstance(value, float | np.floating | np.datetime64):
        return bool(value != value)
    return value is None or type(value).__name__ in _PANDAS_MISSING


def is_whole(value: object) -> bool:
    """Whether it stands for one integer. A large float stands for several."""
    if isinstance(value, float | np.floating):
        return value.is_integer() and abs(float(value)) < _exact_below(type(value))
    if isinstance(value, Decimal):
        return value.is_finite() and value == value.to_integral_value() and value.adjusted() < _MOST_DIGITS_PRINTED
    if isinstance(value, Integral):
        return not isinstance(value, bool | np.timedelta64)
    return isinstance(value, Real) and is_whole(float(value))


def has_lost_digits(value: object) -> bool:
    """Whether it is a float so large that several integers are rounded to it."""
    return isinstance(value, float | np.floating) and abs(float(value)) >= _exact_below(type(value))


def _exact_below(kind: type[float] | type[np.floating[Any]] | np.dtype[Any]) -> int:
    return int(2 ** min(np.finfo(kind).nmant + 1, 53))


# Whole columns


def spellings(column: "Column | pa.ChunkedArray[Any]") -> Column:
    """Return the `spelling` of each entry of a column of any type, with null for a missing one."""
    kind = column.type
    if isinstance(column, pa.ChunkedArray):  # each chunk of categories has its own dictionary
        return whole(pa.chunked_array(list(map(spellings, column.chunks)), TEXT))
    if isinstance(column, pa.DictionaryArray):
        return spellings(column.dictionary).take(column.indices)
    if isinstance(column, pa.ExtensionArray) and isinstance(kind, pa.UuidType | pa.OpaqueType):
        return uuid_spellings(column.storage) if isinstance(kind, pa.UuidType) else spellings(column.storage)
    if pa.types.is_floating(kind):
        return _float_spellings(column)
    is_integer = pa.types.is_integer(kind) or (pa.types.is_decimal(kind) and kind.scale == 0)
    if is_integer or kind in (TEXT, pa.string(), pa.string_view(), pa.null()):
        return column if kind == TEXT else column.cast(TEXT)
    return spellings_of_values(python_values(column))


def python_values(column: Column) -> list[object]:
    """Return a column's entries, with a text for each that Python has no value for, such as DuckDB's infinite date."""
    with suppress(*_BEYOND_PYTHON):
        if not pa.types.is_time(column.type):
            return list(column.to_pylist())
    return list(map(_python_value, column))


def _python_value(entry: Any) -> object:  # noqa: ANN401 - the stubs know no Scalar of a type found at run time
    kind = entry.type
    if not entry.is_valid:
        return None
    if pa.types.is_time(kind) and (ticks := entry.value) >= _TICKS_IN_A_DAY[kind.unit]:  # Python would wrap it
        return "24:00:00" if ticks == _TICKS_IN_A_DAY[kind.unit] else f"{ticks} {kind}"
    try:
        return entry.as_py()
    except _BEYOND_PYTHON:
        return f"{entry.value} {kind}" if pa.types.is_temporal(kind) else " ".join(str(pa.repeat(entry, 1)).split())


def spellings_of_values(values: Sequence[object]) -> Column:
    """Return the `spelling` of each value as a column, with null for a missing one."""
    texts = list(map(spelling, values))
    return from_texts([each or "" for each in texts], np.array([each is not None for each in texts], bool))


def column_of_ids(values: Sequence[Any]) -> Column:
    """Return a column with the same ids as these values: int64 if they are all such, and else their spellings."""
    if (plain := _in_one_pass(values)) is not None:
        return plain
    kinds = set(map(type, values))
    present = np.array([each is not None for each in values], bool) if NoneType in kinds else None
    kinds.discard(NoneType)
    if kinds <= {str}:
        return from_texts(values if present is None else [each or "" for each in values], present)
    if kinds <= {int, np.int64, np.int32}:
        with suppress(OverflowError):
            numbers = np.array(values if present is None else [each or 0 for each in values], np.int64)
            return from_numbers(numbers, present)
    if kinds == {float}:
        return from_numbers(np.array(values, np.float64))
    spelled = spellings_of_values(values)
    if any(issubclass(kind, str | bytes) for kind in kinds) or not _are_all_integers(spelled):
        return spelled
    return spelled.cast(pa.int64())


def _in_one_pass(values: Sequence[Any]) -> Column | None:
    """The column, if the values are all text or all integers. Each pass over scattered objects misses the cache."""
    import pyarrow.compute as pc

    with suppress(TypeError, InputError):
        texts = pc.list_flatten(pc.split_pattern(as_text(from_texts(["\0".join(values)])), "\0"))
        return texts if len(texts) == len(values) else None
    with suppress(TypeError, OverflowError):
        numbers = np.frombuffer(array("q", values), np.int64)
        if all(type(values[place]) is int for place in np.flatnonzero(numbers >> 1 == 0).tolist()):  # True is no 1
            return from_numbers(numbers)
    return None


def are_integers(column: Column) -> bool:
    """Whether a column has a type of numbers, and each of its ids is a whole one."""
    is_number = pa.types.is_floating(column.type) or pa.types.is_decimal(column.type)
    return pa.types.is_integer(column.type) or (is_number and _are_all_integers(column))


def _are_all_integers(column: Column) -> bool:
    is_integer = plain_integers(column)[1]
    others = column.filter(from_numbers(~is_integer))
    return bool(is_integer.any()) and spellings(others).null_count == len(others)


def uuid_spellings(column: Column) -> Column:
    """Return a column of 16 bytes each as the text of UUIDs."""
    present = to_mask(column.is_valid())
    _, raw = lengths_and_bytes(column.drop_null().cast(pa.large_binary()))
    digits = np.frombuffer(raw.tobytes().hex().encode(), np.uint8).reshape(-1, 32)
    spelled = np.insert(digits, [8, 12, 16, 20], ord("-"), axis=1)
    offsets = np.concatenate([[0], np.cumsum(present * 36)])
    buffers = [from_numbers(present).buffers()[1], pa.py_buffer(offsets.data), pa.py_buffer(spelled.tobytes())]
    return pa.Array.from_buffers(TEXT, len(column), buffers)


def _float_spellings(column: Column) -> Column:
    import pyarrow.compute as pc

    numbers, is_integer = plain_integers(column)
    texts = from_numbers(numbers, is_integer).cast(TEXT)
    floats = to_numbers(column)
    is_other = to_mask(column.is_valid()) & ~np.isnan(floats) & ~is_integer
    if not is_other.any():
        return texts
    others = spellings_of_values(list(floats[is_other]))
    return cast(Column, pc.replace_with_mask(texts, from_numbers(is_other), others))


def plain_integers(column: Column) -> tuple[Array, Mask]:
    """Return the int64 that each entry is the same id as, or else 0; and whether there is one."""
    if pa.types.is_floating(column.type):
        numbers = to_numbers(column)
        with np.errstate(invalid="ignore"):
            is_integer = (numbers == np.trunc(numbers)) & (np.abs(numbers) < _exact_below(numbers.dtype))
    elif pa.types.is_integer(column.type):
        numbers = to_numbers(column)
        is_integer = numbers < 2**63
    else:
        return _integers_spelled(spellings(column))
    if column.null_count:
        is_integer &= to_mask(column.is_valid())
    return (numbers if is_integer.all() else np.where(is_integer, numbers, 0)).astype(np.int64, copy=False), is_integer


def _integers_spelled(texts: Column) -> tuple[Array, Mask]:
    """The `plain_integers` of texts. A regular expression would take several times as long."""
    import pyarrow.compute as pc

    digits = texts = as_text(texts.fill_null(text("")) if texts.null_count else texts)
    if (is_negative := to_mask(pc.starts_with(texts, "-"))).any():
        digits = pc.if_else(from_numbers(is_negative), pc.utf8_slice_codeunits(texts, 1), texts)
    lengths, _ = lengths_and_bytes(digits)
    is_plain = to_mask(pc.ascii_is_decimal(digits)) & (lengths <= _DIGITS_OF_INT64)
    is_plain &= ~to_mask(pc.starts_with(digits, "0")) | ((lengths == 1) & ~is_negative)
    if (is_longest := is_plain & (lengths == _DIGITS_OF_INT64)).any():
        largest = pc.if_else(from_numbers(is_negative), text(str(2**63)), text(str(2**63 - 1)))
        is_plain &= ~is_longest | to_mask(pc.less_equal(digits, largest))
    if not is_plain.all():
        texts = pc.if_else(from_numbers(is_plain), texts, text("0"))
    return to_numbers(texts.cast(pa.int64())), is_plain


# The ids of an index


def id_column(ids: "Sequence[Any] | Array | Column") -> Column:
    """Return ids as an index saves them: as int64 if they are all integers that fit it, and else as text.

    A reader has spelled its ids already. Any other object is saved as it prints, which `other_spellings` allows for.
    """
    if isinstance(ids, range):
        if ids == range(len(ids)):
            return from_numbers(np.arange(len(ids), dtype=np.int64))
    elif isinstance(ids, pa.Array | pa.ChunkedArray):
        if len(ids) and not ids.null_count:
            if not pa.types.is_integer(ids.type):
                return spellings(ids)
            numbers, fit = plain_integers(whole(ids))
            return from_numbers(numbers) if fit.all() else spellings(ids)
        ids = ids.to_pylist()
    entries: list[Any] = ids.tolist() if isinstance(ids, np.ndarray) else list(ids)
    kinds = set(map(type, entries))
    are_integers = bool not in kinds and all(issubclass(kind, Integral) for kind in kinds)
    if are_integers and min(entries, default=0) >= -(2**63) and max(entries, default=0) < 2**63:
        return from_numbers(np.array(entries, np.int64))
    return from_texts(entries if kinds == {str} else list(map(str, entries)))


def as_integers(ids: Column, where: Callable[[int], str]) -> Column:
    """Return the ids as int64. Raises InputError, at `where` its row is, if one would change."""
    numbers, is_integer = plain_integers(ids)
    if is_integer.all():
        return from_numbers(numbers)
    row = int(np.argmin(is_integer))
    wrong = spellings(ids[row : row + 1])[0].as_py() or ""
    if not (wrong.isascii() and wrong.strip().lstrip("+-").isdigit()):
        reason = "is no integer"
    elif len(wrong.lstrip(" +-0")) >= _DIGITS_OF_INT64:
        reason = "does not fit an integer of 64 bits"
    else:
        reason = "would be written otherwise as an integer, and so be another id"
    advice = f"correct it, or keep the ids as text with {option('integer_ids', False)}"
    raise InputError(f"{where(row)}: the id {quoted(wrong)} {reason}; {advice}")


def of_one_type(first: Column, second: Column) -> tuple[Column, Column]:
    """Return two columns of ids in a type in which they can be compared: their own if they share it, and else text."""
    return (first, second) if first.type == second.type else (spellings(first), spellings(second))
