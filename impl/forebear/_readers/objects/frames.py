"""Arrow tables, and the dataframes of pandas and Polars."""

from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, lengths_and_bytes, whole
from forebear._readers.columns.table import Table, edge_table, typed_table
from forebear._readers.columns.values import column_of, uuids_as_text
from forebear._readers.guessing.headers import ROWS_SAMPLED
from forebear._readers.options import ReadOptions
from forebear._readers.records import nested_table

_PLACE = "the table"


def whole_stream(source: Any) -> Any:
    """Return an Arrow table of anything that offers itself as a stream, such as a batch or a DuckDB relation."""
    return pa.RecordBatchReader.from_stream(source).read_all()


def read_arrow(table: Any, options: ReadOptions) -> Table:
    if nested := _nested(table, options):
        return nested
    return typed_table(_PLACE, table.column_names, table.num_rows, lambda column: _own(table.column(column)))


def read_polars(frame: Any, options: ReadOptions) -> Table:
    if any(str(kind).startswith("List(Struct") for kind in frame.dtypes) and (
        nested := _nested(frame.to_arrow(), options)
    ):
        return nested
    return typed_table(_PLACE, frame.columns, frame.height, lambda column: _from_polars(frame.to_series(column)))


def read_pandas(frame: Any, options: ReadOptions) -> Table:
    """The ids may be in the index, whose levels count as further columns."""
    columns = [(str(title), values) for title, values in frame.items()]
    if any(_holds_records(values) for _, values in columns):
        with suppress(pa.ArrowException, TypeError, OverflowError):  # Arrow has no type for a mixed column
            if frame.columns.is_unique and (nested := _nested(pa.Table.from_pandas(frame), options)):
                return nested
    columns += [
        ("" if title is None else str(title), frame.index.get_level_values(level))
        for level, title in enumerate(frame.index.names)
        if title is None or title not in frame.columns
    ]
    titles = [title for title, _ in columns] if len(frame.columns) else []
    return typed_table(_PLACE, titles, len(frame), lambda column: _from_pandas(columns[column][1]))


def read_series(parents: Any) -> Table:
    """The parent of each id in the index."""
    columns = [parents.index, parents]
    return edge_table("the pairs", len(parents), lambda column: _from_pandas(columns[column]))


def _nested(table: Any, options: ReadOptions) -> Table | None:
    return nested_table(_PLACE, table.schema, table.to_batches(), options)


def _holds_records(values: Any) -> bool:
    cells = values.head(ROWS_SAMPLED) if values.dtype.kind == "O" else ()
    return any(isinstance(cell, list | np.ndarray) and any(isinstance(item, dict) for item in cell) for cell in cells)


def _own(column: Any) -> Column:
    """A copy: Arrow shares the memory of a numpy array, which its owner can still change."""
    return pa.concat_arrays([whole(column)])


def _from_pandas(values: Any) -> Column:
    dtype = values.dtype.categories.dtype if values.dtype.name == "category" else values.dtype
    if dtype.kind in "biufmM" or hasattr(dtype, "storage"):  # numbers, times, and text or anything held by Arrow
        with suppress(pa.ArrowException, TypeError, UnicodeError):
            return _own(pa.array(values, from_pandas=True))
    return column_of(values.tolist())


def _from_polars(series: Any) -> Column:
    if str(series.dtype) in ("Object", "Int128", "UInt128"):  # Arrow has no such types
        return column_of(series.to_list())
    column = _own(series.to_arrow())
    return uuids_as_text(column) if _are_uuids(column) else column


def _are_uuids(column: Column) -> bool:
    """Polars has no type for them, and holds them as 16 bytes."""
    if column.type != pa.large_binary() or not (lengths_and_bytes(present := column.drop_null())[0] == 16).all():
        return False
    return not all(value.as_py().decode(errors="surrogateescape").isprintable() for value in present)
