"""From rows of ids and parents to a forest: what marks a root, and which row a parent means."""

import re
import unicodedata
from collections.abc import Callable, MutableSequence, Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from typing import TypeVar

import numpy as np

from forebear._engine import Array
from forebear._errors import InputError, quoted
from forebear._forest import Forest
from forebear._readers.runs import runs_of
from forebear_spec.forests import NO_PARENT

Value = TypeVar("Value")

_ROOT_MARKERS = frozenset(
    {"", "0", "-1", "-", "–", "—", "null", "(null)", "none", "(none)", "nil", "na", "n/a", "#n/a", "<na>", "nan", "\\n"}
)
_UNKNOWN = -2

# Three zeros would be a thousand in one country or another. R writes 100000 as 1e+05.
_WHOLE = re.compile(r"(-?[0-9]{1,16})(?:[.,](?:0{1,2}|0{4,}))?|([1-9])e\+(0[5-9]|1[0-5])")
_FLOAT = re.compile(r"-?[0-9]+[.,][0-9]+")
_EXACT_IN_A_FLOAT = 2**53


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

    def remove(self, row: int) -> None:
        for column in (self.ids, self.parents, self.names, self.lines):
            if column is not None:
                del column[row]


def whole_number(text: str) -> str | None:
    """The integer that a number stands for, as "1" for "1.0", unless a float may have lost some of its digits."""
    if not (match := _WHOLE.fullmatch(text)):
        return None
    digits = match[1] or match[2] + "0" * int(match[3])
    return digits if abs(int(digits)) < _EXACT_IN_A_FLOAT else None


def is_root_marker(parent: str) -> bool:
    return (whole_number(parent) or parent.strip().casefold()) in _ROOT_MARKERS


def link(tables: Sequence[Table], root_marker: str | None) -> Forest:
    """One forest from the rows of all the tables. A parent may be in any of them."""
    return _Rows(tables, root_marker).forest()


class _Rows:
    def __init__(self, tables: Sequence[Table], root_marker: str | None) -> None:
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
        rows = np.fromiter(map(self._row_of.get, self._parents, repeat(_UNKNOWN)), np.int32, len(self._parents))
        unknown = np.flatnonzero(rows == _UNKNOWN).tolist()
        spellings = dict.fromkeys(map(self._parents.__getitem__, unknown))
        # Among ids such as 1.1 and 1.10, the parent 1.0 is an id that is missing, not a way to write 1.
        has_decimals = any(map(_FLOAT.fullmatch, spellings)) and any(map(_FLOAT.fullmatch, self._ids))
        meant = {parent: self._row_meant(parent, has_decimals) for parent in spellings}
        rows[unknown] = [meant[self._parents[row]] for row in unknown]
        if (orphans := np.flatnonzero(rows == _UNKNOWN)).size:
            raise self._unknown_parent(int(orphans[0]), len(orphans))
        rows[rows == np.arange(len(rows))] = NO_PARENT
        return rows

    def _row_meant(self, parent: str, has_decimals: bool) -> int:
        if not has_decimals and (number := whole_number(parent)) in self._row_of:
            return self._row_of[str(number)]
        return NO_PARENT if is_root_marker(parent) else _UNKNOWN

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
