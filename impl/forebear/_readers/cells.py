"""Splits delimited text into rows of cells."""

import io
import re
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.util import find_spec, module_from_spec
from itertools import chain
from typing import Any

from forebear._errors import InputError
from forebear._readers import limits

NCBI_DELIMITER = "\t|\t"

Row = tuple[int, list[str]]
"""The line on which a row starts, and its cells, with any space and line end still around them."""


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


def rows_of(lines: Iterable[str], delimiter: str, place: str) -> Iterator[Row]:
    if delimiter == NCBI_DELIMITER:  # it has no quoting, and ends each row with a tab and a bar
        return enumerate((line.rstrip("\r\n").removesuffix("\t|").split(delimiter) for line in lines), 1)
    return _rows_with_quotes(iter(lines), delimiter, place)


def _rows_with_quotes(lines: Iterator[str], delimiter: str, place: str) -> Iterator[Row]:
    separator = None if delimiter == " " else delimiter
    number = 1
    for line in lines:
        if '"' in line:
            cells, length = _quoted_row(line, lines, delimiter, place, number)
            yield number, cells
            number += length
        else:
            yield number, line.split(separator)
            number += 1


def _quoted_row(line: str, lines: Iterator[str], delimiter: str, place: str, number: int) -> tuple[list[str], int]:
    """The cells of a row that starts with this line, and how many lines it takes."""
    if len(delimiter) > 1:
        return _loosely_quoted(line, delimiter), 1
    csv = _private_csv()
    reader = csv.reader(chain([line], lines), delimiter=delimiter, strict=True, skipinitialspace=True)
    try:
        return next(reader), reader.line_num
    except csv.Error as error:
        if reader.line_num == 1 and "expected after" in str(error):
            return _loosely_quoted(line, delimiter), 1
    raise InputError(
        f"{place}, line {number}: a quote opens a cell and is not closed at a cell's end within the limit of "
        f'{limits.LONGEST_ROW // limits.MIB} MiB; close it, and write a quote inside quotes as ""'
    )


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
