"""An outline: each row follows its parent, and has a level number or an indent."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from forebear._arrow import Column, from_numbers, to_numbers
from forebear._errors import quoted
from forebear._kernels.engine import Array
from forebear._readers.columns.spellings import are_like
from forebear._readers.columns.structure import INDENT, LEVEL_NUMBER, SPACES, are_indented, level_numbers
from forebear._readers.columns.table import Cells, Table
from forebear._readers.columns.values import are_empty, as_text
from forebear._readers.guessing.headers import sampled_column
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.preorder import parents_in_preorder
from forebear._readers.shapes import non_rows
from forebear._readers.shapes.column_reader import ColumnReader
from forebear._readers.shapes.rows import TableRows

_SAMPLED = 1_000


def read(table: Table, options: ReadOptions, listener: Listener) -> TableRows:
    """Read an outline. Each row's link is the position of its parent, as with nested records."""
    reader = ColumnReader(table, options, listener)
    outline = reader.titles.given(str(options.outline_column), "outline_column")
    node = reader.likely_id([outline])
    name = reader.name_for(node, [outline])
    if name is None:
        name = next((column for column in range(len(table.titles)) if column not in (outline, node)), node)
        name = node if node is not None and name != node and len(table.titles) > 2 else name
    has_levels = outline not in table.indented and len(table.titles) > 1
    has_levels = has_levels and are_like(sampled_column(table.sample, outline), LEVEL_NUMBER).any()
    cells = reader.read(outline, node, name, indented=None if has_levels else outline)
    cells = non_rows.paths_only(table, cells, listener)
    texts = as_text(cells.columns[outline])
    levels, is_number = level_numbers(texts)
    if 2 * is_number.sum() > len(texts) and (is_number.all() or not are_indented(texts[:_SAMPLED].to_pylist())):
        part = reader.part("an outline", cells, texts, node, name, level=outline)
        if not is_number.all():
            row = int(np.argmin(is_number))
            raise table.error(cells.lines[row], f"the level {quoted(texts[row].as_py())} is no whole number; give one")
    else:
        items = pc.replace_substring_regex(texts, f"^{INDENT}", "", max_replacements=1)
        name = outline if options.name_column is None else name
        part = reader.part(
            "an outline", replace(cells, columns={**cells.columns, outline: items}), texts, node, name, indent=outline
        )
        levels = _levels_of_indents(table, cells, texts)
    parents = parents_in_preorder(_depths(table, cells, levels))
    return replace(part, links=from_numbers(parents), has_filled_links=True)


def may_be_sorted(levels: Array) -> bool:
    """Whether the rows might as well be sorted by level, and so do not show which row is whose parent."""
    above_last = levels[levels < levels.max(initial=0)]
    return bool((np.diff(levels) >= 0).all()) and len(np.unique(above_last)) < len(above_last)


def _levels_of_indents(table: Table, cells: Cells, texts: Column) -> Array:
    """Count the steps of each indent. White space takes steps of one width; among drawn lines, any width is a step."""
    if (empty := np.flatnonzero(are_empty(texts))).size:
        raise table.error(cells.lines[empty[0]], "the row has no text to be indented; give it one, or remove it")
    indents = pc.replace_substring_regex(texts, f"(?s)^({INDENT}).*", r"\1")
    widths = to_numbers(pc.utf8_length(indents))
    if not len(widths) or not are_like(indents, f"[{SPACES}]*").all():
        return np.unique(widths, return_inverse=True)[1]
    has_tabs, has_spaces = (to_numbers(pc.match_substring_regex(indents, kind)) for kind in ("\t", "[^\t]"))
    if has_tabs.any() and has_spaces.any():
        row = max(np.argmax(has_tabs), np.argmax(has_spaces))
        raise table.error(cells.lines[row], "the indents mix tabs and spaces, so their depth is open; use one kind")
    widths = widths - widths[0]
    step = abs(widths[np.argmax(widths != 0)]) or 1
    if (uneven := np.flatnonzero(widths % step)).size:
        raise table.error(cells.lines[uneven[0]], f"the indent is no whole number of steps of {step}; even it out")
    return np.asarray(widths // step)


def _depths(table: Table, cells: Cells, levels: Array) -> Array:
    """Return the levels as depths from 1, provided that each row but a root has its parent above it."""
    depths = levels - levels[:1] + 1
    if (broken := np.flatnonzero((depths[1:] > depths[:-1] + 1) | (depths[1:] < 1))).size:
        row = broken[0] + 1
        change = f"the level jumps from {levels[row - 1]} to {levels[row]}"
        trouble = change if depths[row] > 0 else f"the level {levels[row]} is above the first row's, {levels[0]}"
        raise table.error(cells.lines[row], f"{trouble}; in an outline each row comes after its parent, so mend that")
    return np.asarray(depths)
