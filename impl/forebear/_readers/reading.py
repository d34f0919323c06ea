"""The record of how a table is read. Flags fill in part of it, guessing fills in the rest, and a shape follows it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Literal

Reference = str | int
"""A column's title, or its number from 1 if it has no title of its own."""

Shape = Literal["edges", "paths", "levels", "outline", "indents", "nested sets", "closure table", "nested records"]

ROLES: Mapping[Shape, tuple[str, ...]] = {
    "edges": ("parent",),
    "paths": ("path",),
    "levels": ("levels",),
    "outline": ("level",),
    "indents": ("indent",),
    "nested sets": ("left", "right", "tree"),
    "closure table": ("ancestor", "distance"),
    "nested records": ("parent",),
}
"""What the linking columns of each shape hold, in their order."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The keywords of `forebear.read` that name no column of the hierarchy. None leaves the matter to the input."""

    root_marker: tuple[str, ...] = ()
    null_marker: tuple[str, ...] = ()
    missing_parents: str | None = None
    integer_ids: bool | None = None
    children_keys: tuple[str, ...] = ()
    sheet: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    format: str | None = None
    keep: tuple[str, ...] = ()
    """The columns or attributes whose values go into the index; "*" is all of them."""
    keep_if_present: tuple[str, ...] = ()
    """The same by their keys, for `check`: that the source lacks one is no error."""


@dataclass(frozen=True, kw_only=True)
class Reading(Settings):
    """All that a shape needs to know of one table."""

    shape: Shape
    links: tuple[Reference, ...] = ()
    """The columns that place a row, in the order of the shape's ROLES."""
    id: Reference | None = None
    name: Reference | None = None
    given: tuple[str, ...] = ()
    """The keywords by which the user named columns, as opposed to leaving them to a guess."""
    is_edge_list: bool = False
    """Whether the rows are edges, as under source and target, so that a root has no row and may be called 0."""
    path_separator: str | None = None
    """This field and the next three are the form of the paths, be they the links or a witness."""
    path_step: int | None = None
    are_lists: bool = False
    """Whether the paths are lists, printed as text."""
    are_ancestors: bool = False
    """Whether a path holds the ids of the ancestors alone."""
    empty_levels: tuple[str, ...] = ()
    """The words that stand for an empty level."""
    fills_down: bool = False
    """Whether the empty levels before a row's first are those of the row above."""
    witnesses: Mapping[str, Reference] = field(default_factory=dict)
    """By role, other columns that repeat the structure, such as a depth beside a parent."""
    sure_witnesses: tuple[str, ...] = ()
    """The roles of those whose titles can mean nothing else."""
    has_links: bool = False
    """Whether a forest of roots alone would be a misreading."""

    @property
    def columns(self) -> dict[str, Reference | list[Reference] | None]:
        """The columns that give the tree, by their roles."""
        links = [list(self.links)] if self.shape == "levels" else self.links
        return {"id": self.id, **dict(zip(ROLES[self.shape], links, strict=False)), "name": self.name}

    def to_json(self) -> dict[str, object]:
        """Return what an index stores: the fields that are set, except those about the values of one export."""
        values = {each.name: getattr(self, each.name) for each in fields(self) if each.name in _STORED}
        set_values = {key: value for key, value in values.items() if value != getattr(Reading, key, None)}
        return {key: list(value) if isinstance(value, tuple) else value for key, value in set_values.items()}

    @staticmethod
    def from_json(stored: object) -> "Reading":
        """Return the reading that `to_json` gave, or raise ValueError. Keys of a later release are ignored."""
        if not isinstance(stored, dict) or str(stored.get("shape")) not in ROLES:
            raise ValueError("a reading names its shape")
        known = {key: value for key, value in stored.items() if key in _STORED}
        for key, value in known.items():
            is_listed = getattr(Reading, key, None) == ()
            members = value if isinstance(value, list) else [value]
            if is_listed != isinstance(value, list) or not all(isinstance(each, _STORED[key]) for each in members):
                raise ValueError(f"a reading cannot have {value!r} as its {key}")
            known[key] = tuple(value) if is_listed else value
        return Reading(**known)


_STORED: Mapping[str, type | tuple[type, ...]] = {
    **dict.fromkeys(["shape", "path_separator", "root_marker", "null_marker", "missing_parents"], str),
    **dict.fromkeys(["given", "children_keys", "sheet", "delimiter", "encoding", "format"], str),
    **dict.fromkeys(["links", "id", "name"], (str, int)),
    **dict.fromkeys(["integer_ids", "header"], bool),
    "path_step": int,
}
