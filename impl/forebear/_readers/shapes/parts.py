"""What a reading takes from one table: its rows that are nodes, in the columns that the reading names."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import Column, lengths_and_bytes, take, to_numbers
from forebear._errors import quoted
from forebear._readers.columns.spellings import ERROR_VALUE, FAILED_LOOKUP, NO_SAVED_VALUE, are_like
from forebear._readers.columns.table import Cells, Table
from forebear._readers.columns.titles import listed, position_of
from forebear._readers.columns.values import are_empty, as_text, is_text, plain_type
from forebear._readers.opening import encodings
from forebear._readers.reading import ROLES, Reading
from forebear._readers.shapes import kept, non_rows
from forebear._readers.shapes.faults import Fault, Note


class Part:
    """One of the tables that make a forest. Its columns are known by their roles, such as "id" and "parent"."""

    def __init__(self, table: Table, reading: Reading, note: Note) -> None:
        self.table, self.reading = table, reading
        roles = {**reading.witnesses, **dict(zip(ROLES[reading.shape], reading.links, strict=False))}
        roles |= {role: column for role, column in (("id", reading.id), ("name", reading.name)) if column is not None}
        self.roles = {role: position_of(table.titles, column) for role, column in roles.items()}
        self.links = [position_of(table.titles, column) for column in reading.links]
        self.kept = kept.wanted_columns(table, reading)

        wanted = sorted({*self.roles.values(), *self.links, *self.kept.values()})
        cells = table.read(wanted, self.roles.get("indent"))
        if reading.shape == "edges":
            node, parent = self.roles["id"], self.roles["parent"]
            cells = non_rows.edges_only(table, with_parent_ids(table, cells, node, parent), node, parent, reading, note)
        else:
            cells = non_rows.paths_only(table, cells, note)
        self.cells = cells

        linking = [*self.links, *([self.roles["id"]] if "id" in self.roles else [])]
        refuse_undecoded(table, cells, [*linking, self.roles.get("name"), *self.kept.values()], reading.encoding)
        for position in linking:
            self._refuse_error_values(position)
        for each in table.notes_on_kept(cells, self.kept.values()):
            note(each)

    def __len__(self) -> int:
        return len(self.cells)

    def column(self, role: str) -> Column:
        return self.cells.columns[self.roles[role]]

    def texts(self, role: str) -> Column | None:
        return as_text(self.column(role)) if role in self.roles else None

    @property
    def description(self) -> str:
        """What the reading rests on, as a message names it."""
        links = self.reading.links[: 2 if self.reading.shape == "nested sets" else None]
        return f"the column{'s' * (len(links) > 1)} {listed(links)}" if links else "the nesting"

    def _refuse_error_values(self, position: int) -> None:
        """Refuse an error value in a column of ids or links. #N/A marks a root only where nothing else does."""
        column, errors = self.cells.columns[position], dict(self.cells.errors.get(position, {}))
        if list(errors.values()).count(FAILED_LOOKUP) == column.null_count:
            errors = {line: value for line, value in errors.items() if value != FAILED_LOOKUP}
        if is_text(column) and _may_have_errors(texts := as_text(column)):
            is_error = are_like(texts, rf"\s*({ERROR_VALUE})" + (f"|{FAILED_LOOKUP}" if are_empty(texts).any() else ""))
            errors |= {int(self.cells.lines[row]): texts[row].as_py().strip() for row in np.flatnonzero(is_error)[:1]}
        if errors:
            line, value = min(errors.items())
            place = f"the column {quoted(self.table.titles[position])}"
            if value == NO_SAVED_VALUE:
                raise self.table.error(
                    line, f"{place} has a formula with no saved value; open the workbook and save it"
                )
            raise self.table.error(line, f"{place} has the error value {value}; mend the formula, or type the value")


def refuse_undecoded(table: Table, cells: Cells, positions: Iterable[int | None], given: str | None) -> None:
    """Refuse a byte in these columns that is not valid in the encoding, which the user may have given."""
    used = [cells.undecoded.get(position, {}) for position in positions if position is not None]
    bytes_at = {line: byte for found in used for line, byte in found.items()}
    if bytes_at and (lines := cells.lines[np.isin(cells.lines, list(bytes_at))]).size:
        line = int(lines[0])
        raise encodings.wrong_encoding(table.where(line), bytes_at[line], str(table.encoding), is_given=bool(given))


def with_parent_ids(table: Table, cells: Cells, node: int, parent: int) -> Cells:
    """Return the cells with plain ids as parents. A copy of the parent's record will do, and so will a list of one."""
    ids, parents = cells.columns[node], cells.columns[parent]
    if pa.types.is_nested(ids.type):
        return cells
    if isinstance(parents, pa.StructArray) and (field := parents.type.get_field_index(table.titles[node])) >= 0:
        parents = pc.struct_field(parents, [field])
    elif isinstance(parents, pa.ListArray | pa.LargeListArray):
        counts = np.diff(offsets := to_numbers(parents.offsets)) * to_numbers(parents.is_valid())
        if (several := np.flatnonzero(counts > 1)).size:
            trouble = (
                f"{table.where(cells.lines[several[0]])}: the row has the parents {quoted(parents[several[0]].as_py())}"
            )
            raise Fault(
                f"{trouble}, and a graph with several parents for a node is not read",
                "choose one",
                "several parents",
                table,
            )
        parents = take(parents.values, np.where(counts, offsets[:-1], -1))
    # An id in a narrow float is the integer that it equals, and parents of its type were rounded as it was.
    if (kind := plain_type(ids)) in (pa.float16(), pa.float32()):
        ids, parents = (each.cast(pa.float64()) if plain_type(each) == kind else each for each in (ids, parents))
    return replace(cells, columns={**cells.columns, node: ids, parent: parents})


def _may_have_errors(texts: Column) -> bool:
    letters = lengths_and_bytes(texts)[1]
    return bool((letters == ord("#")).any() or (letters == ord(":")).any())
