"""DuckDB. Rows come and go as Arrow. It has no locks: of two writers that change one row, the second fails."""

import secrets
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

import duckdb
import pyarrow as pa

from forebear._arrow import TEXT, Column, whole
from forebear._databases.engines import types
from forebear._databases.engines.interface import MARK, Cells, Engine, Name, Relation, Row, Stored, quote

_READ_AS_THEY_ARE = (
    *(sign + size for sign in ("", "u") for size in ("tinyint", "smallint", "integer", "bigint")),
    *("decimal", "float", "double", "boolean", "varchar"),
)
_READ_AS_MICROSECONDS = ("date", "time", "timestamp", "timestamp with time zone", "interval")

_HERE = "database_name = current_database() AND schema_name = $1"
_ENTRIES = f"""
SELECT 'table', table_name, sql FROM duckdb_tables() WHERE {_HERE}
UNION ALL SELECT 'view', view_name, sql FROM duckdb_views() WHERE {_HERE}
"""
_COLUMNS = f"""
SELECT column_name, lower(data_type), comment FROM duckdb_columns()
WHERE {_HERE} AND table_name = $2 ORDER BY column_index
"""


class DuckDB(Engine):
    dialect = "duckdb"
    divided_by = "//"
    has_b_trees = False  # its indexes serve no range of a join, and stop updates of rows that a foreign key refers to
    _temporary_schema = ""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self._connection = connection
        self._has_written = False
        [(self._catalog,)] = self.run("SELECT current_database()")

    @contextmanager
    def transaction(self, *, writes: bool) -> Iterator[None]:
        # The driver does not tell whether a transaction is open, and a second BEGIN would abort it.
        self.may_miss_commits = is_callers = self.run("SELECT txid_current()") == self.run("SELECT txid_current()")
        if not is_callers:
            self._connection.begin()
        try:
            yield
        except BaseException:
            with suppress(duckdb.Error):
                if not is_callers:
                    self._connection.rollback()
                elif self._has_written:  # there are no savepoints, so the caller must be kept from committing half
                    self.run("SELECT error('forebear.sync failed')")
            raise
        if not is_callers:
            self._connection.commit()

    def run(self, statement: str, *parameters: str | None) -> list[Row]:
        self._has_written |= not statement.lstrip().startswith("SELECT")
        return self._connection.execute(statement, parameters).fetchall()

    def schemas(self) -> list[str]:
        listed = "SELECT schema_name FROM duckdb_schemas() WHERE database_name = current_database()"
        return [name for (name,) in self.run(listed)]

    def search_path(self) -> list[str]:
        return [name for (name,) in self.run("SELECT current_schema()")]

    def find(self, name: Name) -> Relation | None:
        if not (entry := self._entry(name)):
            return None
        kind, exact, _ = entry
        columns = self.run(_COLUMNS, name.schema, exact) if kind == "table" else []
        return Relation(Name(name.schema, exact), kind, {title: declared for title, declared, _ in columns})

    def rests_on(self, relation: Relation, table: Name, title: str | None = None) -> bool:
        """A view in DuckDB follows nothing that is renamed, and its definition quotes a name only if it must."""
        definition = self.folded(self._entry(relation.name)[-1])
        return any(self.folded(f" {name} AS ") in definition for name in (table.name, quote(table.name)))

    def is_marked(self, table: Name) -> bool:
        return any(comment == MARK for _, _, comment in self.run(_COLUMNS, *table))

    def spelled(self, name: Name) -> str:
        """With the catalog, since a schema may have the name of the file."""
        if name.schema == self._temporary_schema:
            return f"temp.main.{quote(name.name)}"
        return f"{quote(self._catalog)}.{super().spelled(name)}"

    def stored(self, column: Column) -> Stored:
        return types.in_duckdb(column)

    def read(self, table: Relation, titles: Sequence[str]) -> list[Cells]:
        selected = (f"{_selected(quote(title), table.types[title])} AS c{place}" for place, title in enumerate(titles))
        rows = pa.table(self._connection.sql(f"SELECT {', '.join(selected)} FROM {self.spelled(table.name)}"))
        return [
            whole(cells.cast(TEXT) if cells.type in (pa.string(), pa.string_view()) else cells)
            for cells in rows.columns
        ]

    def insert(self, table: Name, columns: Mapping[str, Cells]) -> None:
        arrays = [pa.array(cells) if isinstance(cells, list) else cells for cells in columns.values()]
        rows = f"forebear_{secrets.token_hex(8)}"
        self._connection.register(rows, pa.Table.from_arrays(arrays, [f"c{place}" for place in range(len(arrays))]))
        self.run(f"INSERT INTO {self.spelled(table)} ({', '.join(map(quote, columns))}) SELECT * FROM {rows}")
        self._connection.unregister(rows)

    def _entry(self, name: Name) -> Row:
        """Return the kind, the exact name and the definition of what has this name, or an empty row."""
        wanted = self.folded(name.name)
        return next((entry for entry in self.run(_ENTRIES, name.schema) if self.folded(entry[1]) == wanted), ())


def _selected(column: str, kind: str) -> str:
    if kind.partition("(")[0] in _READ_AS_THEY_ARE:
        return column
    return f"epoch_us({column})" if kind in _READ_AS_MICROSECONDS else f"CAST({column} AS VARCHAR)"
