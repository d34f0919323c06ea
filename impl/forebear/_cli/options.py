"""Flags that several commands share."""

from typing import Annotated

import typer

Scheme = Annotated[str, typer.Option(metavar="NAME", help="paper, compact, tight (the shortest labels) or interval.")]
MaxNodes = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="Label for forests of up to N nodes; by default the input's own.")
]
MaxDepth = Annotated[
    int | None, typer.Option(min=1, metavar="D", help="Label for forests of depth up to D; by default the input's own.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of text.")]
