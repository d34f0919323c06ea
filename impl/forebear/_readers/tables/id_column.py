"""Which column holds the ids, where the titles leave that open: the one whose values the parents refer to."""

from collections.abc import Callable, Sequence
from itertools import islice

from forebear._readers.tables.spellings import is_root_marker, whole_number
from forebear._readers.tables.titles import Columns, Titles

_SAMPLED = 1_000


def choose_columns(titles: Titles, cells_of: Callable[[int], Sequence[str]], root_marker: str | None) -> Columns:
    """A column need not fit in full. If it had to, one faulty row would hand the choice to a serial number."""
    if len(titles.ids) == 1:
        return titles.columns(titles.ids[0])
    named = (cell for cell in dict.fromkeys(cells_of(titles.parent)) if cell != root_marker)
    parents = list(islice((parent for parent in named if not is_root_marker(parent)), _SAMPLED))
    fitting = [column for column in titles.ids if _might_be_ids(cells_of(column), parents)]
    best = titles.likeliest_ids(fitting or titles.ids)
    if best and (not parents or all(cells_of(column) == cells_of(best[0]) for column in best[1:])):
        best = best[:1]  # the forest is the same whichever is taken
    return titles.columns(titles.the_one(best, "id"))


def _might_be_ids(cells: Sequence[str], parents: Sequence[str]) -> bool:
    """Whether most of its values differ, and half of the parents are among them."""
    sample = cells[:_SAMPLED]
    if 2 * len(set(sample)) <= len(sample):
        return False
    spellings = [{parent, number := whole_number(parent) or parent, f"{number}.0"} for parent in parents]
    found = set[str]().union(*spellings).intersection(cells)
    return 2 * sum(not found.isdisjoint(ways) for ways in spellings) >= len(parents)
