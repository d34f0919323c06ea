"""Rows of typed values, of which one may be the header: a sheet, or a list of lists."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

import numpy as np

from forebear._readers.columns.spellings import EXACT_IN_A_FLOAT
from forebear._readers.columns.table import ROWS_SAMPLED, Cells, Heading, Row, SuspectRow, Table
from forebear._readers.columns.values import column_of, text_of

ERROR_MARK = "\ue0fb"
"""Stands before an error value such as #REF!, to tell it from text. It is a character for private use."""


@dataclass(frozen=True)
class Grid:
    """`rows` starts anew with each call. Empty rows and the space around a cell do not count."""

    place: str
    rows: Callable[[], Iterable[Sequence[object]]]
    merges: Mapping[int, Mapping[int, int]] = field(default_factory=dict)
    """By its first row and column, the last row of each merged cell. Its other columns stay empty."""
    hides_errors: bool = False

    @cached_property
    def first_rows(self) -> list[Row]:
        """As text, with the space around each cell."""
        rows = ((number, row) for number, row, _ in self._below(0) if not _is_blank(row))
        return [(number, list(map(_text, row))) for number, row in islice(rows, ROWS_SAMPLED)]

    def table(self, titles: Sequence[str], heading: Heading) -> Table:
        def parse(positions: Sequence[int], indented: int | None) -> Cells:
            numbers, suspects, merged = [], {}, defaultdict(list)
            columns: dict[int, list[object]] = {position: [] for position in positions}
            errors: dict[int, dict[int, str]] = defaultdict(dict)
            for number, row, covered in self._below(heading.header[0] if heading.header else 0):
                for position in positions:
                    if position < len(row) and type(cell := row[position]) is str and cell.startswith(ERROR_MARK):
                        errors[position][number] = cell.removeprefix(ERROR_MARK)
                if _is_blank(row):
                    continue
                numbers.append(number)
                for position in covered:
                    merged[position].append(number)
                for position, values in columns.items():
                    values.append(_tidied(row[position], position == indented) if position < len(row) else None)
                if isinstance(row[0], str) and row[0].startswith("#"):
                    suspects[number] = SuspectRow(row[0], len(titles))
            typed = {position: column_of(values) for position, values in columns.items()}
            return Cells(typed, np.array(numbers, np.int64), suspects, errors=errors, merged=merged)

        return Table(place=self.place, titles=titles, parse=parse, heading=heading, hides_errors=self.hides_errors)

    def _below(self, header: int) -> Iterator[tuple[int, Sequence[object], Iterable[int]]]:
        """Yield each row's number, its cells, and the columns in which it has the value of a merged cell above.

        A row with no value of its own stays empty, since it only makes the row above it taller. A value ends a merged
        cell, since pandas gives those of OpenDocument too many rows.
        """
        reaching: dict[int, tuple[int, object]] = {}  # by column, the merged cell's last row and its value
        for number, row in islice(enumerate(self.rows(), 1), header, None):
            reaching = {at: cell for at, cell in reaching.items() if number <= cell[0] and row[at] in ("", cell[1])}
            covered = {column: value for column, (_, value) in reaching.items()}
            reaching |= {at: (last, row[at]) for at, last in self.merges.get(number, {}).items() if row[at] != ""}
            if covered and not _is_blank(row):
                row = [covered.get(column, cell) for column, cell in enumerate(row)]
            yield number, row, covered


def _text(cell: object) -> str:
    return "" if _tidied(cell) is None else text_of(cell)


def _is_blank(row: Sequence[object]) -> bool:
    return (isinstance(row, list) and row.count("") == len(row)) or all(_tidied(cell) is None for cell in row)


def _tidied(cell: object, keeps_indent: bool = False) -> object:
    """Return None for an empty cell or an error, and an integer for a whole float: a sheet has one type for numbers."""
    if isinstance(cell, str):
        return None if cell.startswith(ERROR_MARK) else (cell.rstrip() if keeps_indent else cell.strip()) or None
    return int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < EXACT_IN_A_FLOAT else cell
