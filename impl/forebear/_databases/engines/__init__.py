"""The three databases behind one interface. A driver is imported only by whoever has a connection of it."""

import sys

from forebear._databases.engines.interface import Engine
from forebear._errors import InputError


def engine_for(connection: object) -> Engine:
    """Return the engine that speaks through a caller's connection."""
    if (psycopg := sys.modules.get("psycopg")) and isinstance(connection, psycopg.Connection):
        from forebear._databases.engines.postgresql import PostgreSQL

        return PostgreSQL(connection)
    if (sqlite3 := sys.modules.get("sqlite3")) and isinstance(connection, sqlite3.Connection):
        from forebear._databases.engines.sqlite import SQLite

        return SQLite(connection)
    if (duckdb := sys.modules.get("duckdb")) and isinstance(connection, duckdb.DuckDBPyConnection):
        from forebear._databases.engines.duckdb import DuckDB

        return DuckDB(connection)
    kind = type(connection)  # its value may be a URL with a password
    raise InputError(
        f"sync takes an open connection of psycopg 3, sqlite3 or duckdb, not a {kind.__module__}.{kind.__name__}; "
        "from SQLAlchemy give session.connection().connection.driver_connection, and from Django connection.connection"
    )
