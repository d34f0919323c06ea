"""What a shape takes from one table, and the rows of all the tables as one."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, from_texts, take, text
from forebear._core.columns import ArrowColumn, Coded, sealed
from forebear._core.forest import Forest
from forebear._errors import InputError
from forebear._ids import as_integers
from forebear._kernels.engine import Array
from forebear._readers import limits
from forebear._readers.advice import Advice
from forebear._readers.columns.matching import match
from forebear._readers.columns.spellings import without_zero_fractions
from forebear._readers.columns.table import Table
from forebear._readers.columns.titles import listed
from forebear._readers.columns.values import as_text, joined
from forebear._readers.options import ReadOptions
from forebear._readers.origin import Origin
from forebear._readers.reading import ROLES, Reading
from forebear._readers.runs import runs_of
from forebear._readers.shapes import kept


class Titled(NamedTuple):
    title: str
    column: Column


@dataclass(frozen=True, kw_only=True)
class TableRows:
    """The rows of one table. Ids, links and names are text, and empty where they are missing."""

    shape: str
    table: Table
    lines: Array
    links: Column
    """What places a row, such as its parent's id or its own path."""
    ids: Column | None = None
    are_integers: bool = False
    names: Column | None = None
    kept: Mapping[str, Column] = field(default_factory=dict)
    named: Collection[str] = ()
    """The keys among `kept` that were asked for by name, and not only as one of all."""
    taken: Mapping[str, Any] = field(default_factory=dict)
    """The title of the column that was taken for each role."""
    structure: Mapping[str, Titled] = field(default_factory=dict)
    """By role, the columns that say something of the structure: those that were taken, and those that repeat it."""
    has_filled_links: bool = False
    """Whether the rows claim a hierarchy, so that a forest of roots alone would be a misreading."""
    other_readings: Sequence[Advice] = ()
    """What to try if this reading fails."""
    separator: str = ""
    are_ancestors: bool = False
    """Whether the parts of the paths are ids."""
    is_edge_list: bool = False
    """Whether the rows are edges, as under source and target, so that a root need not have a row."""
    may_have_shifted: bool = False
    """Where spaces divide the cells, those after a blank one move left."""

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def description(self) -> str:
        """What the reading rests on, as a message names it."""
        titles = [title for role, title in self.taken.items() if role not in ("id", "name", "tree")]
        titles = [each for title in titles for each in (title if isinstance(title, list) else [title])]
        return f"the column{'s' * (len(titles) > 1)} {listed(titles)}" if titles else "the nesting"

    @property
    def repeating(self) -> dict[str, Titled]:
        """By role, the columns that only repeat the structure."""
        return {role: column for role, column in self.structure.items() if role not in self.taken}

    @property
    def spare(self) -> set[str]:
        """The kept columns that an index has no use for: its labels replace the parent, and it has an id and a name."""
        titles = {role: str(title) for role, title in self.taken.items()}
        own = [titles[role] for role in ("id", "name") if titles.get(role, "").casefold() == role]
        return {*own, titles.get("parent", "")}.difference(self.named)

    @staticmethod
    def empty(table: Table) -> "TableRows":
        return TableRows(
            shape="edges", table=table, lines=np.empty(0, np.int64), links=from_texts([]), ids=from_texts([])
        )


class Nodes(NamedTuple):
    """What a shape makes of the rows. Without ids, the nodes are known by their positions."""

    parents: Array
    ids: Column | None
    names: Column | None
    own: Array | None = None
    """The row of each node that has one, unless each row is a node. Those nodes come first."""
    added: Sequence[int] | Array = ()
    """For each node that has no row, a row that mentions it."""
    why_skipped: str = ""
    """Why the other rows are no nodes, after "a row that"."""


class AllRows:
    """The rows of all the parts, numbered through."""

    def __init__(self, parts: Sequence[TableRows], options: ReadOptions) -> None:
        self.parts = [part for part in parts if len(part)] or list(parts)
        self.links = joined([part.links for part in self.parts])
        ids = joined([blanks(len(part)) if part.ids is None else part.ids for part in self.parts])
        self.ids = without_zero_fractions(ids)
        self.are_integers = all(part.are_integers for part in self.parts)
        self.names, self._settings = None, options.settings
        if any(part.names is not None for part in self.parts):
            self.names = joined([blanks(len(part)) if part.names is None else part.names for part in self.parts])
        self._kept = kept.joined_columns([(part.table, part.kept, len(part)) for part in parts], options)

    def __len__(self) -> int:
        return len(self.links)

    def locate(self, row: int) -> tuple[TableRows, int]:
        parts = iter(self.parts)
        while row >= len(part := next(parts)):
            row -= len(part)
        return part, row

    def structure(self, role: str) -> Column:
        """Return as text the column that has this role in every table."""
        return joined([as_text(part.structure[role].column) for part in self.parts])

    def trees(self, left: Array, own: Array) -> Array:
        """Number the trees of nested sets for the rows `own`. If the left ends repeat, a column or the file tells."""
        if len(np.unique(left)) == len(left):
            return np.zeros(len(own), np.int32)
        if all("tree" in part.structure for part in self.parts):
            return match(take(self.structure("tree"), own)).firsts
        return np.repeat(np.arange(len(self.parts)), list(map(len, self.parts)))[own]

    def where(self, row: int, beside: int | None = None) -> str:
        """Name the row's place. The table is left out if it is that of the row `beside`."""
        part, row = self.locate(row)
        is_near = beside is not None and self.locate(beside)[0] is part
        return f"{part.table.unit} {part.lines[row]}" if is_near else part.table.where(part.lines[row])

    def error(self, row: int, message: str) -> InputError:
        return InputError(f"{self.where(row)}: {message}")

    def first_difference(self, rows: Array, others: Array) -> tuple[str, int] | None:
        """A kept column in which one of the rows differs from its counterpart, and that row."""
        for key, column in self._kept.items():
            if not (ours := take(column, rows)).equals(theirs := take(column, others)):
                pairs = zip(rows.tolist(), as_text(ours).to_pylist(), as_text(theirs).to_pylist(), strict=True)
                if (row := next((row for row, one, other in pairs if one != other), None)) is not None:
                    return key, row
        return None

    def forest(self, nodes: Nodes) -> Forest:
        """Build the forest, with each node's file, line and kept values."""
        parents, ids, names, own, added, _ = nodes
        place = self.parts[0].table.place if self.parts else ""
        limits.check_size(len(parents), place)
        files = lines = None
        if self.parts and all(part.table.file for part in self.parts):
            files = runs_of([str(part.table.file) for part in self.parts], list(map(len, self.parts)))
            lines = np.concatenate([part.lines for part in self.parts])
        needed = {key for part in self.parts for key in part.kept.keys() - part.spare}
        spare = {key for part in self.parts for key in part.spare} - needed
        columns = {key: column for key, column in self._kept.items() if key not in spare}
        if own is not None or len(added):
            own = np.arange(len(self)) if own is None else own
            columns = {key: take(column, np.append(own, np.full(len(added), -1))) for key, column in columns.items()}
            if files is not None and lines is not None:
                origins = np.append(own, np.asarray(added, np.int64))
                files, lines = Coded(files.codes[origins], files.values), lines[origins]
        if ids is not None and self._settings["integer_ids"]:
            rows = np.append(np.arange(len(self)) if own is None else own, np.asarray(added, np.int64))
            ids = as_integers(ids, lambda node: self.where(rows[node]))
        pa.default_memory_pool().release_unused()  # what follows takes its memory elsewhere
        forest = Forest(
            parents,
            ids=None if ids is None else _integers(ids) if self.are_integers else ArrowColumn(ids),
            names=None if names is None else ArrowColumn(names),
            files=files,
            lines=None if lines is None else sealed(lines),
        )
        taken = dict(min(self.parts, key=lambda part: part.names is None).taken) if self.parts else {}
        reading = None
        if taken:
            node, name = taken.pop("id"), taken.pop("name")
            shape = next((shape for shape, roles in ROLES.items() if {*taken} & {*roles}), "nested records")
            links = tuple(taken.get("levels", taken.values()))
            reading = Reading(shape=shape, links=links, id=node, name=name, **self._settings)
        return Origin(kept=columns, reading=reading).attach(forest)


def blanks(count: int) -> Column:
    return pa.repeat(text(""), count)


def _integers(ids: Column) -> Sequence[Any]:
    try:
        return ArrowColumn(ids.cast(pa.int64()))
    except pa.ArrowInvalid:  # wider than 64 bits
        return list(map(int, ids.to_pylist()))
