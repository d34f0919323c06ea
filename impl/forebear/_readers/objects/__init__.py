"""Containers in memory: dataframes, graphs, and Python's own collections. Each yields a Table, and knows no shape."""

from collections.abc import Iterable, Mapping
from typing import Any

from forebear._errors import InputError
from forebear._readers.columns.table import Table
from forebear._readers.objects import frames, graphs
from forebear._readers.options import ReadOptions
from forebear._readers.records import mapping_table, pairs_table, records_table


def collected(source: Any) -> Any:
    """Return the rows of a query or a stream, which might not come a second time, and any other source as it is."""
    packages = _packages_of(source)
    if "polars" in packages and hasattr(source, "lazy"):
        return source.lazy().collect()
    return frames.whole_stream(source) if "pandas" not in packages and _is_arrow(source) else source


def read_object(source: Any, options: ReadOptions) -> Table:
    """Return the table in an object that was `collected`."""
    packages = _packages_of(source)
    if "pandas" in packages and hasattr(source, "columns"):
        return frames.read_pandas(source, options)
    if "pandas" in packages and hasattr(source, "items"):
        return frames.read_series(source)
    if "polars" in packages and hasattr(source, "lazy"):
        return frames.read_polars(source, options)
    if "networkx" in packages and hasattr(source, "is_directed"):
        return graphs.read_graph(source, options)
    if _is_arrow(source):
        return frames.read_arrow(source, options)
    if isinstance(source, Mapping):
        return mapping_table("the dict", source, options)
    if isinstance(source, bytes | bytearray) or not isinstance(source, Iterable):
        raise InputError(
            f"cannot read a forest from {type(source).__name__}; give a path, an open file (io.BytesIO for bytes), "
            "(id, parent) pairs, a table, an XML tree or a graph"
        )
    items = list(source)
    if all(isinstance(item, Mapping) for item in items):
        return records_table("the records", items, options)
    return pairs_table("the pairs", items)


def _packages_of(source: object) -> set[str]:
    """Name the libraries of its classes, so that none has to be imported."""
    return {kind.__module__.partition(".")[0] for kind in type(source).__mro__}


def _is_arrow(source: object) -> bool:
    return hasattr(source, "__arrow_c_stream__") and (hasattr(source, "schema") or hasattr(source, "columns"))
