"""The INPUT... argument and the reading flags, for every command that reads a forest."""

import functools
import inspect
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from forebear._cli.terminal import progress
from forebear._errors import InputError, printable
from forebear._readers.opening.folders import STANDARD_INPUT, files_in, is_index, names_beside
from forebear._readers.options import LISTINGS, Listener, ReadOptions, titles_in

if TYPE_CHECKING:
    from forebear._core.forest import Forest

Inputs = Annotated[
    list[Path],
    typer.Argument(
        metavar="INPUT...",
        help="XML documents, or hierarchies in CSV, TSV, Parquet, workbooks, JSON or NCBI's nodes.dmp: files, "
        "folders, or - for standard input. Together they make one forest.",
        show_default=False,
    ),
]

_PANEL = "Reading (needed only where the input is ambiguous)"


def _text_flag(metavar: str, description: str) -> object:
    return Annotated[str | None, typer.Option(metavar=metavar, help=description, rich_help_panel=_PANEL)]


def _repeated_flag(description: str) -> object:
    return Annotated[list[str] | None, typer.Option(metavar="TEXT", help=description, rich_help_panel=_PANEL)]


_FLAGS = {
    "keep": Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="Carry a column or an XML attribute into the index. Repeat it for more; `'*'` is all, and XML's text.",
        ),
    ],
    "integer_ids": Annotated[
        bool | None,
        typer.Option(
            "--integer-ids/--no-integer-ids",
            show_default=False,
            help="Make integers of ids that come as text. Any other id is then an error.",
        ),
    ],
    "id_column": _text_flag("COLUMN", "The column of ids: its title, or its number from 1."),
    "parent_column": _text_flag("COLUMN", "The column of parents."),
    "name_column": _text_flag("COLUMN", "The column of names, which `find` searches."),
    "root_marker": _repeated_flag("A parent value that means no parent, beside the usual ones. Repeat it for more."),
    "null_marker": _repeated_flag("The only value that stands for an empty level or parent. Repeat it for more."),
    "missing_parents": _text_flag("root|error", "What a parent without a row is, whatever the other rows are."),
    "path_column": _text_flag("COLUMN", "The column of paths, such as `A > B > C`. Missing prefixes become nodes."),
    "path_separator": _text_flag("TEXT", "What stands between the parts of a path."),
    "path_step": Annotated[
        int | None,
        typer.Option(metavar="N", help="The width of each part, in paths such as 00010002.", rich_help_panel=_PANEL),
    ],
    "level_columns": _text_flag("A,B,C", "A column for each level, from the top."),
    "outline_column": _text_flag("COLUMN", "The column of level numbers or indented text. A row follows its parent."),
    "nested_set_columns": _text_flag("LEFT,RIGHT", "The columns of nested sets. A third may name each row's tree."),
    "closure_columns": _text_flag(
        "ABOVE,BELOW", "The ancestors and descendants of a closure table. A third may be their distance."
    ),
    "children_keys": _text_flag("A,B", "The keys under which nested records hold their children."),
    "sheet": _text_flag("NAME", "The sheet of a workbook: its name, or its number from 1."),
    "header": Annotated[
        bool | None,
        typer.Option(
            "--header/--no-header", help="Whether the table has a header.", show_default=False, rich_help_panel=_PANEL
        ),
    ],
    "delimiter": _text_flag("TEXT", "What separates cells, such as `;`, `tab` or `space`."),
    "encoding": _text_flag("NAME", "The encoding of the files, such as cp1252."),
    "format": _text_flag(
        "FORMAT", "Read every file as xml, csv, parquet, json or workbook, and take those files from a folder."
    ),
}


@dataclass(frozen=True, kw_only=True)
class ReadingFlags(ReadOptions):
    """The reading flags as given."""

    def read(self, inputs: Sequence[Path]) -> "Forest":
        from forebear._cli.preloading import preloading_the_compiler
        from forebear._kernels.engine import cores
        from forebear._readers.sources import read_sources

        notes: list[str] = []  # held back until the progress bar is gone
        total = _total_bytes(inputs, self.format) if sys.stderr.isatty() else None
        with progress("Reading", total) as advance, preloading_the_compiler() as count:
            try:
                forest = read_sources(inputs, self, Listener(advance, notes.append, count), cores())
            except InputError:
                if index := next((path for path in inputs if not self.named and is_index(path)), None):
                    fix = "give the source that it was made from"
                    raise InputError(f"{printable(str(index))}: it is an index, and no source; {fix}") from None
                raise
        for note in notes:
            print(printable(note), file=sys.stderr)
        return forest


def reads_inputs(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the reading flags in place of its parameter `reading`, which receives them as ReadingFlags."""
    return _with_flags(command, _FLAGS)


def reads_inputs_without_saving(command: Callable[..., None]) -> Callable[..., None]:
    """As `reads_inputs`, for a command that writes no index and so has nowhere to keep a column."""
    keep = typer.Option(metavar="NAME", help="Not needed here. It is accepted so that `label`'s flags can be repeated.")
    return _with_flags(command, _FLAGS | {"keep": Annotated[list[str] | None, keep]})


def _with_flags(command: Callable[..., None], flags: Mapping[str, object]) -> Callable[..., None]:
    @functools.wraps(command)
    def with_flags(**arguments: Any) -> None:  # noqa: ANN401, as typer passes them
        given = {name: value for name in flags if (value := arguments.pop(name, None)) is not None}
        given |= {name: tuple(values) for name, values in given.items() if isinstance(values, list)}
        given |= {name: titles_in(given[name]) for name in LISTINGS if name in given}
        command(**arguments, reading=ReadingFlags(**given))

    own = inspect.signature(command, eval_str=True).parameters.values()
    parameters = [parameter for parameter in own if parameter.name != "reading"] + [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=flag)
        for name, flag in flags.items()
    ]
    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_flags


def input_files(inputs: Sequence[Path], format: str | None = None) -> list[Path]:
    """The files that the inputs name, with folders expanded and without standard input."""
    named = [path for path in inputs if str(path) != STANDARD_INPUT]
    files = [file for path in named for file in (files_in(path, format) if path.is_dir() else [path])]
    return [*files, *filter(None, map(names_beside, files))]


def _total_bytes(inputs: Sequence[Path], format: str | None) -> int | None:
    files = input_files(inputs, format)
    if any(str(path) == STANDARD_INPUT for path in inputs) or not all(file.is_file() for file in files):
        return None
    return sum(file.stat().st_size for file in files)
