"""From a table's ids and parents to a forest. Ids are matched by the rule of `forebear._ids`."""

import numpy as np

from forebear._arrow import Column, take, to_mask
from forebear._core.columns import ArrowColumn
from forebear._core.forest import Forest
from forebear._databases.settings import ROOTS_OWN_ID
from forebear._errors import InputError, quoted
from forebear._ids import id_column, spellings
from forebear._index.id_rows import NO_ROW, SEVERAL_ROWS, IdRows
from forebear._kernels.engine import Array, Mask
from forebear_spec.forests import NO_PARENT

_USUAL_MARKERS = ("0", "-1", "")


def rows_by_id(ids: Column) -> IdRows:
    """Return a way to find the row of each id. Raises InputError if an id is repeated."""
    rows = IdRows(ids)
    if len(repeated := np.flatnonzero(rows.of_column(ids) == SEVERAL_ROWS)):
        raise InputError(f"the id {quoted(ids[int(repeated[0])].as_py())} is repeated; give each row its own")
    return rows


class Parents:
    """The row of each row's parent. Raises InputError for a row without an id, and for a repeated id."""

    def __init__(self, ids: Column, parents: Column) -> None:
        if ids.null_count:
            parent = parents[int(np.argmin(to_mask(ids.is_valid())))].as_py()
            whose = "no parent" if parent is None else f"the parent {quoted(parent)}"
            raise InputError(f"a row with {whose} has no id; give it one")
        self._ids, self._parents = id_column(ids), parents
        self.rows_by_id = rows_by_id(self._ids)
        self.rows: Array = self.rows_by_id.of_column(parents)
        self._unmatched_rows = np.flatnonzero(self.rows == NO_ROW)
        self._unmatched = spellings(take(parents, self._unmatched_rows)).to_pylist()

    def root_marker(self) -> str | None:
        """Return what the roots have for a parent, if none of them has NULL."""
        if None in self._unmatched:
            return None
        if self._is_own_parent().any():
            return ROOTS_OWN_ID
        return next((marker for marker in _USUAL_MARKERS if marker in self._unmatched), None)

    def forest(self, root_marker: str | None) -> Forest:
        """Raises InputError for a missing parent or a cycle."""
        markers = (None,) if root_marker == ROOTS_OWN_ID else (None, root_marker)
        if orphans := [place for place, parent in enumerate(self._unmatched) if parent not in markers]:
            row = int(self._unmatched_rows[orphans[0]])
            others = f" ({len(orphans):,} rows have a missing parent)" if len(orphans) > 1 else ""
            raise InputError(
                f"the row with the id {quoted(self._ids[row].as_py())} has the parent "
                f"{quoted(self._parents[row].as_py())}, which is no row's id{others}; "
                "spell it exactly as the id is spelled, add that row, or set the parent to NULL"
            )
        is_root = (self.rows == NO_ROW) | (self._is_own_parent() & (root_marker == ROOTS_OWN_ID))
        return Forest(np.where(is_root, NO_PARENT, self.rows), ids=ArrowColumn(self._ids))

    def _is_own_parent(self) -> Mask:
        is_own: Mask = self.rows == np.arange(len(self.rows))
        return is_own
