"""A column for each level, such as region, county and town. Together they are a row's path."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc

from forebear._arrow import Column, from_texts, take, text
from forebear._readers.columns.values import are_empty, as_text, joined
from forebear._readers.shapes import paths
from forebear._readers.shapes.faults import Note
from forebear._readers.shapes.parts import Part
from forebear._readers.shapes.path_forms import JOINT, Paths, glued, keys_of
from forebear._readers.shapes.rows import Nodes, Rows

NULL_OR_NAME = r"NA|N/A|n/a|None|none|Null|nil|-"
"""NA is R's word for nothing, and also Namibia and North America."""
_SEPARATOR = " > "


def link(rows: Rows, note: Note) -> Nodes:
    """Link each row's levels as its path, without the empty ones. That is its id too, unless a column gives one."""
    keys = joined([_keys(part, note) for part in rows.parts])
    return paths.link_paths(rows, Paths(keys, pc.replace_substring(keys, JOINT, _SEPARATOR), _SEPARATOR), note)


def emptied(level: Column, words: Sequence[str], *, is_first: bool) -> Column:
    """Empty each cell that holds one of these words for nothing. One that might be a name is so in the first level."""
    nulls = from_texts([word for word in words if not (is_first and re.fullmatch(NULL_OR_NAME, word))])
    return pc.if_else(pc.is_in(level, value_set=nulls), text(""), level) if len(nulls) else level


def _keys(part: Part, note: Note) -> Column:
    table, lines, reading = part.table, part.cells.lines, part.reading
    is_blank, levels = np.ones(len(part), bool), list[Column]()
    for position in part.links:
        level = emptied(as_text(part.cells.columns[position]), reading.empty_levels, is_first=not levels)
        is_blank &= are_empty(level)
        if not levels:
            lacking = np.flatnonzero(is_blank)
        if reading.fills_down and is_blank.any():
            level = take(level, np.maximum.accumulate(np.where(is_blank, 0, np.arange(len(part)))))
        levels.append(level)
    if is_blank.any():
        raise table.error(lines[np.argmax(is_blank)], "the row has no level; give it one, or remove it")
    if lacking.size:
        if reading.fills_down and lacking[0] == 0:
            raise table.error(lines[0], "the row lacks its first level, and no row above has one; fill it in")
        fact = "are those of the row above" if reading.fills_down else "are left out, so the next is a root"
        others = f", here and in {len(lacking) - 1:,} more" if len(lacking) > 1 else ""
        note(f"{table.where(lines[lacking[0]])}: the empty first levels {fact}{others}")
    return pc.utf8_ltrim(keys_of(glued(levels), JOINT), JOINT)
