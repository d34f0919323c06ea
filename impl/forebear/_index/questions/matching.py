"""Answers a path. Each step is a join downwards; a path in a predicate is then joined back upwards."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce

import numpy as np

from forebear._index.questions import joins
from forebear._index.questions.joins import Nodes
from forebear._index.questions.names import Names
from forebear._index.questions.paths import Axis, Comparison, Condition, Contains, Junction, Name, Not, Operand, Step
from forebear._index.questions.preorder import Preorder
from forebear._index.questions.values import Values
from forebear._kernels.engine import Array, Mask

_NO_ROW = np.iinfo(np.int64).max

_Level = tuple[Name | None, int | None]
"""The nodes of a name, or of any; at one depth, or at any."""


class Matcher:
    """Finds the rows that match a path. It keeps the nodes of each name that was asked for, in preorder."""

    def __init__(self, preorder: Preorder, names: Names, depths: Array, values: Values) -> None:
        self._preorder, self._names, self._depths, self._values = preorder, names, depths, values
        self._sorted: dict[_Level, Nodes] = {(None, None): preorder.all}

    def rows_matching(self, steps: Sequence[Step]) -> Array:
        depth = 1 if steps[0].axis is Axis.CHILD else None
        matches = self._meeting(steps[0], self._named(steps[0].name, depth))
        for step in steps[1:]:
            depth = depth + 1 if depth and step.axis is Axis.CHILD else None  # known up to the first //
            matches = self._meeting(step, self._reached(step, matches, depth))
        return np.sort(matches.rows)

    def lacks_names_for(self, steps: Sequence[Step]) -> bool:
        """Whether the path asks for a name, and the index has none."""
        return self._names.are_absent and any(
            isinstance(part, Name) or (isinstance(part, Operand) and self._values.is_own_name(part.attribute))
            for part in _parts_of(steps)
        )

    def _named(self, name: Name | None, depth: int | None) -> Nodes:
        """The nodes with this name and depth."""
        if (nodes := self._sorted.get((name, depth))) is None:
            rows = np.flatnonzero(self._depths == depth) if name is None else self._names.rows_of(name)
            nodes = self._preorder.nodes_at(rows if depth is None else rows[self._depths[rows] == depth])
        if len(nodes):  # so that asking for unknown names cannot fill the memory
            self._sorted[name, depth] = nodes
        return nodes

    def _reached(self, step: Step, context: Nodes, depth: int | None = None) -> Nodes:
        """The nodes that one step leads to from the context, before its conditions are applied."""
        candidates = self._named(step.name, depth)
        if step.axis is Axis.CHILD:
            return joins.children_among(candidates, context)
        return joins.descendants_among(candidates, context, inclusive=step.axis is Axis.SELF_OR_DESCENDANT)

    def _meeting(self, step: Step, nodes: Nodes) -> Nodes:
        """The nodes that meet the step's conditions. Those on a node's own values go first: they need no join."""
        for condition in sorted(step.conditions, key=_has_path):
            nodes = nodes.where(self._holds(condition, nodes))
        return nodes

    def _holds(self, condition: Condition, nodes: Nodes) -> Mask:
        """For each node, whether the condition holds.

        No part is skipped, so that whether a path is refused does not depend on what it matches.
        """
        match condition:
            case Junction(needs_all, parts):
                return reduce(np.logical_and if needs_all else np.logical_or, (self._holds(p, nodes) for p in parts))
            case Not(inner):
                return ~self._holds(inner, nodes)
            case Operand():
                return np.not_equal(self._first_present(condition, nodes), _NO_ROW)
            case Comparison(operand, operator, literal):
                test = partial(self._values.compare, operand.attribute, operator, literal)
                return np.not_equal(self._first_reached(operand.steps, nodes, test), _NO_ROW)
            case Contains(operand, text):  # XPath looks only at the first node that the path reaches
                firsts, answers = self._first_present(operand, nodes), np.full(len(nodes), text == "")
                answers[firsts != _NO_ROW] = self._values.contain(operand.attribute, text, firsts[firsts != _NO_ROW])
                return answers

    def _first_present(self, operand: Operand, nodes: Nodes) -> Array:
        return self._first_reached(operand.steps, nodes, partial(self._values.exist, operand.attribute))

    def _first_reached(self, steps: Sequence[Step], nodes: Nodes, test: Callable[[Array], Mask]) -> Array:
        """For each node, the least row that the steps reach from it and that passes the test, or _NO_ROW."""
        if not steps:
            return np.where(test(nodes.rows), nodes.rows, _NO_ROW)
        way = [nodes]
        for step in steps:
            way.append(self._meeting(step, self._reached(step, way[-1])))
        inner = way.pop()
        firsts = self._first_reached((), inner, test)
        for step, outer in zip(reversed(steps), reversed(way), strict=True):
            is_reached = firsts != _NO_ROW
            firsts, inner = _least_along(step.axis, outer, inner.where(is_reached), firsts[is_reached]), outer
        return firsts


def _parts_of(tree: Sequence[object]) -> Iterator[object]:
    """Every step, name and condition within a parsed path, at any depth."""
    for part in tree:
        yield part
        yield from _parts_of(part) if isinstance(part, tuple) else ()


def _has_path(condition: Condition) -> bool:
    return any(isinstance(part, Step) for part in _parts_of(condition))


def _least_along(axis: Axis, outer: Nodes, inner: Nodes, values: Array) -> Array:
    """For each outer node, the least value of an inner node on its axis. Each inner node is on that of some."""
    if axis is Axis.CHILD:
        least = np.full(len(outer), _NO_ROW)
        np.minimum.at(least, joins.parents_in(outer, inner), values)
        return least
    spans = joins.spans_under(outer, inner, inclusive=axis is Axis.SELF_OR_DESCENDANT)
    return joins.fold(np.minimum, values, *spans, empty=_NO_ROW)
