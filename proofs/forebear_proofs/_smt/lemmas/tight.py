"""The family form of the tight scheme, rung by rung, and the forests of the lower bound."""

from forebear_proofs._smt.lemma import Implication, Lemma, by_induction
from forebear_proofs._smt.lemmas.constants import products_keep_order
from forebear_spec import ladders, lower_bound, tight
from forebear_spec.tight import density, rung
from forebear_spec.universe import log


@by_induction("k")
def powers_multiply(tier: int, k: int) -> Implication:
    """$2^i·2^k = 2^{i+k}$."""
    return Implication([tier >= 0, k >= 0], [2**tier * 2**k == 2 ** (tier + k)])


@Lemma
def factors_regroup(factor: int, width: int, u: int, power: int, product: int) -> Implication:
    """If a width is $u$ times a power, any multiple of it is $u$ times that multiple of the power."""
    return Implication([width == u * power, factor * power == product], [factor * width == u * product])


@Lemma
def density_is_near_a_third(doublings: int) -> Implication:
    """With $p$ doublings, $p + 5 ≤ 3u ≤ 2p + 8$."""
    return Implication([doublings >= 0], [doublings + 5 <= 3 * density(doublings) <= 2 * doublings + 8])


@Lemma
def grids_divide(doublings: int, tier: int) -> Implication:
    """Each grid is the one before it, or twice that."""
    grid, upper = rung(doublings, tier).grid, rung(doublings, tier + 1).grid
    return Implication([doublings >= 0, tier >= 0], [grid >= 1, upper == grid or upper == 2 * grid])


@Lemma
def short_lengths_are_exact(doublings: int, tier: int) -> Implication:
    """Up to tier $p$ the step is 1, the grid is $2^k$, and the tier has $u·2^k$ lengths; tier 0 has $2u$."""
    step, grid, width = rung(doublings, tier)
    return Implication(
        [0 <= tier <= doublings], [step == 1, grid == 2**tier, width == density(doublings) * (2**tier if tier else 2)]
    )


@Lemma
def rungs_double(doublings: int, tier: int) -> Implication:
    """Beyond tier $p$ too, the step of tier $k$ times its number of lengths is $u·2^k$."""
    step, _, width = rung(doublings, tier)
    return Implication(
        given=[0 <= doublings < tier],
        then=[step * width == density(doublings) * 2**tier],
        using=[
            powers_multiply(doublings, tier - doublings),
            factors_regroup(step, width, density(doublings), 2**doublings, 2**tier),
        ],
    )


@Lemma
def long_lengths_round_cheaply(doublings: int, tier: int, need: int, length: int) -> Implication:
    """Beyond tier $p$, rounding costs a factor of at most $1 + 1/t$, with $t = u·2^p$."""
    u, step = density(doublings), rung(doublings, tier).step
    t = u * 2**doublings
    return Implication(
        given=[
            0 <= doublings < tier,
            u * 2**tier < need,
            ladders.length_covers_need(need, length),
            ladders.length_is_least(need, length, step),
        ],
        then=[ladders.rounding_is_cheap(t, need, length)],
        using=[
            powers_multiply(doublings, tier - doublings),
            products_keep_order(0, u, 0, 2**doublings),
            products_keep_order(t, t, length - need, step),
        ],
    )


@Lemma
def late_padding_shrinks(doublings: int, tier: int) -> Implication:
    """Beyond tier $p$, the grid's share of $2^k$ halves at every other tier."""
    halvings = (tier - doublings) // 2
    return Implication(
        given=[0 <= doublings < tier],
        then=[rung(doublings, tier).grid * 2**halvings == 2**tier],
        using=[powers_multiply(tier - halvings, halvings)],
    )


@Lemma
def late_tiers_thin_out(doublings: int, tier: int) -> Implication:
    """Beyond tier $p$, a tier's $u$ labels for each point of the span halve at every other tier."""
    _, grid, width = rung(doublings, tier)
    halvings = tier - doublings - (tier - doublings) // 2
    return Implication(
        given=[0 <= doublings < tier],
        then=[width * 2**halvings == density(doublings) * grid],
        using=[
            powers_multiply(doublings, halvings),
            factors_regroup(2**halvings, width, density(doublings), 2**doublings, grid),
        ],
    )


@Lemma
def tight_labels_are_short(n: int, d: int, limit: int) -> Implication:
    """The bound on $|U|$ gives the bound on the bits, and on the order of the universal graph."""
    return Implication(
        given=[n >= 1, d >= 1, limit >= 1, tight.universe_is_small(limit, n, d)],
        then=[tight.labels_are_short(log(limit), n, d), tight.universal_graph_is_linear(limit * d, n, d)],
    )


@Lemma
def hard_forests_are_in_the_family(n: int, d: int, paths: int) -> Implication:
    """For 1 to $n$ paths, each has from 1 to $d$ nodes, and together they have at most $n$."""
    length = lower_bound.path_length(n, d, paths)
    return Implication([d >= 1, 1 <= paths <= n], [1 <= length <= d, paths * length <= n])


@Lemma
def paths_count_the_pairs(n: int, d: int, paths: int, i: int) -> Implication:
    """The path chosen among $j$ has an $i$th node exactly when $i ≤ d$ and $j ≤ ⌊n/i⌋$."""
    return Implication(
        given=[n >= 1, d >= 1, paths >= 1, i >= 1],
        then=[(i <= lower_bound.path_length(n, d, paths)) == (i <= d and paths <= n // i)],
    )
