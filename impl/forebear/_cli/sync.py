"""`forebear sync`: keep labels in a table of a database, under two views of its ancestors and descendants."""

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from forebear._cli import options
from forebear._cli.label import print_room
from forebear._cli.terminal import counted, progress
from forebear._errors import InputError, printable, quoted

if TYPE_CHECKING:
    from forebear._databases.syncing import Summary

_OUT_OF_DATE = 1


def sync(
    database: Annotated[
        str,
        typer.Argument(metavar="DATABASE", help="A postgresql:// URL, or the file of a SQLite or DuckDB database."),
    ],
    table: Annotated[str, typer.Argument(metavar="TABLE", help="Its name, or schema.name.")],
    index_path: Annotated[
        str | None,
        typer.Option("--from", metavar="INDEX", help="Create TABLE from this index, or make it equal to it."),
    ] = None,
    id_column: Annotated[str | None, typer.Option(metavar="NAME", help="The column of ids.")] = None,
    parent_column: Annotated[str | None, typer.Option(metavar="NAME", help="The column of parents.")] = None,
    bits: Annotated[
        int | None,
        typer.Option(metavar="N", help="The width of the labels, 31 by default. Another width labels every row anew."),
    ] = None,
    check: Annotated[bool, typer.Option("--check", help="Change nothing, and exit with 1 if a sync would.")] = False,
    as_json: options.Json = False,
) -> None:
    """Label a table in a database, and give it two views that list each node's descendants and ancestors.

    The first run adds two columns, an index and the views, and remembers its flags. Later runs write only the rows that
    differ. Each is one transaction. The views are out of date between a change of ids or parents and the next sync.
    """
    from forebear._databases.connecting import connected, may_hold_a_password
    from forebear._databases.request import Request
    from forebear._databases.syncing import sync_as_asked
    from forebear._index import load

    if re.search("://.*(@|password=)", table):
        raise InputError("TABLE looks like a URL; give the database first, and then the table")
    if index_path and may_hold_a_password(index_path) and not Path(index_path).exists():
        raise InputError("--from takes the file of an index, and not a database")
    index = None if index_path is None else load(index_path)
    request = Request(table, id_column, parent_column, bits, index, check, will_recur=False)
    with connected(database, writes=not check, may_be_new=index is not None) as connection, progress("Syncing"):
        summary = sync_as_asked(connection, request)
    if as_json:
        print(json.dumps(summary))
    else:
        _print_summary(summary, check=check)
    if check and summary["changed"]:
        raise typer.Exit(_OUT_OF_DATE)


def _print_summary(summary: "Summary", *, check: bool) -> None:
    print(f"{counted(summary['nodes'], 'node')}, depth {summary['depth']:,}, with labels of {summary['bits']} bits.")
    if summary["parent_column"] is None:
        inserted = counted(summary["inserted"], "row")
        rows = f"{inserted} inserted, {summary['updated']:,} updated and {summary['deleted']:,} deleted"
    else:
        print(f"Columns: id {quoted(summary['id_column'])}, parent {quoted(summary['parent_column'])}.")
        rows = f"{counted(summary['updated'], 'row')} updated"
    print_room(summary["room_left"])
    if summary["defined"]:
        print(f"{'To be set up' if check else 'Set up'}: {printable(', '.join(summary['defined']))}.")
    if not summary["changed"]:
        print("Up to date: nothing was written.")
    else:
        print(f"Out of date: a sync would leave {rows}." if check else f"Synced: {rows}.")
