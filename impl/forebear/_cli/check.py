"""`forebear check`: certify a saved index against its source."""

import sys

import typer

from forebear._cli.inputs import Inputs, Reading, reads_inputs
from forebear._cli.query import IndexPath
from forebear._cli.terminal import counted
from forebear._errors import printable


@reads_inputs
def check(index_path: IndexPath, inputs: Inputs, reading: Reading) -> None:
    """Certify that a saved index gives the right answer for every pair of nodes of its source.

    Ids, names and depths must agree too. Exits with 1 if the source does not match, and 2 if the index is damaged.
    """
    from forebear._cli.main import CHECK_FAILED
    from forebear._index import load
    from forebear._index.comparison import Mismatch, compare

    index, name = load(index_path), printable(str(index_path))
    try:
        remarks = compare(index, reading.read(inputs))
    except Mismatch as mismatch:
        print(f"forebear: {name} does not match its source: {mismatch}; label the source again", file=sys.stderr)
        raise typer.Exit(CHECK_FAILED) from None
    print(
        f"{name} matches its source: the labels of {counted(len(index), 'node')} are certified for every pair "
        f"({index.decoder.scheme}, {counted(index.decoder.bits, 'bit')}).\nchecksum {index.checksum}"
    )
    for remark in remarks:
        print(f"note: {remark}", file=sys.stderr)
