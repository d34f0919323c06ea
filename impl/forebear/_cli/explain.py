"""`forebear explain`: the construction for a user's own forest, in pictures."""

from pathlib import Path
from typing import Annotated

import typer

from forebear._cli import options
from forebear._cli.inputs import Inputs, ReadingFlags, input_files, reads_inputs_without_saving
from forebear._cli.terminal import counted, progress
from forebear._errors import printable
from forebear._output import refuse_as_output, replacing


@reads_inputs_without_saving
def explain(
    inputs: Inputs,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The HTML page to write.")],
    scheme: options.Scheme = "paper",
    max_nodes: options.MaxNodes = None,
    max_depth: options.MaxDepth = None,
    *,
    reading: ReadingFlags,
) -> None:
    """Draw the construction for your own forest, step by step, as one HTML page."""
    from forebear._pages.explain.page import render
    from forebear._pages.explain.record import record
    from forebear._schemes import scheme_named

    scheme_named(scheme)
    refuse_as_output(output, input_files(inputs, reading.format))
    forest = reading.read(inputs)
    with progress("Following the steps"):
        recording = record(forest, scheme, max_nodes, max_depth)
    title = inputs[0].name + (f" and {len(inputs) - 1:,} more" if len(inputs) > 1 else "")
    with replacing(output) as stream:
        stream.write(render(recording, printable(title)).encode())
    print(f"Drew {len(recording.drawn):,} of {counted(len(forest), 'node')} in {printable(str(output))}.")
