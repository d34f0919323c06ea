"""The forests and families on which Coq and Python are compared. A forest is a parent array."""

from collections.abc import Iterator
from random import Random

from forebear_spec.forests import NO_PARENT

# Every small precision with the depths on both sides of each change, those past t = 256, and d above n.
COMPACT_FAMILIES = [
    *((1000, 4 * 2**m // 3 + extra) for m in range(10) for extra in (2, 3)),
    *((n, d) for n in (1, 2, 3, 10) for d in (1, 2, 50)),
    (10**6, 10**5),
    (2**70, 12),
]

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
