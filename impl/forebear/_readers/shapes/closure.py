"""A closure table: a row for each node and each of its ancestors, perhaps with the distance between them."""

import numpy as np

from forebear._arrow import take
from forebear._errors import quoted
from forebear._kernels.engine import Array
from forebear._readers.columns.matching import match
from forebear._readers.columns.spellings import integers_in
from forebear._readers.columns.values import are_empty, joined
from forebear._readers.shapes import edges
from forebear._readers.shapes.faults import Note
from forebear._readers.shapes.rows import Nodes, Rows, blanks
from forebear_spec.forests import NO_PARENT


def link(rows: Rows, note: Note) -> Nodes:
    """Give each node its nearest ancestor as its parent. Its name and kept values come from its pair with itself."""
    pairs = _Pairs(rows, note)
    parents, parent_rows = pairs.parents()
    pairs.check_distances()

    own = np.where(parent_rows[: len(pairs.firsts)] >= 0, parent_rows[: len(pairs.firsts)], pairs.firsts)
    is_own_pair = pairs.ancestors == pairs.nodes
    own[pairs.nodes[is_own_pair][::-1]] = np.flatnonzero(is_own_pair)[::-1]
    names = None if rows.names is None else joined([take(rows.names, own), blanks(len(pairs.mentions))])
    return Nodes(parents, pairs.ids, names, own, pairs.mentions)


class _Pairs:
    """The rows as pairs of node numbers. Nodes are numbered as they first come, those that are only ancestors last."""

    def __init__(self, rows: Rows, note: Note) -> None:
        if (empty := np.flatnonzero(are_empty(rows.ids))).size:
            raise rows.fault(empty[0], "the row has no descendant", "give it one, or remove it")
        matches = match(rows.ids, links := rows.texts("ancestor"))
        found, orphans, missing = edges.resolved(rows, links, matches.rows, note)
        if len(orphans) and rows.reading.missing_parents == "error":
            raise edges.unknown_parent(rows, links, orphans, "add a row that pairs it with itself")
        roots, codes, self.mentions = edges.added_roots(rows, orphans, missing, note)
        self._rows = rows
        self.firsts, self.nodes = np.unique(matches.firsts, return_inverse=True)
        self.ids = joined([take(rows.ids, self.firsts), roots])
        self.ancestors = np.where(found < 0, self.nodes, self.nodes[found])  # a root may stand beside NULL
        self.ancestors[orphans] = len(self.firsts) + codes
        proper = np.flatnonzero(self.nodes != self.ancestors)
        self._codes, distinct = np.unique(self._code(self.ancestors[proper], self.nodes[proper]), return_index=True)
        self._proper = np.sort(proper[distinct])
        self._depths = np.bincount(self.nodes[self._proper], minlength=len(self.ids))

    def parents(self) -> tuple[Array, Array]:
        """Return each node's parent and the row that says so. Its other ancestors must be just those of the parent."""
        rows = self._proper[np.argsort(self._depths[self.ancestors[self._proper]], kind="stable")]
        parent_rows = np.full(len(self.ids), -1)
        parent_rows[self.nodes[rows]] = rows  # of several assignments the last one stays, which is the deepest
        parents = np.where(parent_rows < 0, NO_PARENT, self.ancestors[parent_rows])

        above, nodes = self.ancestors[self._proper], self.nodes[self._proper]
        is_inherited = (above == parents[nodes]) | np.isin(self._code(above, parents[nodes]), self._codes)
        if not is_inherited.all():
            row = self._proper[np.argmin(is_inherited)]
            node, one, other = map(self._id, (self.nodes[row], self.ancestors[row], parents[self.nodes[row]]))
            trouble = f"{node} is below both {one} and {other}, and no row puts {other} below {one}"
            fix = "a graph with several parents for a node is not read, so add that row or remove this one"
            raise self._rows.fault(row, trouble, fix)
        if (is_lacking := (parents != NO_PARENT) & (self._depths != self._depths[parents] + 1)).any():
            lacking = int(np.argmax(is_lacking))
            row, top = parent_rows[lacking], np.setdiff1d(above[nodes == parents[lacking]], above[nodes == lacking])[0]
            trouble = f"{self._id(lacking)} is below {self._id(parents[lacking])}, which is below {self._id(top)}"
            if top == lacking:
                raise self._rows.fault(row, trouble, "a node cannot be its own ancestor, so remove one of those rows")
            raise self._rows.fault(
                row, f"{trouble}, but no row pairs the first with the last", "add it", "missing pair"
            )
        return parents, parent_rows

    def check_distances(self) -> None:
        """Refuse a distance that the pairs contradict. It may count the steps or the nodes, or be the node's level."""
        if not self._rows.have("distance"):
            return
        given, is_number = integers_in(texts := self._rows.texts("distance"))
        steps = self._depths[self.nodes] - self._depths[self.ancestors]
        ways = [steps, steps + 1, self._depths[self.nodes], self._depths[self.nodes] + 1]
        right = max(ways, key=lambda way: (is_number & (given == way)).sum())
        if (is_wrong := ~is_number | (given != right)).any():
            row = int(np.argmax(is_wrong))
            pair = f"from {self._id(self.ancestors[row])} to {self._id(self.nodes[row])}"
            contrast = f"but the other rows make it {right[row]}" if is_number[row] else "which is no whole number"
            trouble = f"the distance is {quoted(texts[row].as_py())} {pair}, {contrast}"
            raise self._rows.fault(row, trouble, "rebuild the table")

    def _code(self, ancestors: Array, nodes: Array) -> Array:
        return np.asarray(ancestors * len(self.ids) + nodes)

    def _id(self, node: int) -> str:
        return quoted(self.ids[node].as_py())
