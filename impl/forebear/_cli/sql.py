"""`forebear sql`: a subtree as a condition for any database."""

from typing import Annotated

import typer

from forebear._cli.query import IndexPath


def sql(
    index_path: IndexPath,
    under: Annotated[str, typer.Option(metavar="ID", help="The node whose descendants are wanted.")],
    column: Annotated[str, typer.Option(metavar="NAME", help="What the query calls the label column.")] = "label",
) -> None:
    """Print a WHERE condition on the label column for the nodes under one node.

    It is made of integer ranges, which a B-tree index serves. It holds for the rows of this index and no other.
    """
    from forebear._index import load

    print(load(index_path).sql(under, column=column))
