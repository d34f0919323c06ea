"""`forebear certify`."""

import sys
from contextvars import copy_context
from functools import partial

import typer

from forebear._cli.check import hold_against
from forebear._cli.inputs import Inputs, ReadingFlags, reads_inputs_without_saving
from forebear._cli.main import CHECK_FAILED
from forebear._cli.query import IndexPath
from forebear._errors import InputError, printable

_FINDING = "certified for every pair by the checker that is proved in Coq"


@reads_inputs_without_saving
def certify(index_path: IndexPath, inputs: Inputs, reading: ReadingFlags) -> None:
    """Do what `check` does with a checker that is proved in Coq, and trust no Python marker, decoder or certificate.

    It needs Coq, and builds the checker on first use. Coq 8.16 and 8.20 were tried, and Rocq 9 was not. Exits with 1
    if the source does not match, and 2 if the index is damaged or the checker cannot be run.
    """
    from forebear._index.loading import load_as_saved
    from forebear._kernels.engine import forced
    from forebear_proofs._coq.certification import PythonAtFault, compare
    from forebear_proofs._coq.checker import TOOLS, built_checker
    from forebear_proofs._coq.toolchain import ToolError, advice_if_missing

    refusal = f"{printable(str(index_path))} is not certified"
    if advice := advice_if_missing(*TOOLS):
        raise InputError(f"{refusal}: {advice}, or use `forebear check`, which needs no Coq")
    index, saved = load_as_saved(index_path)
    try:
        # The source is read without the compiler, which then need not be trusted. The decoder, being under test, runs
        # in the context from before, as it does for any other caller.
        as_usual = copy_context()
        with built_checker() as checker, forced(compiled=False):
            by_coq = partial(compare, checker, index, saved)
            hold_against(index, index_path, lambda forest: as_usual.run(by_coq, forest), inputs, reading, _FINDING)
    except ToolError as error:
        raise InputError(f"{refusal}, as the checker could not be built or run: {error}") from None
    except PythonAtFault as fault:
        print(f"forebear: {refusal}: {fault}; the fault is in Forebear, not in the files", file=sys.stderr)
        raise typer.Exit(CHECK_FAILED) from None
