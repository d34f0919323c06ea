"""Kernels that work out the shape of a forest from its parents.

An array with an entry for each node may have one more at the end. Index -1, the parent of every root, reaches it, so
the roots are handled as the children of one more node. Kernels ask `child > NO_NODE` where `!=` would do, since
compiled code then knows that the index does not count from the end.
"""

import numpy as np

from forebear._kernels.engine import Array, Ints, run
from forebear._kernels.memory import empty, filled
from forebear_spec.forests import NO_PARENT

NODE = np.int32
"""The type of a node's number, size or depth."""

LISTED_NODE = np.uint32
"""The same in a list that never holds -1. Compiled code indexes faster with what cannot be negative."""

NO_NODE = -1


def links_of(parents: Array) -> tuple[Array, Array]:
    """Each node's first child and next sibling, in input order."""
    first_child, next_sibling = filled(len(parents) + 1, NODE, NO_NODE), empty(len(parents), NODE)
    run(link_children, parents, first_child, next_sibling, items=len(parents))
    return first_child, next_sibling


def link_children(parents: Ints, first_child: Ints, next_sibling: Ints) -> None:
    for node in range(len(parents) - 1, -1, -1):
        next_sibling[node] = first_child[parents[node]]
        first_child[parents[node]] = node


def top_down_order(parents: Array) -> Array:
    """The nodes that have a root, each after its parent, and siblings in input order."""
    order = empty(len(parents), LISTED_NODE)
    if run(list_in_input_order, parents, order, items=len(parents)):
        return order
    return order[: run(walk_breadth_first, *links_of(parents), order, items=len(parents))]


def list_in_input_order(parents: Ints, order: Ints) -> bool:
    """Returns whether that puts each node after its parent."""
    is_top_down = True
    for node in range(len(parents)):
        order[node] = node
        is_top_down &= parents[node] < node
    return is_top_down


def walk_breadth_first(first_child: Ints, next_sibling: Ints, order: Ints) -> int:
    """Returns the number of nodes reached."""
    parent, visited, reached = NO_PARENT, 0, 0
    while True:
        child = first_child[parent]
        while child != NO_NODE:
            order[reached] = child
            reached += 1
            child = next_sibling[child]
        if visited == reached:
            return reached
        parent = order[visited]
        visited += 1


def depths_of(parents: Array, order: Array) -> Array:
    depths = filled(len(parents) + 1, NODE, 0)
    run(fill_depths, parents, order, depths, items=len(parents))
    return depths[:-1]


def fill_depths(parents: Ints, order: Ints, depths: Ints) -> None:
    for node in order:
        depths[node] = depths[parents[node]] + 1


def sizes_of(parents: Array, order: Array) -> Array:
    """The size of each node's subtree."""
    sizes = filled(len(parents) + 1, NODE, 1)
    run(add_up_sizes, parents, order, sizes, items=len(parents))
    return sizes[:-1]


def add_up_sizes(parents: Ints, order: Ints, sizes: Ints) -> None:
    for position in range(len(order) - 1, -1, -1):
        node = order[position]
        sizes[parents[node]] += sizes[node]


def child_counts_of(parents: Array) -> Array:
    """The number of each node's children, and then that of the roots."""
    counts = filled(len(parents) + 1, NODE, 0)
    run(count_children, parents, counts, items=len(parents))
    return counts


def count_children(parents: Ints, counts: Ints) -> None:
    for parent in parents:
        counts[parent] += 1
