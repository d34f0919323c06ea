"""`forebear query`: how two nodes are related."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from forebear._cli.terminal import print_table
from forebear._errors import printable

if TYPE_CHECKING:
    from forebear._index import Index

IndexPath = Annotated[Path, typer.Argument(metavar="INDEX", help="A file that `forebear label -o` wrote.")]


def query(
    index_path: IndexPath,
    u: Annotated[str, typer.Argument(metavar="U", help="A node's id. In XML, its position in document order, from 0.")],
    v: Annotated[str, typer.Argument(metavar="V", help="Another node's id.")],
) -> None:
    """Tell how two nodes are related, from their saved labels alone."""
    from forebear._index import load

    index = load(index_path)
    print(printable(_relation(index, u, v)), end="\n\n")
    print_table(
        ["id", "name", "depth", "label", "interval"], [_evidence(index, node) for node in dict.fromkeys([u, v])]
    )


def _relation(index: "Index", u: str, v: str) -> str:
    levels = abs(int(index.depths[index.row(u)]) - int(index.depths[index.row(v)]))
    if index.is_ancestor(u, v):
        return f"{u} is an ancestor of {v} ({'its parent' if levels == 1 else f'{levels:,} levels up'})"
    if index.is_ancestor(v, u):
        return f"{u} is a descendant of {v} ({'its child' if levels == 1 else f'{levels:,} levels down'})"
    return f"{u} and {v} are {'the same node' if u == v else 'unrelated: neither is above the other'}"


def _evidence(index: "Index", node: str) -> list[object]:
    row = index.row(node)
    label = int(index.labels[row])
    start, stop = index.decoder.interval(label)
    return [node, index.names[row], int(index.depths[row]), label, f"[{start}, {stop})"]
