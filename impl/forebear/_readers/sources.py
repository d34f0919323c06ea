"""Tells what each source is, hands it to its reader, and joins the results."""

import io
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, cast

from forebear._core.forest import Forest
from forebear._errors import InputError, option
from forebear._readers import limits
from forebear._readers.opening import encodings, folders
from forebear._readers.opening.files import File, standard_input
from forebear._readers.opening.formats import format_of
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.xml.elements import Elements

if TYPE_CHECKING:
    from forebear._readers.guessing.layout import Container


def read_sources(sources: Iterable[object], options: ReadOptions, listener: Listener, processes: int = 1) -> Forest:
    """Read one forest from all the sources. Many XML files are shared among the processes."""
    options = replace(options, encoding=options.recalling(with_guesses=False).encoding)
    with ExitStack() as stack:
        inputs = [found for source in sources for found in _inputs_of(source, options, listener)]
        files = [file for file in inputs if isinstance(file, File)]
        for file in files:
            stack.callback(file.close)
        builder = ForestBuilder(options, listener)
        may_share = len(inputs) == len(files) and min(len(files), processes) > 1 and options.format in (None, "xml")
        if may_share and all(file.path and folders.is_document(file.path) for file in files):
            builder.add_in_shares(files, processes)
        else:
            for source in inputs:
                builder.add(source)
        return builder.forest()


class ForestBuilder:
    """Collects the elements of XML documents, or else the containers of tables, and makes one forest of them."""

    def __init__(self, options: ReadOptions, listener: Listener) -> None:
        self._options = options
        self._listener = listener
        self._elements = Elements(options)
        self._first_document: str | None = None
        self._containers: list[Container] = []

    def forest(self) -> Forest:
        if self._first_document and self._containers:
            raise InputError(
                f"{self._first_document} is XML and {self._containers[0].file or 'another source'} is a table, and "
                "their ids do not mix; label them apart"
            )
        if self._first_document:
            return self._elements.forest(self._listener.note)
        from forebear._readers.guessing.trials import forest_from

        return forest_from(self._containers, self._options, self._listener)

    def add(self, source: object) -> None:
        if isinstance(source, File):
            self.add_file(source)
        elif _is_tree(source):
            from forebear._readers.xml.trees import read_tree

            self._expect_xml("the tree")
            read_tree(source, self._elements)
        else:
            from forebear._readers.guessing.layout import Container
            from forebear._readers.objects import read_object

            self._containers.append(Container(read_object(source, self._options)))

    def add_in_shares(self, files: Sequence[File], processes: int) -> None:
        from forebear._readers.xml import shares

        first, *others = shares.split(files, processes)
        with ExitStack() as stack:
            waits = [stack.enter_context(shares.reading_apart(share, self._options)) for share in others]
            for file in first:
                self.add_file(file)
            for share, wait in zip(others, waits, strict=True):
                if (elements := wait()) is None:
                    for file in share:
                        self.add_file(file)
                else:
                    self._expect_xml(share[0].name)
                    self._elements.join(elements)
                    limits.check_size(len(self._elements), share[-1].name)
                    self._listener.advance(sum(file.size for file in share))

    def add_file(self, file: File) -> None:
        with closing(file.chunks()) as rest:
            head = next(rest, b"")
            chunks = chain([head], rest)
            given = encodings.UTF_8 if file.is_decoded else self._options.encoding
            encoding = encodings.encoding_of(head, given, file.name)
            format = self._options.format or format_of(file.name, head, encoding)
            if format in ("xml", "json") and (earlier := self._options.recalled) and earlier.format == "csv":
                format = format if file.name.endswith(f".{format}") else "csv"  # text that only starts like them
            if format == "xml":
                from forebear._readers.xml.document import read_xml

                self._expect_xml(file.name)
                file.forget()
                read_xml(file, chunks, given, self._elements)
            else:
                from forebear._readers.guessing.layout import Container
                from forebear._readers.tables import opened

                content = opened(file, format, chunks, encoding, self._options, self._listener)
                self._containers.append(Container(content, file.name))

    def _expect_xml(self, place: str) -> None:
        self._first_document = self._first_document or place
        if given := self._options.given_for_tables:
            raise InputError(f"{place}: {option(given[0])} is for tables, and this is XML; leave it out")


def _inputs_of(source: object, options: ReadOptions, listener: Listener) -> list[object]:
    """Return the files and objects that a source stands for."""
    if isinstance(source, str | os.PathLike):
        return [*_files_at(os.fsdecode(source), options, listener)]
    if _is_tree(source):
        return [source]
    if hasattr(type(source), "read") or hasattr(source, "readinto"):
        return [File(cast(IO[Any], source), advance=listener.advance)]
    if isinstance(source, Iterable) and not _is_one_object(source):
        source = items = source if isinstance(source, list) else list(source)
        if all(map(_is_source, items)):  # a list holds either whole sources or rows
            return [found for item in items for found in _inputs_of(item, options, listener)]
    return [source]


def _files_at(name: str, options: ReadOptions, listener: Listener) -> list[File]:
    path, advance = Path(name), listener.advance
    if name == folders.STANDARD_INPUT:
        return [File(standard_input(), advance=advance)]
    if not name or "\0" in name or (("\n" in name or name.startswith("<")) and not os.path.lexists(name)):
        raise InputError("a string is read as a path, and this is none; wrap a document's text in io.StringIO")
    if re.match(r"(https?|ftp|s3|gs):/", name) and not path.exists():
        raise InputError(f"{name}: the network is never used; download the file first")
    if path.is_dir():
        return [
            File(file, path, advance)
            for file in folders.files_to_read(path, options.recalling(with_guesses=False).format, listener.note)
        ]
    real = path.resolve() if path.is_file() and path.is_symlink() else path
    return [File(path, real.parent if path.is_file() else None, advance)]


def _is_tree(source: object) -> bool:
    return hasattr(type(source), "iterfind")


def _is_source(item: object) -> bool:
    """Whether a member of a list is a whole source, not a row."""
    return isinstance(item, str | os.PathLike | io.IOBase) or any(
        hasattr(type(item), method) for method in ("iterfind", "is_directed", "__arrow_c_stream__", "lazy", "fetchall")
    )


def _is_one_object(source: object) -> bool:
    """Whether iterating over it would yield something other than its rows."""
    return isinstance(source, Mapping | bytes | bytearray) or hasattr(source, "items") or _is_source(source)
