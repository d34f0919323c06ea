"""All that the sweep knows of each scheme: what its `mark` allocates, and which of its kernels it calls.

`search_agreement` fails if this drifts from the schemes.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from forebear._core.shape import NODE, add_up_sizes, count_children, sort_by_key
from forebear._core.universe import Table
from forebear._kernels.engine import Ints
from forebear._kernels.watch import Watch
from forebear._schemes import interval
from forebear._schemes.interface import Parameters
from forebear._schemes.ladders import compact
from forebear._schemes.ladders import marker as compact_marker
from forebear._schemes.paper import marker as paper_marker
from forebear._schemes.paper.levels import levels_for
from forebear_proofs._search.sweep_kernels import Bench, Stretch, sweep
from forebear_spec.universe import log, padded

Tools = tuple[Any, ...]


def paper_tools(size: int, parameters: Parameters) -> Tools:
    levels = levels_for(padded(size), parameters["max_depth"], padded(size))
    handed = paper_marker.Handed(*np.zeros((2, size), NODE))
    return levels, handed, np.zeros(size + 1, NODE), log(size)


def mark_paper(watch: Watch, tools: Tools, bench: Bench, depth: int) -> bool:
    levels, handed, sizes, k = tools
    fill(sizes, 1)
    add_up_sizes(bench.parents, bench.order, sizes)
    trees = paper_marker.Trees(bench.parents, bench.order, sizes, bench.first_child, bench.next_sibling, depth)
    paper_marker.mark(watch, trees, levels, handed, bench.placement, k, 1)
    return True


def sweep_paper(watch: Watch, tools: Tools, table: Table, stretch: Stretch, bench: Bench) -> bool:
    return sweep(watch, mark_paper, tools, table, stretch, bench)


def compact_tools(size: int, parameters: Parameters) -> Tools:
    rungs = compact_marker.rungs_of(compact._ladder(parameters))
    lengths, child_counts, last_child = np.zeros(size + 1, np.int64), np.zeros(size + 1, NODE), np.zeros(size + 1, NODE)
    sorting = np.zeros(size, NODE), np.zeros(len(rungs.grid), NODE), np.zeros(size, NODE)
    return rungs, parameters["span"], lengths, child_counts, last_child, *sorting


def mark_compact(watch: Watch, tools: Tools, bench: Bench, depth: int) -> bool:
    rungs, span, lengths, child_counts, last_child, keys, key_counts, coarsest_first = tools
    parents, out = bench.parents, bench.placement
    fill(child_counts, 0)
    count_children(parents, child_counts)
    total = compact_marker.measure(watch, parents, bench.order, child_counts, rungs, span, lengths, out.tiers)
    if total == compact_marker.TOO_LONG:
        return False
    for node in range(len(keys)):
        keys[node] = len(key_counts) - 1 - out.tiers[node]
    fill(key_counts, 0)
    sort_by_key(bench.order, keys, key_counts, coarsest_first)
    compact_marker.place(watch, parents, coarsest_first, rungs, span, lengths, last_child, out)
    return True


def sweep_compact(watch: Watch, tools: Tools, table: Table, stretch: Stretch, bench: Bench) -> bool:
    return sweep(watch, mark_compact, tools, table, stretch, bench)


def interval_tools(size: int, parameters: Parameters) -> Tools:
    return np.zeros(size + 1, NODE), np.zeros(size + 1, NODE)


def mark_interval(watch: Watch, tools: Tools, bench: Bench, depth: int) -> bool:
    sizes, next_start = tools
    fill(sizes, 1)
    add_up_sizes(bench.parents, bench.order, sizes)
    interval.place(watch, bench.parents, bench.order, sizes, next_start, bench.placement)
    return True


def sweep_interval(watch: Watch, tools: Tools, table: Table, stretch: Stretch, bench: Bench) -> bool:
    return sweep(watch, mark_interval, tools, table, stretch, bench)


def fill(entries: Ints, value: int) -> None:
    for position in range(len(entries)):
        entries[position] = value


SWEEPS: dict[str, tuple[Callable[..., bool], Callable[[int, Parameters], Tools]]] = {
    "paper": (sweep_paper, paper_tools),
    "compact": (sweep_compact, compact_tools),
    "interval": (sweep_interval, interval_tools),
}
