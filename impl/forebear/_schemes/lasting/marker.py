"""The marker that keeps old labels. Labeling afresh is the same with no old label."""

from typing import NamedTuple

import numpy as np

from forebear._core.forest import Forest
from forebear._core.shape import NO_NODE, NODE
from forebear._kernels.engine import Array, Ints
from forebear._kernels.memory import empty, integers_below
from forebear._kernels.watch import Watch, begin_step, require
from forebear._schemes.lasting.gaps import place_the_rest
from forebear._schemes.lasting.grants import Layout, give, grant_wishes, has_old_interval
from forebear._schemes.lasting.sorting import Queue, push, sort
from forebear._schemes.lasting.tiers import Tiers, label_of, tier_for, tiers_of
from forebear._schemes.lasting.tree import TOP, Tree, children_of, least_lengths, queue_for, tree_of
from forebear._schemes.lasting.wishes import Wishes, old_wish, wishes_for
from forebear_spec import certificate, composition, ladders, updates
from forebear_spec.intervals import Interval
from forebear_spec.ladders import Ladder


class Marking(NamedTuple):
    labels: Ints
    before: Ints
    """The sibling that lies just before each node, or -1: the certificate's hint."""
    least_span: int
    """What the forest would take if it were laid out with no gaps."""


def mark(forest: Forest, ladder: Ladder, old_starts: Array, old_stops: Array, watch: Watch) -> Marking | None:
    """Label the forest, given each node's old interval, or an empty one if it is new. None if it does not fit."""
    tiers, tree = tiers_of(ladder), tree_of(forest, np.argsort(old_starts))
    least, queue = least_lengths(tree, tiers), queue_for(tree)
    wishes = wishes_for(tree, tiers, least, queue, old_starts, old_stops)
    if least[TOP] > ladder.span and not wishes.is_settled[TOP]:
        return None

    nodes = len(forest)
    starts, stops = (empty(nodes + 1, integers_below(ladder.span + 1)) for _ in range(2))
    granted, totals = (empty(len(queue.items) + 1, NODE) for _ in range(2))
    layout = Layout(starts, stops, empty(nodes + 1, NODE), granted, totals)
    out = Marking(empty(nodes, integers_below(ladders.universe_size(ladder))), empty(nodes, NODE), int(least[TOP]))
    watch.run(place, tree, tiers, least, wishes, layout, queue, out, items=nodes, fits=True)
    return out


def place(
    watch: Watch, tree: Tree, tiers: Tiers, least: Ints, wishes: Wishes, layout: Layout, queue: Queue, out: Marking
) -> None:
    """From the roots down, give the children of each node their intervals."""
    layout.starts[TOP], layout.stops[TOP] = 0, tiers.span
    for parent in range(len(least)):
        children = children_of(tree, parent)
        if len(children) == 0:
            continue
        if stays_whole(wishes, layout, parent):
            for child in children:
                give(wishes, layout, old_wish(child))
        else:
            granted = grant_wishes(tree, tiers, wishes, layout, queue, parent)
            if granted < len(children):
                place_the_rest(tree, tiers, least, layout, queue, parent, granted)

        count = 0
        for child in children:
            count = push(queue, count, layout.starts[child], child)
        sort(queue, count)
        for position in range(count):
            sibling = queue.items[position - 1] if position > 0 else NO_NODE
            check_and_number(watch, tree, tiers, least, wishes, layout, out, parent, sibling, queue.items[position])


def stays_whole(wishes: Wishes, layout: Layout, node: int) -> bool:
    """Whether the node's subtree keeps all its labels."""
    return bool(wishes.is_settled[node]) and has_old_interval(wishes, layout, node)


def check_and_number(
    watch: Watch,
    tree: Tree,
    tiers: Tiers,
    least: Ints,
    wishes: Wishes,
    layout: Layout,
    out: Marking,
    parent: int,
    sibling: int,
    node: int,
) -> None:
    """Assert the spec for a node that has its interval, just after `sibling`, and give it its label."""
    start, stop, number = layout.starts[node], layout.stops[node], tree.inputs[node]
    length, tier = stop - start, tier_for(tiers, stop - start)
    if has_old_interval(wishes, layout, node):
        begin_step(watch, "keep", number, tier, start, stop)
    elif wishes.starts[old_wish(node)] < wishes.stops[old_wish(node)]:
        begin_step(watch, "relabel", number, tier, start, stop)
    else:
        begin_step(watch, "add", number, tier, start, stop)
    require(watch, ladders.start_is_on_grid, start, tiers.grids[tier])
    require(watch, ladders.length_is_on_ladder, length, tiers.steps[tier], tiers.shortest[tier], tiers.longest[tier])
    if parent == TOP:
        require(watch, ladders.roots_fit_span, stop, tiers.span)
    else:
        above = Interval(layout.starts[parent], layout.stops[parent])
        require(watch, certificate.nests_in_parent, above, Interval(start, stop))
    if sibling > NO_NODE:
        require(watch, composition.part_follows_the_last, layout.stops[sibling], start)
    if not stays_whole(wishes, layout, node):
        require(watch, updates.subtree_has_room, least[node], length)
    out.labels[number] = label_of(tiers, tier, start, stop)
    out.before[number] = tree.inputs[sibling] if sibling > NO_NODE else NO_NODE
