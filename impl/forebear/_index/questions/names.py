"""From a name to the rows that bear it."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from forebear._arrow import Column, take, to_numbers
from forebear._errors import InputError, quoted
from forebear._index.questions.ids import Ids
from forebear._index.questions.masks import as_mask, equals
from forebear._index.questions.paths import Name
from forebear._kernels.engine import Array

NO_NAMES = "this index has no names"

_BEARERS_SHOWN = 10


class Names:
    """The name column of an index. Each distinct name is compared once, and by Arrow: a taxonomy has a million.

    Only XML's names `have_prefixes`. In a table, a colon is a letter like any other.
    """

    def __init__(self, column: Column, *, have_prefixes: bool) -> None:
        self._distinct, self._have_prefixes = column.dictionary, have_prefixes
        # Finding a name is one pass over the codes, so it takes as long as they are wide.
        self._codes = to_numbers(column.indices).astype(np.min_scalar_type(len(self._distinct)))

    def at(self, row: int) -> str:
        return str(self._distinct[int(self._codes[row])].as_py())

    @cached_property
    def are_absent(self) -> bool:
        return len(self._distinct) == 1 and self.at(0) == ""

    def rows_of(self, name: Name) -> Array:
        """The rows of the nodes that a step with this name matches, ascending."""
        codes = np.flatnonzero(equals(self._distinct, name.text)).tolist()
        if self._have_prefixes and not name.is_whole:
            codes += self._codes_by_local_name.get(name.text, [])
        return np.flatnonzero(self._codes == codes[0] if len(codes) == 1 else np.isin(self._codes, codes))

    @cached_property
    def _codes_by_local_name(self) -> dict[str, list[int]]:
        """The codes of the names that have a prefix, by what follows it."""
        import pyarrow.compute as pc

        codes, by_local_name = np.flatnonzero(as_mask(pc.match_substring(self._distinct, ":"))), defaultdict(list)
        for code, name in zip(codes.tolist(), take(self._distinct, codes).to_pylist(), strict=True):
            by_local_name[name.partition(":")[2]].append(code)
        return by_local_name

    def in_another_case(self, text: str) -> str | None:
        """A name that differs from the text only in its capitals."""
        import pyarrow.compute as pc

        codes = np.flatnonzero(equals(pc.utf8_lower(self._distinct), text.lower()))
        return str(self._distinct[int(codes[0])].as_py()) if len(codes) else None


def row_meant(text: str, ids: Ids, names: Names, parents: Array) -> int:
    """The row of the node with this id, or else of the only one with this name. Raises InputError if there is doubt."""
    if ids.rows_with(text):
        return ids.row_of(text)
    if names.are_absent:
        raise InputError(f"the index has no node with the id {quoted(text)}, and {NO_NAMES}; {ids.hint()}")
    rows = names.rows_of(Name(text, is_whole=True))
    rows = rows if len(rows) else names.rows_of(Name(text, is_whole=False))
    if len(rows) == 0 or not text:
        similar = names.in_another_case(text)
        hint = f"it has the name {quoted(similar)}" if similar else ids.hint()
        raise InputError(f"the index has no node with the id {quoted(text)}, nor with that name; {hint}")
    if len(rows) == 1:
        return int(rows[0])
    lines = [f"{len(rows):,} nodes have the name {quoted(text)}; give the id of one:"]
    for node, parent in zip(ids.at(rows[:_BEARERS_SHOWN]), parents[rows].tolist(), strict=False):
        place = f"under {quoted(names.at(parent) or ids.at_row(parent))}" if parent >= 0 else "a root"
        lines.append(f"  {quoted(node)}, {place}")
    if len(rows) > _BEARERS_SHOWN:
        lines.append(f"  and {len(rows) - _BEARERS_SHOWN:,} more, which `forebear find` lists")
    raise InputError("\n".join(lines))
