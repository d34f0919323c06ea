"""Seeded forests, by name, for faults that only size or depth brings out. Their depths are known by construction."""

from functools import cache
from typing import NamedTuple

import numpy as np

from forebear._kernels.engine import Array
from forebear_spec.forests import NO_PARENT


class Specimen(NamedTuple):
    nodes: int
    depth: int
    is_shuffled: bool
    """Else each parent comes before its children, which the product takes a short cut for."""
    places: int
    """At how many nodes a search probes or damages it."""

    def __str__(self) -> str:
        return f"{self.nodes:,} nodes of depth {self.depth:,}"


SPECIMENS = {
    "small": Specimen(60, 5, is_shuffled=True, places=6),
    "shallow": Specimen(6_000, 4, is_shuffled=True, places=4),  # the paper's scheme rounds here
    "deep": Specimen(700, 300, is_shuffled=True, places=4),
    "large": Specimen(60_000, 12, is_shuffled=False, places=2),
    "huge": Specimen(600_000, 40, is_shuffled=False, places=5),
    "abyssal": Specimen(100_000, 66_000, is_shuffled=True, places=4),
}


@cache
def grown(name: str) -> tuple[Array, Array]:
    """The parent and the depth of each node. There are two roots, and a node hangs from any on the level above."""
    nodes, depth, is_shuffled, _ = SPECIMENS[name]
    random = np.random.default_rng(nodes)
    depths = np.sort(np.r_[1, 1 : depth + 1, random.integers(2, depth + 1, nodes - depth - 1)])
    first_of_level = np.searchsorted(depths, np.arange(1, depth + 1))
    parents = np.r_[NO_PARENT, NO_PARENT, random.integers(*(first_of_level[depths[2:] - up] for up in (2, 1)))]
    if not is_shuffled:
        return parents, depths
    order = random.permutation(nodes)
    return np.r_[np.argsort(order), NO_PARENT][parents[order]], depths[order]
