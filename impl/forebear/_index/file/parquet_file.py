"""An index as Parquet, with the metadata under one key of the footer."""

import io
from typing import Any, BinaryIO

import pyarrow as pa
import pyarrow.parquet as pq

from forebear._index.file.columns import CODED, Columns
from forebear._index.file.metadata import KEY, Metadata, damaged, foreign, from_text, to_text

MAGIC = b"PAR1"
MOST_BITS = 64


def write(stream: BinaryIO, metadata: Metadata, columns: Columns) -> None:
    table = pa.Table.from_arrays(list(columns.values()), names=list(columns))
    numbers = [title for title, kind in metadata.types.items() if kind != "text"]
    with pq.ParquetWriter(
        stream,
        table.schema,
        compression="zstd",
        use_dictionary=list(CODED),
        # Neighbouring rows have close ids, depths, labels and lines.
        column_encoding=dict.fromkeys(numbers, "DELTA_BINARY_PACKED"),
        write_statistics=["id", "label"],
        # Without Arrow's own schema, every reader sees names as plain text.
        store_schema=False,
    ) as writer:
        writer.write_table(table)
        writer.add_key_value_metadata({KEY: to_text(metadata)})


def read(stream: BinaryIO) -> tuple[Metadata, Any]:
    stream.seek(-len(MAGIC), io.SEEK_END)
    if stream.read() != MAGIC:
        raise damaged("it begins as Parquet but has no footer", "cut off")
    footer = pq.read_metadata(stream)
    text = (footer.metadata or {}).get(KEY.encode())
    if text is None:
        raise foreign(f"it is a Parquet file without the metadata '{KEY}', which other programs drop when they rewrite")
    metadata = from_text(text)
    # Parquet can hold billions of rows in a few bytes, so they are counted before they are read.
    if footer.num_rows != metadata.rows:
        raise damaged(f"it has {footer.num_rows:,} rows and was saved with {metadata.rows:,}")
    coded = [title for title in CODED if title in footer.schema.names]
    file = pq.ParquetFile(stream, metadata=footer, read_dictionary=coded, pre_buffer=False)
    return metadata, file.read(use_threads=False)
