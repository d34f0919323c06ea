"""The kept values of a source beside those of an index, although their titles and types may have changed."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import Column, to_mask, to_numbers
from forebear._as_typed import is_spellings_name, lost_spellings, respelled, spellings_name
from forebear._index.file.kept import kept_column
from forebear._index.file.metadata import Metadata
from forebear._index.file.types import as_text, as_type, between, is_text, type_name, type_named, uncoded
from forebear._kernels.engine import Mask
from forebear._readers.shapes.kept import respelled_keys

_NANOSECONDS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1, "day": 86_400 * 10**9}
_MOST_DIGITS = 76


def source_names(metadata: Metadata, kept: Mapping[str, Column]) -> dict[str, str]:
    """For each column that the index keeps and the source has, its name among the source's `kept`."""
    names = [name for name in metadata.kept if not is_spellings_name(name)]
    return {name: name for name in names if name in kept} if metadata.is_xml else respelled_keys(names, kept)


def in_saved_type(kept: Mapping[str, Column], name: str, kind: str) -> tuple[Column, Column | None]:
    """A column of the source, in this type unless a value would change; and its spellings, if it needs them.

    A text file's column gets its type from its values, so the loss of one row can change it.
    """
    column, spellings = kept_column(name, kept[name]), kept.get(spellings_name(name))
    if type_name(column.type) == kind or (saved_type := type_named(kind)) is None:
        return column, spellings
    typed = None if spellings is None else respelled(as_text(column), spellings)
    if typed is not None and is_text(saved_type):
        return typed, None
    with suppress(pa.ArrowException):
        converted = as_type(uncoded(column), saved_type)
        if not differing(converted, column).any():
            return converted, None if typed is None else lost_spellings(typed, converted)
    return column, spellings


def differing(first: Column, second: Column) -> Mask:
    """Where two columns differ. Null equals null, and NaN equals NaN.

    Of two types, times and exact numbers are compared by value, so 1 s equals 1,000 ms. Others are compared as `shown`.
    """
    first, second = uncoded(first), uncoded(second)
    if first.type != second.type:
        if (meaning := _meaning(first.type)) and meaning == _meaning(second.type):
            return _differing_times(first, second)
        first, second = _of_one_type(first, second)
    if first.equals(second):
        return np.zeros(len(first), bool)
    if pa.types.is_floating(first.type):
        first, second = as_text(first), as_text(second)
    return to_mask(pc.coalesce(pc.not_equal(first, second), pc.xor(first.is_null(), second.is_null())))


def shown(column: Column) -> Column:
    """Each value as text. A duration has its unit."""
    if pa.types.is_duration(column.type):
        return between("", as_text(column), f" {column.type.unit}")
    return as_text(uncoded(column))


def _of_one_type(first: Column, second: Column) -> tuple[Column, Column]:
    kinds = first.type, second.type
    with suppress(pa.ArrowException):
        if all(pa.types.is_decimal(kind) or pa.types.is_integer(kind) for kind in kinds):
            common = pa.decimal256(_MOST_DIGITS, max(getattr(kind, "scale", 0) for kind in kinds))
            return first.cast(common), second.cast(common)
        for texts, times in kinds, kinds[::-1]:  # text has no fixed number of digits for a second
            if is_text(texts) and _meaning(times) not in (None, "duration"):
                return as_type(first, times), as_type(second, times)
    return shown(first), shown(second)


def _meaning(kind: pa.DataType) -> str | None:
    """What a temporal type measures, whatever its unit. A date stands for its midnight, as in a workbook."""
    if pa.types.is_timestamp(kind) and kind.tz:
        return "instant"
    if pa.types.is_timestamp(kind) or pa.types.is_date(kind):
        return "local time"
    return "time of day" if pa.types.is_time(kind) else "duration" if pa.types.is_duration(kind) else None


def _differing_times(first: Column, second: Column) -> Mask:
    """By division, since a value in the coarser unit may not fit the finer one."""
    fine, coarse = sorted([first, second], key=_unit)
    fine_ticks, coarse_ticks = (
        to_numbers(each, f"i{each.type.byte_width}").astype(np.int64) for each in (fine, coarse)
    )
    quotients, remainders = np.divmod(fine_ticks, _unit(coarse) // _unit(fine))
    has_fine, has_coarse = to_mask(fine.is_valid()), to_mask(coarse.is_valid())
    are_equal: Mask = has_fine & has_coarse & (quotients == coarse_ticks) & (remainders == 0)
    return (has_fine | has_coarse) & ~are_equal


def _unit(times: Column) -> int:
    return _NANOSECONDS[getattr(times.type, "unit", "day")]
