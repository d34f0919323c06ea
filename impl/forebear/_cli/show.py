"""`forebear show`: the tree, drawn."""

from typing import Annotated

import typer

from forebear._cli.query import IndexPath

_LINES_BESIDE_THE_TREE = 4
"""The header, the last line and the gap before it, and the shell's prompt."""
_FEWEST_LINES = 8


def show(
    index_path: IndexPath,
    node: Annotated[
        str | None, typer.Argument(metavar="NODE", help="Draw only the subtree of the node with this id or name.")
    ] = None,
    depth: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Draw at most N levels, counting the top one.")
    ] = None,
    total: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="Add each subtree's total of this kept column. Repeat it for more."),
    ] = None,
) -> None:
    """Draw the top of the tree, or of one node's subtree, as far as it fits on the screen.

    Each line gives a node's name, its id and the number of nodes below it. An ellipsis marks what is left out. Set the
    variable LINES for a longer drawing.
    """
    from forebear._cli.drawing import Tree, print_tree, screen_size
    from forebear._cli.typed_totals import totals_of
    from forebear._index import load

    index = load(index_path)
    top = None if node is None else index._row_meant(node)
    totals = [totals_of(index, name) for name in dict.fromkeys(total or [])]
    if len(index) == 0:
        print("The index has no nodes.")
        return
    tree = Tree(index.parents, index._walker.order, index._ids.at_row, index._names.at, totals)
    lines = max(_FEWEST_LINES, screen_size()[1] - _LINES_BESIDE_THE_TREE)
    drawn, nodes = print_tree(tree, top, lines=lines, levels=depth)
    if drawn < nodes:
        print(f"\nLeft out: {nodes - drawn:,} of {nodes:,} nodes. Give a node's id to see more of its subtree.")
