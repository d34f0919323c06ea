"""Section 3: the separator and the spine of the tree T whose root is `top`."""

from collections.abc import Sequence

from forebear_spec.forests import Forest, ancestors, children, node_depth, size, subforest


def is_separator(forest: Forest, top: int, node: int) -> bool:
    """Removing the node from T leaves pieces of at most |T|/2 nodes each."""
    whole = size(forest, top)
    if 2 * (whole - size(forest, node)) > whole:
        return False
    return all(2 * size(forest, child) <= whole for child in children(forest, node))


def separators(forest: Forest, top: int) -> list[int]:
    return [node for node in subforest(forest, [top]) if is_separator(forest, top, node)]


def has_one_separator_or_two_adjacent(forest: Forest, top: int) -> bool:
    """Every tree has a separator. If it has more, it has two, and one is the parent of the other."""
    match separators(forest, top):
        case [_]:
            return True
        case [u, v]:
            return forest[v] == u or forest[u] == v
        case _:
            return False


def separator(forest: Forest, top: int) -> int:
    """*The* separator: the one nearer to the root."""
    return min(separators(forest, top), key=lambda node: node_depth(forest, node))


def spine(forest: Forest, top: int) -> list[int]:
    """v₁ … v_d′: the path from the separator up to the root of T."""
    lowest = separator(forest, top)
    path = [lowest, *ancestors(forest, lowest)]
    return path[: path.index(top) + 1]


def hanging_forests(forest: Forest, path: Sequence[int]) -> list[list[int]]:
    """F₁ … F_d′, each by its roots: the children of vᵢ that are not on the spine."""
    return [[child for child in children(forest, node) if child not in path] for node in path]


def spine_decomposes(d: int, k: int, forest: Forest, top: int, path: Sequence[int]) -> bool:
    """For 1 < |T| ≤ 2^(k+1) and depth at most d: 1 ≤ d′ < d, the Fᵢ hold the rest of T, and their trees are small."""
    tops = [child for hanging in hanging_forests(forest, path) for child in hanging]
    covers_the_tree = sorted([*path, *subforest(forest, tops)]) == sorted(subforest(forest, [top]))
    return 1 <= len(path) < d and covers_the_tree and all(size(forest, child) <= 2**k for child in tops)
