"""Hands the bytes of one file to Expat, and knows the line of each."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise
from xml.parsers import expat

import numpy as np

from forebear._kernels.engine import Array
from forebear._readers import limits
from forebear._readers.opening.files import File

_START = re.compile(rb"(?:\xef\xbb\xbf)*(\s*)(<\?xml\s[^>]*>)?")
_REFERENCE = re.compile(rb"(&[^\s&;#<>]++);")
_TAG_OR_REFERENCE = re.compile(rb"""<(?:[^"'>]++|"[^"]*+"|'[^']*+')*+>|&[^;]*+;""")
_AROUND = 200
_LF, _CR = b"\n\r"


class Feed:
    """Holds the bytes that the parser has not finished with.

    Asking Expat for each element's line would add a third to the time of parsing. Its byte offset costs nothing.
    """

    def __init__(self, file: File, parser: expat.XMLParserType) -> None:
        self.name = file.name
        self.parser = parser
        self.has_given_encoding = file.given_encoding is not None
        self.held = bytearray()
        self._first_offset = 0
        self._first_line = 1
        if hasattr(parser, "SetReparseDeferralEnabled"):  # Expat 2.6 would hold up to twice as much as one tag
            parser.SetReparseDeferralEnabled(False)

    def parse(self, chunk: bytes, *, is_last: bool) -> None:
        self.held += chunk
        self.parser.Parse(chunk, is_last)

    def release_parsed(self) -> None:
        if (offset := self.parser.CurrentByteIndex) > self._first_offset:
            del self.held[: offset - self._first_offset]
            self._first_offset, self._first_line = offset, self.parser.CurrentLineNumber

    def lines_at(self, offsets: list[int]) -> Array:
        held = np.frombuffer(self.held, np.uint8)
        ends_line = held == _LF
        if _CR in self.held:
            ends_line[:-1] |= (held[:-1] == _CR) & ~ends_line[1:]
        positions = np.fromiter(offsets, np.int64, len(offsets)) - self._first_offset
        return np.searchsorted(np.flatnonzero(ends_line), positions) + self._first_line

    def entities(self) -> set[str]:
        """Those that the held bytes seem to refer to."""
        return {entity.decode(errors="replace") for entity in set(_REFERENCE.findall(self.held))}

    def entities_in_tag(self, offset: int) -> list[str]:
        """For a tag that comes from an entity, the offset is that of the reference."""
        tag = _TAG_OR_REFERENCE.match(self.held, offset - self._first_offset)
        return [entity.decode() for entity in _REFERENCE.findall(tag[0])] if tag else []

    def text_around_error(self) -> tuple[bytes, bytes]:
        if (at := self.parser.ErrorByteIndex - self._first_offset) < 0:
            return b"", b""
        return bytes(self.held[max(0, at - _AROUND) : at]), bytes(self.held[at : at + _AROUND])


def for_expat(file: File, padding: int = 0) -> Iterator[tuple[bytes, bool]]:
    """Chunks of UTF-8, since Expat knows few encodings, each with whether it is the last."""
    # An empty chunk before others makes Expat 2.6 crash in an included file, so only an empty file has one.
    filled = filter(None, _declaration_first(iter(file.as_utf_8(file.chunks())), padding))
    for chunk, following in pairwise(chain([next(filled, b"")], filled, [b""])):
        yield chunk, not following


def _declaration_first(chunks: Iterator[bytes], padding: int) -> Iterator[bytes]:
    """Blank lines before the declaration move behind it, and still count. So do `padding` spaces."""
    head = next(chunks, b"")
    if (start := _START.match(head)) and (padding or not head.startswith(b"<")):
        yield (start[2] or b"") + start[1]
        yield from (b" " * limits.MIB for _ in range(0, padding, limits.MIB))
        head = head[start.end() :]
    yield head
    yield from chunks
