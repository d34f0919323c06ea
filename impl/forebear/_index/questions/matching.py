"""Answers a path. Each step is a join downwards; a path in a predicate is then joined back upwards."""

from collections.abc import Callable, Hashable, Sequence
from functools import cache, partial, reduce
from itertools import takewhile

import numpy as np

from forebear._index.questions import joins
from forebear._index.questions.joins import Nodes, Preorder
from forebear._index.questions.names import Names
from forebear._index.questions.paths import Axis, Comparison, Condition, Contains, Junction, Name, Not, Operand, Step
from forebear._index.questions.values import Values
from forebear._kernels.engine import Array

_NO_ROW = np.iinfo(np.int64).max


class Matcher:
    """It remembers the sorted nodes of each name that it was asked for."""

    def __init__(self, preorder: Preorder, names: Names, depths: Array, values: Values) -> None:
        self._preorder, self._names, self._depths, self._values = preorder, names, depths, values
        self._sorted: dict[Hashable, Nodes] = {}

    def rows_matching(self, steps: Sequence[Step]) -> Array:
        candidates = self._by_level([step.name for step in takewhile(lambda step: step.axis is Axis.CHILD, steps)])
        candidates += [self._named(step.name) for step in steps[len(candidates) :]]
        matches = self._meeting(steps[0], candidates[0])
        for step, nodes in zip(steps[1:], candidates[1:], strict=True):
            matches = self._meeting(step, _along(step.axis, nodes, matches))
        return np.sort(matches.rows)

    def lacks_names_for(self, steps: Sequence[Step]) -> bool:
        return self._names.are_absent and self._asks_for_names(steps)

    def _by_level(self, names: list[Name | None]) -> list[Nodes]:
        """The steps of /a/b/c have known depths, so one pass over the depths finds the few rows that they can match."""
        shallow = cache(lambda: np.flatnonzero(self._depths <= len(names)))

        def rows_of(name: Name | None, depth: int) -> Array:
            level = shallow()[self._depths[shallow()] == depth]
            return level if name is None else self._names.rows_of(name, among=level)

        return [self._remembered((name, d), partial(rows_of, name, d)) for d, name in enumerate(names, 1)]

    def _named(self, name: Name | None) -> Nodes:
        return self._preorder.all if name is None else self._remembered(name, partial(self._names.rows_of, name))

    def _remembered(self, key: Hashable, rows: Callable[[], Array]) -> Nodes:
        nodes = self._sorted.get(key) or self._preorder.nodes_at(rows())
        if len(nodes):  # so that questions for unknown names cannot fill the memory
            self._sorted[key] = nodes
        return nodes

    def _meeting(self, step: Step, nodes: Nodes) -> Nodes:
        for condition in step.conditions:
            nodes = nodes.where(self._holds(condition, nodes))
        return nodes

    def _holds(self, condition: Condition, nodes: Nodes) -> Array:
        """Nothing is cut short, so that whether a path is refused does not depend on what it matches."""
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

    def _first_reached(self, steps: Sequence[Step], nodes: Nodes, test: Callable[[Array], Array]) -> Array:
        """For each node, the least row that the steps reach from it and that passes the test, or _NO_ROW."""
        way = [nodes]
        for step in steps:
            way.append(self._meeting(step, _along(step.axis, self._named(step.name), way[-1])))
        inner = way.pop()
        firsts = np.where(test(inner.rows), inner.rows, _NO_ROW)
        for step, outer in zip(reversed(steps), reversed(way), strict=True):
            is_reached = firsts != _NO_ROW
            firsts, inner = _least_along(step.axis, outer, inner.where(is_reached), firsts[is_reached]), outer
        return firsts

    def _asks_for_names(self, parts: Sequence[object]) -> bool:
        return any(
            isinstance(part, Name)
            or (isinstance(part, Operand) and self._values.is_own_name(part.attribute))
            or (isinstance(part, tuple) and self._asks_for_names(part))
            for part in parts
        )


def _along(axis: Axis, candidates: Nodes, context: Nodes) -> Nodes:
    if axis is Axis.CHILD:
        return joins.children_among(candidates, context)
    return joins.descendants_among(candidates, context, inclusive=axis is Axis.SELF_OR_DESCENDANT)


def _least_along(axis: Axis, outer: Nodes, inner: Nodes, values: Array) -> Array:
    """For each outer node, the least value of an inner node on its axis. Each inner node is on that of some."""
    if axis is Axis.CHILD:
        least = np.full(len(outer), _NO_ROW)
        np.minimum.at(least, joins.parents_in(outer, inner), values)
        return least
    spans = joins.spans_under(outer, inner, inclusive=axis is Axis.SELF_OR_DESCENDANT)
    return joins.fold(np.minimum, values, *spans, empty=_NO_ROW)
