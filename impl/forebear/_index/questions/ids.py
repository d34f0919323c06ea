"""From a node's id to its row and back."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from forebear._errors import InputError, quoted
from forebear._index.file.arrays import Column, from_numbers, from_texts, to_numbers
from forebear._kernels.engine import Array

# A dictionary of all ids costs about as much as this many scans of the column.
_MOST_SCANS = 32

_INTEGER = re.compile("0|-?[1-9][0-9]{0,18}")


class Ids:
    """Ids are compared as text, so 7 finds "7" and "7" finds 7, but neither finds "007"."""

    def __init__(self, column: Column) -> None:
        self._column = column
        self._numbers = to_numbers(column) if pa.types.is_integer(column.type) else None
        self._are_rows = self._numbers is not None and np.array_equal(self._numbers, np.arange(len(column)))
        self._scans = 0

    @cached_property
    def all(self) -> Sequence[Any]:
        return range(len(self._column)) if self._are_rows else tuple(self.at(np.arange(len(self._column))))

    def at(self, rows: Array) -> list[Any]:
        if self._numbers is None:
            return list(self._column.take(from_numbers(rows)).to_pylist())
        return list((rows if self._are_rows else self._numbers[rows]).tolist())

    def row_of(self, node: object) -> int:
        rows = self._rows_with(str(node))
        if len(rows) > 1:
            raise InputError(f"{len(rows):,} nodes of the index have the id {quoted(node)}; give each node its own")
        if not rows:
            raise InputError(f"the index has no node with the id {quoted(node)}; {self._hint()}")
        return rows[0]

    def _rows_with(self, text: str) -> list[int]:
        if self._numbers is not None and not _INTEGER.fullmatch(text):
            return []
        if self._are_rows:
            return [int(text)] if 0 <= int(text) < len(self._column) else []
        if self._scans >= _MOST_SCANS and len(self._row_by_id) == len(self._column):
            row = self._row_by_id.get(text if self._numbers is None else int(text))
            return [] if row is None else [row]
        self._scans += 1
        if self._numbers is not None:
            return list(np.flatnonzero(self._numbers == int(text)).tolist())
        return self._scan_texts(text)

    def _scan_texts(self, text: str) -> list[int]:
        import pyarrow.compute as pc

        try:
            wanted = from_texts([text])[0]
        except InputError:  # not Unicode, so no id
            return []
        return list(pc.indices_nonzero(pc.equal(self._column, wanted)).to_pylist())

    @cached_property
    def _row_by_id(self) -> dict[Any, int]:
        return {node: row for row, node in enumerate(self.all)}

    def _hint(self) -> str:
        if len(self._column) == 0:
            return "it is empty"
        if self._are_rows:
            return f"its ids are the numbers from 0 to {len(self._column) - 1}"
        return f"an id is written exactly as in the source, such as {quoted(self._column[0].as_py())}"
