"""A forest's lengths if nothing were rounded or padded. Each fitted ladder is chosen from them."""

from typing import NamedTuple

from forebear._core.forest import Forest
from forebear._core.shape import LISTED_NODE, NODE
from forebear._kernels.engine import Ints, run
from forebear._kernels.memory import empty, filled
from forebear_spec.forests import NO_PARENT
from forebear_spec.ladders import need_of


class Unrounded(NamedTuple):
    parents: Ints
    child_counts: Ints
    inner: Ints
    """The nodes that have children, in the order in which the marker measures them. A leaf's length is always 1."""
    lengths: Ints
    """For each node, and then for all the roots."""
    depth: int


def unrounded(forest: Forest) -> Unrounded:
    nodes = len(forest)
    inner, lengths = empty(nodes, LISTED_NODE), filled(nodes + 1, NODE, 0)
    found = Unrounded(forest.parents, forest._child_counts, inner, lengths, forest.depth)
    return found._replace(inner=inner[: run(add_up_needs, forest._order, found, items=nodes)])


def add_up_needs(order: Ints, found: Unrounded) -> int:
    """Fill in the lengths, and list the inner nodes. Returns their number."""
    listed = 0
    for position in range(len(order) - 1, -1, -1):
        node = order[position]
        length = found.lengths[node] = need_of(found.lengths[node], found.child_counts[node])
        found.lengths[found.parents[node]] += length
        found.inner[listed] = node
        listed += found.child_counts[node] > 0
    return listed


def least_span(shape: Unrounded) -> int:
    return max(1, int(shape.lengths[NO_PARENT]))
