"""The ladders off their family form: so coarse that even tiny forests are rounded and padded, and fitted."""

from collections.abc import Iterator
from itertools import product
from typing import Unpack

import forebear
from forebear._kernels.watch import Step, Watch
from forebear._labeling import labeling as _labeling
from forebear._schemes import SCHEMES
from forebear._schemes.ladders import compact, tight
from forebear_proofs._search.driver import SearchOptions, assume, search, search_forests
from forebear_proofs._search.enumeration import Parents, some_orders
from forebear_proofs._search.notation import Values
from forebear_proofs._search.result import Result
from forebear_proofs._search.scale import running, search_specimens
from forebear_proofs._search.schemes import PADDED, ancestry, require_ancestry
from forebear_proofs._search.specimens import grown
from forebear_spec import compact as compact_spec
from forebear_spec import forests, ladders, universe
from forebear_spec.inequality import at_most, below
from forebear_spec.ladders import CLAIM, AnyLadder, Ladder, Rung
from forebear_spec.lower_bound import hard_forest

FIT = "The fitted form"

_MOST_NODES = 100  # the spec's `span_of` recurses
_DEEP = 200
_TIGHT_PROMISE = "there are no more labels than in the family form or in fitted compact, and no spare span"

COARSE_LADDERS = [
    {"step": step, "grid": grid, "width": width} for step, grid in ((0, 2), (1, 2), (2, 1), (2, 3)) for width in (0, 1)
]


def search_precisions(up_to: int, max_precision: int = 2, **options: Unpack[SearchOptions]) -> Result:
    """Label each forest on the compact ladder of each precision, with no more span than it needs."""

    def variants(parents: Parents) -> Iterator[Values]:
        for precision, arranged in product(range(max_precision + 1), some_orders(parents)):
            yield {"precision": precision, "parents": arranged}

    covered = (
        f"at precisions 0 to {max_precision}, in up to three child orders: "
        "all pairs against the spec, and each step against the definitions"
    )
    return search_forests(ladder, covered, range(1, up_to + 1), variants, **options)


def ladder(result: Result, precision: int, parents: Parents) -> None:
    assume(0 <= precision <= 20 and len(parents) <= _MOST_NODES, f"precision ≤ 20 and at most {_MOST_NODES} nodes")
    chosen = compact_spec.Ladder(precision, compact_spec.span_of(2**precision, parents))
    assume(chosen.span < 2**40, "the span is below 2^40")
    parameters = {"max_nodes": len(parents), "max_depth": forests.depth(parents), **chosen._asdict()}
    for step in _require_layout(result, forebear.Decoder("compact", parameters), chosen, parents):
        result.require(CLAIM, compact_spec.length_is_on_ladder, chosen.t, step.stop - step.start, 2**step.k)


def search_coarse_ladders(up_to: int, **options: Unpack[SearchOptions]) -> Result:
    """Label each forest on coarse ladders whose grids are not their steps."""

    def variants(parents: Parents) -> Iterator[Values]:
        for exponents, arranged in product(COARSE_LADDERS, some_orders(parents)[:2]):
            yield {**exponents, "parents": arranged}

    covered = (
        f"on {len(COARSE_LADDERS)} coarse ladders that round and pad, in two child orders: "
        "all pairs against the spec, and each step against the definitions"
    )
    return search_forests(coarse_ladder, covered, range(1, up_to + 1), variants, **options)


def coarse_rungs(step: int, grid: int, width: int, tiers: int) -> tuple[Rung, ...]:
    """Rungs whose steps and grids double from the second on. The numbers are the exponents of that second rung."""
    return Rung(1, 1, 2**width), *(Rung(2 ** (step + up), 2 ** (grid + up), 2**width) for up in range(tiers - 1))


def coarse_ladder(result: Result, step: int, grid: int, width: int, parents: Parents) -> None:
    _require_layout(result, *_coarse_decoder(step, grid, width, parents), parents)


def coarse_labeling(step: int, grid: int, width: int, parents: Parents) -> forebear.Labeling:
    decoder, _ = _coarse_decoder(step, grid, width, parents)
    return _labeling._marked(forebear.Forest(parents), decoder, Watch(enabled=False))


def _coarse_decoder(step: int, grid: int, width: int, parents: Parents) -> tuple[forebear.Decoder, Ladder]:
    assume(all(0 <= exponent <= 3 for exponent in (step, grid, width)), "step, grid and width are from 0 to 3")
    assume(len(parents) <= _MOST_NODES and forests.depth(parents) <= 12, f"at most {_MOST_NODES} nodes and depth 12")
    rungs = coarse_rungs(step, grid, width, 3 * forests.depth(parents) + universe.log(len(parents)) + 1)
    span = ladders.span_of(rungs, parents)
    chosen = Ladder(rungs[: ladders.tier_of(rungs, span) + 1], span)
    parameters = tight.parameters_of(chosen, len(parents), forests.depth(parents))
    return forebear.Decoder("tight", parameters), chosen


def _require_layout(result: Result, decoder: forebear.Decoder, chosen: AnyLadder, parents: Parents) -> list[Step]:
    """Mark the forest on the decoder's ladder, and return the steps."""
    steps: list[Step] = []
    scheme, forest = SCHEMES[decoder.scheme], forebear.Forest(parents)
    result.require(CLAIM, ladders.is_well_formed, chosen)
    placement = scheme.mark(forest, decoder.parameters, Watch(enabled=True, observer=steps.append))
    for step in steps:
        result.observe(step)
    labels = forebear.Labeling(forest, decoder._universe.labels_of(placement), decoder, len(steps)).labels.tolist()
    scheme.check_literally(parents, decoder.parameters, labels, steps)
    require_ancestry(result, parents, labels, decoder)
    return steps


def search_paths(longest: int, **options: Unpack[SearchOptions]) -> Result:
    """Label paths side by side. They leave a family's span no slack, since each of their nodes takes a point."""
    shapes = [(paths * length, length, paths) for length in range(1, longest + 1) for paths in (2, 3)]
    instances = (
        {"scheme": PADDED, "check": "steps", "n": n, "d": d, "parents": tuple(hard_forest(n, d, paths))}
        for n, d, paths in shapes
    )
    covered = f"2 or 3 paths of up to {longest} nodes each, on the padded ladder: all pairs against the spec"
    return search(ancestry, covered, instances, **options)


def search_fitted(up_to: int, scheme: str = "compact", **options: Unpack[SearchOptions]) -> Result:
    """Try whether the fitted form decides ancestry, and is as small as it promises."""
    check, promise = (fitted, "no precision does better") if scheme == "compact" else (tight_fit, _TIGHT_PROMISE)
    covered = f"fitted: all pairs against the spec, and {promise}"
    return search_forests(check, covered, range(1, up_to + 1), lambda parents: [{"parents": parents}], **options)


def fitted(result: Result, parents: Parents) -> None:
    chosen = compact.ladder_of(_fitted_to(result, "compact", parents).decoder.parameters)
    result.require(FIT, compact_spec.is_best_fit, chosen, parents, range(universe.log(len(parents)) + 2))


def tight_fit(result: Result, parents: Parents) -> None:
    _require_promise(result, _fitted_to(result, "tight", parents))


def search_large_fits(*names: str, **options: Unpack[SearchOptions]) -> Result:
    """Try the fitted form of `tight` on large forests. Only there does a planned ladder beat the compact ones."""
    what = f"fitted, {_TIGHT_PROMISE}; from depth {_DEEP} it takes fewer bits than either"
    return search_specimens(large_fit, what, "plain", names, ["tight"], **options)


def large_fit(result: Result, scheme: str, forest: str, runs: str) -> None:
    assume(scheme == "tight", "the scheme is tight")
    with running(scheme, forest, runs):
        _require_promise(result, _labeling.label_observed(grown(forest)[0], scheme, observer=result.observe))


def _fitted_to(result: Result, scheme: str, parents: Parents) -> forebear.Labeling:
    assume(len(parents) <= _MOST_NODES, f"at most {_MOST_NODES} nodes")
    labeling = _labeling.label_observed(parents, scheme, check="full", observer=result.observe)
    require_ancestry(result, parents, labeling.labels.tolist(), labeling.decoder)
    return labeling


def _require_promise(result: Result, labeling: forebear.Labeling) -> None:
    forest, decoder = labeling.forest, labeling.decoder
    family = forebear.decoder("tight", max_nodes=len(forest), max_depth=forest.depth)
    result.require(FIT, ladders.is_well_formed, tight.ladder_of(decoder.parameters))
    for rival in (family, _labeling.decoder_for(forest, "compact", None, None)):
        result.require(FIT, at_most, decoder._universe.limit, rival._universe.limit)
        if forest.depth >= _DEEP:  # else a fit that gave up would keep its promise
            result.require(FIT, below, decoder.bits, rival.bits)
    if decoder != family:
        result.require(FIT, at_most, decoder.parameters["span"], int(decoder.interval(labeling.labels)[1].max()))
