"""Reads Parquet, one column at a time."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO

import numpy as np
import pyarrow as pa
from pyarrow.parquet import ParquetFile

from forebear._arrow import Column, from_numbers, whole
from forebear._errors import InputError
from forebear._ids import uuid_spellings
from forebear._readers import limits
from forebear._readers.columns.table import Table, typed_table, with_records

_TIME = re.compile(r"time(32|64)\[")
"""Databases write 24:00:00, which Arrow's full check would take for damage."""


def read_parquet(place: str, open_stream: Callable[[], IO[bytes]]) -> Table:
    """The file is opened for each column, so that a folder of thousands holds none open."""

    def column_at(position: int) -> Column:
        if position >= len(stored):
            numbers = ranges[position - len(stored)][1]
            return from_numbers(np.arange(numbers.start, numbers.stop, numbers.step))
        title = stored[position]
        with _blaming(place), open_stream() as stream:
            parquet = ParquetFile(stream, metadata=metadata)
            groups = (
                parquet.read_row_group(group, [title], use_threads=False) for group in range(parquet.num_row_groups)
            )
            copy = stored[:position].count(title)  # a title brings all the columns that bear it
            chunks = [part for each in groups for part in each[each.schema.get_all_field_indices(title)[copy]].chunks]
            column = whole(pa.chunked_array(chunks, schema.field(position).type))
            column.validate(full=not _TIME.search(str(column.type)))
        is_uuid = column.type == pa.binary(16) and title in uuid_titles  # older releases of pyarrow drop the type
        return uuid_spellings(column) if is_uuid else column

    def batches() -> Iterator[pa.RecordBatch]:
        with _blaming(place), open_stream() as stream:
            yield from ParquetFile(stream, metadata=metadata).iter_batches(use_threads=False)

    with _blaming(place), open_stream() as stream:
        parquet = ParquetFile(stream)
        schema, metadata = parquet.schema_arrow, parquet.metadata
        stored, ranges = schema.names, _index_ranges(schema, metadata.num_rows)
        leaves = map(parquet.schema.column, range(metadata.num_columns))
        uuid_titles = {leaf.path for leaf in leaves if leaf.logical_type.type == "UUID"}
    limits.check_size(metadata.num_rows, place)
    table = typed_table(place, [*stored, *(title for title, _ in ranges)], metadata.num_rows, column_at)
    return with_records(table, schema, batches)


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise InputError(f"{place}: the Parquet file is cut off or damaged ({error}); write it again") from None


def _index_ranges(schema: pa.Schema, rows: int) -> list[tuple[str, range]]:
    """pandas stores an index of evenly spaced integers in the metadata alone."""
    with suppress(AttributeError, KeyError, TypeError, ValueError):  # there is none, or it is another program's
        indexes = [index for index in schema.pandas_metadata["index_columns"] if isinstance(index, dict)]
        ranges = [(str(index["name"] or ""), range(index["start"], index["stop"], index["step"])) for index in indexes]
        return [(title, values) for title, values in ranges if len(values) == rows]
    return []
