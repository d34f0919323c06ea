"""The text of a file as UTF-8: by the block of whole lines for Arrow, or by the line where a block is irregular."""

import codecs
import io
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise

from forebear._errors import InputError
from forebear._readers import limits
from forebear._readers.opening import encodings
from forebear._readers.opening.files import File

_FIRST_CUTS = (0, 2**12, 2**14, 2**16, None)
"""The first lines are split one by one to find the layout, so their blocks are small."""
_STEPS_BACK = 100


class Lines(Iterator[str]):
    """Each line has its end, which is LF, CRLF or CR. A byte that does not decode becomes a lone surrogate."""

    def __init__(self, file: File, chunks: Iterable[bytes]) -> None:
        self.taken = 0
        """How many lines were handed out. Whoever takes a block adds its lines."""
        self.waiting: deque[str] = deque()
        self._place = file.name
        self._errors = "surrogateescape" if file.encoding == encodings.UTF_8 else "surrogatepass"
        self._blocks = self._cut(iter(file.as_utf_8(chunks, "surrogateescape")))

    def __next__(self) -> str:
        while not self.waiting:
            self.split(next(self._blocks))
        self.taken += 1
        return self.waiting.popleft()

    def ahead(self, count: int) -> list[str]:
        """The next lines, fewer if they are very long. They are still to be taken."""
        size = 0
        while len(self.waiting) < count and size <= limits.MIB and (block := self.block()) is not None:
            self.split(block)
            size += len(block)
        return list(islice(self.waiting, count))

    def block(self) -> bytes | None:
        """What follows the lines that are waiting."""
        return next(self._blocks, None)

    def split(self, block: bytes) -> None:
        self.waiting += io.StringIO(block.decode(errors=self._errors), newline="")

    def _cut(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        head = next(chunks, b"")
        while head.startswith(codecs.BOM_UTF8):
            head = head.removeprefix(codecs.BOM_UTF8)
        unfinished = b""
        for chunk in chain((head[start:stop] for start, stop in pairwise(_FIRST_CUTS)), chunks):
            text = unfinished + chunk
            end = _end_of_rows(text)
            unfinished = text[end:]
            if end:
                yield text[:end]
            if len(unfinished) > limits.LONGEST_ROW:
                raise too_long(f"{self._place}, line {self.taken + len(self.waiting) + 1}")
        if last := unfinished.rstrip(b"\x1a"):  # the end-of-file mark of DOS
            yield last


def _end_of_rows(text: bytes) -> int:
    """The end of a late line: if possible one outside quotes, so that the next block too can go to Arrow."""
    last = end = text.rfind(b"\n") + 1 or text.rfind(b"\r", 0, -1) + 1
    quotes = text.count(b'"', 0, end) if b'"' in text else 0
    for _ in range(_STEPS_BACK):
        if quotes % 2 == 0:
            return end or last
        earlier = text.rfind(b"\n", 0, text.rfind(b'"', 0, end)) + 1
        end, quotes = earlier, quotes - text.count(b'"', earlier, end)
    return last


def too_long(place: str) -> InputError:
    return InputError(
        f"{place}: the row is longer than the limit of {limits.LONGEST_ROW // limits.MIB} MiB; "
        "leave out the long column"
    )
