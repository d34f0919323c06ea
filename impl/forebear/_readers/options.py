"""What the user says about the input, and what a reader tells the user while it works."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from itertools import chain
from typing import Any, Literal, get_args

from forebear._errors import InputError, option, quoted
from forebear._readers.reading import Reading, Settings

Format = Literal["xml", "csv", "parquet", "json", "workbook"]
MissingParents = Literal["root", "error"]

WIDEST_STEP = 100
_OF_EACH_SHAPE = (
    ("parent_column",),
    ("path_column", "path_separator", "path_step"),
    ("level_columns",),
    ("outline_column",),
    ("nested_set_columns",),
    ("closure_columns",),
)
_KEYWORD_OF = {
    "edges": "parent_column",
    "paths": "path_column",
    "levels": "level_columns",
    "outline": "outline_column",
    "indents": "outline_column",
    "nested sets": "nested_set_columns",
    "closure table": "closure_columns",
    "nested records": "parent_column",
}
_SETTINGS = tuple(each.name for each in fields(Settings))
LISTINGS = ("level_columns", "nested_set_columns", "closure_columns", "children_keys")
"""The keywords that take several titles, which may be given as one text with commas."""


@dataclass(frozen=True, kw_only=True)
class ReadOptions(Settings):
    """The keywords of `forebear.read`. None leaves the matter to be seen from the input."""

    id_column: str | None = None
    parent_column: str | None = None
    name_column: str | None = None
    path_column: str | None = None
    path_separator: str | None = None
    path_step: int | None = None
    level_columns: tuple[str, ...] = ()
    outline_column: str | None = None
    nested_set_columns: tuple[str, ...] = ()
    closure_columns: tuple[str, ...] = ()
    recalled: Reading | None = None
    """How an index says that its source was read. It holds wherever these options say nothing else."""

    def __post_init__(self) -> None:
        if self.format is not None and self.format not in get_args(Format):
            raise InputError(f"unknown format {quoted(self.format)}; choose from {', '.join(get_args(Format))}")
        if self.delimiter is not None and (not self.delimiter or set(self.delimiter) & set('"\r\n')):
            raise InputError(f"{quoted(self.delimiter)} cannot separate cells; give a delimiter such as ';' or 'tab'")
        if self.missing_parents not in (None, *get_args(MissingParents)):
            raise InputError(f"{option('missing_parents')} is root or error, not {quoted(self.missing_parents)}")
        if self.path_separator == "":
            raise InputError(f"{option('path_separator')} is empty; give one such as '>' or '/'")
        if self.path_step is not None and (self.path_separator or not 0 < self.path_step <= WIDEST_STEP):
            raise InputError(f"{option('path_step')} is a width from 1 to {WIDEST_STEP}, for paths with no separator")
        for keyword in ("nested_set_columns", "closure_columns"):
            if len(getattr(self, keyword)) not in (0, 2, 3):
                raise InputError(f"{option(keyword)} takes two or three columns, with commas between them")
        shapes = [given[0] for keywords in _OF_EACH_SHAPE if (given := self._given(keywords))]
        if len(shapes) > 1:
            raise InputError(f"{option(shapes[0])} and {option(shapes[1])} are for tables of two shapes; give one")

    @property
    def asks_for_paths(self) -> bool:
        return bool(self.path_column or self.path_separator or self.path_step or self.level_columns)

    @property
    def names_other_shape(self) -> bool:
        """Whether the user named a shape other than edges."""
        return bool(self._given(chain(*_OF_EACH_SHAPE[1:])))

    @property
    def linking_columns(self) -> list[str]:
        """The columns that the user named for the ids or the shape."""
        single = [self.id_column, self.parent_column, self.path_column, self.outline_column]
        return [*filter(None, single), *self.level_columns, *self.nested_set_columns, *self.closure_columns]

    @property
    def given_for_tables(self) -> list[str]:
        """The given keywords that mean nothing for XML."""
        shared = ("id_column", "name_column", "root_marker", "null_marker", "missing_parents", "children_keys")
        return self._given(chain(shared, ("sheet", "header", "delimiter"), *_OF_EACH_SHAPE))

    @property
    def settings(self) -> dict[str, Any]:
        """What a Reading takes over from these options."""
        return {keyword: getattr(self, keyword) for keyword in _SETTINGS} | {"given": self.named}

    @property
    def named(self) -> tuple[str, ...]:
        """The given keywords that name columns, or the form of paths."""
        return tuple(self._given(("id_column", "name_column", *chain(*_OF_EACH_SHAPE))))

    def recalling(self, *, with_guesses: bool) -> "ReadOptions":
        """Return these options, completed by the recalled reading. Guesses are recalled only by their titles."""
        if (reading := self.recalled) is None:
            return self
        own = {keyword: getattr(self, keyword) for keyword in (*self.named, *self._given(_SETTINGS))}
        columns = _column_flags(reading)
        # The guessed ids and names went with the recalled links, and need not go with the user's.
        has_other_links = any(own.get(keyword) not in (None, columns.get(keyword)) for keyword in _KEYWORD_OF.values())
        is_by_number = any(isinstance(column, int) for column in (*reading.links, reading.id, reading.name))
        flags = {keyword: getattr(reading, keyword) for keyword in _SETTINGS}
        for keyword, value in columns.items():
            if keyword in reading.given or (with_guesses and not has_other_links and not is_by_number):
                flags[keyword] = value
        return self.changed(flags).changed(own)

    def changed(self, changes: Mapping[str, Any]) -> "ReadOptions":
        """Return a copy with these changes, and without the options that they displace."""
        defaults = {keyword: getattr(ReadOptions, keyword) for keyword in displaced_by(changes)}
        return replace(self, **{**defaults, **changes})

    def _given(self, keywords: Iterable[str]) -> list[str]:
        return [keyword for keyword in keywords if getattr(self, keyword) not in (None, ())]


def _column_flags(reading: Reading) -> dict[str, object]:
    """Return the options that would name the reading's columns, and the form of its paths."""
    node, name = (None if column is None else str(column) for column in (reading.id, reading.name))
    keyword, links = _KEYWORD_OF[reading.shape], tuple(map(str, reading.links))
    if keyword == "closure_columns":
        return {"name_column": name, keyword: (*links[:1], str(node), *links[1:])}
    flags: dict[str, object] = {"id_column": node, "name_column": name}
    flags |= {keyword: links if keyword in LISTINGS else links[0]} if links else {}
    return flags | {key: value for key in ("path_separator", "path_step") if (value := getattr(reading, key))}


def displaced_by(keywords: Collection[str]) -> set[str]:
    """Return the keywords that cannot be given beside these, such as those of the other shapes."""
    rivals = (_OF_EACH_SHAPE, (("path_separator",), ("path_step",)))
    named = (groups for groups in rivals if not set(keywords).isdisjoint(chain(*groups)))
    return {keyword for groups in named for group in groups if set(keywords).isdisjoint(group) for keyword in group}


def titles_in(listing: str) -> tuple[str, ...]:
    """Split a listing such as "A, B, C". A title with a comma goes in quotes, as in CSV."""
    import csv

    return tuple(title.strip() for row in csv.reader(listing.splitlines(), skipinitialspace=True) for title in row)


def listing_of(titles: Iterable[str]) -> str:
    """Join titles so that `titles_in` gives them back."""
    return ",".join('"' + title.replace('"', '""') + '"' if set(title) & set(',"') else title for title in titles)


@dataclass(frozen=True)
class Listener:
    """Where a reader reports its progress and its notes."""

    advance: Callable[[int], None] = lambda amount: None
    """Called with each number of bytes read."""

    note: Callable[[str], None] = lambda message: None
    """Called with each thing left out or assumed that the user might have meant otherwise."""

    count: Callable[[int], None] = lambda rows: None
    """Called now and then with the number of rows read so far from a table."""
