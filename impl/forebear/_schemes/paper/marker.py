"""The paper's marker: the proof of Claim 3.2, case by case, asserting the spec as it goes.

Each function embeds a forest or a tree into U_k([start, stop)). Where the proof invokes the induction hypothesis for a
tree, the marker allots the tree its interval, and `mark` takes it up later. So nothing recurses, and since each node
joins one spine or is one leaf, the time is linear.

Whatever the proof sets apart from its siblings, a big tree or the spine's next node, has more nodes than the rest of
them together. So a forest of `size` nodes that is left under a parent is just the children of at most that size.
"""

from typing import NamedTuple

from forebear._core.arithmetic import cells_covering, cells_exceeding
from forebear._core.numbering import Placement
from forebear._core.shape import NO_NODE, fill
from forebear._kernels.engine import Ints
from forebear._kernels.watch import Watch, begin_step, note_spine, require
from forebear._schemes.paper.levels import Levels
from forebear_spec import composition, step
from forebear_spec.forests import NO_PARENT
from forebear_spec.universe import scaled


class Trees(NamedTuple):
    """The forest's shape."""

    parents: Ints
    order: Ints
    sizes: Ints
    first_child: Ints
    next_sibling: Ints
    depth: int


class Allotments(NamedTuple):
    """For each node, the interval that its whole subtree must lie in."""

    starts: Ints
    stops: Ints


def mark(watch: Watch, trees: Trees, levels: Levels, allotted: Allotments, out: Placement, k: int, start: int) -> None:
    """Embed the whole forest at level k, in the interval that begins at `start`. This is Claim 3.2."""
    fill(out.tiers, 0)
    embed_forest(watch, trees, levels, allotted, out, k, start)
    for node in trees.order:
        if out.tiers[node] == 0:  # any other is on the spine of a tree that has had its turn
            embed_tree(watch, trees, levels, allotted, out, node)


def room_for(levels: Levels, k: int, size: int) -> int:
    """Compute ⌊c_k·size⌋. Leaves and empty forests are the commonest, and need no division."""
    return size * levels.leaf_room[k] if size <= 1 else scaled(levels.numerator[k], levels.denominator[k], size)


def require_room(watch: Watch, levels: Levels, room: int, start: int, stop: int) -> None:
    """Assert the claim's hypotheses on the interval."""
    require(watch, step.interval_has_room, room, start, stop)
    require(watch, step.interval_starts_on_line, start)
    require(watch, step.interval_ends_on_line, stop, levels.line_stop)


def embed_forest(
    watch: Watch, trees: Trees, levels: Levels, allotted: Allotments, out: Placement, k: int, start: int
) -> None:
    """Allot the roots their intervals. While there is a big tree, that goes first and the rest moves down a level."""
    size, sibling = len(trees.order), NO_NODE
    stop = start + room_for(levels, k, size)
    while size > 0:
        biggest = biggest_child(trees, NO_PARENT, size)
        has_big_tree = k > 0 and trees.sizes[biggest] > levels.capacity[k - 1]
        begin_step(watch, "big-tree" if has_big_tree else "small-trees", NO_PARENT, k, start, stop)
        require(watch, step.depth_is_bounded, trees.depth, levels.d)
        require(watch, step.size_fits_level, size, levels.capacity[k])
        require_room(watch, levels, room_for(levels, k, size), start, stop)
        if not has_big_tree:
            lay_side_by_side(watch, trees, levels, allotted, out, NO_PARENT, sibling, max(k - 1, 0), size, start, stop)
            return

        require(watch, step.tree_is_big, trees.sizes[biggest], levels.capacity[k - 1])
        rest = size - trees.sizes[biggest]
        allot(allotted, out, biggest, sibling, start, start + room_for(levels, k, trees.sizes[biggest]))
        rest_start = allotted.stops[biggest]
        rest_stop = rest_start + room_for(levels, k - 1, rest)
        require(watch, step.floors_add_up, rest_stop - start, room_for(levels, k, size))
        require(watch, composition.part_follows_the_last, start + room_for(levels, k, trees.sizes[biggest]), rest_start)
        require(watch, composition.part_ends_in_time, rest_stop, stop)
        k, size, start, stop, sibling = k - 1, rest, rest_start, rest_stop, biggest


def lay_side_by_side(
    watch: Watch,
    trees: Trees,
    levels: Levels,
    allotted: Allotments,
    out: Placement,
    parent: int,
    sibling: int,
    k: int,
    size: int,
    start: int,
    stop: int,
) -> None:
    """Allot intervals to the trees of the forest of `size` nodes that is left under `parent`.

    This is the stronger claim: each tree has at most 2^k nodes. They follow `sibling`, which has its interval already.
    """
    next_start = taken_until = start
    child = trees.first_child[parent]
    while child > NO_NODE:
        if trees.sizes[child] <= size:
            require(watch, step.size_fits_level, trees.sizes[child], levels.capacity[k])
            room = room_for(levels, k, trees.sizes[child])
            allot(allotted, out, child, sibling, next_start, next_start + room)
            next_start += room
            require(watch, composition.part_follows_the_last, taken_until, allotted.starts[child])
            taken_until, sibling = allotted.stops[child], child
        child = trees.next_sibling[child]
    require(watch, step.floors_add_up, taken_until - start, room_for(levels, k, size))
    require(watch, composition.part_ends_in_time, taken_until, stop)


def allot(allotted: Allotments, out: Placement, node: int, sibling: int, start: int, stop: int) -> None:
    """Give the node's subtree its interval, next after that of `sibling`."""
    allotted.starts[node], allotted.stops[node], out.before[node] = start, stop, sibling


def embed_tree(watch: Watch, trees: Trees, levels: Levels, allotted: Allotments, out: Placement, root: int) -> None:
    """Embed one tree in its allotment. The first case, which lowers its level until it is big, is taken in one go."""
    size = trees.sizes[root]
    if size == 1:  # most trees: with the size and the level as constants, compiled code skips the spine's case
        embed_at_level(watch, trees, levels, allotted, out, root, 1, 0)
    else:
        k = 0
        while levels.capacity[k] < size:
            k += 1
        embed_at_level(watch, trees, levels, allotted, out, root, size, k)


def embed_at_level(
    watch: Watch, trees: Trees, levels: Levels, allotted: Allotments, out: Placement, root: int, size: int, k: int
) -> None:
    """Embed a tree of `size` nodes at the lowest level k that holds it."""
    start, room = allotted.starts[root], room_for(levels, k, size)
    stop = start + room

    begin_step(watch, "spine" if k > 0 else "base", root, k, start, stop)
    require(watch, step.size_fits_level, size, levels.capacity[k])
    require_room(watch, levels, room, start, allotted.stops[root])
    if k == 0:
        out.tiers[root], out.rows[root], out.columns[root] = 0, start, 0
    else:
        require(watch, step.tree_is_big, size, levels.capacity[k - 1])
        separator = find_separator(watch, trees, root)
        if levels.x[k] == 1:  # most trees: with x a constant, compiled code does not divide by it
            label_spine(watch, trees, levels, out, root, separator, k, 1, start, stop)
        else:
            label_spine(watch, trees, levels, out, root, separator, k, levels.x[k], start, stop)
        embed_hanging_forests(watch, trees, levels, allotted, out, root, separator, k)


def biggest_child(trees: Trees, parent: int, size: int) -> int:
    """Find the biggest of the children that have at most `size` nodes, or NO_NODE."""
    biggest, biggest_size = NO_NODE, 0
    child = trees.first_child[parent]
    while child > NO_NODE:
        if size >= trees.sizes[child] > biggest_size:
            biggest, biggest_size = child, trees.sizes[child]
        child = trees.next_sibling[child]
    return biggest


def find_separator(watch: Watch, trees: Trees, root: int) -> int:
    """Find the upper separator, by walking down while a child holds more than half of the tree."""
    size, node = trees.sizes[root], root
    while True:
        biggest = biggest_child(trees, node, size)
        biggest_size = 0 if biggest == NO_NODE else trees.sizes[biggest]
        if 2 * biggest_size <= size:
            require(watch, step.piece_is_at_most_half, biggest_size, size)
            require(watch, step.separator_is_the_upper_one, trees.sizes[node], size)
            return node
        node = biggest


def label_spine(
    watch: Watch,
    trees: Trees,
    levels: Levels,
    out: Placement,
    root: int,
    separator: int,
    k: int,
    x: int,
    start: int,
    stop: int,
) -> None:
    """Give each vᵢ, from the separator up, the triplet (k, h₁, h̄₁ + … + h̄ᵢ), where Fᵢ has a block of h̄ᵢ cells."""
    size = trees.sizes[root]
    first_cell = cells_covering(start, x)
    require(watch, step.first_cell_is_inside, start, first_cell, x)
    require(watch, step.first_cell_is_least, start, first_cell, x)
    require(watch, step.first_cell_is_numbered, first_cell, levels.start_count[k])

    cells = spine_length = all_hanging = size_below = 0
    node = separator
    while node != trees.parents[root]:
        note_spine(watch, node)
        hanging = trees.sizes[node] - 1 - size_below
        room = room_for(levels, k - 1, hanging)
        block_cells = cells_exceeding(room, x)
        require(watch, step.block_exceeds_its_forest, room, block_cells, x)
        require(watch, step.block_is_least, room, block_cells, x)
        out.tiers[node], out.rows[node], out.columns[node] = k, first_cell, cells + block_cells
        require(watch, step.spine_intervals_nest, cells, out.columns[node])
        cells, spine_length, all_hanging = out.columns[node], spine_length + 1, all_hanging + hanging
        node, size_below = trees.parents[node], trees.sizes[node]

    lower_room = room_for(levels, k - 1, size)
    require(watch, step.spine_is_short, spine_length, levels.d)
    require(watch, step.spine_and_forests_make_the_tree, spine_length, all_hanging, size)
    require(watch, step.rounding_wastes_little, start, (first_cell + cells) * x, spine_length, x, lower_room)
    require(watch, step.waste_is_within_slack, levels.d, x, levels.capacity[k - 1], k)
    require(watch, step.slack_pays_for_waste, levels.d, x, lower_room, room_for(levels, k, size))
    require(watch, step.blocks_fit, first_cell, cells, x, stop)
    require(watch, step.cells_are_numbered, cells, levels.length_count[k])


def embed_hanging_forests(
    watch: Watch, trees: Trees, levels: Levels, allotted: Allotments, out: Placement, root: int, separator: int, k: int
) -> None:
    """Lay each Fᵢ, one level down, in its block: the part of vᵢ's interval that vᵢ₋₁'s leaves free."""
    spine_start = start = out.rows[separator] * levels.x[k]
    node, below, size_below = separator, NO_NODE, 0
    while node != trees.parents[root]:
        hanging = trees.sizes[node] - 1 - size_below
        stop = (out.rows[node] + out.columns[node]) * levels.x[k]
        if below > NO_NODE:
            allot(allotted, out, below, NO_NODE, spine_start, start)
        if hanging > 0:
            begin_step(watch, "hanging-forest", node, k - 1, start, stop)
            require_room(watch, levels, room_for(levels, k - 1, hanging), start, stop)
            lay_side_by_side(watch, trees, levels, allotted, out, node, below, k - 1, hanging, start, stop)
        node, below, size_below, start = trees.parents[node], node, trees.sizes[node], stop
