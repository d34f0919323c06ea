"""How a claim is written down. It names its evidence and has no status: that comes from a run."""

from collections.abc import Callable
from typing import NamedTuple

from forebear_proofs._audit.assertions import Assertions

COQ, Z3, CROSSHAIR, SEARCH, TABLES = "Coq", "Z3", "CrossHair", "Search", "Coq against Python"
ASSERTIONS = "Assertions"

OURS = "Not in the paper"


class Claim(NamedTuple):
    """One statement that the audit judges, with its place in the paper and the names of its evidence."""

    id: str
    title: str
    place: str
    statement: str
    """Our own words, in the markup of `notation`."""
    spot: tuple[float, int]
    """Its column and row in the graph."""
    rests_on: str
    """Ids of claims, separated by spaces."""
    spec: tuple[Callable[..., object], ...]
    evidence: dict[str, str]
    """For each tool, the names of its theorems, lemmas, contracts or searches, separated by spaces."""
    settled_by: tuple[str, ...] = ()
    """The tools whose evidence states the whole claim. What another proves for all is only a step of it."""
    kernels: tuple[Callable[..., object], ...] = ()
    """The Python that its proofs are about. The page shows these functions, and all that they call."""
    limits: str = ""
    """What a reader might take the claim to cover, though no proof does."""
    assertions: Assertions | None = None
    """The invariants that it speaks of, if it is about a marker. The check that they are asserted is evidence too."""

    @property
    def evidence_ids(self) -> list[str]:
        named = [evidence_id(tool, name) for tool, names in self.evidence.items() for name in names.split()]
        return [*named, evidence_id(ASSERTIONS, self.id)] if self.assertions else named

    @property
    def whole_spec(self) -> list[Callable[..., object]]:
        """Its `spec`, and the predicates that its marker must require."""
        return list(dict.fromkeys([*self.spec, *(self.assertions.predicates if self.assertions else ())]))


def evidence_id(tool: str, name: str) -> str:
    return f"{tool}: {name}"
