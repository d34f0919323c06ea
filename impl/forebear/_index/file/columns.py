"""The columns of an index in their one canonical form, whether they come from a labeling or from a file."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import Any, cast

import numpy as np
import pyarrow as pa

from forebear._arrow import TEXT, Column, coded, from_numbers, from_texts, text, to_numbers, to_texts, whole
from forebear._core.columns import ArrowColumn, Coded
from forebear._core.forest import Forest
from forebear._errors import InputError, quoted
from forebear._ids import id_column
from forebear._index.file.kept import kept_column
from forebear._index.file.types import as_type, is_text, type_name, type_named, uncoded, whole_text
from forebear._kernels.engine import Array
from forebear._readers.origin import Origin

Columns = dict[str, Column]


def coded_titles(is_xml: bool | None) -> tuple[str, ...]:
    """The columns that are saved from dictionary arrays, which have each text once, in order of first use.

    A table's names may all differ, and coding those would take longer than the rest of a save. Version 1 did so.
    """
    return ("file",) if is_xml is False else ("name", "file")


def label_type(bits: int) -> str:
    return "int32" if bits < 32 else "int64" if bits < 64 else "uint64" if bits == 64 else "text"


def columns_of(forest: Forest, labels: Array, bits: int, kept_titles: Mapping[str, str]) -> Columns:
    kind, origin = label_type(bits), Origin.of(forest)
    columns = {
        "id": ids_of(forest),
        "name": (_coded_texts if "name" in coded_titles(origin.is_xml) else plain_texts)(forest._names, len(forest)),
        "depth": from_numbers(forest.depths),
        "label": from_texts(list(map(str, labels))) if kind == "text" else from_numbers(labels.astype(kind)),
    }
    if forest._files is not None:
        files = _coded(forest._files)
        # A path need not be Unicode, and only tells a person where to look.
        paths = [str(path).encode(errors="backslashreplace").decode() for path in files.values]
        columns["file"] = _coded_texts(Coded(files.codes, paths), len(forest))
    if forest._lines is not None:
        columns["line"] = _line_column(forest._lines)
    return columns | {title: kept_column(name, origin.kept[name]) for name, title in kept_titles.items()}


def refuse_invalid(name: str, column: Column) -> None:
    """Raise InputError for a value that its own type forbids, as `load` would. Other libraries hand over such ones."""
    if _is_valid(column):
        return
    row = bisect_left(range(len(column)), True, key=lambda last: not _is_valid(uncoded(column[: last + 1])))
    if pa.types.is_time(column.type):
        trouble = "a time that is not from 00:00:00 to just before 24:00:00; convert it to text or a duration"
    elif pa.types.is_decimal(column.type):
        trouble = f"a number with more digits than its type, {type_name(column.type)}, allows; widen that type"
    else:
        trouble = "text that is not valid UTF-8; correct it"
    place = f", in row {row + 1:,}," if row < len(column) else ""  # else it is a category that no row has
    raise InputError(f"an index cannot hold the column {quoted(name)}, which has{place} {trouble}")


def _is_valid(column: Column) -> bool:
    try:
        column.validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def ids_of(forest: Forest) -> Column:
    return id_column(forest._ids.arrow if isinstance(forest._ids, ArrowColumn) else forest._ids)


def plain_texts(names: Sequence[str] | None, rows: int) -> Column:
    """A missing name is the empty text."""
    if isinstance(names, ArrowColumn) and is_text(names.arrow.type):
        return without_nulls(whole(as_type(names.arrow, TEXT)))
    if names is None:
        return pa.Array.from_buffers(TEXT, rows, [None, pa.py_buffer(bytes(8 * (rows + 1))), pa.py_buffer(b"")])
    if isinstance(names, Coded):
        return uncoded(_coded_texts(names, rows))
    return from_texts(_as_texts(names))


def _coded_texts(names: Sequence[str] | None, rows: int) -> Column:
    names = Coded(np.zeros(rows, np.int32), [""]) if names is None else _coded(names)
    texts = _as_texts(names.values)
    codes = names.codes.astype(np.int32, copy=False)
    column = pa.DictionaryArray.from_arrays(from_numbers(codes), from_texts(texts))
    return column if _is_in_order_of_use(codes, texts) else _in_order_of_use(column)


def _as_texts(names: Sequence[str]) -> list[str]:
    return ["" if name is None else str(name) for name in names]


def without_nulls(texts: Column) -> Column:
    """With the empty text for each null."""
    return texts.fill_null(text("")) if texts.null_count else texts


def canonical(column: "pa.ChunkedArray[Any]", kind: str, *, is_kept: bool, is_coded: bool) -> Column:
    """A chunked column of a file, as `columns_of` would have made it. Raises ArrowException if it cannot be."""
    if is_kept and kind == "text":
        return whole_text(column)
    if not is_coded:
        return whole(as_type(cast(Column, column), cast(pa.DataType, type_named(kind))))
    if not pa.types.is_dictionary(column.type):
        return whole(column.cast(TEXT)).dictionary_encode()
    return _in_order_of_use(coded(whole(column.cast(pa.dictionary(pa.int32(), TEXT)))))


def _is_in_order_of_use(codes: Array, texts: list[str]) -> bool:
    """True of what the XML reader gives, which spares a large save the import of pyarrow.compute and its hashing."""
    if len(texts) == 1:
        return len(codes) > 0
    newest = np.maximum.accumulate(codes)
    used = 1 + np.count_nonzero(newest[1:] != newest[:-1]) if len(codes) else 0
    return bool(used == len(texts) == len(set(texts)))


def _in_order_of_use(column: "pa.DictionaryArray[Any, Any]") -> Column:
    distinct = column.dictionary.dictionary_encode()
    codes = column.indices if len(distinct.dictionary) == len(distinct) else distinct.indices.take(column.indices)
    used = codes.dictionary_encode()
    return pa.DictionaryArray.from_arrays(used.indices, distinct.dictionary.take(used.dictionary), safe=False)


def integers_of(column: Column) -> Array:
    """A column of labels or depths as numbers. Raises ValueError for a text that is none."""
    if pa.types.is_integer(column.type):
        return to_numbers(column)
    return np.array(list(map(int, to_texts(column))), np.dtype(object))


def as_coded(column: Column) -> Coded:
    return Coded(to_numbers(coded(column).indices), to_texts(coded(column).dictionary))


def _coded(texts: Sequence[str]) -> Coded:
    return texts if isinstance(texts, Coded) else Coded(np.arange(len(texts), dtype=np.int32), texts)


def _line_column(lines: Sequence[int] | Array) -> Column:
    numbers = np.asarray(lines)
    if len(numbers) and (numbers.dtype.kind not in "iu" or numbers.min() < 0 or numbers.max() >= 2**63):
        raise InputError("cannot save the forest's lines: each must be a whole number from 0 to 2^63 - 1")
    return from_numbers(numbers.astype(np.int32 if numbers.max(initial=0) < 2**31 else np.int64, copy=False))
