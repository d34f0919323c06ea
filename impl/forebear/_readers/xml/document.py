"""Streams the elements of an XML document.

The parser is the standard library's Expat. It builds no tree, has no limit on depth or line numbers, gives names as
written, and opens nothing by itself.
"""

import os
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from xml.parsers import expat

import numpy as np

from forebear._errors import InputError, quoted
from forebear._readers import limits
from forebear._readers.opening import encodings
from forebear._readers.opening.files import File
from forebear._readers.xml import entities
from forebear._readers.xml import errors as xml_errors
from forebear._readers.xml.elements import Elements
from forebear._readers.xml.feed import Feed, for_expat


@dataclass
class _Attempt(Exception):
    """How to read a document. Raised to start again in another way."""

    reads_dtd: bool
    """Most documents use nothing of their DTD, so it is read only once one does."""

    padding: int = 0
    """Expat counts included files against its limit on expansion, so a short document with long ones gets spaces."""


def read_xml(file: File, chunks: Iterable[bytes], encoding: str | None, elements: Elements) -> None:
    """Add the elements of a document."""
    before, attempt = len(elements), _Attempt(reads_dtd=file.path is None)
    while True:
        try:
            return _Document(file, elements, attempt).read(chunks, encoding)
        except _Attempt as another:
            elements.truncate(before)
            attempt, chunks = another, file.chunks()


class _Document:
    def __init__(self, file: File, elements: Elements, attempt: _Attempt) -> None:
        self._file = file
        self._elements = elements
        self._attempt = attempt
        self._first = len(elements)
        self._size = 0
        self._feeds: list[Feed] = []  # the document, and the files that it is in the midst of including

        # The tags since the last flush: for each start tag its name, its offset, and the end tags before it.
        self._names: list[str] = []
        self._offsets: list[int] = []
        self._ends_before: list[int] = []
        self._ends: list[str] = []
        self._depth = 0

        self._nesting = entities.Nesting()
        self._has_markup_in_entities = False
        self._unread: list[str] = []
        self._inclusions = 0
        self._included: set[Path] = set()
        self._included_size = 0

    def read(self, chunks: Iterable[bytes], encoding: str | None) -> None:
        parser = expat.ParserCreate(encodings.UTF_8, intern=None)
        parser.ordered_attributes = parser.specified_attributes = True  # the least work on attributes, which go unused
        parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_ALWAYS)
        parser.EntityDeclHandler = self._declare
        parser.ExternalEntityRefHandler = self._include
        parser.SkippedEntityHandler = self._skip
        self._parse(parser, self._file, for_expat(chunks, encoding, self._file.name, self._attempt.padding))

    def _parse(self, parser: expat.XMLParserType, file: File, chunks: Iterable[tuple[bytes, bool]]) -> None:
        if file.path is not None:
            parser.SetBase(os.fsencode(file.path).decode("latin-1"))  # any path, as text that Expat can hold
        self._feeds.append(feed := Feed(file.name, parser))
        self._listen(parser)
        try:
            for chunk, is_last in chunks:
                self._size += len(chunk)
                feed.parse(chunk, is_last=is_last)
                self._flush()
                if not is_last:
                    feed.release_parsed()
                    self._refuse_long_markup(feed)
        except expat.ExpatError as error:
            self._flush()
            innermost = self._elements.latest_at(self._depth) if self._depth else None
            raise xml_errors.explained(error, file.name, feed.text_at_error(), innermost) from None
        finally:
            parser.StartElementHandler = None  # it refers to the parser, whose buffers should go at once
            self._feeds.pop()

    def _listen(self, parser: expat.XMLParserType) -> None:
        """Set the two handlers that run for every element. They only take notes, which `_flush` works out in bulk."""
        names, offsets, ends_before, ends = self._names, self._offsets, self._ends_before, self._ends

        def start(name: str, attributes: object) -> None:
            names.append(name)
            offsets.append(parser.CurrentByteIndex)
            ends_before.append(len(ends))

        def start_within_limit(name: str, attributes: object) -> None:
            start(name, attributes)
            if len(names) > limits.MOST_ENTITY_ELEMENTS:
                self._flush()

        parser.StartElementHandler = start_within_limit if self._has_markup_in_entities else start
        parser.EndElementHandler = ends.append

    def _flush(self) -> None:
        feed, started = self._feeds[-1], len(self._names)
        if started:
            depths = self._depth + np.arange(1, started + 1) - np.fromiter(self._ends_before, np.int64, started)
            lines = feed.lines_at(self._offsets)
            if (too_deep := depths > limits.DEEPEST_XML).any():
                raise InputError(
                    f"{feed.name}, line {lines[too_deep.argmax()]}: elements nest deeper than the limit of "
                    f"{limits.DEEPEST_XML:,}; give such a tree as an id,parent table"
                )
            self._elements.extend(feed.name, depths, self._names, lines)
        self._depth += started - len(self._ends)
        for notes in (self._names, self._offsets, self._ends_before, self._ends):
            notes.clear()
        limits.check_size(len(self._elements), feed.name)
        # The shortest element, <a/>, takes four bytes.
        if len(self._elements) - self._first > self._size // 4 + limits.MOST_ENTITY_ELEMENTS:
            raise self._error(
                f"entities expand beyond the limit of {limits.MOST_ENTITY_ELEMENTS:,} elements; "
                "if that is meant, expand them first"
            )

    def _refuse_long_markup(self, feed: Feed) -> None:
        if len(feed.held) > limits.LONGEST_MARKUP:
            raise self._error(
                f"a tag or comment is longer than the limit of {limits.LONGEST_MARKUP // limits.MIB} MiB; "
                "see that it is closed"
            )

    def _declare(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        entity = ("%" if is_parameter else "&") + name
        if not self._nesting.admits(entity, value or ""):
            raise self._error(
                f"with {quoted(entity + ';')}, entities refer to themselves or nest deeper than the limit of "
                f"{limits.DEEPEST_ENTITIES}; write their text out"
            )
        if "<" in (value or "") and not self._has_markup_in_entities:
            self._has_markup_in_entities = True
            self._listen(self._feeds[0].parser)

    def _include(self, context: str | None, base: str | None, address: str | None, _: str | None) -> int:
        """Read an external entity, or a part of the DTD, which has no context."""
        if context is None and not self._attempt.reads_dtd:
            self._unread.append("")
            return True
        try:
            path = entities.locate(address or "", Path(os.fsdecode((base or "").encode("latin-1"))), self._file.folder)
        except entities.Unavailable as reason:
            if context is not None:
                raise self._error(
                    f"an entity's file {quoted(address)} {reason}; keep it beside the document, and name it by a "
                    "relative path"
                ) from None
            self._unread.append(f"{quoted(address)} {reason}")
            return True
        self._count_inclusion(path)
        self._flush()
        included = File(path)
        parser = self._feeds[-1].parser.ExternalEntityParserCreate(context, encodings.UTF_8)
        with closing(included.chunks()) as chunks:
            self._parse(parser, included, for_expat(chunks, None, included.name, padding=0))
        return True

    def _count_inclusion(self, path: Path) -> None:
        self._inclusions += 1
        if self._inclusions > limits.MOST_INCLUSIONS or len(self._feeds) > limits.DEEPEST_ENTITIES:
            raise self._error(
                f"entities read files beyond the limit of {limits.MOST_INCLUSIONS:,} times or "
                f"{limits.DEEPEST_ENTITIES} levels; if that is meant, expand them first"
            )
        if path not in self._included:  # a file that is included again is an expansion, and earns no padding
            self._included.add(path)
            self._included_size += path.stat().st_size
        # Expat allows 8 MiB, or 100 bytes for each of the document's. Padding well ahead keeps the attempts few.
        if self._included_size > max(2 * limits.MIB, 25 * self._attempt.padding):
            raise _Attempt(self._attempt.reads_dtd, padding=self._included_size // 5)

    def _skip(self, name: str, is_parameter: bool) -> None:
        """An undeclared entity might stand for elements, so only HTML's names for characters may be passed over."""
        from html.entities import html5

        if is_parameter:
            return
        if not self._unread:
            raise self._error(xml_errors.undeclared(f"&{name};"))
        if not self._attempt.reads_dtd:
            raise _Attempt(reads_dtd=True, padding=self._attempt.padding)
        if f"{name};" not in html5:
            raise self._error(
                f"the entity {quoted(f'&{name};')} is not declared, and the DTD {self._unread[0]}; "
                "keep the DTD beside the document, and name it by a relative path"
            )

    def _error(self, message: str) -> InputError:
        feed = self._feeds[-1]
        return InputError(f"{feed.name}, line {feed.parser.CurrentLineNumber}: {message}")
