"""Kernels that work out the shape of a forest from its parents. Each fills in arrays whose contents are unknown.

An array with an entry for each node may have one more at the end. Index -1, the parent of every root, reaches it, so
the roots are handled as the children of one more node. Kernels ask `child > NO_NODE` where `!=` would do, since
compiled code then knows that the index does not count from the end.
"""

from typing import NamedTuple

import numpy as np

from forebear._kernels.engine import Array, Ints, in_background, run
from forebear._kernels.memory import empty
from forebear_spec.forests import NO_PARENT

NODE = np.int32
"""The type of a node's number, size or depth."""

LISTED_NODE = np.uint32
"""The same in a list that never holds -1. Compiled code indexes faster with what cannot be negative."""

NO_NODE = -1


class Links(NamedTuple):
    """Each node's children as a linked list, in input order."""

    first_child: Ints
    next_sibling: Ints


def order_and_depths_of(parents: Array) -> tuple[Array, Array]:
    """Return the nodes that have a root, from the top down; and if that is all of them, each node's depth."""
    order, depths = empty(len(parents), LISTED_NODE), empty(len(parents), NODE)
    return order[: run(survey, parents, order, depths, empty_links(len(parents)), items=len(parents))], depths


def empty_links(nodes: int) -> Links:
    return Links(empty(nodes + 1, NODE), empty(nodes, NODE))


def sizes_and_links_of(parents: Array, order: Array) -> tuple[Array, Links]:
    """Neither kernel reads what the other writes, so they run side by side."""
    nodes, links = len(parents), empty_links(len(parents))
    with in_background(lambda: run(link_children, parents, links, items=nodes), items=nodes) as wait_for_links:
        sizes = sizes_of(parents, order)
        wait_for_links()
    return sizes, links


def sizes_of(parents: Array, order: Array) -> Array:
    """Return the size of each node's subtree."""
    sizes = empty(len(parents), NODE)
    run(add_up_sizes, parents, order, sizes, items=len(parents))
    return sizes


def child_counts_of(parents: Array) -> Array:
    """Return the number of each node's children, and then that of the roots."""
    counts = empty(len(parents) + 1, NODE)
    run(count_children, parents, counts, items=len(parents))
    return counts


def survey(parents: Ints, order: Ints, depths: Ints, links: Links) -> int:
    """List the nodes that have a root, each after its parent and siblings in input order. Returns their number.

    Unless that leaves some on or under a cycle, fill in the depths.
    """
    listed = len(parents)
    if not list_in_input_order(parents, order):
        link_children(parents, links)
        listed = walk_breadth_first(links, order)
    if listed == len(parents):
        fill_depths(parents, order, depths)
    return listed


def list_in_input_order(parents: Ints, order: Ints) -> bool:
    """List the nodes by their numbers. Returns whether that puts each node after its parent."""
    is_top_down = True
    for node in range(len(parents)):
        order[node] = node
        is_top_down &= parents[node] < node
    return is_top_down


def link_children(parents: Ints, links: Links) -> None:
    """Link the children of each node, and the roots, in input order."""
    fill(links.first_child, NO_NODE)
    for node in range(len(parents) - 1, -1, -1):
        links.next_sibling[node] = links.first_child[parents[node]]
        links.first_child[parents[node]] = node


def walk_breadth_first(links: Links, order: Ints) -> int:
    """List the roots, and then the children of each listed node. Returns the number of nodes reached."""
    parent, visited, reached = NO_PARENT, 0, 0
    while True:
        child = links.first_child[parent]
        while child != NO_NODE:
            order[reached] = child
            reached += 1
            child = links.next_sibling[child]
        if visited == reached:
            return reached
        parent = order[visited]
        visited += 1


def fill_depths(parents: Ints, order: Ints, depths: Ints) -> None:
    """Fill in each node's depth, which is 1 for a root. `order` lists each node after its parent."""
    for node in order:
        parent = parents[node]
        depths[node] = depths[parent] + 1 if parent > NO_PARENT else 1


def add_up_sizes(parents: Ints, order: Ints, sizes: Ints) -> None:
    """Fill in the size of each node's subtree. `order` lists each node after its parent."""
    fill(sizes, 1)
    for position in range(len(order) - 1, -1, -1):
        node = order[position]
        parent = parents[node]
        if parent > NO_PARENT:
            sizes[parent] += sizes[node]


def count_children(parents: Ints, counts: Ints) -> None:
    """Count each node's children, and in the last entry the roots."""
    fill(counts, 0)
    for parent in parents:
        counts[parent] += 1


def fill(array: Ints, value: int) -> None:
    for position in range(len(array)):
        array[position] = value
