"""The kinds of value that a kernel may have, and the pieces of Coq that a translation is put together from."""

from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import indent
from typing import NamedTuple

Place = tuple[str, ...]
"""Where a value is kept: a variable's name, and for a field of a named tuple also the field's name."""


class UntranslatableError(Exception):
    """The source is outside the subset. The message gives the file and the line."""


@dataclass(frozen=True)
class Kind:
    """A type, as Coq spells it. A tuple has `parts`, and a named one also the class that it is a `record` of."""

    coq: str
    parts: tuple["Kind", ...] = ()
    record: type | None = None

    @property
    def fields(self) -> dict[str, "Kind"]:
        return dict(zip(getattr(self.record, "_fields", ()), self.parts, strict=False))

    def member(self, name: str) -> str:
        """The Coq name of a record's field, or of its constructor `make`."""
        return f"{self.coq.removesuffix('.record')}.{name}"

    def arrays_at(self, place: Place) -> list[Place]:
        """The places of the arrays in a value of this kind that is kept at the given place."""
        return [place] if self == ARRAY else [(*place, name) for name, kind in self.fields.items() if kind == ARRAY]


INT, BOOL, ARRAY = Kind("Z"), Kind("bool"), Kind("array")

UNIT, WATCH = Kind("unit"), Kind("watch")
"""None or text, and the watch that hears of each step. They have no bearing on any result."""


def tuple_of(parts: Sequence[Kind]) -> Kind:
    return Kind(f"({' * '.join(part.coq for part in parts)})", tuple(parts))


class Term(NamedTuple):
    """A Coq term that cannot fail and changes nothing. If it holds an array, it has a place."""

    kind: Kind
    text: str
    place: Place = ()


NOTHING = Term(UNIT, "tt")


class Signature(NamedTuple):
    """What a caller must know of a translated function."""

    name: str
    parameters: dict[str, Kind]
    result: Kind
    written: list[Place]


def literal(value: int) -> Term:
    return Term(BOOL, str(value).lower()) if isinstance(value, bool) else Term(INT, f"({value})")


def together(texts: Sequence[str]) -> str:
    """None, one or several terms as one."""
    return "tt" if not texts else texts[0] if len(texts) == 1 else f"({', '.join(texts)})"


def pattern(names: Sequence[str]) -> str:
    """The binder that takes apart what `together` joined."""
    return "_" if not names else names[0] if len(names) == 1 else f"'{together(names)}"


def either(test: str, yes: str, no: str) -> str:
    """One of two terms. Coq's `if` cannot tell the type of a variable that a loop hands on, but its `match` can."""
    if test.isidentifier():
        return f"(match {test} with true => {yes} | false => {no} end)"
    return f"(if {test} then {yes} else {no})"


def enclosed(*lines: str) -> str:
    return "(\n" + indent("\n".join(lines), "  ") + ")"
