"""How a column spells its paths: what separates their parts, and whether they end with the node itself."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from forebear._arrow import Column, from_numbers, lengths_and_bytes, take, text, to_numbers, to_texts
from forebear._errors import quoted
from forebear._kernels.engine import Array
from forebear._readers.columns.matching import are_among, match
from forebear._readers.columns.spellings import are_like
from forebear._readers.columns.titles import plain
from forebear._readers.columns.values import are_empty, as_text, is_list
from forebear._readers.guessing.advice import Advice
from forebear._readers.options import WIDEST_STEP
from forebear._readers.reading import Reading
from forebear._readers.shapes.path_forms import (
    JOINT,
    NO_PATH,
    ancestors_in,
    are_blank,
    keys_of,
    keys_of_steps,
    last_parts,
    paths_in,
    share_with_rows,
)

_ARROWS = (">>", "->", ">", "»", "›", "→")
_STROKES = ("/", "\\", "::", "|", ";")
_POINTS = (":", ".")
_SEPARATORS = (*_ARROWS, *_STROKES, *_POINTS)
"""Those first that are least likely to stand within a name."""
_UNUSUAL = (",", "~", "^", "!", "#", "=", "+", "*", "@", "$", "¦", "•", "·", " - ", "-", "__", "_", "\t", " ")
"""These separate the parts only of a column that is known to hold paths."""
_LIST = r"(?s)\[.*\]|\{.*\}|\(.*,.*\)"
FILE_NAME = r".*\.([a-z][a-z0-9]{0,4}|[A-Z]{3}|7z)"
_SAMPLED = 10_000


def with_form(reading: Reading, column: Column, title: str, ids: Column | None) -> tuple[Reading, list[Advice]]:
    """Return the reading with the form of a column of paths, and the forms to choose from if the values do not tell."""
    is_given = reading.path_separator or reading.path_step
    form, doubts = (reading, []) if is_given or is_list(column) else _spelling(reading, as_text(column))
    if ids is None:
        return form, doubts
    paths = paths_in(column, None, form)
    is_blank, is_id = are_blank(paths.typed, reading), are_among(paths.typed, ids)
    # If each path is blank or another row's id, then what looks like a separator is part of that id.
    are_ids = is_blank.any() and (is_blank | is_id).all() and not to_numbers(pc.equal(paths.typed, ids)).any()
    if are_ids and not is_given:
        form, doubts, paths = reading, [], paths_in(column, None, reading)

    is_titled_so = "ancest" in plain(title)
    if not (is_titled_so or (is_blank & ~is_id).any() or len(match(paths.keys).repeats)):
        return form, doubts
    above = ancestors_in(paths, ids, reading)
    is_root, parents = are_empty(above), last_parts(above)
    if not (is_titled_so or is_root.any()) or 2 * to_numbers(pc.equal(parents, ids)).sum() > len(ids):
        return form, doubts
    parents = parents.filter(from_numbers(~is_root)).unique()
    are_ancestors = 2 * are_among(parents, ids).sum() >= len(parents) and (is_titled_so or len(parents))
    return replace(form, are_ancestors=bool(are_ancestors)), doubts


def separated_by(mark: str) -> Advice:
    return Advice(f"{quoted(mark)} separates the parts", {"path_separator": mark})


def in_steps_of(step: int) -> Advice:
    return Advice(f"each part has the width {step}", {"path_step": step})


def step_of(texts: Column) -> int:
    """Return the width of a step if the texts are codes of several lengths, such as 0001 and 00010002, or else 0."""
    lengths = np.unique(to_numbers(pc.utf8_length(as_text(texts))))
    is_code = len(lengths) > 1 and 0 < lengths[0] <= WIDEST_STEP and are_like(texts, "[0-9A-Za-z]+").all()
    step = int(np.gcd.reduce(lengths - lengths[0])) if is_code else 0
    return step if step <= WIDEST_STEP else 0


def likely_separators(paths: Column) -> list[str]:
    """Return those that divide at least half as many paths as any does. A dot counts for less: files have one."""
    counts = {mark: int(divided.sum()) for mark, divided in _divided(paths, _SEPARATORS).items()}
    most = max((counts | {".": counts.get(".", 0) // 5}).values())
    return [mark for mark, count in counts.items() if 2 * count >= most]


def evident_separator(paths: Column, share: float = 1) -> str | None:
    """Return one under which the prefixes, or this share of them, are themselves among the paths."""
    fitting = (mark for mark in likely_separators(paths) if share_with_rows(keys_of(paths, mark)) >= share)
    return None if (mark := next(fitting, None)) is None or _are_amounts(paths, mark) else mark


def _best_separators(paths: Column) -> tuple[list[str], bool]:
    """Return what may separate the parts of a column of paths, and whether there is one that leaves no doubt.

    The best is one under which every prefix has a row. Failing that, it is the least likely to stand within a name.
    """
    divided, likely = _divided(paths, _SEPARATORS + _UNUSUAL), likely_separators(paths)
    most = max((divided[mark].sum() for mark in likely if mark not in _POINTS), default=0)
    unusual = [mark for mark in divided if mark in _UNUSUAL and divided[mark].sum() >= most]
    rare = [mark for mark in divided if mark in _ARROWS + _STROKES and mark not in likely]
    if len(likely) == 1 and not unusual and not rare:
        return likely, True

    by_length = np.argsort(lengths_and_bytes(paths)[0], kind="stable")

    def has_all_rows(mark: str) -> bool:
        """The shortest paths, which have their prefixes among them if all do, rule out most marks quickly."""
        shortest = keys_of(take(paths, by_length[:_SAMPLED]), mark)
        may_have = share_with_rows(shortest) == 1 or not to_numbers(pc.match_substring(shortest, JOINT)).any()
        return may_have and share_with_rows(keys_of(paths, mark)) == 1

    def covering(marks: Sequence[str]) -> list[str]:
        """Those that divide every path that any of them does. The others stand within names."""
        anywhere = np.logical_or.reduce([divided[mark] for mark in marks])
        return [mark for mark in marks if (divided[mark] == anywhere).all()] or list(marks)

    if complete := list(filter(has_all_rows, likely)) or list(filter(has_all_rows, unusual))[:1]:
        marks = _strongest(covering(complete))
    elif likely:
        marks = covering(_strongest(likely))
        marks = marks if _has_common_top(paths, marks[0]) else _strongest(likely)
        marks += filter(has_all_rows, rare)
        commoner = [mark for mark in likely if mark not in marks and divided[mark].sum() > divided[marks[0]].sum()]
        are_files = marks[0] in "/\\" and are_like(_sample(paths), FILE_NAME).mean() >= 0.5
        marks += [mark for mark in commoner if mark != "." or not are_files]
    else:
        return [mark for mark in unusual if _is_shared(paths, mark, divided[mark])][:2], False
    return marks, len(marks) == 1


def _spelling(reading: Reading, typed: Column) -> tuple[Reading, list[Advice]]:
    filled = typed.filter(from_numbers(~are_like(typed, NO_PATH)))
    if len(filled) and are_like(filled[:1], _LIST).all() and are_like(filled, _LIST).all():
        return replace(reading, are_lists=True), []
    separators, is_certain = _best_separators(typed.filter(pc.not_equal(typed, text("\\N"))))
    if separators:
        return replace(reading, path_separator=separators[0]), [] if is_certain else list(map(separated_by, separators))
    if step := step_of(typed):
        share = share_with_rows(keys_of_steps(typed, step))
        if share >= 0.5 or are_like(typed, "[0-9].*").all():
            return replace(reading, path_step=step), [] if step > 1 and share >= 0.5 else [in_steps_of(step)]
    return reading, []


def _divided(paths: Column, marks: Sequence[str]) -> dict[str, Array]:
    """Return, for each mark that a sample of the paths has, which of those paths have it."""
    sample = _sample(paths)
    found = {mark: to_numbers(pc.match_substring(sample, mark)) for mark in marks}
    return {mark: divided for mark, divided in found.items() if divided.any()}


def _sample(paths: Column) -> Column:
    return paths[:: max(1, len(paths) // _SAMPLED)]


def _strongest(marks: Sequence[str]) -> list[str]:
    """Return the first of the marks, and beside a stroke such as / the other strokes, which are as good."""
    return [mark for mark in marks if mark in _STROKES] if marks[0] in _STROKES else [marks[0]]


def _is_shared(paths: Column, mark: str, divided: Array) -> bool:
    """Whether the mark divides half of the paths. Most names have a space, so that must also give a common top."""
    return bool(divided.mean() >= 0.5) and (mark != " " or _has_common_top(paths, mark))


def _has_common_top(paths: Column, mark: str) -> bool:
    """Whether two of the paths begin with the same part, if this mark separates the parts."""
    sample = pc.unique(_sample(paths))
    return len(pc.unique(pc.list_element(pc.split_pattern(sample, mark, max_splits=1), 0))) < len(sample)


def _are_amounts(texts: Column, mark: str) -> bool:
    """Whether they are numbers such as 2.25 or 3/4. An outline counts its parts from 1, and paths of ids end apart."""
    if not are_like(texts, r"-?[0-9]*([./][0-9]+)?").all():
        return False
    divided = [each.partition(mark) for each in to_texts(texts[:_SAMPLED]) if mark in each]
    pairs = {(whole, int(part[:18])) for whole, _, part in divided}
    is_counted = 2 * sum(part == 1 or (whole, part - 1) in pairs for whole, part in pairs) >= len(pairs)
    if mark == "/":
        return not is_counted and len({part for _, part in pairs}) < len(pairs)
    return not is_counted or not are_like(texts, r"[0-9]+\.0*1").any() or 5 * len(pairs) < 4 * len(divided)
