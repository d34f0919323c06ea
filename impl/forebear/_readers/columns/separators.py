"""Paths such as A > B > C or a/b/c: what separates their parts, and whether a column holds them."""

import re

import numpy as np
import pyarrow.compute as pc

from forebear._arrow import Column, take, text, to_numbers
from forebear._readers.columns.matching import are_among
from forebear._readers.columns.spellings import are_like

JOINT = "\x1f"
"""Separates the parts of a key, which is a path without regard to how it was typed."""

_SEPARATORS = (">>", "->", ">", "»", "›", "→", "/", "\\", "::", "|", ";", ":", ".")
"""Those first that are least likely to stand within a name."""
_TELLING = {">", "»", "›", "→", "/", "\\"}
_SPACE = " \xa0"
_SAMPLED = 10_000


def keys_of(paths: Column, separator: str) -> Column:
    """Space around a part and a separator at the end do not count."""
    keys = pc.replace_substring(paths, separator.strip() or separator, JOINT)
    if to_numbers(pc.match_substring_regex(keys, f"[{_SPACE}{JOINT}]{JOINT}|{JOINT}[{_SPACE}]")).any():
        keys = pc.replace_substring_regex(keys, f"[{_SPACE}]*{JOINT}[{_SPACE}{JOINT}]*", JOINT)
    return pc.utf8_rtrim(pc.utf8_ltrim(keys, _SPACE), _SPACE + JOINT)


def prefixes_of(keys: Column) -> Column:
    """Each key without its last part."""
    halves = pc.split_pattern(keys, JOINT, max_splits=1, reverse=True)
    offsets = to_numbers(halves.offsets)
    return take(halves.values, np.where(np.diff(offsets) > 1, offsets[:-1], -1)).fill_null(text(""))


def last_parts(keys: Column) -> Column:
    halves = pc.split_pattern(keys, JOINT, max_splits=1, reverse=True)
    return take(halves.values, to_numbers(halves.offsets)[1:] - 1)


def likely_separators(paths: Column) -> list[str]:
    """Those that divide at least half as many paths as any does. A dot counts for less: names of files have one."""
    sample = paths[:: max(1, len(paths) // _SAMPLED)]
    counts = {mark: int(to_numbers(pc.match_substring(sample, mark)).sum()) for mark in _SEPARATORS}
    most = max((counts | {".": counts["."] // 5}).values())
    return [mark for mark, count in counts.items() if count and 2 * count >= most]


def evident_separator(paths: Column, share: float = 1) -> str | None:
    """The one under which the prefixes, or this share of them, are themselves among the paths."""
    for separator in likely_separators(paths):
        keys = keys_of(paths, separator)
        prefixes = pc.unique(prefixes_of(keys))
        prefixes = prefixes.filter(pc.match_substring_regex(prefixes, "."))
        if len(prefixes) and are_among(prefixes, keys).mean() >= share and not _are_decimals(paths):
            return separator
    return None


def resemble_paths(texts: Column, share: float) -> bool:
    """Whether this share has a separator that is seldom anything else, if only to suggest reading them so."""
    pattern = rf".*\pL.*({'|'.join(map(re.escape, sorted(_TELLING)))}).+"
    return bool(len(texts) and are_like(texts[:_SAMPLED], pattern).mean() >= share)


def _are_decimals(texts: Column) -> bool:
    """1, 1.5, 2, 2.25 are amounts, while an outline counts its parts from 1."""
    return bool(are_like(texts, r"-?[0-9]*(\.[0-9]+)?").all() and not are_like(texts, r"[0-9]+\.0*1").any())
