"""Reads CSV, TSV and NCBI's nodes.dmp. Each row that is not empty becomes a node, an error or a note to the user."""

import re
from array import array
from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile
from operator import itemgetter

from forebear._errors import InputError, quoted
from forebear._readers import limits
from forebear._readers.opening import encodings
from forebear._readers.options import Listener, Options
from forebear._readers.tables import non_rows
from forebear._readers.tables.cells import NCBI_DELIMITER, Row, blocks_of_lines, rows_of
from forebear._readers.tables.id_column import choose_columns
from forebear._readers.tables.layout import LINES_SAMPLED, Layout, layout_of
from forebear._readers.tables.table import Table

_UNDECODED = re.compile("[\udc80-\udcff]")


def read_delimited(place: str, chunks: Iterable[bytes], encoding: str, options: Options, listener: Listener) -> Table:
    # Bytes that do not decode are no harm in a column that goes unused, so they are looked for afterwards.
    texts = encodings.decoded(chunks, encoding, place, errors="surrogateescape")
    lines = chain.from_iterable(blocks_of_lines(texts, place))
    sample = _first_lines(lines)
    layout = layout_of(sample, options, place)
    if layout is None:
        if any(line.strip() for line in lines):
            raise InputError(f"{place}: the table starts after more than {LINES_SAMPLED} empty rows; remove them")
        return Table(place, [], [])

    body = _Body(place, layout)
    last_of_header = layout.header[0] if layout.header else 0
    rows = rows_of(chain(sample, lines), layout.delimiter, place, body.spanning.append)
    body.fill(dropwhile(lambda row: row[0] <= last_of_header, rows))
    columns = choose_columns(layout.titles, body.cells.__getitem__, options.root_marker)
    names = None if columns.name is None else body.cells[columns.name]
    table = Table(place, body.cells[columns.id], body.cells[columns.parent], names, body.lines)

    non_rows.refuse_rows_in_quotes(table, layout, columns, body.spanning)
    non_rows.drop_remarks(table, body.short, listener)
    _refuse_undecoded(table, encoding)
    if layout.header:
        non_rows.check_header(table, layout, columns, options, listener)
    else:
        table.advice = (
            "if the first row is a header, pass --header; if the columns are not id then parent, name them with "
            "--id-column and --parent-column"
        )
    return table


def _first_lines(lines: Iterator[str]) -> list[str]:
    sample: list[str] = []
    size = 0
    for line in lines:
        sample.append(line)
        size += len(line)
        if len(sample) == LINES_SAMPLED or size > limits.MIB:
            break
    return sample


class _Body:
    """The rows below the header, in those columns that may be needed."""

    def __init__(self, place: str, layout: Layout) -> None:
        self._place = place
        self._layout = layout
        self._width = len(layout.titles.titles)
        self.cells: dict[int, list[str]] = {}
        self.lines = array("q")
        self.short: dict[int, str] = {}
        """The first cell of each row that ends before its parent's cell."""
        self.spanning: list[tuple[int, list[str]]] = []
        """The first line's number, and the lines, of each row that has several."""

    def fill(self, rows: Iterable[Row]) -> None:
        titles, width, lines = self._layout.titles, self._width, self.lines
        needed = list({column for node in titles.ids for column in titles.columns(node) if column is not None})
        pick, key = itemgetter(*needed), titles.ids[0]
        picked: list[str] = []
        for line, cells in rows:
            if len(cells) != width or not cells[key].strip():
                if not any(map(str.strip, cells)):
                    continue
                cells = self._evened(line, cells)
            picked += pick(cells)
            lines.append(line)
        self.cells = {
            column: list(map(str.strip, picked[position :: len(needed)])) for position, column in enumerate(needed)
        }

    def _evened(self, line: int, cells: list[str]) -> list[str]:
        where, delimiter = f"{self._place}, line {line}", self._layout.delimiter
        if delimiter == NCBI_DELIMITER and len(cells) < self._width:
            raise InputError(f"{where}: the row is cut off; fetch the file again")
        if any(map(str.strip, cells[self._width :])):
            raise InputError(
                f"{where}: the row has {len(cells):,} cells where the table has {self._width:,} columns; "
                f"put a cell that contains {quoted(delimiter)} in quotes"
            )
        if len(cells) <= self._layout.titles.parent or len(cells) == 1:
            self.short[len(self.lines)] = cells[0].strip()
        return cells + [""] * (self._width - len(cells))


def _refuse_undecoded(table: Table, encoding: str) -> None:
    columns = [table.ids, table.parents, table.names or []]
    if any(not text.isascii() and _UNDECODED.search(text) for text in map("".join, columns)):
        for row in range(len(table.ids)):
            if found := _UNDECODED.search("".join(column[row] for column in columns if column)):
                raise encodings.wrong_encoding(table.where(row), ord(found[0]) - 0xDC00, encoding)
