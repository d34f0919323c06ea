"""Ties "no asserted invariant fails" to a list of invariants, since it also holds of a marker that asserts none."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from forebear._kernels.proved import full_name, is_proved
from forebear._kernels.watch import Step, Watch
from forebear._labeling.labeling import label_observed, relabeled
from forebear_proofs._search.result import name_of
from forebear_proofs._translator.program import Program

Function = Callable[..., object]

SAMPLE = (-1, 0, 0, 1, 1, 3, -1)
"""A forest on which each marker comes to each of its predicates."""


class Assertions(NamedTuple):
    """The predicates of the spec that a marker must require, and the arguments of `label` that lead to the marker."""

    marker: Function
    predicates: tuple[Function, ...]
    scheme: str
    bits: int | None = None


def lapses(assertions: Assertions) -> list[str]:
    """A sentence for each way in which the marker does not require all its predicates."""
    found = {f"on the forest {list(SAMPLE)}": required_in_a_run(assertions)}
    if is_proved(assertions.marker):
        found["in its translation into Coq"] = required_in_translation(assertions.marker)
    return [
        f"{full_name(assertions.marker)} does not require {', '.join(missing)} {where}."
        for where, required in found.items()
        if (missing := [name_of(each) for each in assertions.predicates if each not in required])
    ]


def required_in_translation(marker: Function) -> set[object]:
    """The predicates that the marker's theorem is about."""
    program = Program()
    program.signature_of(marker)
    return program.required


def required_in_a_run(assertions: Assertions) -> set[object]:
    """The predicates that it asks when it labels the sample, and with bits updates it. Dead code adds none."""
    steps: list[Step] = []
    labeling = label_observed(SAMPLE, assertions.scheme, bits=assertions.bits, observer=steps.append)
    if assertions.bits:
        old_labels = labeling.labels.astype(np.int64)
        relabeled(labeling.forest, labeling.decoder, old_labels, Watch(enabled=True, observer=steps.append))
    return {check.predicate for step in steps for check in step.checks}
