"""The forests and families on which Coq and Python are compared. A forest is a parent array."""

from collections.abc import Iterator
from random import Random

from forebear_spec.forests import NO_PARENT
from forebear_spec.ladders import Rung

# Every small precision with the depths on both sides of each change, those past t = 256, and d above n.
COMPACT_FAMILIES = [
    *((1000, 4 * 2**m // 3 + extra) for m in range(10) for extra in (2, 3)),
    *((n, d) for n in (1, 2, 3, 10) for d in (1, 2, 50)),
    (10**6, 10**5),
    (2**70, 12),
]

# Both sides of the change from the compact ladder, of each doubling of a small depth and of the first changes of the
# density. Then a universe that is compared whole, d above n, and labels of more than 64 bits.
TIGHT_FAMILIES = [
    *((1000, d) for d in (1, 19, 20, 32, 33, 128, 129)),
    *((2**22, 2**doublings + extra) for doublings in (19, 20) for extra in (0, 1)),
    *((n, 50) for n in (1, 9, 10)),
    (2**70, 2**44),
]

PADDED_FROM = 32
"""With n and d of at least this, the family form of `tight` is not the compact one."""

COARSE_RUNGS = {
    "padding ladder": (Rung(1, 1, 1), Rung(1, 4, 2), Rung(1, 8, 4), Rung(1, 16, 64)),
    "rounding ladder": (Rung(1, 1, 1), Rung(4, 1, 1), Rung(8, 2, 2), Rung(16, 2, 8)),
    "coarse ladder": (Rung(1, 1, 1), Rung(2, 4, 2), Rung(4, 8, 1), Rung(2, 8, 2), Rung(8, 32, 16)),
}

# Grids of more than one cell, odd depths (where J must be rounded), and labels of more than 64 bits.
PAPER_FAMILIES = [(1, 1), (2, 1), (5, 1), (300, 3), (4096, 2), (4097, 7), (2**10, 2**26)]


def ordered_forests(most_nodes: int) -> Iterator[list[int]]:
    """Every forest of 0 to `most_nodes` nodes, in every order of children, with its nodes in preorder."""

    def grown(parents: list[int], last_path: list[int]) -> Iterator[list[int]]:
        yield parents
        if len(parents) < most_nodes:
            for depth, parent in enumerate(last_path):
                yield from grown([*parents, parent], [*last_path[: depth + 1], len(parents)])

    return grown([], [NO_PARENT])


def large_forest(seed: int) -> list[int]:
    """A few thousand nodes, and shallow enough that the paper's grids are wider than one cell."""
    random = Random(seed)
    return _uneven_forest(random, nodes=random.randint(4000, 8000), depth=3 + seed % 4)


def deep_forest() -> list[int]:
    """Long paths that branch, in which both forms of `tight` pad and round."""
    random = Random(0)
    return [NO_PARENT, *(max(0, node - random.randint(1, 80)) for node in range(1, 2000))]


def family_member(n: int, d: int) -> list[int]:
    """A forest of F(n,d), which stays well inside the bounds if they are large."""
    return _uneven_forest(Random(n + d), nodes=min(n, 100), depth=d)


def _uneven_forest(random: Random, nodes: int, depth: int) -> list[int]:
    """Each subtree takes a random share of what is left, which makes long spines. The nodes are shuffled."""
    parents: list[int] = []

    def hang(parent: int, remaining: int, levels: int) -> None:
        while remaining:
            size = 1 if levels == 1 else random.randint(1, remaining)
            parents.append(parent)
            hang(len(parents) - 1, size - 1, levels - 1)
            remaining -= size

    hang(NO_PARENT, nodes, depth)
    order = random.sample(range(nodes), nodes)
    position = {NO_PARENT: NO_PARENT} | {node: place for place, node in enumerate(order)}
    return [position[parents[node]] for node in order]
