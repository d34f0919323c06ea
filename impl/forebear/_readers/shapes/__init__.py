"""From the columns of tables to a forest. A shape picks its columns from each table, and then links all the rows."""

from collections.abc import Callable, Sequence

import numpy as np

from forebear._core.forest import Forest
from forebear._errors import InputError
from forebear._readers.columns.structure import suggest_other_shape
from forebear._readers.columns.table import Table
from forebear._readers.columns.titles import parent_titles
from forebear._readers.guessing.headers import shows_edges, shows_only_roots, shows_paths
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.shapes import (
    checks,
    closure,
    detection,
    edges,
    levels,
    linking,
    nested,
    nested_sets,
    outlines,
    paths,
)
from forebear._readers.shapes.rows import AllRows, Nodes, TableRows

_LINKERS = {
    "edges": linking.link,
    "paths": paths.link,
    "levels": paths.link,
    "nested records": nested.link,
    "an outline": nested.link,
    "nested sets": nested_sets.link,
    "a closure table": closure.link,
}


def part_of(table: Table, options: ReadOptions, listener: Listener) -> TableRows:
    """Read the table, in the shape that the user names or that it shows."""
    has_rows = table.titles or table.enclosing is not None
    part = _reader(table, options)(table, options, listener) if has_rows else TableRows.empty(table)
    if not len(part):
        listener.note(f"{table.place}: it has no rows")
    return part


def forest_of(parts: Sequence[TableRows], options: ReadOptions, listener: Listener) -> Forest:
    """Link the rows of all the tables into one forest, and check it. A parent may be in any of them."""
    filled = [part for part in parts if len(part)]
    for part in filled:
        if part.shape != filled[0].shape:
            raise InputError(
                f"{filled[0].table.place} holds {filled[0].shape} and {part.table.place} holds {part.shape}, and "
                "their ids do not mix; label them apart"
            )
    rows = AllRows(parts, options)
    if not filled:
        return rows.forest(Nodes(np.empty(0, np.int32), rows.ids, rows.names))
    nodes = _LINKERS[filled[0].shape](rows, options, listener)
    forest = rows.forest(nodes)
    checks.check(rows, nodes, forest, options, listener)
    return forest


def _reader(table: Table, options: ReadOptions) -> Callable[[Table, ReadOptions, Listener], TableRows]:
    """Return the reader of the shape that the user names, or else of the one that the container or the titles show."""
    named = [
        (options.level_columns, levels.read),
        (options.asks_for_paths, paths.read),
        (options.outline_column, outlines.read),
        (options.nested_set_columns, nested_sets.read),
        (options.closure_columns, closure.read),
    ]
    if read := next((read for is_named, read in named if is_named), None):
        return read
    if table.enclosing is not None:
        return nested.read
    return edges.read if _has_edges(table, options) else detection.read


def _has_edges(table: Table, options: ReadOptions) -> bool:
    """Whether the table has ids and parents. Two untitled columns do, unless their first rows show another shape."""
    if table.roles or options.parent_column or parent_titles(table.titles):
        return True
    if not edges.untitled_ends(table, options) or suggest_other_shape(table.titles):
        return False
    rows = table.sample
    return shows_edges(rows) or shows_only_roots(rows, options) or not (shows_paths(rows) or table.indented)
