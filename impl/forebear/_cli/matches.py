"""Prints rows of an index as lines, as CSV or as JSON, a batch at a time."""

import io
import json
import math
import sys
from typing import Any

import pyarrow as pa

from forebear._arrow import Column, take, to_texts
from forebear._as_typed import respelled
from forebear._errors import printable
from forebear._index.file.columns import Columns
from forebear._index.file.types import as_text, uncoded
from forebear._kernels.engine import Array

_ROWS_AT_ONCE = 10_000


def print_lines(columns: Columns, rows: Array) -> None:
    """Print the id, name and place of each row, with tabs between them."""
    shown: Columns = {title: columns[title] for title in ("id", "name", "file", "line") if title in columns}
    for batch in _batches(rows):
        cells = map(_printable_texts, _taken(shown, batch).values())
        lines = (f"{node}\t{name}\t{':'.join(place)}".rstrip("\t") for node, name, *place in zip(*cells, strict=True))
        print("\n".join(lines))


def print_csv(columns: Columns, spellings: Columns, rows: Array) -> None:
    """Print every column, with numbers as they were typed. Only a missing value is empty without quotes.

    Control characters are escaped only for a terminal.
    """
    import pyarrow.csv

    for number, batch in enumerate(_batches(rows) or [rows]):
        cells, stream = {title: _plain(column) for title, column in _taken(columns, batch).items()}, io.BytesIO()
        cells |= {title: respelled(as_text(cells[title]), typed) for title, typed in _taken(spellings, batch).items()}
        pyarrow.csv.write_csv(pa.table(cells), stream, pyarrow.csv.WriteOptions(include_header=number == 0))
        if sys.stdout.isatty():
            print(*map(printable, stream.getvalue().decode().split("\n")), sep="\n", end="")
        else:
            sys.stdout.buffer.write(stream.getvalue())


def print_json(columns: Columns, rows: Array) -> None:
    """Print one object with the count, and every column of each row."""
    print(f'{{"count": {len(rows)}, "matches": [', end="")
    for number, batch in enumerate(_batches(rows)):
        values = map(_json_values, _taken(columns, batch).values())
        records = [dict(zip(columns, row, strict=True)) for row in zip(*values, strict=True)]
        print(", " if number else "", json.dumps(records)[1:-1], sep="", end="")
    print("]}")


def _batches(rows: Array) -> list[Array]:
    return [rows[first : first + _ROWS_AT_ONCE] for first in range(0, len(rows), _ROWS_AT_ONCE)]


def _taken(columns: Columns, rows: Array) -> Columns:
    return {title: uncoded(take(column, rows)) for title, column in columns.items()}


def _printable_texts(column: Column) -> list[str]:
    texts = to_texts(as_text(column))
    return texts if "".join(texts).isprintable() else list(map(printable, texts))


def _plain(column: Column) -> Column:
    """The column with dates, times and decimals as text, which loses no digit."""
    kind = column.type
    return column if pa.types.is_integer(kind) or kind in (pa.bool_(), pa.float32(), pa.float64()) else as_text(column)


def _json_values(column: Column) -> list[Any]:
    if not pa.types.is_floating(column.type):
        return list(_plain(column).to_pylist())
    # JSON has no nan and no inf, so they stay text.
    return [float(text) if text and math.isfinite(float(text)) else text for text in as_text(column).to_pylist()]
