"""An index as an ordinary CSV file, with the metadata in the first row of one last column."""

import csv
import re
from typing import Any, BinaryIO

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from forebear._index.file.arrays import TEXT, Column, from_texts
from forebear._index.file.columns import Columns
from forebear._index.file.metadata import KEY, Metadata, damaged, foreign, from_text, to_text

# A spreadsheet would run such a text, so it is written behind an apostrophe. The pattern looks past apostrophes that
# the text has already, so that exactly one can be taken off again, and it spares a negative whole number.
_FORMULA = r"'*(?:[\t\r\n]|[ \t\r\n]*(?:[=+@＝＋－＠]|-[0-9]*[^0-9]))"

_LONGEST_ROW = 2**30
_ROWS_AT_ONCE = 65_536


def write(stream: BinaryIO, metadata: Metadata, columns: Columns) -> None:
    header, text = ",".join(columns), to_text(metadata)
    if metadata.rows == 0:
        doubled = text.replace('"', '""')
        stream.write(f'{header},"{KEY} {doubled}"\n'.encode())
        return
    stream.write(f"{header},{KEY}\n".encode())
    last_column = pa.concat_arrays([from_texts([text]), pa.nulls(metadata.rows - 1, TEXT)])
    table = pa.Table.from_arrays([*map(_guarded, columns.values()), last_column], names=[*columns, KEY])
    pyarrow.csv.write_csv(table, stream, pyarrow.csv.WriteOptions(include_header=False, batch_size=_ROWS_AT_ONCE))


def read(stream: BinaryIO) -> tuple[Metadata, Any]:
    titles = _titles(stream.readline(csv.field_size_limit()))
    stream.seek(0)
    content = stream.read()
    if not content.endswith(b"\n"):
        raise damaged("its last line is not whole", "cut off")
    table = pyarrow.csv.read_csv(
        pa.py_buffer(content),
        # No row may be longer than a block.
        pyarrow.csv.ReadOptions(use_threads=False, block_size=min(len(content), _LONGEST_ROW)),
        pyarrow.csv.ParseOptions(newlines_in_values=True),
        pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(titles, TEXT)),
    )
    cells = table.columns[-1]
    if titles[-1] == KEY and len(cells) == 0:
        raise damaged("it has a header and no rows", "cut off")
    metadata = from_text(cells[0].as_py() if titles[-1] == KEY else titles[-1].removeprefix(KEY))
    if pc.max(pc.binary_length(cells[1:])).as_py():
        raise damaged(f"its column '{KEY}' is filled below the first row, as when two indexes are joined")
    return metadata, pa.Table.from_arrays(list(map(_unguarded, table.columns[:-1])), names=table.column_names[:-1])


def _titles(line: bytes) -> list[str]:
    header = re.split("[\r\n]", line.decode("utf-8-sig", "replace"), maxsplit=1)[0]
    titles = next(csv.reader([header]))
    if not titles or titles[-1].partition(" ")[0] != KEY:
        raise foreign(f"it is neither Parquet nor a CSV file whose last column is '{KEY}'")
    return titles


def _guarded(column: Column) -> Column:
    if pa.types.is_dictionary(column.type):
        return pa.DictionaryArray.from_arrays(column.indices, _guarded(column.dictionary))
    return pc.replace_substring_regex(column, f"^({_FORMULA})", r"'\1") if column.type == TEXT else column


def _unguarded(column: Column) -> Column:
    if not pc.any(pc.starts_with(column, "'")).as_py():
        return column
    return pc.replace_substring_regex(column, f"^'({_FORMULA})", r"\1")
