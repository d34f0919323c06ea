"""Nested sets: each row has an interval, from `lft` to `rgt`, that lies within its parent's."""

import numpy as np

from forebear._errors import quoted
from forebear._kernels.engine import Array
from forebear._readers.columns.spellings import integers_in
from forebear._readers.columns.values import are_empty
from forebear._readers.preorder import parents_in_preorder
from forebear._readers.shapes.faults import Note
from forebear._readers.shapes.nested import identified
from forebear._readers.shapes.rows import Nodes, Rows
from forebear_spec.forests import NO_PARENT


def link(rows: Rows, note: Note) -> Nodes:
    """Give each row the parent whose interval is the smallest around its own. The rows may come in any order."""
    left, right = _ends(rows, "left"), _ends(rows, "right")
    if (empty := np.flatnonzero(left >= right)).size:
        trouble = f"the interval {_interval(left, right, empty[0])} does not end after it begins"
        raise rows.fault(empty[0], trouble, "mend it")
    trees = rows.trees(left, np.arange(len(rows)))
    # The rows without a tree may be one, but then each tree starts where the others do.
    blank = np.flatnonzero(are_empty(rows.texts("tree")))
    if rows.have("tree") and blank.size and not np.isin(trees, trees[left == left.min()]).all():
        raise rows.fault(blank[0], "the row has no tree, and the intervals start again for each", "give it one")

    # Walk along all the ends. Each left end opens an interval, and the count of open ones is its depth.
    ends, owners = np.concatenate([left, right]), np.tile(np.arange(len(rows)), 2)
    walk = np.lexsort([ends, trees[owners]])
    opens = walk < len(rows)
    preorder, depths = walk[opens], np.cumsum(np.where(opens, 1, -1))[opens]
    above = parents_in_preorder(depths)
    parents = np.empty(len(rows), above.dtype)
    parents[preorder] = np.where(above == NO_PARENT, NO_PARENT, preorder[above])

    is_shared = (np.diff(ends[walk]) == 0) & (np.diff(trees[owners[walk]]) == 0)
    sharing = np.column_stack([owners[walk[1:][is_shared]], owners[walk[:-1][is_shared]]])
    sticking_out = np.flatnonzero((parents != NO_PARENT) & (right > right[parents]))
    if clashes := [*sharing[:1], *zip(sticking_out[:1], parents[sticking_out[:1]], strict=True)]:
        row, other = clashes[0]
        trouble = (
            f"the interval {_interval(left, right, row)} overlaps {_interval(left, right, other)} "
            f"of {rows.where(other, beside=row)}, and neither lies strictly within the other"
        )
        raise rows.fault(row, trouble, "rebuild the intervals", "overlap")
    return identified(rows, parents, note)


def _ends(rows: Rows, role: str) -> Array:
    ends, is_number = integers_in(texts := rows.texts(role))
    if not is_number.all():
        row = int(np.argmin(is_number))
        raise rows.fault(
            row, f"the {role} end {quoted(texts[row].as_py())} is no whole number", "rebuild the intervals"
        )
    return ends


def _interval(left: Array, right: Array, row: int) -> str:
    return f"{left[row]} to {right[row]}"
