"""From the roots down: grants those wishes of a node's children that keep most labels together."""

from typing import NamedTuple

from forebear._kernels.engine import Ints
from forebear._schemes.lasting.sorting import Queue, count_below, push, sort
from forebear._schemes.lasting.tiers import Tiers, longest_within
from forebear._schemes.lasting.tree import Tree, children_of
from forebear._schemes.lasting.wishes import Wishes, lies_in, old_wish, owner_of, wishes_of


class Layout(NamedTuple):
    starts: Ints
    stops: Ints
    worths: Ints
    """For each node, its interval, and the worth of the wish that it was granted, or 0."""
    granted: Ints
    """Those children of the present parent that were granted a wish, from left to right."""
    totals: Ints
    """For `choose_wishes`."""


def has_old_interval(wishes: Wishes, layout: Layout, node: int) -> bool:
    old = old_wish(node)
    return layout.starts[node] == wishes.starts[old] and layout.stops[node] == wishes.stops[old]


def give(wishes: Wishes, layout: Layout, wish: int) -> None:
    node = owner_of(wish)
    layout.starts[node], layout.stops[node] = wishes.starts[wish], wishes.stops[wish]
    layout.worths[node] = wishes.worths[wish]


def grant_wishes(tree: Tree, tiers: Tiers, wishes: Wishes, layout: Layout, queue: Queue, parent: int) -> int:
    """Returns the number of children that were granted a wish."""
    choose_wishes(tree, wishes, layout, queue, parent)
    count = 0
    for child in children_of(tree, parent):
        if layout.worths[child] > 0:
            count = push(queue, count, layout.starts[child], child)
    sort(queue, count)
    for place in range(count):
        layout.granted[place] = queue.items[place]
    for place in range(count):
        if not has_old_interval(wishes, layout, layout.granted[place]):
            stretch(tree, tiers, layout, parent, place, count)
    return count


def choose_wishes(tree: Tree, wishes: Wishes, layout: Layout, queue: Queue, parent: int) -> None:
    """Give the disjoint wishes that are worth most in all. This is weighted interval scheduling."""
    count = 0
    for child in children_of(tree, parent):
        layout.worths[child] = 0
        for wish in wishes_of(child):
            if wishes.worths[wish] > 0 and lies_in(wishes, wish, parent, layout.starts[parent], layout.stops[parent]):
                count = push(queue, count, wishes.stops[wish], wish)
    sort(queue, count)

    layout.totals[0] = 0  # entry i is the most that the first i wishes can be worth
    for place in range(count):
        with_it = wishes.worths[queue.items[place]] + layout.totals[count_before(wishes, queue, place)]
        layout.totals[place + 1] = max(layout.totals[place], with_it)
    while count > 0:
        if layout.totals[count] == layout.totals[count - 1]:
            count -= 1
        else:
            wish = queue.items[count - 1]
            if wishes.worths[wish] > layout.worths[owner_of(wish)]:  # both wishes of a child may be chosen
                give(wishes, layout, wish)
            count = count_before(wishes, queue, count - 1)


def count_before(wishes: Wishes, queue: Queue, place: int) -> int:
    """How many wishes of the queue have stopped where this one starts."""
    return count_below(queue.keys, place, wishes.starts[queue.items[place]] + 1)


def stretch(tree: Tree, tiers: Tiers, layout: Layout, parent: int, place: int, granted: int) -> None:
    """Let a child whose label changes anyway grow into the gaps beside it, up to its share of the parent by weight."""
    child = layout.granted[place]
    start, stop = layout.starts[child], layout.stops[child]
    parent_length = layout.stops[parent] - layout.starts[parent]
    length = max(stop - start, int(parent_length * (tree.weights[child] / tree.weights[parent])))
    last = min(gap_stop(layout, parent, place + 1, granted), start + length)
    first, last = longest_within(tiers, max(gap_start(layout, parent, place), last - length), last)
    if first <= start and stop <= last:
        layout.starts[child], layout.stops[child] = first, last


def gap_start(layout: Layout, parent: int, gap: int) -> int:
    """Gap i lies just before the granted child i, and the last gap after them all."""
    return layout.stops[layout.granted[gap - 1]] if gap > 0 else layout.starts[parent]


def gap_stop(layout: Layout, parent: int, gap: int, granted: int) -> int:
    return layout.starts[layout.granted[gap]] if gap < granted else layout.stops[parent]
