"""An index as a user asks it: are its answers right, and does it refuse labels and depths that fit no forest?"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, product
from typing import Unpack

import numpy as np

import forebear
from forebear._arrow import from_numbers
from forebear._errors import InputError, InvariantError
from forebear._kernels.engine import Array
from forebear._schemes import SCHEMES
from forebear_proofs._search.driver import SearchOptions, assume, search_forests
from forebear_proofs._search.enumeration import Parents, some_orders
from forebear_proofs._search.notation import Values
from forebear_proofs._search.questions import require_ranges
from forebear_proofs._search.result import Result
from forebear_proofs._search.scale import running, search_specimens
from forebear_proofs._search.specimens import SPECIMENS, grown
from forebear_spec import forests, questions, schemes
from forebear_spec.questions import CLAIM, NO_NODE

REFUSAL = "No answer comes from an uncertified index"

_SECOND_LEVEL = "/*/*"

_ASKING: dict[str, Callable[[forebear.Index], object]] = {
    "ancestors": lambda index: index.ancestors(0),
    "descendants": lambda index: index.descendants(0),
    "lineages": lambda index: index.lineages([0]),
    "common_ancestor": lambda index: index.common_ancestor([0]),
    "common_ancestors": lambda index: index.common_ancestors([[0]]),
    "nearest": lambda index: index.nearest([0], _SECOND_LEVEL),
    "under": lambda index: index.under([0]),
    "is_under": lambda index: index.is_under([0], [0]),
    "rollup": lambda index: index.rollup({0: 1}),
    "find": lambda index: index.find(_SECOND_LEVEL),
    "sql": lambda index: index.sql(0),
}


def search_indexes(scheme: str, up_to: int, **options: Unpack[SearchOptions]) -> Result:
    """Ask the index of every forest about each node."""

    def variants(parents: Parents) -> Iterator[Values]:
        return ({"scheme": scheme, "parents": arranged} for arranged in some_orders(parents)[:2])

    covered = f"under {scheme}, in two child orders: the answers of its index about each node"
    return search_forests(small_index, covered, range(1, up_to + 1), variants, **options)


def small_index(result: Result, scheme: str, parents: Parents) -> None:
    _require_answers(result, parents, _index_of(scheme, parents), list(forests.nodes(parents)))


def search_large_indexes(runs: str, *names: str, **options: Unpack[SearchOptions]) -> Result:
    what = "every parent, and the index's answers and the ranges of labels for a few nodes"
    return search_specimens(large_index, what, runs, names, ["paper", "tight"], **options)


def large_index(result: Result, scheme: str, forest: str, runs: str) -> None:
    with running(scheme, forest, runs):
        parents, depths = grown(forest)
        labeling, listed = forebear.label(parents, scheme), parents.tolist()
        by_depth = np.argsort(depths)
        nodes = by_depth[np.linspace(0, len(parents) - 1, SPECIMENS[forest].places, dtype=int)].tolist()
        _require_answers(result, listed, labeling.to_index(), nodes)
        require_ranges(result, listed, labeling, nodes)


def _require_answers(result: Result, parents: Sequence[int], index: forebear.Index, nodes: list[int]) -> None:
    if index.parents.tolist() != list(parents):
        raise InvariantError(CLAIM, "parents", "the end", {"recovered": index.parents.tolist()})
    values = [(-3) ** (position % 30) for position in range(len(nodes))]
    totals, second_level = index.rollup(values, ids=nodes).tolist(), index.find(_SECOND_LEVEL)
    lineages, nearest = index.lineages(nodes).to_pylist(), index.nearest(nodes, _SECOND_LEVEL).to_pylist()
    for node, lineage, found in zip(nodes, lineages, nearest, strict=True):
        result.require(CLAIM, questions.is_lineage, parents, node, lineage or [])
        result.require(CLAIM, questions.are_ancestors, parents, node, index.ancestors(node))
        result.require(CLAIM, questions.are_descendants, parents, node, index.descendants(node))
        result.require(CLAIM, questions.are_descendants, parents, node, index.under([node]))
        result.require(CLAIM, questions.is_nearest, parents, second_level, node, NO_NODE if found is None else found)
        result.require(CLAIM, questions.is_total, parents, nodes, values, node, totals[node])
    pairs = [list(pair) for pair in combinations(nodes, 2)]
    for pair, found in zip(pairs, index.common_ancestors(pairs).to_pylist(), strict=True):
        result.require(CLAIM, questions.is_common_ancestor, parents, pair, NO_NODE if found is None else found)


def search_forgeries(scheme: str, up_to: int, **options: Unpack[SearchOptions]) -> Result:
    """Give one node of each forest another label and depth."""

    def variants(parents: Parents) -> Iterator[Values]:
        for node, like, depth in product(forests.nodes(parents), forests.nodes(parents), range(len(parents) + 2)):
            yield {"scheme": scheme, "node": node, "like": like, "depth": depth, "parents": parents}

    covered = (
        f"under {scheme}, with one node given any depth and any node's label, or one beside it: "
        "the index refuses every question, unless its labels and depths are right for some forest"
    )
    return search_forests(forgery, covered, range(1, up_to + 1), variants, **options)


def forgery(result: Result, scheme: str, node: int, like: int, depth: int, parents: Parents) -> None:
    """The node gets this depth, and in turn the label of the node `like` and the next integer."""
    assume(0 <= min(node, like) <= max(node, like) < len(parents) and 0 <= depth < 2**31, "two nodes, and a depth")
    sound = _index_of(scheme, parents)
    for offset in (0, 1):
        labels, depths = sound.labels.copy(), sound.depths.copy()
        labels[node : node + 1], depths[node] = sound.labels[like : like + 1] + offset, depth
        forged = _with(sound, labels, depths)
        if _answers(forged, lambda index: index.parents):
            recovered = forged.parents.tolist()
            result.require(REFUSAL, forests.is_forest, recovered)
            result.require(REFUSAL, schemes.decides_ancestry, recovered, labels.tolist(), sound.decoder.is_ancestor)
            for each, claimed in enumerate(depths.tolist()):
                result.compare(REFUSAL, claimed, forests.node_depth, recovered, each)
        elif answered := [name for name, ask in _ASKING.items() if _answers(forged, ask)]:
            raise InvariantError(REFUSAL, "is_refused", "the end", {"answered": answered})


def _index_of(scheme: str, parents: Parents) -> forebear.Index:
    assume(scheme in SCHEMES and len(parents) > 0, f"there is a node, and the scheme is one of {', '.join(SCHEMES)}")
    return forebear.label(parents, scheme, check="final").to_index()


def _with(index: forebear.Index, labels: Array, depths: Array) -> forebear.Index:
    """The index with other labels and depths, as a forged file or pickle would give it."""
    columns = {"label": from_numbers(labels), "depth": from_numbers(depths)}
    return forebear.Index(index._metadata, index._columns | columns, labels)


def _answers(index: forebear.Index, ask: Callable[[forebear.Index], object]) -> bool:
    try:
        ask(index)
    except InputError:
        return False
    return True
