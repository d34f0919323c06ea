"""The `forebear` command: finds the sub-commands, and turns errors into messages and exit codes."""

import atexit
import functools
import gc
import io
import os
import signal
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from forebear._cli.usage import Command, Group
from forebear._errors import InputError, InvariantError, naming_flags, printable

CHECK_FAILED = 1
BAD_INPUT = 2

# The shell's codes for death by these signals.
_INTERRUPTED, _PIPE_CLOSED, _TERMINATED = 130, 141, 143

_BUILT_IN = ("label", "update", "sync", "show", "query", "find", "lineage", "sql", "check", "sizes", "explain")


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:
        arguments = sys.argv[1:]
        _trim_overhead()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(_TERMINATED))  # so that drafts of files are removed
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app = typer.Typer(
            cls=Group,
            add_completion=False,
            no_args_is_help=True,
            pretty_exceptions_enable=False,
            rich_markup_mode="markdown",
        )
        app.callback()(_forebear)
        for name, command in _commands(arguments[0] if arguments else "").items():
            app.command(name, cls=Command)(_reporting_errors(command))
        app(arguments, prog_name="forebear")
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


def _trim_overhead() -> None:
    """Tune a process of our own: its imports make many objects that live to the end, and it multiplies no matrices."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"forebear {version('forebear')}")
        raise typer.Exit


def _forebear(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Ancestry labels for forests of small depth: one short integer for each node, checked against the proof."""


def _commands(wanted: str) -> dict[str, Callable[..., None]]:
    """The wanted command alone if there is one, since each import costs start-up time; else all of them."""
    if wanted in _BUILT_IN:
        return {wanted: _built_in(wanted)}
    from importlib.metadata import entry_points

    added = entry_points(group="forebear.commands")
    if wanted in added.names:
        return {wanted: added[wanted].load()}
    return {name: _built_in(name) for name in _BUILT_IN} | {entry.name: entry.load() for entry in added}


def _built_in(name: str) -> Callable[..., None]:
    command: Callable[..., None] = getattr(import_module(f"forebear._cli.{name}"), name)
    return command


def _reporting_errors(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guarded(**options: object) -> None:
        try:
            try:
                with naming_flags():
                    command(**options)
            finally:
                sys.stdout.flush()
        except BrokenPipeError:
            _discard_output()
            sys.exit(_PIPE_CLOSED)
        except InvariantError as error:
            _fail(str(error), CHECK_FAILED)
        except InputError as error:
            _fail(str(error), BAD_INPUT)
        except OSError as error:
            _discard_output()
            _fail(f"{printable(str(error.filename))}: {error.strerror}" if error.filename else str(error), BAD_INPUT)
        except MemoryError:
            _fail("out of memory; give the process more, or split the input", BAD_INPUT)

    return guarded


def _discard_output() -> None:
    """Keep Python from flushing into a closed pipe or a full disk once more on its way out."""
    if sys.__stdout__ and sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())


def _fail(message: str, code: int) -> NoReturn:
    print("forebear:", "\n".join(map(printable, message.split("\n"))), file=sys.stderr)
    sys.exit(code)
