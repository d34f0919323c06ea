"""Section 2: rooted forests.

The nodes are 0, 1, 2, …; a forest lists the parent of each, or NO_PARENT for a root. Every sub-forest in the proof
consists of whole subtrees, so it is given by its roots.
"""

from collections.abc import Iterable, Sequence

Forest = Sequence[int]

NO_PARENT = -1


def nodes(forest: Forest) -> range:
    return range(len(forest))


def is_forest(forest: Forest) -> bool:
    """Every parent is a node, and from every node the parents lead to a root."""

    def reaches_a_root(node: int) -> bool:
        for _ in nodes(forest):
            node = forest[node]
            if node == NO_PARENT:
                return True
        return False

    parents_exist = all(NO_PARENT <= parent < len(forest) for parent in forest)
    return parents_exist and all(reaches_a_root(node) for node in nodes(forest))


def ancestors(forest: Forest, node: int) -> list[int]:
    """The nodes on the path from `node` to its root, without `node` itself."""
    path = []
    while forest[node] != NO_PARENT:
        node = forest[node]
        path.append(node)
    return path


def is_ancestor(forest: Forest, u: int, v: int) -> bool:
    """u ≠ v, and u lies on the path from v to its root."""
    return u in ancestors(forest, v)


def node_depth(forest: Forest, node: int) -> int:
    """One more than the distance to the root: a root has depth 1."""
    return 1 + len(ancestors(forest, node))


def depth(forest: Forest) -> int:
    """The greatest depth of a node."""
    return max((node_depth(forest, node) for node in nodes(forest)), default=0)


def in_family(forest: Forest, n: int, d: int) -> bool:
    """F ∈ F(n,d): at most n nodes and depth at most d."""
    return is_forest(forest) and len(forest) <= n and depth(forest) <= d


def children(forest: Forest, parent: int) -> list[int]:
    return [node for node in nodes(forest) if forest[node] == parent]


def roots(forest: Forest) -> list[int]:
    return children(forest, NO_PARENT)


def subforest(forest: Forest, tops: Iterable[int]) -> list[int]:
    """The nodes of the subtrees whose roots are `tops`."""
    found: list[int] = []
    generation = set(tops)
    while generation:
        found += sorted(generation)
        generation = {node for node in nodes(forest) if forest[node] in generation}
    return found


def size(forest: Forest, top: int) -> int:
    """|T|, for the subtree T whose root is `top`."""
    return len(subforest(forest, [top]))
