"""Looks into the XML of a workbook for what python-calamine does not tell.

It gives error values and unsaved formulas as empty cells, so they are rewritten as marked text before it reads them.
It fills the rectangle around a sheet's values, so the size of that is measured first. It has no merged cells for
OpenDocument.
"""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import IO

from forebear._errors import InputError
from forebear._readers import limits
from forebear._readers.columns.spellings import NO_SAVED_VALUE
from forebear._readers.grids import ERROR_MARK

_MARK, _UNSAVED = ERROR_MARK.encode(), NO_SAVED_VALUE.encode()
_CHUNK = 4 * limits.MIB

_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml|content\.xml", re.IGNORECASE)
_END_OF_ROW = re.compile(rb"(?s).*row>")

# Excel's: <c r="B3" t="e"><f>A2</f><v>#REF!</v></c>
_FILLED = re.compile(rb""" r=["']([A-Z]+)([0-9]+)["'][^>]*(?<!/)>(?!</|<(?:\w+:)?row|\s*<(?:\w+:)?c )""")
_MAY_FAIL = re.compile(rb"""t=["']e["']|[<:]f[ >/]""")
_CELL = re.compile(rb"(?s)<((?:\w+:)?)c( [^>]*)?(?<!/)>(.*?)</\1c>")
_TYPE = re.compile(rb""" t=["'](\w+)["']""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_VALUE = re.compile(rb"<(?:\w+:)?v(?: [^>]*)?>([^<]+)")
_COMPUTED = re.compile(rb"(?:</(?:\w+:)?f>|[<:]f [^>]*/>)\s*<(?:\w+:)?v>(?!0<)")

# OpenDocument's: <table:table-cell table:formula="…" calcext:value-type="error"><text:p>#REF!</text:p></…>
_OPEN_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)( [^>]*|/)?>")
_OPEN_CELL = re.compile(rb"(?s)<table:table-cell( [^>]*?(?:formula=|\"error\")[^>]*?)(?:/>|>(.*?)</table:table-cell>)")
_SPANNED = re.compile(rb'table:number-rows-spanned="([0-9]{1,9})"')
_REPEATED = re.compile(rb'table:number-(?:rows|columns)-repeated="([0-9]{1,9})"')

Merges = dict[int, list[tuple[tuple[int, int], tuple[int, int]]]]
"""For each sheet, the first and last row and column of its merged cells, all from 0, as python-calamine has Excel's."""


def with_errors_shown(place: str, archive: zipfile.ZipFile) -> IO[bytes] | None:
    """Return a copy with each error value and unsaved formula as marked text, if there are any.

    Refuse a workbook that is mostly empty.
    """
    sheets = [name for name in archive.namelist() if _SHEET.fullmatch(name)]
    is_open_document = sheets == ["content.xml"]
    spans = [span for name in sheets for span in (_open_spans if is_open_document else _spans)(_rows(archive, name))]
    if sum(max(0, cells - 4 * values) for cells, values in spans) > limits.MOST_EMPTY_CELLS:
        raise InputError(
            f"{place}: its values lie so far apart that the empty cells between them are more than the limit of "
            f"{limits.MOST_EMPTY_CELLS:,}; delete what lies far from the table"
        )
    marking = {name: _marked_open if is_open_document else _marker_for(archive, name) for name in sheets}
    if all(mark(rows) == rows for name, mark in marking.items() for rows in _rows(archive, name)):
        return None
    with zipfile.ZipFile(copy := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as marked:
        for name in dict.fromkeys(archive.namelist()):
            with marked.open(name, "w") as part:
                part.writelines(map(marking.get(name, bytes), _rows(archive, name)))
    return copy


def merges_of_open_document(archive: zipfile.ZipFile) -> Merges:
    merges = Merges()
    if "content.xml" in archive.namelist() and any(map(_SPANNED.search, _rows(archive, "content.xml"))):
        for sheet, row, column, attributes in _open_cells(_rows(archive, "content.xml")):
            if spanned := _SPANNED.search(attributes):
                corners = (row - 1, column - 1), (row + int(spanned[1]) - 2, column - 1)
                merges.setdefault(sheet - 1, []).append(corners)
    return merges


def _rows(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Yield a part of the archive in pieces that end where a row does."""
    rest: list[bytes] = []
    with archive.open(name) as part:
        while chunk := part.read(_CHUNK):
            if rows := _END_OF_ROW.match(chunk):
                yield b"".join([*rest, rows[0]])
                rest, chunk = [], chunk[rows.end() :]
            rest.append(chunk)
    yield b"".join(rest)


def _spans(pieces: Iterator[bytes]) -> Iterator[tuple[int, int]]:
    """Yield the number of cells in the rectangle around the values of an Excel sheet, and the number of values."""
    columns, rows, values = set[bytes](), set[int](), 0
    for cells in filter(None, map(_FILLED.findall, pieces)):
        letters, numbers = zip(*cells, strict=True)
        columns.update(letters)
        rows.update((int(numbers[0]), max(map(int, set(numbers)))))
        values += len(cells)
    places = [sum(26**power * (letter - 64) for power, letter in enumerate(column[::-1])) for column in columns]
    if values:
        yield (max(places) - min(places) + 1) * (max(rows) - min(rows) + 1), values


def _open_spans(pieces: Iterator[bytes]) -> Iterator[tuple[int, int]]:
    """Yield the same for each sheet of an OpenDocument workbook."""
    for _, cells in groupby(_open_cells(pieces), itemgetter(0)):
        _, rows, columns, _ = zip(*cells, strict=True)
        yield max(rows) * max(columns), len(rows)


def _open_cells(pieces: Iterator[bytes]) -> Iterator[tuple[int, int, int, bytes]]:
    """Yield each filled cell's sheet, last row and last column, all from 1, and attributes. One may stand for many."""
    sheet = row = column = 0
    for tag, attributes in (found for piece in pieces for found in _OPEN_TAG.findall(piece)):
        count = int(repeated[1]) if (repeated := _REPEATED.search(attributes)) else 1
        if tag == b"table":
            sheet, row = sheet + 1, 0
        elif tag == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value-type" in attributes or b"formula" in attributes:
                yield sheet, row, column, attributes


def _marker_for(archive: zipfile.ZipFile, name: str) -> Callable[[bytes], bytes]:
    """Return a function that marks the failed cells of a sheet.

    XlsxWriter saves 0 for every formula, and asks for all of them to be calculated when the workbook is opened.
    """
    book = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
    has_placeholders = b'fullCalcOnLoad="1"' in book and not any(map(_COMPUTED.search, _rows(archive, name)))
    mark = partial(_marked_cell, has_placeholders)
    return lambda rows: _CELL.sub(mark, rows) if _MAY_FAIL.search(rows) else rows


def _marked_cell(has_placeholders: bool, cell: re.Match[bytes]) -> bytes:
    prefix, attributes, content = cell.groups(b"")
    kind, value = (found[1] if found else b"" for found in (_TYPE.search(attributes), _VALUE.search(content)))
    if kind != b"e":
        is_saved = kind in (b"str", b"inlineStr") or (value and not has_placeholders)
        if is_saved or not _FORMULA.search(content):
            return cell[0]
        value = _UNSAVED
    return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (
        prefix,
        _TYPE.sub(b"", attributes),
        prefix,
        _MARK + value,
        prefix,
        prefix,
    )


def _marked_open(rows: bytes) -> bytes:
    def marked(cell: re.Match[bytes]) -> bytes:
        attributes, content = cell.groups(b"")
        shown = re.sub(rb"<[^>]*>", b"", content).strip().replace(b'"', b"")
        if b'"error"' not in attributes and (b"value-type" in attributes or shown):
            return cell[0]
        repeated = b"".join(b" " + found[0] for found in _REPEATED.finditer(attributes))
        value = _MARK + (shown or _UNSAVED)
        return b'<table:table-cell%b office:value-type="string" office:string-value="%b"/>' % (repeated, value)

    return _OPEN_CELL.sub(marked, rows)
