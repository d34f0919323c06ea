"""The labelings of one forest that Coq must repeat, each with the request that turns Coq to the same scheme."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

import forebear
from forebear._kernels.watch import Watch
from forebear._schemes.ladders import compact, tight
from forebear_proofs._coq.oracle import Request
from forebear_proofs._coq.samples import COARSE_RUNGS, PADDED_FROM
from forebear_spec import ladders, universe
from forebear_spec.forests import NO_PARENT
from forebear_spec.intervals import Interval
from forebear_spec.ladders import AnyLadder, Ladder


class Form(NamedTuple):
    name: str
    request: Request
    labeling: forebear.Labeling


def basic_forms(forest: forebear.Forest) -> Iterator[Form]:
    """The paper's scheme, and both forms of the compact one."""
    yield family_form(forest, "paper", *_bounds(forest))
    yield family_form(forest, "compact", *_bounds(forest))
    fitted = forebear.label(forest, "compact", check="final")
    parameters = fitted.decoder.parameters
    yield Form("fitted compact", Request("precision", [parameters["precision"], parameters["span"]]), fitted)


def interval_form(forest: forebear.Forest) -> Form:
    """Coq's rows have n labels and Python's a power of two, so the bound is one."""
    n = universe.padded(max(1, len(forest)))
    return Form("interval", Request("preorder", [n]), forebear.label(forest, "interval", check="final", max_nodes=n))


def tight_forms(forest: forebear.Forest) -> Iterator[Form]:
    """The family form, with bounds at which it is not the compact one, and the fitted form."""
    yield family_form(forest, "tight", *(max(bound, PADDED_FROM) for bound in _bounds(forest)))
    yield _given_as_data("fitted tight", forebear.label(forest, "tight", check="final"))


def coarse_forms(forest: forebear.Forest) -> Iterator[Form]:
    """Ladders on which even a tiny forest loses points. A large one would not fit them."""
    for name, rungs in COARSE_RUNGS.items():
        ladder = Ladder(rungs, ladders.span_of(rungs, forest.parents.tolist()))
        decoder = forebear.Decoder("tight", tight.parameters_of(ladder, *_bounds(forest)))
        labels = decoder._universe.labels_of(tight.mark(forest, decoder.parameters, Watch(enabled=False)))
        yield _given_as_data(name, forebear.Labeling(forest, labels, decoder, steps_checked=0))


def family_form(forest: forebear.Forest, scheme: str, n: int, d: int) -> Form:
    labeling = forebear.label(forest, scheme, check="final", max_nodes=n, max_depth=d)
    return Form(scheme, Request(scheme, [n, d]), labeling)


def ladder_of(decoder: forebear.Decoder) -> AnyLadder | None:
    if decoder.scheme == "compact":
        return compact.ladder_of(decoder.parameters)
    return tight.ladder_of(decoder.parameters) if decoder.scheme == "tight" else None


def as_integers(ladder: AnyLadder) -> list[int]:
    return [ladder.span, *chain(*ladder.rungs)]


def padded_and_rounded(labeling: forebear.Labeling) -> tuple[int, int]:
    """How many nodes start beyond the end of the sibling before them, and how many are longer than they need be."""
    intervals = [Interval(*labeling.decoder.interval(label)) for label in labeling.labels.tolist()]
    children = defaultdict[int, list[Interval]](list)
    for interval, parent in sorted(zip(intervals, labeling.forest.parents.tolist(), strict=True)):
        children[parent].append(interval)
    padded = sum(left.stop < right.start for row in children.values() for left, right in pairwise(row))
    rounded = sum(
        ladders.need_of(row[-1].stop, len(row)) < intervals[parent].stop
        for parent, row in children.items()
        if parent != NO_PARENT
    )
    return padded, rounded


def _given_as_data(name: str, labeling: forebear.Labeling) -> Form:
    return Form(name, Request("ladder", as_integers(tight.ladder_of(labeling.decoder.parameters))), labeling)


def _bounds(forest: forebear.Forest) -> tuple[int, int]:
    return max(1, len(forest)), max(1, forest.depth)
