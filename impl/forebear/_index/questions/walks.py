"""The kernels that answer questions by walking along the parents. coq/QuestionTheorems.v says what each gives.

The parents and depths must have passed `check_labels`, and `order` must come from `survey`. Among the rows asked
about, NO_NODE stands for an unknown node, which has no ancestors.
"""

from forebear._core.shape import NO_NODE, fill
from forebear._kernels.engine import Ints


def fill_lineages(parents: Ints, depths: Ints, rows: Ints, offsets: Ints, lineages: Ints) -> None:
    """List the nodes from the root down to each row. Those of `rows[i]` lie from `offsets[i]` to `offsets[i + 1]`."""
    offsets[0] = 0
    for position in range(len(rows)):
        node = rows[position]
        end = offsets[position] + (depths[node] if node > NO_NODE else 0)
        offsets[position + 1] = end
        while node > NO_NODE:
            end -= 1
            lineages[end] = node
            node = parents[node]


def fill_jumps(parents: Ints, depths: Ints, order: Ints, jumps: Ints) -> None:
    """Give each node an ancestor to jump to, such that any other is O(log depth) jumps and steps away (Myers, 1983)."""
    for node in order:
        parent = parents[node]
        if parent > NO_NODE:
            far = jumps[parent]
            are_equally_long = depths[parent] - depths[far] == depths[far] - depths[jumps[far]]
            jumps[node] = jumps[far] if are_equally_long else parent
        else:
            jumps[node] = node


def fill_common_ancestors(parents: Ints, depths: Ints, jumps: Ints, rows: Ints, offsets: Ints, found: Ints) -> None:
    """Find the deepest node at or above all the rows from each offset to the next. The parents may serve as jumps."""
    for group in range(len(found)):
        first, end = offsets[group], offsets[group + 1]
        ancestor = rows[first] if first < end else NO_NODE
        for member in range(end - first):
            ancestor = common_ancestor(parents, depths, jumps, ancestor, rows[first + member])
        found[group] = ancestor


def common_ancestor(parents: Ints, depths: Ints, jumps: Ints, node: int, other: int) -> int:
    """The deepest node at or above both, or NO_NODE. The deeper one moves up, by a jump if that cannot overshoot."""
    while node != other and min(node, other) > NO_NODE:
        if depths[node] < depths[other]:
            node, other = other, node
        if parents[node] == NO_NODE:
            return NO_NODE
        far, other_far = jumps[node], jumps[other]
        is_safe = depths[far] >= depths[other] or (far != other_far and depths[far] == depths[other_far])
        node = far if is_safe else parents[node]
    return min(node, other)


def fill_nearest(parents: Ints, order: Ints, is_chosen: Ints, nearest: Ints) -> None:
    """Find the deepest chosen node at or above each node, or NO_NODE."""
    for node in order:
        inherited = nearest[parents[node]] if parents[node] > NO_NODE else NO_NODE
        nearest[node] = node if is_chosen[node] != 0 else inherited


def fill_totals(parents: Ints, order: Ints, rows: Ints, values: Ints, totals: Ints) -> None:
    """Add up, for each node, the values whose rows are at or under it."""
    fill(totals, 0)
    for position in range(len(rows)):
        if rows[position] > NO_NODE:
            totals[rows[position]] += values[position]
    for position in range(len(order) - 1, -1, -1):
        node = order[position]
        if parents[node] > NO_NODE:
            totals[parents[node]] += totals[node]
