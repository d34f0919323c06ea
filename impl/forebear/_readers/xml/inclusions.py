"""Which files a document's entities may read, and how much of them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from forebear._readers import limits
from forebear._readers.opening.files import File

_URL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:|//|\\\\")


@dataclass
class Attempt(Exception):
    """How to read a document. Raised to start again in another way."""

    reads_dtd: bool
    """Most documents use nothing of their DTD, so it is read only once one does."""

    padding: int = 0
    """Expat counts included files against its limit on expansion, so a short document with long ones gets spaces."""


class Inclusions:
    """The files that one attempt has read."""

    def __init__(self, attempt: Attempt) -> None:
        self._attempt = attempt
        self._count = 0
        self._paths: set[Path | None] = set()
        self._size = 0

    def admit_another(self, depth: int) -> bool:
        self._count += 1
        return self._count <= limits.MOST_INCLUSIONS and depth <= limits.DEEPEST_ENTITIES

    def weighed(self, file: File, chunks: Iterable[tuple[bytes, bool]]) -> Iterator[tuple[bytes, bool]]:
        """A file counts at its stored size at once, and at what it expands to as that becomes known."""
        if file.path in self._paths:  # a file that is included again is an expansion, and earns no padding
            yield from chunks
            return
        self._paths.add(file.path)
        self._size += file.size
        counted_ahead = file.size
        for chunk, is_last in chunks:
            self._size += max(0, len(chunk) - counted_ahead)
            counted_ahead = max(0, counted_ahead - len(chunk))
            # Expat allows 8 MiB, or 100 bytes for each of the document's. Padding well ahead keeps the attempts few.
            if self._size > max(2 * limits.MIB, 25 * self._attempt.padding):
                raise Attempt(self._attempt.reads_dtd, padding=self._size // 5)
            yield chunk, is_last


class Unavailable(Exception):
    """A file that an entity or a DTD names is not read. The argument says why, as the end of a sentence about it."""


def locate(address: str, named_in: Path, folder: Path | None) -> Path:
    """The file at this system identifier, provided that it lies within the folder once links are followed."""
    from urllib.parse import unquote

    local = re.sub(r"^file:(//(?=/))?", "", address)
    if _URL.match(local):
        raise Unavailable("is a URL, and the network is never used")
    if folder is None:
        raise Unavailable("cannot be looked for beside a stream")
    try:
        path = (named_in.parent / unquote(local).replace("\\", "/")).resolve()
        if not path.is_relative_to(folder.resolve()):
            raise Unavailable(f"lies outside the input's folder, {folder}")
        if path.is_file():
            return folder / path.relative_to(folder.resolve())
    except (OSError, RuntimeError, ValueError):  # too long a name, a loop of links, a zero byte
        pass
    raise Unavailable("is missing")
