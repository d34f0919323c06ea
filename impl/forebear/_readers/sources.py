"""Tells what each source is, hands it to its reader, and joins the results."""

import io
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from forebear._core.forest import Forest
from forebear._errors import InputError
from forebear._readers import limits
from forebear._readers.opening import encodings, folders
from forebear._readers.opening.files import File, standard_input
from forebear._readers.options import Listener, Options
from forebear._readers.xml.elements import Elements

if TYPE_CHECKING:
    from forebear._readers.tables.table import Table

_TABLE_OPTIONS = ("id_column", "parent_column", "name_column", "root_marker", "header", "delimiter")
_FOREIGN = {
    rb"PK\x03\x04": "a ZIP archive or a spreadsheet; unpack it, or save the sheet as CSV",
    rb"\xd0\xcf\x11\xe0": "an Office document; save the sheet as CSV",
    rb"(?s:.{257})ustar[\0 ]": "a tar archive; unpack it, and name the file to read",
    rb"\x28\xb5\x2f\xfd": "compressed with Zstandard; pipe it through zstdcat, and read -",
    rb"ARROW1\0": "an Arrow file; save it as Parquet",
    rb"SQLite format 3\0": "an SQLite database; export the table as CSV",
    rb"""\s*(\[\s*)*\{\s*"[^"]*"\s*:""": "JSON; convert it to a table with an id and a parent column",
}


def read_sources(sources: Iterable[object], options: Options, listener: Listener) -> Forest:
    gathering = Gathering(options, listener)
    for source in sources:
        gathering.add(source)
    return gathering.forest()


def read_paths(paths: Sequence[Path], options: Options, listener: Listener, processes: int) -> Forest:
    """The same forest as from `read_sources`. Many XML files are shared among the processes."""
    gathering = Gathering(options, listener)
    files = [file for path in paths for file in _files_at(os.fsdecode(path), options, listener)]
    may_share = len(files) > 1 and options.format in (None, "xml")
    if may_share and all(file.path and folders.is_document(file.path) for file in files):
        gathering.add_in_shares(files, processes)
    else:
        for file in files:
            gathering.add_file(file)
    return gathering.forest()


class Gathering:
    def __init__(self, options: Options, listener: Listener) -> None:
        self._options = options
        self._listener = listener
        self.elements = Elements(options)
        self._first_document: str | None = None
        self.tables: list[Table] = []
        self._rows = 0

    def forest(self) -> Forest:
        if self._first_document:
            return self.elements.forest(self._listener.note)
        from forebear._readers.tables.table import link

        return link(self.tables, self._options.root_marker, self._listener.note)

    def add(self, source: Any) -> None:
        if isinstance(source, str | os.PathLike):
            for file in _files_at(os.fsdecode(source), self._options, self._listener):
                self.add_file(file)
        elif _is_tree(source):
            from forebear._readers.xml.trees import read_tree

            self._expect_xml("the tree")
            read_tree(source, self.elements)
        elif hasattr(type(source), "read") or hasattr(source, "readinto"):
            self.add_file(File(source, advance=self._listener.advance))
        else:
            self._add_object(source)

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
                    self.elements.join(elements)
                    limits.check_size(len(self.elements), share[-1].name)
                    self._listener.advance(sum(file.size for file in share))

    def add_file(self, file: File) -> None:
        with closing(file.chunks()) as rest:
            head = next(rest, b"")
            chunks = chain([head], rest)
            given = encodings.UTF_8 if file.is_decoded else self._options.encoding
            encoding = encodings.encoding_of(head, given, file.name)
            match self._options.format or _format_of(file.name, head, encoding):
                case "xml":
                    from forebear._readers.xml.document import read_xml

                    self._expect_xml(file.name)
                    read_xml(file, chunks, given, self.elements)
                case "csv":
                    from forebear._readers.tables.delimited import read_delimited

                    self._add_table(read_delimited(file.name, chunks, encoding, self._options, self._listener))
                case _:
                    self._add_parquet(file, chunks)

    def _add_parquet(self, file: File, chunks: Iterator[bytes]) -> None:
        from forebear._readers.tables.frames import read_parquet

        is_plain = file.path is not None and not file.is_compressed
        with file.path.open("rb") if file.path and is_plain else io.BytesIO(b"".join(chunks)) as stream:
            self._add_table(read_parquet(file.name, stream, self._options))

    def _add_object(self, source: Any) -> None:
        from forebear._readers.tables import frames

        packages = {kind.__module__.partition(".")[0] for kind in type(source).__mro__}
        if "pandas" in packages and hasattr(source, "columns"):
            self._add_table(frames.read_pandas(source, self._options))
        elif "pandas" in packages and hasattr(source, "items"):
            self._add_table(frames.read_pairs(list(source.items())))
        elif "polars" in packages and hasattr(source, "lazy"):
            self._add_table(frames.read_polars(source, self._options))
        elif "networkx" in packages and hasattr(source, "is_directed"):
            from forebear._readers.objects.graphs import read_graph

            self._add_table(read_graph(source, self._options))
        elif hasattr(source, "__arrow_c_stream__") and (hasattr(source, "schema") or hasattr(source, "columns")):
            self._add_table(frames.read_arrow(source, self._options))
        elif isinstance(source, Mapping):
            self._add_table(frames.read_dict(source, self._options))
        elif isinstance(source, bytes | bytearray) or not isinstance(source, Iterable):
            raise InputError(
                f"cannot read a forest from {type(source).__name__}; give a path, an open file (io.BytesIO for bytes), "
                "(id, parent) pairs, a table, an XML tree or a graph"
            )
        else:
            items = list(source)
            if all(map(_is_source, items)):
                for item in items:
                    self.add(item)
            elif all(isinstance(item, Mapping) for item in items):
                self._add_table(frames.read_records(items, self._options))
            else:
                self._add_table(frames.read_pairs(items))

    def _expect_xml(self, place: str) -> None:
        self._first_document = self._first_document or place
        self._refuse_mixture()
        for option in _TABLE_OPTIONS:
            if getattr(self._options, option) is not None:
                raise InputError(f"{place}: --{option.replace('_', '-')} is for tables, and this is XML; leave it out")

    def _add_table(self, table: "Table") -> None:
        self.tables.append(table)
        self._refuse_mixture()
        self._rows += len(table.ids)
        limits.check_size(self._rows, table.place)

    def _refuse_mixture(self) -> None:
        if self._first_document and self.tables:
            raise InputError(
                f"{self._first_document} is XML and {self.tables[0].place} is a table, and their ids do not mix; "
                "label them apart"
            )


def _files_at(name: str, options: Options, listener: Listener) -> list[File]:
    path, advance = Path(name), listener.advance
    if name == folders.STANDARD_INPUT:
        return [File(standard_input(), advance=advance)]
    if not name or "\0" in name or (("\n" in name or name.startswith("<")) and not os.path.lexists(name)):
        raise InputError("a string is read as a path, and this is none; wrap a document's text in io.StringIO")
    if re.match(r"(https?|ftp|s3|gs):/", name) and not path.exists():
        raise InputError(f"{name}: the network is never used; download the file first")
    if path.is_dir():
        return [File(file, path, advance) for file in folders.files_to_read(path, options.format, listener.note)]
    real = path.resolve() if path.is_file() and path.is_symlink() else path
    return [File(path, real.parent if path.is_file() else None, advance)]


def _is_tree(source: object) -> bool:
    return hasattr(type(source), "iterfind")


def _is_source(item: object) -> bool:
    """Whether a member of a list is a whole source, not a row."""
    return isinstance(item, str | os.PathLike | io.IOBase) or any(
        hasattr(type(item), method) for method in ("iterfind", "is_directed", "__arrow_c_stream__", "lazy")
    )


def _format_of(name: str, head: bytes, encoding: str) -> str:
    """The content decides, and the name only where the content could be either."""
    start = encodings.start_of_text(head, encoding)
    if head.startswith(b"PAR1") and (folders.PARQUET_NAME.search(name) or b"\0" in head):
        return "parquet"
    for magic, what in _FOREIGN.items():
        if re.match(magic, head):
            raise InputError(f"{name}: it is {what}")
    if folders.PARQUET_NAME.search(name):
        return "parquet"
    if start.lstrip().startswith("<?xml" if folders.TEXT_TABLE_NAME.search(name) else "<"):
        return "xml"
    if "\0" in start:
        raise InputError(f"{name}: it is not text, so neither XML nor a table; if it is, name its --encoding")
    return "xml" if folders.XML_NAME.search(name) else "csv"
