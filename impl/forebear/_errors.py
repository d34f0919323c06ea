"""The two ways in which Forebear says no, and how a message quotes a user's text and names an option."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

_LONGEST_QUOTE = 80

_on_command_line = ContextVar("on_command_line", default=False)


class InputError(ValueError):
    """The input or an argument is wrong. The message names the cause and the place."""


class InvariantError(Exception):
    """A claim of the proof does not hold: the labels are wrong, and none is returned.

    `claim` is the part of the proof, `invariant` the name of the spec's predicate, `step` where it failed, and `values`
    what the predicate was given.
    """

    def __init__(self, claim: str, invariant: str, step: str, values: Mapping[str, object]) -> None:
        super().__init__(claim, invariant, step, dict(values))
        self.claim = claim
        self.invariant = invariant
        self.step = step
        self.values = dict(values)

    def __str__(self) -> str:
        values = ", ".join(f"{name}={value}" for name, value in self.values.items())
        return f"{self.claim} is violated: {self.invariant}({values}) fails at {self.step}"


def printable(text: str) -> str:
    """Escape whatever a terminal would act on instead of showing."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def quoted(value: object) -> str:
    """A user's value as it appears in a message: text in quotes, escaped and cut to a readable length."""
    text = str(value)
    text = text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"
    return repr(text) if isinstance(value, str) else printable(text)


def option(keyword: str, value: str | int | None = None) -> str:
    """An option as the user would type it: a keyword in Python, and a flag on the command line.

    >>> option("id_column"), option("header", False), option("format", "csv")
    ('id_column', 'header=False', "format='csv'")
    >>> with naming_flags():
    ...     option("id_column"), option("header", False), option("format", "csv")
    ('--id-column', '--no-header', '--format csv')
    """
    if not _on_command_line.get():
        return keyword if value is None else f"{keyword}={quoted(value)}"
    flag = keyword.replace("_", "-")
    if value is None or isinstance(value, bool):
        return f"--no-{flag}" if value is False else f"--{flag}"
    import shlex

    return f"--{flag} {printable(shlex.quote(str(value)))}"


@contextmanager
def naming_flags() -> Iterator[None]:
    """Within it, `option` speaks to a user of the command line."""
    token = _on_command_line.set(True)
    try:
        yield
    finally:
        _on_command_line.reset(token)
