"""A file or an open stream, as chunks of bytes with any compression undone."""

import io
import os
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import nullcontext
from functools import cached_property, partial
from importlib import import_module
from pathlib import Path
from typing import IO, Any

from forebear._errors import InputError
from forebear._readers import limits
from forebear._readers.opening import encodings

# Expat scans an unfinished tag again with each chunk, so chunks are as large as Python will hand them over.
_CHUNK = limits.MIB

_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "lzma"} | {b"BZh%d1AY" % level: "bz2" for level in range(1, 10)}


class File:
    """A file or a stream that can be read more than once. A regular file is opened again, and a pipe's start is held.

    `path` is set for a regular file. Its entities may read files within `folder` only.
    """

    def __init__(
        self,
        source: Path | IO[Any],
        folder: Path | None = None,
        advance: Callable[[int], None] = lambda amount: None,
        given_encoding: str | None = None,
        chunk_size: int | None = None,
    ) -> None:
        self.path = source if isinstance(source, Path) and source.is_file() else None
        self.size = self.path.stat().st_size if self.path else 0
        self.name = _name_of(source)
        self.folder = folder
        is_decoded = not isinstance(source, Path) and isinstance(source.read(0), str)
        self.given_encoding = encodings.UTF_8 if is_decoded else given_encoding
        self.is_compressed = False
        self._source, self._advance, self._reported = source, advance, 0
        self._chunk_size = chunk_size or _CHUNK
        self._rest = self._content()
        self._held: list[bytes] | None = []
        """All the chunks before `_rest`, or None once some are gone."""

    @property
    def head(self) -> bytes:
        """The first chunk, which is full unless it is the last, and so shows what the file is."""
        if (held := self._start()) == []:
            held.append(next(self._rest, b""))
        return held[0]

    @cached_property
    def encoding(self) -> str:
        return encodings.encoding_of(self.head, self.given_encoding, self.name)

    def chunks(self, *, may_come_again: bool = False) -> Generator[bytes, None, None]:
        """Yield the content from its start. A pipe can be read again only if that was foreseen, and up to a limit."""
        held, rest = self._start(), self._rest
        room = limits.LONGEST_REPLAY if may_come_again and not self.path else 0
        try:
            yield from held
            for chunk in rest:
                if len(held) * self._chunk_size < room:
                    held.append(chunk)
                else:
                    self._held = None
                yield chunk
        finally:
            if not room and rest is self._rest:  # an abandoned pass must not close a later one
                self.close()

    def texts(self, chunks: Iterable[bytes], errors: str = "strict") -> Iterator[str]:
        return encodings.decoded(chunks, self.encoding, self.name, errors, is_given=self.given_encoding is not None)

    def as_utf_8(self, chunks: Iterable[bytes], errors: str = "strict") -> Iterable[bytes]:
        if self.encoding == encodings.UTF_8:
            return chunks
        return (text.encode(errors="surrogatepass") for text in self.texts(chunks, errors))

    def opener(self) -> Callable[[], IO[bytes]]:
        """Return a function that opens the content as a stream that can seek."""
        if (path := self.path) and self.head and not self.is_compressed:
            self.close()
            return lambda: path.open("rb")
        return partial(io.BytesIO, b"".join(self.chunks()))

    def close(self) -> None:
        self._rest.close()
        self._held = None

    def _start(self) -> list[bytes]:
        if self._held is None and not self.path:
            raise InputError(
                f"{self.name}: it must be read a second time, and is longer than the limit of "
                f"{limits.LONGEST_REPLAY // limits.MIB} MiB for that; save it as a file, or name its columns"
            )
        if self._held is None:
            self._rest, self._held = self._content(), []
        return self._held

    def _content(self) -> Generator[bytes, None, None]:
        source, size = self._source, self._chunk_size
        with source.open("rb") if isinstance(source, Path) else nullcontext(source) as stream:
            counted = _Counted(stream, self._report)
            try:
                head = counted.peek(size)
                module = next((name for start, name in _COMPRESSIONS.items() if head.startswith(start)), None)
                self.is_compressed = module is not None
                yield from self._expanded(counted, module) if module else iter(lambda: counted.read(size), b"")
            except UnicodeError as error:
                raise InputError(f"{self.name}: {error}; open the file in binary mode") from None

    def _expanded(self, compressed: "_Counted", module: str) -> Iterator[bytes]:
        import lzma
        import zlib

        size, held = 0, []
        try:
            with import_module(module).open(compressed) as stream:
                while chunk := stream.read(_CHUNK):
                    size += len(chunk)
                    held.append(chunk)
                    # While the ratio is too high, expand without parsing: that is far quicker to reach the limit.
                    if size <= limits.HIGHEST_COMPRESSION * compressed.position:
                        yield from held
                        held.clear()
                    elif size > limits.FREE_EXPANSION:
                        raise InputError(
                            f"{self.name}: it expands beyond the limit of {limits.HIGHEST_COMPRESSION} times its "
                            "size; if that is meant, decompress it first"
                        )
        except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
            raise InputError(
                f"{self.name}: the compressed file is cut off or damaged ({error}); fetch it again"
            ) from None
        yield from held

    def _report(self, position: int) -> None:
        if position > self._reported:
            self._advance(position - self._reported)
            self._reported = position


def standard_input() -> IO[Any]:
    if sys.stdin is None:
        raise InputError("standard input is closed; name a file to read")
    return getattr(sys.stdin, "buffer", sys.stdin)


def _name_of(source: Path | IO[Any]) -> str:
    """A name that any file format can store, even if the file system's is not valid Unicode."""
    name = source if isinstance(source, Path) else getattr(source, "name", None)
    return os.fsencode(name).decode(errors="backslashreplace") if name and isinstance(name, str | Path) else "<stream>"


class _Counted(io.BufferedIOBase):
    """Gives any stream full reads, a look ahead and a position: a pipe has none of them. Text comes as UTF-8."""

    def __init__(self, stream: IO[Any], report: Callable[[int], None]) -> None:
        self._stream = stream
        self._report = report
        self._ahead = b""
        self._has_ended = False
        self.position = 0

    def peek(self, size: int) -> bytes:
        while len(self._ahead) < size and not self._has_ended:
            more = self._stream.read(size - len(self._ahead))
            self._has_ended = not more
            self._ahead += more.encode(errors="surrogatepass") if isinstance(more, str) else more
        return self._ahead[:size]

    def read(self, size: int | None = _CHUNK) -> bytes:
        chunk = self.peek(size or 0)
        self._ahead = self._ahead[len(chunk) :]
        self.position += len(chunk)
        self._report(self.position)
        return chunk
