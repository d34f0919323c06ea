"""Section 3: Claim 3.2, the induction on the level k, and its cases.

A sub-forest F is given by `tops`, the roots of its trees.
"""

from collections.abc import Sequence
from enum import StrEnum

from forebear_spec.composition import Embedding, maps_into
from forebear_spec.forests import Forest, node_depth, size, subforest
from forebear_spec.intervals import Interval, contains, length
from forebear_spec.universe import budget, line, log


class Case(StrEnum):
    BASE = "base"
    """k = 0: at most one node, which takes the first point of I."""

    SMALL_TREES = "small-trees"
    """No tree has more than 2^(k−1) nodes: they go side by side at level k − 1, by the stronger claim."""

    BIG_TREE = "big-tree"
    """One tree T* has more, and others stand beside it: T* stays at level k and the rest goes to level k − 1."""

    SPINE = "spine"
    """F is that one tree: its spine takes labels of level k, and what hangs from it goes to level k − 1."""


def case_of(k: int, forest: Forest, tops: Sequence[int]) -> Case:
    """The case of the proof that F falls under at level k."""
    if k == 0:
        return Case.BASE
    if all(size(forest, top) <= 2 ** (k - 1) for top in tops):
        return Case.SMALL_TREES
    return Case.SPINE if len(tops) == 1 else Case.BIG_TREE


def has_room(n: int, d: int, k: int, interval: Interval, forest: Forest, tops: Sequence[int]) -> bool:
    """What both forms of the claim assume: 0 ≤ k ≤ log n, depth at most d, I ⊆ [1, Γ₀) and |I| ≥ ⌊c_k·|F|⌋.

    Clarification E6: the claim is stated with =, and the paper applies it to intervals of "at least" that length.
    """
    members = subforest(forest, tops)
    is_shallow = all(
        node_depth(forest, v) - node_depth(forest, top) < d for top in tops for v in subforest(forest, [top])
    )
    return (
        0 <= k <= log(n) and is_shallow and contains(line(n), interval) and length(interval) >= budget(k, len(members))
    )


def claim_applies(n: int, d: int, k: int, interval: Interval, forest: Forest, tops: Sequence[int]) -> bool:
    """The hypothesis of Claim 3.2: F has room, and |F| ≤ 2^k."""
    return has_room(n, d, k, interval, forest, tops) and len(subforest(forest, tops)) <= 2**k


def stronger_claim_applies(n: int, d: int, k: int, interval: Interval, forest: Forest, tops: Sequence[int]) -> bool:
    """The hypothesis of the first case's stronger claim: F has room, and each *tree* has at most 2^k nodes.

    Clarification E6: the paper uses this form for the forests Fᵢ beside a spine, which may exceed 2^k nodes in all.
    """
    return has_room(n, d, k, interval, forest, tops) and all(size(forest, top) <= 2**k for top in tops)


def is_embedded(
    n: int, d: int, k: int, interval: Interval, forest: Forest, tops: Sequence[int], embedding: Embedding
) -> bool:
    """The conclusion of both forms: the embedding covers exactly F, and is an ancestry mapping into U_k(I)."""
    return set(embedding) == set(subforest(forest, tops)) and maps_into(n, d, k, interval, forest, embedding)


def induction_holds(
    n: int, d: int, k: int, interval: Interval, forest: Forest, tops: Sequence[int], witness: Embedding
) -> bool:
    """Claim 3.2, which says that a mapping exists, for a marker that offers `witness` as that mapping."""
    return not claim_applies(n, d, k, interval, forest, tops) or is_embedded(n, d, k, interval, forest, tops, witness)
