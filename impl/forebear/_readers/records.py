"""A table from dicts and lists, whether they come from JSON or from Python."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice
from numbers import Real
from typing import Any

import numpy as np
import pyarrow as pa

from forebear._errors import InputError, option, quoted
from forebear._readers import limits
from forebear._readers.columns.structure import suggest_other_shape
from forebear._readers.columns.table import Table, edge_table, typed_table
from forebear._readers.columns.titles import listed, might_be_header, parent_titles, plain
from forebear._readers.columns.values import column_of
from forebear._readers.guessing.children import Record, are_records, children_key, is_wrapper, keys_of_lists, unnested
from forebear._readers.guessing.headers import ROWS_SAMPLED
from forebear._readers.options import ReadOptions

_DEEPEST_FIELD = 4
"""How far the fields of a record's fields become columns, such as parent.id."""


def records_table(place: str, records: Sequence[Record], options: ReadOptions) -> Table:
    """Make a row of each dict. Those in a list of children follow the row that holds them."""
    key = children_key(records, options)
    records, enclosing, keys = (records, None, []) if key is None else unnested(place, records, key, options)
    if records and (unknown := [key for key in options.children_keys if not any(key in each for each in records)]):
        raise InputError(f"{place}: no record has the key {quoted(unknown[0])}; check {option('children_keys')}")
    fields = _fields(records, place, leaving=keys)
    titles = [".".join(map(str, path)) for path in fields]
    table = typed_table(place, titles, len(records), lambda column: column_of(_values(records, fields[column])))
    has_own_parent = parent_titles(str(path[0]) for path in fields if len(path) == 1)
    inner = [column for column, path in enumerate(fields) if len(path) > 1]
    table = replace(table, ignored=[column for column in inner if has_own_parent and parent_titles([titles[column]])])
    if enclosing is None:
        return replace(table, nested_keys=lambda: keys_of_lists(records))
    unread = [
        title for title, path in zip(titles, fields, strict=True) if any(map(are_records, _values(records, path)))
    ]
    skipped = [f"the records under {listed(unread)}"] if unread else []
    return replace(table, enclosing=np.array(enclosing, np.int32), skipped=skipped)


def nested_table(place: str, schema: Any, batches: Iterable[Any], options: ReadOptions) -> Table | None:
    """Arrow's rows as records, provided that a column holds their children."""
    if not any(map(_is_list_of_structs, schema.types)):
        return None
    pieces = (batch.slice(start, ROWS_SAMPLED) for batch in batches for start in range(0, len(batch), ROWS_SAMPLED))
    records = chain.from_iterable(piece.to_pylist() for piece in pieces)
    try:
        if children_key(rows := list(islice(records, ROWS_SAMPLED)), options) is None:
            return None
        rows += records
    except (OverflowError, ValueError):  # a time that Python has no value for
        return None
    table = records_table(place, rows, options)
    return None if table.enclosing is None else table


def mapping_table(place: str, mapping: Record, options: ReadOptions) -> Table:
    """One dict: the root of nested records, a wrapper of records, columns, or something for each id."""
    titles, values = [str(key) for key in mapping], list(mapping.values())
    if not any(isinstance(value, list | set | Mapping) for value in values):
        return pairs_table(place, list(mapping.items()))
    if (key := children_key([mapping], options)) is not None and not is_wrapper(mapping, key, options):
        return records_table(place, [mapping], options)
    is_other_shape = options.names_other_shape or suggest_other_shape(titles)
    has_columns = is_other_shape and not any(map(are_records, values))
    if (has_columns or might_be_header(titles, options)) and all(isinstance(value, list) for value in values):
        if len(set(map(len, values))) > 1:
            raise InputError(f"{place}: the columns differ in length; give each a value for every row")
        return typed_table(place, titles, len(values[0]), lambda column: column_of(values[column]))
    if all(isinstance(value, Mapping) for value in values):
        if might_be_header(titles, options) or (
            has_columns and _are_series(values)
        ):  # pandas' JSON: for each column, the value at each index
            keys = dict.fromkeys(chain.from_iterable(values))
            rows = [{title: column.get(key) for title, column in mapping.items()} | {"": key} for key in keys]
            return records_table(place, rows, options)
        if parent_titles(map(str, dict.fromkeys(chain.from_iterable(values)))):
            return records_table(place, [{**record, "": key} for key, record in mapping.items()], options)
    table = records_table(place, _wrapped_records(place, mapping, options), options)
    is_named = table.enclosing is not None and not {"id", "name"}.isdisjoint(map(plain, titles))
    return replace(table, skipped=[*table.skipped, "the fields of the outermost object"]) if is_named else table


def pairs_table(place: str, pairs: Iterable[Any]) -> Table:
    columns: tuple[list[Any], list[Any]] = [], []
    for row, pair in enumerate(pairs, 1):
        try:
            node, parent = [] if isinstance(pair, str | bytes | Mapping | set | frozenset) else pair
        except (TypeError, ValueError):
            fix = "a list of the parents' positions goes to forebear.Forest instead"
            raise InputError(
                f"{place}, row {row}: {quoted(pair)} is not an (id, parent) pair; "
                + (fix if isinstance(pair, Real) else "give two values for each node")
            ) from None
        columns[0].append(node)
        columns[1].append(parent)
    return edge_table(place, len(columns[0]), lambda column: column_of(columns[column]))


def _is_list_of_structs(kind: Any) -> bool:
    return bool((pa.types.is_list(kind) or pa.types.is_large_list(kind)) and pa.types.is_struct(kind.value_type))


def _are_series(columns: Sequence[Record]) -> bool:
    return all(str(key).isdecimal() for key in chain.from_iterable(columns))


def _wrapped_records(place: str, wrapper: Record, options: ReadOptions) -> Sequence[Record]:
    """The roots of nested records, unless rows with parents lie beside them; else the one list of records."""
    found: dict[str, Any] = {}
    for path in _fields([wrapper], place):
        if are_records(value := _values([wrapper], path)[0]):
            found[".".join(map(str, path))] = value
    linked = [rows for rows in found.values() if might_be_header([*map(str, rows[0])], options)]
    roots = list(_wrapped_roots(wrapper, options))
    held = [value for root in roots for value in root.values() if are_records(value)]
    if (held and all(rows in held for rows in linked)) or (roots and not found):
        return roots
    if not found:
        raise InputError(
            f"{place}: no records are found in it. A dict gives the one parent of each id, not its children; "
            'list (id, parent) pairs instead, or nest dicts such as {"name": "a", "children": […]}'
        )
    if len(candidates := linked or list(found.values())) > 1:
        raise InputError(f"{place}: the nodes could be in any of the lists {listed(list(found))}; give one list alone")
    refuse_other_than_records(place, candidates[0])
    return list(candidates[0])


def _wrapped_roots(wrapper: Record, options: ReadOptions, depth: int = 1) -> Iterator[Record]:
    """The outermost records that have children, as in {"data": {"tree": {"name": "a", "children": […]}}}."""
    for value in wrapper.values():
        if not isinstance(value, Mapping):
            continue
        if (key := children_key([value], options)) is not None and not is_wrapper(value, key, options):
            yield value
        elif depth < _DEEPEST_FIELD:
            yield from _wrapped_roots(value, options, depth + 1)


def refuse_other_than_records(place: str, values: Sequence[Any]) -> None:
    if not all(issubclass(kind, Mapping) for kind in set(map(type, values))):
        row = next(row for row, value in enumerate(values) if not isinstance(value, Mapping))
        raise InputError(f"{place}, row {row + 1}: {quoted(values[row])} is no record like the others; remove it")


def _fields(
    records: Sequence[Record], place: str, leaving: Sequence[Any] = (), depth: int = 1
) -> list[tuple[Any, ...]]:
    """The keys that lead to each column. The first value of a field shows whether it has fields of its own."""
    paths: list[tuple[Any, ...]] = []
    keys = dict.fromkeys(chain.from_iterable(records))
    limits.check_width(len(keys), place)
    for key in keys:
        values = (value for record in records if (value := record.get(key)) is not None)
        if key in leaving:
            continue
        if depth < _DEEPEST_FIELD and isinstance(first := next(values, None), Mapping):
            inner = [first, *values]
            if all(isinstance(value, Mapping) for value in inner):
                paths += [(key, *path) for path in _fields(inner, place, depth=depth + 1)]
                continue
        paths.append((key,))
    limits.check_width(len(paths), place)
    return paths


def _values(records: Sequence[Any], path: tuple[Any, ...]) -> Sequence[Any]:
    for key in path:
        records = [None if record is None else record.get(key) for record in records]
    return records
