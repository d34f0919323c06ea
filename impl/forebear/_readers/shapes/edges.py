"""A row for each node, with its id and its parent's: which columns those are."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import Column, take, to_numbers
from forebear._errors import InputError, option, quoted
from forebear._readers.advice import Advice, Refusal
from forebear._readers.columns.matching import match
from forebear._readers.columns.spellings import is_root_marker, whole_number
from forebear._readers.columns.structure import first_titled
from forebear._readers.columns.table import Cells, Table
from forebear._readers.columns.titles import Titles, are_ends, listed
from forebear._readers.columns.values import are_empty, as_text, is_list, plain_type
from forebear._readers.guessing.headers import without_comments
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.shapes import non_rows
from forebear._readers.shapes.column_reader import ColumnReader
from forebear._readers.shapes.id_column import choose_id
from forebear._readers.shapes.linking import marks_root
from forebear._readers.shapes.rows import TableRows


def read(table: Table, options: ReadOptions, listener: Listener) -> TableRows:
    reader = ColumnReader(table, options, listener)
    ids, parent, is_guess = _candidates(table, reader.titles, options)
    cells = reader.read(parent, *ids, *(reader.name_for(node, [parent]) for node in ids))
    if not pa.types.is_nested(cells.columns[ids[0]].type):
        cells = replace(cells, columns={**cells.columns, parent: _parent_ids(table, cells, parent, ids[0])})
    node = choose_id(reader.titles, ids, parent, cells, options.root_marker)
    name = reader.name_for(node, [parent])
    cells = _widened(cells, node, parent)
    cells = non_rows.edges_only(table, cells, node, parent, options, listener)
    is_reversed = is_guess and _are_reversed(table, reader.titles, cells, node, parent, options)
    node, parent = (parent, node) if is_reversed else (node, parent)
    part = reader.part("edges", cells, as_text(cells.columns[parent]), node, name, parent=parent)
    return replace(
        part,
        other_readings=list(_other_readings(table, reader.titles, node, parent, options)),
        is_edge_list=is_reversed or are_ends(table.titles),
        may_have_shifted=table.delimiter == " " and _are_uneven(table, cells),
    )


def _other_readings(table: Table, titles: Titles, node: int, parent: int, options: ReadOptions) -> Iterator[Advice]:
    """Propose the other shapes that two such columns might have, for the case that they fail as edges."""
    if table.roles or options.is_guess:
        return
    ends = titles.reference(parent), titles.reference(node)
    distance = tuple(map(titles.reference, first_titled(["distance"], table.titles).values()))
    yield Advice("it is a closure table", {"closure_columns": (*ends, *distance)}, is_guess=True)
    if table.is_headerless or are_ends(table.titles):
        yield Advice(
            "it is a closure table that gives the ancestors first", {"closure_columns": ends[::-1]}, is_guess=True
        )
    is_titled_so = "path" in ends[0].casefold()
    if not are_ends(table.titles):
        yield Advice(f"the column {quoted(ends[0])} holds paths", {"path_column": ends[0]}, is_evident=is_titled_so)
    for end in ends if table.is_headerless else ():
        yield Advice(f"column {end} holds the levels of an outline", {"outline_column": end}, is_guess=True)


def untitled_ends(table: Table, options: ReadOptions) -> list[int]:
    """The two columns to take for the id and the parent if no title names a parent, or none."""
    if table.is_headerless:
        return [0, 1] if len(table.titles) > 1 else []
    return Titles(table.titles, table.place).pair(is_vouched_for=bool(options.header))


def _candidates(table: Table, titles: Titles, options: ReadOptions) -> tuple[list[int], int, bool]:
    """The columns that might hold the ids, that of the parents, and whether their order is all that says so."""
    if table.roles:
        return [table.roles.id], table.roles.parent, False
    node, parent = titles.chosen(options, "id_column"), titles.chosen(options, "parent_column")
    if node is not None and node == parent:
        raise InputError(
            f"{table.place}: {option('id_column')} and {option('parent_column')} name the same column; give two"
        )
    if len(table.titles) == 1:
        raise InputError(f"{table.place}: there is no id column beside {listed(table.titles)}; add one")
    is_guess = node is None and parent is None
    if table.is_headerless:
        node = int(parent == 0) if node is None else node
        if parent is None:
            parent = int(node != 1)
            _refuse_other_parents(table, titles, node, parent, options)
    elif parent is None and (found := titles.parents(node)):
        parent, is_guess = titles.the_one(found, "parent"), False
    elif parent is None:
        ends = [column for column in untitled_ends(table, options) if column != node]
        parent = titles.the_one(ends[-1:], "parent")
        node = ends[0] if node is None and are_ends(table.titles) else node
    others = [column for column in range(len(table.titles)) if column != parent]
    return [node] if node is not None else titles.evident_ids(parent) or others, parent, is_guess


def _refuse_other_parents(table: Table, titles: Titles, node: int, parent: int, options: ReadOptions) -> None:
    """Without a header the id comes first and the parent second, unless another column could be the parent as well."""
    if not table.titles[parent].isdecimal():  # the format gives the titles
        return
    rows = without_comments(table.sample)
    full = [cells for _, cells in rows if len(cells) == len(table.titles)]
    ids, name = {cells[node] for cells in full}, titles.chosen(options, "name_column")
    others = [column for column in range(len(table.titles)) if column not in (node, parent, name)]
    if rivals := [column for column in others if _might_be_parents({cells[column] for cells in full}, ids)]:
        advice = [Advice(f"they are in column {at + 1}", {"parent_column": str(at + 1)}) for at in [*rivals, parent]]
        advice[-1] = replace(advice[-1], is_guess=True)
        if len(table.titles) == 3:
            advice.append(Advice("it is a closure table", {"closure_columns": ("1", "2", "3")}, is_guess=True))
        raise Refusal(
            f"{table.place}: the first row, {listed(rows[0][1])}, is no known header, and column {rivals[0] + 1} "
            "might hold the parents",
            advice,
        )


def _might_be_parents(values: set[str], ids: set[str]) -> bool:
    values = {value for value in values if not is_root_marker(value)}
    return bool(values & ids) or (bool(values) and all(map(whole_number, values | ids)))


def _are_uneven(table: Table, cells: Cells) -> bool:
    has_short_rows = np.isin(cells.lines, list(cells.suspects)).any()
    sample = without_comments(table.sample)
    return bool(has_short_rows) or len({sum(map(bool, row[: len(table.titles)])) for _, row in sample}) > 1


def _parent_ids(table: Table, cells: Cells, parent: int, node: int) -> Column:
    """A copy of the parent's record will do, and so will a list of parents while none has more than one."""
    column = cells.columns[parent]
    if pa.types.is_struct(column.type) and (field := column.type.get_field_index(table.titles[node])) >= 0:
        return pc.struct_field(column, [field])
    if not is_list(column):
        return column
    counts = np.diff(offsets := to_numbers(column.offsets)) * to_numbers(column.is_valid())
    if (several := np.flatnonzero(counts > 1)).size:
        raise Refusal(
            f"{table.where(cells.lines[several[0]])}: the row has the parents {quoted(column[several[0]].as_py())}, "
            "and a graph with several parents for a node is not read",
            []
            if table.roles
            else [Advice("they are its ancestors, from the root down", {"path_column": table.titles[parent]})],
            fix="choose one",
        )
    return take(column.values, np.where(counts, offsets[:-1], -1))


def _widened(cells: Cells, node: int, parent: int) -> Cells:
    """An id in a narrow float is the integer that it equals, and parents of its type were rounded as it was."""
    if (kind := plain_type(cells.columns[node])) not in (pa.float16(), pa.float32()):
        return cells
    alike = [position for position in (node, parent) if plain_type(cells.columns[position]) == kind]
    return replace(cells, columns={**cells.columns, **{at: cells.columns[at].cast(pa.float64()) for at in alike}})


def _are_reversed(table: Table, titles: Titles, cells: Cells, node: int, parent: int, options: ReadOptions) -> bool:
    """Whether the first of two columns holds the parents: it repeats, or has empty cells, and the second does not."""
    first, second = as_text(cells.columns[node]), as_text(cells.columns[parent])
    if _repeats(second):
        return False
    if _repeats(first):
        return True
    lone = take(second, np.flatnonzero(match(first, second).rows < 0)).to_pylist()
    is_edge_list = are_ends(table.titles)
    if any(marks_root(word, options, is_edge_list=is_edge_list) for word in lone):
        return False
    if are_empty(first).any():
        return True
    if lone and is_edge_list:
        ends = titles.reference(node), titles.reference(parent)
        raise Refusal(
            f"{table.place}: either of {listed(ends)} could hold the parents, since neither repeats a value",
            [Advice(f"it is {quoted(end)}", {"parent_column": end}) for end in ends],
        )
    return False


def _repeats(texts: Column) -> bool:
    return any(len(match(sample).repeats) for sample in (texts[:1000], texts))
