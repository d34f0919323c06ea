"""The paper's constants, and the size of U."""

from forebear_proofs._smt.lemma import Implication, Lemma, by_induction
from forebear_spec import bounds, step
from forebear_spec.universe import (
    budget,
    length_count,
    level_end,
    line,
    log,
    padded,
    start_count,
    stretch,
    universe,
)


@by_induction("k")
def stretch_is_at_least_one(k: int) -> Implication:
    """$c_k ≥ 1$."""
    return Implication([k >= 0], [stretch(k) >= 1])


@by_induction("k")
def stretch_leaves_room(k: int) -> Implication:
    """$c_k ≤ 3 − 1/k$ for $k ≥ 1$."""
    return Implication([k >= 1], [bounds.stretch_leaves_room(stretch(k), k)])


@Lemma
def stretch_is_below_three(k: int) -> Implication:
    """$c_k < 3$."""
    return Implication([k >= 0], [bounds.stretch_is_below_three(stretch(k))], using=[stretch_leaves_room(k)])


@Lemma
def forest_fits_on_line(n: int, k: int, size: int) -> Implication:
    """A forest of at most $n$ nodes has its room within $[1, Γ_0)$."""
    return Implication(
        given=[k >= 0, 1 <= size <= n],
        then=[step.interval_ends_on_line(line(n).start + budget(k, size), line(n).stop)],
        using=[stretch_is_below_three(k)],
    )


@Lemma
def few_lengths(d: int, k: int) -> Implication:
    """$0 ≤ J_k ≤ 6dk^2$, even when rounded up."""
    return Implication(
        given=[d >= 1, k >= 1],
        then=[0 <= length_count(d, k) <= 6 * d * k**2],
        using=[stretch_is_at_least_one(k), stretch_is_below_three(k)],
    )


@Lemma
def few_starts(n: int, d: int, k: int) -> Implication:
    """$0 ≤ 2^k·H_k ≤ nd·(6k^2 + 2)$ for $2^k ≤ n$."""
    return Implication(
        given=[d >= 1, k >= 1, 2**k <= n],
        then=[start_count(n, d, k) >= 0, 2**k * start_count(n, d, k) <= n * d * (6 * k**2 + 2)],
    )


@Lemma
def products_keep_order(a: int, most_a: int, b: int, most_b: int) -> Implication:
    """Bounds on two non-negative numbers multiply."""
    return Implication([0 <= a <= most_a, 0 <= b <= most_b], [a * b <= most_a * most_b])


@Lemma
def level_is_small(n: int, d: int, k: int) -> Implication:
    """$2^k·H_k·J_k ≤ nd^2·(36k^4 + 12k^2)$."""
    starts, lengths = 2**k * start_count(n, d, k), length_count(d, k)
    return Implication(
        given=[d >= 1, k >= 1, 2**k <= n],
        then=[starts * lengths <= n * d**2 * (36 * k**4 + 12 * k**2)],
        using=[
            few_starts(n, d, k),
            few_lengths(d, k),
            products_keep_order(starts, n * d * (6 * k**2 + 2), lengths, 6 * d * k**2),
        ],
    )


def _leaves_room(k: int, power: int, unit: int, labels: int) -> bool:
    """With power = 2^k and unit = n·d²: these labels and all that the levels above k may add are few enough."""
    # 2^k times the sum of (36j⁴ + 12j²) / 2^j over all j > k.
    later = 36 * (k**4 + 8 * k**3 + 36 * k**2 + 104 * k + 150) + 12 * (k**2 + 4 * k + 6)
    return power * labels + later * unit <= power * bounds.PAPER_CONSTANT * unit


@Lemma
def room_is_handed_on(k: int, half: int, power: int, unit: int, before: int, added: int, after: int) -> Implication:
    """A level that keeps to that bound leaves room for all the later ones."""
    return Implication(
        given=[
            power == 2 * half,
            after == before + added,
            _leaves_room(k - 1, half, unit, before),
            power * added <= unit * (36 * k**4 + 12 * k**2),
        ],
        then=[_leaves_room(k, power, unit, after)],
    )


@by_induction("k")
def levels_leave_room(n: int, d: int, k: int) -> Implication:
    """$Γ_k$, with a bound on all the later levels added, stays within the spec's constant times $nd^2$."""
    before, added, after = level_end(n, d, k - 1), start_count(n, d, k) * length_count(d, k), level_end(n, d, k)
    return Implication(
        given=[d >= 1, k >= 0, 2**k <= n],
        then=[_leaves_room(k, 2**k, n * d**2, after)],
        using=[level_is_small(n, d, k), room_is_handed_on(k, 2 ** (k - 1), 2**k, n * d**2, before, added, after)],
    )


@Lemma
def universe_is_small(n: int, d: int) -> Implication:
    """$Γ_{log n}$ is at most the spec's constant times $Nd^2$."""
    return Implication(
        given=[n >= 1, d >= 1],
        then=[bounds.universe_is_small(universe(padded(n), d).stop, n, d)],
        using=[levels_leave_room(padded(n), d, log(padded(n)))],
    )


@Lemma
def ancestry_labels_are_short(n: int, d: int, limit: int) -> Implication:
    """The bound on $|U|$ gives the bound on the bits."""
    return Implication(
        given=[n >= 1, d >= 1, limit >= 1, bounds.universe_is_small(limit, n, d)],
        then=[bounds.ancestry_labels_are_short(log(limit), n, d)],
    )


@Lemma
def adjacency_labels_are_short(n: int, d: int, limit: int) -> Implication:
    """A factor $d$ more labels gives the bound on the bits of an adjacency label."""
    return Implication(
        given=[n >= 1, d >= 1, limit >= 1, bounds.universe_is_small(limit, n, d)],
        then=[bounds.adjacency_labels_are_short(log(limit * d), n, d)],
    )


@Lemma
def universal_graph_is_linear(n: int, d: int, limit: int) -> Implication:
    """One vertex for each adjacency label is $O(n)$ vertices."""
    return Implication(
        given=[n >= 1, d >= 1, limit >= 1, bounds.universe_is_small(limit, n, d)],
        then=[bounds.universal_graph_is_linear(limit * d, n, d)],
    )
