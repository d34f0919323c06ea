"""The tested link: the functions that Coq proves right give the same integers as the Python."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from forebear import Forest, InvariantError
from forebear_proofs._coq import forms, samples
from forebear_proofs._coq.oracle import TOOLS, Oracle
from forebear_proofs._coq.probes import Probe, family_probes, forest_probes, rounded_nodes
from forebear_proofs._coq.toolchain import SOURCES, ToolError, advice_if_missing, coq_version

_ALL_PAIRS_UP_TO = 6
_ALL_FORMS_UP_TO = 7


@dataclass(frozen=True)
class Mismatch:
    """The first place at which the two answers to one question differ. None means that an answer had ended."""

    case: str
    question: str
    position: int
    python: int | None
    coq: int | None


@dataclass(frozen=True)
class Comparison:
    """The status is "agrees" only if all was compared and all was equal. `detail` has an error, or what to install."""

    status: Literal["agrees", "failed", "not run"]
    coq_version: str | None = None
    counts: dict[str, int] = field(default_factory=dict)
    mismatches: tuple[Mismatch, ...] = ()
    detail: str = ""


def compare_with_python(up_to: int = 9, large_forests: int = 4, sources: Path = SOURCES) -> Comparison:
    """Compare on every ordered forest of at most `up_to` nodes, on seeded large ones, and on chosen families."""
    if advice := advice_if_missing(*TOOLS):
        return Comparison("not run", detail=advice)
    try:
        with TemporaryDirectory(prefix="forebear-coq-") as folder:
            comparison = compare(Oracle(sources, Path(folder)), up_to, large_forests)
        return replace(comparison, coq_version=coq_version())
    except ToolError as error:
        return Comparison("failed", detail=str(error))


def compare(oracle: Oracle, up_to: int, large_forests: int) -> Comparison:
    small = list(samples.ordered_forests(up_to))
    large = [samples.large_forest(seed) for seed in range(large_forests)]
    deep = samples.deep_forest()
    try:
        probes = list(_probes(small, large, deep))
        losses = {form.name: forms.padded_and_rounded(form.labeling) for form in forms.tight_forms(Forest(deep))}
        rounded = [rounded_nodes(parents) for parents in large]
    except InvariantError as error:
        return Comparison("failed", detail=f"the Python refused its own labels: {error}")

    answers = oracle.answer([probe.request for probe in probes])
    mismatches = tuple(filter(None, map(_mismatch, probes, answers)))
    integers = Counter[str]()
    for probe in probes:
        integers[probe.request.word] += len(probe.expected)
    decoded = [probe.expected for probe in probes if probe.request.word == "interval"]
    counts = {
        "up_to": up_to,
        "all_forms_up_to": min(up_to, _ALL_FORMS_UP_TO),
        "small_forests": len(small),
        "large_forests": len(large),
        "rounded_nodes": sum(rounded),
        "ladder_padded_nodes": sum(padded for padded, _ in losses.values()),
        "ladder_rounded_nodes": sum(longer for _, longer in losses.values()),
        "families": sum(map(len, _families().values())),
        "labels": integers["labels"] + integers["adjacency_labels"],
        "pair_answers": integers["is_ancestor"] + integers["is_parent"] + integers["is_adjacent"],
        "decoded_integers": len(decoded),
        "non_labels": decoded.count(()),
    }
    if mismatches:
        return Comparison("failed", None, counts, mismatches, f"{len(mismatches):,} answers differ")
    if not all(rounded):
        return Comparison("failed", None, counts, (), f"the large forest of seed {rounded.index(0)} never has x > 1")
    if idle := [name for name, both in losses.items() if not all(both)]:
        return Comparison("failed", None, counts, (), f"{idle[0]} does not both pad and round the deep forest")
    return Comparison("agrees", None, counts)


def _families() -> dict[str, list[tuple[int, int]]]:
    return {"paper": samples.PAPER_FAMILIES, "compact": samples.COMPACT_FAMILIES, "tight": samples.TIGHT_FAMILIES}


def _probes(small: list[list[int]], large: list[list[int]], deep: list[int]) -> Iterator[Probe]:
    for parents in small:
        forest = Forest(parents)
        chosen = [*forms.basic_forms(forest)]
        if len(parents) <= _ALL_FORMS_UP_TO:
            chosen += [forms.interval_form(forest), *forms.tight_forms(forest), *forms.coarse_forms(forest)]
        yield from forest_probes(parents, chosen, with_decoders=len(parents) <= _ALL_PAIRS_UP_TO)
    for parents in large:
        forest = Forest(parents)
        chosen = [*forms.basic_forms(forest), forms.interval_form(forest), *forms.tight_forms(forest)]
        yield from forest_probes(parents, chosen, with_decoders=True)
    yield from forest_probes(deep, forms.tight_forms(Forest(deep)), with_decoders=False)
    for scheme, families in _families().items():
        for n, d in families:
            yield from family_probes(scheme, n, d)


def _mismatch(probe: Probe, answer: list[int]) -> Mismatch | None:
    word, arguments = probe.request
    for position, (python, coq) in enumerate(zip_longest(probe.expected, answer)):
        if python != coq:
            question = " ".join([word, *map(str, arguments)]) if len(arguments) <= 2 else word
            return Mismatch(probe.case, question, position, python, coq)
    return None
