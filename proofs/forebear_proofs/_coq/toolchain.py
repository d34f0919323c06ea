"""Finds the Coq sources and runs Coq's tools on a copy of them."""

import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
SOURCES = _PACKAGE / "sources" if (_PACKAGE / "sources").is_dir() else _PACKAGE.parents[1] / "coq"
"""A wheel has the sources inside this package; a checkout has them in proofs/coq."""

CLOSED = "Closed under the global context"
"""What `Print Assumptions` says of a proof that assumes nothing."""

_LIBRARY = ["-R", ".", "Forebear"]
_MOST_SECONDS = 600


class ToolError(Exception):
    """A tool failed or did not finish. The message is what it said."""


def advice_if_missing(*tools: str) -> str:
    """What to install, or nothing if all the tools are there."""
    absent = [tool for tool in tools if not shutil.which(tool)]
    return f"{', '.join(absent)} not found; install Coq 8.16 (on Debian 12: apt-get install coq)" if absent else ""


def run(command: Sequence[str], folder: Path, feed: str = "") -> str:
    """The command's standard output."""
    return run_on_bytes(command, folder, feed.encode(), _MOST_SECONDS).decode(errors="replace")


def run_on_bytes(command: Sequence[str], folder: Path, feed: bytes, most_seconds: float | None = None) -> bytes:
    try:
        done = subprocess.run(command, cwd=folder, input=feed, capture_output=True, timeout=most_seconds)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise ToolError(str(error)) from None
    if done.returncode != 0:
        said = done.stderr.decode(errors="replace").strip()
        raise ToolError(f"{' '.join(command)} exited with {done.returncode}: {said}")
    return done.stdout


def coq_version() -> str:
    return run(["coqc", "--print-version"], Path()).split()[0]


def coqc(file: str, folder: Path) -> str:
    return run(["coqc", "-q", *_LIBRARY, file], folder)


def build(sources: Path, target: str, folder: Path) -> None:
    """Copy the sources into the folder, and there compile the target and all that it needs."""
    shutil.copytree(sources, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
    for file in run(["coqdep", *_LIBRARY, "-sort", target], folder).split():
        coqc(file, folder)
