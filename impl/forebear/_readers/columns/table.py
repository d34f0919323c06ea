"""What every container yields, and every shape takes."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, from_numbers, whole
from forebear._errors import InputError, quoted
from forebear._kernels.engine import Array
from forebear._readers.columns.spellings import NO_SAVED_VALUE

ROWS_SAMPLED = 200
_READ_AHEAD = 32
"""A second pass over a file also takes so many of its first columns, so that a third is seldom needed."""
_REPEATS_MERGED = "repeats the value of a merged cell above, so a total counts it again"

Record = Mapping[Any, Any]

Row = tuple[int, list[str]]
"""The line on which a row of text starts, and its cells."""


class SuspectRow(NamedTuple):
    """A row that may be no node: it begins with #, or has too few cells."""

    first_cell: str
    cells: int


@dataclass(frozen=True)
class Cells:
    """Some columns of a table, by position, and the line or number of each row."""

    columns: Mapping[int, Column]
    lines: Array
    suspects: Mapping[int, SuspectRow] = field(default_factory=dict)
    """By line."""
    undecoded: Mapping[int, Mapping[int, int]] = field(default_factory=dict)
    """By column and line, a byte that is not valid in the encoding. It is no harm in a column that goes unused."""
    errors: Mapping[int, Mapping[int, str]] = field(default_factory=dict)
    """By column and line, a workbook's error value such as #REF!. The column has null in its place."""
    merged: Mapping[int, Sequence[int]] = field(default_factory=dict)
    """By column, the lines that have their value from a merged cell which starts in an earlier row."""

    def __len__(self) -> int:
        return len(self.lines)

    def without(self, rows: Sequence[int] | Array) -> "Cells":
        if not len(rows):
            return self
        stays = np.ones(len(self), bool)
        stays[rows] = False
        columns = {position: column.filter(from_numbers(stays)) for position, column in self.columns.items()}
        return replace(self, columns=columns, lines=self.lines[stays])


@dataclass(frozen=True)
class Heading:
    """The first rows of a grid, in which the header had to be looked for."""

    header: Row | None
    above: Sequence[Row]
    below: Sequence[Row]


class Roles(NamedTuple):
    """The columns of a container that leaves no choice."""

    id: int
    parent: int
    name: int | None = None


@dataclass(frozen=True, kw_only=True)
class Table:
    """Titles, and a way to read columns. Each column is parsed when it is first asked for, and then held."""

    place: str
    titles: Sequence[str]
    parse: Callable[[Sequence[int], int | None], Cells]
    """Takes the arguments of `read`. For text and sheets, each call is a pass over all the rows."""
    file: str | None = None
    heading: Heading | None = None
    roles: Roles | None = None
    enclosing: Array | None = None
    """Where records are nested, the row that each row is a child of, or -1."""
    ignored: Collection[int] = ()
    """Columns that play no role unless named, such as parent.id and team.parent beside a record's own parent_id."""
    skipped: Sequence[str] = ()
    """Records in the container that are no rows, as a note names them."""
    records: Callable[[], Iterator[Record]] | None = None
    """Gives the rows of a dataframe as records, if a column holds lists of records, which may be children."""
    nested_keys: Callable[[], tuple[str, ...]] = tuple
    """Finds the keys that hold lists of records, at any depth, where none was taken for the children."""
    indented: Sequence[int] = ()
    """Columns whose first cells are indented. Text and sheets keep the indent only in the column of an outline."""
    hides_errors: bool = False
    """Whether a cell with an error value comes as an empty one, and is missing from `Cells.errors`."""
    encoding: str | None = None
    """Set for text, whose cells have no types."""
    delimiter: str = ""
    unit: str = "row"
    _parsed: dict[int | None, Cells] = field(default_factory=dict, repr=False)

    def read(self, positions: Sequence[int], indented: int | None = None) -> Cells:
        """Return these columns. Text and sheets lose the space around a cell, except the indent in `indented`."""
        if (cells := self._parsed.get(indented)) is None:
            cells = self.parse(positions, indented)
        elif missing := set(positions) - cells.columns.keys():
            missing |= set(range(min(len(self.titles), _READ_AHEAD) if self.heading else 0)) - cells.columns.keys()
            if len(more := self.parse(sorted(missing), indented)) != len(cells):
                raise InputError(f"{self.place}: it changed while it was read; read it again")
            by_column = ("columns", "undecoded", "errors", "merged")
            cells = replace(cells, **{name: getattr(cells, name) | getattr(more, name) for name in by_column})
        self._parsed[indented] = cells
        return replace(cells, columns={position: cells.columns[position] for position in positions})

    def notes_on_kept(self, cells: Cells, positions: Iterable[int]) -> Iterator[str]:
        """Yield a note for each of these columns in which a workbook's cells do not come as they stand."""
        for position in positions:
            column = f"the column {quoted(self.titles[position])}"
            errors = cells.errors.get(position, {})
            facts = {line: f"has {error_named(value)}, which is kept as null" for line, value in errors.items()}
            for by_line in (facts, dict.fromkeys(cells.merged.get(position, ()), _REPEATS_MERGED)):
                if by_line and (lines := np.intersect1d(list(by_line), cells.lines).tolist()):
                    others = f" ({len(lines):,} such cells in all)" if len(lines) > 1 else ""
                    yield f"{self.where(lines[0])}: {column} {by_line[lines[0]]}{others}"

    @property
    def is_headerless(self) -> bool:
        return self.heading is not None and self.heading.header is None

    @property
    def sample(self) -> Sequence[Row]:
        """The first rows below the header, if it had to be looked for."""
        return self.heading.below if self.heading else []

    def where(self, line: int) -> str:
        return f"{self.place}, {self.unit} {line}"

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.where(line)}: {message}")


def typed_table(place: str, titles: Sequence[str], rows: int, column_at: Callable[[int], Column]) -> Table:
    """For a container that can give any one column."""

    def parse(positions: Sequence[int], indented: int | None) -> Cells:
        return Cells({position: whole(column_at(position)) for position in positions}, np.arange(1, rows + 1))

    return Table(place=place, titles=titles, parse=parse)


def edge_table(place: str, rows: int, column_at: Callable[[int], Column]) -> Table:
    """The ids, and then the parents."""
    return replace(typed_table(place, ["id", "parent"], rows, column_at), roles=Roles(0, 1))


def with_records(table: Table, schema: pa.Schema, batches: Callable[[], Iterable[pa.RecordBatch]]) -> Table:
    """Return the table with its `records`, if Arrow's schema has a column of lists of them."""

    def records() -> Iterator[Record]:
        for batch in batches():
            for start in range(0, len(batch), ROWS_SAMPLED):
                yield from batch.slice(start, ROWS_SAMPLED).to_pylist()

    lists = (kind for kind in schema.types if isinstance(kind, pa.ListType | pa.LargeListType))
    return replace(table, records=records) if any(pa.types.is_struct(kind.value_type) for kind in lists) else table


def error_named(value: str) -> str:
    return "a formula with no saved value" if value == NO_SAVED_VALUE else f"the error value {value}"


def too_many_cells(where: str, cells: int, width: int, delimiter: str) -> InputError:
    return InputError(
        f"{where}: the row has {cells:,} cells where the table has {width:,} columns; "
        f"put a cell that contains {quoted(delimiter)} in quotes"
    )
