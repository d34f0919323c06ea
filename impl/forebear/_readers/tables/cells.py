"""Splits delimited text into cells, row by row. This is the rule; `bulk` is a quicker way where it gives the same."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from importlib.util import find_spec, module_from_spec
from itertools import islice, tee
from types import ModuleType
from typing import Any

from forebear._errors import InputError
from forebear._readers import limits
from forebear._readers.tables.lines import too_long

NCBI_DELIMITER = "\t|\t"
NO_DELIMITER = "\x1f"
"""For a single column: no text has it."""
KEY_MARK = r"\s[-–—:=]\s"
AFTER_KEY = "\x1e\x1e"
"""Stands for the first KEY_MARK of a line, between an id and a path that may have such marks of its own."""

WORD = re.compile(r"[^ \r\n]+")

Split = tuple[int, list[str], Sequence[str]]
"""The line on which a row starts, its cells with any space still around them, and its lines as typed."""


def rows_of(
    lines: Iterable[str], delimiter: str, place: str, first: int = 1, *, keeps_indents: bool = False
) -> Iterator[Split]:
    """Split the lines into rows. It takes no line before the row that needs it."""
    if len(delimiter) == 1:
        return _csv_rows(lines, delimiter, place, first, keeps_indents)
    return ((number, _cells(line, delimiter), [line]) for number, line in enumerate(lines, first))


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == NCBI_DELIMITER:  # it has no quoting, and ends each row with a tab and a bar
        return line.rstrip("\r\n").removesuffix("\t|").split(delimiter)
    return re.split(KEY_MARK, line, maxsplit=1) if delimiter == AFTER_KEY else _loosely_quoted(line, delimiter)


def _csv_rows(lines: Iterable[str], delimiter: str, place: str, first: int, keeps_indents: bool) -> Iterator[Split]:
    csv = _private_csv()
    as_typed, to_split = tee(lines)
    reader = csv.reader(to_split, delimiter=delimiter, strict=True, skipinitialspace=not keeps_indents)
    for line in as_typed:
        before = reader.line_num
        try:
            cells = next(reader)
        except csv.Error as error:
            is_one_line = reader.line_num == before + 1
            if is_one_line and "limit" in str(error):
                raise too_long(f"{place}, line {first + before}") from None
            if not is_one_line or "expected after" not in str(error):
                raise InputError(
                    f"{place}, line {first + before}: a quote opens a cell and is not closed at a cell's end; "
                    'close it, and write a quote inside quotes as ""'
                ) from None
            cells = _loosely_quoted(line, delimiter)
        more = reader.line_num - before - 1
        yield first + before, cells, [line, *islice(as_typed, more)] if more else (line,)


def _loosely_quoted(line: str, delimiter: str) -> list[str]:
    """For what is not strictly CSV: space may follow a quoted cell, and a cell such as `"Q" branch` stays as typed."""
    end = f"(?={re.escape(delimiter)}|$)"
    cell = re.compile(f'{re.escape(delimiter)}(?: *"((?:[^"]|"")*+)" *{end}|(.*?){end})')
    return [inside.replace('""', '"') or bare for inside, bare in cell.findall(delimiter + line.rstrip("\r\n"))]


class Alignment:
    """The columns of a table that is laid out with spaces, where a cell may be blank or hold spaces of its own."""

    def __init__(self, width: int, spans: Sequence[tuple[int, int]]) -> None:
        """`spans` says where each title stands in its line, or is empty if that is not known."""
        self._width = width
        self._starts = {start: column for column, (start, _) in enumerate(spans)}
        self._ends = {end: column for column, (_, end) in enumerate(spans)}

    def cells(self, line: str, words: list[str]) -> list[str]:
        """By their places if they stand under the titles, and else the last cell takes the words that are left."""
        count = len(words) - (words[-1:] == [""])
        if '"' in line and count <= self._width:
            return words
        placed = self._placed(line) if "  " in line else None
        if placed and (count > self._width or "" in placed[:count]):
            return placed
        return re.split(" +", line.strip(" \r\n"), maxsplit=self._width - 1) if count > self._width else words

    def _placed(self, line: str) -> list[str] | None:
        cells, column, before = [""] * self._width, -1, -2
        for word in WORD.finditer(line):
            under = self._starts.get(word.start(), self._ends.get(word.end(), -1))
            if under > column:
                column, cells[under] = under, word[0]
            elif column == self._width - 1 or word.start() == before + 1:
                cells[column] += line[before : word.end()]
            else:
                return None
            before = word.end()
        return cells


@cache
def _private_csv() -> ModuleType:
    """A copy of the csv module's core. Its limit on a cell is too low for real files, and the host program's to set."""
    spec: Any = find_spec("_csv")
    csv = module_from_spec(spec)
    spec.loader.exec_module(csv)
    csv.field_size_limit(limits.LONGEST_ROW)
    return csv
