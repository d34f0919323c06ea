"""Section 2: ancestry labeling schemes.

A marker sees a forest and gives each node a label. A decoder sees two labels and never the forest.
"""

from collections.abc import Callable, Iterable, Sequence

from forebear_spec.forests import Forest, ancestors, nodes

Labels = Sequence[int]
Marker = Callable[[Forest], Labels]
Decoder = Callable[[int, int], bool]


def wrong_pair(forest: Forest, labels: Labels, decoder: Decoder) -> tuple[int, int] | None:
    """The first pair (u, v), u = v included, that breaks  D(L(u), L(v)) = 1 ⟺ u is an ancestor of v."""
    for v in nodes(forest):
        above = set(ancestors(forest, v))
        for u in nodes(forest):
            if decoder(labels[u], labels[v]) != (u in above):
                return u, v
    return None


def decides_ancestry(forest: Forest, labels: Labels, decoder: Decoder) -> bool:
    """Each node has a label, and the decoder is right about every pair."""
    return len(labels) == len(forest) and wrong_pair(forest, labels, decoder) is None


def is_ancestry_scheme(marker: Marker, decoder: Decoder, family: Iterable[Forest]) -> bool:
    """(M, D) is an ancestry labeling scheme for the family: one decoder serves every forest."""
    return all(decides_ancestry(forest, marker(forest), decoder) for forest in family)


def label_size(marker: Marker, family: Iterable[Forest]) -> int:
    """The most bits in any label of any forest of the family."""
    return max((label.bit_length() for forest in family for label in marker(forest)), default=0)
