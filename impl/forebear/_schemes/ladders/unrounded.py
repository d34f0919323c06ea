"""A forest's lengths if nothing were rounded or padded. Each fitted ladder is chosen from them."""

from typing import NamedTuple

import numpy as np

from forebear._core.forest import Forest
from forebear._core.shape import LISTED_NODE, NODE
from forebear._kernels.engine import Ints, run
from forebear._kernels.memory import empty
from forebear_spec.forests import NO_PARENT
from forebear_spec.ladders import need_of


class Unrounded(NamedTuple):
    """The inner nodes alone, which are those that have children. A leaf's length is always 1.

    They are numbered anew, in the order in which the marker measures them, so a trial reads its arrays in sequence.
    """

    parents: Ints
    child_counts: Ints
    lengths: Ints
    """These two count the leaves too, and have one more entry for all the roots."""
    nodes: int
    depth: int
    """These two are of the whole forest."""


def unrounded(forest: Forest) -> Unrounded:
    nodes, child_counts = len(forest), forest._child_counts
    inner = int(np.count_nonzero(child_counts[:-1]))
    shape = Unrounded(empty(inner, NODE), empty(inner + 1, NODE), empty(inner + 1, NODE), nodes, forest.depth)
    listed, numbers = empty(inner + 1, LISTED_NODE), empty(nodes + 1, NODE)
    run(measure_inner, forest.parents, forest._order, child_counts, listed, numbers, shape, items=nodes)
    return shape


def measure_inner(parents: Ints, order: Ints, counts: Ints, listed: Ints, numbers: Ints, shape: Unrounded) -> None:
    """Fill in the shape. `listed` gets the old number of each inner node, and `numbers` its new one."""
    found = 0
    for position in range(len(order) - 1, -1, -1):
        listed[found] = order[position]
        found += counts[order[position]] > 0

    numbers[NO_PARENT] = NO_PARENT
    shape.child_counts[NO_PARENT] = shape.lengths[NO_PARENT] = counts[NO_PARENT]
    for inner in range(found - 1, -1, -1):
        node = listed[inner]
        numbers[node], shape.parents[inner] = inner, numbers[parents[node]]
        shape.child_counts[inner] = shape.lengths[inner] = counts[node]  # as if each child were a leaf

    for inner in range(found):
        shape.lengths[inner] = need_of(shape.lengths[inner], shape.child_counts[inner])
        shape.lengths[shape.parents[inner]] += shape.lengths[inner] - 1


def least_span(shape: Unrounded) -> int:
    return max(1, int(shape.lengths[NO_PARENT]))
