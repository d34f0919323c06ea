"""A file or an open stream, as chunks of bytes with any compression undone."""

import io
import os
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import IO, Any

from forebear._errors import InputError
from forebear._readers import limits

# Expat scans an unfinished tag again with each chunk, so chunks are as large as Python will hand them over.
_CHUNK = limits.MIB

_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "lzma"} | {b"BZh%d1AY" % level: "bz2" for level in range(1, 10)}


class File:
    """A file or a stream that can be read more than once.

    `path` is set for a regular file. Its entities may read files within `folder` only.
    """

    def __init__(
        self,
        source: Path | IO[Any],
        folder: Path | None = None,
        advance: Callable[[int], None] = lambda amount: None,
    ) -> None:
        self._source = source
        self._advance = advance
        self._reported = 0
        self.path = source if isinstance(source, Path) and source.is_file() else None
        self.size = self.path.stat().st_size if self.path else 0
        self.folder = folder
        self.is_decoded = not isinstance(source, Path) and isinstance(source.read(0), str)
        self.is_compressed = False
        self.name = _name_of(source)
        self._pipe: _Pipe | None = None

    def chunks(self, size: int | None = None) -> Generator[bytes, None, None]:
        """The content from its start. Every chunk but the last is full, so the first shows what the file is."""
        size = size or _CHUNK
        with ExitStack() as stack:
            stream = stack.enter_context(self.path.open("rb")) if self.path else self._rewound()
            counted = _Counted(stream, self._report)
            try:
                head = counted.peek(size)
                module = next((name for start, name in _COMPRESSIONS.items() if head.startswith(start)), None)
                self.is_compressed = module is not None
                yield from self._expanded(counted, module) if module else iter(lambda: counted.read(size), b"")
            except UnicodeError as error:
                raise InputError(f"{self.name}: {error}; open the file in binary mode") from None

    def opener(self, chunks: Iterable[bytes]) -> Callable[[], IO[bytes]]:
        """Return a function that opens the content, whose chunks these are, as a stream that can seek."""
        self.forget()
        if (path := self.path) and not self.is_compressed:
            return lambda: path.open("rb")
        return partial(io.BytesIO, b"".join(chunks))

    def forget(self) -> None:
        """Stop holding what comes from a pipe, since it will not be read again."""
        if self._pipe:
            self._pipe.held = None

    def close(self) -> None:
        if self._pipe and isinstance(self._source, Path):
            self._pipe.stream.close()

    def _rewound(self) -> "_Pipe":
        if self._pipe is None:
            self._pipe = _Pipe(self._source.open("rb") if isinstance(self._source, Path) else self._source)
        elif self._pipe.held is None:
            raise InputError(
                f"{self.name}: it must be read a second time, and is longer than the limit of "
                f"{limits.LONGEST_REPLAY // limits.MIB} MiB for that; save it as a file, or name its columns"
            )
        else:
            self._pipe.held.seek(0)
        return self._pipe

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


class _Pipe:
    """A stream that holds what was read from it, up to a limit, so that it can start again. Text comes as UTF-8."""

    def __init__(self, stream: IO[Any]) -> None:
        self.stream = stream
        self.held: io.BytesIO | None = io.BytesIO()

    def read(self, size: int) -> bytes:
        if self.held is not None and (again := self.held.read(size)):
            return again
        more = self.stream.read(size)
        chunk: bytes = more.encode(errors="surrogatepass") if isinstance(more, str) else more
        if self.held is not None:
            self.held.write(chunk)
            if self.held.tell() > limits.LONGEST_REPLAY:
                self.held = None
        return chunk


class _Counted(io.BufferedIOBase):
    """Gives any stream full reads, a look ahead and a position: a pipe has none of them."""

    def __init__(self, stream: IO[bytes] | _Pipe, report: Callable[[int], None]) -> None:
        self._stream = stream
        self._report = report
        self._ahead = b""
        self._has_ended = False
        self.position = 0

    def peek(self, size: int) -> bytes:
        while len(self._ahead) < size and not self._has_ended:
            more = self._stream.read(size - len(self._ahead))
            self._has_ended = not more
            self._ahead += more
        return self._ahead[:size]

    def read(self, size: int | None = _CHUNK) -> bytes:
        chunk = self.peek(size or 0)
        self._ahead = self._ahead[len(chunk) :]
        self.position += len(chunk)
        self._report(self.position)
        return chunk
