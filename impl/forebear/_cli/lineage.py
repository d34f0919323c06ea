"""`forebear lineage`: an answer for each line of a file of ids."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from forebear._cli.query import IndexPath


def lineage(
    index_path: IndexPath,
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="An id on each line. By default, or for `-`, standard input.")
    ] = None,
    common: Annotated[
        bool,
        typer.Option(
            "--common",
            help="Each line has several ids, with tabs, commas or spaces between them. Answer with their lowest common "
            "ancestor.",
        ),
    ] = False,
    nearest: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PATH",
            help="Answer with the nearest node at or above that matches this path of `find`. Repeat it for more "
            "columns. With --common, it starts from the common ancestor.",
        ),
    ] = None,
    names: Annotated[bool, typer.Option("--names", help="Answer with names instead of ids.")] = False,
) -> None:
    """Print the lineage of each id of a file, from its root down to itself.

    Each line is printed again with its answer, and tabs between the fields. For a blank line or an unknown id the
    answer is empty, and one note counts the unknown ones.
    """
    from forebear._cli.id_lines import Answerer, batches_of_lines
    from forebear._index import load

    answerer = Answerer(load(index_path), are_groups=common, paths=nearest or [], by_name=names)
    for lines in batches_of_lines(file):
        answerer.print_answers(lines)
    if note := answerer.note():
        print(note, file=sys.stderr)
