"""`forebear check`: compare a saved index with its source."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from forebear._cli.inputs import Inputs, ReadingFlags, reads_inputs_without_saving
from forebear._cli.query import IndexPath
from forebear._cli.terminal import counted
from forebear._errors import printable

if TYPE_CHECKING:
    from forebear._core.forest import Forest
    from forebear._index import Index


@reads_inputs_without_saving
def check(index_path: IndexPath, inputs: Inputs, reading: ReadingFlags) -> None:
    """Check that a saved index gives the right answer for every pair of nodes of its source.

    Ids, names, depths and kept values must agree too. Exits with 1 if the source does not match, and 2 if the index is
    damaged.
    """
    from forebear._index import load
    from forebear._index.comparison import compare

    index = load(index_path)
    index._certify()  # labels that are right for no forest are not the source's fault
    hold_against(index, index_path, lambda forest: compare(index, forest), inputs, reading)


def hold_against(
    index: "Index",
    index_path: Path,
    compare: Callable[["Forest"], Sequence[str]],
    inputs: Sequence[Path],
    reading: ReadingFlags,
    finding: str = "right for every pair",
) -> None:
    """Read the source and report the verdict of `compare`, which raises Mismatch or returns its remarks.

    `finding` is what the labels are said to be if it passes.
    """
    from forebear._cli.main import CHECK_FAILED
    from forebear._index.comparison import Mismatch

    name, kept = printable(str(index_path)), tuple(index._metadata.kept)
    try:
        remarks = compare(replace(reading, keep_if_present=kept, recalled=index._metadata.reading).read(inputs))
    except Mismatch as mismatch:
        advice = "run `forebear update`" if index._metadata.is_updatable else "label the source again"
        print(f"forebear: {name} does not match its source: {mismatch}; {advice}", file=sys.stderr)
        raise typer.Exit(CHECK_FAILED) from None
    print(
        f"{name} matches its source: the labels of {counted(len(index), 'node')} are {finding} "
        f"({index.decoder.scheme}, {counted(index.decoder.bits, 'bit')}).\nchecksum {index.checksum}"
    )
    for remark in remarks:
        print(f"note: {remark}", file=sys.stderr)
