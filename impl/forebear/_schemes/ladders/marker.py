"""The compact marker: lengths from the leaves up, then starts from the roots down, asserting the spec as it goes."""

from functools import lru_cache
from typing import Any, NamedTuple

from forebear._core.arithmetic import cells_covering
from forebear._core.universe import Placement
from forebear._kernels.engine import Ints, table
from forebear._kernels.watch import Watch, begin_step, require
from forebear_spec import compact, composition
from forebear_spec.compact import Ladder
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


@lru_cache(maxsize=1024)
def rungs_of(ladder: Ladder) -> Rungs:
    t = ladder.t
    grids = [2**tier for tier in range(compact.tier_of(t, ladder.span) + 1)]
    shortest = [compact.shortest(t, grid) for grid in grids]
    return Rungs(t, table(grids), table(shortest), table([compact.longest(t, grid) * grid for grid in grids]))


def fits_machine(ladder: Ladder) -> bool:
    """Whether no product in the marker can overflow 63 bits."""
    return ladder.t * ladder.span < 2**61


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
        if need <= rungs.t:  # most nodes: with the grid a constant, compiled code does not divide
            tier, length = 0, rounded_up(watch, rungs.t, node, need, 0, 1)
        else:
            tier = tier_for(rungs, need)
            length = rounded_up(watch, rungs.t, node, need, tier, rungs.grid[tier])
        require(watch, compact.length_covers_need, compact.need_of(lengths[node], child_counts[node]), length)
        lengths[node], tiers[node] = length, tier
        lengths[parents[node]] += length
    return lengths[NO_PARENT] if lengths[NO_PARENT] <= span else TOO_LONG


def rounded_up(watch: Watch, t: int, node: int, need: int, tier: int, grid: int) -> int:
    length = cells_covering(need, grid) * grid
    begin_step(watch, "measure", node, tier, 0, length)
    require(watch, compact.length_is_least, need, length, grid)
    require(watch, compact.length_is_on_ladder, t, length, grid)
    require(watch, compact.rounding_is_cheap, t, need, length)
    return length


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
        last_child[parent] = node

        begin_step(watch, "place", node, tier, start, start + length)
        if tier == 0:  # as in `measure`
            put_on_grid(watch, out, node, start, length, 1, 1)
        else:
            put_on_grid(watch, out, node, start, length, grid, rungs.shortest[tier])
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


def put_on_grid(watch: Watch, out: Placement, node: int, start: int, length: int, grid: int, shortest: int) -> None:
    require(watch, compact.start_is_on_grid, start, grid)
    out.rows[node], out.columns[node] = start // grid, length // grid - shortest


def start_of(rungs: Rungs, out: Placement, node: int) -> int:
    start: int = out.rows[node] * rungs.grid[out.tiers[node]]
    return start
