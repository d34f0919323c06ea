"""Finds the Coq sources and runs Coq's tools on a copy of them."""

import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
SOURCES = _PACKAGE / "sources" if (_PACKAGE / "sources").is_dir() else _PACKAGE.parents[1] / "coq"
"""A wheel has the sources inside this package; a checkout has them in proofs/coq."""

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
    try:
        done = subprocess.run(command, cwd=folder, input=feed, capture_output=True, text=True, timeout=_MOST_SECONDS)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise ToolError(str(error)) from None
    if done.returncode != 0:
        raise ToolError(f"{' '.join(command)} exited with {done.returncode}: {done.stderr.strip()}")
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
