"""The forest that every reader produces and every marker takes."""

from collections.abc import Sequence
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from forebear._core import shape
from forebear._errors import InputError, printable, quoted
from forebear._kernels.engine import Array
from forebear_spec.forests import NO_PARENT

MOST_NODES = 500_000_000
"""Four times this still fits the 32-bit integers that kernels use for nodes and for positions within a tier."""

_CYCLE_SHOWN = 8


class Forest:
    """A rooted forest whose nodes are numbered 0, 1, 2, … in input order.

    `parents` gives the number of each node's parent, or -1 for a root; parents need not come first. The other columns
    are optional, with one entry for each node: `ids` (by default the numbers), `names`, and the `files` and `lines`
    that the nodes came from. Raises InputError for an unknown parent or a cycle. Takes linear time.

    >>> forest = Forest([-1, 0, 0, 1], names=["book", "part", "index", "chapter"])
    >>> len(forest), forest.depth, forest.roots.tolist(), forest.depths.tolist()
    (4, 3, [0], [1, 2, 2, 3])
    """

    def __init__(
        self,
        parents: Sequence[int] | Array,
        *,
        ids: Sequence[Any] | None = None,
        names: Sequence[str] | None = None,
        files: Sequence[str] | None = None,
        lines: Sequence[int] | Array | None = None,
    ) -> None:
        given = _integers(parents)
        for title, column in {"ids": ids, "names": names, "files": files, "lines": lines}.items():
            if column is not None and len(column) != len(given):
                raise InputError(
                    f"there are {len(given):,} parents but {len(column):,} {title}; give one for each node"
                )
        self.ids: Sequence[Any] = range(len(given)) if ids is None else ids
        self.names = names
        self.files = files
        self.lines = lines

        self._refuse_unknown_parents(given)
        self.parents: Array = _frozen(given.astype(shape.NODE))
        self._order = _frozen(shape.top_down_order(self.parents))
        if len(self._order) < len(self):
            self._refuse_cycle()
        self.depths: Array = _frozen(shape.depths_of(self.parents, self._order))
        self.depth = int(self.depths.max(initial=0))

    def __len__(self) -> int:
        return len(self.parents)

    def __repr__(self) -> str:
        return f"<Forest of {len(self):,} nodes, depth {self.depth:,}>"

    @property
    def roots(self) -> Array:
        """The numbers of the roots."""
        return np.flatnonzero(self.parents == NO_PARENT)

    @cached_property
    def _child_counts(self) -> Array:
        return shape.child_counts_of(self.parents)

    def _describe(self, node: int) -> str:
        """The node as a message names it: its id, and its name and place where they are known."""
        details = [quoted(self.names[node])] if self.names is not None and self.names[node] else []
        details += [printable(self.files[node])] if self.files is not None else []
        details += [f"line {self.lines[node]}"] if self.lines is not None else []
        return f"node {quoted(self.ids[node])}" + (f" ({', '.join(details)})" if details else "")

    def _refuse_unknown_parents(self, parents: Array) -> None:
        if len(parents) and (int(parents.min()) < NO_PARENT or int(parents.max()) >= len(parents)):
            node = int(np.argmax((parents < NO_PARENT) | (parents >= len(parents))))
            raise InputError(
                f"{self._describe(node)} has the unknown parent {parents[node]}; "
                f"a parent is a node from 0 to {len(parents) - 1}, or -1 for a root"
            )

    def _refuse_cycle(self) -> None:
        has_root = np.zeros(len(self), bool)
        has_root[self._order] = True
        node = int(np.argmin(has_root))
        trail: dict[int, int] = {}
        while node not in trail:
            trail[node] = len(trail)
            node = int(self.parents[node])
        cycle = list(trail)[trail[node] :]
        shown = [quoted(self.ids[member]) for member in cycle[:_CYCLE_SHOWN]]
        shown += [f"… ({len(cycle):,} nodes in all)"] if len(cycle) > _CYCLE_SHOWN else []
        raise InputError(
            f"{self._describe(node)} is its own ancestor: the parents form the cycle "
            f"{' → '.join([*shown, shown[0]])}; make one of them a root or give it another parent"
        )


def _integers(parents: object) -> Array:
    expected = "parents are one integer for each node, with -1 for a root"
    if isinstance(parents, range) and len(parents) > MOST_NODES:
        _refuse_size(len(parents))
    try:
        array = np.asarray(parents)
    except ValueError:  # rows of unequal length
        array = np.empty((0, 0))
    if array.ndim != 1:
        raise InputError(f"{expected}; use forebear.read for a file, a table, pairs, an XML tree or a graph")
    if len(array) > MOST_NODES:
        _refuse_size(len(array))
    if array.dtype.kind in "iu":
        return array
    entries = list(parents) if isinstance(parents, list | tuple) else array.tolist()
    for node, parent in enumerate(entries):
        if not isinstance(parent, Integral) or isinstance(parent, bool):
            raise InputError(f"node {node} has the parent {quoted(parent)}; {expected}")
    return np.array(entries, object)


def _refuse_size(nodes: int) -> None:
    raise InputError(f"the forest has {nodes:,} nodes and the limit is {MOST_NODES:,}; label it in parts")


def _frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array
