"""The forest as this marker walks it: numbered level by level under one more node, and measured."""

from typing import NamedTuple

import numpy as np

from forebear._core.arithmetic import moved_up
from forebear._core.forest import Forest
from forebear._core.shape import NODE
from forebear._kernels.engine import Array, Ints, run
from forebear._kernels.memory import empty, filled
from forebear._schemes.lasting.sorting import Queue, empty_queue, push, sort
from forebear._schemes.lasting.tiers import Tiers, grid_for, tier_for
from forebear_spec.forests import NO_PARENT
from forebear_spec.ladders import need_of

TOP = 0
"""The parent of the roots. Its interval is the whole span."""


class Tree(NamedTuple):
    """Each node comes after its parent, and siblings are neighbours."""

    inputs: Ints
    """The number that each node has in the forest."""
    first_children: Ints
    """A node's children end where those of the next node begin."""
    weights: Ints
    """Spare points are shared out in proportion to these."""


def tree_of(forest: Forest, sibling_order: Array) -> Tree:
    """`sibling_order` lists all the nodes. Siblings keep the order that they have in it."""
    nodes = len(forest)
    tree = Tree(empty(nodes + 1, NODE), empty(nodes + 2, NODE), empty(nodes + 1, np.int64))
    counts = filled(nodes + 1, NODE, forest._child_counts)
    ends, listed = np.cumsum(counts, dtype=NODE), empty(nodes, NODE)
    run(number_by_level, forest.parents, sibling_order, counts, ends, listed, tree, items=nodes)
    run(weigh, tree, empty(nodes + 1, NODE), items=nodes)
    return tree


def number_by_level(parents: Ints, order: Ints, counts: Ints, ends: Ints, listed: Ints, tree: Tree) -> None:
    """First list the nodes by parent, filling each parent's stretch of `listed` from its end."""
    for position in range(len(order) - 1, -1, -1):
        parent = parents[order[position]]
        ends[parent] -= 1
        listed[ends[parent]] = order[position]
    tree.inputs[TOP], numbered = NO_PARENT, 1
    for node in range(len(tree.inputs)):
        tree.first_children[node], parent = numbered, tree.inputs[node]
        for position in range(ends[parent], ends[parent] + counts[parent]):
            tree.inputs[numbered] = listed[position]
            numbered += 1
    tree.first_children[len(tree.inputs)] = numbered


def children_of(tree: Tree, node: int) -> range:
    return range(tree.first_children[node], tree.first_children[node + 1])


def weigh(tree: Tree, sizes: Ints) -> None:
    """A node weighs more than its children: by 2, and by half the nodes under all of them but the largest.

    That adds up to O(n log n) at any depth, where a fixed share at each level would grow exponentially.
    """
    for node in range(len(sizes) - 1, -1, -1):
        below = largest = weight = 0
        for child in children_of(tree, node):
            below, largest, weight = below + sizes[child], max(largest, sizes[child]), weight + tree.weights[child]
        sizes[node] = below + 1
        tree.weights[node] = weight + 2 + (below - largest) // 2 if below > 0 else 1


def queue_for(tree: Tree) -> Queue:
    """It holds two items for each child of any node."""
    return empty_queue(2 * int(np.diff(np.asarray(tree.first_children)).max()))


def least_lengths(tree: Tree, tiers: Tiers) -> Array:
    """Each node's length in the ladder's own layout, which leaves no gaps; or span + 1 if it would be longer."""
    least = empty(len(tree.inputs), np.int64)
    run(measure, tree, tiers, least, queue_for(tree), items=len(least))
    return least


def measure(tree: Tree, tiers: Tiers, least: Ints, queue: Queue) -> None:
    for node in range(len(least) - 1, -1, -1):
        count = 0
        for child in children_of(tree, node):
            count = push(queue, count, packing_rank(tree, tiers, least, child), child)
        sort(queue, count)
        length = packed_end(tiers, least, queue, count, 0)
        if node != TOP:
            need = need_of(length, count)
            length = moved_up(need, tiers.steps[tier_for(tiers, need)])
        least[node] = min(length, tiers.span + 1)


def packing_rank(tree: Tree, tiers: Tiers, least: Ints, node: int) -> int:
    """The ladder packs siblings from the highest tier down, and within a tier in input order."""
    return tree.inputs[node] - (tier_for(tiers, least[node]) << 32)


def packed_end(tiers: Tiers, least: Ints, queue: Queue, count: int, start: int) -> int:
    """Where the queued nodes end if they lie side by side from `start`; or span + 1 if that is further."""
    end = start
    for place in range(count):
        length = least[queue.items[place]]
        end = min(moved_up(end, grid_for(tiers, length)) + length, tiers.span + 1)
    return end
