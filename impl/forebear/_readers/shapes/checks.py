"""What every reading is checked for, whatever its shape: that it found a hierarchy, and that the table agrees."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from forebear._arrow import take, to_numbers
from forebear._core.forest import Forest
from forebear._errors import quoted
from forebear._kernels.engine import Array
from forebear._readers.columns.matching import match
from forebear._readers.columns.spellings import integers_in
from forebear._readers.columns.values import are_empty, joined
from forebear._readers.shapes.faults import Fault, Note
from forebear._readers.shapes.outlines import level_numbers
from forebear._readers.shapes.path_forms import paths_in, prefixes_of
from forebear._readers.shapes.rows import Nodes, Rows
from forebear_spec.forests import NO_PARENT

_ROWS_NAMED = 3


class Disagreement(NamedTuple):
    trouble: str
    is_telling: bool
    """False if the column agrees for no child, and has a title such as `level`, which may be about anything."""


def check(rows: Rows, forest: Forest, note: Note) -> None:
    """Refuse a forest of roots alone where the reading promises links, and note what the tables leave out."""
    for part in rows.parts:
        for records in part.table.skipped:
            note(f"{part.table.place}: {records} are not read as nodes")
    if (hiding := [part for part in rows.parts if part.table.hides_errors]) and len(forest.roots) > 1:
        note(
            f"{hiding[0].table.place}: in this format an error value such as #REF! looks like an empty cell, so some "
            f"of the {len(forest.roots):,} roots may be none; save it as .xlsx to have that checked"
        )
    for part in rows.parts if forest.depth == 1 < len(forest) else ():
        if part.reading.has_links:
            trouble = f"{part.table.place}: read by {part.description}, no row has a parent"
            raise Fault(trouble, "", "only roots", part.table)
        if part.reading.shape == "paths" and not part.reading.are_ancestors:
            note(f"{part.table.place}: nothing divides {part.description}, so each row is a root")


def disagreements(rows: Rows, nodes: Nodes, forest: Forest, note: Note) -> Iterator[Disagreement]:
    """Yield each column, or pair of them, that repeats the structure and disagrees with the forest."""
    first = rows.parts[0]
    for roles, compare in _COMPARISONS.items():
        if not all(role in part.reading.witnesses for part in rows.parts for role in roles):
            continue
        own = np.arange(len(rows)) if nodes.own is None else nodes.own
        parents = np.where(forest.parents < len(own), forest.parents, NO_PARENT)[: len(own)]  # among the rows
        is_wrong = compare(rows, own, parents, forest.depths[: len(own)])
        if is_wrong is None or not (wrong := own[is_wrong]).size:
            continue
        titles = " and ".join(quoted(first.table.titles[first.roles[role]]) for role in roles)
        places = ", ".join(rows.where(row, beside=wrong[0]) for row in wrong[1:_ROWS_NAMED])
        trouble = f"{rows.where(wrong[0])}: {titles} disagree{'s' * (len(roles) == 1)} with {first.description} here"
        trouble += f" and at {places}" if places else ""
        trouble += f" ({len(wrong):,} rows in all)" if len(wrong) > _ROWS_NAMED else ""
        if is_telling := roles[0] in first.reading.sure_witnesses or not is_wrong[parents >= 0].all():
            note(f"{trouble}; the tree follows {first.description}")
        yield Disagreement(trouble, is_telling)


# Each of these takes the rows that are nodes, and for each its parent among them and its depth. It returns whether the
# column contradicts that, or None if the column is about something else.


def _wrong_levels(rows: Rows, own: Array, parents: Array, depths: Array) -> Array | None:
    """Compare depths with levels, which count from 0, from 1 or, in an extract, from anywhere."""
    levels, is_number = level_numbers(take(rows.texts("level"), own))
    if 2 * is_number.sum() <= len(own):
        return None
    offsets = levels - depths
    at_top = np.unique(offsets[is_number & (depths == 1)])
    if len(at_top) == 1 and at_top[0] in (-1, 0):
        return np.asarray(~is_number | (offsets != at_top[0]))
    distinct, counts = np.unique(offsets[is_number], return_counts=True)
    is_about_depth = 2 * counts.max() > len(own) or "level" in rows.reading.sure_witnesses
    return np.asarray(~is_number | (offsets != distinct[counts.argmax()]) | (not is_about_depth))


def _wrong_intervals(rows: Rows, own: Array, parents: Array, _: Array) -> Array | None:
    """Find each interval that is not within its parent's, or that overlaps a sibling's."""
    (left, has_left), (right, has_right) = (integers_in(take(rows.texts(end), own)) for end in ("left", "right"))
    trees, is_root = rows.trees(left, own), parents == NO_PARENT
    is_inside = (left[parents] < left) & (right < right[parents]) & (trees[parents] == trees)
    is_wrong = ~(has_left & has_right & (left < right) & (is_root | is_inside))
    order = np.lexsort([left, trees, parents])
    earlier, later = order[:-1], order[1:]
    are_siblings = (parents[earlier] == parents[later]) & (trees[earlier] == trees[later])
    starts_anew = is_root[later] & (left[earlier] == left[later])  # the column of trees may have any title
    is_wrong[later] |= are_siblings & (left[later] <= right[earlier]) & ~starts_anew
    return is_wrong if has_left.any() else None


def _wrong_paths(rows: Rows, own: Array, parents: Array, _: Array) -> Array | None:
    """Find each path whose prefix is not its parent's path, or is some row's path though it has no parent."""
    paths = [paths_in(part.column("path"), part.texts("id"), part.reading) for part in rows.parts]
    keys = take(joined([each.keys for each in paths]), own)
    prefixes = prefixes_of(keys)
    is_under_a_row = (match(keys, prefixes).rows >= 0) & ~are_empty(prefixes)
    is_under_parent = to_numbers(pc.equal(prefixes, take(keys, np.maximum(parents, 0)))) & ~are_empty(keys)
    return np.where(parents == NO_PARENT, is_under_a_row, ~is_under_parent)


def _wrong_parents(rows: Rows, own: Array, parents: Array, _: Array) -> Array | None:
    """Find each nested record that names another parent than the record that holds it."""
    named = take(rows.texts("parent"), own)
    is_other = to_numbers(pc.not_equal(named, take(take(rows.ids, own), np.maximum(parents, 0))))
    return is_other & (parents != NO_PARENT) & ~are_empty(named) if (~is_other & (parents != NO_PARENT)).any() else None


_COMPARISONS = {
    ("level",): _wrong_levels,
    ("left", "right"): _wrong_intervals,
    ("path",): _wrong_paths,
    ("parent",): _wrong_parents,
}
