"""SQLite, through Python's sqlite3. A transaction that writes is the only one that does, so it needs no other lock."""

import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress

from forebear._arrow import Column
from forebear._databases.engines import types
from forebear._databases.engines.interface import MARK, Cells, Engine, Name, Relation, Row, Stored, fetched, quote
from forebear._errors import InputError

_LEAST_VERSION = (3, 35)
_COLUMNS = {
    "table": "SELECT name, lower(type) FROM pragma_table_xinfo(?, ?)",
    "index": "SELECT name, '' FROM pragma_index_info(?, ?)",
}


class SQLite(Engine):
    dialect = "sqlite"
    _temporary_schema = "temp"

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection
        if sqlite3.sqlite_version_info < _LEAST_VERSION:
            raise InputError(f"sync needs SQLite 3.35 or later, and this Python has {sqlite3.sqlite_version}")

    @contextmanager
    def transaction(self, *, writes: bool) -> Iterator[None]:
        if self._connection.in_transaction:
            begin, commit, undo = "SAVEPOINT forebear", "RELEASE forebear", ["ROLLBACK TO forebear", "RELEASE forebear"]
        else:
            begin, commit, undo = "BEGIN IMMEDIATE" if writes else "BEGIN", "COMMIT", ["ROLLBACK"]
        self.run(begin)
        callers_factory, self._connection.text_factory = self._connection.text_factory, str
        try:
            yield
            self.run(commit)
        except BaseException:
            if self._connection.in_transaction:  # a full disk, for one, has ended it already
                for statement in undo:
                    self.run(statement)
            raise
        finally:
            self._connection.text_factory = callers_factory

    def run(self, statement: str, *parameters: str | None) -> list[Row]:
        with self._cursor() as cursor:
            return cursor.execute(statement, parameters).fetchall()

    def schemas(self) -> list[str]:
        return [name for _, name, _ in self.run("PRAGMA database_list")]

    def search_path(self) -> list[str]:
        return [name for name in self.schemas() if name != self._temporary_schema]

    def find(self, name: Name) -> Relation | None:
        if not (entry := self._entry(name)):
            return None
        kind, exact, _, _ = entry
        columns = self.run(_COLUMNS[kind], exact, name.schema) if kind in _COLUMNS else []
        return Relation(Name(name.schema, exact), kind, dict(columns))

    def rests_on(self, relation: Relation, table: Name, title: str | None = None) -> bool:
        kind, _, base, definition = self._entry(relation.name)
        if title and quote(title) not in definition:
            return False
        if kind == "index":
            return self.folded(base) == self.folded(table.name)
        return self.folded(f" {quote(table.name)} AS ") in self.folded(definition)

    def is_marked(self, table: Name) -> bool:
        return f"/* {MARK} */" in self._entry(table)[-1]

    def create_marked(self, table: Name, types: Mapping[str, str]) -> None:
        self.create(table, {**types, "depth": f"/* {MARK} */ {types['depth']}"})

    def retype(self, table: Name, title: str, declared: str) -> None:
        self.alter(table, f"DROP COLUMN {quote(title)}")
        self.alter(table, f"ADD COLUMN {quote(title)} {declared}")

    def label_type(self, bits: int) -> str:
        return "integer"

    def stored(self, column: Column) -> Stored:
        return types.in_sqlite(column)

    def read(self, table: Relation, titles: Sequence[str]) -> list[Cells]:
        # The connection's converters go by a column's declared type or its title. The sign and the alias hide both.
        selected = ", ".join(f"+source.{quote(title)} AS cell" for title in titles)
        with self._cursor() as cursor:
            return fetched(cursor.execute(f"SELECT {selected} FROM {self.spelled(table.name)} AS source"), len(titles))

    def insert(self, table: Name, columns: Mapping[str, Cells]) -> None:
        target = f"{self.spelled(table)} ({', '.join(map(quote, columns))})"
        listed = [cells if isinstance(cells, list) else cells.to_pylist() for cells in columns.values()]
        with self._cursor() as cursor:
            cursor.executemany(
                f"INSERT INTO {target} VALUES ({', '.join('?' * len(listed))})", zip(*listed, strict=True)
            )

    def _discard(self, staged: Name) -> None:
        self.run(f"DELETE FROM {self.spelled(staged)}")
        with suppress(sqlite3.OperationalError):  # no table can be dropped while a query of the caller's is half read
            super()._discard(staged)

    def _entry(self, name: Name) -> Row:
        """Return the kind, the exact name, the table and the definition of what has this name, or an empty row."""
        entries = self.run(f"SELECT type, name, tbl_name, sql FROM {quote(name.schema)}.sqlite_master")
        wanted = self.folded(name.name)
        return next((entry for entry in entries if entry[0] != "trigger" and self.folded(entry[1]) == wanted), ())

    def _cursor(self) -> closing[sqlite3.Cursor]:
        cursor = sqlite3.Cursor(self._connection)
        cursor.row_factory = None
        return closing(cursor)
