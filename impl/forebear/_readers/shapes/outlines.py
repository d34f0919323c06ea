"""An outline: each row follows its parent, and has a level number or an indent."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc

from forebear._arrow import Column, coded, to_numbers, to_texts
from forebear._errors import quoted
from forebear._kernels.engine import Array
from forebear._readers.columns.spellings import integers_in
from forebear._readers.columns.values import are_empty, as_text, joined
from forebear._readers.preorder import parents_in_preorder
from forebear._readers.shapes.faults import Note
from forebear._readers.shapes.nested import identified, numbered_through
from forebear._readers.shapes.parts import Part
from forebear._readers.shapes.rows import Nodes, Rows, blanks

LEVEL_NUMBER = r"[.*_ ]*(-?[0-9]{1,9})(?:[.,]0)?"
"""A bill of materials may write its levels as .1, ..2 and ...3."""

_SPACES = " \t\xa0\u2003\u3000"
INDENT = rf"(?:[{_SPACES}│┃├┣└┗╰─━┬|`+\\*•·.–—-]*(?:[{_SPACES}─━]|[|`+\\]-+))?"
"""White space, bullets, and the lines that programs such as `tree` draw."""
_DRAWN = re.compile(r"[│┃├┣└┗╰─━┬|`\\]|\+-")


def link(rows: Rows, note: Note) -> Nodes:
    """Give each row the nearest row above it with a lower level as its parent."""
    parents = numbered_through([parents_in_preorder(_depths(part)) for part in rows.parts])
    if rows.names is not None:
        rows.names = joined(list(map(_names, rows.parts)))
    return identified(rows, parents, note)


def level_numbers(texts: Column) -> tuple[Array, Array]:
    """Return the level that each text spells, or else 0, and whether it spells one."""
    levels, is_number = integers_in(texts)
    if is_number.all():
        return levels, is_number
    return integers_in(pc.replace_substring_regex(texts, f"^{LEVEL_NUMBER}$", r"\1"))


def widths_of(indents: Sequence[str]) -> list[int]:
    """Return how far in each of the indents reaches. They come in the order of their rows.

    Drawn lines count in full. In a list, an item stands where its bullet does, whatever the bullet. Only a list that
    starts right under a heading without a bullet is one step further in than that.
    """
    if any(map(_DRAWN.search, indents)):
        return list(map(len, indents))
    widths = [len(bulleted) - 1 if (bulleted := indent.rstrip(_SPACES)) else len(indent) for indent in indents]
    first = next((row for row, indent in enumerate(indents) if indent != indents[0]), 0)
    if first and widths[first] == widths[0] and not indents[0].strip(_SPACES):
        return [width + (indent != indents[0]) for indent, width in zip(indents, widths, strict=True)]
    return widths


def _names(part: Part) -> Column:
    if (names := part.texts("name")) is None:
        return blanks(len(part))
    is_indented = part.roles["name"] == part.roles.get("indent")
    return pc.replace_substring_regex(names, f"^{INDENT}", "", max_replacements=1) if is_indented else names


def _depths(part: Part) -> Array:
    """Return the depths from 1, provided that each row but a root has its parent above it."""
    texts, table, lines = as_text(part.cells.columns[part.links[0]]), part.table, part.cells.lines
    if part.reading.shape == "indents":
        levels = _levels_of_indents(part, texts)
    else:
        levels, is_number = level_numbers(texts)
        if not is_number.all():
            row = int(np.argmin(is_number))
            raise table.error(lines[row], f"the level {quoted(texts[row].as_py())} is no whole number; give one")
    depths = levels - levels[:1] + 1
    if (broken := np.flatnonzero((depths[1:] > depths[:-1] + 1) | (depths[1:] < 1))).size:
        row = broken[0] + 1
        change = f"the level jumps from {levels[row - 1]} to {levels[row]}"
        trouble = change if depths[row] > 0 else f"the level {levels[row]} is above the first row's, {levels[0]}"
        raise table.error(lines[row], f"{trouble}; in an outline each row comes after its parent, so mend that")
    return np.asarray(depths)


def _levels_of_indents(part: Part, texts: Column) -> Array:
    """Count the steps of each indent. White space takes steps of one width; with bullets or lines, any width is one."""
    table, lines = part.table, part.cells.lines
    if (empty := np.flatnonzero(are_empty(texts))).size:
        raise table.error(lines[empty[0]], "the row has no text to be indented; give it one, or remove it")
    encoded = coded(pc.replace_substring_regex(texts, f"(?s)^({INDENT}).*", r"\1"))
    indents, codes = to_texts(encoded.dictionary), to_numbers(encoded.indices)
    widths = np.array(widths_of(indents), np.int64)[codes]
    if not indents or any(indent.strip(_SPACES) for indent in indents):
        return _levels_of_any_widths(part, widths)
    has_tabs = np.array(["\t" in indent for indent in indents])[codes]
    has_spaces = np.array([bool(indent.strip("\t")) for indent in indents])[codes]
    if has_tabs.any() and has_spaces.any():
        row = max(np.argmax(has_tabs), np.argmax(has_spaces))
        raise table.error(lines[row], "the indents mix tabs and spaces, so their depth is open; use one kind")
    widths = widths - widths[0]
    step = abs(widths[np.argmax(widths != 0)]) or 1
    if (uneven := np.flatnonzero(widths % step)).size:
        raise table.error(lines[uneven[0]], f"the indent is no whole number of steps of {step}; even it out")
    return np.asarray(widths // step)


def _levels_of_any_widths(part: Part, widths: Array) -> Array:
    levels: list[int] = []
    open_widths = widths[:1].tolist()
    for row, width in enumerate(widths.tolist()):
        if width > open_widths[-1]:
            open_widths.append(width)
        elif width not in open_widths:
            raise part.table.error(
                part.cells.lines[row], "the indent goes back to where no row above stands; even it out"
            )
        levels.append(open_widths.index(width))
        del open_widths[levels[-1] + 1 :]
    return np.array(levels, np.int64)
