"""The compact scheme off its family form: at low precisions, where even tiny forests round, and fitted."""

from collections.abc import Iterator
from itertools import product
from typing import Unpack

from forebear._core.forest import Forest
from forebear._kernels.watch import Step, Watch
from forebear._labeling import labeling as _labeling
from forebear._labeling.decoder import Decoder
from forebear._schemes.ladders import compact
from forebear_proofs._search.driver import Options, assume, search_forests
from forebear_proofs._search.enumeration import Parents, some_orders
from forebear_proofs._search.notation import Values
from forebear_proofs._search.result import Result
from forebear_proofs._search.schemes import require_ancestry
from forebear_spec import compact as spec
from forebear_spec import forests, universe

_MOST_NODES = 100  # the spec's `span_of` recurses


def search_precisions(up_to: int, max_precision: int = 2, **options: Unpack[Options]) -> Result:
    """Each forest on the ladder of each precision, with no more span than it needs."""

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
    tight = spec.Ladder(precision, spec.span_of(2**precision, parents))
    assume(tight.span < 2**40, "the span is below 2^40")
    parameters = {"max_nodes": len(parents), "max_depth": forests.depth(parents), **tight._asdict()}
    steps: list[Step] = []
    forest, decoder = Forest(parents), Decoder("compact", parameters)
    placement = compact.mark(forest, parameters, Watch(enabled=True, observer=steps.append))
    for step in steps:
        result.observe(step)
    labels = _labeling.Labeling(forest, decoder._universe.labels_of(placement), decoder, len(steps)).labels.tolist()
    compact.check_literally(parents, parameters, labels, steps)
    intervals = {node: spec.interval_of(tight, label) for node, label in enumerate(labels)}
    placed = {node: interval for node, interval in intervals.items() if interval}
    for parent in [forests.NO_PARENT, *forests.nodes(parents)]:
        result.require(spec.CLAIM, spec.is_laid_out, tight, parents, placed, parent)
    require_ancestry(result, parents, labels, decoder)


def search_fitted(up_to: int, **options: Unpack[Options]) -> Result:
    """The fitted form decides ancestry, and no other precision gives a smaller universe."""
    covered = "fitted: all pairs against the spec, and no precision does better"
    return search_forests(fitted, covered, range(1, up_to + 1), lambda parents: [{"parents": parents}], **options)


def fitted(result: Result, parents: Parents) -> None:
    assume(len(parents) <= _MOST_NODES, f"at most {_MOST_NODES} nodes")
    labeling = _labeling.label_observed(parents, "compact", observer=result.observe)
    chosen = spec.Ladder(labeling.decoder.parameters["precision"], labeling.decoder.parameters["span"])
    result.require(spec.CLAIM, spec.is_best_fit, chosen, parents, range(universe.log(len(parents)) + 2))
    require_ancestry(result, parents, labeling.labels.tolist(), labeling.decoder)
