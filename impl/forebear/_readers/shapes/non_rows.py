"""Tells nodes from the rest of a grid, such as comments, titles and footers, so that neither passes for the other."""

import re
from collections.abc import Sequence

import numpy as np

from forebear._arrow import Column, from_texts, take, to_texts
from forebear._errors import quoted
from forebear._readers.columns.matching import are_among
from forebear._readers.columns.spellings import COMMENT, are_like, is_root_marker, whole_number
from forebear._readers.columns.table import Cells, Table, too_many_cells
from forebear._readers.columns.values import are_empty, as_text, is_text, rows_with
from forebear._readers.reading import Settings
from forebear._readers.shapes.faults import Fault, Note

_RULE = re.compile(r"[-+=:]{2,}")
_COUNT = re.compile(r"\([0-9]+ rows?( affected)?\)|[0-9]+ director(y|ies)(, [0-9]+ files?)?")
_FOOTER = re.compile(f"{_COUNT.pattern}|{_RULE.pattern}")
_AROUND_A_DRAWING = r"[\s│|]*[│|]|Folder PATH listing.*|Volume serial number is .*|No subfolders exist"
"""The lines of Windows' `tree` that are no files."""
_MARK = "\ufeff"


def edges_only(table: Table, cells: Cells, node: int, parent: int, settings: Settings, note: Note) -> Cells:
    """A row that has a parent or a child among the others is a node, however it looks."""
    if table.heading is None:
        return cells
    remarks = _remarks_among_edges(table, cells, node, parent, settings)
    cells = _without_remarks(table, cells, remarks, [node, parent], note)
    if table.heading.header is None:
        return cells
    ids, parents = as_text(cells.columns[node]), as_text(cells.columns[parent])
    line, (id_title, parent_title) = table.heading.header[0], (table.titles[node], table.titles[parent])
    if not _has(ids, parent_title):
        cells = _without_repeated_header(table, cells, [node, parent])
    elif settings.header is None and not _has(ids, id_title) and id_title.casefold() != "id":
        trouble = f"this could be the header, or the node {quoted(id_title)} under {quoted(parent_title)}"
        raise Fault(f"{table.where(line)}: {trouble}", "", "doubtful header", table)
    for above, row in table.heading.above:
        is_whole = len(row) > max(node, parent) and not COMMENT.fullmatch(row[0])
        if is_whole and _is_node(row[node], row[parent], [ids, parents]):
            trouble = f"{quoted(row[node])} looks like a node, but stands above the header on line {line}"
            raise Fault(f"{table.where(above)}: {trouble}", "move the header to the top", "doubtful header", table)
    _note_title(table, note)
    return cells


def paths_only(table: Table, cells: Cells, note: Note) -> Cells:
    """For paths and levels, where a short row is no fault."""
    if table.heading is None:
        return cells
    remarks = []
    for row in _suspect_rows(cells):
        first, count = cells.suspects[cells.lines[row]]
        is_marked = COMMENT.fullmatch(first) or (first.startswith("#") and count == 1 < len(table.titles))
        if is_marked or (count == 1 and _FOOTER.fullmatch(first)):
            remarks.append(row)
        elif count > len(table.titles):
            raise too_many_cells(table.where(cells.lines[row]), count, len(table.titles), table.delimiter)
    if len(table.titles) == 1 < len(cells) and is_text(texts := cells.columns[0]):
        remarks += [len(cells) - 1] if _COUNT.fullmatch(texts[-1].as_py() or "") else []
        remarks += np.flatnonzero(are_like(as_text(texts), _AROUND_A_DRAWING)).tolist() if table.indented else []
    cells = _without_remarks(table, cells, remarks, list(cells.columns), note)
    _note_title(table, note)
    if table.is_headerless or len(cells.columns) == 1:
        return cells
    return _without_repeated_header(table, cells, list(cells.columns))


def _remarks_among_edges(table: Table, cells: Cells, node: int, parent: int, settings: Settings) -> list[int]:
    """A root may be typed without its empty parent. With no children either, it is a remark or a row cut off."""
    if not (rows := _suspect_rows(cells)):
        return []
    ids, parents = as_text(cells.columns[node]), as_text(cells.columns[parent])
    own_ids, own_parents = take(ids, np.array(rows)), take(parents, np.array(rows))
    have_children = are_among(own_ids, parents) & ~are_empty(own_ids)
    have_parents = are_among(own_parents, ids) & ~are_empty(own_ids) & ~are_empty(own_parents)
    are_like_ids = are_like(own_ids, r"#[^#\s].*")
    # Where ids are spelled so, #12 is a node even if it is at fault.
    ids_are_marked = ((have_children | have_parents) & are_like_ids).any() or are_like_ids.sum() == len(cells)
    ids_are_numbers = 0 < are_like(ids, "[0-9]+").sum() >= len(cells) - len(rows)

    def is_comment(own_id: str, above: str, count: int) -> bool:
        """For a row that begins with #, and has no parent or child among the others."""
        is_like_a_root = max(parent, 1) < count <= len(table.titles) and is_root_marker(above, settings.root_marker)
        if own_id and not COMMENT.fullmatch(own_id):
            return not is_like_a_root and not ids_are_marked
        if not own_id or not is_like_a_root:
            return True
        # A spreadsheet pads a comment with empty cells, which gives it the form of a root.
        is_typed_in_full = table.delimiter and count == len(table.titles)
        return not above and (ids_are_numbers or not is_typed_in_full or not own_id.strip("#"))

    remarks = []
    facts = zip(rows, to_texts(own_ids), to_texts(own_parents), have_children, have_parents, strict=True)
    for row, own_id, above, has_child, has_parent in facts:
        first, count = cells.suspects[line := cells.lines[row]]
        is_short, is_long = count <= max(parent, 1), count > len(table.titles)
        is_linked = has_child or (has_parent and not is_long)
        is_footer = is_short and _FOOTER.fullmatch(first)
        if not is_linked and (is_footer or (first.startswith("#") and is_comment(own_id, above, count))):
            remarks.append(row)
        elif is_long:
            raise too_many_cells(table.where(line), count, len(table.titles), table.delimiter)
        elif is_short and not has_child:
            raise table.error(
                line,
                f"the row {quoted(first)} lacks an id's or a parent's cell; "
                "remove it if it is no node, or give it both, with an empty parent for a root",
            )
    return remarks


def _suspect_rows(cells: Cells) -> list[int]:
    return list(np.searchsorted(cells.lines, list(cells.suspects)).tolist())


def _without_remarks(table: Table, cells: Cells, remarks: list[int], positions: Sequence[int], note: Note) -> Cells:
    if len(cells) and all(_RULE.fullmatch(str(cells.columns[position][0].as_py())) for position in positions):
        remarks = [0, *remarks]  # the titles are underlined
    if remarks := sorted(set(remarks)):
        others = f", and {len(remarks) - 1:,} more" if len(remarks) > 1 else ""
        note(f"{table.where(cells.lines[remarks[0]])}: skipped a comment, ruled line or row count{others}")
    return cells.without(remarks)


def _without_repeated_header(table: Table, cells: Cells, positions: Sequence[int]) -> Cells:
    """Files that were joined end to end repeat it, each with its byte-order mark."""
    if table.encoding is None:
        return cells
    last, title = cells.columns[positions[-1]], table.titles[positions[-1]].encode(errors="replace").decode()
    rows = np.concatenate([rows_with(last, title), rows_with(last, _MARK + title)])
    for position in positions[:-1]:
        found = to_texts(take(cells.columns[position], rows))
        rows = rows[np.flatnonzero([cell.lstrip(_MARK).strip('"') == table.titles[position] for cell in found])]
    return cells.without(rows)


def _note_title(table: Table, note: Note) -> None:
    if table.heading and table.heading.header and table.heading.above:
        note(
            f"{table.place}: the header is on {table.unit} {table.heading.header[0]}; "
            "what stands above it is taken for a title"
        )


def _has(texts: Column, wanted: str) -> bool:
    return bool(are_among(from_texts([wanted.encode(errors="replace").decode()]), texts)[0])


def _is_node(node: str, parent: str, columns: Sequence[Column]) -> bool:
    is_known = bool(parent or node) and any(_has(column, parent or node) for column in columns)
    if not parent:
        return is_known or bool(whole_number(node))
    return bool(node) and (is_known or bool(whole_number(node) and whole_number(parent)))
