"""Which part of some dicts and lists is the table, and whether its records are nested."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np

from forebear._errors import InputError, option, quoted
from forebear._readers.columns.spellings import is_root_marker
from forebear._readers.columns.table import ROWS_SAMPLED, Cells, Record, Table, typed_table
from forebear._readers.columns.titles import listed, plain
from forebear._readers.columns.values import column_of
from forebear._readers.grids import Grid
from forebear._readers.guessing.children import are_records, children_key, is_wrapper, keys_of_lists, unnested
from forebear._readers.guessing.layout.sheets import grid_table
from forebear._readers.guessing.titles import might_be_header, parent_titles, suggest_other_shape
from forebear._readers.options import ReadOptions
from forebear._readers.records import (
    DEEPEST_FIELD,
    Field,
    Values,
    fields_of,
    pairs_table,
    records_table,
    title_of,
    values_at,
)


def values_table(values: Values, options: ReadOptions) -> Table:
    place, whole, lines = values
    if isinstance(whole, Mapping) and not (lines and _is_one_record(whole, options)):
        return _mapping_table(place, whole, options)
    table = _list_table(place, [whole] if isinstance(whole, Mapping) else whole, options)

    def parse(positions: Sequence[int], indented: int | None) -> Cells:
        return replace(table.parse(positions, indented), lines=np.array(lines, np.int64))

    return (
        replace(table, parse=parse, unit="line") if lines and table.enclosing is None and not table.heading else table
    )


def frame_table(table: Table, options: ReadOptions) -> Table:
    """Return a dataframe's rows as nested records if a column holds their children, and else the table as it is."""
    if table.records is None:
        return table
    try:
        if children_key(rows := list(islice(records := table.records(), ROWS_SAMPLED)), options) is None:
            return table
        rows += records
    except (OverflowError, ValueError):  # a time that Python has no value for
        return table
    nested = _list_table(table.place, rows, options)
    return table if nested.enclosing is None else nested


def _is_one_record(mapping: Record, options: ReadOptions) -> bool:
    """Whether it is JSON Lines with a single line, as opposed to the parent of each id."""
    if all(isinstance(field, list | dict) for field in mapping.values()):
        return False
    if not mapping.keys().isdisjoint(fields := list(map(str, mapping.values()))):
        return False
    is_nested = any(isinstance(field, dict) or are_records(field) for field in mapping.values())
    has_roots = len(set(fields)) < len(fields) or any(is_root_marker(field, options.root_marker) for field in fields)
    has_titles = might_be_header(list(mapping), options) or all(key.casefold().startswith("level") for key in mapping)
    return has_titles or not (is_nested or has_roots or options.missing_parents)


def _list_table(place: str, items: Sequence[Any], options: ReadOptions) -> Table:
    """Make a row of each item. Records in a list of children follow the one that holds them."""
    if items and not isinstance(items[0], Mapping):
        return grid_table(Grid(place, lambda: (each if isinstance(each, list) else [each] for each in items)), options)
    if not all(issubclass(kind, Mapping) for kind in set(map(type, items))):
        row = next(row for row, item in enumerate(items) if not isinstance(item, Mapping))
        raise InputError(f"{place}, row {row + 1}: {quoted(items[row])} is no record like the others; remove it")
    key = children_key(items, options)
    records, enclosing, keys = (items, None, []) if key is None else unnested(place, items, key, options)
    if records and (unknown := [key for key in options.children_keys if not any(key in each for each in records)]):
        raise InputError(f"{place}: no record has the key {quoted(unknown[0])}; check {option('children_keys')}")
    fields = fields_of(records, place, leaving=keys)
    table = records_table(place, records, fields)
    if parent_titles(title_of(field) for field in fields if len(field) == 1):
        inner = [column for column, field in enumerate(fields) if len(field) > 1]
        table = replace(table, ignored=[column for column in inner if parent_titles([table.titles[column]])])
    if enclosing is None:
        return replace(table, nested_keys=lambda: keys_of_lists(records))
    unread = [title_of(field) for field in fields if any(map(are_records, values_at(records, field)))]
    return _skipping(replace(table, enclosing=np.array(enclosing, np.int32)), unread)


def _mapping_table(place: str, mapping: Record, options: ReadOptions) -> Table:
    """Read one dict: the root of nested records, columns, something for each id, or a wrapper of records."""
    titles, values = [str(key) for key in mapping], list(mapping.values())
    if not any(isinstance(value, list | set | Mapping) for value in values):
        return pairs_table(place, mapping.items())
    are_lists = all(isinstance(value, list) for value in values)
    if are_lists and mapping.keys() - {"index"} == {"columns", "data"}:  # pandas' orient="split"
        return _list_table(place, [mapping["columns"], *mapping["data"]], replace(options, header=True))
    if (key := children_key([mapping], options)) is not None and not is_wrapper(mapping, key, options):
        return _list_table(place, [mapping], options)
    has_columns = (options.names_other_shape or suggest_other_shape(titles)) and not any(map(are_records, values))
    if are_lists and (has_columns or might_be_header(titles, options)):
        if len(set(map(len, values))) > 1:
            raise InputError(f"{place}: the columns differ in length; give each a value for every row")
        return typed_table(place, titles, len(values[0]), lambda column: column_of(values[column]))
    if all(isinstance(value, Mapping) for value in values):
        keys = dict.fromkeys(chain.from_iterable(values))
        if might_be_header(titles, options) or (has_columns and all(str(key).isdecimal() for key in keys)):
            rows = [{title: column.get(key) for title, column in mapping.items()} | {"": key} for key in keys]
            return _list_table(place, rows, options)  # pandas' orient="columns"
        if parent_titles(map(str, keys)):
            return _list_table(place, [{**record, "": key} for key, record in mapping.items()], options)
    return _wrapped_table(place, mapping, options)


def _wrapped_table(place: str, wrapper: Record, options: ReadOptions) -> Table:
    """Read the roots of nested records, unless rows with parents lie beside them; else the one list of records."""
    parts = {title_of(field): values_at([wrapper], field)[0] for field in fields_of([wrapper], place)}
    found = {title: part for title, part in parts.items() if are_records(part)}
    linked = [rows for rows in found.values() if might_be_header([*map(str, rows[0])], options)]
    roots = list(_wrapped_roots(wrapper, options))
    held = [value for root in roots for value in root.values() if are_records(value)]
    if (held and all(rows in held for rows in linked)) or (roots and not found):
        records = roots
    elif not found:
        raise InputError(
            f"{place}: no records are found in it. A dict gives the one parent of each id, not its children; "
            'list (id, parent) pairs instead, or nest dicts such as {"name": "a", "children": […]}'
        )
    elif len(candidates := linked or _with_other_shapes(list(found.values()), options)) > 1:
        raise InputError(f"{place}: the nodes could be in any of the lists {listed(list(found))}; give one list alone")
    else:
        records = candidates[0]
    table = _list_table(place, records, options)
    if table.enclosing is not None and not {"id", "name"}.isdisjoint(plain(str(key)) for key in wrapper):
        table = replace(table, skipped=[*table.skipped, "the fields of the outermost object"])
    return _skipping(table, list(_other_tables(wrapper, set(map(id, roots if records is roots else [records])))))


def _with_other_shapes(lists: list[list[Record]], options: ReadOptions) -> list[list[Record]]:
    """Return the lists of records that have children or the titles of another shape, and else all of them."""
    samples = ((rows, [row for row in rows[:ROWS_SAMPLED] if isinstance(row, Mapping)]) for rows in lists)
    return [
        rows for rows, first in samples if children_key(first, options) or suggest_other_shape([*map(str, first[0])])
    ] or lists


def _wrapped_roots(wrapper: Record, options: ReadOptions, depth: int = 1) -> Iterator[Record]:
    """Yield the outermost records that have children, as in {"data": {"tree": {"name": "a", "children": […]}}}."""
    for value in wrapper.values():
        if not isinstance(value, Mapping):
            continue
        if (key := children_key([value], options)) is not None and not is_wrapper(value, key, options):
            yield value
        elif depth < DEEPEST_FIELD:
            yield from _wrapped_roots(value, options, depth + 1)


def _other_tables(part: object, taken: Collection[int], field: Field = ()) -> Iterator[str]:
    """Yield the title of each further table: a list of records or of rows, or a plain record for each of some ids."""
    if id(part) in taken or len(field) > DEEPEST_FIELD:
        return
    if isinstance(part, Mapping):
        members = list(part.values())
        are_plain = (isinstance(each, Mapping) and not any(map(are_records, each.values())) for each in members)
        if len(members) > 1 and all(are_plain) and members[0].keys() == members[1].keys() and field:
            yield title_of(field)
        else:
            yield from chain.from_iterable(_other_tables(each, taken, (*field, key)) for key, each in part.items())
    elif isinstance(part, list) and part and isinstance(part[0], Mapping | list):
        yield title_of(field)


def _skipping(table: Table, titles: Sequence[str]) -> Table:
    return replace(table, skipped=[*table.skipped, f"the records under {listed(titles)}"]) if titles else table
