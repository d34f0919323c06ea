"""The family form of the tight scheme, which is not in the paper: a ladder whose starts are coarser than its lengths.

Each tier reaches twice as far as the one before. Its grid doubles too, until it is as long as the forest may be deep,
and so far no length is rounded. From there on the step doubles, and the grid only at every other tier.
docs/ladders.md has the proof.
"""

from fractions import Fraction
from math import floor

from forebear_spec import compact
from forebear_spec.inequality import Inequality, at_most
from forebear_spec.ladders import Ladder, Rung, universe_size
from forebear_spec.universe import divide_up, log

TIGHT_CONSTANT = 3
"""|U| ≤ 3·n·(⌈log d⌉ + 2)²."""


def density(doublings: int) -> int:
    """u: a tier has about u labels for each point of the span. More cost labels, and fewer cost padding."""
    return 1 << log(divide_up(doublings + 5, 3))


def rung(doublings: int, tier: int) -> Rung:
    """Tier k holds the lengths in (u·2^k, u·2^(k+1)], and tier 0 the shorter ones too."""
    u = density(doublings)
    if tier == 0:
        return Rung(step=1, grid=1, width=2 * u)
    beyond = max(0, tier - doublings)
    return Rung(step=1 << beyond, grid=1 << (tier - beyond // 2), width=u << (tier - beyond))


def stretch(depth: int) -> Fraction:
    """The most points that a node can take on average, in a forest of this depth."""
    doublings = log(depth)
    u = density(doublings)
    t = u << doublings
    rounding = Fraction(t, t - (depth - 1))
    early_padding = Fraction(2 * u + 1, 2 * u) ** doublings
    late_padding = Fraction(u, u - 1)
    return rounding * early_padding * late_padding


def padded_ladder(n: int, d: int) -> Ladder:
    """The ladder above, with a span for all of F(n,d), in which no forest is deeper than n."""
    depth = min(d, n)
    doublings = log(depth)
    span = floor(n * stretch(depth))
    tiers = max(1, log(span) - log(density(doublings)))
    return Ladder(tuple(rung(doublings, tier) for tier in range(tiers)), span)


def family_ladder(n: int, d: int) -> Ladder:
    """The family form: that ladder, or the compact scheme's if it has no more labels, as it has at small depths."""
    unpadded = compact.family_ladder(n, d)
    return min(Ladder(unpadded.rungs, unpadded.span), padded_ladder(n, d), key=universe_size)


def most_labels(n: int, d: int) -> int:
    return TIGHT_CONSTANT * n * (log(d) + 2) ** 2


def universe_is_small(label_limit: int, n: int, d: int) -> Inequality:
    """|U| = O(n·log² d)."""
    return at_most(label_limit, most_labels(n, d))


def labels_are_short(bits: int, n: int, d: int) -> Inequality:
    """log n + 2·log(⌈log d⌉ + 2) + 1.59 bits, rounded up."""
    return at_most(bits, log(most_labels(n, d)))


def universal_graph_is_linear(order: int, n: int, d: int) -> Inequality:
    return at_most(order, most_labels(n, d) * d)
