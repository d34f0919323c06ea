"""Finds the Coq sources and runs Coq's tools on a copy of them."""

import shutil
import subprocess
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Semaphore

from forebear._kernels.engine import cores

_PACKAGE = Path(__file__).resolve().parent
SOURCES = _PACKAGE / "sources" if (_PACKAGE / "sources").is_dir() else _PACKAGE.parents[1] / "coq"
"""A wheel has the sources inside this package; a checkout has them in proofs/coq."""

CLOSED = "Closed under the global context"
"""What `Print Assumptions` says of a proof that assumes nothing."""

LIBRARY = ["-R", ".", "Forebear"]
_MOST_SECONDS = 1_800

_TRIED_VERSIONS = ("8.16", "8.20")
_TRIED = f"Coq {' and '.join(_TRIED_VERSIONS)} were tried, and Rocq 9 was not"


class ToolError(Exception):
    """A tool failed or did not finish. The message is what it said."""


def advice_if_missing(*tools: str) -> str:
    """What to install, or nothing if all the tools are there."""
    absent = [tool for tool in tools if not shutil.which(tool)]
    return f"{', '.join(absent)} not found; install Coq (on Debian: apt-get install coq); {_TRIED}" if absent else ""


def run(command: Sequence[str], folder: Path, *, with_errors: bool = False) -> str:
    """Run a tool and return its standard output, and if asked its standard error too. Raises ToolError if it fails."""
    done = run_on_bytes(command, folder, b"", _MOST_SECONDS)
    return (done.stdout + done.stderr * with_errors).decode(errors="replace")


def run_on_bytes(
    command: Sequence[str], folder: Path, feed: bytes, most_seconds: float | None = None
) -> subprocess.CompletedProcess[bytes]:
    """Run a program on this input. Raises ToolError if it fails."""
    try:
        done = subprocess.run(command, cwd=folder, input=feed, capture_output=True, timeout=most_seconds)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise ToolError(str(error)) from None
    if done.returncode != 0:
        said = done.stderr.decode(errors="replace").strip()
        raise ToolError(f"{command[0]} exited with {done.returncode} on {command[-1]}: {said}")
    return done


def coq_version() -> str:
    return run(["coqc", "--print-version"], Path()).split()[0]


def coqc(file: str, folder: Path) -> str:
    """Compile one file, and return what it prints."""
    # The warning is about a Variable or Hypothesis outside a section, which is an axiom by another name.
    try:
        return run(["coqc", "-q", *LIBRARY, "-w", "+local-declaration", file], folder)
    except ToolError as error:
        if (version := coq_version()).startswith(_TRIED_VERSIONS):
            raise
        raise ToolError(f"{error}\nThis is version {version}; {_TRIED}.") from None


@contextmanager
def copy_of(sources: Path) -> Iterator[Path]:
    """A temporary folder that holds the sources, and nothing that an editor has compiled among them."""
    with TemporaryDirectory(prefix="forebear-coq-") as folder:
        for source in (*sources.rglob("*.v"), *sources.rglob("*.ml")):
            copy = Path(folder, source.relative_to(sources))
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)
        yield Path(folder)


def build(folder: Path, target: str) -> None:
    """Compile the target and all that it needs."""
    with compiling(folder, target) as compiled:
        compiled[target].result()


@contextmanager
def compiling(folder: Path, *targets: str) -> Iterator[dict[str, Future[None]]]:
    """Start to compile the targets and all that they need, on every core. Each file's future holds any error."""
    needs, free_cores = dependencies(folder, *targets), Semaphore(cores())
    compiled: dict[str, Future[None]] = {}

    def compile_in_turn(file: str) -> None:
        for needed in needs[file]:
            compiled[needed].result()
        with free_cores:
            coqc(file, folder)

    with ThreadPoolExecutor(len(needs)) as pool:
        for file in needs:
            compiled[file] = pool.submit(compile_in_turn, file)
        yield compiled


def dependencies(folder: Path, *targets: str) -> dict[str, list[str]]:
    """The files that the targets need, each with those that it requires directly, and listed after them."""
    files = [Path(file).as_posix() for file in run(["coqdep", *LIBRARY, "-sort", *targets], folder).split()]
    needs = {}
    for rule in run(["coqdep", *LIBRARY, *files], folder).splitlines():
        made, _, used = rule.partition(": ")
        if made.split()[0].endswith(".vo"):
            source, *compiled = (Path(word) for word in used.split())
            needs[source.as_posix()] = [each.with_suffix(".v").as_posix() for each in compiled if each.suffix == ".vo"]
    return {file: needs[file] for file in files}
