"""`forebear sql`: a subtree as a condition for any database, or the decoder as a select list."""

from typing import Annotated

import typer

from forebear._cli.query import IndexPath
from forebear._errors import InputError


def sql(
    index_path: IndexPath,
    under: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NODE", help="Print a condition for the nodes under this id or name. Repeat it for any of several."
        ),
    ] = None,
    decode: Annotated[
        bool, typer.Option("--decode", help="Print a select list that turns a label into `start` and `stop`.")
    ] = False,
    dialect: Annotated[
        str | None, typer.Option(metavar="NAME", help="For --decode: duckdb, postgresql or sqlite.")
    ] = None,
    column: Annotated[str, typer.Option(metavar="NAME", help="What the query calls the label column.")] = "label",
    prefix: Annotated[
        str, typer.Option(metavar="TEXT", help="For --decode: put this before `start` and `stop`.", show_default=False)
    ] = "",
) -> None:
    """Print SQL on the label column: a WHERE condition for the nodes under one node, or the decoder.

    The condition is made of integer ranges, which a B-tree index serves. The decoder compares any two labels and joins
    sets of nodes. Either holds for the rows of this index. If that was made with --bits, the decoder also holds after
    every update, and the condition for as long as its node keeps its label.
    """
    from forebear._index import load
    from forebear._index.questions.sql import refuse_unknown_dialect

    if decode == bool(under):
        raise InputError("give either --under NODE, for the nodes under one node, or --decode, to compare any labels")
    if decode and dialect is None:
        raise InputError("--decode needs --dialect duckdb, postgresql or sqlite, since they divide differently")
    if prefix and not decode:
        raise InputError("--prefix names the columns of --decode, and a condition has none; leave it out")
    if dialect is not None:
        refuse_unknown_dialect(dialect)
    index = load(index_path)
    if under:
        conditions = [index.sql(node, column=column) for node in dict.fromkeys(map(index._id_meant, under))]
        print(conditions[0] if len(conditions) == 1 else f"({' OR '.join(conditions)})")
    elif dialect is not None:
        print(index.sql_decoder(dialect, column=column, prefix=prefix))
