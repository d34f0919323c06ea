"""Splits delimited text into rows of cells."""

import io
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from importlib.util import find_spec, module_from_spec
from itertools import islice, tee
from typing import Any

from forebear._errors import InputError
from forebear._readers import limits

NCBI_DELIMITER = "\t|\t"

Row = tuple[int, list[str]]
"""The line on which a row starts, and its cells, with any space still around them."""


def blocks_of_lines(texts: Iterable[str], place: str) -> Iterator[list[str]]:
    """The lines, each with its end, which is LF, CRLF or CR."""
    unfinished, finished = "", 0
    for text in texts:
        lines = io.StringIO(unfinished + text, newline="").readlines()
        unfinished = lines.pop() if lines else ""
        finished += len(lines)
        if len(unfinished) > limits.LONGEST_ROW:
            raise _too_long(f"{place}, line {finished + 1}")
        if lines:
            yield lines
    yield [unfinished.rstrip("\x1a")]  # the end-of-file mark of DOS


def rows_of(
    lines: Iterable[str],
    delimiter: str,
    place: str,
    spanning: Callable[[tuple[int, list[str]]], None] = lambda row: None,
) -> Iterator[Row]:
    """`spanning` is told the first line's number, and the lines, of each row that has several."""
    if delimiter == NCBI_DELIMITER:  # it has no quoting, and ends each row with a tab and a bar
        return enumerate((line.rstrip("\r\n").removesuffix("\t|").split(delimiter) for line in lines), 1)
    if len(delimiter) > 1:
        return enumerate((_loosely_quoted(line, delimiter) for line in lines), 1)
    return _csv_rows(lines, delimiter, place, spanning)


def _csv_rows(
    lines: Iterable[str], delimiter: str, place: str, spanning: Callable[[tuple[int, list[str]]], None]
) -> Iterator[Row]:
    csv = _private_csv()
    as_typed, to_split = tee(lines)
    reader = csv.reader(to_split, delimiter=delimiter, strict=True, skipinitialspace=True)
    number = 0
    for line in as_typed:
        number += 1
        try:
            cells = next(reader)
        except csv.Error as error:
            if reader.line_num == number and "limit" in str(error):
                raise _too_long(f"{place}, line {number}") from None
            if reader.line_num > number or "expected after" not in str(error):
                raise InputError(
                    f"{place}, line {number}: a quote opens a cell and is not closed at a cell's end; "
                    'close it, and write a quote inside quotes as ""'
                ) from None
            cells = _loosely_quoted(line, delimiter)
        yield number, cells
        if reader.line_num > number:
            spanning((number, [line, *islice(as_typed, reader.line_num - number)]))
            number = reader.line_num


def _loosely_quoted(line: str, delimiter: str) -> list[str]:
    """For what is not strictly CSV: space may follow a quoted cell, and a cell such as `"Q" branch` stays as typed."""
    end = f"(?={re.escape(delimiter)}|$)"
    cell = re.compile(f'{re.escape(delimiter)}(?: *"((?:[^"]|"")*+)" *{end}|(.*?){end})')
    return [inside.replace('""', '"') or bare for inside, bare in cell.findall(delimiter + line.rstrip("\r\n"))]


@cache
def _private_csv() -> Any:
    """A copy of the csv module's core. Its limit on a cell is too low for real files, and the host program's to set."""
    spec: Any = find_spec("_csv")
    csv = module_from_spec(spec)
    spec.loader.exec_module(csv)
    csv.field_size_limit(limits.LONGEST_ROW)
    return csv


def _too_long(place: str) -> InputError:
    return InputError(
        f"{place}: the row is longer than the limit of {limits.LONGEST_ROW // limits.MIB} MiB; "
        "leave out the long column"
    )
