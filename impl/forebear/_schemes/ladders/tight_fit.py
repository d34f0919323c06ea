"""Chooses the ladder of `tight`'s fitted form. A poor choice costs bits but no answers: the marker measures again.

Tier k holds the lengths in (2^(k−1), 2^k]. A coarser step or grid there saves labels, and wastes points of the span. At
a given price for a point, a census of the tiers tells the cheapest step and grid for each. Waste moves nodes to higher
tiers, so each plan is tried on the forest, and the next is made from that trial's census.
"""

from typing import NamedTuple

import numpy as np

from forebear._core.arithmetic import moved_up
from forebear._core.forest import Forest
from forebear._core.shape import NODE
from forebear._kernels.engine import Ints, run
from forebear._kernels.memory import empty, filled
from forebear._schemes.ladders import compact_fit, marker
from forebear._schemes.ladders.marker import TOO_LONG, Blocks, Rungs
from forebear._schemes.ladders.unrounded import Unrounded, least_span, unrounded
from forebear_spec import ladders, tight
from forebear_spec.forests import NO_PARENT
from forebear_spec.ladders import Ladder, Rung, universe_size
from forebear_spec.universe import log

_PRICES = (3, 1.5, 2, 4, 6)
"""Of a wasted point, in labels: one for each trial."""

_SPARE_VISITS = 75_000
"""The trials together visit at most this many nodes more than a quarter of the forest's. There is always one."""

_SPILL = 0.33
"""A plan expects at least this share of a tier's nodes in the next, lest some rise into a tier that is too coarse."""


class Census(NamedTuple):
    """Counts of inner nodes. Each has an entry for each tier."""

    nodes: Ints
    leaders: Ints
    """Those that are laid out first among their siblings, and so never padded."""
    with_one_child: Ints
    """These need one point more than an allowed length, which is where rounding wastes most."""


def best_fit(forest: Forest) -> Ladder:
    """The ladder with the fewest labels among the plans tried, the family's and any that `compact` could have."""
    shape = unrounded(forest)
    best = tight.family_ladder(max(1, len(forest)), max(1, forest.depth))
    span = least_span(shape)
    tiers = log(span) + 4
    longest, inner, census = 2 ** (tiers - 1), len(shape.parents), _empty_census(tiers)
    run(take_census, shape, filled(inner + 1, np.uint8, 0), census, items=shape.nodes)
    roomiest = marker.rungs_of(Ladder((Rung(step=longest, grid=longest, width=1),), longest), 0)
    blocks, before = marker.empty_blocks(inner, roomiest), empty(inner, NODE)
    trials = max(1, (len(forest) // 4 + _SPARE_VISITS) // max(1, inner))
    for price in _PRICES[:trials]:
        plan = _plan(census, span, price)
        rungs, counted = marker.rungs_of(Ladder(plan, longest), 0), _empty_census(tiers)
        end = run(span_needed, shape, rungs, blocks, before, counted, items=shape.nodes)
        if end != TOO_LONG:
            span, census = max(1, end), counted
            best = min(best, _trimmed(plan, span, census), key=universe_size)
    unpadded = compact_fit.best_within(shape, universe_size(best) - 1)
    return Ladder(unpadded.rungs, unpadded.span) if unpadded else best


def _empty_census(tiers: int) -> Census:
    return Census(*np.zeros((3, tiers), np.int64))


def take_census(shape: Unrounded, highest_child: Ints, census: Census) -> None:
    """Count the nodes by their unrounded lengths."""
    for node in range(len(shape.parents)):
        tier, parent = highest_child[node], shape.parents[node]
        while 1 << tier < shape.lengths[node]:
            tier += 1
        count_in(census, tier, highest_child[node], shape.child_counts[node])
        highest_child[parent] = max(tier, highest_child[parent])
    census.leaders[highest_child[NO_PARENT]] += 1


def count_in(census: Census, tier: int, highest_child: int, child_count: int) -> None:
    """Count a node, and the child that leads its others."""
    census.nodes[tier] += 1
    census.leaders[highest_child] += 1
    census.with_one_child[tier] += child_count == 1


def _plan(census: Census, span: int, price: float) -> tuple[Rung, ...]:
    """The rungs for which the labels plus the price of the expected waste are least, with grids that never shrink."""
    tiers = len(census.nodes)
    sizes = np.ldexp(1.0, np.arange(tiers))
    steps, grids = sizes[:, None], sizes[None, :]
    rounded = padded = 0.0
    totals, choices = np.zeros(tiers), []  # the least cost so far, for each bound on the grid
    for tier in range(1, tiers):
        below, nodes = 2 ** (tier - 1), int(census.nodes[tier])
        rounded = max(nodes + int(census.with_one_child[tier]), _SPILL * rounded)
        padded = max(nodes - int(census.leaders[tier]), _SPILL * padded)
        labels = (max(0, span - below) // grids + 1) * below / steps[:tier]
        padding = np.where(grids > below, grids - 1.5 * below, np.maximum(0, grids - steps[:tier]) / 2)
        costs = labels + price * (rounded * (steps[:tier] - 1) / 2 + padded * padding) + totals
        choices.append(costs)
        totals = np.minimum.accumulate(costs.min(axis=0))

    rungs, grid = [], tiers - 1
    for costs in reversed(choices):
        step, grid = divmod(int(costs[:, : grid + 1].argmin()), grid + 1)
        rungs.append(Rung(step=2**step, grid=2**grid, width=2 ** (len(costs) - 1 - step)))
    return Rung(1, 1, 1), *reversed(rungs)


def span_needed(shape: Unrounded, rungs: Rungs, blocks: Blocks, before: Ints, census: Census) -> int:
    """Where the roots end, or TOO_LONG, as in the marker. It takes the census of this layout on the way."""
    for node in range(len(blocks.lengths)):
        blocks.lengths[node], blocks.tiers[node] = shape.child_counts[node], 0  # as if each child were a leaf
    for node in range(len(shape.parents)):
        need = ladders.need_of(marker.lay_out(rungs, blocks, before, node), shape.child_counts[node])
        if need > rungs.span:
            return TOO_LONG
        tier = marker.tier_for(rungs, need, blocks.tiers[node])
        count_in(census, tier, blocks.tiers[node], shape.child_counts[node])
        blocks.lengths[shape.parents[node]] -= 1
        marker.hand_up(blocks, node, shape.parents[node], tier, moved_up(need, 1 << rungs.step_bits[tier]))
    census.leaders[blocks.tiers[NO_PARENT]] += 1
    roots_end = marker.lay_out(rungs, blocks, before, NO_PARENT)
    return roots_end if roots_end <= rungs.span else TOO_LONG


def _trimmed(plan: tuple[Rung, ...], span: int, census: Census) -> Ladder:
    """Drop labels that the layout does not use: an empty tier keeps one length, an unpadded one a coarser grid."""
    rungs, grid = [], 2 ** log(span)
    for tier in range(log(span), 0, -1):
        step, planned_grid, width = plan[tier]
        if census.nodes[tier] > census.leaders[tier]:
            grid = min(grid, planned_grid)
        rungs.append(Rung(step, grid, width) if census.nodes[tier] else Rung(2 ** (tier - 1), grid, 1))
    return Ladder((plan[0], *reversed(rungs)), span)
