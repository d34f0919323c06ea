"""Finds a place for the children that were granted no wish: all in one gap, which siblings may have to make way for."""

from forebear._core.arithmetic import moved_up
from forebear._kernels.engine import Ints
from forebear._schemes.lasting.grants import Layout, gap_start, gap_stop
from forebear._schemes.lasting.sorting import Queue, push, sort
from forebear._schemes.lasting.tiers import Tiers, grid_for, longest_within, moved_down, tier_for
from forebear._schemes.lasting.tree import Tree, children_of, packed_end, packing_rank


def place_the_rest(
    tree: Tree, tiers: Tiers, least: Ints, layout: Layout, queue: Queue, parent: int, granted: int
) -> None:
    count = need = 0
    spare_weight = tree.weights[parent]
    for child in children_of(tree, parent):
        spare_weight -= tree.weights[child]
        if layout.worths[child] == 0:
            count = push(queue, count, packing_rank(tree, tiers, least, child), child)
            need += padded(tiers, least[child])
    first, last = cheapest_gaps(tiers, least, layout, parent, granted, need)
    start, stop = gap_start(layout, parent, first), gap_stop(layout, parent, last, granted)
    for place in range(first, last):
        evicted = layout.granted[place]
        count = push(queue, count, packing_rank(tree, tiers, least, evicted), evicted)
    sort(queue, count)
    spread(tree, tiers, least, layout, queue, count, start, stop, spare_weight)


def padded(tiers: Tiers, length: int) -> int:
    """The length up to the next point of its grid, where any sibling that is packed after it can start."""
    return moved_up(length, grid_for(tiers, length))


def cheapest_gaps(tiers: Tiers, least: Ints, layout: Layout, parent: int, granted: int, need: int) -> tuple[int, int]:
    """The first and last of the neighbouring gaps to join, by evicting the children between them.

    The joined gap must hold those children and the need. Of those whose evicted children are worth least, it is the
    longest. If none is found it is the whole parent, which holds all its children.
    """
    best, best_cost, best_length = (0, granted), 0, 0
    first = last = cost = 0
    while True:
        start = moved_up(gap_start(layout, parent, first), grid_for(tiers, need))
        length = gap_stop(layout, parent, last, granted) - start
        fits = length >= need
        if fits and (best_length == 0 or cost < best_cost or (cost == best_cost and length > best_length)):
            best, best_cost, best_length = (first, last), cost, length
        if fits and first < last:
            child = layout.granted[first]
            first, cost, need = first + 1, cost - layout.worths[child], need - padded(tiers, least[child])
        elif last < granted:
            child = layout.granted[last]
            last, cost, need = last + 1, cost + layout.worths[child], need + padded(tiers, least[child])
        else:
            return best


def spread(
    tree: Tree, tiers: Tiers, least: Ints, layout: Layout, queue: Queue, count: int, start: int, stop: int, spare: int
) -> None:
    """Lay the queued nodes out in [start, stop), which holds them if they are packed, and share the surplus by weight.

    The share of the `spare` weight stays free at the end. Each node is shifted from its packed place by whole cells of
    its grid. Grids only get finer along the queue, so no node is shifted less than the one before it.
    """
    weight = 0
    for place in range(count):
        weight += tree.weights[queue.items[place]]
    end = packed_end(tiers, least, queue, count, start)
    surplus = float(stop - end)

    packed, passed = start, 0
    for place in range(count):
        node = queue.items[place]
        grid = grid_for(tiers, least[node])
        packed = moved_up(packed, grid)
        layout.starts[node] = packed + moved_down(int(surplus * (passed / (weight + spare))), grid)
        packed, passed = packed + least[node], passed + tree.weights[node]

    slot_stop = end + int(surplus * (weight / (weight + spare)))
    for place in range(count - 1, -1, -1):
        node = queue.items[place]
        slot_start = layout.starts[node]
        margin = margin_for(tiers, slot_stop - slot_start, least[node]) if count > 1 else 0
        layout.starts[node], layout.stops[node] = longest_within(tiers, slot_start, slot_stop - margin)
        slot_stop = slot_start


def margin_for(tiers: Tiers, slot: int, least: int) -> int:
    """One step, if the slot can well spare it. With a margin after it, a node can later get a new parent for free."""
    step = tiers.steps[tier_for(tiers, slot)]
    return step if slot >= max(2 * least + step, 4 * step) else 0
