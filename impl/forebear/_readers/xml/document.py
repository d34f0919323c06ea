"""Streams the elements of an XML document.

The parser is the standard library's Expat. It builds no tree, has no limit on depth or line numbers, gives names as
written, and opens nothing by itself.
"""

import os
from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from xml.parsers import expat

import numpy as np

from forebear._errors import InputError, quoted
from forebear._kernels.engine import Array
from forebear._readers import limits
from forebear._readers.opening import encodings
from forebear._readers.opening.files import File
from forebear._readers.options import ReadOptions
from forebear._readers.xml import errors as xml_errors
from forebear._readers.xml.dtd import Dtd, character_declarations
from forebear._readers.xml.elements import Elements
from forebear._readers.xml.feed import Feed, for_expat
from forebear._readers.xml.inclusions import Attempt, Inclusions, Unavailable, locate
from forebear._readers.xml.tags import Tags


def read_xml(file: File, options: ReadOptions) -> Elements:
    attempt = Attempt(reads_dtd=file.path is None)
    while True:
        try:
            with closing(file):
                return _Document(file, Elements(options, file.name), attempt).read()
        except Attempt as another:
            attempt = replace(another)  # without the traceback, which holds the elements


class _Document:
    def __init__(self, file: File, elements: Elements, attempt: Attempt) -> None:
        self._file = file
        self._elements = elements
        self._attempt = attempt
        self._size = 0
        self._feeds: list[Feed] = []  # the document, and the files that it is in the midst of including
        self._values = elements.values
        self._tags = Tags()
        self._depth = 0

        self._dtd = Dtd()
        self._has_markup_in_entities = False
        self._inclusions = Inclusions(attempt)

    def read(self) -> Elements:
        parser = expat.ParserCreate(encodings.UTF_8, intern=None)
        parser.ordered_attributes = parser.specified_attributes = True  # as written, and in the cheapest form
        parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_ALWAYS)
        parser.StartDoctypeDeclHandler = self._start_dtd
        parser.EndDoctypeDeclHandler = self._end_dtd
        parser.EntityDeclHandler = self._declare
        parser.ExternalEntityRefHandler = self._include
        parser.SkippedEntityHandler = self._skip
        if self._values.wants_attributes:
            parser.AttlistDeclHandler = self._declare_attribute
        self._parse(parser, self._file, for_expat(self._file, self._attempt.padding))
        return self._elements

    def _parse(self, parser: expat.XMLParserType, file: File, chunks: Iterable[tuple[bytes, bool]]) -> None:
        if file.path is not None:
            parser.SetBase(os.fsencode(file.path).decode("latin-1"))  # any path, as text that Expat can hold
        self._feeds.append(feed := Feed(file, parser))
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
            raise xml_errors.explained(error, feed, innermost) from None
        finally:
            parser.StartElementHandler = None  # it refers to the parser, whose buffers should go at once
            self._feeds.pop()

    def _listen(self, parser: expat.XMLParserType) -> None:
        self._tags.listen(parser, self._values, self._flush if self._has_markup_in_entities else None)

    def _flush(self) -> None:
        feed, tags, started = self._feeds[-1], self._tags, len(self._tags.names)
        if started:
            depths = self._depth + np.arange(1, started + 1) - np.fromiter(tags.ends_before, np.int64, started)
            lines = feed.lines_at(tags.offsets)
            if (too_deep := depths > limits.DEEPEST_XML).any():
                raise InputError(
                    f"{feed.name}, line {lines[too_deep.argmax()]}: elements nest deeper than the limit of "
                    f"{limits.DEEPEST_XML:,}; give such a tree as an id,parent table"
                )
            if self._values.wants_attributes:
                self._require_entities_in_tags(feed, lines)
                self._values.add_attributes(len(self._elements), np.array(tags.pair_ends), tags.pairs, feed.name)
            self._elements.extend(feed.name, depths, tags.names, lines)
        if self._values.wants_text:
            self._values.add_text(tags.text)
        self._depth += started - len(tags.ends)
        tags.clear()
        limits.check_size(len(self._elements), feed.name)
        # The shortest element, <a/>, takes four bytes.
        if len(self._elements) > self._size // 4 + limits.MOST_ENTITY_ELEMENTS:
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

    def _start_dtd(self, *_: object) -> None:
        self._dtd.is_present = True
        if self._attempt.reads_dtd:
            self._feeds[0].parser.DefaultHandlerExpand = self._dtd.pass_over

    def _end_dtd(self) -> None:
        self._feeds[0].parser.DefaultHandlerExpand = None
        if self._attempt.reads_dtd and self._dtd.unread and (self._values.wants_text or self._values.wants_attributes):
            self._read_in_place_of_dtd(character_declarations())

    def _read_in_place_of_dtd(self, declarations: bytes) -> None:
        self._feeds[-1].parser.ExternalEntityParserCreate(None, encodings.UTF_8).Parse(declarations, True)

    def _declare_attribute(self, element: str, name: str, kind: str, default: str | None, is_required: bool) -> None:
        if default is not None and len(self._feeds) == 1 and self._values.wants(name):
            self._values.defaulted[name] = None

    def _declare(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        entity = ("%" if is_parameter else "&") + name
        if not self._dtd.admits(entity, value or ""):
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
            self._dtd.unread.append("")
            return True
        named_in = Path(os.fsdecode((base or "").encode("latin-1")))
        try:
            path = locate(address or "", named_in, self._file.folder)
        except Unavailable as reason:
            if context is not None:
                raise self._error(
                    f"an entity's file {quoted(address)} {reason}; keep it beside the document, and name it by a "
                    "relative path"
                ) from None
            self._dtd.unread.append(f"{quoted(address)} {reason}")
            self._read_in_place_of_dtd(b" ")  # or else the parser would ignore every later declaration
            return True
        if not self._inclusions.admit_another(depth=len(self._feeds)):
            raise self._error(
                f"entities read files beyond the limit of {limits.MOST_INCLUSIONS:,} times or "
                f"{limits.DEEPEST_ENTITIES} levels; if that is meant, expand them first"
            )
        self._flush()
        parser = self._feeds[-1].parser.ExternalEntityParserCreate(context, encodings.UTF_8)
        with closing(File(path)) as included:
            self._parse(parser, included, self._inclusions.weighed(included, for_expat(included)))
        return True

    def _skip(self, name: str, is_parameter: bool) -> None:
        if not is_parameter:
            self._do_without(f"&{name}", needs_text=self._values.wants_text)

    def _require_entities_in_tags(self, feed: Feed, lines: Array) -> None:
        """Where a DTD might declare it, Expat drops an unknown entity from an attribute without a word."""
        if self._dtd.is_present and any(map(self._dtd.undeclared_in, feed.entities())):
            for offset, line in zip(self._tags.offsets, lines.tolist(), strict=True):
                for entity in filter(None, map(self._dtd.undeclared_in, feed.entities_in_tag(offset))):
                    self._do_without(entity, needs_text=True, line=line)

    def _do_without(self, entity: str, *, needs_text: bool, line: int | None = None) -> None:
        if self._dtd.unread and not self._attempt.reads_dtd:
            raise Attempt(reads_dtd=True, padding=self._attempt.padding)
        if needs_text or not self._dtd.is_character(entity):
            raise self._error(self._dtd.why_unknown(entity), line)

    def _error(self, message: str, line: int | None = None) -> InputError:
        feed = self._feeds[-1]
        return InputError(f"{feed.name}, line {line or feed.parser.CurrentLineNumber}: {message}")
