"""Labels a table of the user's. Its old labels are only wishes to the marker: the certificate judges the new ones."""

from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext, suppress

import numpy as np
import pyarrow as pa

from forebear._arrow import TEXT, from_numbers, to_mask, to_numbers
from forebear._core.forest import Forest
from forebear._databases.engines.interface import Cells, Engine, Relation, as_ids, picked
from forebear._databases.naming import column_meant, listing
from forebear._databases.parents import Parents
from forebear._databases.plan import Plan, has_column
from forebear._databases.request import MOST_BITS, USUAL_BITS, Request
from forebear._databases.settings import OWN_COLUMNS, OWN_DEPTH, OWN_LABEL, Settings
from forebear._errors import InputError, option, quoted
from forebear._kernels.engine import Array, forced
from forebear._kernels.watch import Watch
from forebear._labeling.labeling import NO_LABEL, Labeling, label, relabeled

_ROWS_WORTH_COMPILING = 20_000


class OwnTable:
    """Reads the table, and works out its `plan`. Raises InputError if its rows are no forest, or do not fit."""

    def __init__(self, engine: Engine, table: Relation, old: Settings | None, request: Request) -> None:
        self._engine = engine
        if old is None:
            _refuse_taken_columns(engine, table)
        id_column, parent_column = self._linking = _linking_columns(table, old, request)
        bits = int(request.bits or (old and old.bits) or USUAL_BITS)
        types = {OWN_LABEL: engine.label_type(bits), OWN_DEPTH: "integer"}

        ids, self._parents, labels, depths = self._read(table, types)
        is_as_before = old and old.parent_column == parent_column and (labels != NO_LABEL).any()
        root_marker = old.root_marker if old and is_as_before else self._parents.root_marker()
        with _compiling_early(len(ids)) if request.will_recur else nullcontext():
            forest = self._parents.forest(root_marker)
            self._labeling = _relabeled(forest, old, labels) if old and old.bits == bits else label(forest, bits=bits)
        self.nodes, self.depth, self.room_left = len(forest), forest.depth, self._labeling.room_left

        self._labels = self._labeling.labels.astype(np.int64)
        rows = np.flatnonzero((labels != self._labels) | (depths != forest.depths))
        updated = {
            id_column: picked(ids, rows),
            OWN_LABEL: from_numbers(self._labels[rows]),
            OWN_DEPTH: from_numbers(forest.depths[rows]),
        }
        settings = Settings(self._labeling.decoder, id_column, parent_column, bits, root_marker)
        self.plan = Plan(table.name, table, settings, types, updated=updated)

    def first_wrong_row(self, table: Relation) -> str | None:
        """Read the table again, and describe a row that is not as it was certified."""
        ids, parents, labels, depths = self._read(table, self.plan.types)
        rows, forest = self._parents.rows_by_id.of_column(as_ids(ids)), self._labeling.forest
        if not (is_wrong := rows < 0).any():
            is_wrong = (labels != self._labels[rows]) | (depths != forest.depths[rows])
            is_wrong |= np.where(parents.rows < 0, parents.rows, rows[parents.rows]) != self._parents.rows[rows]
        if is_wrong.any():
            return f"the row with the id {quoted(as_ids(ids)[int(np.argmax(is_wrong))].as_py())}"
        return None if len(rows) == len(forest) else "the number of rows"

    def _read(self, table: Relation, types: Mapping[str, str]) -> tuple[Cells, Parents, Array, Array]:
        """Return the ids, the parents, the labels and the depths."""
        ours = [title for title, declared in types.items() if has_column(table, title, declared)]
        # An id that is a date is read like an odd type, as text, since microseconds could not be written back.
        dated = {title: "" for title in self._linking if table.types[title].startswith(("date", "time", "interval"))}
        ids, parents, *others = self._engine.read(table._replace(types=table.types | dated), [*self._linking, *ours])
        numbers = dict.fromkeys(types, np.full(len(ids), NO_LABEL)) | dict(
            zip(ours, map(_integers, others), strict=True)
        )
        return ids, Parents(as_ids(ids), as_ids(parents)), numbers[OWN_LABEL], numbers[OWN_DEPTH]


def _compiling_early(rows: int) -> AbstractContextManager[None]:
    """The kernels would be compiled after some syncs anyway, and an application would rather wait at its first."""
    if rows < _ROWS_WORTH_COMPILING:
        return nullcontext()
    from forebear._kernels.compiler import IS_ON

    return forced(compiled=IS_ON)


def _integers(cells: Cells) -> Array:
    """Return a column of ours, with NO_LABEL for all that is no integer. SQLite lets anything be put there."""
    if isinstance(cells, list):
        return np.array([cell if type(cell) is int else NO_LABEL for cell in cells], np.int64)
    return np.where(to_mask(cells.is_valid()), to_numbers(cells), NO_LABEL)


def _relabeled(forest: Forest, old: Settings, labels: Array) -> Labeling:
    if labeling := relabeled(forest, old.decoder, labels, Watch(enabled=True)):
        return labeling
    more = USUAL_BITS if old.decoder.bits < USUAL_BITS else MOST_BITS
    raise InputError(
        f"the room has run out: {len(forest):,} nodes of depth {forest.depth:,} do not fit its labels of "
        f"{old.bits} bits; start afresh with {option('bits', more)}, "
        "which gives every row a new label"
    )


def _refuse_taken_columns(engine: Engine, table: Relation) -> None:
    for title in table.types:
        if engine.folded(title).decode() in OWN_COLUMNS:
            raise InputError(
                f"it has a column {quoted(title)} that no sync under this name added; rename that column if it is "
                "yours, or if the table was renamed or copied, remove what sync added, as the manual shows"
            )


def _linking_columns(table: Relation, old: Settings | None, request: Request) -> tuple[str, str]:
    """Return the columns of ids and of parents: those given, else those remembered, else those whose titles say so."""
    id_column, parent_column = request.id_column, request.parent_column
    if old:
        id_column = old.id_column if id_column is None else id_column
        parent_column = old.parent_column if parent_column is None else parent_column
    users = table._replace(types={title: kind for title, kind in table.types.items() if title not in OWN_COLUMNS})
    if id_column is not None:
        id_column = column_meant(users, id_column, "id_column")
    if parent_column is not None:
        parent_column = column_meant(users, parent_column, "parent_column")
    if id_column is None or parent_column is None:
        id_column, parent_column = _by_titles(users, id_column, parent_column)
    if id_column == parent_column:
        raise InputError(f"the column {quoted(id_column)} cannot hold both the ids and the parents")
    return id_column, parent_column


def _by_titles(table: Relation, id_column: str | None, parent_column: str | None) -> tuple[str, str]:
    """The values are no evidence here: the table may be empty, and the choice is remembered."""
    from forebear._readers import id_and_parent

    no_rows = pa.table({title: pa.nulls(0, TEXT) for title in table.types})
    with suppress(InputError):
        found = id_and_parent(no_rows, table.name.name, id_column, parent_column)
        if set(found) <= table.types.keys():
            return found
    raise InputError(f"{listing(table)}; say which to use with {option('id_column')} and {option('parent_column')}")
