"""The kernel that checks the spec's certificate, and the depths, from the labels alone. It trusts no argument.

Siblings are disjoint if they form a chain in which each starts after the one before it. A hint names, for each node,
the sibling before it. The check proves that the hint is such a chain, so a wrong hint can only make it refuse.

The theorem `python_labels_are_right` says what it means that `check_labels` accepts.
"""

from typing import NamedTuple

from forebear._core.decoding import TierTable, decode_all
from forebear._core.shape import NO_NODE, fill
from forebear._kernels.engine import Ints
from forebear_spec import certificate
from forebear_spec.forests import NO_PARENT
from forebear_spec.intervals import Interval

ACCEPTED = -1
UNREADABLE = -2
"""The table is not usable, the lengths of the arrays disagree, or some integer is no label."""


class Labeled(NamedTuple):
    """What is to be checked: an entry for each node, and a bound on the depths."""

    parents: Ints
    depths: Ints
    labels: Ints
    max_depth: int


class Scratch(NamedTuple):
    """The check's working memory. `has_first` has one more entry, for the roots."""

    starts: Ints
    stops: Ints
    is_followed: Ints
    has_first: Ints


def check_labels(table: TierTable, labeled: Labeled, before: Ints, scratch: Scratch) -> int:
    """Returns ACCEPTED, UNREADABLE, or a node that breaks the certificate."""
    if not decode_all(table, labeled.labels, scratch.starts, scratch.stops):
        return UNREADABLE
    return first_uncertified(labeled, before, scratch)


def first_uncertified(labeled: Labeled, before: Ints, scratch: Scratch) -> int:
    """The verdict on the intervals in the scratch, of which none is empty. Neither half reads what the other writes."""
    loose = first_loose(labeled, scratch)
    if loose != ACCEPTED:
        return loose
    return first_unchained(labeled.parents, before, scratch)


def first_loose(labeled: Labeled, scratch: Scratch) -> int:
    """The first node that does not hang from its parent, or another verdict."""
    nodes = len(labeled.parents)
    if not (nodes == len(labeled.depths) == len(scratch.starts) == len(scratch.stops)):
        return UNREADABLE
    for node in range(nodes):
        if not hangs_from_parent(labeled, scratch, node):
            return node
    return ACCEPTED


def first_unchained(parents: Ints, before: Ints, scratch: Scratch) -> int:
    """The first node that cannot join the chain of its siblings, or another verdict."""
    nodes = len(parents)
    if not (nodes == len(before) == len(scratch.starts) == len(scratch.stops)):
        return UNREADABLE
    if not (nodes == len(scratch.is_followed) == len(scratch.has_first) - 1):
        return UNREADABLE
    fill(scratch.is_followed, 0)
    fill(scratch.has_first, 0)
    for node in range(nodes):
        if not NO_PARENT <= parents[node] < nodes:
            return node
        if not join_chain(parents, scratch, node, before[node]):
            return node
    return ACCEPTED


def hangs_from_parent(labeled: Labeled, scratch: Scratch, node: int) -> bool:
    """Whether the node is a root of depth 1, or lies inside its parent and one level deeper."""
    parent, depth = labeled.parents[node], labeled.depths[node]
    if not 0 < depth <= labeled.max_depth or parent >= len(labeled.parents):
        return False
    if parent <= NO_PARENT:
        return parent == NO_PARENT and certificate.depth_follows_parent(0, depth)
    depth_above = labeled.depths[parent]
    if not (0 <= depth_above < depth and certificate.depth_follows_parent(depth_above, depth)):
        return False
    return certificate.nests_in_parent(interval_of(scratch, parent), interval_of(scratch, node))


def join_chain(parents: Ints, scratch: Scratch, node: int, sibling: int) -> bool:
    """Put the node after this sibling, or first if there is none. Returns whether it may stand there.

    Starts fall along a chain, so it leads each node to a first sibling. There is one of those for each parent, and no
    node is followed twice. So all the children of a parent lie on one chain.
    """
    if sibling <= NO_NODE:
        if scratch.has_first[parents[node]] != 0:
            return False
        scratch.has_first[parents[node]] = 1
        return True
    if sibling >= len(parents) or scratch.is_followed[sibling] != 0 or parents[sibling] != parents[node]:
        return False
    scratch.is_followed[sibling] = 1
    return certificate.follows_sibling(scratch.stops[sibling], interval_of(scratch, node))


def interval_of(scratch: Scratch, node: int) -> Interval:
    return Interval(scratch.starts[node], scratch.stops[node])
