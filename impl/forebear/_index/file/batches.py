"""Cutting a table for writing. Arrow's writers count bytes in 32 bits, and some versions overflow without an error."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, to_numbers
from forebear._errors import InputError, quoted
from forebear._index.file.types import is_text
from forebear._kernels.engine import Array

BATCH_BYTES = 2**26


def batches(columns: Mapping[str, Column], most_in_a_row: int) -> Iterator[pa.Table]:
    """The rows in order, as tables with about BATCH_BYTES of text at most. Raises InputError if a row has too much."""
    table = pa.Table.from_arrays(list(columns.values()), names=list(columns))
    texts = {title: column for title, column in columns.items() if is_text(_values(column).type)}
    if sum(map(_most_bytes, texts.values())) <= BATCH_BYTES:
        yield table
        return
    sizes = np.zeros(len(table), np.int64)
    for column in texts.values():
        sizes += _lengths(column)
    if sizes.max(initial=0) > most_in_a_row:
        row = int(sizes.argmax())
        title = max(texts, key=lambda title: int(_lengths(texts[title][row : row + 1])[0]))
        raise InputError(
            f"cannot save row {row + 1:,}: it takes {sizes[row]:,} bytes of text, most of them in {quoted(title)}, "
            f"and the limit is {most_in_a_row:,}; shorten that value, or do not keep it"
        )
    cuts = np.flatnonzero(np.diff((np.cumsum(sizes) - sizes) // BATCH_BYTES)) + 1
    for start, stop in pairwise([0, *cuts.tolist(), len(table)]):
        yield table[start:stop]


def _values(column: Column) -> Column:
    return column.dictionary if isinstance(column, pa.DictionaryArray) else column


def _most_bytes(texts: Column) -> int:
    if isinstance(texts, pa.DictionaryArray):
        return (len(texts) - texts.null_count) * int(_lengths(texts.dictionary).max(initial=0))
    return texts.get_total_buffer_size()


def _lengths(texts: Column) -> Array:
    """The bytes of each text. `pyarrow.compute` is avoided, since most saves need not import it."""
    if len(texts) == texts.null_count:
        return np.zeros(len(texts), np.int64)
    if isinstance(texts, pa.DictionaryArray):
        lengths = _lengths(texts.dictionary).take(to_numbers(texts.indices).astype(np.intp), mode="clip")
    else:
        kind = pa.int32() if texts.type == pa.string() else pa.int64()
        offsets = pa.Array.from_buffers(kind, len(texts) + 1, [None, texts.buffers()[1]], offset=texts.offset)
        lengths = np.diff(to_numbers(offsets))
    return lengths * to_numbers(texts.is_valid()) if texts.null_count else lengths
