"""Any ladder: its lengths, each inequality that its marker asserts, and the rows of its labels."""

from fractions import Fraction

from forebear_proofs._smt.lemma import Implication, Lemma
from forebear_proofs._smt.lemmas.constants import products_keep_order
from forebear_spec import ladders
from forebear_spec.ladders import Ladder, Rung, moved_up


def _above(before: int, rung: Rung) -> tuple[Rung, Rung]:
    """Of the tiers under a rung only their longest length matters, so one exact tier stands for them all."""
    return Rung(1, 1, before), rung


def _ends(before: int, step: int, width: int) -> tuple[int, int]:
    lengths = ladders.tier_lengths(_above(before, Rung(step, 1, width)))[1]
    return lengths[0], lengths[-1]


@Lemma
def multiples_are_unique(step: int, cells: int, other: int) -> Implication:
    """Two multiples that are less than a step apart are the same."""
    return Implication([step >= 1, cells * step < (other + 1) * step], [cells <= other])


@Lemma
def multiples_divide_exactly(step: int, cells: int) -> Implication:
    """A multiple of the step leaves no remainder."""
    quotient = cells * step // step
    return Implication(
        given=[step >= 1],
        then=[quotient == cells],
        using=[multiples_are_unique(step, cells, quotient), multiples_are_unique(step, quotient, cells)],
    )


@Lemma
def tiers_adjoin(before: int, step: int, width: int) -> Implication:
    """A tier begins with the first multiple of its step beyond the tier before, and has as many as its width."""
    shortest, longest = _ends(before, step, width)
    return Implication(
        given=[before >= 1, step >= 1, width >= 1],
        then=[
            shortest == (before // step + 1) * step,
            before < shortest <= before + step,
            longest == shortest + (width - 1) * step,
        ],
        using=[multiples_divide_exactly(step, width - 1)],
    )


@Lemma
def rounding_meets_the_need(need: int, step: int) -> Implication:
    """Rounding gives the first multiple of the step that covers the need."""
    length = moved_up(need, step)
    return Implication(
        given=[need >= 1, step >= 1],
        then=[
            ladders.length_covers_need(need, length),
            ladders.length_is_least(need, length, step),
        ],
    )


@Lemma
def rounding_lands_on_ladder(before: int, step: int, width: int, need: int, cells: int) -> Implication:
    """A need that a tier is the first to reach, rounded to its step, is a length of that tier."""
    (shortest, longest), length = _ends(before, step, width), cells * step
    return Implication(
        given=[
            min(before, step, width) >= 1,
            before < need <= longest,
            ladders.length_covers_need(need, length),
            ladders.length_is_least(need, length, step),
        ],
        then=[ladders.length_is_on_ladder(length, step, shortest, longest)],
        using=[
            tiers_adjoin(before, step, width),
            multiples_divide_exactly(step, cells),
            multiples_are_unique(step, cells, before // step + width),
            multiples_are_unique(step, before // step + 1, cells),
        ],
    )


@Lemma
def rounding_is_cheap(t: int, step: int, need: int, length: int) -> Implication:
    """If the need is at least $t$ times the step less one, rounding costs a factor of at most $1 + 1/t$."""
    return Implication(
        given=[
            t >= 1,
            t * (step - 1) <= need,
            ladders.length_covers_need(need, length),
            ladders.length_is_least(need, length, step),
        ],
        then=[ladders.rounding_is_cheap(t, need, length)],
        using=[products_keep_order(t, t, length - need, step - 1)],
    )


@Lemma
def parent_is_longer(child: int, siblings: int, child_count: int, length: int) -> Implication:
    """A node is longer than each child, and as long as all of them together."""
    return Implication(
        given=[
            child >= 1,
            siblings >= child_count - 1 >= 0,
            ladders.length_covers_need(ladders.need_of(child + siblings, child_count), length),
        ],
        then=[ladders.child_is_shorter(child, length), child + siblings <= length],
    )


@Lemma
def padding_is_least(grid: int, sibling_stop: int) -> Implication:
    """Moved up to its grid, a node starts on it, after its sibling and less than a cell later."""
    start = moved_up(sibling_stop, grid)
    return Implication(
        given=[grid >= 1, sibling_stop >= 0],
        then=[
            sibling_stop <= start,
            ladders.padding_is_least(sibling_stop, start, grid),
            ladders.start_is_on_grid(start, grid),
        ],
        using=[multiples_divide_exactly(grid, -(-sibling_stop // grid))],
    )


@Lemma
def offsets_stay_aligned(grid: int, ratio: int, row: int, offset: int) -> Implication:
    """Wherever a parent starts on a multiple of its child's grid, the child is padded as it was at 0."""
    parent_start = row * ratio * grid
    cells, shifted = -(-offset // grid) + row * ratio, -(-(parent_start + offset) // grid)
    return Implication(
        given=[grid >= 1, ratio >= 1, row >= 0, offset >= 0],
        then=[
            ladders.grid_is_no_coarser(grid, ratio * grid),
            moved_up(parent_start + offset, grid) == parent_start + moved_up(offset, grid),
        ],
        using=[multiples_are_unique(grid, cells, shifted), multiples_are_unique(grid, shifted, cells)],
    )


@Lemma
def whole_cells_need_no_padding(grid: int, ratio: int, cells: int) -> Implication:
    """Where steps equal grids, a sibling stops on a multiple of the next one's grid, and that one is not moved."""
    sibling_stop = cells * ratio * grid
    return Implication(
        given=[grid >= 1, ratio >= 1, cells >= 0],
        then=[moved_up(sibling_stop, grid) == sibling_stop],
        using=[multiples_divide_exactly(grid, -cells * ratio)],
    )


@Lemma
def each_level_costs_one_factor(
    t: int, top: int, bottom: int, size: int, children_length: int, child_count: int, length: int
) -> Implication:
    """If the children take at most $g ≥ 1$ points a node, their parent takes at most $g·(1 + 1/t)$."""
    g, need = Fraction(top, bottom), ladders.need_of(children_length, child_count)
    return Implication(
        given=[
            t >= 1,
            bottom >= 1,
            g >= 1,
            0 <= children_length <= g * (size - 1),
            ladders.rounding_is_cheap(t, need, length),
        ],
        then=[t * length <= (t + 1) * g * size],
    )


@Lemma
def rows_hold_what_fits(before: int, step: int, grid: int, width: int, span: int, row: int) -> Implication:
    """A tier has a row for exactly the starts from which its first length ends within the span."""
    rows = ladders.row_counts(Ladder(_above(before, Rung(step, grid, width)), span))[1]
    shortest, _ = _ends(before, step, width)
    return Implication(
        given=[before >= 1, step >= 1, grid >= 1, width >= 1, row >= 0],
        then=[(row < rows) == (row * grid + shortest <= span)],
    )
