"""From the leaves up: where each node would like to lie, and how many labels of its subtree that would keep.

A node has up to two wishes. The *old* one is the interval that it had. The *new* one encloses the run of its children
that keeps most labels, so that a new node can be put above old ones, and an old one can grow.

A node that is nearly full is *crowded*, and so is each ancestor of it, up to the first that is sparse enough. A crowded
node gives up its old wish and asks for more points. As in list labeling (Bender and others, 2002), the threshold rises
with the size, so that a subtree which has been spread out takes many inserts before it is crowded again.
"""

from math import log
from typing import NamedTuple

import numpy as np

from forebear._core.arithmetic import encloses
from forebear._core.shape import NODE
from forebear._kernels.engine import Array, Ints, run
from forebear._kernels.memory import filled, integers_below
from forebear._schemes.lasting.sorting import Queue, push, sort
from forebear._schemes.lasting.tiers import Tiers, shortest_around
from forebear._schemes.lasting.tree import TOP, Tree, children_of

_NEARLY_FULL = 1.25
"""A node is nearly full if its length is less than its least length times this."""

_SPARSE = 0.5
"""The whole forest counts as sparse with this power of the points that it has for each that it needs."""

_STRANGER = 0.5
"""What it costs to enclose a node of another parent. That node's label is lost only if it would else have stayed."""


class Wishes(NamedTuple):
    starts: Ints
    stops: Ints
    worths: Ints
    """These three have an entry for each wish. Its worth is about the number of labels that it keeps, or 0 for none."""
    is_settled: Ints
    """For each node, whether the old labels of its whole subtree are still right."""
    is_crowded: Ints


class Prices(NamedTuple):
    sparse_power: float
    """A node is sparse if its length is at least its least length to this power."""
    point: float
    """The labels that it costs to enclose one point between two children."""


def old_wish(node: int) -> int:
    return 2 * node


def new_wish(node: int) -> int:
    return 2 * node + 1


def wishes_of(node: int) -> range:
    return range(old_wish(node), old_wish(node + 1))


def owner_of(wish: int) -> int:
    return wish >> 1


def lies_in(wishes: Wishes, wish: int, parent: int, start: int, stop: int) -> bool:
    """Whether a parent with the interval [start, stop) can hold the wish. A root may take the whole span."""
    return parent == TOP or encloses(start, stop, wishes.starts[wish], wishes.stops[wish])


def wishes_for(tree: Tree, tiers: Tiers, least: Array, queue: Queue, old_starts: Array, old_stops: Array) -> Wishes:
    """The old intervals are in input order, and empty for new nodes. The tree has siblings in order of their starts."""
    nodes, needed = len(tree.inputs), max(2, int(least[TOP]))
    starts, stops = (filled(2 * nodes, integers_below(tiers.span + 1), 0) for _ in range(2))
    inputs = np.asarray(tree.inputs)[1:]
    starts[2::2], stops[2::2] = old_starts[inputs], old_stops[inputs]
    stops[old_wish(TOP)] = tiers.span
    wishes = Wishes(starts, stops, filled(2 * nodes, NODE, 0), np.zeros(nodes, bool), np.zeros(nodes, bool))
    prices = Prices(1 + _SPARSE * max(0.0, log(tiers.span / needed, needed)), _STRANGER * nodes / tiers.span)
    run(make_wishes, tree, tiers, least, prices, wishes, queue, items=nodes)
    return wishes


def make_wishes(tree: Tree, tiers: Tiers, least: Ints, prices: Prices, wishes: Wishes, queue: Queue) -> None:
    for node in range(len(least) - 1, -1, -1):
        weigh_old_wish(tree, least[node], prices, wishes, node)
        if len(children_of(tree, node)) > 0:
            start, stop, worth = best_run(tree, prices, wishes, queue, node)
            length = max(least[node], stop - start)
            if wishes.is_crowded[node]:
                length = max(length, int(min(sparse_length(prices, least[node]), tiers.span)))
            start, stop = shortest_around(tiers, start, start + length)
            wishes.starts[new_wish(node)], wishes.stops[new_wish(node)] = start, stop
            wishes.worths[new_wish(node)] = worth if start < stop else 0


def weigh_old_wish(tree: Tree, least: int, prices: Prices, wishes: Wishes, node: int) -> None:
    """Find what the node's old interval is worth, and whether the node is settled or crowded."""
    start, stop = wishes.starts[old_wish(node)], wishes.stops[old_wish(node)]
    if start == stop:
        return
    is_settled, has_crowded_child, worth, sibling_stop = True, False, 1, start
    for child in children_of(tree, node):
        old = old_wish(child)
        is_in_place = lies_in(wishes, old, node, start, stop) and sibling_stop <= wishes.starts[old]
        is_settled = is_settled and is_in_place and bool(wishes.is_settled[child])
        sibling_stop = wishes.stops[old]
        has_crowded_child = has_crowded_child or bool(wishes.is_crowded[child])
        best = 0
        for wish in wishes_of(child):
            if lies_in(wishes, wish, node, start, stop):
                best = max(best, wishes.worths[wish])
        worth += best
    wishes.is_settled[node] = is_settled
    wishes.is_crowded[node] = not is_settled and is_too_short(prices, least, stop - start, has_crowded_child)
    wishes.worths[old_wish(node)] = 0 if wishes.is_crowded[node] else worth


def is_too_short(prices: Prices, least: int, length: int, has_crowded_child: bool) -> bool:
    is_dense = length < sparse_length(prices, least)
    return length < least or (is_dense and (has_crowded_child or length < _NEARLY_FULL * least))


def sparse_length(prices: Prices, least: int) -> float:
    length: float = float(least) ** prices.sparse_power
    return length


def best_run(tree: Tree, prices: Prices, wishes: Wishes, queue: Queue, node: int) -> tuple[int, int, int]:
    """The start, stop and worth of the run of children that gains most: its worth less the price of its gaps.

    A run of one child is a point longer than the child, since a parent must be.
    """
    count = 0
    for child in children_of(tree, node):
        old, new = old_wish(child), new_wish(child)
        # The new wish is the shorter, which leaves the node a place even where the child has no margin.
        wish = new if wishes.worths[new] >= max(1, wishes.worths[old] - 1) else old
        if wishes.worths[wish] > 0:
            count = push(queue, count, wishes.starts[wish], wish)
    sort(queue, count)

    best, best_gain = (0, 0, 0), 0.0
    start = stop = worth = members = 0
    gain = 0.0
    for place in range(count):
        wish = queue.items[place]
        gain -= prices.point * max(0, wishes.starts[wish] - stop)
        if gain <= 0:
            start, stop, worth, members, gain = wishes.starts[wish], 0, 0, 0, 0.0
        stop, members = max(stop, wishes.stops[wish]), members + 1
        worth, gain = worth + wishes.worths[wish], gain + wishes.worths[wish]
        if gain > best_gain:
            best, best_gain = (start, stop + (members == 1), worth), gain
    return best
