"""Containers in memory: dataframes, graphs, cursors and Python's own collections. None guesses, or knows a shape."""

from collections.abc import Iterable, Mapping
from typing import Any

from forebear._errors import InputError
from forebear._readers.columns.table import Table
from forebear._readers.grids import Grid
from forebear._readers.objects import frames, graphs
from forebear._readers.objects.rows import TitledPairs, read_rows
from forebear._readers.options import ReadOptions
from forebear._readers.records import Values


def read_object(source: Any, options: ReadOptions) -> Table | TitledPairs | Grid | Values:  # noqa: ANN401 - the user's
    packages = {kind.__module__.partition(".")[0] for kind in type(source).__mro__}  # so none has to be imported
    if "pandas" in packages and hasattr(source, "items"):
        return frames.read_pandas(source) if source.ndim == 2 else frames.read_series(source)
    if "polars" in packages and hasattr(source, "lazy"):
        return frames.read_polars(source.lazy().collect())
    if "networkx" in packages and hasattr(source, "is_directed"):
        return graphs.read_graph(source, options)
    if hasattr(source, "__arrow_c_stream__") and (hasattr(source, "schema") or hasattr(source, "columns")):
        return frames.read_arrow(source)
    if isinstance(source, Mapping):
        return Values("the dict", source)
    if hasattr(source, "fetchall") and getattr(source, "description", None):
        titles = [str(column[0]) for column in source.description]
        return read_rows(source.fetchall(), titles)
    if isinstance(source, bytes | bytearray) or not isinstance(source, Iterable):
        raise InputError(
            f"cannot read a forest from {type(source).__name__}; give a path, an open file (io.BytesIO for bytes), "
            "(id, parent) pairs, rows, a cursor with a result, a table, an XML tree or a graph"
        )
    return read_rows(list(source))
