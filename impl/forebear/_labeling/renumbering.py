"""A copy of a forest that is numbered from the top down, for a marker to read in sequence.

Where nodes lie far from their parents, as in a shuffled table, a marker spends most of its time waiting for memory.
Siblings keep their order in the copy, so each node gets the same label. The certificate judges the forest itself.
"""

import numpy as np

from forebear._core.forest import Forest
from forebear._core.shape import NO_NODE, NODE
from forebear._kernels.engine import Array, Ints

_FEWEST_NODES = 200_000
"""A smaller forest stays in the processor's caches."""

_NEARBY = 4_096
_SAMPLES = 256


def is_scattered(forest: Forest) -> bool:
    """Whether the copy would repay its making. A wrong guess costs only time."""
    if len(forest) < _FEWEST_NODES:
        return False
    nodes = np.linspace(0, len(forest) - 1, _SAMPLES, dtype=NODE)
    is_in_order = np.array_equal(forest._order[nodes], nodes)
    return not is_in_order and bool(np.median(np.abs(forest.parents[nodes] - nodes)) > _NEARBY)


class Renumbered:
    """The copy, as `forest`, and the way back from it."""

    def __init__(self, original: Forest) -> None:
        self._old_numbers = np.append(original._order.view(NODE), NODE(NO_NODE))
        self._new_numbers = np.empty(len(original) + 1, np.intp)
        self._new_numbers[self._old_numbers] = np.append(np.arange(len(original), dtype=NODE), NODE(NO_NODE))
        self.forest = Forest(self._new_numbers.take(original.parents.take(original._order)))

    def in_input_order(self, column: Array) -> Array:
        return column.take(self._new_numbers[:-1])

    def old_numbers(self, nodes: Ints) -> Array:
        return self._old_numbers.take(np.asarray(nodes))
