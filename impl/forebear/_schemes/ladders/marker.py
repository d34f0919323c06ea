"""The marker for any ladder: lengths from the leaves up, then starts from the roots down, each step checked.

A child of tier 0 is *fine*, and any other *coarse*. Coarse children are laid out when their parent is measured, since
their padding adds to its need. Fine ones follow them without padding, so they are only added up until they are placed.

The theorem `python_ladder_marker` is about `mark` and all that it calls.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from forebear._core.arithmetic import moved_up
from forebear._core.numbering import Placement
from forebear._core.shape import NO_NODE, NODE
from forebear._kernels.engine import MACHINE_LIMIT, Ints, table
from forebear._kernels.memory import empty, integers_below
from forebear._kernels.watch import Watch, begin_step, require
from forebear_spec import composition, ladders
from forebear_spec.forests import NO_PARENT
from forebear_spec.ladders import Ladder
from forebear_spec.universe import log

TOO_LONG = -1


class Rungs(NamedTuple):
    """A ladder as a kernel sees it. Steps and grids are given as powers of two, and both are 1 in tier 0."""

    t: int
    """Rounding may cost a factor of 1 + 1/t."""
    span: int
    step_bits: Ints
    grid_bits: Ints
    shortest: Ints
    longest: Ints
    """These four have an entry for each tier. The lengths are in points."""


class Blocks(NamedTuple):
    """What is known of each node, and in one more entry of the roots' common parent.

    The first two arrays gather from a node's children until it is measured, which spares two more of their size.
    """

    lengths: Ints
    """A measured node's length. Before that, the total length of its measured fine children."""
    tiers: Ints
    """A measured node's tier. Before that, the highest tier among its measured children, or 0."""
    offsets: Ints
    """From the parent's start."""
    first_coarse: Ints
    next_coarse: Ints
    """A list of each node's coarse children, in input order. A node has one only if a child has raised its tier."""
    last_laid: Ints
    """The child that was laid out last."""


@lru_cache(maxsize=1024)
def rungs_of(ladder: Ladder, t: int) -> Rungs:
    """Tabulate a ladder whose steps and grids are powers of two."""
    tiers = zip(ladder.rungs, ladders.tier_lengths(ladder.rungs), strict=True)
    rows = [(log(rung.step), log(rung.grid), lengths[0], lengths[-1]) for rung, lengths in tiers]
    return Rungs(t, ladder.span, *(table(list(column)) for column in zip(*rows, strict=True)))


def reach_of(rungs: Rungs) -> int:
    """A bound that every length, offset and start in the marker stays below."""
    return rungs.span + (1 << int(rungs.grid_bits[-1])) + int(rungs.longest[-1])


def fits_machine(rungs: Rungs) -> bool:
    """Whether the marker can run as machine code, with no overflow."""
    return max(1, rungs.t) * 2 * reach_of(rungs) < MACHINE_LIMIT


def empty_blocks(nodes: int, rungs: Rungs) -> Blocks:
    lengths, offsets = (empty(nodes + 1, integers_below(reach_of(rungs))) for _ in range(2))
    return Blocks(lengths, empty(nodes + 1, np.uint16), offsets, *(empty(nodes + 1, NODE) for _ in range(3)))


def mark(
    watch: Watch, parents: Ints, order: Ints, child_counts: Ints, rungs: Rungs, blocks: Blocks, out: Placement
) -> bool:
    """Fill in each node's place. Returns whether the forest fits the span: if not, the places mean nothing."""
    if measure(watch, parents, order, child_counts, rungs, blocks, out) == TOO_LONG:
        return False
    place(watch, parents, order, rungs, blocks, out)
    return True


def measure(
    watch: Watch, parents: Ints, order: Ints, child_counts: Ints, rungs: Rungs, blocks: Blocks, out: Placement
) -> int:
    """Give each node its tier and length. Returns where the roots end, or TOO_LONG once that must exceed the span."""
    for node in range(len(blocks.lengths)):
        blocks.lengths[node] = blocks.tiers[node] = 0
    for position in range(len(order) - 1, -1, -1):
        node = order[position]
        children_end = lay_out(rungs, blocks, out.before, node)
        need = children_end + (child_counts[node] <= 1)
        if need > rungs.span:
            return TOO_LONG
        if need <= rungs.longest[0]:  # most nodes: with the step a constant, compiled code does not divide
            tier, length = 0, round_up(watch, rungs, out, node, need, 0, 0)
        else:
            tier = tier_for(rungs, need, blocks.tiers[node])
            length = round_up(watch, rungs, out, node, need, tier, rungs.step_bits[tier])
        require(watch, ladders.length_covers_need, ladders.need_of(children_end, child_counts[node]), length)
        hand_up(blocks, node, parents[node], tier, length)
    roots_end = lay_out(rungs, blocks, out.before, NO_PARENT)
    return roots_end if roots_end <= rungs.span else TOO_LONG


def lay_out(rungs: Rungs, blocks: Blocks, before: Ints, parent: int) -> int:
    """Lay the coarse children side by side, a tier at a time from the highest. Returns where all the children end."""
    tier, end, sibling = blocks.tiers[parent], 0, NO_NODE
    while tier > 0:
        child, next_tier = blocks.first_coarse[parent], 0
        while child > NO_NODE and end <= rungs.span:
            if blocks.tiers[child] == tier:
                offset = moved_up(end, grid_of(rungs, tier))
                blocks.offsets[child], before[child] = offset, sibling
                end, sibling = offset + blocks.lengths[child], child
            elif next_tier < blocks.tiers[child] < tier:
                next_tier = blocks.tiers[child]
            child = blocks.next_coarse[child]
        tier = next_tier
    blocks.last_laid[parent] = sibling
    fine_total: int = blocks.lengths[parent]
    return end + fine_total


def tier_for(rungs: Rungs, need: int, lowest: int) -> int:
    """The first tier, from `lowest` on, that covers the need."""
    tier = lowest
    while rungs.longest[tier] < need:
        tier += 1
    return tier


def round_up(watch: Watch, rungs: Rungs, out: Placement, node: int, need: int, tier: int, step_bits: int) -> int:
    """Round the need up to the tier's step, and fill in the node's tier and column. Returns its length."""
    step = 1 << step_bits
    length = moved_up(need, step)
    begin_step(watch, "measure", node, tier, 0, length)
    require(watch, ladders.length_is_least, need, length, step)
    require(watch, ladders.length_is_on_ladder, length, step, rungs.shortest[tier], rungs.longest[tier])
    require(watch, ladders.rounding_is_cheap, rungs.t, need, length)
    out.tiers[node], out.columns[node] = tier, (length - rungs.shortest[tier]) >> step_bits
    return length


def hand_up(blocks: Blocks, node: int, parent: int, tier: int, length: int) -> None:
    """Record a node as measured, and tell its parent. Siblings come last to first, so a list grows at its front."""
    blocks.tiers[node], blocks.lengths[node] = tier, length
    if tier == 0:
        blocks.lengths[parent] += length
    else:
        blocks.next_coarse[node] = blocks.first_coarse[parent] if blocks.tiers[parent] > 0 else NO_NODE
        blocks.first_coarse[parent], blocks.tiers[parent] = node, max(tier, blocks.tiers[parent])


def place(watch: Watch, parents: Ints, order: Ints, rungs: Rungs, blocks: Blocks, out: Placement) -> None:
    """Fill in each node's row, from the roots down. A fine node goes where the sibling laid out last ends."""
    for node in order:
        parent, tier = parents[node], blocks.tiers[node]
        if tier == 0:
            sibling = blocks.last_laid[parent]
            out.before[node], blocks.offsets[node], blocks.last_laid[parent] = sibling, end_of(blocks, sibling), node
            put_on_grid(watch, rungs, blocks, out, node, parent, 0, 0)  # a constant again
        else:
            put_on_grid(watch, rungs, blocks, out, node, parent, tier, rungs.grid_bits[tier])


def put_on_grid(
    watch: Watch, rungs: Rungs, blocks: Blocks, out: Placement, node: int, parent: int, tier: int, grid_bits: int
) -> None:
    """Start the node at its offset from its parent's start, and fill in its row."""
    sibling, length, grid = out.before[node], blocks.lengths[node], 1 << grid_bits
    parent_start = out.rows[parent] << rungs.grid_bits[blocks.tiers[parent]] if parent > NO_PARENT else 0
    start, sibling_stop = parent_start + blocks.offsets[node], parent_start + end_of(blocks, sibling)

    begin_step(watch, "place", node, tier, start, start + length)
    require(watch, ladders.start_is_on_grid, start, grid)
    require(watch, ladders.padding_is_least, sibling_stop, start, grid)
    if sibling > NO_NODE:
        require(watch, ladders.grid_is_no_coarser, grid, grid_of(rungs, blocks.tiers[sibling]))
        require(watch, composition.part_follows_the_last, sibling_stop, start)
    if parent > NO_PARENT:
        require(watch, ladders.grid_is_no_coarser, grid, grid_of(rungs, blocks.tiers[parent]))
        require(watch, ladders.child_is_shorter, length, blocks.lengths[parent])
        require(watch, composition.part_follows_the_last, parent_start, start)
        require(watch, composition.part_ends_in_time, start + length, parent_start + blocks.lengths[parent])
    else:
        require(watch, ladders.roots_fit_span, start + length, rungs.span)
    out.rows[node] = start >> grid_bits


def end_of(blocks: Blocks, sibling: int) -> int:
    """Where the sibling ends, counted from its parent's start; or 0 for NO_NODE."""
    return blocks.offsets[sibling] + blocks.lengths[sibling] if sibling > NO_NODE else 0


def grid_of(rungs: Rungs, tier: int) -> int:
    grid: int = 1 << rungs.grid_bits[tier]
    return grid
