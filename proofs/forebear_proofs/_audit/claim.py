"""How a claim is written down. It names its evidence and has no status: that comes from a run."""

from collections.abc import Callable
from typing import NamedTuple

COQ, Z3, CROSSHAIR, SEARCH, LINK = "Coq", "Z3", "CrossHair", "Search", "Coq against Python"

OURS = "Not in the paper"


class Claim(NamedTuple):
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

    @property
    def evidence_ids(self) -> list[str]:
        return [evidence_id(tool, name) for tool, names in self.evidence.items() for name in names.split()]


def evidence_id(tool: str, name: str) -> str:
    return f"{tool}: {name}"
