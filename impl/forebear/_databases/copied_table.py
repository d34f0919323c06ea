"""Makes a table equal to an index, by comparing the two. So it does not matter what the table held before."""

from collections.abc import Mapping

import numpy as np
import pyarrow.compute as pc

from forebear._arrow import Column, as_text, take, to_mask
from forebear._databases.engines.interface import Cells, Engine, Name, Relation, Stored, as_ids, picked
from forebear._databases.engines.types import as_read
from forebear._databases.naming import title_for
from forebear._databases.plan import Plan, has_column
from forebear._databases.settings import Settings
from forebear._errors import InputError, quoted
from forebear._index.file.types import is_text, uncoded
from forebear._index.id_rows import IdRows
from forebear._index.index import Index
from forebear._index.kept_values import differing
from forebear._kernels.engine import Array, Mask


class CopiedTable:
    """Reads the table if there is one, and works out its `plan`. Raises InputError if it cannot hold the index."""

    room_left = None

    def __init__(self, engine: Engine, name: Name, table: Relation | None, old: Settings | None, index: Index) -> None:
        self.nodes, self.depth = len(index), int(index.depths.max(initial=0))
        self._engine, self._stored = engine, _stored_columns(engine, index)
        self._rows_by_id = IdRows(index._columns["id"])
        types = {title: column.declared for title, column in self._stored.items()}
        self.plan = Plan(name, table, Settings(index.decoder, "id", copied_columns=list(types)), types)

        is_new = np.ones(len(index), bool)
        if table and old:
            _refuse_conflicts(engine, table, old, types)
            ids, rows, is_different = self._compared(table)
            is_new[rows[rows >= 0]] = False
            self.plan.dropped = [title for title in old.copied_columns if title in table.types and title not in types]
            self.plan.deleted = picked(ids, np.flatnonzero(rows < 0))
            self.plan.updated = self._at(rows[(rows >= 0) & is_different])
        self.plan.inserted = self._at(np.flatnonzero(is_new))

    def first_wrong_row(self, table: Relation) -> str | None:
        """Read the table again, and describe a row that is not as in the index."""
        ids, rows, is_different = self._compared(table)
        if len(wrong := np.flatnonzero((rows < 0) | is_different)):
            return f"the row with the id {quoted(as_ids(ids)[int(wrong[0])].as_py())}"
        return None if len(rows) == len(np.unique(rows)) == self.nodes else "the number of rows"

    def _compared(self, table: Relation) -> tuple[Cells, Array, Mask]:
        """Return the table's ids; and for each its row in the index, or a negative one, and whether the two differ."""
        present = [title for title, column in self._stored.items() if has_column(table, title, column.declared)]
        found = dict(zip(present, self._engine.read(table, present), strict=True))
        rows = self._rows_by_id.of_column(as_ids(found["id"]))
        is_different = np.zeros(len(rows), bool)
        for title, column in self._stored.items():
            wanted = take(as_read(column.cells), rows)
            is_different |= _differing(found[title], wanted) if title in found else to_mask(wanted.is_valid())
        return found["id"], rows, is_different

    def _at(self, rows: Array) -> dict[str, Cells]:
        return {title: take(column.cells, rows) for title, column in self._stored.items()}


def _stored_columns(engine: Engine, index: Index) -> dict[str, Stored]:
    columns, _ = index._columns_and_spellings()
    # One new row shifts every later line, and labels that last are there to spare those rows.
    left_out = ("file", "line") if index._metadata.is_updatable else ()
    stored = {}
    for title in (title for title in columns if title not in left_out):
        column = uncoded(columns[title])
        if is_text(column.type) and not engine.holds_nul:
            _refuse_nul(column, title, columns["id"])
        stored[title_for(engine, title)] = engine.stored(column)
    return stored


def _refuse_nul(texts: Column, title: str, ids: Column) -> None:
    if len(rows := pc.indices_nonzero(pc.match_substring(as_text(texts), "\0"))):
        raise InputError(
            f"the {quoted(title)} of the node {quoted(ids[rows[0].as_py()].as_py())} has the character NUL, "
            "which this database cannot hold; remove it from the source"
        )


def _refuse_conflicts(engine: Engine, table: Relation, old: Settings, types: Mapping[str, str]) -> None:
    if not has_column(table, "id", types["id"]):
        raise InputError(
            f"its ids have the type {table.types.get('id', 'of no column')} and the index's need {types['id']}, "
            "which would break its joins; to change the type, drop the table and sync again"
        )
    wanted = set(map(engine.folded, types))
    for title in table.types:
        if title not in old.copied_columns and engine.folded(title) in wanted:
            raise InputError(f"the index has a column {quoted(title)}, and the table has one of yours; rename yours")


def _differing(found: Cells, wanted: Column) -> Mask:
    """Return where the two differ. Null equals null, and NaN equals NaN."""
    if not isinstance(found, list):
        return differing(found, wanted)
    pairs = zip(found, wanted.to_pylist(), strict=True)
    return np.fromiter((one != other and (one == one or other == other) for one, other in pairs), bool, len(found))
