"""From what a caller gives as ids to the rows of an index, and back."""

import logging
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple, cast

import numpy as np
import pyarrow as pa

from forebear import _ids
from forebear._arrow import Column, coded, from_numbers, take, to_numbers
from forebear._errors import InputError, quoted
from forebear._index.id_rows import NO_ROW, SEVERAL_ROWS, IdRows
from forebear._index.questions.given import Entries, entries_of, is_one, ordered, values_at
from forebear._kernels.engine import Array

_FEW = 8
"""So many ids are sooner looked up one by one."""


class Found(NamedTuple):
    """Where the entries of a caller's column are in the index."""

    rows: Array
    """NO_ROW for a missing or unknown entry."""
    missing: int
    unknown: int
    are_integers: bool
    """Whether the entries were given as whole numbers."""
    problem: str
    """The sentence about the unknown ids, if there are any."""

    def warn(self, consequence: str, *, missing_too: bool = False) -> None:
        """Log one warning with the counts, unless all entries were found."""
        counts = {"unknown": self.unknown, "missing": self.missing * missing_too}
        if counted := " and ".join(f"{count:,} {kind}" for kind, count in counts.items() if count):
            problem, share = self.problem or "an id is missing", f"{counted} of {len(self.rows):,}"
            logging.getLogger("forebear").warning("%s; %s (%s)", problem, consequence, share)


class Ids:
    """The id column of an index. `forebear._ids` says which values are the same id."""

    def __init__(self, column: Column) -> None:
        self._column, self._rows = column, IdRows(column)
        self._numbers = to_numbers(column) if pa.types.is_integer(column.type) else None
        self.are_rows, self.rows_with = self._rows.are_rows, self._rows.of_text

    @cached_property
    def all(self) -> Sequence[Any]:
        return range(len(self._column)) if self.are_rows else tuple(self.at(np.arange(len(self._column))))

    def at(self, rows: Array) -> list[Any]:
        """The ids of these rows. For integers, numpy is the faster way."""
        return list(take(self._column, rows).to_pylist() if self._numbers is None else self._numbers[rows].tolist())

    def at_row(self, row: int) -> int | str:
        return cast(int | str, self._column[row].as_py())

    def column_at(self, rows: Array, like: Found) -> Column:
        """The ids of these rows, with null for NO_ROW. They are integers if ours can be, and the caller's were."""
        integers = self._rows.integers if like.are_integers else None
        return take(self._column if integers is None else from_numbers(integers), rows)

    def row_of(self, node: object) -> int:
        """The row of the one node with this id. Raises InputError if there is none, or several."""
        rows = self.rows_with(_ids.spelling(node) or str(node))
        rows = rows or next(filter(None, map(self.rows_with, _ids.other_spellings(node))), [])
        if len(rows) > 1:
            raise InputError(f"{len(rows):,} nodes of the index have the id {quoted(node)}; give each node its own")
        if not rows and _ids.has_lost_digits(node):
            raise InputError(f"the id {node} is a float too large to have kept all its digits; give integers or text")
        if not rows:
            raise InputError(self._no_node_with(node))
        return rows[0]

    def rows_of(self, nodes: object) -> Array:
        """The row of each id of a collection, or of a single one. Raises InputError if one is missing or unknown."""
        entries = [nodes] if is_one(nodes) else entries_of(nodes, "the ids")
        if len(entries) <= _FEW:
            return np.array(list(map(self.row_of, values_at(entries, np.arange(len(entries))))), np.intp)
        found = self._found(entries)
        if found.unknown:
            raise InputError(found.problem)
        return np.where(found.rows == NO_ROW, self.row_of(None), found.rows) if found.missing else found.rows

    def find(self, column: object, what: str = "the column") -> Found:
        """Look up each entry of a caller's column, which may have missing and unknown ids."""
        return self._found(entries_of(ordered(column, what), what))

    def hint(self) -> str:
        """What the ids look like, for a message about one that was not found."""
        if len(self._column) == 0:
            return "it is empty"
        if self.are_rows:
            return f"its ids are the numbers from 0 to {len(self._column) - 1}"
        return f"an id is written exactly as in the source, such as {quoted(self._column[0].as_py())}"

    def _found(self, entries: Entries) -> Found:
        column = _ids.column_of_ids(entries) if isinstance(entries, list) else entries
        rows, are_integers = self._rows.of_column(column).astype(np.intp), _ids.are_integers(column)
        if len(absent := np.flatnonzero(rows < 0)) == 0:
            return Found(rows, 0, 0, are_integers, "")
        texts = _ids.spellings(take(column, absent))
        lacking, codes = absent[to_numbers(texts.is_valid())], to_numbers(coded(texts.drop_null()).indices)
        firsts = lacking[np.unique(codes, return_index=True)[1]]
        nodes = values_at(entries, firsts)
        second_rows = self._second_try(nodes, rows[firsts])
        rows[lacking], unknown = second_rows[codes], np.flatnonzero(second_rows == NO_ROW)
        problem = self._no_node_with(nodes[unknown[0]], others=len(unknown) - 1) if len(unknown) else ""
        return Found(rows, texts.null_count, int((rows[lacking] == NO_ROW).sum()), are_integers, problem)

    def _second_try(self, nodes: list[object], rows: Array) -> Array:
        """The rows of ids that were not found once, by their other spellings. Refuses those that no row can be for."""
        if self._numbers is None:
            rows = np.where(rows == NO_ROW, self._rows.of_alternatives(list(map(_ids.other_spellings, nodes))), rows)
        for place in np.flatnonzero(rows < 0).tolist():
            if rows[place] == SEVERAL_ROWS or _ids.has_lost_digits(nodes[place]):
                self.row_of(nodes[place])
        return rows

    def _no_node_with(self, node: object, others: int = 0) -> str:
        more = f", nor with {others:,} more of those given" if others else ""
        return f"the index has no node with the id {quoted(node)}{more}; {self.hint()}"
