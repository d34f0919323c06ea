"""Streams the elements of an XML document.

The parser is the standard library's Expat. It builds no tree, has no limit on depth or line numbers, gives names as
written, and opens nothing by itself. With it this reader keeps pace with a bare lxml pass, in one thread.
"""

import codecs
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path
from xml.parsers import expat

from forebear._errors import InputError, quoted
from forebear._readers import encodings, entities, limits
from forebear._readers.elements import Elements
from forebear._readers.files import File
from forebear_spec.forests import NO_PARENT

_LATE_DECLARATION = re.compile(rb"\A(?:\xef\xbb\xbf)*(\s*)(<\?xml\s[^>]*>)?")
_ADVICE = {
    "amplification": "entities expand beyond the limit of 100 times the document; if that is meant, expand them first",
    "junk after document element": "something follows the end of the root element; put one root around it all",
    "invalid token": "broken XML: this character is not allowed here; in text, write & as &amp; and < as &lt;",
}


class _NeedsDtd(Exception):
    """An entity is declared, if anywhere, in a file that was not read."""


def read_xml(file: File, chunks: Iterable[bytes], encoding: str | None, elements: Elements) -> None:
    """Add the elements of a document. Most documents use nothing of their DTD, so it is read only once one does."""
    before = len(elements)
    try:
        _Document(file, elements, reads_dtd=file.path is None).read(chunks, encoding)
    except _NeedsDtd:
        elements.truncate(before)
        with closing(file.chunks()) as again:
            _Document(file, elements, reads_dtd=True).read(again, encoding)


@dataclass
class _Part:
    """The document itself, or a file that it includes, while it is being parsed."""

    name: str
    parser: expat.XMLParserType


class _Document:
    def __init__(self, file: File, elements: Elements, *, reads_dtd: bool) -> None:
        self._file = file
        self._elements = elements
        self._reads_dtd = reads_dtd
        self._first = len(elements)
        self._numbers = count(self._first)
        self._open = [NO_PARENT]
        self._parts: list[_Part] = []
        self._nesting = entities.Nesting()
        self._unread: list[str] = []
        self._has_markup_in_entities = False
        self._inclusions = 0
        self._size = 0

    def read(self, chunks: Iterable[bytes], encoding: str | None) -> None:
        parser = expat.ParserCreate(encodings.UTF_8)
        parser.ordered_attributes = parser.specified_attributes = True  # the least work on attributes, which go unused
        parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_ALWAYS)
        parser.EntityDeclHandler = self._declare
        parser.ExternalEntityRefHandler = self._include
        parser.SkippedEntityHandler = self._skip
        self._parse(_Part(self._file.name, parser), self._file.path, chunks, encoding)

    def _parse(self, part: _Part, path: Path | None, chunks: Iterable[bytes], encoding: str | None) -> None:
        if path is not None:
            part.parser.SetBase(os.fsencode(path).decode("latin-1"))  # any path, as text that Expat can hold
        self._parts.append(part)
        self._elements.continue_in(part.name)
        self._listen(part.parser)
        size, previous, chunk = 0, b"", b""
        try:
            for following in _as_utf_8(chunks, encoding, part.name):
                previous, chunk = chunk, following
                size += len(chunk)
                self._size += len(chunk)
                part.parser.Parse(chunk)
                self._check_limits(unparsed=size - part.parser.CurrentByteIndex)
            part.parser.Parse(b"", True)
        except expat.ExpatError as error:
            recent = previous + chunk
            offset = part.parser.ErrorByteIndex - (size - len(recent))
            raise self._explained(error, recent[offset : offset + 80] if offset >= 0 else b"") from None
        finally:
            part.parser.StartElementHandler = None  # it refers to the parser, whose buffers should go at once
            self._parts.pop()

    def _listen(self, parser: expat.XMLParserType) -> None:
        """Set the two handlers that run for every element, and so take most of the time."""
        parents, name_codes, lines = self._elements.parents, self._elements.name_codes, self._elements.lines
        code_of, open_elements, numbers = self._elements.code_of, self._open, self._numbers

        def start(name: str, attributes: object) -> None:
            parents.append(open_elements[-1])
            open_elements.append(next(numbers))
            name_codes.append(code_of[name])
            lines.append(parser.CurrentLineNumber)

        def start_within_limit(name: str, attributes: object) -> None:
            if len(parents) - self._first > self._size + limits.MOST_ENTITY_ELEMENTS:
                raise self._error(
                    f"entities expand beyond the limit of {limits.MOST_ENTITY_ELEMENTS:,} elements; "
                    "if that is meant, expand them first"
                )
            start(name, attributes)

        def end(name: str) -> None:
            open_elements.pop()

        parser.StartElementHandler = start_within_limit if self._has_markup_in_entities else start
        parser.EndElementHandler = end

    def _check_limits(self, unparsed: int) -> None:
        limits.check_size(len(self._elements), self._file.name)
        if unparsed > limits.LONGEST_MARKUP:
            raise self._error(
                f"a tag or comment is longer than the limit of {limits.LONGEST_MARKUP // limits.MIB} MiB; "
                "see that it is closed"
            )
        if len(self._open) - 1 > limits.DEEPEST_XML:
            raise self._error(
                f"elements nest deeper than the limit of {limits.DEEPEST_XML:,}; give such a tree as an id,parent table"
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
            self._listen(self._parts[0].parser)

    def _include(self, context: str | None, base: str | None, address: str | None, _: str | None) -> int:
        """Read an external entity, or a part of the DTD, which has no context."""
        if context is None and not self._reads_dtd:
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
        self._inclusions += 1
        if self._inclusions > limits.MOST_INCLUSIONS or len(self._parts) > limits.DEEPEST_ENTITIES:
            raise self._error(
                f"entities read files beyond the limit of {limits.MOST_INCLUSIONS:,} times or "
                f"{limits.DEEPEST_ENTITIES} levels; if that is meant, expand them first"
            )
        included = File(path)
        parser = self._parts[-1].parser.ExternalEntityParserCreate(context, encodings.UTF_8)
        with closing(included.chunks()) as chunks:
            self._parse(_Part(included.name, parser), path, chunks, None)
        self._elements.continue_in(self._parts[-1].name)
        return True

    def _skip(self, name: str, is_parameter: bool) -> None:
        """An undeclared entity might stand for elements, so only HTML's names for characters may be passed over."""
        from html.entities import html5

        if is_parameter:
            return
        if self._unread and not self._reads_dtd:
            raise _NeedsDtd
        if not self._unread:
            raise self._undeclared(f"&{name};")
        if f"{name};" not in html5:
            raise self._error(
                f"the entity {quoted(f'&{name};')} is not declared, and the DTD {self._unread[0]}; "
                "keep the DTD beside the document, and name it by a relative path"
            )

    def _undeclared(self, entity: str) -> InputError:
        return self._error(f"the entity {quoted(entity)} is not declared; declare it in a DTD, or write its text out")

    def _explained(self, error: expat.ExpatError, rest: bytes) -> InputError:
        """The parser's error in a user's terms. `rest` is the input from the place of the error on."""
        reason = expat.ErrorString(error.code) or "unknown error"
        place = f"{self._parts[-1].name}, line {error.lineno}"
        try:
            codecs.utf_8_decode(rest[:4])
        except UnicodeDecodeError as undecodable:
            return encodings.wrong_encoding(place, rest[undecodable.start], encodings.UTF_8)
        if reason == expat.errors.XML_ERROR_UNDEFINED_ENTITY:
            entity = re.search(r"&(?!#|(amp|lt|gt|apos|quot);)[^;]*;", rest.decode(errors="replace"))
            if entity:
                return self._undeclared(entity[0])
        if reason == expat.errors.XML_ERROR_TAG_MISMATCH:
            advice = f"broken XML: this end tag does not match {self._innermost()}"
        elif reason == expat.errors.XML_ERROR_NO_ELEMENTS and len(self._open) == 1:
            advice = "the document has no element; see that the file is complete"
        elif reason.startswith(("no element", "unclosed", "partial")) and len(self._open) > 1:
            advice = f"broken XML: the file ends inside {self._innermost()}; see that it is complete"
        else:
            advice = next((text for words, text in _ADVICE.items() if words in reason), f"broken XML: {reason}")
        return InputError(f"{place}, column {error.offset + 1}: {advice}")

    def _innermost(self) -> str:
        element = self._open[-1]
        name = list(self._elements.code_of)[self._elements.name_codes[element]]
        return f"the element {quoted(name)} that starts on line {self._elements.lines[element]}"

    def _error(self, message: str) -> InputError:
        return InputError(f"{self._parts[-1].name}, line {self._parts[-1].parser.CurrentLineNumber}: {message}")


def _as_utf_8(chunks: Iterable[bytes], given: str | None, place: str) -> Iterator[bytes]:
    """Expat knows few encodings, and wants nothing before the declaration. Blank lines move behind it, and count."""
    chunks = iter(chunks)
    head = next(chunks, b"")
    encoding = encodings.encoding_of(head, given, place)
    if encoding != encodings.UTF_8:
        chunks = (
            text.encode(errors="surrogatepass") for text in encodings.decoded(chain([head], chunks), encoding, place)
        )
        head = next(chunks)
    yield head if head.startswith(b"<") else _LATE_DECLARATION.sub(rb"\2\1", head, count=1)
    yield from chunks
