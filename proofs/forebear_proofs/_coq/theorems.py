"""Builds the proofs and asks Coq what each theorem rests on."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from forebear_proofs._coq.toolchain import CLOSED, SOURCES, ToolError, advice_if_missing, build, coq_version, coqc

_THEOREM = re.compile(r"^Theorem +(?P<name>[\w']+)\s*:(?P<statement>.*?)\.\s+Proof\b", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Theorem:
    """A theorem of Theorems.v. It is `closed` only if this run's `Print Assumptions` said so."""

    name: str
    statement: str
    closed: bool = False
    assumptions: str = ""
    """What `Print Assumptions` printed; empty if the run did not get that far."""


@dataclass(frozen=True)
class ProofRun:
    """The status is "proved" only if every theorem is closed. Otherwise `detail` has the error, or what to install."""

    status: Literal["proved", "failed", "not run"]
    coq_version: str | None
    theorems: tuple[Theorem, ...]
    detail: str = ""


def stated_theorems(sources: Path = SOURCES) -> tuple[Theorem, ...]:
    """What Theorems.v states. Nothing is run, so none is closed."""
    stated = _THEOREM.finditer((sources / "Theorems.v").read_text(encoding="utf-8"))
    return tuple(Theorem(found["name"], _unindented(found["statement"])) for found in stated)


def check_proofs(sources: Path = SOURCES) -> ProofRun:
    """Compile the proofs afresh. `make coq` does the same, and also runs coqchk."""
    theorems = stated_theorems(sources)
    if advice := advice_if_missing("coqc", "coqdep"):
        return ProofRun("not run", None, theorems, advice)

    version = None
    try:
        version = coq_version()
        with TemporaryDirectory(prefix="forebear-coq-") as folder:
            build(sources, "Theorems.v", Path(folder))
            theorems = _with_assumptions(theorems, Path(folder))
    except ToolError as error:
        return ProofRun("failed", version, theorems, str(error))

    if not theorems:
        return ProofRun("failed", version, theorems, "Theorems.v states no theorem")
    if unproved := [theorem.name for theorem in theorems if not theorem.closed]:
        return ProofRun("failed", version, theorems, f"resting on an assumption: {', '.join(unproved)}")
    return ProofRun("proved", version, theorems)


def _unindented(statement: str) -> str:
    return statement.replace("\n  ", "\n").strip()


def _with_assumptions(theorems: tuple[Theorem, ...], folder: Path) -> tuple[Theorem, ...]:
    questions = [f'Redirect "{each.name}" Print Assumptions Theorems.{each.name}.' for each in theorems]
    (folder / "Assumptions.v").write_text("\n".join(["From Forebear Require Theorems.", *questions]), encoding="utf-8")
    coqc("Assumptions.v", folder)
    answers = [(folder / f"{theorem.name}.out").read_text(encoding="utf-8").strip() for theorem in theorems]
    return tuple(
        replace(theorem, closed=answer == CLOSED, assumptions=answer)
        for theorem, answer in zip(theorems, answers, strict=True)
    )
