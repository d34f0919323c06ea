"""Each inequality in the step of Claim 3.2, from level k to k + 1. The names are those of the spec's `step`."""

from forebear._core.arithmetic import cells_covering, cells_exceeding
from forebear_proofs._smt.lemma import Implication, Lemma
from forebear_proofs._smt.lemmas.constants import stretch_is_at_least_one
from forebear_spec import step
from forebear_spec.inequality import Inequality, at_most
from forebear_spec.universe import budget, grid_step, length_count, line, start_count, stretch


@Lemma
def one_node_has_a_point(size: int, start: int, stop: int) -> Implication:
    """The base: at level 0 a forest is one node, and its interval has a point for it."""
    return Implication(
        given=[
            size >= 1,
            start >= 1,
            step.size_fits_level(size, 2**0),
            step.interval_has_room(budget(0, size), start, stop),
        ],
        then=[size == 1, start < stop],
    )


@Lemma
def floors_add_up(k: int, first: int, second: int) -> Implication:
    """$⌊c_k·a⌋ + ⌊c_k·b⌋ ≤ ⌊c_k·(a + b)⌋$."""
    return Implication(
        given=[k >= 0, first >= 1, second >= 1],
        then=[step.floors_add_up(budget(k, first) + budget(k, second), budget(k, first + second))],
    )


@Lemma
def big_tree_leaves_room(k: int, big: int, rest: int) -> Implication:
    """Beside a big tree, the rest has at most $2^k$ nodes, and room for them one level down."""
    return Implication(
        given=[k >= 0, rest >= 0, step.tree_is_big(big, 2**k), step.size_fits_level(big + rest, 2 ** (k + 1))],
        then=[
            step.size_fits_level(rest, 2**k),
            step.floors_add_up(budget(k + 1, big) + budget(k, rest), budget(k + 1, big + rest)),
        ],
    )


@Lemma
def lower_level_needs_less(k: int, size: int) -> Implication:
    """$⌊c_k·|F|⌋ ≤ ⌊c_{k+1}·|F|⌋$, so small trees may move down a level."""
    return Implication([k >= 0, size >= 1], [step.floors_add_up(budget(k, size), budget(k + 1, size))])


@Lemma
def pieces_are_small(k: int, size: int, separator_size: int, below: int, beside: int) -> Implication:
    """A tree below the separator, or beside the spine, has at most $2^k$ nodes."""
    return Implication(
        given=[
            k >= 0,
            step.size_fits_level(size, 2 ** (k + 1)),
            step.piece_is_at_most_half(below, size),
            step.separator_is_the_upper_one(separator_size, size),
            0 <= beside <= size - separator_size,
        ],
        then=[step.size_fits_level(below, 2**k), step.size_fits_level(beside, 2**k)],
    )


@Lemma
def grid_is_positive(d: int, k: int) -> Implication:
    """$x_k ≥ 1$."""
    return Implication([d >= 1, k >= 0], [grid_step(d, k) >= 1])


@Lemma
def marker_rounds_as_specified(x: int, start: int, room: int) -> Implication:
    """The marker's own two roundings give $h_1$ and $h̄_i$."""
    first_cell, block_cells = cells_covering(start, x), cells_exceeding(room, x)
    return Implication(
        given=[x >= 1, start >= 1, room >= 0],
        then=[
            step.first_cell_is_inside(start, first_cell, x),
            step.first_cell_is_least(start, first_cell, x),
            step.block_exceeds_its_forest(room, block_cells, x),
            step.block_is_least(room, block_cells, x),
        ],
    )


@Lemma
def block_holds_its_forest(x: int, room: int, cells: int, block_cells: int) -> Implication:
    """Each block has room for its forest, and makes its spine node's interval longer than the one below."""
    return Implication(
        given=[x >= 1, room >= 0, cells >= 0, step.block_exceeds_its_forest(room, block_cells, x)],
        then=[
            step.interval_has_room(room, cells * x, (cells + block_cells) * x),
            step.spine_intervals_nest(cells, cells + block_cells),
        ],
    )


def _blocks_are_tight(k: int, x: int, blocks: int, cells: int, nodes: int) -> Inequality:
    """The first blocks, which hold this many nodes with their spine nodes, waste less than x points each."""
    return at_most(cells * x, blocks * (x - 1) + budget(k, nodes))


@Lemma
def blocks_stay_tight(k: int, x: int, blocks: int, cells: int, nodes: int, hanging: int, more: int) -> Implication:
    """Up the spine, block by block: $ĥ_i·x ≤ i·(x − 1) + ⌊c_k·|T_i|⌋$, where $T_i$ is the subtree of $v_i$."""
    return Implication(
        given=[
            k >= 0,
            x >= 1,
            min(blocks, cells, nodes, hanging, more) >= 0,
            _blocks_are_tight(k, x, blocks, cells, nodes),
            step.block_is_least(budget(k, hanging), more, x),
        ],
        then=[
            _blocks_are_tight(k, x, 0, 0, 0),
            _blocks_are_tight(k, x, blocks + 1, cells + more, nodes + hanging + 1),
        ],
        using=[stretch_is_at_least_one(k)],
    )


@Lemma
def rounding_wastes_little(
    k: int, x: int, start: int, first_cell: int, spine_length: int, cells: int, size: int
) -> Implication:
    """$(h_1 + ĥ_{d′})·x ≤ a + (d′ + 1)·(x − 1) + ⌊c_k·|T|⌋$: the paper's bound survives the repair."""
    return Implication(
        given=[
            k >= 0,
            x >= 1,
            step.first_cell_is_least(start, first_cell, x),
            _blocks_are_tight(k, x, spine_length, cells, size),
        ],
        then=[step.rounding_wastes_little(start, (first_cell + cells) * x, spine_length, x, budget(k, size))],
    )


@Lemma
def waste_is_within_slack(d: int, k: int) -> Implication:
    """$d·(x_{k+1} − 1) ≤ ⌊2^k/(k + 1)^2⌋$."""
    return Implication([d >= 1, k >= 0], [step.waste_is_within_slack(d, grid_step(d, k + 1), 2**k, k + 1)])


@Lemma
def slack_pays_for_waste(d: int, k: int, x: int, size: int) -> Implication:
    """For a big tree, $d·(x − 1) + ⌊c_k·|T|⌋ ≤ ⌊c_{k+1}·|T|⌋$."""
    return Implication(
        given=[d >= 1, k >= 0, x >= 1, step.tree_is_big(size, 2**k), step.waste_is_within_slack(d, x, 2**k, k + 1)],
        then=[step.slack_pays_for_waste(d, x, budget(k, size), budget(k + 1, size))],
    )


@Lemma
def blocks_fit(
    d: int, k: int, start: int, stop: int, size: int, spine_length: int, first_cell: int, cells: int
) -> Implication:
    """The blocks end within $I$."""
    x = grid_step(d, k + 1)
    return Implication(
        given=[
            k >= 0,
            spine_length >= 1,
            step.spine_is_short(spine_length, d),
            step.tree_is_big(size, 2**k),
            step.interval_has_room(budget(k + 1, size), start, stop),
            step.rounding_wastes_little(start, (first_cell + cells) * x, spine_length, x, budget(k, size)),
        ],
        then=[step.blocks_fit(first_cell, cells, x, stop)],
        using=[grid_is_positive(d, k + 1), waste_is_within_slack(d, k), slack_pays_for_waste(d, k, x, size)],
    )


@Lemma
def grid_is_coarse_enough(d: int, k: int) -> Implication:
    """$2^k ≤ x_{k+1}·d·(k + 1)^2$."""
    return Implication([d >= 1, k >= 0], [2**k <= grid_step(d, k + 1) * d * (k + 1) ** 2])


@Lemma
def starts_are_whole(d: int, k: int, multiple: int) -> Implication:
    """If $2^k$ divides $n$, the division in $H_{k+1}$ is exact."""
    return Implication(
        given=[d >= 1, k >= 0, multiple >= 1],
        then=[start_count(2**k * multiple, d, k + 1) > 3 * multiple * d * (k + 1) ** 2],
    )


@Lemma
def first_cell_is_numbered(d: int, k: int, multiple: int, start: int, first_cell: int) -> Implication:
    """$0 ≤ h_1 < H_{k+1}$, for any $n$ that is a multiple of $2^k$."""
    n, x = 2**k * multiple, grid_step(d, k + 1)
    return Implication(
        given=[
            d >= 1,
            k >= 0,
            multiple >= 1,
            step.interval_starts_on_line(start),
            step.interval_ends_on_line(start, line(n).stop),
            step.first_cell_is_inside(start, first_cell, x),
            step.first_cell_is_least(start, first_cell, x),
        ],
        then=[first_cell >= 0, step.first_cell_is_numbered(first_cell, start_count(n, d, k + 1))],
        using=[grid_is_positive(d, k + 1), grid_is_coarse_enough(d, k), starts_are_whole(d, k, multiple)],
    )


@Lemma
def room_takes_few_cells(d: int, k: int, size: int) -> Implication:
    """$⌊c_k·|T|⌋ ≤ 2c_k·d·(k + 1)^2·x_{k+1}$."""
    return Implication(
        given=[d >= 1, k >= 0, step.size_fits_level(size, 2 ** (k + 1))],
        then=[budget(k, size) <= 2 * stretch(k) * d * (k + 1) ** 2 * grid_step(d, k + 1)],
        using=[stretch_is_at_least_one(k), grid_is_coarse_enough(d, k)],
    )


@Lemma
def cells_are_numbered(d: int, k: int, size: int, spine_length: int, cells: int) -> Implication:
    """$ĥ_i < J_{k+1}$."""
    x = grid_step(d, k + 1)
    return Implication(
        given=[
            k >= 0,
            1 <= spine_length <= size,
            step.spine_is_short(spine_length, d),
            step.size_fits_level(size, 2 ** (k + 1)),
            _blocks_are_tight(k, x, spine_length, cells, size),
        ],
        then=[step.cells_are_numbered(cells, length_count(d, k + 1))],
        using=[stretch_is_at_least_one(k), grid_is_positive(d, k + 1), room_takes_few_cells(d, k, size)],
    )
