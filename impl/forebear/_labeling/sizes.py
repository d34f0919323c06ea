"""Label widths for a family of forests: each scheme's, and three figures to hold them against."""

from math import ceil, log2

from forebear._labeling.decoder import decoder
from forebear._schemes import SCHEMES
from forebear_spec.lower_bound import fewest_labels_quickly
from forebear_spec.universe import log


def ancestry_bits(n: int, d: int) -> dict[str, int]:
    ours = {name: decoder(name, max_nodes=n, max_depth=d).bits for name in SCHEMES}
    published = ceil(log2(n) + 2 * log2(max(1, log2(n))) + 3)
    return {
        "floor": log(n),
        "lower-bound": log(fewest_labels_quickly(n, d)),
        **ours,
        "dahlgaard-knudsen-rotbart": published,
    }


def adjacency_bits(n: int, d: int) -> dict[str, int]:
    return {name: decoder(name, max_nodes=n, max_depth=d).adjacency.bits for name in SCHEMES}
