"""Tells nodes from the rest of a text table, such as titles and footers, so that neither passes for the other."""

import re
from collections.abc import Mapping, Sequence

from forebear._errors import InputError, quoted
from forebear._readers.options import Listener, Options
from forebear._readers.tables.layout import Layout
from forebear._readers.tables.spellings import is_root_marker, whole_number
from forebear._readers.tables.table import Table
from forebear._readers.tables.titles import Columns

_RULE = re.compile(r"[-+=:]{2,}")
_REMARK = re.compile(rf"# .*|#|\([0-9]+ rows?( affected)?\)|{_RULE.pattern}")


def drop_remarks(table: Table, short: Mapping[int, str], listener: Listener) -> None:
    """A root may be typed without its empty parent. With no children either, it is a remark or a row cut off."""
    parents = set(table.parents) - {""} if short else set()
    remarks = [row for row in short if table.ids[row] not in parents]
    for row in remarks:
        if not _REMARK.fullmatch(short[row]):
            raise InputError(
                f"{table.where(row)}: the row {quoted(short[row])} lacks an id's or a parent's cell; "
                "remove it if it is no node, or give it both, with an empty parent for a root"
            )
    if table.ids and 0 not in short and _RULE.fullmatch(table.ids[0]) and _RULE.fullmatch(table.parents[0]):
        remarks.insert(0, 0)  # the titles are underlined
    if remarks:
        others = f", and {len(remarks) - 1:,} more" if len(remarks) > 1 else ""
        listener.note(f"{table.where(remarks[0])}: skipped a comment, ruled line or row count{others}")
        table.remove(remarks)


def refuse_rows_in_quotes(
    table: Table, layout: Layout, columns: Columns, spanning: Sequence[tuple[int, list[str]]]
) -> None:
    """Two stray quotes, such as ditto marks, make one cell of all the rows between them, and that is valid CSV."""
    ids = set(table.ids) if spanning else set()
    width = len(layout.titles.titles)
    for number, lines in spanning:
        first, *others = ([cell.strip() for cell in line.split(layout.delimiter)] for line in lines)
        for offset, cells in enumerate(others if len(first) == width else [], 1):
            if len(cells) == width and cells[columns.id] and _is_parent(cells[columns.parent], ids):
                raise InputError(
                    f"{table.place}, line {number}: a quote opens a cell that takes in line {number + offset}, which "
                    'looks like a row; write a cell such as "5 as """5", or put the cell on one line'
                )


def _is_parent(cell: str, ids: set[str]) -> bool:
    return cell in ids or whole_number(cell) in ids or is_root_marker(cell)


def check_header(table: Table, layout: Layout, columns: Columns, options: Options, listener: Listener) -> None:
    """See that no node was taken for the header or a title above it, and drop the header where it comes again."""
    line, titles = layout.header or (0, [])
    id_title, parent_title = titles[columns.id], titles[columns.parent]
    if parent_title not in table.ids:
        _drop_repeated_header(table, id_title, parent_title)
    elif options.header is None and id_title not in table.ids and id_title.casefold() != "id":
        raise InputError(
            f"{table.place}, line {line}: this could be the header, or the node {quoted(id_title)} under "
            f"{quoted(parent_title)}; say which with --header or --no-header"
        )
    if not layout.above_header:
        return
    known = {*table.ids, *table.parents} - {""}
    for above, cells in layout.above_header:
        if len(cells) > max(columns.id, columns.parent) and _is_node(cells[columns.id], cells[columns.parent], known):
            raise InputError(
                f"{table.place}, line {above}: {quoted(cells[columns.id])} looks like a node, but stands above the "
                f"header on line {line}; move the header to the top, or pass --no-header if there is none"
            )
    listener.note(f"{table.place}: the header is on line {line}; what stands above it is taken for a title")


def _is_node(node: str, parent: str, known: set[str]) -> bool:
    if not parent:
        return node in known or bool(whole_number(node))
    return bool(node) and (parent in known or bool(whole_number(node) and whole_number(parent)))


def _drop_repeated_header(table: Table, id_title: str, parent_title: str) -> None:
    """Files that were joined end to end repeat it, each with its byte-order mark."""
    if parent_title in table.parents or f"\ufeff{parent_title}" in table.parents:
        table.remove(
            row
            for row, (node, parent) in enumerate(zip(table.ids, table.parents, strict=True))
            if parent.lstrip("\ufeff") == parent_title and node.lstrip("\ufeff").strip('"') == id_title
        )
