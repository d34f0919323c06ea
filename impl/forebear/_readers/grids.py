"""A table from rows of typed values whose header is one of the rows: a sheet, or a list of lists."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import dropwhile, islice
from typing import Any

import numpy as np

from forebear._readers.columns.spellings import EXACT_IN_A_FLOAT
from forebear._readers.columns.structure import indented_columns
from forebear._readers.columns.table import Cells, SuspectRow, Table
from forebear._readers.columns.values import column_of, text_of
from forebear._readers.guessing.headers import ROWS_SAMPLED, heading_of, outline_column, titles_of
from forebear._readers.options import ReadOptions

ERROR_MARK = "\ue0fb"
"""Stands before an error value such as #REF!, to tell it from text. It is a character for private use."""


def grid_table(place: str, rows: Callable[[], Iterable[Sequence[Any]]], options: ReadOptions) -> Table:
    """Make a table of rows, which start anew with each call. Empty rows and the space around a cell do not count."""

    def numbered() -> Iterator[tuple[int, Sequence[Any]]]:
        return ((number, row) for number, row in enumerate(rows(), 1) if not _is_blank(row))

    def read(positions: Sequence[int]) -> Cells:
        numbers, suspects = [], {}
        columns: dict[int, list[Any]] = {position: [] for position in positions}
        errors: dict[int, dict[int, str]] = defaultdict(dict)
        for number, row in dropwhile(lambda row: row[0] <= last_of_header, enumerate(rows(), 1)):
            for position in positions:
                if position < len(row) and type(cell := row[position]) is str and cell.startswith(ERROR_MARK):
                    errors[position][number] = cell.removeprefix(ERROR_MARK)
            if _is_blank(row):
                continue
            numbers.append(number)
            for position, values in columns.items():
                values.append(_tidied(row[position], position == outline) if position < len(row) else None)
            if isinstance(row[0], str) and row[0].startswith("#"):
                suspects[number] = SuspectRow(row[0], len(titles))
        typed = {position: column_of(values) for position, values in columns.items()}
        return Cells(typed, np.array(numbers, np.int64), suspects, errors=errors)

    first = [(number, [_text(cell) for cell in row]) for number, row in islice(numbered(), ROWS_SAMPLED)]
    heading = heading_of([(number, [cell.strip() for cell in row]) for number, row in first], options)
    titles, last_of_header = titles_of(heading), heading.header[0] if heading.header else 0
    outline = outline_column(titles, options)
    indented = indented_columns([row for number, row in first if number > last_of_header])
    return Table(place=place, titles=titles, read=read, heading=heading, indented=indented)


def _text(cell: Any) -> str:
    return "" if _tidied(cell) is None else text_of(cell)


def _is_blank(row: Sequence[Any]) -> bool:
    return (isinstance(row, list) and row.count("") == len(row)) or all(_tidied(cell) is None for cell in row)


def _tidied(cell: Any, keeps_indent: bool = False) -> Any:
    """Return None for an empty cell or an error, and an integer for a whole float: a sheet has one type for numbers."""
    if isinstance(cell, str):
        return None if cell.startswith(ERROR_MARK) else (cell.rstrip() if keeps_indent else cell.strip()) or None
    return int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < EXACT_IN_A_FLOAT else cell
