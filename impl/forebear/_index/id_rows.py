"""Finds the rows of ids in a column of them, again and again. What speeds that up is built when it first pays."""

import re
from functools import cached_property
from itertools import chain, repeat

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, coded, from_texts, text, to_numbers
from forebear._errors import InputError
from forebear._ids import INTEGER, plain_integers, spellings
from forebear._kernels.engine import Array

NO_ROW = -1
SEVERAL_ROWS = -2

_MOST_SCANS = 32
"""A dictionary of all ids costs about as much as this many scans of the column."""
_SPARSEST = 8
"""Integers that span at most this many times their count index a table directly."""
_SHORT_INTEGER = re.compile(f"(?=.{{1,20}}$)(?:{INTEGER})")


class IdRows:
    """The rows of an `id_column`."""

    def __init__(self, column: Column) -> None:
        self._column = column
        self._is_text = not pa.types.is_integer(column.type)
        self.are_rows = not self._is_text and np.array_equal(to_numbers(column), np.arange(len(column)))
        self._scans = 0

    @cached_property
    def integers(self) -> Array | None:
        """The ids as int64 if they are all integers, even if they are held as text."""
        if self._is_text and not (len(self._column) and _SHORT_INTEGER.fullmatch(self._column[-1].as_py())):
            return None
        numbers, is_integer = plain_integers(self._column)
        return numbers if is_integer.all() else None

    def of_column(self, wanted: Column) -> Array:
        """For each entry of a column of any type, the row with that id, NO_ROW or SEVERAL_ROWS."""
        if self._integer_table is None:
            return self._of_texts(spellings(wanted))
        numbers, is_integer = plain_integers(wanted)
        return np.where(is_integer, self._integer_table.rows_of(numbers), NO_ROW)

    def of_alternatives(self, alternatives: list[list[str]]) -> Array:
        """For each list of texts, what `of_column` gives for one of them that is an id, or NO_ROW."""
        rows = np.full(len(alternatives), NO_ROW)
        if texts := list(chain.from_iterable(alternatives)):
            found, owners = self.of_column(from_texts(texts)), np.repeat(range(len(rows)), list(map(len, alternatives)))
            rows[owners[found != NO_ROW][::-1]] = found[found != NO_ROW][::-1]  # of several assignments the last stays
        return rows

    def of_text(self, wanted: str) -> list[int]:
        """The rows of all the ids that are spelled so."""
        if not self._is_text and not _SHORT_INTEGER.fullmatch(wanted):
            return []
        if self.are_rows:
            return [int(wanted)] if 0 <= int(wanted) < len(self._column) else []
        key = wanted if self._is_text else int(wanted)
        if self._has_dictionary():
            return [self._dictionary[key]] if key in self._dictionary else []
        is_match = self._equals(wanted) if self._is_text else to_numbers(self._column) == key
        return list(np.flatnonzero(is_match).tolist())

    def _equals(self, wanted: str) -> Array:
        import pyarrow.compute as pc

        try:
            return to_numbers(pc.equal(self._column, text(wanted)))
        except InputError:  # not Unicode, so in no index
            return np.zeros(0, bool)

    def _of_texts(self, wanted: Column) -> Array:
        import pyarrow.compute as pc

        if len(wanted) < len(self._column) // _SPARSEST + _MOST_SCANS and self._has_dictionary():
            return np.fromiter(map(self._dictionary.get, wanted.to_pylist(), repeat(NO_ROW)), np.int32, len(wanted))
        distinct = coded(wanted.dictionary_encode(null_encoding="encode"))
        codes = pc.index_in(self._column, value_set=distinct.dictionary)
        rows = np.flatnonzero(to_numbers(codes.is_valid()))
        return _table(to_numbers(codes)[rows], rows, len(distinct.dictionary))[to_numbers(distinct.indices)]

    @cached_property
    def _integer_table(self) -> "_IntegerTable | None":
        return None if self.integers is None else _IntegerTable(self.integers)

    def _has_dictionary(self) -> bool:
        """Count one more scan, and return whether the dictionary can take its place."""
        self._scans += 1
        return self._scans > _MOST_SCANS and len(self._dictionary) == len(self._column)

    @cached_property
    def _dictionary(self) -> dict[object, int]:
        ids = self._column.to_pylist() if self._is_text else to_numbers(self._column).tolist()
        return dict(zip(ids, range(len(ids)), strict=True))


class _IntegerTable:
    """Dense integers are their own places in it, and sparse ones are found by bisection."""

    def __init__(self, ids: Array) -> None:
        self._least, most = (int(ids.min()), int(ids.max())) if len(ids) else (0, 0)
        self._sorted: Array | None = None
        if most - self._least <= _SPARSEST * len(ids):
            places, size = ids - self._least, most - self._least + 1
        else:
            self._sorted, places = np.unique(ids, return_inverse=True)
            size = len(self._sorted)
        self._rows = _table(places, np.arange(len(ids)), size + 1)

    def rows_of(self, wanted: Array) -> Array:
        nowhere = len(self._rows) - 1
        if self._sorted is None:  # as unsigned numbers, those below the least are beyond the end too
            places = np.minimum((wanted - self._least).view(np.uint64), nowhere).view(np.int64)
        else:
            places = np.searchsorted(self._sorted, wanted)
            places[self._sorted[np.minimum(places, nowhere - 1)] != wanted] = nowhere
        return self._rows.take(places)


def _table(places: Array, rows: Array, size: int) -> Array:
    """For each place below the size, the row that has it, NO_ROW or SEVERAL_ROWS."""
    table = np.full(size, NO_ROW, np.int32)
    table[places] = rows
    table[places[table[places] != rows]] = SEVERAL_ROWS
    return table
