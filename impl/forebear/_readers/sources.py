"""Tells what each source is, hands it to its reader, and joins the results."""

import io
import os
import re
from collections.abc import Iterable
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, cast

from forebear._core.forest import Forest
from forebear._errors import InputError, option
from forebear._readers.opening import folders
from forebear._readers.opening.files import File, standard_input
from forebear._readers.opening.formats import format_of
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.xml.document import read_xml
from forebear._readers.xml.elements import Elements
from forebear._readers.xml.trees import read_tree

if TYPE_CHECKING:
    from forebear._readers.guessing.layout import Container


def read_sources(sources: Iterable[object], options: ReadOptions, listener: Listener, processes: int = 1) -> Forest:
    """Read one forest from all the sources. Many XML files are shared among the processes."""
    options = replace(options, encoding=options.recalling(with_guesses=False).encoding)
    elements: Elements | None = None
    containers: list[Container] = []
    with ExitStack() as stack:
        inputs = [found for source in sources for found in _inputs_of(source, options, listener)]
        files = [stack.enter_context(closing(file)) for file in inputs if isinstance(file, File)]
        ready: Iterable[object] = inputs
        may_share = len(inputs) == len(files) and min(len(files), processes) > 1 and options.format in (None, "xml")
        if may_share and all(file.path and folders.is_document(file.path) for file in files):
            from forebear._readers.xml.shares import in_shares

            ready = stack.enter_context(closing(in_shares(files, processes, options, listener.advance)))
        for source in ready:
            if isinstance(content := _opened(source, options, listener), Elements):
                elements = content if elements is None else elements.join(content)
            else:
                containers.append(content)
        if elements is None:
            from forebear._readers.guessing.trials import forest_from

            return forest_from(containers, options, listener)
    if containers:
        raise InputError(
            f"{elements.place} is XML and {containers[0].file or 'another source'} is a table, and their ids do not "
            "mix; label them apart"
        )
    return elements.forest(listener.note)


def _opened(source: object, options: ReadOptions, listener: Listener) -> "Elements | Container":
    """Return the elements of an XML document, or the container of a table. Only tables need pyarrow."""
    format = (options.format or format_of(source)) if isinstance(source, File) else None
    if isinstance(source, File) and format in ("xml", "json") and options.recalled and options.recalled.format == "csv":
        format = format if source.name.endswith(f".{format}") else "csv"  # text that only starts like them
    if format == "xml" or _is_tree(source):
        if given := options.given_for_tables:
            place = source.name if isinstance(source, File) else "the tree"
            raise InputError(f"{place}: {option(given[0])} is for tables, and this is XML; leave it out")
        return read_xml(source, options) if isinstance(source, File) else read_tree(source, options)
    if isinstance(source, Elements):
        return source
    from forebear._readers import objects, tables
    from forebear._readers.guessing.layout import Container

    if isinstance(source, File) and format:
        return Container(tables.opened(source, format, options, listener), source.name)
    return Container(objects.read_object(source, options))


def _inputs_of(source: object, options: ReadOptions, listener: Listener) -> list[object]:
    """Return the files and objects that a source stands for."""
    if isinstance(source, str | os.PathLike):
        return [*_files_at(os.fsdecode(source), options, listener)]
    if _is_tree(source):
        return [source]
    if hasattr(type(source), "read") or hasattr(source, "readinto"):
        return [File(cast(IO[Any], source), None, listener.advance, options.encoding)]
    if isinstance(source, Iterable) and not _is_one_object(source):
        source = items = source if isinstance(source, list) else list(source)
        if all(map(_is_source, items)):  # a list holds either whole sources or rows
            return [found for item in items for found in _inputs_of(item, options, listener)]
    return [source]


def _files_at(name: str, options: ReadOptions, listener: Listener) -> list[File]:
    path, file_at = Path(name), partial(File, advance=listener.advance, given_encoding=options.encoding)
    if name == folders.STANDARD_INPUT:
        return [file_at(standard_input())]
    if not name or "\0" in name or (("\n" in name or name.startswith("<")) and not os.path.lexists(name)):
        raise InputError("a string is read as a path, and this is none; wrap a document's text in io.StringIO")
    if re.match(r"(https?|ftp|s3|gs):/", name) and not path.exists():
        raise InputError(f"{name}: the network is never used; download the file first")
    if path.is_dir():
        format = options.recalling(with_guesses=False).format
        return [file_at(file, path) for file in folders.files_to_read(path, format, listener.note)]
    real = path.resolve() if path.is_file() and path.is_symlink() else path
    return [file_at(path, real.parent if path.is_file() else None)]


def _is_tree(source: object) -> bool:
    return hasattr(type(source), "iterfind")


def _is_source(item: object) -> bool:
    """Whether a member of a list is a whole source, not a row."""
    return isinstance(item, str | os.PathLike | io.IOBase) or any(
        hasattr(type(item), method) for method in ("iterfind", "is_directed", "__arrow_c_stream__", "lazy", "fetchall")
    )


def _is_one_object(source: object) -> bool:
    """Whether iterating over it would yield something other than its rows."""
    has_titles = hasattr(source, "items") or hasattr(source, "fetchall")  # Django's cursor has its methods by proxy
    return has_titles or isinstance(source, bytes | bytearray) or _is_source(source)
