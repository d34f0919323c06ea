"""`forebear explain`: the construction for a user's own forest, in pictures."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from forebear._cli import options
from forebear._cli.inputs import Inputs, ReadingFlags, input_files, reads_inputs_without_saving
from forebear._cli.terminal import counted, progress
from forebear._errors import printable
from forebear._output import refuse_as_output, replacing
from forebear._readers.opening.folders import is_index

if TYPE_CHECKING:
    from forebear._index import Index


@reads_inputs_without_saving
def explain(
    inputs: Inputs,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The HTML page to write.")],
    scheme: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="paper, compact, tight or interval. By default paper, or that of an index."),
    ] = None,
    max_nodes: options.MaxNodes = None,
    max_depth: options.MaxDepth = None,
    *,
    reading: ReadingFlags,
) -> None:
    """Draw the construction for your own forest, step by step, as one HTML page.

    The input may also be an index. Its forest is then labeled again, with its scheme and its bounds.
    """
    import numpy as np

    from forebear._core.forest import Forest
    from forebear._pages.explain.page import render
    from forebear._pages.explain.record import record
    from forebear._schemes import scheme_named

    if scheme is not None:
        scheme_named(scheme)
    refuse_as_output(output, input_files(inputs, reading.format))
    if (index := _index_among(inputs, reading)) is None:
        forest = reading.read(inputs)
    else:
        forest = Forest(index.parents, ids=index.ids, names=None if index._names.are_absent else index.names)
        scheme = scheme or index.decoder.scheme
        if not index._metadata.is_updatable:  # those bounds say how far it may grow, and no marker here uses them
            max_nodes = max_nodes or index.decoder.max_nodes
            max_depth = max_depth or (None if index.decoder.fitted else index.decoder.max_depth)
    with progress("Following the steps"):
        recording = record(forest, scheme or "paper", max_nodes, max_depth)
    title = inputs[0].name + (f" and {len(inputs) - 1:,} more" if len(inputs) > 1 else "")
    with replacing(output) as stream:
        stream.write(render(recording, printable(title)).encode())
    print(f"Drew {len(recording.drawn):,} of {counted(len(forest), 'node')} in {printable(str(output))}.")
    if index is not None and not np.array_equal(recording.labeling.labels, index.labels):
        print("note: the page labels the index's forest afresh, so its labels differ from the index's", file=sys.stderr)


def _index_among(inputs: list[Path], reading: ReadingFlags) -> "Index | None":
    """The one input, loaded, if it is an index and no flag says to read it as a table."""
    if len(inputs) > 1 or replace(reading, keep=()) != ReadingFlags() or not is_index(inputs[0]):
        return None
    from forebear._index import load

    return load(inputs[0])
