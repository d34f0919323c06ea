"""Chooses the ladder of the fitted form. A poor choice costs bits but no answers: the marker measures again."""

import numpy as np

from forebear._core.forest import Forest
from forebear._core.shape import NODE
from forebear._kernels.engine import Ints, run
from forebear._schemes.ladders.marker import TOO_LONG, Rungs, fits_machine, rungs_of, tier_for
from forebear_spec import compact as spec
from forebear_spec.compact import Ladder
from forebear_spec.forests import NO_PARENT


def best_fit(forest: Forest) -> Ladder:
    """The ladder with the smallest universe for this forest; of equals, the least precise."""
    nodes, child_counts = len(forest), forest._child_counts
    inner = np.empty(nodes, NODE)
    inner = inner[: run(list_inner_nodes, forest._order, child_counts, inner, items=nodes)]
    shape, lengths = (forest.parents, inner, child_counts), np.empty(nodes + 1, np.int64)

    unrounded_span = max(1, int(np.count_nonzero(child_counts[:nodes] <= 1)))
    best = spec.family_ladder(max(1, nodes), max(1, forest.depth))
    to_beat = spec.universe_size(best) + 1
    precision = 0
    # Tier 0 alone has t·span labels. That ends the search, and cuts short each try that rounds too much.
    while (longest := Ladder(precision, (to_beat - 1) >> precision)).span >= unrounded_span:
        if spec.universe_size(Ladder(precision, unrounded_span)) < to_beat:
            arguments = *shape, rungs_of(longest), longest.span, lengths
            span = run(span_needed, *arguments, items=nodes, fits=fits_machine(longest))
            ladder = Ladder(precision, max(1, span))
            if span != TOO_LONG and spec.universe_size(ladder) < to_beat:
                best, to_beat = ladder, spec.universe_size(ladder)
        precision += 1
    return best


def list_inner_nodes(order: Ints, child_counts: Ints, inner: Ints) -> int:
    listed = 0
    for node in order:
        inner[listed] = node
        listed += child_counts[node] > 0
    return listed


def span_needed(parents: Ints, inner: Ints, child_counts: Ints, rungs: Rungs, span: int, lengths: Ints) -> int:
    """What the marker's `measure` would return. It visits only the inner nodes, since a leaf always has length 1."""
    lengths[NO_PARENT] = child_counts[NO_PARENT]
    for node in inner:
        lengths[node] = spec.need_of(child_counts[node], child_counts[node])  # as if each child were a leaf
    for position in range(len(inner) - 1, -1, -1):
        node = inner[position]
        length = lengths[node]
        if length > span or lengths[NO_PARENT] > span:
            return TOO_LONG
        if length > rungs.t:
            length += -length & (rungs.grid[tier_for(rungs, length)] - 1)  # up to the grid, a power of two
        lengths[parents[node]] += length - 1
    return lengths[NO_PARENT] if lengths[NO_PARENT] <= span else TOO_LONG
