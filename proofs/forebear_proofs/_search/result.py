"""What a search counts as it goes, and what it returns."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self, TypeVarTuple

from forebear._errors import InvariantError
from forebear._kernels.watch import Predicate, Step
from forebear_spec.ladders import padding_is_least

Arguments = TypeVarTuple("Arguments")

# Each has slack exactly when a grid has moved the end of an interval.
_ROUNDINGS = {"step.first_cell_is_inside", "step.block_exceeds_its_forest", "ladders.length_covers_need"}

_COUNTS = ("instances", "failures", "rounded", "padded", "padded_and_rounded")
_COUNTERS = ("cases", "predicates")


class Counterexample(NamedTuple):
    """An instance that failed, with the command that will `replay` it.

    `predicate` names what failed: a function of the spec, or the exception of a crash.
    """

    claim: str
    predicate: str
    message: str
    values: Mapping[str, Any]
    replay: str


@dataclass
class Result:
    """What one search `covered`, in words, and what it found.

    `forests` counts by size the forests, distinct up to isomorphism, of a search that goes through them all. `cases`
    counts the marker's steps, `rounded` those in which rounding moved an end, and `padded` those that left a gap after
    a sibling. `padded_and_rounded` counts the instances that had both. `predicates` counts the assertions of each
    function of the spec, under a name like "step.blocks_fit". `failures` counts the instances that failed, and
    `counterexamples` holds one, shrunk, for each predicate that did.
    """

    covered: str
    instances: int = 0
    failures: int = 0
    rounded: int = 0
    padded: int = 0
    padded_and_rounded: int = 0
    forests: Counter[int] = field(default_factory=Counter)
    cases: Counter[str] = field(default_factory=Counter)
    predicates: Counter[str] = field(default_factory=Counter)
    counterexamples: list[Counterexample] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        """Whether the search tried something and found no counterexample."""
        return self.instances > 0 and not self.counterexamples

    @property
    def steps(self) -> int:
        return self.cases.total()

    def require(self, claim: str, predicate: Callable[[*Arguments], object], *arguments: *Arguments) -> None:
        """Assert a predicate of the spec."""
        self.predicates[name_of(predicate)] += 1
        if not predicate(*arguments):
            raise InvariantError(claim, predicate.__name__, "the end", {"arguments": arguments})

    def compare(self, claim: str, actual: object, function: Callable[[*Arguments], object], *given: *Arguments) -> None:
        """Assert that a function of the spec gives what was actually found."""
        self.predicates[name_of(function)] += 1
        if (expected := function(*given)) != actual:
            raise InvariantError(claim, function.__name__, "the end", {"expected": expected, "found": actual})

    def observe(self, step: Step) -> None:
        """Count one step of a marker, with the predicates that it asserted."""
        self.cases[step.case] += 1
        has_rounded = False
        for check in step.checks:
            name = name_of(check.predicate)
            self.predicates[name] += 1
            has_rounded = has_rounded or (name in _ROUNDINGS and bool(check.slack))
            self.padded += check.predicate is padding_is_least and check.arguments[0] != check.arguments[1]
        self.rounded += has_rounded

    def add(self, other: "Result") -> None:
        """Take in another part of the same search."""
        for name in (*_COUNTS, *_COUNTERS, "forests"):
            setattr(self, name, getattr(self, name) + getattr(other, name))
        known = {found.predicate for found in self.counterexamples}
        self.counterexamples += [found for found in other.counterexamples if found.predicate not in known]

    def as_json(self) -> dict[str, Any]:
        return {
            "covered": self.covered,
            **{name: getattr(self, name) for name in _COUNTS},
            "forests": {str(size): count for size, count in sorted(self.forests.items())},
            **{name: dict(sorted(getattr(self, name).items())) for name in _COUNTERS},
            "counterexamples": [found._asdict() for found in self.counterexamples],
        }

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> Self:
        return cls(
            covered=saved["covered"],
            forests=Counter({int(size): count for size, count in saved["forests"].items()}),
            cases=Counter(saved["cases"]),
            predicates=Counter(saved["predicates"]),
            counterexamples=[Counterexample(**found) for found in saved["counterexamples"]],
            **{name: saved[name] for name in _COUNTS},
        )


def name_of(function: Callable[..., object] | Predicate) -> str:
    return f"{function.__module__.removeprefix('forebear_spec.')}.{function.__name__}"
