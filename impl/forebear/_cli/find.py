"""`forebear find`: the nodes that match a path."""

import json
import sys
from typing import Annotated

import typer

from forebear._cli.options import Json
from forebear._cli.query import IndexPath
from forebear._errors import InputError


def find(
    index_path: IndexPath,
    path: Annotated[
        str,
        typer.Argument(metavar="PATH", help="Steps of `/` and `//`, each with a name or `*`, and perhaps predicates."),
    ],
    count: Annotated[bool, typer.Option("--count", help="Print only the number of matches.")] = False,
    under: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NODE",
            help="Keep only the descendants of the node with this id or name. Repeat it for any of several.",
        ),
    ] = None,
    above: Annotated[
        list[str] | None,
        typer.Option(metavar="NODE", help="Keep only this node's ancestors. Repeat it for any of several."),
    ] = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV, with every column of the index.")] = False,
    as_json: Json = False,
) -> None:
    """List the nodes that match a path such as `//a//b` or `//a[b and @x < 5]`, from the index alone.

    Each match is one line, in input order: its id, its name and its file:line, with tabs between them.
    A name with spaces goes in quotes: `"//'Homo sapiens'/*"`.
    """
    import numpy as np

    from forebear._cli import matches
    from forebear._index import load
    from forebear._index.questions import names, paths

    if as_csv and as_json:
        raise InputError("give --csv or --json, not both")
    steps = paths.parse(path)
    index = load(index_path)
    rows = index._matcher.rows_matching(steps)
    for nodes, relatives_of in (under, index._rows_under), (above, index._rows_above):
        if nodes:
            rows = rows[np.isin(rows, np.concatenate([relatives_of(index._row_meant(node)) for node in nodes]))]

    notes = ["no node matches"] if len(rows) == 0 and not count else []
    notes += [names.NO_NAMES] if index._matcher.lacks_names_for(steps) else []
    if notes:
        print("; ".join(notes), file=sys.stderr)
    columns, spellings = index._columns_and_spellings()
    if count:
        print(json.dumps({"count": len(rows)}) if as_json else len(rows))
    elif as_json:
        matches.print_json(columns, rows)
    elif as_csv:
        matches.print_csv(columns, spellings, rows)
    else:
        matches.print_lines(columns, rows)
