"""The two ways in which Forebear says no, and how a message quotes a user's text."""

from collections.abc import Mapping

_LONGEST_QUOTE = 80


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
