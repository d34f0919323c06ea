"""From a name to the rows that bear it."""

from functools import cached_property

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, lengths_and_bytes, to_numbers
from forebear._errors import InputError, quoted
from forebear._index.questions.ids import Ids
from forebear._index.questions.masks import equals
from forebear._index.questions.paths import Name
from forebear._kernels.engine import Array

NO_NAMES = "this index has no names"

_BEARERS_SHOWN = 10


class Names:
    """The name column of an index. Only XML's names `have_prefixes`: in a table, a colon is a letter like any other."""

    def __init__(self, column: Column, *, have_prefixes: bool) -> None:
        self._column, self._texts, self._have_prefixes = column, column, have_prefixes
        self._codes: Array | None = None
        if isinstance(column, pa.DictionaryArray):  # a search is then one pass over the codes, so they are kept narrow
            self._texts = column.dictionary
            self._codes = to_numbers(column.indices).astype(np.min_scalar_type(len(self._texts)))

    def at(self, row: int) -> str:
        return str(self._column[row].as_py())

    @cached_property
    def are_absent(self) -> bool:
        lengths, letters = lengths_and_bytes(self._texts)
        return len(lengths) > 0 and len(letters) == 0

    def rows_of(self, name: Name) -> Array:
        """The rows of the nodes that a step with this name matches, ascending."""
        is_match = equals(self._texts, name.text)
        if self._have_prefixes and not name.is_whole:
            is_match = is_match | equals(self._without_prefixes, name.text)
        found = np.flatnonzero(is_match)
        if self._codes is None:
            return found
        return np.flatnonzero(self._codes == int(found[0]) if len(found) == 1 else is_match[self._codes])

    @cached_property
    def _without_prefixes(self) -> Column:
        import pyarrow.compute as pc

        return pc.replace_substring_regex(self._texts, "^[^:]*:", "", max_replacements=1)

    def in_another_case(self, text: str) -> str | None:
        """A name that differs from the text only in its capitals."""
        import pyarrow.compute as pc

        found = np.flatnonzero(equals(pc.utf8_lower(self._texts), text.lower()))
        return str(self._texts[int(found[0])].as_py()) if len(found) else None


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
