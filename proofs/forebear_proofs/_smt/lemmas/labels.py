"""Intervals, triplets and labels: the facts behind Claim 3.1, the certificate and the adjacency scheme."""

from forebear_proofs._smt.lemma import Implication, Lemma
from forebear_proofs._smt.lemmas.inductive_step import grid_is_positive
from forebear_spec import adjacency, certificate, composition
from forebear_spec.intervals import Interval, are_disjoint, contains, is_empty, properly_contains
from forebear_spec.universe import Triplet, interval_of, is_triplet, is_within, label_of, level_end


@Lemma
def triplets_name_points(n: int, d: int, k: int, h: int, j: int) -> Implication:
    """With $j ≥ 1$ (E4), no triplet stands for the empty interval."""
    return Implication(
        given=[d >= 1, is_triplet(n, d, Triplet(k, h, j))],
        then=[not is_empty(interval_of(d, Triplet(k, h, j)))],
        using=[grid_is_positive(d, k)],
    )


@Lemma
def triplets_stay_in_their_level(n: int, d: int, k: int, h: int, j: int) -> Implication:
    """A triplet of level $k ≥ 1$ has a number in $[Γ_{k−1}, Γ_k)$."""
    return Implication(
        given=[d >= 1, k >= 1, is_triplet(n, d, Triplet(k, h, j))],
        then=[level_end(n, d, k - 1) <= label_of(n, d, Triplet(k, h, j)) < level_end(n, d, k)],
    )


@Lemma
def triplets_have_their_own_numbers(n: int, d: int, k: int, h: int, j: int, h2: int, j2: int) -> Implication:
    """Two triplets of one level with the same number are the same."""
    first, second = Triplet(k, h, j), Triplet(k, h2, j2)
    return Implication(
        given=[d >= 1, is_triplet(n, d, first), is_triplet(n, d, second)],
        then=[(label_of(n, d, first) == label_of(n, d, second)) == (h == h2 and j == j2)],
    )


@Lemma
def disjoint_intervals_share_no_label(
    n: int, d: int, level: int, k: int, h: int, j: int, a: int, b: int, a2: int, b2: int
) -> Implication:
    """For the first observation: a triplet within $I$ is not within an interval disjoint from $I$."""
    triplet, first, second = Triplet(k, h, j), Interval(a, b), Interval(a2, b2)
    return Implication(
        given=[d >= 1, are_disjoint(first, second), is_within(n, d, level, first, triplet)],
        then=[not is_within(n, d, level, second, triplet)],
        using=[triplets_name_points(n, d, k, h, j)],
    )


@Lemma
def wider_and_higher_keep_labels(
    n: int, d: int, level: int, k: int, h: int, j: int, a: int, b: int, a2: int, b2: int
) -> Implication:
    """For the last two: a triplet within $I$ is within each wider interval, at the next level too."""
    triplet, inner, outer = Triplet(k, h, j), Interval(a, b), Interval(a2, b2)
    return Implication(
        given=[d >= 1, contains(outer, inner), is_within(n, d, level, inner, triplet)],
        then=[is_within(n, d, level, outer, triplet), is_within(n, d, level + 1, outer, triplet)],
    )


@Lemma
def parts_in_order_are_disjoint(a: int, b: int, a2: int, b2: int, whole_start: int, whole_stop: int) -> Implication:
    """What the markers assert of parts laid from left to right is the hypothesis of Claim 3.1."""
    first, second, whole = Interval(a, b), Interval(a2, b2), Interval(whole_start, whole_stop)
    return Implication(
        given=[
            a <= b,
            a2 <= b2,
            composition.part_follows_the_last(whole_start, a),
            composition.part_follows_the_last(b, a2),
            composition.part_ends_in_time(b2, whole_stop),
        ],
        then=[are_disjoint(first, second), contains(whole, first), contains(whole, second)],
    )


@Lemma
def separate_parts_are_unrelated(a: int, b: int, a2: int, b2: int, u: int, v: int, u2: int, v2: int) -> Implication:
    """Non-empty intervals inside two disjoint ones do not contain each other."""
    first, second, in_first, in_second = Interval(a, b), Interval(a2, b2), Interval(u, v), Interval(u2, v2)
    return Implication(
        given=[
            are_disjoint(first, second),
            contains(first, in_first),
            contains(second, in_second),
            not is_empty(in_second),
        ],
        then=[not properly_contains(in_first, in_second)],
    )


@Lemma
def nesting_is_a_strict_order(a: int, b: int, a2: int, b2: int, a3: int, b3: int) -> Implication:
    """Nesting carries over along a path, and never holds backwards or of an interval and itself."""
    top, middle, bottom = Interval(a, b), Interval(a2, b2), Interval(a3, b3)
    return Implication(
        given=[certificate.nests_in_parent(top, middle), certificate.nests_in_parent(middle, bottom)],
        then=[
            certificate.nests_in_parent(top, bottom),
            not properly_contains(middle, top),
            not properly_contains(top, top),
        ],
    )


@Lemma
def siblings_in_order_are_disjoint(a: int, b: int, a2: int, b2: int, a3: int, b3: int) -> Implication:
    """A sibling that follows the one before it follows, and is disjoint from, all the earlier ones."""
    first, second, third = Interval(a, b), Interval(a2, b2), Interval(a3, b3)
    return Implication(
        given=[certificate.follows_sibling(first.stop, second), certificate.follows_sibling(second.stop, third)],
        then=[certificate.follows_sibling(first.stop, third), are_disjoint(first, second)],
    )


@Lemma
def adjacency_label_splits(d: int, limit: int, label: int, depth: int) -> Implication:
    """An adjacency label is below $d$ times the limit, and division by $d$ gives back both of its parts."""
    joined = adjacency.adjacency_label(d, label, depth)
    return Implication(
        given=[0 <= label < limit, 1 <= depth <= d],
        then=[0 <= joined < limit * d, joined // d == label, joined % d + 1 == depth],
    )
