"""Plants a fault and asks each kind of evidence whether it notices."""

import inspect
from collections.abc import Callable, Collection, Iterable
from contextlib import nullcontext
from functools import cache, partial
from typing import Literal, NamedTuple

from forebear_proofs._faults.planting import Fault, StaleFaultError, planted
from forebear_proofs._search.registry import SEARCHES
from forebear_proofs._search.uses import Run
from forebear_proofs._smt.lemmas import LEMMAS
from forebear_proofs._symbolic.contracts import CONTRACTS

Attempt = Callable[[], str | None] | None

_SHARED = "forebear._core.arithmetic", "forebear._core.decoding.decode", "forebear._core.universe"
PARTS = {
    "paper": ("forebear._schemes.paper", "forebear_spec.universe", "forebear_spec.step", *_SHARED),
    "ladders": (
        "forebear._schemes.ladders",
        "forebear_spec.ladders",
        "forebear_spec.compact",
        "forebear_spec.tight",
        *_SHARED,
    ),
    "checks": (
        "forebear._core.certificate",
        "forebear._core.certify",
        "forebear._labeling",
        "forebear._kernels",
        "forebear_spec.certificate",
    ),
    "preconditions": ("forebear._core.certificate", "forebear._core.decoding", "forebear._core.numbering"),
    "updates": ("forebear._schemes.lasting",),
    "walks": ("forebear._index.questions.walks",),
    "ranges": ("forebear._index.questions.ranges",),
    "indexes": ("forebear._index.certification",),
    "spec": ("forebear_spec",),
}
"""The parts of the program that a search can be aimed at, each with its packages, modules and functions."""


class Reaction(NamedTuple):
    """What one detector made of a fault.

    `by` is the predicate, lemma or contract that failed. "untried" means that none of them reaches the faulty function.
    """

    status: Literal["caught", "missed", "untried", "not run"]
    by: str = ""


class Detector(NamedTuple):
    """One kind of evidence that may notice a fault.

    `aim` runs on the sound code, and returns the attempt to make once the fault is in, or None if there is none.
    """

    name: str
    description: str
    aim: Callable[[Fault | None], Attempt]
    tool: str | None = None


def _searching(name: str, description: str) -> Detector:
    """The detector that makes the registry's runs of this name. A fault meets only those that reach its part."""
    uses = [use for search in SEARCHES for use in search.faults if use.detector == name]

    def aim(fault: Fault | None) -> Attempt:
        chosen = [use.run for use in uses if not fault or any(map(fault.lies_in, PARTS[use.part]))]
        return partial(_first_failure, chosen) if chosen else None

    return Detector(name, description, aim)


def _first_failure(searches: Iterable[Run]) -> str | None:
    results = (search(first_only=True) for search in searches)
    try:
        return _first(found.predicate for result in results for found in result.counterexamples)
    except Exception as error:  # the fault broke the code that lists the instances; the control shows no such crash
        return type(error).__name__


def _solving(fault: Fault | None) -> Attempt:
    from forebear_proofs._smt import prover

    lemmas = [name for name in LEMMAS if not fault or inspect.unwrap(fault.function) in _read_by(name)]
    return (lambda: _first(name for name in lemmas if prover.is_refuted(LEMMAS[name]))) if lemmas else None


@cache
def _read_by(lemma: str) -> set[Callable[..., object]]:
    from forebear_proofs._smt import prover

    return prover.functions_read(LEMMAS[lemma])


def _exploring(fault: Fault | None) -> Attempt:
    from forebear_proofs._symbolic import checker

    # The control spares the slow, bounded contracts: the audit runs each of them on the sound code anyway.
    contracts = [
        each for each in CONTRACTS.values() if (fault.function in each.exercises if fault else not each.bounds)
    ]
    return (lambda: _first(each.name for each in contracts if checker.is_refuted(each))) if contracts else None


def _first(names: Iterable[str]) -> str | None:
    return next(iter(names), None)


DETECTORS = (
    _searching(
        "Certificate",
        "every forest of up to 6 nodes with the step assertions off, so that only wrong labels or answers count",
    ),
    _searching("Steps", "the same forests with the spec asserted at every step, and smaller ones on coarse ladders"),
    _searching(
        "Large trees",
        "skeletons of up to 2 nodes, blown up until $x > 1$, and paths side by side, which the tight ladder pads",
    ),
    _searching(
        "Other searches",
        "Claim 3.2 from other starts, the numbering, the sizes, the fitted forms, adjacency, the certificate and "
        "the questions",
    ),
    _searching("Boundaries", "the cases that each predicate of the spec must refuse"),
    _searching(
        "Guards",
        "wrong labels, depths, hints, tables and markers in forests of up to 60,000 nodes, as plain Python",
    ),
    Detector("Z3", "the lemmas that read the faulty function; only a real counterexample counts", _solving, "Z3"),
    Detector("CrossHair", "the contracts on the faulty function", _exploring, "CrossHair"),
)


def reactions(fault: Fault | None, missing_tools: Collection[str] = ()) -> dict[str, Reaction]:
    """Plant the fault and ask each detector. With no fault this is the control, in which none may catch anything."""
    found = {detector.name: Reaction("not run") for detector in DETECTORS}
    attempts = {detector.name: detector.aim(fault) for detector in DETECTORS if detector.tool not in missing_tools}
    with planted(fault) if fault else nullcontext():
        for name, attempt in attempts.items():
            culprit = attempt() if attempt else None
            if fault and culprit == NameError.__name__:  # else any fault with a misspelling would count as caught
                raise StaleFaultError(f"the fault {fault.title!r} names something that {fault.place} does not have")
            found[name] = Reaction("caught", culprit) if culprit else Reaction("missed" if attempt else "untried")
    return found
