"""PostgreSQL, through psycopg 3. Rows arrive in binary and leave by COPY, so no setting of the session changes them."""

import hashlib
import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Literal

import psycopg
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from psycopg.pq import TransactionStatus
from psycopg.rows import tuple_row

from forebear._arrow import Column
from forebear._databases.engines import types
from forebear._databases.engines.interface import MARK, Cells, Engine, Name, Relation, Row, Stored, fetched, quote
from forebear._errors import InputError, quoted
from forebear._ids import column_of_ids
from forebear._index.file.types import as_text

_KINDS: dict[str, Literal["table", "view", "index"]] = {
    "r": "table",
    "p": "table",
    "v": "view",
    "i": "index",
    "I": "index",
}
_READ_AS_THEY_ARE = ("smallint", "integer", "bigint", "numeric", "real", "double precision", "boolean", "text")
_READ_AS_MICROSECONDS = ("date", "time without time zone", "timestamp without time zone", "timestamp with time zone")

_ROWS_IN_A_MESSAGE = 20_000

_FIND = """
SELECT relkind::text, attname::text, format_type(atttypid, atttypmod)
FROM pg_catalog.pg_class JOIN pg_catalog.pg_namespace AS schema ON schema.oid = relnamespace
LEFT JOIN pg_catalog.pg_attribute ON attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped
WHERE nspname = %s::text AND relname = %s::text ORDER BY attnum
"""
_COLUMNS_USED = """
WITH given (relation, base) AS (SELECT to_regclass(%s), to_regclass(%s))
SELECT attname::text FROM given JOIN pg_catalog.pg_depend ON refclassid = 'pg_class'::regclass AND refobjid = base
JOIN pg_catalog.pg_attribute ON attrelid = base AND attnum = refobjsubid
LEFT JOIN pg_catalog.pg_rewrite AS rule ON classid = 'pg_rewrite'::regclass AND rule.oid = objid
WHERE ev_class = relation OR (classid = 'pg_class'::regclass AND objid = relation)
"""
_DEFERRED = """
SELECT connamespace::regnamespace::text || '.' || quote_ident(conname) FROM pg_catalog.pg_constraint
WHERE condeferred AND to_regclass(%s) IN (conrelid, confrelid)
"""


class PostgreSQL(Engine):
    dialect = "postgresql"
    longest_name = 63
    reserved_titles = ("cmax", "cmin", "ctid", "tableoid", "xmax", "xmin")
    holds_nul = False
    ignores_case = False
    _temporary_schema = "pg_temp"

    def __init__(self, connection: psycopg.Connection[Any]) -> None:
        self._connection = connection
        if connection.info.encoding == "ascii":
            raise InputError("the connection's encoding is SQL_ASCII, which has no text; give it client_encoding=utf8")
        if connection.pgconn.pipeline_status:
            raise InputError("the connection is in pipeline mode, which has no COPY; sync after the pipeline's block")

    @contextmanager
    def transaction(self, *, writes: bool) -> Iterator[None]:
        is_callers = self._connection.info.transaction_status != TransactionStatus.IDLE
        with self._connection.transaction():  # within the caller's, it is a savepoint
            if is_callers:
                self.may_miss_commits = self.run("SHOW transaction_isolation") != [("read committed",)]
            else:  # a writer must see what was committed while it waited for the lock, and a reader one state
                self.run(f"SET TRANSACTION ISOLATION LEVEL {'READ COMMITTED' if writes else 'REPEATABLE READ'}")
            yield

    def run(self, statement: str, *parameters: str | None) -> list[Row]:
        with self._cursor() as cursor:
            cursor.execute(statement, parameters or None, prepare=False)
            return cursor.fetchall() if cursor.description else []

    def lock(self, table: Name, *, exists: bool) -> None:
        if exists:
            self.run(f"LOCK TABLE {self.spelled(table)} IN SHARE ROW EXCLUSIVE MODE")
        else:
            key = int.from_bytes(hashlib.sha256(self.spelled(table).encode()).digest()[:7])
            self.run(f"SELECT pg_advisory_xact_lock({key})")

    def schemas(self) -> list[str]:
        return [name for (name,) in self.run("SELECT nspname::text FROM pg_catalog.pg_namespace")]

    def search_path(self) -> list[str]:
        return [name for (name,) in self.run("SELECT unnest(current_schemas(false))::text")]

    def find(self, name: Name) -> Relation | None:
        if not (rows := self.run(_FIND, *name)):
            return None
        return Relation(name, _KINDS.get(rows[0][0], "other"), {title: kind for _, title, kind in rows if title})

    def rests_on(self, relation: Relation, table: Name, title: str | None = None) -> bool:
        used = self.run(_COLUMNS_USED, self.spelled(relation.name), self.spelled(table))
        return (title,) in used if title else bool(used)

    def is_marked(self, table: Name) -> bool:
        comments = "SELECT 1 FROM pg_catalog.pg_description WHERE objoid = to_regclass(%s) AND description = %s"
        return bool(self.run(comments, self.spelled(table), MARK))

    def spelled_in_view(self, name: Name) -> str:
        return self.spelled(name)

    def create_small(self, table: Name, types: Mapping[str, str]) -> None:
        """Without a primary key it could not be replicated, and after a restore the planner would not know its size."""
        key = next(iter(types))
        self.create(table, {**types, key: f"{types[key]} PRIMARY KEY"})

    def create_b_tree(self, index: Name, table: Name, titles: Sequence[str]) -> None:
        """It leaves out rows without a label, such as the former version of each row that a first sync writes."""
        key, *others = map(quote, titles)
        self._run_deferred_checks(table)
        self.run(
            f"CREATE INDEX {quote(index.name)} ON {self.spelled(table)} ({key}) "
            f"INCLUDE ({', '.join(others)}) WHERE {key} IS NOT NULL"
        )

    def replace_view(self, view: Name, query: str) -> None:
        """Where it can, it keeps the privileges on the view, and the user's views that read it."""
        try:
            with self._connection.transaction():
                self.run(f"CREATE OR REPLACE VIEW {self.spelled(view)} AS {query}")
        except psycopg.errors.InvalidTableDefinition:  # the ids have another type
            super().replace_view(view, query)

    def alter(self, table: Name, change: str) -> None:
        self._run_deferred_checks(table)
        super().alter(table, change)

    def label_type(self, bits: int) -> str:
        return "integer" if bits < 32 else "bigint"

    def stored(self, column: Column) -> Stored:
        return types.in_postgresql(column)

    def read(self, table: Relation, titles: Sequence[str]) -> list[Cells]:
        if self.run("SELECT row_security_active(%s::text)", self.spelled(table.name)) == [(True,)]:
            raise InputError(
                f"row-level security may hide rows of {quoted(table.name.name)} from this role; "
                "sync as one that sees them all, such as the table's owner"
            )
        selected = ", ".join(_selected(quote(title), table.types[title]) for title in titles)
        with self._cursor() as cursor:
            cursor.execute(f"SELECT {selected} FROM {self.spelled(table.name)}", binary=True, prepare=False)
            return fetched(cursor, len(titles))

    def insert(self, table: Name, columns: Mapping[str, Cells]) -> None:
        rows = pa.Table.from_arrays(list(map(_for_csv, columns.values())), list(columns))
        target = f"{self.spelled(table)} ({', '.join(map(quote, columns))})"
        with self._cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN (FORMAT csv, ENCODING 'UTF8')") as copy:
            for batch in rows.to_batches(_ROWS_IN_A_MESSAGE):
                pyarrow.csv.write_csv(batch, lines := io.BytesIO(), pyarrow.csv.WriteOptions(include_header=False))
                copy.write(lines.getvalue())

    def analyze(self, table: Name) -> None:
        self.run(f"ANALYZE {self.spelled(table)}")

    def _cursor(self) -> psycopg.Cursor[Row]:
        """The connection's own cursors may be set to return dicts, or to bind parameters otherwise."""
        return psycopg.Cursor(self._connection, row_factory=tuple_row)

    def _run_deferred_checks(self, table: Name) -> None:
        """A table cannot be altered while checks of its rows wait for the commit, as those of Django's keys do."""
        if constraints := ", ".join(name for (name,) in self.run(_DEFERRED, self.spelled(table))):
            self.run(f"SET CONSTRAINTS {constraints} IMMEDIATE")
            self.run(f"SET CONSTRAINTS {constraints} DEFERRED")


def _selected(column: str, kind: str) -> str:
    if kind.partition("(")[0] in _READ_AS_THEY_ARE:
        return column
    if kind in (*_READ_AS_MICROSECONDS, "interval"):
        return f"(extract(epoch FROM {column}) * 1000000)::bigint"
    return f"{column}::text"


def _for_csv(cells: Cells) -> Column:
    if isinstance(cells, list):
        return column_of_ids(cells)
    if pa.types.is_duration(cells.type):
        return pc.replace_substring_regex(cells.cast(pa.int64()).cast(pa.large_string()), ".+", r"\0 microseconds")
    return as_text(cells) if pa.types.is_temporal(cells.type) else cells
