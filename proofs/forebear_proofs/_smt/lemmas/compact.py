"""The compact scheme: what its rounding costs, and the size of its universe."""

from forebear_proofs._smt.lemma import Implication, Lemma, by_induction
from forebear_proofs._smt.lemmas.constants import products_keep_order
from forebear_spec import bounds, compact, ladders
from forebear_spec.compact import Ladder, longest, shortest
from forebear_spec.universe import divide_up, log


def _are_powers_of_two(t: int, grid: int, ratio: int) -> bool:
    """All that is needed of two powers of two: t is a multiple of twice the grid, or it is at most the grid."""
    return t >= 1 and grid >= 1 and (t == 2 * grid * ratio or t <= grid)


@Lemma
def compact_tiers_adjoin(t: int, grid: int, ratio: int) -> Implication:
    """Each tier begins with the first multiple of its grid that lies beyond the tier before."""
    last, first = longest(t, grid) * grid, shortest(t, 2 * grid) * 2 * grid
    return Implication([_are_powers_of_two(t, grid, ratio)], [last < first <= last + 2 * grid])


def _rounded_in_next_tier(t: int, grid: int, need: int, length: int) -> list[object]:
    """The need is too long for the tier with this grid but not for the next, where it is rounded to `length`."""
    return [
        longest(t, grid) * grid < need <= longest(t, 2 * grid) * 2 * grid,
        ladders.length_covers_need(need, length),
        ladders.length_is_least(need, length, 2 * grid),
    ]


@Lemma
def quotient_is_unique(dividend: int, divisor: int, quotient: int) -> Implication:
    """Only one multiple of the divisor is the first to reach the dividend."""
    return Implication(
        given=[divisor >= 1, (quotient - 1) * divisor < dividend <= quotient * divisor],
        then=[divide_up(dividend, divisor) == quotient],
    )


@Lemma
def rounding_is_cheap_on_fine_grids(t: int, grid: int, ratio: int, need: int, length: int) -> Implication:
    """While the grid divides $t$, a rounded need grows by a factor of at most $1 + 1/t$."""
    return Implication(
        given=[t >= 1, grid >= 1, t == 2 * grid * ratio, *_rounded_in_next_tier(t, grid, need, length)],
        then=[ladders.rounding_is_cheap(t, need, length)],
        using=[quotient_is_unique(t, grid, 2 * ratio), products_keep_order(t, t, length - need, 2 * grid - 1)],
    )


@Lemma
def rounding_is_cheap_on_coarse_grids(t: int, grid: int, need: int, cells: int) -> Implication:
    """So it does once the grid is coarser than $t$."""
    length = cells * 2 * grid
    return Implication(
        given=[1 <= t <= grid, *_rounded_in_next_tier(t, grid, need, length)],
        then=[ladders.rounding_is_cheap(t, need, length)],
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
