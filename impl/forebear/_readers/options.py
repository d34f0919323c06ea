"""What the user says about the input, and what a reader tells the user while it works."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, get_args

from forebear._errors import InputError, quoted

Format = Literal["xml", "csv", "parquet"]


@dataclass(frozen=True, kw_only=True)
class Options:
    """The keywords of `forebear.read`. None leaves the matter to be seen from the input."""

    id_column: str | None = None
    parent_column: str | None = None
    name_column: str | None = None
    root_marker: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    format: str | None = None
    keep: tuple[str, ...] = ()
    """The columns or attributes whose values go into the index; "*" is all of them."""
    keep_if_present: tuple[str, ...] = ()
    """The same by their exact keys, for `check`: that the source lacks one is no error."""

    def __post_init__(self) -> None:
        if self.format is not None and self.format not in get_args(Format):
            raise InputError(f"unknown format {quoted(self.format)}; choose from {', '.join(get_args(Format))}")
        if self.delimiter is not None and (not self.delimiter or set(self.delimiter) & set('"\r\n')):
            raise InputError(f"{quoted(self.delimiter)} cannot separate cells; give a delimiter such as ';' or 'tab'")


@dataclass(frozen=True)
class Listener:
    advance: Callable[[int], None] = lambda amount: None
    """Called with each number of bytes read."""

    note: Callable[[str], None] = lambda message: None
    """Called with each thing left out or assumed that the user might have meant otherwise."""
