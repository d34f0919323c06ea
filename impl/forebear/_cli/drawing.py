"""Draws a tree as lines of text: as much of its top as fits, with a count of what is left out."""

import shutil
import sys
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from forebear._cli.terminal import print_aligned, shortened, width_of
from forebear._core.shape import sizes_of
from forebear._kernels.engine import Array
from forebear._labeling.labeling import Labeling
from forebear_spec.forests import NO_PARENT

if TYPE_CHECKING:
    from forebear._cli.typed_totals import Totals

_SCREEN_OF_A_PIPE = (120, 50)
_NARROWEST_NAME = 16

_FORK, _LAST_FORK, _TRUNK, _GAP = "├─ ", "└─ ", "│  ", "   "
_IN_ASCII = str.maketrans({"├": "|", "└": "`", "│": "|", "─": "-", "…": "~"})


class Tree:
    """What a drawing is made from. `order` lists each row after its parent."""

    def __init__(
        self,
        parents: Array,
        order: Array,
        id_at: Callable[[int], object],
        name_at: Callable[[int], str],
        totals: Sequence["Totals"] = (),
    ) -> None:
        self.id_at, self.name_at, self.totals = id_at, name_at, totals
        self.sizes = sizes_of(parents, order)
        self._by_parent = np.sort(parents.astype(np.int64) * len(parents) + np.arange(len(parents)))

    def children_of(self, row: int) -> Array:
        """The rows of a node's children in input order, or for NO_PARENT those of the roots."""
        least = row * len(self.sizes)
        first, end = np.searchsorted(self._by_parent, [least, least + len(self.sizes)])
        return self._by_parent[first:end] - least


@dataclass
class _Line:
    """One line of a drawing: a node, or several siblings that are left out."""

    name: str
    id: str
    below: int
    totals: list[str]
    is_node: bool
    children: list["_Line"] = field(default_factory=list)


class _Opening(NamedTuple):
    """A list that is yet to receive the lines of a node's children, and the rows of those."""

    lines: list[_Line]
    rows: Array


def tree_of(labeling: Labeling) -> Tree:
    """The tree of a labeling that need not be saved."""
    forest = labeling.forest

    def name_at(row: int) -> str:
        return "" if forest._names is None else forest._names[row] or ""

    return Tree(forest.parents, forest._order, forest._ids.__getitem__, name_at)


def screen_size() -> tuple[int, int]:
    """The columns and lines of the terminal. The variables COLUMNS and LINES override them."""
    return shutil.get_terminal_size(_SCREEN_OF_A_PIPE)


def print_tree(tree: Tree, top: int | None = None, *, lines: int, levels: int | None = None) -> tuple[int, int]:
    """Print the subtree of the row `top`, or else the whole forest, in at most so many lines under a header.

    Without `levels`, the branches may take half the screen's width. Returns how many nodes it drew, and of how many.
    """
    columns = screen_size()[0]
    tops = tree.children_of(NO_PARENT) if top is None else np.array([top])
    nodes = int(tree.sizes[tops].sum())
    drawn = list(_with_branches(_laid_out(tree, tops, min(lines, nodes), levels or 1 + columns // 2 // len(_GAP))))
    _print_lines(drawn, tree.totals, columns)
    return sum(line.is_node for _, line in drawn), nodes


def _laid_out(tree: Tree, tops: Array, lines: int, levels: int) -> list[_Line]:
    """The lines of these rows, with those under them. Each level is served before the next one gets a line."""
    roots: list[_Line] = []
    openings = [_Opening(roots, tops)]
    for _ in range(levels):
        share, next_openings = _share([len(opening.rows) for opening in openings], lines), []
        for opening in openings:
            next_openings += _fill(tree, opening, share)
            lines -= len(opening.lines)
        if not (openings := next_openings):
            break
    return roots


def _share(sizes: list[int], lines: int) -> int:
    """The most lines that each family of siblings may have, if families of these sizes must share so many."""
    return bisect_right(range(1, lines + 1), lines, key=lambda share: sum(min(size, share) for size in sizes))


def _fill(tree: Tree, opening: _Opening, share: int) -> list[_Opening]:
    """Give each child a line if the share allows, or else the first few and one line for the rest.

    Returns an opening for each child that got a line.
    """
    shown, rest = np.split(opening.rows, [share if len(opening.rows) <= share else max(0, share - 1)])
    openings = []
    for child in shown.tolist():
        opening.lines.append(line := _line(tree, np.array([child]), tree.name_at(child), str(tree.id_at(child))))
        openings.append(_Opening(line.children, tree.children_of(child)))
    if len(shown) and len(rest):
        opening.lines.append(_line(tree, rest, f"… {len(rest):,} more", None))
    return openings


def _line(tree: Tree, rows: Array, name: str, node: str | None) -> _Line:
    """The line for one node, or for several siblings if there is no id."""
    totals = [column.written(rows) for column in tree.totals]
    return _Line(name, node or "", int(tree.sizes[rows].sum()) - len(rows), totals, node is not None)


def _with_branches(roots: list[_Line]) -> Iterator[tuple[str, _Line]]:
    """Every line from top to bottom, with the branches that lead to it."""
    pending = [(root, "", "") for root in reversed(roots)]
    while pending:
        line, branches, indent = pending.pop()
        yield branches, line
        for child in reversed(line.children):
            fork, trunk = (_LAST_FORK, _GAP) if child is line.children[-1] else (_FORK, _TRUNK)
            pending.append((child, indent + fork, indent + trunk))


def _print_lines(drawn: list[tuple[str, _Line]], totals: Sequence["Totals"], columns: int) -> None:
    """Print the lines as a table. A node without a name goes by its id, and names are cut to fit the screen."""
    are_named = any(line.name for _, line in drawn if line.is_node)
    beside = [["id", *(shortened(line.id, columns // 4) for _, line in drawn)]] if are_named else []
    numbers = [["below", *(f"{line.below:,}" if line.below else "" for _, line in drawn)]]
    for position, column in enumerate(totals):
        numbers.append([shortened(column.title, _NARROWEST_NAME), *(line.totals[position] for _, line in drawn)])
    width = columns - sum(2 + max(map(width_of, column)) for column in beside + numbers)
    names = ["name" if are_named else "id", *(_caption(branches, line, width) for branches, line in drawn)]
    table = list(zip(names, *beside, *numbers, strict=True))
    if not (sys.stdout.encoding or "").lower().startswith("utf"):
        table = [tuple(cell.translate(_IN_ASCII) for cell in row) for row in table]
    print_aligned(table, to_the_right=[False] * (1 + len(beside)) + [True] * len(numbers))


def _caption(branches: str, line: _Line, width: int) -> str:
    """The line's branches and name, and a mark if it is a node whose children are left out."""
    mark = " …" if line.is_node and line.below and not line.children else ""
    return branches + shortened(line.name or line.id, max(_NARROWEST_NAME, width - len(branches + mark))) + mark
