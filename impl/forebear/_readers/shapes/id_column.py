"""Which column holds the ids, where the titles leave that open: the one whose values the parents refer to."""

from collections.abc import Collection, Sequence
from itertools import islice

import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import Column, from_texts
from forebear._readers.columns.matching import are_among
from forebear._readers.columns.spellings import is_root_marker, whole_number
from forebear._readers.columns.table import Cells
from forebear._readers.columns.titles import Titles
from forebear._readers.columns.values import are_mostly_distinct, as_text

_SAMPLED = 1_000


def choose_id(titles: Titles, among: Sequence[int], parent: int, cells: Cells, root_markers: Collection[str]) -> int:
    """A column need not fit in full. If it had to, one faulty row would hand the choice to a serial number."""
    if len(among) == 1:
        return among[0]
    values = pc.unique(as_text(cells.columns[parent]))
    named = (cell.as_py() for cell in values)
    parents = list(islice((cell for cell in named if not is_root_marker(cell, root_markers)), _SAMPLED))
    evidence = parents or values.filter(pc.match_substring_regex(values, "^00+$")).to_pylist()  # 000 may be an id
    fitting = [column for column in among if _might_be_ids(cells.columns[column], evidence)]
    best = titles.likeliest_ids(fitting or among, parent)
    first = as_text(cells.columns[best[0]])
    if not parents or all(as_text(cells.columns[column]).equals(first) for column in best[1:]):
        return best[0]  # the forest is the same whichever is taken
    return titles.the_one(best, "id")


def _might_be_ids(column: Column, parents: Sequence[str]) -> bool:
    """Whether most of its values differ, and half of the parents are among them."""
    if pa.types.is_nested(column.type) or not are_mostly_distinct(column):
        return False
    numbers = [whole_number(parent) or parent for parent in parents]
    spellings = from_texts([*parents, *numbers, *(f"{number}.0" for number in numbers)])
    return bool(2 * are_among(spellings, as_text(column)).reshape(3, -1).any(axis=0).sum() >= len(parents))
