"""Reads CSV, TSV and their kin. Each row that is not empty is handed on, or is an error."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from forebear._arrow import Column, from_texts
from forebear._errors import InputError, quoted
from forebear._kernels.engine import Array
from forebear._readers import limits
from forebear._readers.columns.table import ROWS_SAMPLED, Cells, Heading, SuspectRow, Table, too_many_cells
from forebear._readers.columns.values import joined
from forebear._readers.opening.files import File
from forebear._readers.options import Listener
from forebear._readers.tables.cells import NCBI_DELIMITER, Alignment, rows_of
from forebear._readers.tables.lines import Lines

_UNDECODED = re.compile("[\ud800-\udfff]")

Batch = tuple[list[Column], Array]
"""Some rows: their cells in the wanted columns, and their lines."""


class Layout(NamedTuple):
    delimiter: str
    titles: Sequence[str]
    heading: Heading = Heading(None, [], [])
    alignment: Alignment | None = None


class Text:
    """A file of delimited text. Its first lines are held, and the rest streams each time that columns are parsed."""

    def __init__(self, file: File, listener: Listener) -> None:
        self.file, self.listener, self.has_warned_of_quotes = file, listener, False
        with self.lines() as lines:
            self.first_lines = lines.ahead(ROWS_SAMPLED)

    @contextmanager
    def lines(self) -> Iterator[Lines]:
        with closing(self.file.chunks(may_come_again=True)) as chunks:
            yield Lines(self.file, chunks)

    def table(self, layout: Layout) -> Table:
        def parse(positions: Sequence[int], indented: int | None) -> Cells:
            with self.lines() as lines:
                lines.ahead(len(self.first_lines))
                return Body(self, lines, layout, indented).read(positions)

        return Table(
            place=self.file.name,
            titles=layout.titles,
            parse=parse,
            heading=layout.heading,
            encoding=self.file.encoding,
            delimiter=layout.delimiter,
            unit="line",
        )


class Body:
    """The rows below the header. Arrow splits each regular block, and the others go row by row."""

    def __init__(self, text: Text, lines: Lines, layout: Layout, indented: int | None = None) -> None:
        self._text = text
        self._place = text.file.name
        self._lines = lines
        self._delimiter = layout.delimiter
        self._width = len(layout.titles)
        self._header_line = layout.heading.header[0] if layout.heading.header else 0
        self._alignment = layout.alignment
        self._indented = None if layout.delimiter == " " and self._width > 1 else indented
        self._suspects: dict[int, SuspectRow] = {}
        self._undecoded: dict[int, dict[int, int]] = defaultdict(dict)

    def read(self, positions: Sequence[int]) -> Cells:
        pieces: list[list[Column]] = [[] for _ in positions]
        lines: list[Array] = []
        rows = 0
        for columns, numbers in self.batches(positions):
            for piece, column in zip(pieces, columns, strict=True):
                piece.append(column)
            lines.append(numbers)
            limits.check_size(rows := rows + len(numbers), self._place)
            self._text.listener.count(rows)
        whole = {position: joined(pieces.pop(0)) for position in positions}
        return Cells(whole, np.concatenate(lines), self._suspects, self._undecoded)

    def batches(self, positions: Sequence[int]) -> Iterator[Batch]:
        yield self._by_row(positions)
        while (block := self._lines.block()) is not None:
            yield self._in_bulk(block, positions) or self._by_row(positions)

    def _in_bulk(self, block: bytes, positions: Sequence[int]) -> Batch | None:
        from forebear._readers.tables import bulk

        split = bulk.split(block, self._delimiter, self._width, positions, self._indented)
        if split is None:
            self._lines.split(block)
            return None
        first = self._lines.taken + 1
        self._lines.taken += int(split.starts[-1])
        if len(split.starts) <= split.starts[-1] and not self._text.has_warned_of_quotes:
            typed = block.splitlines()
            for start, stop in pairwise(split.starts.tolist()):
                if stop > start + 1:
                    self._warn_of_quotes(first + start, [line.decode(errors="replace") for line in typed[start:stop]])
        return split.columns, first + split.starts[:-1]

    def _by_row(self, positions: Sequence[int]) -> Batch:
        """The lines that are waiting, and on until a row ends where a block does."""
        lines, width = self._lines, self._width
        numbers: list[int] = []
        picked: list[str] = []
        rows = rows_of(lines, self._delimiter, self._place, lines.taken + 1, keeps_indents=self._indented is not None)
        while lines.waiting:
            number, cells, typed = next(rows)
            if number <= self._header_line:
                continue
            if len(typed) > 1:
                self._warn_of_quotes(number, typed)
            elif self._alignment:
                cells = self._alignment.cells(typed[0], cells)
            if len(cells) != width or cells[0].lstrip()[:1] in "#":
                if not any(map(str.strip, cells)):
                    continue
                cells = self._evened(number, cells)
            picked += map(cells.__getitem__, positions)
            numbers.append(number)
        step = len(positions)
        columns = [self._column(picked[offset::step], position, numbers) for offset, position in enumerate(positions)]
        return columns, np.array(numbers, np.int64)

    def _evened(self, number: int, cells: list[str]) -> list[str]:
        first = cells[0].strip()
        count = len(cells) if any(map(str.strip, cells[self._width :])) else min(len(cells), self._width)
        if first.startswith("#"):
            self._suspects[number] = SuspectRow(first, count)
        elif count > self._width:
            raise too_many_cells(f"{self._place}, line {number}", count, self._width, self._delimiter)
        elif count < self._width:
            if self._delimiter == NCBI_DELIMITER:
                raise InputError(f"{self._place}, line {number}: the row is cut off; fetch the file again")
            self._suspects[number] = SuspectRow(first, count)
        return cells + [""] * (self._width - len(cells))

    def _column(self, cells: list[str], position: int, numbers: Sequence[int]) -> Column:
        cells = list(map(str.rstrip if position == self._indented else str.strip, cells))
        if not (letters := "".join(cells)).isascii() and _UNDECODED.search(letters):
            for row, cell in enumerate(cells):
                if found := _UNDECODED.search(cell):
                    self._undecoded[position][numbers[row]] = ord(found[0]) & 0xFF
                    cells[row] = cell.encode(errors="backslashreplace").decode()
        return from_texts(cells)

    def _warn_of_quotes(self, number: int, typed: Sequence[str]) -> None:
        """Two stray quotes, such as ditto marks, make one cell of all the rows between them, and that is valid CSV."""
        if not self._text.has_warned_of_quotes and all(
            line.count(self._delimiter) == self._width - 1 for line in typed
        ):
            self._text.has_warned_of_quotes = True
            self._text.listener.note(
                f"{self._place}, line {number}: a quoted cell takes in line {number + 1}, {quoted(typed[1].strip())}, "
                'which has the form of a row; if it is one, write a cell such as "5 as """5"'
            )
