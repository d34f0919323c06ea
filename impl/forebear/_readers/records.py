"""Dicts and lists, whether they come from JSON or from Python, and the tables that they make."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from numbers import Real
from typing import Any, NamedTuple

from forebear._errors import InputError, quoted
from forebear._readers import limits
from forebear._readers.columns.table import Record, Table, edge_table, typed_table
from forebear._readers.columns.values import column_of

DEEPEST_FIELD = 4
"""How far the fields of a record's fields become columns, such as parent.id."""

Field = tuple[object, ...]
"""The keys that lead to a value."""


class Values(NamedTuple):
    place: str
    whole: Record | Sequence[Any]
    lines: Sequence[int] = ()
    """If the records stand at the top of a JSON file, the line on which each starts."""


def records_table(place: str, records: Sequence[Record], fields: Sequence[Field] = ()) -> Table:
    titles = list(map(title_of, fields))
    return typed_table(place, titles, len(records), lambda column: column_of(values_at(records, fields[column])))


def pairs_table(place: str, pairs: Iterable[Any]) -> Table:
    columns: tuple[list[Any], list[Any]] = [], []
    for row, pair in enumerate(pairs, 1):
        try:
            node, parent = [] if isinstance(pair, str | bytes | Mapping | set | frozenset) else pair
        except (TypeError, ValueError):
            fix = "a list of the parents' positions goes to forebear.Forest instead"
            raise InputError(
                f"{place}, row {row}: {quoted(pair)} is not an (id, parent) pair; "
                + (fix if isinstance(pair, Real) else "give each node two values, or else every node three or more")
            ) from None
        columns[0].append(node)
        columns[1].append(parent)
    return edge_table(place, len(columns[0]), lambda column: column_of(columns[column]))


def title_of(field: Field) -> str:
    return ".".join(map(str, field))


def fields_of(records: Sequence[Record], place: str, leaving: Sequence[object] = (), depth: int = 1) -> list[Field]:
    """Return the field of each column. The first value of a field shows whether it has fields of its own."""
    paths: list[Field] = []
    keys = dict.fromkeys(chain.from_iterable(records))
    limits.check_width(len(keys), place)
    for key in keys:
        values = (value for record in records if (value := record.get(key)) is not None)
        if key in leaving:
            continue
        if depth < DEEPEST_FIELD and isinstance(first := next(values, None), Mapping):
            inner = [first, *values]
            if all(isinstance(value, Mapping) for value in inner):
                paths += [(key, *path) for path in fields_of(inner, place, depth=depth + 1)]
                continue
        paths.append((key,))
    limits.check_width(len(paths), place)
    return paths


def values_at(records: Sequence[Any], path: Field) -> Sequence[Any]:
    for key in path:
        records = [None if record is None else record.get(key) for record in records]
    return records
