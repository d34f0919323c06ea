"""Which tools are here, in which version, and how to get those that are not."""

import platform
from importlib import metadata, util
from typing import NamedTuple

from forebear_proofs._audit.claim import ASSERTIONS, COQ, CROSSHAIR, SEARCH, TABLES, Z3
from forebear_proofs._coq import tables, theorems, toolchain

_INSTALL_EXTRA = 'in a clone of Forebear, run: pip install ".[proofs]"'


class Tool(NamedTuple):
    """A tool's version. A missing tool has none, and `install` says how to get it."""

    version: str | None
    install: str = ""


def installed() -> dict[str, Tool]:
    python = Tool(f"Python {platform.python_version()}")
    return {
        COQ: _coq(*theorems.TOOLS),
        TABLES: _coq(*tables.TOOLS),
        Z3: _package("z3", "z3-solver"),
        CROSSHAIR: _package("crosshair", "crosshair-tool"),
        SEARCH: python,
        ASSERTIONS: python,
    }


def _coq(*programs: str) -> Tool:
    if advice := toolchain.advice_if_missing(*programs):
        return Tool(None, advice)
    try:
        return Tool(f"Coq {toolchain.coq_version()}")
    except toolchain.ToolError:
        return Tool("Coq of unknown version")  # it is there and broken, which its evidence will show


def _package(module: str, distribution: str) -> Tool:
    try:
        if util.find_spec(module):
            return Tool(f"{distribution} {metadata.version(distribution)}")
    except metadata.PackageNotFoundError:
        pass
    return Tool(None, f"{distribution} not found; {_INSTALL_EXTRA}")
