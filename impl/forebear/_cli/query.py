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
    u: Annotated[
        str,
        typer.Argument(metavar="U", help="A node's id, or else its name. In XML, ids count the elements from 0."),
    ],
    v: Annotated[str, typer.Argument(metavar="V", help="Another node.")],
) -> None:
    """Tell how two nodes are related, from the index alone."""
    from forebear._index import load

    index = load(index_path)
    first, second = index._id_meant(u), index._id_meant(v)
    print(printable(f"{u} {_relation(index, first, second).format(v)}"))
    if first != second and not (index.is_ancestor(first, second) or index.is_ancestor(second, first)):
        print(printable(_meeting(index, first, second)))
    print()
    nodes = dict.fromkeys([first, second])
    print_table(["id", "name", "depth", "label", "interval"], [_evidence(index, node) for node in nodes])


def _relation(index: "Index", u: object, v: object) -> str:
    """How the first node is related to the second, in words, with {} for the second."""
    levels = abs(int(index.depths[index.row(u)]) - int(index.depths[index.row(v)]))
    if index.is_ancestor(u, v):
        return f"is an ancestor of {{}} ({'its parent' if levels == 1 else f'{levels:,} levels up'})"
    if index.is_ancestor(v, u):
        return f"is a descendant of {{}} ({'its child' if levels == 1 else f'{levels:,} levels down'})"
    return f"and {{}} are {'the same node' if u == v else 'unrelated: neither is above the other'}"


def _meeting(index: "Index", u: object, v: object) -> str:
    """A sentence that names the lowest common ancestor."""
    ancestor = index.common_ancestor([u, v])
    if ancestor is None:
        return "they have no common ancestor"
    name = index._names.at(index.row(ancestor))
    return f"their lowest common ancestor is {ancestor}" + (f" ({name})" if name else "")


def _evidence(index: "Index", node: object) -> list[object]:
    """The node's row of the table, with the label and the interval that the answer came from."""
    row = index.row(node)
    label = int(index.labels[row])
    start, stop = index.decoder.interval(label)
    return [str(node), index._names.at(row), int(index.depths[row]), label, f"[{start}, {stop})"]
