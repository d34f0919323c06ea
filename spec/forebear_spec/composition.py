"""Section 3: ancestry mappings, the four observations on U_k(I), and Claim 3.1, which joins mappings side by side."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from forebear_spec.forests import Forest, ancestors
from forebear_spec.inequality import Inequality, at_most
from forebear_spec.intervals import Interval, are_disjoint, contains, points, properly_contains
from forebear_spec.universe import Triplet, interval_of, is_within, triplets_within

CLAIM = "Claim 3.1"

Embedding = Mapping[int, Triplet]
"""L: a triplet for each node of a forest, or of a sub-forest."""


def is_ancestry_mapping(forest: Forest, intervals: Mapping[int, Interval]) -> bool:
    """Definition 1: among the mapped nodes, u is an ancestor of v exactly when v's interval lies inside u's.

    Repair E3: *properly* inside, or every node would be its own ancestor.
    """
    for v, inner in intervals.items():
        above = set(ancestors(forest, v))
        if any(properly_contains(outer, inner) != (u in above) for u, outer in intervals.items()):
            return False
    return True


def maps_into(n: int, d: int, k: int, interval: Interval, forest: Forest, embedding: Embedding) -> bool:
    """The embedding is an ancestry mapping of its nodes into U_k(I)."""
    stays_within = all(is_within(n, d, k, interval, triplet) for triplet in embedding.values())
    return stays_within and is_ancestry_mapping(forest, {v: interval_of(d, t) for v, t in embedding.items()})


# The four observations. The paper's ⊂ is read as ⊆.


def disjoint_intervals_share_no_label(n: int, d: int, k: int, first: Interval, second: Interval) -> bool:
    """I ∩ J = ∅ ⟹ U_k(I) ∩ U_k(J) = ∅. It needs clarification E4."""
    shared = triplets_within(n, d, k, points(first)) & triplets_within(n, d, k, points(second))
    return not are_disjoint(first, second) or not shared


def union_keeps_labels(n: int, d: int, k: int, first: Interval, second: Interval) -> bool:
    """U_k(I) ∪ U_k(J) ⊆ U_k(I ∪ J)."""
    apart = triplets_within(n, d, k, points(first)) | triplets_within(n, d, k, points(second))
    return apart <= triplets_within(n, d, k, points(first) | points(second))


def wider_interval_keeps_labels(n: int, d: int, k: int, inner: Interval, outer: Interval) -> bool:
    """I ⊆ J ⟹ U_k(I) ⊆ U_k(J)."""
    are_kept = triplets_within(n, d, k, points(inner)) <= triplets_within(n, d, k, points(outer))
    return not contains(outer, inner) or are_kept


def higher_level_keeps_labels(n: int, d: int, k: int, interval: Interval) -> bool:
    """U_{k−1}(I) ⊆ U_k(I)."""
    return triplets_within(n, d, k - 1, points(interval)) <= triplets_within(n, d, k, points(interval))


# Claim 3.1.


class Part(NamedTuple):
    """One forest Fᵢ, with its interval Iᵢ and its mapping."""

    interval: Interval
    embedding: Embedding


def are_composable(n: int, d: int, k: int, whole: Interval, forest: Forest, parts: Sequence[Part]) -> bool:
    """The hypothesis: the Iᵢ are disjoint and lie in I, the Fᵢ are separate forests, and each is mapped into U_k(Iᵢ).

    The paper has the Iᵢ cover I; what they leave over is one more part, with the empty forest.
    """

    def lineage(part: Part) -> set[int]:
        return {u for v in part.embedding for u in [v, *ancestors(forest, v)]}

    def are_apart(first: Part, second: Part) -> bool:
        are_unrelated = lineage(first).isdisjoint(second.embedding) and lineage(second).isdisjoint(first.embedding)
        return are_unrelated and are_disjoint(first.interval, second.interval)

    return (
        all(contains(whole, part.interval) for part in parts)
        and all(are_apart(first, second) for first, second in combinations(parts, 2))
        and all(maps_into(n, d, k, part.interval, forest, part.embedding) for part in parts)
    )


def composition_holds(n: int, d: int, k: int, whole: Interval, forest: Forest, parts: Sequence[Part]) -> bool:
    """Claim 3.1: composable mappings, taken together, are an ancestry mapping into U_k(I)."""
    together = {node: triplet for part in parts for node, triplet in part.embedding.items()}
    return not are_composable(n, d, k, whole, forest, parts) or maps_into(n, d, k, whole, forest, together)


# The hypothesis for parts that are laid from left to right, one part at a time.


def part_follows_the_last(taken_until: int, start: int) -> Inequality:
    """Iᵢ starts no earlier than Iᵢ₋₁ ends; the first, no earlier than I starts."""
    return at_most(taken_until, start)


def part_ends_in_time(stop: int, whole_stop: int) -> Inequality:
    """Iᵢ ends no later than I."""
    return at_most(stop, whole_stop)
