"""Reads Parquet, one column at a time."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

import numpy as np
import pyarrow as pa
from pyarrow.parquet import ParquetFile

from forebear._arrow import Column, from_numbers, whole
from forebear._errors import InputError
from forebear._readers import limits
from forebear._readers.columns.table import Table, typed_table
from forebear._readers.columns.values import uuids_as_text
from forebear._readers.options import ReadOptions
from forebear._readers.records import nested_table


def read_parquet(place: str, stream: IO[bytes], options: ReadOptions) -> Table:
    """The stream can seek, and stays open until the table is read."""

    def column_at(position: int) -> Column:
        if position >= len(stored):
            numbers = ranges[position - len(stored)][1]
            return from_numbers(np.arange(numbers.start, numbers.stop, numbers.step))
        title = stored[position]
        with _blaming(place):  # a title brings all the columns that bear it
            table = parquet.read([title], use_threads=False)
            column = table.column(table.schema.get_all_field_indices(title)[stored[:position].count(title)])
            column.validate(full=True)
        if column.type == pa.binary(16) and title in uuid_titles:  # older releases of pyarrow drop the type
            return uuids_as_text(whole(column))
        return whole(column.cast(pa.large_string()) if column.type == pa.string() else column)

    def batches() -> Iterator[Any]:
        yield from parquet.iter_batches(use_threads=False)

    with _blaming(place):
        parquet = ParquetFile(stream)
        stored, ranges = parquet.schema_arrow.names, _index_ranges(parquet)
        uuid_titles = {leaf.path for leaf in parquet.schema if leaf.logical_type.type == "UUID"}
        limits.check_size(parquet.metadata.num_rows, place)
        if nested := nested_table(place, parquet.schema_arrow, batches(), options):
            return nested
    return typed_table(place, [*stored, *(title for title, _ in ranges)], parquet.metadata.num_rows, column_at)


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise InputError(f"{place}: the Parquet file is cut off or damaged ({error}); write it again") from None


def _index_ranges(parquet: Any) -> list[tuple[str, range]]:
    """pandas stores an index of evenly spaced integers in the metadata alone."""
    with suppress(AttributeError, KeyError, TypeError, ValueError):  # there is none, or it is another program's
        indexes = [index for index in parquet.schema_arrow.pandas_metadata["index_columns"] if isinstance(index, dict)]
        ranges = [(str(index["name"] or ""), range(index["start"], index["stop"], index["step"])) for index in indexes]
        return [(title, values) for title, values in ranges if len(values) == parquet.metadata.num_rows]
    return []
