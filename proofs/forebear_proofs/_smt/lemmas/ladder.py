"""The compact scheme: its ladder of lengths, its layout and the size of its universe."""

from fractions import Fraction

from forebear._core.arithmetic import cells_covering
from forebear_proofs._smt.lemma import Implication, Lemma, by_induction
from forebear_proofs._smt.lemmas.constants import products_keep_order
from forebear_spec import bounds, compact
from forebear_spec.compact import Ladder, longest, shortest
from forebear_spec.universe import divide_up, log


def _are_powers_of_two(t: int, grid: int, ratio: int) -> bool:
    """All that is needed of two powers of two: t is a multiple of twice the grid, or it is at most the grid."""
    return t >= 1 and grid >= 1 and (t == 2 * grid * ratio or t <= grid)


@Lemma
def first_tier_is_exact(t: int, need: int) -> Implication:
    """A need of at most $t$ is a length of tier 0, and is not rounded."""
    length = cells_covering(need, 1)
    return Implication(
        given=[t >= 1, 1 <= need <= longest(t, 1)],
        then=[compact.length_is_on_ladder(t, length, 1), compact.rounding_is_cheap(t, need, length)],
    )


@Lemma
def tiers_adjoin(t: int, grid: int, ratio: int) -> Implication:
    """Each tier begins with the first multiple of its grid that lies beyond the tier before."""
    last, first = longest(t, grid) * grid, shortest(t, 2 * grid) * 2 * grid
    return Implication([_are_powers_of_two(t, grid, ratio)], [last < first <= last + 2 * grid])


@Lemma
def rounding_meets_the_need(need: int, grid: int) -> Implication:
    """The marker's rounding gives the first multiple of the grid that covers the need."""
    length = cells_covering(need, grid) * grid
    return Implication(
        given=[need >= 1, grid >= 1],
        then=[compact.length_covers_need(need, length), compact.length_is_least(need, length, grid)],
    )


def _rounded_in_next_tier(t: int, grid: int, need: int, length: int) -> list[object]:
    """The need is too long for the tier with this grid but not for the next, where it is rounded to `length`."""
    return [
        longest(t, grid) * grid < need <= longest(t, 2 * grid) * 2 * grid,
        compact.length_covers_need(need, length),
        compact.length_is_least(need, length, 2 * grid),
    ]


@Lemma
def rounding_lands_on_ladder(t: int, grid: int, ratio: int, need: int, cells: int) -> Implication:
    """A need beyond one tier, rounded to the grid of the next, is a length of that tier."""
    length = cells * 2 * grid
    return Implication(
        given=[_are_powers_of_two(t, grid, ratio), *_rounded_in_next_tier(t, grid, need, length)],
        then=[compact.length_is_on_ladder(t, length, 2 * grid)],
        using=[tiers_adjoin(t, grid, ratio)],
    )


@Lemma
def quotient_is_unique(dividend: int, divisor: int, quotient: int) -> Implication:
    """Only one multiple of the divisor is the first to reach the dividend."""
    return Implication(
        given=[divisor >= 1, (quotient - 1) * divisor < dividend <= quotient * divisor],
        then=[divide_up(dividend, divisor) == quotient],
    )


@Lemma
def rounding_is_cheap_on_fine_grids(t: int, grid: int, ratio: int, need: int, length: int) -> Implication:
    """While the grid divides $t$, a need rounded in this way grows by a factor of at most $1 + 1/t$."""
    return Implication(
        given=[t >= 1, grid >= 1, t == 2 * grid * ratio, *_rounded_in_next_tier(t, grid, need, length)],
        then=[compact.rounding_is_cheap(t, need, length)],
        using=[quotient_is_unique(t, grid, 2 * ratio), products_keep_order(t, t, length - need, 2 * grid - 1)],
    )


@Lemma
def rounding_is_cheap_on_coarse_grids(t: int, grid: int, need: int, cells: int) -> Implication:
    """So it does once the grid is coarser than $t$."""
    length = cells * 2 * grid
    return Implication(
        given=[1 <= t <= grid, *_rounded_in_next_tier(t, grid, need, length)],
        then=[compact.rounding_is_cheap(t, need, length)],
        using=[
            quotient_is_unique(t, grid, 1),
            products_keep_order(t, t, length - need, 2 * grid - 1),
            products_keep_order(t, t, length - need, grid),
            products_keep_order(grid, grid, cells, t),
            products_keep_order(grid, grid, t + 1, cells),
            products_keep_order(1, t, grid, grid),
        ],
    )


@Lemma
def parent_is_longer(child: int, siblings: int, child_count: int, length: int) -> Implication:
    """A node is longer than each child, and as long as all of them together."""
    return Implication(
        given=[
            child >= 1,
            siblings >= child_count - 1 >= 0,
            compact.length_covers_need(compact.need_of(child + siblings, child_count), length),
        ],
        then=[compact.child_is_shorter(child, length), child + siblings <= length],
    )


@Lemma
def starts_stay_on_grid(grid: int, ratio: int, row: int, cells: int) -> Implication:
    """An interval on a coarser grid begins and ends on this one, so a first child or next sibling needs no padding."""
    coarser = grid * ratio
    return Implication(
        given=[grid >= 1, ratio >= 1, row >= 0, cells >= 0],
        then=[
            compact.grid_is_no_coarser(grid, coarser),
            compact.start_is_on_grid((row + cells) * coarser, grid),
        ],
    )


@Lemma
def each_level_costs_one_factor(
    t: int, top: int, bottom: int, size: int, children_length: int, child_count: int, length: int
) -> Implication:
    """If the children take at most $g ≥ 1$ points a node, their parent takes at most $g·(1 + 1/t)$."""
    g, need = Fraction(top, bottom), compact.need_of(children_length, child_count)
    return Implication(
        given=[
            t >= 1,
            bottom >= 1,
            g >= 1,
            0 <= children_length <= g * (size - 1),
            compact.rounding_is_cheap(t, need, length),
        ],
        then=[t * length <= (t + 1) * g * size],
    )


@Lemma
def tier_has_few_rows(t: int, grid: int, span: int) -> Implication:
    """A tier has at most one row for each cell of the span."""
    return Implication([t >= 1, grid >= 1, span >= 1], [0 <= compact.row_count(t, grid, span) * grid <= span])


@by_induction("tier")
def tiers_leave_room(precision: int, span: int, tier: int) -> Implication:
    """Each tier has at most half the labels allowed to the one before."""
    ladder = Ladder(precision, span)
    return Implication(
        given=[precision >= 0, span >= 1, tier >= 0],
        then=[2**tier * compact.tier_start(ladder, tier) <= 2 * ladder.t * span * (2**tier - 1)],
        using=[tier_has_few_rows(ladder.t, 2 ** (tier - 1), span)],
    )


@Lemma
def compact_universe_is_few_spans(precision: int, span: int) -> Implication:
    """$|U| ≤ 2t·span$."""
    ladder = Ladder(precision, span)
    return Implication(
        given=[precision >= 0, span >= 1],
        then=[compact.universe_size(ladder) <= 2 * ladder.t * span],
        using=[tiers_leave_room(precision, span, span.bit_length())],
    )


@Lemma
def compact_labels_are_short(n: int, d: int, limit: int) -> Implication:
    """The bound on $|U|$ gives the bound on the bits."""
    return Implication(
        given=[n >= 1, d >= 1, limit >= 1, bounds.compact_universe_is_small(limit, n, d)],
        then=[bounds.compact_labels_are_short(log(limit), n, d)],
    )


@Lemma
def compact_universal_graph_is_linear(n: int, d: int, limit: int) -> Implication:
    """One vertex for each adjacency label is $O(n)$ vertices."""
    return Implication(
        given=[n >= 1, d >= 1, limit >= 1, bounds.compact_universe_is_small(limit, n, d)],
        then=[bounds.compact_universal_graph_is_linear(limit * d, n, d)],
    )
