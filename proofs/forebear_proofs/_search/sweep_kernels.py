"""The compiled sweep's loop and its checker. The marker is a parameter: `sweep_markers` binds one for each scheme."""

from collections.abc import Callable
from typing import NamedTuple

from forebear._core.arithmetic import encloses
from forebear._core.decoding import TierTable, decode_all
from forebear._core.numbering import Placement, number_all
from forebear._core.shape import Links, link_children, walk_breadth_first
from forebear._kernels.engine import Ints
from forebear._kernels.watch import Watch
from forebear_proofs._search.enumeration import advance, fill_parents
from forebear_spec.forests import NO_PARENT

FORESTS, INSTANCES = 0, 1
"""The entries of `Workspace.counts`. A forest is counted at its own depth only."""


class Batch(NamedTuple):
    """Which forests to try, from the one in `Workspace.depths` on, and how."""

    fixed: int
    """Stop when one of this many first depths changes."""
    prefix: int
    """Forests that agree in this many first depths form a run. The runs are dealt out to the parts in turn."""
    part: int
    parts: int
    d: int
    orders: int
    """1, or 2 for the mirror image too."""


class Workspace(NamedTuple):
    """The arrays for one forest at a time. After a failure, they hold the forest that failed."""

    depths: Ints
    parents: Ints
    order: Ints
    links: Links
    placement: Placement
    labels: Ints
    starts: Ints
    stops: Ints
    counts: Ints


def sweep(
    watch: Watch, marker: Callable[..., bool], setup: object, table: TierTable, batch: Batch, work: Workspace
) -> bool:
    """Mark each forest of the batch under watch and try all its pairs. False at the first wrong answer."""
    depths, run = work.depths, 0
    while True:
        if run % batch.parts == batch.part:
            if not try_forest(watch, marker, setup, table, batch, work):
                return False
        else:
            for node in range(batch.prefix, len(depths)):
                depths[node] = 1  # the last forest of the run
        changed = advance(depths)
        if changed < batch.fixed:
            return True
        run += changed < batch.prefix


def try_forest(
    watch: Watch, marker: Callable[..., bool], setup: object, table: TierTable, batch: Batch, work: Workspace
) -> bool:
    depth = 0
    for node_depth in work.depths:
        depth = max(depth, node_depth)
    work.counts[FORESTS] += depth == batch.d
    fill_parents(work.depths, work.parents)
    for turn in range(batch.orders):
        work.counts[INSTANCES] += 1
        if turn > 0:
            mirror(work.parents)
        link_children(work.parents, work.links)
        walk_breadth_first(work.links, work.order)
        if not marker(watch, setup, work, depth):
            return False
        number_all(table, work.placement.tiers, work.placement.rows, work.placement.columns, work.labels)
        if not answers_are_right(table, work.parents, work.labels, work.starts, work.stops):
            return False
    return True


def mirror(parents: Ints) -> None:
    """Number the nodes backwards."""
    last = len(parents) - 1
    for node in range(len(parents) // 2):
        parents[node], parents[last - node] = parents[last - node], parents[node]
    for node in range(len(parents)):
        if parents[node] != NO_PARENT:
            parents[node] = last - parents[node]


def answers_are_right(table: TierTable, parents: Ints, labels: Ints, starts: Ints, stops: Ints) -> bool:
    """Whether each integer is a label, and each node lies inside its ancestors and no others."""
    if not decode_all(table, labels, starts, stops):
        return False
    for v in range(len(parents)):
        enclosing = 0
        for u in range(len(parents)):
            enclosing += encloses(starts[u], stops[u], starts[v], stops[v])
        u = parents[v]
        while u != NO_PARENT:
            if not encloses(starts[u], stops[u], starts[v], stops[v]):
                return False
            enclosing -= 1
            u = parents[u]
        if enclosing != 0:
            return False
    return True
