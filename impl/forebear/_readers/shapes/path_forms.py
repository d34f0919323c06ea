"""Paths as keys, whether they have a separator, are lists or come in steps of one width, with or without the node."""

import re
from ast import literal_eval
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple, cast

import numpy as np
import pyarrow.compute as pc

from forebear._arrow import Column, from_numbers, from_texts, take, text, to_numbers, to_texts
from forebear._kernels.engine import Array
from forebear._readers.columns.matching import are_among
from forebear._readers.columns.spellings import are_like
from forebear._readers.columns.values import are_empty, as_text, is_list, lists_as_text
from forebear._readers.reading import Reading
from forebear._readers.shapes.edges import marks_root

JOINT = "\x1f"
"""Separates the parts of a key, which is a path without regard to how it was typed."""
NO_PATH = r"(?i)null|\\n|nan?|none|nil|"

_SPACE = " \xa0"
_MEMBER = re.compile(r"""(?:np\.\w+\()?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[0-9]+(?=[\s,)]|$))\)?|([^,\s][^,]*)""")
_MOST_MARKERS = 10


class Paths(NamedTuple):
    keys: Column
    """The whole path of each row, with JOINT between its parts."""
    typed: Column
    separator: str
    """What joins the parts in the id of a prefix that has no row."""


def paths_in(column: Column, ids: Column | None, reading: Reading) -> Paths:
    """Return the paths that a column spells in the reading's form. `ids` are the rows' own."""
    paths = _as_spelled(column, reading)
    if reading.are_ancestors and ids is not None:
        above = ancestors_in(paths, ids, reading)
        keys = pc.if_else(from_numbers(are_empty(above)), ids, glued([above, ids]))
        return paths._replace(keys=keys)
    for marker in filter(None, reading.null_marker):
        paths = paths._replace(
            keys=pc.replace_substring_regex(paths.keys, f"({JOINT}{re.escape(marker)})+({JOINT}|$)", r"\2")
        )
    return paths


def ancestors_in(paths: Paths, ids: Column, reading: Reading) -> Column:
    """Return paths of ancestors' ids without the marks of a root, as in NULL or in 0,100,101."""
    has_none = are_blank(paths.typed, reading) & ~are_among(paths.typed, ids)
    keys: Column = pc.utf8_ltrim(pc.if_else(from_numbers(has_none), text(""), paths.keys), JOINT)
    tops = first_parts(keys).unique()
    for top in [*reading.root_marker, *to_texts(tops.filter(from_numbers(~are_among(tops, ids))))[:_MOST_MARKERS]]:
        if top and marks_root(top, reading):
            keys = pc.replace_substring_regex(keys, f"^{re.escape(top)}({JOINT}|$)", "")
    return keys


def are_blank(typed: Column, reading: Reading) -> Array:
    return are_like(typed, "|".join(map(re.escape, ("", *reading.null_marker))) if reading.null_marker else NO_PATH)


def keys_of(paths: Column, separator: str) -> Column:
    """Return the paths with JOINT between their parts. Space around a part and a separator at the end do not count."""
    keys = pc.replace_substring(paths, separator.strip() or separator, JOINT)
    if to_numbers(pc.match_substring_regex(keys, f"[{_SPACE}{JOINT}]{JOINT}|{JOINT}[{_SPACE}]")).any():
        keys = pc.replace_substring_regex(keys, f"[{_SPACE}]*{JOINT}[{_SPACE}{JOINT}]*", JOINT)
    return pc.utf8_rtrim(pc.utf8_ltrim(keys, _SPACE), _SPACE + JOINT)


def keys_of_steps(texts: Column, step: int) -> Column:
    """Cut the texts into steps. If some row has every such prefix, the first step is as long as the shortest text."""

    def cut(first: int) -> Column:
        rest = pc.replace_substring_regex(pc.utf8_slice_codeunits(texts, first), f"(?s)(.{{1,{step}}})", JOINT + r"\1")
        return glued([pc.utf8_slice_codeunits(texts, 0, first), rest], "")

    shortest = int(to_numbers(pc.utf8_length(as_text(texts))).min()) if len(texts) else step
    is_first_wider = shortest != step and (shortest % step or share_with_rows(cut(shortest)) == 1)
    return cut(shortest if is_first_wider else step)


def prefixes_of(keys: Column) -> Column:
    """Return each key without its last part."""
    halves = pc.split_pattern(keys, JOINT, max_splits=1, reverse=True)
    offsets = to_numbers(halves.offsets)
    return take(halves.values, np.where(np.diff(offsets) > 1, offsets[:-1], -1)).fill_null(text(""))


def glued(parts: Sequence[Column], joint: str = JOINT) -> Column:
    return cast(Column, pc.call_function("binary_join_element_wise", [*parts, text(joint)]))


def joints_in(keys: Column) -> Array:
    return to_numbers(pc.count_substring(as_text(keys), JOINT))


def first_parts(keys: Column) -> Column:
    return pc.replace_substring_regex(keys, f"(?s){JOINT}.*", "")


def last_parts(keys: Column) -> Column:
    halves = pc.split_pattern(keys, JOINT, max_splits=1, reverse=True)
    return take(halves.values, to_numbers(halves.offsets)[1:] - 1)


def share_with_rows(keys: Column) -> float:
    """Return the share of the prefixes that are themselves among the keys, or 0 if no key has a prefix."""
    prefixes = prefixes_of(keys).unique()
    prefixes = prefixes.filter(from_numbers(~are_empty(prefixes)))
    return float(are_among(prefixes, keys).mean()) if len(prefixes) else 0


def _as_spelled(column: Column, reading: Reading) -> Paths:
    separator = reading.path_separator
    if is_list(column):
        keys = pc.utf8_rtrim(lists_as_text(column, JOINT), JOINT)
        return Paths(keys, lists_as_text(column, separator or "/"), separator or "/")
    typed = as_text(column)
    if reading.path_step:
        return Paths(keys_of_steps(typed, reading.path_step), typed, "")
    if separator:
        is_spaced = (
            separator.strip() == separator and to_numbers(pc.match_substring(typed[:1000], f" {separator} ")).any()
        )
        return Paths(keys_of(typed, separator), typed, f" {separator} " if is_spaced else separator)
    if reading.are_lists:
        keys = from_texts([JOINT.join(_members(listing)).rstrip(JOINT) for listing in to_texts(typed)])
        return Paths(keys, pc.replace_substring(keys, JOINT, "/"), "/")
    return Paths(typed, typed, "/")


def _members(listing: str) -> list[str]:
    """Split a list as Python, numpy, JSON or PostgreSQL prints one. A word for nothing has no members."""
    inside = listing[1:-1] if listing[:1] in "[{(" else ""
    members = []
    for literal, bare in _MEMBER.findall(inside):
        member = bare.strip() or literal
        if literal[:1] in ("'", '"'):
            with suppress(ValueError, SyntaxError):
                member = literal_eval(literal.replace("\\/", "/"))
        members.append("" if bare.strip() in ("None", "null", "NULL", "nan") else member)
    return members
