"""Forests for tests and benchmarks, as parent arrays."""

from itertools import pairwise, product

import numpy as np

from forebear_proofs._search.enumeration import forests_of
from forebear_spec.forests import is_forest

INTEGER_TYPES = sorted(
    {np.dtype(f"{order}{kind}{size}") for order in "<>" for kind in "iu" for size in "1248"}, key=str
)
"""Every width and sign, in both byte orders."""


def small_forests(up_to):
    return [list(parents) for size in range(1, up_to + 1) for parents in forests_of(size)]


def numbered_forests(up_to):
    """The small forests under every numbering of their nodes."""
    every = (list(each) for size in range(1, up_to + 1) for each in product(range(-1, size), repeat=size))
    return list(filter(is_forest, every))


def path(nodes):
    return np.arange(nodes) - 1


def paths(nodes, depth):
    return np.where(np.arange(nodes) % depth == 0, -1, path(nodes))


def complete(nodes, fan_out):
    return path(nodes) // fan_out


def random_forest(nodes, depth, seed):
    """Levels of random widths, each node under a random node of the level above; listed level by level."""
    random = np.random.default_rng(seed)
    depth = min(depth, nodes)
    weights = random.random(depth) * 3.0 ** np.minimum(np.arange(depth), 8)
    widths = 1 + random.multinomial(nodes - depth, weights / weights.sum())
    levels, first = [np.full(widths[0], -1)], 0
    for above, width in pairwise(widths):
        # Cubing makes some parents far heavier than others, so that spines are more than one node.
        levels.append(np.sort(first + (random.random(width) ** 3 * above).astype(int)))
        first += above
    return np.concatenate(levels)


def shuffled(parents, seed):
    """The same forest with its nodes renumbered, so that children may come first."""
    new_number = np.random.default_rng(seed).permutation(len(parents))
    result = np.empty(len(parents), int)
    result[new_number] = np.where(parents < 0, -1, new_number[parents])
    return result


def ancestor_matrix(parents):
    """matrix[u, v]: whether u is an ancestor of v, by walking up from every node."""
    parents = np.asarray(parents)
    matrix = np.zeros((len(parents), len(parents)), bool)
    nodes = above = np.arange(len(parents))
    while len(nodes):
        above = parents[above]
        nodes, above = nodes[above >= 0], above[above >= 0]
        matrix[above, nodes] = True
    return matrix
