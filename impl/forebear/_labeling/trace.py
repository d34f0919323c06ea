"""The trace: one line of JSON for each step of a marker."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from forebear._core.forest import Forest
from forebear._errors import InvariantError
from forebear._kernels.watch import Step
from forebear._output import replacing


@contextmanager
def tracing(path: Path, forest: Forest) -> Iterator[Callable[[Step], None]]:
    """An observer that writes to the path. If an invariant fails the trace is kept, since it ends with that step."""
    violation = None
    with replacing(path) as stream:

        def write(step: Step) -> None:
            stream.write(json.dumps(_record(step, forest)).encode() + b"\n")

        try:
            yield write
        except InvariantError as error:
            violation = error
    if violation:
        raise violation


def _record(step: Step, forest: Forest) -> dict[str, object]:
    return {
        "step": step.number,
        "case": step.case,
        "node": None if step.node < 0 else forest.ids[step.node],
        "k": step.k,
        "interval": [step.start, step.stop],
        "spine": [forest.ids[node] for node in step.spine],
        "invariants": [
            {
                "name": check.predicate.__name__,
                "claim": check.claim,
                "holds": bool(check.verdict),
                "slack": check.slack,
                "values": check.values,
            }
            for check in step.checks
        ],
    }
