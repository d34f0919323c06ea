"""How a marker asserts the spec at each step: three hooks that a kernel calls, and the watch that they report to."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import CodeType
from typing import NamedTuple, Protocol, TypeVarTuple, cast

import numpy as np

from forebear._errors import InvariantError
from forebear._kernels import engine
from forebear_spec.inequality import Inequality

Values = TypeVarTuple("Values")


class Predicate(Protocol):
    """A function of the spec, as far as a report looks at it."""

    @property
    def __name__(self) -> str: ...
    @property
    def __code__(self) -> CodeType: ...
    @property
    def __globals__(self) -> Mapping[str, object]: ...


class Check(NamedTuple):
    """One predicate of the spec, what it was given, and its answer."""

    predicate: Predicate
    arguments: tuple[object, ...]
    verdict: Inequality | bool

    @property
    def values(self) -> dict[str, object]:
        return dict(zip(self.predicate.__code__.co_varnames, self.arguments, strict=False))

    @property
    def claim(self) -> str:
        """Each module of the spec says which claim its predicates belong to."""
        return str(self.predicate.__globals__.get("CLAIM", "The spec"))

    @property
    def slack(self) -> int | None:
        return self.verdict.slack if isinstance(self.verdict, Inequality) else None


@dataclass(slots=True)
class Step:
    """One step of a marker: in this `case`, at level `k`, it handles `node` within [start, stop).

    The node is -1 where the step concerns the roots. `spine` runs from the separator up.
    """

    number: int
    case: str
    node: int
    k: int
    start: int
    stop: int
    spine: list[int] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)

    def __str__(self) -> str:
        place = "the roots" if self.node < 0 else f"node {self.node}"
        return f"step {self.number} ({self.case}, {place}, k={self.k}, interval [{self.start}, {self.stop}))"


class CompiledWatch(NamedTuple):
    """What compiled code gets in place of a watch. The one entry of `steps` counts them."""

    enabled: bool
    steps: engine.Ints


class CompiledCheckError(Exception):
    """A check failed in compiled code, which cannot say more."""


class Watch:
    """Counts the steps of one marking, fails at the first violation, and hands each finished step to an observer."""

    def __init__(self, *, enabled: bool, observer: Callable[[Step], None] | None = None) -> None:
        self.enabled = enabled
        self.observer = observer
        self.steps = 0
        self.step: Step | None = None

    def run(
        self, kernel: Callable[["Watch", *Values], engine.Result], *arguments: *Values, items: int, fits: bool
    ) -> engine.Result:
        """Like `engine.run`, with this watch as the kernel's first argument. The kernel must be safe to run twice."""
        if self.observer or not engine.compiles(kernel, items, fits=fits):
            return self._run_plain(kernel, arguments)
        state = CompiledWatch(self.enabled, np.array([self.steps], np.int64))
        try:
            result = engine.run_compiled(kernel, cast(Watch, state), *arguments)
        except CompiledCheckError:
            self._run_plain(kernel, arguments)  # the same source again, slowly, to name the step and the values
            raise InvariantError(
                "Agreement of plain and compiled code", kernel.__name__, f"step {state.steps[0]}", {}
            ) from None
        self.steps = int(state.steps[0])
        return result

    def end_step(self) -> None:
        if self.observer and self.step:
            self.observer(self.step)
        self.step = None

    def _run_plain(
        self, kernel: Callable[["Watch", *Values], engine.Result], arguments: tuple[*Values]
    ) -> engine.Result:
        result = engine.run_plain(kernel, self, *arguments)
        self.end_step()
        return result


def begin_step(watch: Watch, case: str, node: int, k: int, start: int, stop: int) -> None:
    watch.end_step()
    watch.steps += 1
    watch.step = Step(watch.steps, case, node, k, start, stop)


def note_spine(watch: Watch, node: int) -> None:
    if watch.step:
        watch.step.spine.append(node)


def require(watch: Watch, predicate: Callable[[*Values], Inequality | bool], *values: *Values) -> None:
    """Assert a predicate of the spec. This is no `assert` statement, so `python -O` leaves it on."""
    if not watch.enabled:
        return
    verdict = predicate(*values)
    if watch.observer and watch.step:
        watch.step.checks.append(Check(predicate, values, verdict))
    if not verdict:
        error = violation(Check(predicate, values, verdict), str(watch.step))
        watch.end_step()  # so that a trace ends with the step that failed
        raise error


def violation(check: Check, step: str) -> InvariantError:
    return InvariantError(check.claim, check.predicate.__name__, step, check.values)
