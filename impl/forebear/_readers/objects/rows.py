"""Rows in Python: pairs, longer tuples and lists, dicts, and what a database cursor gives."""

from collections.abc import Mapping, Sequence, Set, Sized
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from forebear._errors import InputError, quoted
from forebear._readers.columns.table import Table, typed_table
from forebear._readers.columns.values import column_of
from forebear._readers.grids import Grid
from forebear._readers.records import Values, pairs_table

_PLACE = "the rows"


class TitledPairs(NamedTuple):
    table: Table


def read_rows(rows: Sequence[Any], titles: Sequence[str] = ()) -> Table | TitledPairs | Grid | Values:
    """Return the container of the rows. Without titles, the first of them may be a header, unless they are pairs."""
    if all(isinstance(row, Mapping) for row in rows):
        return Values("the records", rows)
    titles = titles or _titles_in(rows[0])
    if not titles and _width(rows[0]) < 3:
        return pairs_table("the pairs", rows)
    width = len(titles) or len(rows[0])
    for number, row in enumerate(rows, 1):
        if _width(row) != width and (titles or _width(row)):  # a reader of CSV gives a blank line so
            raise InputError(f"{_PLACE}, row {number}: {quoted(row)} is no row of {width} values, as the first is")
    if not titles:
        return Grid(_PLACE, lambda: rows)
    table = typed_table(_PLACE, titles, len(rows), lambda column: column_of(list(map(itemgetter(column), rows))))
    return TitledPairs(table) if len(titles) == 2 else table


def _titles_in(row: object) -> list[str]:
    """Return those of a named tuple, of a row of SQLAlchemy or sqlite3, or of a record of numpy."""
    if isinstance(row, np.void):
        return list(row.dtype.names or ())
    return list(
        map(str, getattr(row, "_fields", None) or (row.keys() if hasattr(row, "keys") and _width(row) > 0 else ()))
    )


def _width(row: object) -> int:
    """Return the number of values, or -1 for what is no row."""
    return len(row) if isinstance(row, Sized) and not isinstance(row, str | bytes | Mapping | Set) else -1
