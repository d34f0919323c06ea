"""The right answer to each question that an index is asked, defined by the parents alone.

Where a node is expected, NO_NODE stands for an unknown one, which has nothing at or above it, or for no answer.
"""

from collections.abc import Collection, Iterable, Sequence

from forebear_spec.forests import Forest, ancestors, is_ancestor, node_depth, nodes

CLAIM = "The answer to a question"

NO_NODE = -1


def is_at_or_above(forest: Forest, u: int, v: int) -> bool:
    return v != NO_NODE and (u == v or is_ancestor(forest, u, v))


def deepest(forest: Forest, candidates: Iterable[int]) -> int:
    return max(candidates, key=lambda node: node_depth(forest, node), default=NO_NODE)


def is_lineage(forest: Forest, node: int, answer: Sequence[int]) -> bool:
    """The answer lists the node's ancestors from its root down, and then the node itself."""
    return list(answer) == ([] if node == NO_NODE else [*reversed(ancestors(forest, node)), node])


def is_common_ancestor(forest: Forest, group: Collection[int], answer: int) -> bool:
    """The answer is the deepest node at or above every member of the group. An empty group has none."""
    above_all = [u for u in nodes(forest) if group and all(is_at_or_above(forest, u, v) for v in group)]
    return answer == deepest(forest, above_all)


def is_nearest(forest: Forest, chosen: Collection[int], node: int, answer: int) -> bool:
    """The answer is the deepest chosen node at or above this one."""
    return answer == deepest(forest, [u for u in chosen if is_at_or_above(forest, u, node)])


def is_total(forest: Forest, owners: Sequence[int], values: Sequence[int], node: int, answer: int) -> bool:
    """The answer is the sum of the values whose owners are at or under the node."""
    owned = zip(owners, values, strict=True)
    return answer == sum(value for owner, value in owned if is_at_or_above(forest, node, owner))


def are_descendants(forest: Forest, node: int, answer: Iterable[int]) -> bool:
    """The answer lists each node under this one, once."""
    return sorted(answer) == [v for v in nodes(forest) if is_ancestor(forest, node, v)]


def is_subtree(forest: Forest, node: int, answer: Iterable[int]) -> bool:
    """The answer lists this node and each node under it, once."""
    return sorted(answer) == [v for v in nodes(forest) if is_at_or_above(forest, node, v)]


def are_ancestors(forest: Forest, node: int, answer: Iterable[int]) -> bool:
    """The answer lists each node above this one, once."""
    return sorted(answer) == [u for u in nodes(forest) if is_ancestor(forest, u, node)]
