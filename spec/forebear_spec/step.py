"""Section 3: each inequality in the proof of Claim 3.2, by name.

The marker asserts these very functions at each step, and the solver proves them for all values. The step goes from
level k to k + 1, and the paper's symbols are spelled out:

    size       |T| or |F|            start, stop   I = [a, b)          x            x_{k+1}
    capacity   2^k or 2^(k+1)        first_cell    h₁                  block_cells  h̄ᵢ
    room       a budget ⌊c·|F|⌋      spine_length  d′                  cells        ĥᵢ = h̄₁ + … + h̄ᵢ
"""

from forebear_spec.inequality import Inequality, at_most, below

CLAIM = "Claim 3.2"

# The hypotheses, wherever the claim is applied. That may be at level k or k + 1, so here the level is called ℓ.


def size_fits_level(size: int, capacity: int) -> Inequality:
    """|F| ≤ 2^ℓ. Beside a spine the paper asks this of each tree of Fᵢ, not of Fᵢ (clarification E6)."""
    return at_most(size, capacity)


def depth_is_bounded(depth: int, d: int) -> Inequality:
    """The depth of F is at most d."""
    return at_most(depth, d)


def interval_has_room(room: int, start: int, stop: int) -> Inequality:
    """|I| ≥ ⌊c_ℓ·|F|⌋. The claim is stated with =, and applied with "at least" (clarification E6)."""
    return at_most(room, stop - start)


def interval_starts_on_line(start: int) -> Inequality:
    """I ⊆ [1, Γ₀), on the left."""
    return at_most(1, start)


def interval_ends_on_line(stop: int, line_stop: int) -> Inequality:
    """I ⊆ [1, Γ₀), on the right. For the whole forest this is why Γ₀ = 3n: every c_ℓ is below 3."""
    return at_most(stop, line_stop)


# Splitting a forest into its trees.


def floors_add_up(rooms_of_parts: int, room: int) -> Inequality:
    """Σ ⌊c_k·|Tᵢ|⌋ ≤ ⌊c_k·|F|⌋; likewise ⌊c_{k+1}·|T*|⌋ + ⌊c_k·|F′|⌋ ≤ ⌊c_{k+1}·|F|⌋."""
    return at_most(rooms_of_parts, room)


def tree_is_big(size: int, capacity: int) -> Inequality:
    """2^k < |T|."""
    return below(capacity, size)


# The spine.


def piece_is_at_most_half(piece: int, size: int) -> Inequality:
    """Each subtree under the separator has at most |T|/2 nodes."""
    return at_most(2 * piece, size)


def separator_is_the_upper_one(separator_size: int, size: int) -> Inequality:
    """The separator's subtree has more than |T|/2 nodes. So the rest has fewer, and no node above it separates."""
    return below(size, 2 * separator_size)


def spine_is_short(spine_length: int, d: int) -> Inequality:
    """d′ < d, since the upper separator of two or more nodes is no leaf."""
    return below(spine_length, d)


def spine_and_forests_make_the_tree(spine_length: int, hanging: int, size: int) -> bool:
    """d′ + Σ|Fᵢ| = |T|."""
    return spine_length + hanging == size


# Rounding to the grid.


def first_cell_is_inside(start: int, first_cell: int, x: int) -> Inequality:
    """a ≤ h₁·x."""
    return at_most(start, first_cell * x)


def first_cell_is_least(start: int, first_cell: int, x: int) -> Inequality:
    """h₁·x < a + x."""
    return below(first_cell * x, start + x)


def block_exceeds_its_forest(room: int, block_cells: int, x: int) -> Inequality:
    """⌊c_k·|Fᵢ|⌋ < h̄ᵢ·x. Repairs E1 and E2: strictly, so that vᵢ has a point of its own even if Fᵢ is empty."""
    return below(room, block_cells * x)


def block_is_least(room: int, block_cells: int, x: int) -> Inequality:
    """h̄ᵢ·x ≤ ⌊c_k·|Fᵢ|⌋ + x. Repairs E1 and E2: one point more than the paper allows."""
    return at_most(block_cells * x, room + x)


# The blocks fit in I.


def rounding_wastes_little(start: int, blocks_stop: int, spine_length: int, x: int, lower_room: int) -> Inequality:
    """(h₁ + ĥ_d′)·x ≤ a + (d′ + 1)·(x − 1) + ⌊c_k·|T|⌋.

    The paper's bound survives repairs E1 and E2: the d′ spine nodes are in no Fᵢ, and each frees c_k ≥ 1 points.
    """
    return at_most(blocks_stop, start + (spine_length + 1) * (x - 1) + lower_room)


def waste_is_within_slack(d: int, x: int, capacity: int, level: int) -> Inequality:
    """d·(x − 1) ≤ ⌊2^k / (k + 1)²⌋, where `level` is k + 1."""
    return at_most(d * (x - 1), capacity // (level * level))


def slack_pays_for_waste(d: int, x: int, lower_room: int, room: int) -> Inequality:
    """d·(x − 1) + ⌊c_k·|T|⌋ ≤ ⌊c_{k+1}·|T|⌋."""
    return at_most(d * (x - 1) + lower_room, room)


def blocks_fit(first_cell: int, cells: int, x: int, stop: int) -> Inequality:
    """I₁ ∪ … ∪ I_d′ ⊆ I."""
    return at_most((first_cell + cells) * x, stop)


# The triplets (k + 1, h₁, ĥᵢ) are in U, and nest.


def first_cell_is_numbered(first_cell: int, start_count: int) -> Inequality:
    """h₁ < H_{k+1}."""
    return below(first_cell, start_count)


def cells_are_numbered(cells: int, length_count: int) -> Inequality:
    """ĥᵢ < J_{k+1}."""
    return below(cells, length_count)


def spine_intervals_nest(cells_below: int, cells: int) -> Inequality:
    """ĥᵢ₋₁ < ĥᵢ, with ĥ₀ = 0. Repair E1 makes it so."""
    return below(cells_below, cells)
