"""The values that `--keep` carries into an index: the title of each column, and the type that it is held in."""

import json
import re
from collections.abc import Iterable
from itertools import chain, count
from typing import Any

import numpy as np
import pyarrow as pa

from forebear._arrow import TEXT, Column, from_texts, whole
from forebear._errors import InputError, quoted
from forebear._index.file.types import as_type, is_text, type_name, type_named, whole_text

OUR_TITLES = frozenset({"id", "name", "depth", "label", "file", "line", "forebear", "start", "stop"})
"""Whether or not an index has them. The last two are what the decoder in SQL adds."""

# A title is for a header line: on one line, with no space for a reader to trim, and no formula for a spreadsheet.
_PLAIN_TITLE = re.compile(r"(?![ =+\-@＝＋－＠]).*[^ ]")

_WIDER: dict[pa.DataType, pa.DataType] = {
    pa.float16(): pa.float32(),
    pa.date64(): pa.date32(),
    pa.time32("s"): pa.time32("ms"),
}


def titles_for(names: Iterable[str]) -> dict[str, str]:
    """A name is its own title if it can be. No two titles differ by case alone, which databases ignore."""
    titles, taken = dict.fromkeys(names, ""), set(OUR_TITLES)
    for name in titles:
        if name.isprintable() and _PLAIN_TITLE.fullmatch(name) and name.casefold() not in taken:
            titles[name] = name
            taken.add(name.casefold())
    for name in [name for name, title in titles.items() if not title]:
        stem = "kept_" + re.sub(r"\W", "_", name)
        choices = chain([stem], (f"{stem}_{number}" for number in count(2)))
        titles[name] = next(title for title in choices if title.casefold() not in taken)
        taken.add(titles[name].casefold())
    return titles


def kept_column(name: str, values: "Column | pa.ChunkedArray[Any]") -> Column:
    """Any of Arrow's arrays in a type that an index has, with no value changed.

    Coded text stays coded: a hundred attributes that few elements have would else take a gigabyte for offsets alone.
    """
    if isinstance(values, pa.DictionaryArray) and is_text(values.dictionary.type) and not values.dictionary.null_count:
        return values
    try:
        chunks = values.chunks if isinstance(values, pa.ChunkedArray) and len(values) else [whole(values)]
        column = pa.chunked_array(list(map(_in_our_type, chunks)))
    except (pa.ArrowException, ValueError, ArithmeticError, KeyError) as error:
        raise InputError(
            f"cannot keep {quoted(name)}, of the type {quoted(values.type)}: {quoted(str(error))}; "
            "convert it to text, or do not keep it"
        ) from None
    return whole_text(column) if is_text(column.type) else whole(column)


def _in_our_type(values: Column) -> Column:
    kind = values.type
    if isinstance(values, pa.DictionaryArray):
        return _in_our_type(values.dictionary).take(values.indices)
    if (ours := type_named(type_name(kind) or "") or _wider(kind)) is not None:
        return as_type(values, ours)
    if isinstance(kind, pa.BaseExtensionType) and pa.types.is_integer(kind.storage_type):  # such as pandas' periods
        raise ValueError("its numbers stand for something that an index cannot record")
    values.validate(full=True)  # Python would turn the time 24:00:00 in a list into 00:00:00
    entries = values.to_pylist()
    return from_texts(list(map(_spelled, entries)), np.array([entry is not None for entry in entries], bool))


def _wider(kind: pa.DataType) -> pa.DataType | None:
    """A type of ours that holds each value of one that Parquet lacks."""
    if pa.types.is_null(kind) or pa.types.is_string_view(kind):
        return TEXT
    if pa.types.is_timestamp(kind):
        if (ours := type_named(type_name(pa.timestamp("ms", kind.tz)) or "")) is None:
            raise ValueError("its time zone has no name that an index can record")
        return ours
    if pa.types.is_decimal(kind):
        scale = max(0, kind.scale)
        return type_named(f"decimal({max(0, kind.precision - kind.scale) + scale},{scale})")
    return _WIDER.get(kind)


def _spelled(value: object) -> str:
    """Lists and records as JSON, bytes in hexadecimal, and the rest, such as a UUID, as it prints."""
    if isinstance(value, list | tuple | dict):
        return json.dumps(value, ensure_ascii=False, default=_spelled)
    return value.hex() if isinstance(value, bytes) else str(value)
