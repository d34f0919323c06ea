"""An index as an ordinary CSV file, with the metadata in the first row of one last column."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, BinaryIO, cast

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from forebear._arrow import TEXT, Column, from_texts, lengths_and_bytes, whole
from forebear._errors import InputError, quoted
from forebear._index.file.batches import batches
from forebear._index.file.columns import Columns, without_nulls
from forebear._index.file.metadata import KEY, Metadata, damaged, foreign, parsed, to_text, validated
from forebear._index.file.types import as_text, as_type, is_text

# A spreadsheet would run such a text, so it is written behind an apostrophe. The pattern looks past apostrophes that
# the text has already, so that exactly one can be taken off again, and it spares a negative whole number.
_FORMULA = r"'*(?:[\t\r\n]|[ \t\r\n]*(?:[=+@＝＋－＠]|-[0-9]*[^0-9]))"

_LONGEST_ROW = 2**30
_MOST_IN_A_ROW = 5 * 10**8
"""The bytes of text in a row, which may all be quotes that are written twice."""
_ROWS_AT_ONCE = 65_536


def write(stream: BinaryIO, described: Callable[[], Metadata], columns: Columns) -> None:
    metadata = described()
    header, text = ",".join(map(_cell, columns)), to_text(metadata)
    if metadata.rows == 0:
        stream.write(f"{header},{_cell(f'{KEY} {text}')}\n".encode())
        return
    last_column = pa.concat_arrays([from_texts([text]), pa.nulls(metadata.rows - 1, TEXT)])
    write_table(stream, columns | {KEY: last_column})


def write_table(stream: BinaryIO, columns: Columns) -> None:
    """Any columns of the types that an index has, spelled as in an index."""
    stream.write(f"{','.join(map(_cell, columns))}\n".encode())
    options = pyarrow.csv.WriteOptions(include_header=False, batch_size=_ROWS_AT_ONCE)
    for batch in batches(columns, _MOST_IN_A_ROW):
        cells = [_cells(title, whole(batch[title])) for title in columns]
        pyarrow.csv.write_csv(pa.Table.from_arrays(cells, names=list(columns)), stream, options)


def read(stream: BinaryIO) -> tuple[dict[str, Any], Metadata, Callable[[], pa.Table]]:
    """The metadata as it is written and as it is understood, and a function that gives a table of text."""
    *columns, last_column = _columns_of_cells(stream)
    last_title, cells = last_column[0].as_py() or "", without_nulls(whole(last_column[1:]))
    if last_title == KEY and len(cells) == 0:
        raise damaged("it has a header and no rows", "cut off")
    fields = parsed(cells[0].as_py() if last_title == KEY else last_title.removeprefix(KEY))
    metadata = validated(fields)
    if lengths_and_bytes(cells[1:])[0].any():
        raise damaged(f"its column '{KEY}' is filled below the first row, as when two indexes are joined")
    titles, kept = [column[0].as_py() or "" for column in columns], set(metadata.kept.values())
    values = [
        _unguarded(column[1:] if title in kept else without_nulls(column[1:]))
        for title, column in zip(titles, columns, strict=True)
    ]
    return fields, metadata, lambda: pa.Table.from_arrays(values, names=titles)


def _columns_of_cells(stream: BinaryIO) -> list[Any]:
    """Each begins with its title. A cell with nothing in it, not even quotes, is null."""
    header = stream.readline(_LONGEST_ROW).partition(b"\r")[0].removesuffix(b"\n")
    if not re.search(f',"?{KEY}(?:"?$| )'.encode(), header):
        raise foreign(f"it is neither Parquet nor a CSV file whose last column is '{KEY}'")
    stream.seek(0)
    content = stream.read()
    if not content.endswith(b"\n"):
        raise damaged("its last line is not whole", "cut off")
    table = pyarrow.csv.read_csv(
        cast(BinaryIO, pa.BufferReader(content)),
        # No row may be longer than a block.
        pyarrow.csv.ReadOptions(
            use_threads=False, block_size=min(len(content), _LONGEST_ROW), autogenerate_column_names=True
        ),
        pyarrow.csv.ParseOptions(newlines_in_values=True),
        pyarrow.csv.ConvertOptions(
            column_types={f"f{place}": TEXT for place in range(header.count(b",") + 1)},
            null_values=[""],
            strings_can_be_null=True,
            quoted_strings_can_be_null=False,
        ),
    )
    return list(table.columns)


def _cell(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if set(text) & set('",') else text


def _cells(title: str, column: Column) -> Column:
    kind = column.type
    if isinstance(column, pa.DictionaryArray):
        return pa.DictionaryArray.from_arrays(column.indices, _cells(title, column.dictionary))
    if is_text(kind):
        return pc.replace_substring_regex(column, f"^({_FORMULA})", r"'\1")
    if pa.types.is_duration(kind):
        return column.cast(pa.int64())
    return _calendar_cells(title, column) if pa.types.is_temporal(kind) else column


def _calendar_cells(title: str, column: Column) -> Column:
    """A year of five digits can be written, and not read again."""
    with suppress(pa.ArrowInvalid):
        texts = as_text(column)
        if as_type(texts, column.type).equals(column):
            return texts
    raise InputError(
        f"the column {quoted(title)} has a date or time that CSV cannot spell, such as one after the year 9999; "
        "save as .parquet"
    )


def _unguarded(column: Column) -> Column:
    if not pc.any(pc.starts_with(column, "'")).as_py():
        return column
    return pc.replace_substring_regex(column, f"^'({_FORMULA})", r"\1")
