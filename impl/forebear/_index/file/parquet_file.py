"""An index as Parquet, with the metadata under one key of the footer."""

import io
from collections.abc import Callable
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from forebear._arrow import Column, to_numbers
from forebear._index.file.batches import batches
from forebear._index.file.columns import Columns, coded_titles
from forebear._index.file.kept import OUR_TITLES
from forebear._index.file.metadata import KEY, Metadata, damaged, foreign, parsed, to_text, validated

MAGIC = b"PAR1"
MOST_BITS = 64

# fastparquet gives wrong values, and no error, for differences that are packed into more bits than this,
_MOST_DELTA_BITS = 28
# and for text that a writer begins with a dictionary and goes on without, as pyarrow does when that passes 1 MiB.
_MOST_DICTIONARY_BYTES = 2**19

_FIRST_ROWS = 150_000
_MOST_IN_A_ROW = 10**9
"""The bytes of text in a row. A page must hold them and the rest of a batch, also if compression enlarges it."""


def write(stream: BinaryIO, described: Callable[[], Metadata], columns: Columns) -> None:
    kept = [title for title in columns if title not in OUR_TITLES]
    # Neighbouring rows have close ids, depths, labels and lines.
    smooth = [title for title, column in columns.items() if title not in kept and _has_small_differences(column)]
    few = [title for title in ("name", "file", *kept) if title in columns and _has_few_values(columns[title])]
    with pq.ParquetWriter(
        stream,
        _schema(columns),
        compression="zstd",
        use_dictionary=few,  # type: ignore[arg-type]  # the stubs allow no list
        column_encoding=dict.fromkeys(smooth, "DELTA_BINARY_PACKED"),
        write_statistics=["id", "label"],
        # Without Arrow's own schema, every reader sees names as plain text.
        store_schema=False,
    ) as writer:
        for batch in batches(columns, _MOST_IN_A_ROW):
            writer.write_table(batch)
        writer.add_key_value_metadata({KEY: to_text(described())})


def write_table(stream: BinaryIO, columns: Columns) -> None:
    """Any columns of the types that an index has, with no metadata."""
    schema = _schema(columns)
    with pq.ParquetWriter(stream, schema, compression="zstd", use_dictionary=False, store_schema=False) as writer:
        for batch in batches(columns, _MOST_IN_A_ROW):
            writer.write_table(batch)


def _schema(columns: Columns) -> pa.Schema:
    return pa.schema([(title, column.type) for title, column in columns.items()])


def _has_few_values(column: Column) -> bool:
    if isinstance(column, pa.DictionaryArray):
        return bool(column.dictionary.nbytes <= _MOST_DICTIONARY_BYTES)
    # Where all values differ, the first rows show it.
    return all(part.unique().nbytes <= _MOST_DICTIONARY_BYTES for part in (column[:_FIRST_ROWS], column))


def _has_small_differences(column: Column) -> bool:
    """Parquet packs each difference less the least one of its block, and lets them wrap as numpy does."""
    if not pa.types.is_integer(column.type) or len(column) < 2:
        return False
    differences = np.diff(to_numbers(column, f"i{column.type.byte_width}"))
    return (int(differences.max()) - int(differences.min())).bit_length() <= _MOST_DELTA_BITS


def read(stream: BinaryIO) -> tuple[dict[str, Any], Metadata, Callable[[], pa.Table]]:
    """The metadata as it is written and as it is understood, and a function that reads the table."""
    stream.seek(-len(MAGIC), io.SEEK_END)
    if stream.read() != MAGIC:
        raise damaged("it begins as Parquet but has no footer", "cut off")
    footer = pq.read_metadata(stream)
    text = (footer.metadata or {}).get(KEY.encode())
    if text is None:
        raise foreign(f"it is a Parquet file without the metadata '{KEY}', which other programs drop when they rewrite")
    fields = parsed(text)
    metadata = validated(fields)
    # Parquet can hold billions of rows in a few bytes, so they are counted before they are read.
    if footer.num_rows != metadata.rows:
        raise damaged(f"it has {footer.num_rows:,} rows and was saved with {metadata.rows:,}")
    coded = [title for title in coded_titles(metadata.is_xml) if title in footer.schema.names]
    file = pq.ParquetFile(stream, metadata=footer, read_dictionary=coded, pre_buffer=False)
    return fields, metadata, lambda: file.read(use_threads=False)
