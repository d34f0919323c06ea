"""`forebear find`: the nodes that match a path."""

import sys
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Annotated

import typer

from forebear._cli.query import IndexPath
from forebear._errors import printable

if TYPE_CHECKING:
    from forebear._index import Index
    from forebear._kernels.engine import Array

_LINES_AT_ONCE = 10_000


def find(
    index_path: IndexPath,
    path: Annotated[str, typer.Argument(metavar="PATH", help="Steps of `/` and `//`, each with a name or `*`.")],
    count: Annotated[bool, typer.Option("--count", help="Print only the number of matches.")] = False,
    under: Annotated[str | None, typer.Option(metavar="ID", help="Keep only this node's descendants.")] = None,
    above: Annotated[str | None, typer.Option(metavar="ID", help="Keep only this node's ancestors.")] = None,
) -> None:
    """List the nodes that match a path such as `//a//b`, from the index alone.

    Each match is one line, in input order: its id, its name and its file:line, with tabs between them.
    """
    import numpy as np

    from forebear._index import load
    from forebear._index.questions import paths

    steps = paths.parse(path)
    index = load(index_path)
    rows = index._rows_matching(steps)
    if under is not None:
        rows = rows[np.isin(rows, index._rows_under(index.row(under)))]
    if above is not None:
        rows = rows[np.isin(rows, index._rows_above(index.row(above)))]

    if count:
        print(len(rows))
        return
    if len(rows) == 0:
        print("no node matches" + ("" if any(index.names) else "; this index has no names"), file=sys.stderr)
    for first in range(0, len(rows), _LINES_AT_ONCE):
        print("\n".join(_lines(index, rows[first : first + _LINES_AT_ONCE])))


def _lines(index: "Index", rows: "Array") -> Iterator[str]:
    shown = cache(printable)
    for node, row in zip(index._ids.at(rows), rows.tolist(), strict=True):
        place = [] if index.files is None else [shown(index.files[row])]
        place += [] if index.lines is None else [str(index.lines[row])]
        cells = [printable(node) if isinstance(node, str) else str(node), shown(index.names[row]), ":".join(place)]
        yield "\t".join(cells).rstrip("\t")
