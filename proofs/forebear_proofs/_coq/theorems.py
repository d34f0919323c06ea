"""Checks the proofs, of the mathematics and of the Python as it is installed.

A theorem counts only if no source file has a word that assumes something, its file compiles, `Print Assumptions` finds
it closed, and Coq's stand-alone checker accepts every file that it rests on, with no axiom.
"""

import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from forebear._kernels.engine import cores
from forebear_proofs._coq import cache
from forebear_proofs._coq.toolchain import (
    CLOSED,
    LIBRARY,
    SOURCES,
    ToolError,
    advice_if_missing,
    compiling,
    copy_of,
    coq_version,
    coqc,
    run,
)
from forebear_proofs._translator import translated_kernels
from forebear_proofs._translator.kinds import UntranslatableError

TOOLS = ("coqc", "coqdep", "coqchk")
OF_THE_PYTHON = "PythonTheorems.v", "QuestionTheorems.v"
STATEMENT_FILES = "Theorems.v", *OF_THE_PYTHON

_THEOREM = re.compile(r"^\s*Theorem\s+(?P<name>[\w']+)\s*(?P<statement>.*?)\.\s+Proof\b", re.MULTILINE | re.DOTALL)
_ESCAPE = re.compile(
    r"\b(Admit(ted)?|admit|give_up|Axioms?|Parameters?|Conjectures?|bypass_check|(Guard|Positivity|Universe)\s+Checking)\b"
)
_PASSED = f"{CLOSED}, and accepted by coqchk."

# coqchk uses one core, so the files are dealt out to several runs. Each run takes a second or two to start.
_SHARES, _FEWEST_IN_A_SHARE = 12, 20


@dataclass(frozen=True)
class Theorem:
    """A stated theorem. It is `closed` only if it has passed every check, and `detail` says what was found."""

    file: str
    name: str
    statement: str
    closed: bool = False
    detail: str = ""


Theorems = tuple[Theorem, ...]


@dataclass(frozen=True)
class ProofRun:
    """The status is "proved" only if every theorem is closed. Otherwise `detail` has the errors, or what to install."""

    status: Literal["proved", "failed", "not run"]
    theorems: Theorems
    detail: str = ""


def stated_theorems(sources: Path = SOURCES) -> Theorems:
    """What the files of theorems state. Nothing is run, so none is closed."""
    return tuple(
        Theorem(file, found["name"], found["statement"].removeprefix(":").replace("\n  ", "\n").strip())
        for file in STATEMENT_FILES
        for found in _THEOREM.finditer((sources / file).read_text(encoding="utf-8"))
    )


def check_proofs(sources: Path = SOURCES, *, use_cache: bool = True) -> ProofRun:
    """Translate the kernels afresh, and check every theorem.

    The user's cache remembers a full pass, for exactly these proofs, this translation, this Coq and these checks.
    """
    theorems = stated_theorems(sources)
    if advice := advice_if_missing(*TOOLS):
        return ProofRun("not run", theorems, advice)
    try:
        if silent := set(STATEMENT_FILES) - {each.file for each in theorems}:
            raise ToolError(f"{min(silent)} states no theorem")
        refuse_escapes(sources)
        with copy_of(sources) as folder:
            theorems = _checked(theorems, folder, use_cache=use_cache)
    except ToolError as error:
        theorems = tuple(replace(each, detail=str(error)) for each in theorems)
    problems = dict.fromkeys(each.detail for each in theorems if not each.closed)
    return ProofRun("failed" if problems else "proved", theorems, "\n".join(problems))


def add_translation(folder: Path) -> None:
    """Translate the installed kernels into this copy of the sources. Raises ToolError if that is impossible."""
    try:
        files = translated_kernels()
    except UntranslatableError as error:
        raise ToolError(f"the kernels cannot be translated into Coq: {error}") from None
    (folder / "translated").mkdir()
    for name, text in files.items():
        (folder / "translated" / name).write_text(text, encoding="utf-8")


def refuse_escapes(sources: Path) -> None:
    """Raise ToolError if some file leaves a proof out, declares an axiom or switches off a check."""
    for path in sorted(sources.rglob("*.v")):
        text = path.read_text(encoding="utf-8")
        if found := _ESCAPE.search(text):
            line = text.count("\n", 0, found.start()) + 1
            raise ToolError(f"{path.relative_to(sources)}:{line}: a proof is missing or assumed: {found[0]}")


def refuse_assumptions(theorems: Sequence[Theorem], folder: Path) -> None:
    """Raise ToolError unless `Print Assumptions` finds each of these compiled theorems closed."""
    names = [f"{Path(each.file).stem}.{each.name}" for each in theorems]
    _ask(theorems, "Assumptions.v", [f'Redirect "{name}" Print Assumptions {name}.' for name in names], folder)
    for name in names:
        if (answer := (folder / f"{name}.out").read_text(encoding="utf-8").strip()) != CLOSED:
            raise ToolError(f"{name} rests on an assumption: {answer}")


def recheck(libraries: Sequence[str], folder: Path) -> None:
    """Run coqchk on these compiled files alone. Raises ToolError unless it accepts them, and they assume nothing."""
    alone = [word for library in libraries for word in ("-norec", library)]
    said = run(["coqchk", "-silent", "-o", *LIBRARY, *alone], folder, with_errors=True)
    _, has_summary, summary = said.partition("* Axioms:")
    # It lists each axiom, and whatever relies on a check that was switched off. Other files answer for their own.
    own = [name for name in summary.split() if name.startswith(tuple(f"{library}." for library in libraries))]
    if own or not has_summary:
        raise ToolError(f"coqchk finds an axiom, or a check switched off: {', '.join(own) or said}")


def _checked(theorems: Theorems, folder: Path, *, use_cache: bool) -> Theorems:
    try:
        add_translation(folder)
    except ToolError as error:
        return _judged(theorems, folder, errors=dict.fromkeys(OF_THE_PYTHON, str(error)))

    recipe = cache.recipe(folder, coq_version(), Path(__file__).read_text(encoding="utf-8"))
    if use_cache and cache.find(recipe):
        detail = f"{_PASSED} That was found in an earlier run, on the same proofs and the same translation."
        return tuple(replace(each, closed=True, detail=detail) for each in theorems)
    theorems = _judged(theorems, folder, errors={})
    if all(each.closed for each in theorems):
        (folder / "passed").write_text("".join(f"{each.name}\n" for each in theorems), encoding="utf-8")
        cache.keep(recipe, folder / "passed")
    return theorems


def _judged(theorems: Theorems, folder: Path, errors: dict[str, str]) -> Theorems:
    """Check each file that has no error yet. A fault in a kernel thus leaves the mathematics proved."""
    files = [file for file in STATEMENT_FILES if file not in errors]
    with compiling(folder, *files) as compiled:
        errors = errors | {file: str(error) for file in files if (error := compiled[file].exception())}
    if proved := [each for each in theorems if each.file not in errors]:
        _examine(proved, folder)
    return tuple(
        replace(each, closed=each.file not in errors, detail=errors.get(each.file, _PASSED)) for each in theorems
    )


def _examine(theorems: Sequence[Theorem], folder: Path) -> None:
    """Ask for the theorems' assumptions, and recheck every file that they load, those of Coq's own library too."""
    libraries = re.findall(r"\w+(?:\.\w+)+", _ask(theorems, "Libraries.v", ["Print Libraries."], folder))
    if any(f"Forebear.{Path(each.file).stem}" not in libraries for each in theorems):
        raise ToolError("Coq did not list the files that the theorems load, so they cannot be rechecked")
    shares = min(_SHARES, len(libraries) // _FEWEST_IN_A_SHARE + 1)
    with ThreadPoolExecutor(cores()) as pool:
        jobs = [pool.submit(refuse_assumptions, theorems, folder)]
        jobs += [pool.submit(recheck, libraries[share::shares], folder) for share in range(shares)]
        for job in jobs:
            job.result()


def _ask(theorems: Sequence[Theorem], file: str, questions: Sequence[str], folder: Path) -> str:
    """Put the questions to Coq, with the theorems' files loaded, and return what it prints."""
    loading = [f"From Forebear Require {module}." for module in {Path(each.file).stem for each in theorems}]
    (folder / file).write_text("\n".join([*loading, *questions]), encoding="utf-8")
    return coqc(file, folder)
