"""Reads CSV, TSV and NCBI's nodes.dmp. Each row that is not empty becomes a node or an error."""

import re
from array import array
from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile

from forebear._errors import InputError, quoted
from forebear._readers import encodings, limits
from forebear._readers.cells import Row, blocks_of_lines, rows_of
from forebear._readers.layout import LINES_SAMPLED, Layout, layout_of
from forebear._readers.options import Listener, Options
from forebear._readers.table import Table, whole_number

_UNDECODED = re.compile("[\udc80-\udcff]")


def read_delimited(place: str, chunks: Iterable[bytes], encoding: str, options: Options, listener: Listener) -> Table:
    # Bytes that do not decode are no harm in a column that goes unused, so they are looked for afterwards.
    texts = encodings.decoded(chunks, encoding, place, errors="surrogateescape")
    lines = chain.from_iterable(blocks_of_lines(texts, place))
    sample = _first_lines(lines)
    layout = layout_of(sample, options, place)
    table = Table(place, [], [], lines=array("q"))
    if layout is None:
        if any(line.strip() for line in lines):
            raise InputError(f"{place}: the table starts after more than {LINES_SAMPLED} empty rows; remove them")
        return table
    rows = rows_of(chain(sample, lines), layout.delimiter, place)
    last_of_header = layout.header[0] if layout.header else 0
    short = _fill(table, dropwhile(lambda row: row[0] <= last_of_header, rows), layout)
    _refuse_undecoded(table, encoding)
    _refuse_strays(table, short)
    if layout.header:
        _check_header(table, layout, layout.header, options, listener)
    else:
        table.advice = (
            "if the first row is a header, or the columns are not id then parent, "
            "name them with --id-column and --parent-column"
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


def _fill(table: Table, rows: Iterable[Row], layout: Layout) -> list[int]:
    """Returns the rows that end before the parent's cell."""
    id_at, parent_at, name_at = layout.columns
    ids, parents, lines, width = table.ids, table.parents, array("q"), layout.width
    names: list[str] = []
    short = []
    for line, cells in rows:
        if len(cells) != width or not (node := cells[id_at].strip()):
            if not any(map(str.strip, cells)):
                continue
            if any(map(str.strip, cells[width:])):
                raise InputError(
                    f"{table.place}, line {line}: the row has {len(cells):,} cells where the table has {width:,} "
                    f"columns; put a cell that contains {quoted(layout.delimiter)} in quotes"
                )
            if len(cells) <= parent_at:
                short.append(len(ids))
            cells += [""] * (width - len(cells))
            node = cells[id_at].strip()
        ids.append(node)
        parents.append(cells[parent_at].strip())
        lines.append(line)
        if name_at is not None:
            names.append(cells[name_at].strip())
    table.lines, table.names = lines, None if name_at is None else names
    return short


def _refuse_undecoded(table: Table, encoding: str) -> None:
    columns = [table.ids, table.parents, table.names or []]
    if any(not text.isascii() and _UNDECODED.search(text) for text in map("".join, columns)):
        for row in range(len(table.ids)):
            if found := _UNDECODED.search("".join(column[row] for column in columns if column)):
                raise encodings.wrong_encoding(table.where(row), ord(found[0]) - 0xDC00, encoding)


def _refuse_strays(table: Table, short: list[int]) -> None:
    """A root may be typed without its empty parent. With no children either, it is a footnote or a row cut off."""
    parents = set(table.parents) if short else set()
    for row in short:
        if table.ids[row] not in parents:
            raise InputError(
                f"{table.where(row)}: the row {quoted(table.ids[row])} ends before its parent's cell; "
                "remove it if it is no node, or give it a parent cell, empty for a root"
            )


def _check_header(table: Table, layout: Layout, header: Row, options: Options, listener: Listener) -> None:
    """See that no node was taken for the header or a title above it, and drop the header where it comes again."""
    line, titles = header
    id_title, parent_title = titles[layout.columns.id], titles[layout.columns.parent]
    if parent_title not in table.ids:
        while id_title in table.ids and table.parents[row := table.ids.index(id_title)] == parent_title:
            table.remove(row)
    elif options.header is None and id_title not in table.ids and id_title.casefold() != "id":
        raise InputError(
            f"{table.place}, line {line}: this could be the header, or the node {quoted(id_title)} under "
            f"{quoted(parent_title)}; say which with --header or --no-header"
        )
    if layout.above_header:
        known = {*table.ids, *table.parents} - {""}
        for above, cells in layout.above_header:
            node, parent = (cells[column] if column < len(cells) else None for column in layout.columns[:2])
            if (
                node
                and parent is not None
                and (
                    parent in known
                    or (node in known and not parent)
                    or (whole_number(node) and (not parent or whole_number(parent)))
                )
            ):
                raise InputError(
                    f"{table.place}, line {above}: {quoted(node)} looks like a node, but stands above the header on "
                    f"line {line}; move the header to the top, or pass --no-header if there is none"
                )
        listener.note(f"{table.place}: the header is on line {line}; what stands above it is taken for a title")
