"""The forest that every reader produces and every marker takes."""

from collections.abc import Collection, Sequence
from functools import cached_property
from numbers import Integral
from typing import Generic, NotRequired, TypedDict, TypeVar, cast

import numpy as np

from forebear._core import shape
from forebear._core.columns import ArrowColumn, frozen, sealed
from forebear._errors import InputError, printable, quoted
from forebear._kernels.engine import Array
from forebear._kernels.memory import filled
from forebear_spec.forests import NO_PARENT

MOST_NODES = 500_000_000
"""Four times this still fits the 32-bit integers that kernels use for nodes and for positions within a tier."""

_CYCLE_SHOWN = 8

Entries = TypeVar("Entries")


class _Column(Generic[Entries]):
    """A column of the forest. It is held, frozen, under its title with an underscore."""

    def __set_name__(self, owner: type, title: str) -> None:
        self._title = title

    def __get__(self, forest: "Forest | None", owner: type) -> Entries:
        held: object = self if forest is None else getattr(forest, f"_{self._title}")
        return cast(Entries, held.as_list if isinstance(held, ArrowColumn) else held)

    def __set__(self, forest: "Forest", column: Collection[object] | None) -> None:
        if column is not None and len(column) != len(forest):
            raise InputError(
                f"there are {len(forest):,} parents but {len(column):,} {self._title}; give one for each node"
            )
        setattr(forest, f"_{self._title}", frozen(column))


class _State(TypedDict):
    """What a pickle holds."""

    parents: Array
    ids: Sequence[object]
    names: Sequence[str] | None
    files: Sequence[str] | None
    lines: Sequence[int] | Array | None
    found: NotRequired[object]


class Forest:
    """A rooted forest whose nodes are numbered 0, 1, 2, … in input order.

    `parents` gives the number of each node's parent, or -1 for a root; parents need not come first. The other columns
    are optional, with one entry for each node: `ids` (by default the numbers), `names`, and the `files` and `lines`
    that the nodes came from. The forest keeps read-only copies of them all.

    Raises InputError for an unknown parent or a cycle. Takes linear time.

    >>> forest = Forest([-1, 0, 0, 1], names=["book", "part", "index", "chapter"])
    >>> len(forest), forest.depth, forest.roots.tolist(), forest.depths.tolist()
    (4, 3, [0], [1, 2, 2, 3])
    """

    ids = _Column[Sequence[object]]()
    names = _Column[Sequence[str] | None]()
    files = _Column[Sequence[str] | None]()
    lines = _Column[Sequence[int] | Array | None]()

    _ids: Sequence[object]
    _names: Sequence[str] | None
    _files: Sequence[str] | None
    _lines: Sequence[int] | Array | None
    _attachment: object = None
    """Whatever the forest's maker sends along with it. Copies keep it, and nothing here looks into it."""

    def __init__(
        self,
        parents: Sequence[int] | Array,
        *,
        ids: Sequence[object] | None = None,
        names: Sequence[str] | None = None,
        files: Sequence[str] | None = None,
        lines: Sequence[int] | Array | None = None,
    ) -> None:
        self._parents = _integers(parents)
        self.ids = range(len(self)) if ids is None else ids
        self.names, self.files, self.lines = names, files, lines

        self._refuse_unknown_parents(self.parents)
        self._parents = sealed(filled(len(self), shape.NODE, self.parents))
        self._order, depths = map(sealed, shape.order_and_depths_of(self.parents))
        if len(self._order) < len(self):
            self._refuse_cycle()
        self.depths: Array = depths
        self._depth = int(depths.max(initial=0))

    def __getstate__(self) -> _State:
        return _State(
            parents=self.parents,
            ids=self._ids,
            names=self._names,
            files=self._files,
            lines=self._lines,
            found=self._attachment,
        )

    def __setstate__(self, state: _State) -> None:
        """A copy is built like any other forest, so it is as valid and as read-only."""
        Forest.__init__(
            self, state["parents"], ids=state["ids"], names=state["names"], files=state["files"], lines=state["lines"]
        )
        self._attachment = state.get("found")

    def __len__(self) -> int:
        return len(self.parents)

    def __repr__(self) -> str:
        return f"<Forest of {len(self):,} nodes, depth {self.depth:,}>"

    @property
    def parents(self) -> Array:
        """The number of each node's parent, or -1 for a root."""
        return self._parents

    @property
    def depth(self) -> int:
        """The greatest depth of a node. A root has depth 1."""
        return self._depth

    @property
    def roots(self) -> Array:
        """The numbers of the roots."""
        return np.flatnonzero(self.parents == NO_PARENT)

    @cached_property
    def _child_counts(self) -> Array:
        return shape.child_counts_of(self.parents)

    def _snapshot(self) -> "Forest":
        """The forest as it is now, whatever is assigned to this one later. It copies nothing that is frozen."""
        twin = object.__new__(Forest)
        vars(twin).update(vars(self), depths=frozen(self.depths))
        return twin

    def _describe(self, node: int) -> str:
        """The node as a message names it: its id, and its name and place where they are known."""
        details = [quoted(self._names[node])] if self._names is not None and self._names[node] else []
        details += [printable(self._files[node])] if self._files is not None else []
        details += [f"line {self._lines[node]}"] if self._lines is not None else []
        return f"node {quoted(self._ids[node])}" + (f" ({', '.join(details)})" if details else "")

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
        shown = [quoted(self._ids[member]) for member in cycle[:_CYCLE_SHOWN]]
        shown += [f"… ({len(cycle):,} nodes in all)"] if len(cycle) > _CYCLE_SHOWN else []
        raise InputError(
            f"{self._describe(node)} is its own ancestor: the parents form the cycle "
            f"{' → '.join([*shown, shown[0]])}; make one of them a root or give it another parent"
        )


def _integers(parents: Sequence[int] | Array) -> Array:
    expected = "parents are one integer for each node, with -1 for a root"
    if isinstance(parents, range) and len(parents) > MOST_NODES:
        _refuse_size(len(parents))
    if isinstance(parents, np.ndarray) and hasattr(parents, "mask"):
        raise InputError(f"the parents are a masked array; {expected}, so give parents.filled(-1)")
    try:
        array = np.asarray(parents)
    except ValueError:  # rows of unequal length
        array = np.empty((0, 0))
    if array.ndim != 1:
        raise InputError(f"{expected}; use forebear.read for a file, a table, pairs, an XML tree or a graph")
    if len(array) > MOST_NODES:
        _refuse_size(len(array))
    is_listed = isinstance(parents, Sequence) and not isinstance(parents, range)
    # Among integers numpy takes True for 1, so a list is asked for its types.
    if array.dtype.kind in "iu" and not (is_listed and {bool, np.bool_} & set(map(type, parents))):
        return array
    entries = list(parents) if is_listed else array.tolist()
    for node, parent in enumerate(entries):
        if not isinstance(parent, Integral) or isinstance(parent, bool):
            raise InputError(f"node {node} has the parent {quoted(parent)}; {expected}")
    return np.array(entries, object)


def _refuse_size(nodes: int) -> None:
    raise InputError(f"the forest has {nodes:,} nodes and the limit is {MOST_NODES:,}; label it in parts")
