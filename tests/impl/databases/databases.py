"""A database of each kind, as a user has it: an argument for the command, and connections of its own driver."""

import sqlite3
from contextlib import closing

import duckdb
import psycopg

import forebear


def quote(name):
    return '"' + name.replace('"', '""') + '"'


class _Database:
    """Its own `connection` commits each statement."""

    placeholder = "?"

    def __init__(self, argument):
        self.argument, self._connection = str(argument), None

    @property
    def connection(self):
        self._connection = self._connection or self.connect()
        return self._connection

    def close(self):
        if self._connection:
            self._connection.close()
        self._connection = None

    def run(self, *statements):
        for statement in statements:
            self.connection.execute(statement)

    def rows(self, query, *parameters):
        return self.connection.execute(query, *([parameters] if parameters else [])).fetchall()

    def insert(self, table, rows):
        if rows := list(rows):
            self.run(f"INSERT INTO {table} VALUES " + ", ".join(f"({', '.join(map(_literal, row))})" for row in rows))

    def create(self, hierarchy, kind="bigint"):
        """The table `tree`, with no constraint."""
        self.run(f"CREATE TABLE tree (id {kind}, parent {kind})")
        self.insert("tree", hierarchy.items())

    def become(self, hierarchy):
        """Change only those rows of `tree` that differ."""
        old = dict(self.rows("SELECT id, parent FROM tree"))
        self.run("BEGIN", *(f"DELETE FROM tree WHERE id = {node}" for node in old.keys() - hierarchy.keys()))
        for node in [node for node in old if hierarchy.get(node, old[node]) != old[node]]:
            self.run(f"UPDATE tree SET parent = {_literal(hierarchy[node])} WHERE id = {node}")
        self.insert("tree (id, parent)", [row for row in hierarchy.items() if row[0] not in old])
        self.run("COMMIT")

    def sync(self, table="tree", **options):
        return forebear.sync(self.connection, table, **options)

    def command(self, cli, *arguments):
        self.close()  # DuckDB opens a file in one way at a time
        return cli("sync", self.argument, *arguments)

    def dump(self):
        """All that is defined, and the rows of each table."""
        entries = sorted(self.rows(self._catalogue), key=repr)
        tables = [name for kind, name, *_ in entries if kind == "table"]
        return entries, [sorted(map(repr, self.rows(f"SELECT * FROM {quote(name)}"))) for name in tables]


def _literal(value):
    if isinstance(value, bytes):
        return f"x'{value.hex()}'"
    return "NULL" if value is None else "'" + value.replace("'", "''") + "'" if isinstance(value, str) else str(value)


class SQLite(_Database):
    _catalogue = "SELECT type, name, sql FROM sqlite_master"

    def connect(self):
        connection = sqlite3.connect(self.argument, timeout=60, isolation_level=None)
        connection.execute("PRAGMA synchronous = OFF")
        return connection


class DuckDB(_Database):
    _catalogue = "SELECT type, name, sql FROM sqlite_master"

    def connect(self):
        return duckdb.connect(self.argument)


class PostgreSQL(_Database):
    placeholder = "%s"
    _catalogue = """
        SELECT CASE relkind WHEN 'r' THEN 'table' ELSE relkind::text END, relname, pg_get_viewdef(oid),
          ARRAY(SELECT attname || ' ' || atttypid FROM pg_attribute WHERE attrelid = oid AND NOT attisdropped)
        FROM pg_class WHERE relnamespace = 'public'::regnamespace
    """

    def connect(self):
        return psycopg.connect(self.argument, autocommit=True, options="-c lock_timeout=60s")

    def empty(self):
        with closing(self.connect()) as connection:
            schemas = "SELECT nspname FROM pg_namespace WHERE nspname !~ '^pg_|^information_schema$'"
            for (schema,) in connection.execute(schemas).fetchall():
                connection.execute(f"DROP SCHEMA {quote(schema)} CASCADE")
            connection.execute("CREATE SCHEMA public")


def differences(table="tree", *, edges=None, views=None, key="id", parent="parent"):
    """One query, so of one state: the rows in which either view and a recursive query differ, or that it repeats."""
    edges, views = edges or table, views or (f"{table}_descendants", f"{table}_ancestors")
    closure = f"""closure (ancestor, descendant, distance) AS (
        SELECT {key}, {key}, 0 FROM {edges}
        UNION ALL SELECT ancestor, child.{key}, distance + 1 FROM closure JOIN {edges} AS child ON {parent} = descendant
    )"""
    unbalanced = (
        f"""SELECT ancestor, descendant, distance
        FROM (SELECT *, 1 AS side FROM closure UNION ALL SELECT *, -1 FROM {view}) AS both_sides
        GROUP BY ancestor, descendant, distance HAVING sum(side) <> 0"""
        for view in views
    )
    return f"WITH RECURSIVE {closure} {' UNION ALL '.join(unbalanced)}"
