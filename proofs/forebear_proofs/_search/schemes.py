"""Searches through the front door: a scheme's marker and decoder, against the definitions of Sections 2 and 4."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import product
from typing import Unpack
from unittest.mock import patch

import numpy as np

from forebear._core import certify as _certify
from forebear._core.forest import Forest
from forebear._errors import InputError, InvariantError
from forebear._labeling import decoder as _decoder
from forebear._labeling import labeling as _labeling
from forebear._labeling import universal_graph
from forebear._schemes import SCHEMES
from forebear._schemes.ladders import tight as tight_scheme
from forebear_proofs._search.driver import SearchOptions, assume, search, search_forests
from forebear_proofs._search.enumeration import Parents, all_orders, some_orders
from forebear_proofs._search.notation import Values
from forebear_proofs._search.result import Result
from forebear_spec import adjacency as adjacency_spec
from forebear_spec import certificate as certificate_spec
from forebear_spec import compact, composition, forests, ladders, schemes, tight, universe
from forebear_spec.intervals import Interval

MAIN_THEOREM = "The main theorem"
ADJACENCY_THEOREM = "The adjacency theorem"
NUMBERING = "The numbering of U"

PADDED = "tight-padded"
"""`tight` with the ladder that pads at every depth. In small families it would choose the compact scheme's."""

FAMILY_LADDERS: dict[str, Callable[[int, int], ladders.AnyLadder]] = {
    "compact": compact.family_ladder,
    "tight": tight.family_ladder,
    PADDED: tight.padded_ladder,
}

_ORDERS: dict[str, tuple[Callable[[Parents], list[Parents]], str]] = {
    "one": (lambda parents: [parents], "in one child order"),
    "some": (some_orders, "in up to three child orders"),
    "all": (all_orders, "in every child order"),
}


def search_ancestry(
    scheme: str,
    up_to: int,
    *,
    smallest: int = 1,
    orders: str = "some",
    every_d: bool = True,
    check: str = "steps",
    **options: Unpack[SearchOptions],
) -> Result:
    """Try all pairs of every forest, with n its size. `orders` is "one", "some" or "all"; `check` is as in `label`."""
    arrange, in_orders = _ORDERS[orders]

    def variants(parents: Parents) -> Iterator[Values]:
        for d, arranged in product(depth_bounds(parents) if every_d else [forests.depth(parents)], arrange(parents)):
            yield {"scheme": scheme, "check": check, "n": len(parents), "d": d, "parents": arranged}

    literally = ", and each step against the definitions" if check == "full" else ""
    covered = f"{depths_in_words(scheme, every_d=every_d)}, {in_orders}: all pairs against the spec{literally}"
    return search_forests(ancestry, covered, range(smallest, up_to + 1), variants, **options)


def ancestry(result: Result, scheme: str, check: str, n: int, d: int, parents: Parents) -> None:
    assume_family(scheme, n, d, parents)
    assume(check in _labeling.CHECKS, f"the check is one of {', '.join(_labeling.CHECKS)}")
    with in_product(scheme) as name:
        found = _labeling.label_observed(parents, name, check=check, max_nodes=n, max_depth=d, observer=result.observe)
    require_ancestry(result, parents, found.labels.tolist(), family_decoder(scheme, n, d))


@contextmanager
def in_product(scheme: str) -> Iterator[str]:
    """Make the product run this scheme within the block, and yield the name that it goes by there."""
    if scheme != PADDED:
        yield scheme
        return
    with patch.object(tight_scheme, "family_ladder", tight.padded_ladder):
        yield "tight"


def family_decoder(scheme: str, n: int, d: int) -> _decoder.Decoder:
    with in_product(scheme) as name:
        return _decoder.decoder(name, max_nodes=n, max_depth=d)


def depths_in_words(scheme: str, *, every_d: bool) -> str:
    return ("on the padded ladder, " if scheme == PADDED else "") + ("at every d" if every_d else "at its own depth")


def require_ancestry(result: Result, parents: Parents, labels: list[int], decoder: _decoder.Decoder) -> None:
    result.predicates["schemes.decides_ancestry"] += 1
    if not schemes.decides_ancestry(parents, labels, decoder.is_ancestor):
        values = {"labels": labels, "wrong_pair": schemes.wrong_pair(parents, labels, decoder.is_ancestor)}
        raise InvariantError(MAIN_THEOREM, "decides_ancestry", "the end", values)
    if max(labels).bit_length() > decoder.bits:
        raise InvariantError(MAIN_THEOREM, "label_size", "the end", {"label": max(labels), "bits": decoder.bits})


def search_adjacency(scheme: str, up_to: int, **options: Unpack[SearchOptions]) -> Result:
    """Try Section 4: parents and neighbours from labels, and each forest induced in the universal graph."""

    def variants(parents: Parents) -> Iterator[Values]:
        for d, arranged in product(depth_bounds(parents), some_orders(parents)):
            yield {"scheme": scheme, "n": len(parents), "d": d, "parents": arranged}

    covered = "at every d, in up to three child orders: adjacency, and an induced copy in the universal graph"
    return search_forests(adjacency, covered, range(1, up_to + 1), variants, **options)


def adjacency(result: Result, scheme: str, n: int, d: int, parents: Parents) -> None:
    assume_family(scheme, n, d, parents)
    assume(scheme in SCHEMES, f"the scheme is one of {', '.join(SCHEMES)}")
    labeling = _labeling.label_observed(parents, scheme, max_nodes=n, max_depth=d, observer=result.observe)
    labels, decoder = labeling.adjacency_labels.tolist(), _decoder.decoder(scheme, max_nodes=n, max_depth=d).adjacency
    for u, ancestry_label in enumerate(labeling.labels.tolist()):
        depth = forests.node_depth(parents, u)
        result.compare(ADJACENCY_THEOREM, labels[u], adjacency_spec.adjacency_label, d, ancestry_label, depth)
        for v in forests.nodes(parents):
            result.require(ADJACENCY_THEOREM, adjacency_spec.parent_is_nearest_ancestor, parents, u, v)
            answer = decoder.is_parent(labels[u], labels[v])
            result.compare(ADJACENCY_THEOREM, answer, adjacency_spec.is_parent, parents, u, v)

    graph, is_adjacent = adjacency_spec.graph_of(parents), cache(decoder.is_adjacent)
    result.require(ADJACENCY_THEOREM, adjacency_spec.decides_adjacency, graph, labels, is_adjacent)
    ours = universal_graph.UniversalGraph(scheme, max_nodes=n, max_depth=d)
    host = adjacency_spec.Graph(ours.order, ours.has_edge)
    result.require("The corollary", adjacency_spec.is_induced_by, graph, host, ours.embed(parents).tolist())
    lemmas_host = adjacency_spec.graph_from_scheme(is_adjacent, decoder.bits)
    result.require("The lemma", adjacency_spec.is_induced_by, graph, lemmas_host, labels)


def search_numbering(scheme: str, max_level: int, max_depth: int, **options: Unpack[SearchOptions]) -> Result:
    """Try whether the decoder gives each label the spec's interval, and refuses every other integer."""

    def instances() -> Iterator[Values]:
        for level, d in product(range(max_level + 1), range(1, max_depth + 1)):
            labels = family_decoder(scheme, 2**level, d)._universe
            edges = [tier.first_label + row * tier.width for tier in labels.tiers for row in (0, 1)] + [labels.limit]
            integers = {edge + offset for edge in edges for offset in (-1, 0, 1)}
            integers.update(range(labels.limit) if labels.limit <= 200 else ())
            yield from ({"scheme": scheme, "n": 2**level, "d": d, "label": label} for label in sorted(integers))

    covered = (
        f"n = 2^k for k ≤ {max_level}, and d ≤ {max_depth}{', on the padded ladder' if scheme == PADDED else ''}: "
        "the integers at the edges of each tier and of its first row, and all of a universe of up to 200, decode as "
        "the spec says"
    )
    return search(numbering, covered, instances(), **options)


def numbering(result: Result, scheme: str, n: int, d: int, label: int) -> None:
    assume(scheme in ("paper", *FAMILY_LADDERS), f"the scheme is one of paper, {', '.join(FAMILY_LADDERS)}")
    assume_family(scheme, n, d)
    decoder = family_decoder(scheme, n, d)
    try:
        interval = Interval(*decoder.interval(label))
    except InputError:
        interval = None
    if scheme in FAMILY_LADDERS:
        ladder = FAMILY_LADDERS[scheme](n, d)
        result.compare(NUMBERING, interval, ladders.interval_of, ladder, label)
        if interval:
            result.compare(NUMBERING, label, ladders.label_of, ladder, interval)
        return
    n = universe.padded(n)
    result.compare(NUMBERING, interval is not None, universe.is_label, n, d, label)
    if interval:
        triplet = universe.triplet_of(n, d, label)
        result.compare(NUMBERING, interval, universe.interval_of, d, triplet)
        result.compare(NUMBERING, label, universe.label_of, n, d, triplet)


def search_certificate(up_to: int, points: int, **options: Unpack[SearchOptions]) -> Result:
    """Try right labels and wrong ones: `certify` must accept what the spec does, and that must imply all pairs."""

    def variants(parents: Parents) -> Iterator[Values]:
        for choice in range(len(intervals_in(0, points)) ** len(parents)):
            yield {"points": points, "choice": choice, "parents": parents}

    covered = f"with every choice of intervals on {points} points: the certificate accepts only ancestry mappings"
    return search_forests(certificate, covered, range(1, up_to + 1), variants, **options)


def certificate(result: Result, points: int, choice: int, parents: Parents) -> None:
    """Check `certify` on one choice of intervals. The digits of `choice` pick an interval for each node."""
    assume(1 <= points <= 100 and choice >= 0, "1 ≤ points ≤ 100 and choice ≥ 0")
    candidates = intervals_in(0, points)
    intervals = [candidates[choice // len(candidates) ** node % len(candidates)] for node in forests.nodes(parents)]
    labels = np.array([start * universe.padded(points) + stop - start - 1 for start, stop in intervals])
    try:
        _certify.certify(
            Forest(parents), labels, SCHEMES["interval"].universe({"max_nodes": points, "max_depth": points})
        )
        is_accepted = True
    except InvariantError:
        is_accepted = False
    result.compare(certificate_spec.CLAIM, is_accepted, certificate_spec.is_certified, parents, intervals)
    if is_accepted:
        result.require(certificate_spec.CLAIM, composition.is_ancestry_mapping, parents, dict(enumerate(intervals)))


def intervals_in(start: int, stop: int) -> list[Interval]:
    """The non-empty intervals within [start, stop)."""
    return [Interval(first, last) for last in range(start + 1, stop + 1) for first in range(start, last)]


def depth_bounds(parents: Parents) -> range:
    """Every d that admits the forest, up to its size."""
    return range(forests.depth(parents), len(parents) + 1)


def assume_family(scheme: str, n: int, d: int, parents: Parents = ()) -> None:
    assume(scheme in (*SCHEMES, PADDED), f"the scheme is one of {', '.join(SCHEMES)}, {PADDED}")
    assume(min(n, d) >= 1 and max(n, d) <= _decoder.LARGEST_BOUND, "n and d are from 1 to 2^256")
    assume(forests.in_family(parents, n, d), "the forest has at most n nodes and depth at most d")
    assume(len(parents) <= _labeling.MOST_NODES_FOR_FULL, f"at most {_labeling.MOST_NODES_FOR_FULL:,} nodes")
