"""Prints rows of an index as lines, as CSV or as JSON, a batch at a time."""

import io
import json
import math
import sys
from collections.abc import Iterator
from typing import Any

import pyarrow as pa

from forebear._arrow import Column, take
from forebear._errors import printable
from forebear._index.file.columns import Columns
from forebear._index.file.types import as_text
from forebear._kernels.engine import Array

_ROWS_AT_ONCE = 10_000


def print_lines(columns: Columns, rows: Array) -> None:
    shown: Columns = {title: columns[title] for title in ("id", "name", "file", "line") if title in columns}
    for batch in _batches(shown, rows):
        cells = (_printable_texts(column) for column in batch.values())
        lines = (f"{node}\t{name}\t{':'.join(place)}".rstrip("\t") for node, name, *place in zip(*cells, strict=True))
        print("\n".join(lines))


def print_csv(columns: Columns, rows: Array) -> None:
    """The values as they are, unless a terminal shows them. Only a missing one is empty without quotes."""
    import pyarrow.csv

    for number, batch in enumerate(_batches(columns, rows) if len(rows) else [_taken(columns, rows)]):
        table, stream = pa.table({title: _plain(column) for title, column in batch.items()}), io.BytesIO()
        pyarrow.csv.write_csv(table, stream, pyarrow.csv.WriteOptions(include_header=number == 0))
        if sys.stdout.isatty():
            print(*map(printable, stream.getvalue().decode().split("\n")), sep="\n", end="")
        else:
            sys.stdout.buffer.write(stream.getvalue())


def print_json(columns: Columns, rows: Array) -> None:
    print(f'{{"count": {len(rows)}, "matches": [', end="")
    for number, batch in enumerate(_batches(columns, rows)):
        records = [dict(zip(batch, row, strict=True)) for row in zip(*map(_json_values, batch.values()), strict=True)]
        print(", " if number else "", json.dumps(records)[1:-1], sep="", end="")
    print("]}")


def _batches(columns: Columns, rows: Array) -> Iterator[Columns]:
    return (_taken(columns, rows[first : first + _ROWS_AT_ONCE]) for first in range(0, len(rows), _ROWS_AT_ONCE))


def _taken(columns: Columns, rows: Array) -> Columns:
    taken = {title: take(column, rows) for title, column in columns.items()}
    return {title: part.dictionary_decode() if hasattr(part, "dictionary") else part for title, part in taken.items()}


def _printable_texts(column: Column) -> list[str]:
    texts: list[str] = as_text(column).to_pylist()
    return texts if "".join(texts).isprintable() else list(map(printable, texts))


def _plain(column: Column) -> Column:
    """Dates, times and decimals as text, which loses no digit."""
    kind = column.type
    return column if pa.types.is_integer(kind) or kind in (pa.bool_(), pa.float32(), pa.float64()) else as_text(column)


def _json_values(column: Column) -> list[Any]:
    if not pa.types.is_floating(column.type):
        return list(_plain(column).to_pylist())
    # JSON has no nan and no inf, so they stay text.
    return [float(text) if text and math.isfinite(float(text)) else text for text in as_text(column).to_pylist()]
