"""What the Python answers, put as questions that the Coq functions must answer alike."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, product
from random import Random
from typing import NamedTuple

import forebear
from forebear_proofs._coq.forms import Form, as_integers, family_form, ladder_of
from forebear_proofs._coq.oracle import Request
from forebear_proofs._coq.samples import family_member
from forebear_spec import ladders, universe
from forebear_spec.forests import NO_PARENT

_WHOLE_UNIVERSE_UP_TO = 1000
_WHOLE_GRAPH_UP_TO = 100
_SAMPLED_INTEGERS = 12
_SAMPLED_NODES = 8


class Probe(NamedTuple):
    """A request, Python's answer to it, and the case that it belongs to."""

    case: str
    request: Request
    expected: Sequence[int]


def forest_probes(parents: list[int], forms: Iterable[Form], *, with_decoders: bool) -> Iterator[Probe]:
    """The labels of one forest in each of its forms."""
    shown = str(parents) if len(parents) <= 20 else f"a forest of {len(parents)} nodes"
    yield Probe(shown, Request("forest", parents), [])
    for form in forms:
        case = f"{form.name} labels of {shown}"
        yield from _label_probes(case, form)
        if with_decoders:
            yield _adjacency_probe(case, form.labeling)
            yield from _pair_probes(case, form.labeling)


def family_probes(scheme: str, n: int, d: int) -> Iterator[Probe]:
    """What a family's decoder makes of labels and of integers that are none, and the labels of one member."""
    decoder = forebear.decoder(scheme, max_nodes=n, max_depth=d)
    case = f"the {scheme} decoder of F({n}, {d})"
    yield _choice(case, Request(scheme, [n, d]), decoder)
    limit = decoder._universe.limit
    if limit <= _WHOLE_UNIVERSE_UP_TO:
        integers = list(range(-2, limit + 2))
    else:
        random = Random(limit)
        integers = [edge + step for edge in _tier_edges(decoder) for step in (-1, 0, 1)]
        integers += [random.randrange(limit) for _ in range(_SAMPLED_INTEGERS)]
    for integer in integers:
        yield Probe(case, Request("interval", [integer]), _interval_or_nothing(decoder, integer))

    graph = forebear.UniversalGraph(scheme, max_nodes=n, max_depth=d)
    if graph.order <= _WHOLE_GRAPH_UP_TO:
        yield _all_pairs(case, "is_adjacent", [d], range(graph.order), graph.has_edge)

    member = family_member(n, d)
    case = f"{scheme} labels of a member of F({n}, {d})"
    form = family_form(forebear.Forest(member), scheme, n, d)
    yield Probe(case, Request("forest", member), [])
    yield from _label_probes(case, form)
    yield _adjacency_probe(case, form.labeling)


def rounded_nodes(parents: list[int]) -> int:
    """How many nodes the paper's scheme puts on a grid with x > 1."""
    labeling = forebear.label(parents, "paper", check="final")
    n, d = universe.padded(labeling.decoder.max_nodes), labeling.decoder.max_depth
    coarse = [i for i in range(1, universe.log(n) + 1) if universe.grid_step(d, i) > 1]
    levels = [range(universe.level_end(n, d, i - 1), universe.level_end(n, d, i)) for i in coarse]
    return sum(label in level for label in labeling.labels.tolist() for level in levels)


def _choice(case: str, request: Request, decoder: forebear.Decoder) -> Probe:
    """Turn to a scheme. The answer is the end of its universe, and its ladder if it has one, which is well formed."""
    ladder = ladder_of(decoder)
    return Probe(case, request, [decoder._universe.limit, *([True, *as_integers(ladder)] if ladder else [])])


def _label_probes(case: str, form: Form) -> Iterator[Probe]:
    labeling, decoder = form.labeling, form.labeling.decoder
    yield _choice(case, form.request, decoder)
    yield Probe(case, Request("labels"), labeling.labels.tolist())
    if ladder_of(decoder):
        roots = labeling.labels[labeling.forest.parents == NO_PARENT].tolist()
        yield Probe(case, Request("roots_end"), [max((decoder.interval(root)[1] for root in roots), default=0)])


def _adjacency_probe(case: str, labeling: forebear.Labeling) -> Probe:
    return Probe(case, Request("adjacency_labels", [labeling.decoder.max_depth]), labeling.adjacency_labels.tolist())


def _pair_probes(case: str, labeling: forebear.Labeling) -> Iterator[Probe]:
    """All pairs of a few nodes. In a large forest these are whole lineages, or hardly any pair would be related."""
    parents, decoder = labeling.forest.parents.tolist(), labeling.decoder
    nodes: set[int] = set()
    random = Random(len(parents))
    while len(nodes) < min(len(parents), _SAMPLED_NODES):
        node = random.randrange(len(parents))
        while node != NO_PARENT:
            nodes.add(node)
            node = parents[node]

    labels, with_depths = (each[sorted(nodes)].tolist() for each in (labeling.labels, labeling.adjacency_labels))
    yield _all_pairs(case, "is_ancestor", [], labels, decoder.is_ancestor)
    yield _all_pairs(case, "is_parent", [decoder.max_depth], with_depths, decoder.adjacency.is_parent)
    yield _all_pairs(case, "is_adjacent", [decoder.max_depth], with_depths, decoder.adjacency.is_adjacent)


def _all_pairs(
    case: str, word: str, settings: list[int], labels: Sequence[int], test: Callable[[int, int], bool]
) -> Probe:
    pairs = list(product(labels, repeat=2))
    return Probe(case, Request(word, [*settings, *chain(*pairs)]), [int(test(a, b)) for a, b in pairs])


def _tier_edges(decoder: forebear.Decoder) -> list[int]:
    """Where each level or tier begins, and where the last ends."""
    if ladder := ladder_of(decoder):
        return sorted({ladders.tier_start(ladder, tier) for tier in range(len(ladder.rungs) + 1)})
    n = universe.padded(decoder.max_nodes)
    return [0, *(universe.level_end(n, decoder.max_depth, i) for i in range(universe.log(n) + 1))]


def _interval_or_nothing(decoder: forebear.Decoder, integer: int) -> Sequence[int]:
    try:
        return decoder.interval(integer)
    except forebear.InputError:
        return ()
