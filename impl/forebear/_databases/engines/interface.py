"""What a sync asks of a database, and the SQL that all three share.

A statement has either names in it or parameters, never both, so a driver cannot take a name's % or ? for a parameter.
"""

import secrets
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, Literal, NamedTuple, Protocol

from forebear._arrow import Column, take
from forebear._ids import column_of_ids
from forebear._kernels.engine import Array

Row = tuple[Any, ...]
"""As a driver returns it."""

Cells = Column | list[object]
"""The values of one column, as the driver gives them fastest. Those of SQLite may be of mixed types."""

MARK = "Written by forebear sync"
"""The comment by which a table that was made from an index is told from a later one of the same name."""

_ROWS_AT_ONCE = 500
"""So few that they are gone before Python's collector of garbage looks at them."""


class Name(NamedTuple):
    schema: str
    name: str


class Relation(NamedTuple):
    """An entry of the database's catalogue."""

    name: Name
    kind: Literal["table", "view", "index", "other"]
    types: dict[str, str]
    """The type of each column in lower case, in the order of the columns."""


class Stored(NamedTuple):
    """A column of an index as a database holds it."""

    declared: str
    cells: Column


def quote(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


class Engine(ABC):
    dialect: str
    divided_by = "/"
    """The operator that divides integers and drops the remainder."""
    longest_name = 1_000
    """In bytes."""
    reserved_titles: tuple[str, ...] = ()
    has_b_trees = True
    holds_nul = True
    """Whether a text may contain the character NUL."""

    ignores_case = True
    may_miss_commits = False
    """Whether another writer may have committed rows that this transaction does not see."""
    _temporary_schema: str

    @abstractmethod
    def transaction(self, *, writes: bool) -> AbstractContextManager[None]:
        """Join the caller's transaction, or else begin one and commit it. After an error nothing of it can commit."""

    @abstractmethod
    def run(self, statement: str, *parameters: str | None) -> list[Row]:
        """Run one statement, and return its rows if it has any."""

    def lock(self, table: Name, *, exists: bool) -> None:  # noqa: B027
        """Keep other writers from the table until the transaction ends, if the transaction itself does not."""

    # The catalogue

    @abstractmethod
    def schemas(self) -> list[str]:
        """Return the names of all schemas."""

    @abstractmethod
    def search_path(self) -> list[str]:
        """Return the schemas in which a table is looked for. A new one goes in the first."""

    @abstractmethod
    def find(self, name: Name) -> Relation | None:
        """Return what has this name in a schema that exists."""

    @abstractmethod
    def rests_on(self, relation: Relation, table: Name, title: str | None = None) -> bool:
        """Whether a view or an index of ours uses the table, and this column of it. It follows both to new names."""

    @abstractmethod
    def is_marked(self, table: Name) -> bool:
        """Whether `create_marked` made the table."""

    def folded(self, name: str) -> bytes:
        """Return a name in the form in which the database compares it. Only ASCII letters have a case there."""
        return name.encode().lower() if self.ignores_case else name.encode()

    def spelled(self, name: Name) -> str:
        """Return the name for a statement."""
        return f"{quote(name.schema)}.{quote(name.name)}"

    def spelled_in_view(self, name: Name) -> str:
        """Return the name for the query of a view in the same schema. A file may be attached under any name."""
        return quote(name.name)

    # Definitions

    def create(self, table: Name, types: Mapping[str, str]) -> None:
        columns = ", ".join(f"{quote(title)} {declared}" for title, declared in types.items())
        self.run(f"CREATE TABLE {self.spelled(table)} ({columns})")

    def create_small(self, table: Name, types: Mapping[str, str]) -> None:
        """Make a table of a few rows, which differ in their first column."""
        self.create(table, types)

    def create_marked(self, table: Name, types: Mapping[str, str]) -> None:
        self.create(table, types)
        self.run(f"COMMENT ON COLUMN {self.spelled(table)}.depth IS '{MARK}'")

    def create_b_tree(self, index: Name, table: Name, titles: Sequence[str]) -> None:
        """Make an index that is searched by the first of the columns, and holds the others."""
        self.run(f"CREATE INDEX {self.spelled(index)} ON {quote(table.name)} ({', '.join(map(quote, titles))})")

    def replace_view(self, view: Name, query: str) -> None:
        self.run(f"DROP VIEW {self.spelled(view)}")
        self.run(f"CREATE VIEW {self.spelled(view)} AS {query}")

    def alter(self, table: Name, change: str) -> None:
        self.run(f"ALTER TABLE {self.spelled(table)} {change}")

    def retype(self, table: Name, title: str, declared: str) -> None:
        """Give a column another type, and empty it."""
        self.alter(table, f"ALTER COLUMN {quote(title)} TYPE {declared} USING NULL")

    def label_type(self, bits: int) -> str:
        """Return the type for a column of labels in a table of the user's."""
        return "bigint"

    @abstractmethod
    def stored(self, column: Column) -> Stored:
        """Return a column of an index in the nearest type that changes no value."""

    # Rows

    @abstractmethod
    def read(self, table: Relation, titles: Sequence[str]) -> list[Cells]:
        """Return these columns of all rows. Dates, times and durations come as microseconds, and odd types as text."""

    @abstractmethod
    def insert(self, table: Name, columns: Mapping[str, Cells]) -> None:
        """Add rows by the database's path for bulk."""

    def update(self, table: Name, key: str, columns: Mapping[str, Cells]) -> None:
        """Set the other columns of the rows whose keys are given."""
        settings = ", ".join(f"{quote(title)} = staged.{quote(title)}" for title in columns if title != key)
        with self._staged(table, columns) as staged:
            self.run(
                f"UPDATE {self.spelled(table)} AS kept SET {settings} FROM {staged} AS staged "
                f"WHERE kept.{quote(key)} = staged.{quote(key)}"
            )

    def delete(self, table: Name, key: str, keys: Cells) -> None:
        with self._staged(table, {key: keys}) as staged:
            self.run(f"DELETE FROM {self.spelled(table)} WHERE {quote(key)} IN (SELECT * FROM {staged})")

    def analyze(self, table: Name) -> None:  # noqa: B027
        """Tell the planner that the table has been filled, if it needs to be told."""

    @contextmanager
    def _staged(self, table: Name, columns: Mapping[str, Cells]) -> Iterator[str]:
        """Put rows in a temporary table with the types of the table's own columns. After an error it is rolled back."""
        staged, titles = Name(self._temporary_schema, f"forebear_{secrets.token_hex(8)}"), map(quote, columns)
        self.run(f"CREATE TEMP TABLE {staged.name} AS SELECT {', '.join(titles)} FROM {self.spelled(table)} LIMIT 0")
        self.insert(staged, columns)
        self.analyze(staged)
        yield self.spelled(staged)
        self._discard(staged)

    def _discard(self, staged: Name) -> None:
        self.run(f"DROP TABLE {self.spelled(staged)}")


class _Cursor(Protocol):
    def fetchmany(self, size: int, /) -> Sequence[Row]: ...


def picked(cells: Cells, rows: Array) -> Cells:
    return [cells[row] for row in rows.tolist()] if isinstance(cells, list) else take(cells, rows)


def as_ids(cells: Cells) -> Column:
    return column_of_ids(cells) if isinstance(cells, list) else cells


def fetched(cursor: _Cursor, width: int) -> list[Cells]:
    """Return the result of a query, column by column."""
    columns: list[list[object]] = [[] for _ in range(width)]
    while rows := cursor.fetchmany(_ROWS_AT_ONCE):
        for column, cells in zip(columns, zip(*rows, strict=True), strict=True):
            column.extend(cells)
    return list(columns)
