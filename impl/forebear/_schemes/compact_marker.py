"""The compact marker: lengths from the leaves up, then starts from the roots down, asserting the spec as it goes."""

from typing import Any, NamedTuple

from forebear._arithmetic import cells_covering
from forebear._engine import Ints
from forebear._universe import Placement
from forebear._watch import Watch, begin_step, require
from forebear_spec import compact, composition
from forebear_spec.forests import NO_PARENT

TOO_LONG = -1


class Rungs(NamedTuple):
    """The ladder of lengths. Each array has an entry for each tier."""

    t: int
    grid: Any
    shortest: Any
    """In cells of the grid."""
    longest: Any
    """In points."""


def tier_for(rungs: Rungs, need: int) -> int:
    tier = 0
    while rungs.longest[tier] < need:
        tier += 1
    return tier


def measure(
    watch: Watch, parents: Ints, order: Ints, child_counts: Ints, rungs: Rungs, span: int, lengths: Ints, tiers: Ints
) -> int:
    """Give each node its length and tier. Returns the roots' total, or TOO_LONG once it must exceed the span."""
    for node in range(len(lengths)):
        lengths[node] = 0  # until a node's turn, the total of its children
    for position in range(len(order) - 1, -1, -1):
        node = order[position]
        need = lengths[node] + (child_counts[node] <= 1)
        if need > span:
            return TOO_LONG
        tier = tier_for(rungs, need)
        grid = rungs.grid[tier]
        length = need if tier == 0 else cells_covering(need, grid) * grid  # spares most nodes a division

        begin_step(watch, "measure", node, tier, 0, length)
        require(watch, compact.length_covers_need, compact.need_of(lengths[node], child_counts[node]), length)
        require(watch, compact.length_is_least, need, length, grid)
        require(watch, compact.length_is_on_ladder, rungs.t, length, grid)
        require(watch, compact.rounding_is_cheap, rungs.t, need, length)
        lengths[node], tiers[node] = length, tier
        lengths[parents[node]] += length
    return lengths[NO_PARENT] if lengths[NO_PARENT] <= span else TOO_LONG


def place(
    watch: Watch,
    parents: Ints,
    coarsest_first: Ints,
    rungs: Rungs,
    span: int,
    lengths: Ints,
    last_child: Ints,
    out: Placement,
) -> None:
    """Put each node after the last of its siblings, or else at the start of its parent."""
    for node in range(len(last_child)):
        last_child[node] = NO_PARENT
    for node in coarsest_first:
        parent, tier, length = parents[node], out.tiers[node], lengths[node]
        sibling, grid = last_child[parent], rungs.grid[tier]
        parent_start = 0 if parent == NO_PARENT else start_of(rungs, out, parent)
        start = parent_start if sibling == NO_PARENT else start_of(rungs, out, sibling) + lengths[sibling]
        out.rows[node], out.columns[node] = start // grid, length // grid - rungs.shortest[tier]
        last_child[parent] = node

        begin_step(watch, "place", node, tier, start, start + length)
        require(watch, compact.start_is_on_grid, start, grid)
        if sibling != NO_PARENT:
            require(watch, compact.grid_is_no_coarser, grid, rungs.grid[out.tiers[sibling]])
            require(watch, composition.part_follows_the_last, start_of(rungs, out, sibling) + lengths[sibling], start)
        if parent == NO_PARENT:
            require(watch, compact.roots_fit_span, start + length, span)
        else:
            require(watch, compact.grid_is_no_coarser, grid, rungs.grid[out.tiers[parent]])
            require(watch, compact.child_is_shorter, length, lengths[parent])
            require(watch, composition.part_follows_the_last, parent_start, start)
            require(watch, composition.part_ends_in_time, start + length, parent_start + lengths[parent])


def start_of(rungs: Rungs, out: Placement, node: int) -> int:
    start: int = out.rows[node] * rungs.grid[out.tiers[node]]
    return start
