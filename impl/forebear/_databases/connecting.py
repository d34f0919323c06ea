"""Opens the database that the command line names, and words its driver's errors. No message has the password."""

import re
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from importlib import import_module
from pathlib import Path

from forebear._errors import InputError, printable

_POSTGRESQL = re.compile(r"postgres(?:ql)?(?:\+\w+)?://(.*)", re.DOTALL | re.IGNORECASE)
_MAY_HOLD_A_PASSWORD = re.compile(r"://|:.*@|(?:password|pwd)\s*=", re.DOTALL | re.IGNORECASE)
_EXPECTED = "DATABASE is a postgresql:// URL, or the file of a SQLite or DuckDB database"

_DUCKDB_SUFFIXES = (".duckdb", ".ddb")
_SQLITE_SUFFIXES = (".sqlite", ".sqlite3", ".db")
_SECONDS_TO_WAIT = 60
"""For another writer of a SQLite database."""


def may_hold_a_password(text: str) -> bool:
    return bool(_MAY_HOLD_A_PASSWORD.search(text))


@contextmanager
def connected(database: str, *, writes: bool, may_be_new: bool) -> Iterator[object]:
    """Yield a connection with no transaction open. An error of its driver becomes an InputError."""
    if url := _POSTGRESQL.fullmatch(database):
        with _postgresql(url[1]) as connection:
            yield connection
        return
    path = Path(database)
    if may_hold_a_password(database) and not path.is_file():
        raise InputError(f"{_EXPECTED}, and this one is neither")
    opened = _duckdb if _is_duckdb(path, may_be_new) else _sqlite
    is_new = not path.exists()
    with opened(None if is_new and not writes else path, writes=writes) as connection:
        yield connection


def _is_duckdb(path: Path, may_be_new: bool) -> bool:
    """Tell by the file's first bytes, or by its suffix if it is new or empty."""
    if not path.exists() and may_be_new and path.suffix.lower() in _DUCKDB_SUFFIXES + _SQLITE_SUFFIXES:
        return path.suffix.lower() in _DUCKDB_SUFFIXES
    if not path.is_file():
        advice = "end a new one's name with .sqlite or .duckdb" if may_be_new else _EXPECTED
        raise InputError(f"there is no file {printable(str(path))}; {advice}")
    with path.open("rb") as stream:
        head = stream.read(16)
    if head[8:12] != b"DUCK" and head not in (b"", b"SQLite format 3\0"):
        raise InputError(f"{printable(str(path))} is no database; {_EXPECTED}")
    return head[8:12] == b"DUCK" if head else path.suffix.lower() in _DUCKDB_SUFFIXES


@contextmanager
def _sqlite(path: Path | None, *, writes: bool) -> Iterator[object]:
    import sqlite3

    try:
        with closing(sqlite3.connect(path.absolute() if path else ":memory:", timeout=_SECONDS_TO_WAIT)) as connection:
            connection.execute(f"PRAGMA query_only = {not writes}")
            connection.execute("PRAGMA foreign_keys = ON")
            yield connection
    except sqlite3.Error as error:
        raise InputError(f"SQLite: {error}") from None


@contextmanager
def _duckdb(path: Path | None, *, writes: bool) -> Iterator[object]:
    _require_driver("duckdb", "DuckDB")
    import duckdb

    try:
        name = str(path.absolute()) if path else ":memory:"
        with duckdb.connect(name, read_only=bool(path and not writes)) as connection:
            connection.execute("SET enable_progress_bar = false")
            yield connection
    except duckdb.Error as error:
        raise InputError(f"DuckDB: {error}") from None
    except RuntimeError as error:
        if str(error) == "Query interrupted":  # by a signal
            raise KeyboardInterrupt from None
        raise


@contextmanager
def _postgresql(address: str) -> Iterator[object]:
    _require_driver("psycopg", "PostgreSQL")
    import psycopg

    url = f"postgresql://{address}"
    passwords = _passwords_in(url)
    try:
        with closing(psycopg.connect(url, autocommit=True, client_encoding="utf8")) as connection:
            yield connection
    except psycopg.Error as error:
        message = str(error).strip().replace("\t", "  ")
        for password in passwords:
            message = re.sub(rf"(?<!\w){re.escape(password)}(?!\w)", "…", message)
        raise InputError(f"PostgreSQL: {message}") from None


def _passwords_in(url: str) -> list[str]:
    """Raises InputError for a URL that is malformed: libpq would quote it, or take part of a password for the host."""
    import psycopg.conninfo

    with suppress(psycopg.Error, UnicodeError):
        fields = psycopg.conninfo.conninfo_to_dict(url)
        login, place = re.findall(r"://(?:([^@/]*)@)?([^?]*)", url)[0]
        is_plain = (
            "@" not in place
            and not re.search(r"[?&]\w+=", login)
            and not may_hold_a_password(f"{fields.get('dbname')}")
        )
        if is_plain and re.fullmatch("[0-9,]*", str(fields.get("port", ""))):
            return [str(value) for key, value in fields.items() if key.endswith("password") and value]
    raise InputError(
        "the URL is not of the form postgresql://user:password@host:port/database; in a password, write @ as %40, "
        "/ as %2F, % as %25 and a space as %20, or set PGPASSWORD instead"
    )


def _require_driver(module: str, database: str) -> None:
    try:
        import_module(module)
    except ImportError as error:
        raise InputError(
            f"{database} needs the package {module}, which cannot be imported ({error}); "
            f'in a clone of Forebear, run: pip install ".[{database.lower()}]"'
        ) from None
