"""Arrow tables, and the dataframes of pandas and Polars."""

# ruff: noqa: ANN401 - pandas and Polars are known here by their methods alone, and never imported

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, lengths_and_bytes, whole
from forebear._ids import uuid_spellings
from forebear._readers.columns.table import ROWS_SAMPLED, Table, edge_table, typed_table, with_records
from forebear._readers.columns.values import column_of

_PLACE = "the table"


def read_arrow(source: Any) -> Table:
    """Read anything that offers itself as a stream, such as a table, a batch or a DuckDB relation."""
    frame = pa.RecordBatchReader.from_stream(source).read_all()
    table = typed_table(_PLACE, frame.column_names, frame.num_rows, lambda column: _own(frame.column(column)))
    return with_records(table, frame.schema, frame.to_batches)


def read_polars(frame: Any) -> Table:
    table = typed_table(_PLACE, frame.columns, frame.height, lambda column: _from_polars(frame.to_series(column)))
    may_nest = any(str(kind).startswith("List(Struct") for kind in frame.dtypes)
    return replace(table, records=read_arrow(frame.to_arrow()).records) if may_nest else table


def read_pandas(frame: Any) -> Table:
    """The ids may be in the index, whose levels count as further columns."""
    columns = [(str(title), values) for title, values in frame.items()]
    records = None
    if any(_holds_records(values) for _, values in columns) and frame.columns.is_unique:
        with suppress(pa.ArrowException, TypeError, OverflowError):  # Arrow has no type for a mixed column
            records = read_arrow(pa.Table.from_pandas(frame)).records
    columns += [
        ("" if title is None else str(title), frame.index.get_level_values(level))
        for level, title in enumerate(frame.index.names)
        if title is None or title not in frame.columns
    ]
    titles = [title for title, _ in columns] if len(frame.columns) else []
    table = typed_table(_PLACE, titles, len(frame), lambda column: _from_pandas(columns[column][1]))
    return replace(table, records=records)


def read_series(parents: Any) -> Table:
    """The parent of each id in the index."""
    columns = [parents.index, parents]
    return edge_table("the pairs", len(parents), lambda column: _from_pandas(columns[column]))


def _holds_records(values: Any) -> bool:
    cells = values.head(ROWS_SAMPLED) if values.dtype.kind == "O" else ()
    return any(isinstance(cell, list | np.ndarray) and any(isinstance(item, dict) for item in cell) for cell in cells)


def _own(column: "Column | pa.ChunkedArray[Any]") -> Column:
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
    return uuid_spellings(column) if _are_uuids(column) else column


def _are_uuids(column: Column) -> bool:
    """Polars has no type for them, and holds them as 16 bytes."""
    if column.type != pa.large_binary() or not (lengths_and_bytes(present := column.drop_null())[0] == 16).all():
        return False
    return not all(value.as_py().decode(errors="surrogateescape").isprintable() for value in present)
