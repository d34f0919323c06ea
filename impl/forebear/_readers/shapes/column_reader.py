"""Reads the columns of one table for a shape."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from forebear._arrow import Column
from forebear._errors import InputError, option, quoted
from forebear._readers.columns.structure import first_titled
from forebear._readers.columns.table import Cells, Table
from forebear._readers.columns.titles import Titles, listed
from forebear._readers.columns.values import are_integers, as_text
from forebear._readers.guessing.headers import without_comments
from forebear._readers.opening import encodings
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.shapes import kept
from forebear._readers.shapes.checks import check_links
from forebear._readers.shapes.rows import TableRows, Titled


class ColumnReader:
    """Reads a shape's columns, and with them the names, the kept ones and those that repeat the structure."""

    def __init__(self, table: Table, options: ReadOptions, listener: Listener) -> None:
        is_parent_given = options.parent_column is not None
        self.titles = Titles(table.titles, table.place, is_parent_given=is_parent_given, ignored=table.ignored)
        self.table = table
        self.options = options
        self.listener = listener
        if table.is_headerless:
            self._refuse_unknown_titles()
        self._given_name = table.roles.name if table.roles else self.titles.chosen(options, "name_column")
        self._kept = kept.wanted_columns(table, options)
        self._repeating = first_titled(["level", "left", "right", "tree", "path"], table.titles)
        if table.enclosing is not None:
            parents = self.titles.called(options.parent_column) if options.parent_column else self.titles.parents(None)
            self._repeating |= {"parent": parents[0]} if len(parents) == 1 else {}

    def given_roles(self, keyword: str, roles: Sequence[str]) -> dict[str, int]:
        """Return the columns that an option lists, by the roles that their order gives them."""
        columns = [self.titles.given(title, keyword) for title in getattr(self.options, keyword)]
        if len(set(columns)) < len(columns):
            raise InputError(f"{self.table.place}: {option(keyword)} names a column twice; give each role its own")
        return dict(zip(roles, columns, strict=False))

    def likely_id(self, taken: Sequence[int]) -> int | None:
        """Return the column of ids for a shape that can do without one."""
        given = self.titles.chosen(self.options, "id_column")
        return self.titles.likely_id([*taken, *self._repeating.values()]) if given is None else given

    def name_for(self, node: int | None, taken: Sequence[int]) -> int | None:
        name = self._certain_name(node, taken)
        return self.titles.likely_name(taken) if name is None and not self.table.roles else name

    def read(self, *positions: int | None, indented: int | None = None) -> Cells:
        wanted = {*positions, self._given_name, *self._kept.values(), *self._repeating.values()}
        return self.table.read(sorted(position for position in wanted if position is not None), indented)

    def part(
        self, shape: str, cells: Cells, links: Column, node: int | None, name: int | None, **roles: int | list[int]
    ) -> TableRows:
        """Return the table's rows. `roles` are the columns that the links were made from."""
        linking = [column for role in roles.values() for column in (role if isinstance(role, list) else [role])]
        self.refuse_undecoded(cells, [node, *linking, *self._kept.values()])
        check_links(self.table, cells, linking if node is None else [*linking, node])
        try:
            self.refuse_undecoded(cells, [name])
        except InputError as error:
            if name == self._certain_name(node, linking):
                raise
            self.listener.note(f"the nodes are left without names: {error}")
            name = None
        for note in self.table.notes_on_kept(cells, self._kept.values()):
            self.listener.note(note)
        ids = None if node is None else as_text(cells.columns[node])
        structure = {role: column for role, column in self._repeating.items() if column not in linking}
        structure |= {role: column for role, column in roles.items() if isinstance(column, int)}
        return TableRows(
            shape=shape,
            table=self.table,
            lines=cells.lines,
            links=links,
            ids=ids,
            are_integers=node is not None and are_integers(cells.columns[node], ids),
            names=None if name is None else as_text(cells.columns[name]),
            kept={key: cells.columns[position] for key, position in self._kept.items()},
            named=kept.named_columns(self.table, self.options),
            structure={role: Titled(self.table.titles[at], cells.columns[at]) for role, at in structure.items()},
            taken={role: self._title(column) for role, column in {"id": node, **roles, "name": name}.items()},
        )

    def _refuse_unknown_titles(self) -> None:
        for keyword, title in [*self.options.linking_columns, ("name_column", self.options.name_column)]:
            if title and not title.isdecimal() and not self.titles.called(title):
                first = listed(without_comments(self.table.sample)[0][1])
                raise InputError(
                    f"{self.table.place}: no header has the column {quoted(title)}, and the first row is {first}; "
                    f"give {option(keyword)} one of its titles, or a number from 1"
                )

    def _certain_name(self, node: int | None, taken: Sequence[int]) -> int | None:
        is_settled = self._given_name is not None or self.table.roles
        return self._given_name if is_settled else self.titles.name(node, taken)

    def _title(self, column: int | list[int] | None) -> Any:
        """Return the title, or the number from 1 for a column that has no title of its own."""
        if isinstance(column, list):
            return list(map(self._title, column))
        if column is None:
            return None
        title = self.table.titles[column]
        return title if title and title != str(column + 1) and self.table.titles.count(title) == 1 else column + 1

    def refuse_undecoded(self, cells: Cells, positions: Sequence[int | None]) -> None:
        used = [found for position, found in cells.undecoded.items() if position in positions]
        bytes_at = {line: byte for found in used for line, byte in found.items()}
        if bytes_at and (lines := cells.lines[np.isin(cells.lines, list(bytes_at))]).size:
            line = int(lines[0])
            where, encoding = self.table.where(line), str(self.table.encoding)
            raise encodings.wrong_encoding(where, bytes_at[line], encoding, is_given=self.options.encoding is not None)
