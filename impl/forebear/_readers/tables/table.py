"""From rows of ids and parents to a forest: what marks a root, and which row a parent means."""

import re
import unicodedata
from array import array
from collections.abc import Callable, Iterable, MutableSequence, Sequence
from dataclasses import dataclass
from itertools import chain, compress, repeat
from typing import Any, TypeVar

import numpy as np

from forebear._core.forest import Forest
from forebear._errors import InputError, quoted
from forebear._kernels.engine import Array
from forebear._readers.runs import runs_of
from forebear._readers.tables.spellings import is_root_marker, whole_number
from forebear_spec.forests import NO_PARENT

Value = TypeVar("Value")

_UNKNOWN = -2
_FLOAT = re.compile(r"-?[0-9]+[.,][0-9]+")


@dataclass
class Table:
    """The rows of one source, as text. A missing value is empty."""

    place: str
    ids: list[str]
    parents: list[str]
    names: list[str] | None = None
    lines: MutableSequence[int] | None = None
    """Where each row starts in a text file."""
    is_file: bool = True
    integers: list[int] | None = None
    """The ids, where the source has them as integers."""
    advice: str = ""
    """What else to try when the rows do not fit together."""

    def where(self, row: int) -> str:
        return f"{self.place}, row {row + 1}" if self.lines is None else f"{self.place}, line {self.lines[row]}"

    def remove(self, rows: Iterable[int]) -> None:
        """For a table of text."""
        kept = [True] * len(self.ids)
        for row in rows:
            kept[row] = False
        self.ids, self.parents = list(compress(self.ids, kept)), list(compress(self.parents, kept))
        self.names = self.names and list(compress(self.names, kept))
        self.lines = array("q", compress(self.lines or (), kept))


def link(tables: Sequence[Table], root_marker: str | None, note: Callable[[str], None]) -> Forest:
    """One forest from the rows of all the tables. A parent may be in any of them."""
    return _Rows(tables, root_marker, note).forest()


class _Rows:
    def __init__(self, tables: Sequence[Table], root_marker: str | None, note: Callable[[str], None]) -> None:
        self._note = note
        self._tables = tables
        self._root_marker = root_marker
        self._ids = self._joined(lambda table: table.ids)
        self._parents = self._joined(lambda table: table.parents)
        if all(_FLOAT.fullmatch(node) and whole_number(node) for node in self._ids):
            self._ids = [str(whole_number(node)) for node in self._ids]
        self._row_of = dict(zip(self._ids, range(len(self._ids)), strict=True))

    def forest(self) -> Forest:
        self._refuse_bad_ids()
        parents = self._parent_rows()
        tables = [table for table in self._tables if table.ids] or self._tables
        are_integers = all(table.integers is not None for table in tables)
        are_named = any(table.names is not None for table in tables)
        are_files = all(table.is_file for table in tables)
        try:
            return Forest(
                parents,
                ids=self._joined(lambda table: table.integers or []) if are_integers else self._ids,
                names=self._joined(lambda table: table.names or [""] * len(table.ids)) if are_named else None,
                files=runs_of([table.place for table in tables], [len(table.ids) for table in tables])
                if are_files
                else None,
                lines=np.concatenate([_lines(table) for table in tables]) if are_files and tables else None,
            )
        except InputError as cycle:
            marker = next(
                (parent for parent in self._parents if parent in self._row_of and is_root_marker(parent)), None
            )
            if marker is None or (parents == NO_PARENT).any():
                raise
            raise InputError(
                f"{cycle}; if {quoted(marker)} marks a root, though it is an id too, pass --root-marker"
            ) from None

    def _joined(self, column_of: Callable[[Table], list[Value]]) -> list[Value]:
        columns = [column_of(table) for table in self._tables]
        return columns[0] if len(columns) == 1 else list(chain.from_iterable(columns))

    def _parent_rows(self) -> Array:
        if self._root_marker is not None:
            self._row_of[self._root_marker] = NO_PARENT
        rows = self._rows_with(self._parents)
        unknown = np.flatnonzero(rows == _UNKNOWN)
        spellings = list(map(self._parents.__getitem__, unknown.tolist()))
        # Among ids such as 1.1 and 1.10, the parent 1.0 is an id that is missing, not a way to write 1.
        if not (any(map(_FLOAT.fullmatch, spellings)) and any(map(_FLOAT.fullmatch, self._ids))):
            rows[unknown] = self._rows_with(list(map(whole_number, spellings)))
        self._mark_roots(rows)
        rows[rows == np.arange(len(rows))] = NO_PARENT
        return rows

    def _rows_with(self, ids: Sequence[str | None]) -> Array:
        row_of: dict[Any, int] = self._row_of
        return np.fromiter(map(row_of.get, ids, repeat(_UNKNOWN)), np.int32, len(ids))

    def _mark_roots(self, rows: Array) -> None:
        """A parent that is no row's id must be a way to say that there is none."""
        unknown = np.flatnonzero(rows == _UNKNOWN).tolist()
        first_with: dict[str, int] = {}
        for row in unknown:
            first_with.setdefault(self._parents[row], row)
        markers = set(filter(is_root_marker, first_with))
        if orphans := [row for row in unknown if self._parents[row] not in markers]:
            raise self._unknown_parent(orphans[0], len(orphans))
        rows[unknown] = NO_PARENT
        if len(markers) > 1:  # beside empty parents, NA may be a region without a row, and #N/A a failed look-up
            table, row = self._locate(list(first_with.values())[1])
            ways = " and ".join(map(quoted, list(first_with)[:2]))
            self._note(f"{table.where(row)}: both {ways} are taken to mean that there is no parent")

    def _refuse_bad_ids(self) -> None:
        if "" in self._row_of:
            raise self._error(self._ids.index(""), "the row has no id; give it one, or remove it")
        if len(self._row_of) < len(self._ids):
            first_row: dict[str, int] = {}
            row = next(row for row, node in enumerate(self._ids) if first_row.setdefault(node, row) != row)
            table, first = self._locate(first_row[self._ids[row]])
            raise self._error(
                row,
                f"the id {quoted(self._ids[row])} is repeated from {table.where(first)}; a node has one row and one "
                "parent, so remove a row, or name the column of unique ids with --id-column",
            )

    def _unknown_parent(self, row: int, orphans: int) -> InputError:
        parent = self._parents[row]
        others = f" ({orphans:,} rows have an unknown parent)" if orphans > 1 else ""
        wanted = _loosely(parent)
        if similar := next((node for node in self._ids if _loosely(node) == wanted), None):
            cure = f"ids are matched as typed, so write {quoted(similar)} if that is meant"
        elif any(parent in (table.names or ()) for table in self._tables):
            cure = "it is a row's name, so if parents are given by name, pass that column as --id-column"
        elif re.fullmatch(r"-?([0-9]{16,}\.0|[0-9.,]+[eE]\+[0-9]+)", parent):
            cure = "it was saved as a float, which loses digits, so export the column as integers or text"
        else:
            cure = "add a row for it, or pass it as --root-marker if it means that there is no parent"
        return self._error(
            row, f"the parent {quoted(parent)} of {quoted(self._ids[row])} is no row's id{others}; {cure}"
        )

    def _error(self, row: int, message: str) -> InputError:
        table, row = self._locate(row)
        return InputError(f"{table.where(row)}: {message}" + (f"; {table.advice}" if table.advice else ""))

    def _locate(self, row: int) -> tuple[Table, int]:
        tables = iter(self._tables)
        while row >= len((table := next(tables)).ids):
            row -= len(table.ids)
        return table, row


def _lines(table: Table) -> Array:
    return np.arange(1, len(table.ids) + 1) if table.lines is None else np.asarray(table.lines, np.int64)


def _loosely(text: str) -> str:
    return unicodedata.normalize("NFKC", whole_number(text) or text).strip().casefold().lstrip("0")
