"""The rows of all the tables as one, and the forest that is built of their nodes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, take, text, to_texts
from forebear._core.columns import ArrowColumn, Coded, sealed
from forebear._core.forest import Forest
from forebear._errors import quoted
from forebear._ids import INTEGER, as_integers
from forebear._kernels.engine import Array
from forebear._readers import limits
from forebear._readers.columns.matching import match
from forebear._readers.columns.spellings import are_like, without_zero_fractions
from forebear._readers.columns.values import are_integers, as_text, joined
from forebear._readers.origin import Origin
from forebear._readers.runs import runs_of
from forebear._readers.shapes import kept
from forebear._readers.shapes.faults import Fault, Kind
from forebear._readers.shapes.parts import Part


class Nodes(NamedTuple):
    """What a shape makes of the rows. Without ids, the nodes are known by their positions."""

    parents: Array
    ids: Column | None
    names: Column | None
    own: Array | None = None
    """The row of each node that has one, unless each row is a node. Those nodes come first."""
    added: Sequence[int] | Array = ()
    """For each node that has no row, a row that mentions it."""


class Rows:
    """The rows of all the parts, numbered through. Ids and names are text, and empty where they are missing."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self.parts = [part for part in parts if len(part)] or list(parts[:1])
        self.reading = self.parts[0].reading
        self.ids = without_zero_fractions(self.texts("id"))
        self.names = self.texts("name") if any("name" in part.roles for part in self.parts) else None
        pieces = [{key: part.cells.columns[at] for key, at in part.kept.items()} for part in parts]
        tables = [(part.table, piece, len(part)) for part, piece in zip(parts, pieces, strict=True)]
        self._kept = kept.joined_columns(tables, self.reading)

    def __len__(self) -> int:
        return len(self.ids)

    def have(self, role: str) -> bool:
        return all(role in part.roles for part in self.parts)

    def texts(self, role: str) -> Column:
        """Return the column that has this role, which is empty in a table that has none."""
        return joined([blanks(len(part)) if (found := part.texts(role)) is None else found for part in self.parts])

    def trees(self, left: Array, own: Array) -> Array:
        """Number the trees of nested sets for the rows `own`. If the left ends repeat, a column or the file tells."""
        if len(np.unique(left)) == len(left):
            return np.zeros(len(own), np.int32)
        if self.have("tree"):
            return match(take(self.texts("tree"), own)).firsts
        return np.repeat(np.arange(len(self.parts)), list(map(len, self.parts)))[own]

    def locate(self, row: int) -> tuple[Part, int]:
        parts = iter(self.parts)
        while row >= len(part := next(parts)):
            row -= len(part)
        return part, row

    def where(self, row: int, beside: int | None = None) -> str:
        """Name the row's place. The table is left out if it is that of the row `beside`."""
        part, row = self.locate(row)
        is_near = beside is not None and self.locate(beside)[0] is part
        return f"{part.table.unit} {part.cells.lines[row]}" if is_near else part.table.where(part.cells.lines[row])

    def id(self, row: int) -> str:
        return quoted(self.ids[row].as_py())

    def fault(self, row: int, trouble: str, fix: str, kind: Kind | None = None, values: Sequence[str] = ()) -> Fault:
        return Fault(f"{self.where(row)}: {trouble}", fix, kind, self.locate(row)[0].table, values)

    def first_difference(self, rows: Array, others: Array) -> tuple[str, int] | None:
        """Return a kept column in which one of the rows differs from its counterpart, and that row."""
        for key, column in self._kept.items():
            if not (ours := take(column, rows)).equals(theirs := take(column, others)):
                pairs = zip(rows.tolist(), as_text(ours).to_pylist(), as_text(theirs).to_pylist(), strict=True)
                if (row := next((row for row, one, other in pairs if one != other), None)) is not None:
                    return key, row
        return None

    def forest(self, nodes: Nodes) -> Forest:
        """Build the forest, with each node's file, line and kept values."""
        parents, ids, names, own, added = nodes
        limits.check_size(len(parents), self.parts[0].table.place)
        files = lines = None
        if all(part.table.file for part in self.parts):
            files = runs_of([str(part.table.file) for part in self.parts], list(map(len, self.parts)))
            lines = np.concatenate([part.cells.lines for part in self.parts])
        columns = self._useful_columns(has_ids=ids is not None)
        if own is not None or len(added):
            own = np.arange(len(self)) if own is None else own
            columns = {key: take(column, np.append(own, np.full(len(added), -1))) for key, column in columns.items()}
            own = np.append(own, np.asarray(added, np.int64))
            if files is not None and lines is not None:
                files, lines = Coded(files.codes[own], files.values), lines[own]
        if ids is not None and self.reading.integer_ids:
            ids = as_integers(ids, lambda node: self.where(node if own is None else own[node]))
        pa.default_memory_pool().release_unused()  # what follows takes its memory elsewhere
        forest = Forest(
            parents,
            ids=None if ids is None else self._typed(ids, len(added)),
            names=None if names is None else cast(Sequence[str], ArrowColumn(names)),
            files=files,
            lines=None if lines is None else sealed(lines),
        )
        reading = min(self.parts, key=lambda part: "name" not in part.roles).reading
        forms = {(part.reading.path_separator, part.reading.path_step) for part in self.parts}
        if reading.shape != "paths" or len(forms) > 1:
            reading = replace(reading, path_separator=None, path_step=None)  # no one form holds for the links
        return Origin(kept=columns, reading=replace(reading, id=None) if ids is None else reading).attach(forest)

    def _typed(self, ids: Column, added: int) -> Sequence[object]:
        """Return the ids as integers if the rows' came so, and those of the last nodes, which have no rows, are so."""
        is_mixed = not self.have("id") or (added and self.reading.shape in ("paths", "levels"))
        if is_mixed or self.reading.integer_ids or not all(are_integers(part.column("id")) for part in self.parts):
            return ArrowColumn(ids)
        try:
            return ArrowColumn(ids.cast(pa.int64()) if are_like(ids[len(ids) - added :], INTEGER).all() else ids)
        except pa.ArrowInvalid:  # wider than 64 bits
            return list(map(int, to_texts(ids)))

    def _useful_columns(self, *, has_ids: bool) -> dict[str, Column]:
        """Return the kept columns, but not those that come with `*` and that an index has as its own or replaces."""
        needed, spare = set[str](), set[str]()
        for part in self.parts:
            own = {"id": part.reading.id if has_ids else None, "name": part.reading.name}
            titles = {str(title) for role, title in own.items() if str(title).casefold() == role}
            titles |= {str(part.reading.links[0])} if part.reading.shape == "edges" else set()
            titles -= kept.named_columns(part.table, part.reading).keys()
            needed, spare = needed | (part.kept.keys() - titles), spare | titles
        return {key: column for key, column in self._kept.items() if key in needed or key not in spare}


def blanks(count: int) -> Column:
    return pa.repeat(text(""), count)
