"""The elements of XML documents, gathered in document order."""

from array import array
from collections.abc import Callable, Iterable

import numpy as np

from forebear._core.columns import Coded, sealed
from forebear._core.forest import Forest
from forebear._core.shape import NODE
from forebear._errors import quoted
from forebear._kernels.engine import Array
from forebear._readers import limits
from forebear._readers.options import ReadOptions
from forebear._readers.origin import Origin
from forebear._readers.preorder import parents_in_preorder
from forebear._readers.runs import runs_of
from forebear._readers.xml.values import Values


class _Numbering(dict[str, int]):
    """Numbers each new name as it is looked up."""

    def __missing__(self, name: str) -> int:
        return self.setdefault(name, len(self))


class Elements:
    """The depth, name and line of each element, in 16 bytes. In document order, the depths determine the parents."""

    def __init__(self, options: ReadOptions, place: str) -> None:
        self.place = place
        self._depths = array("i")
        self._name_codes = array("i")
        self._lines = array("q")
        self._code_of = _Numbering()
        self._runs: list[tuple[int, str]] = []
        self.values = Values(options)

    def __len__(self) -> int:
        return len(self._depths)

    def extend(self, file: str, depths: Array, names: Iterable[str], lines: Array) -> None:
        """A root has depth 1."""
        self._runs.append((len(self), file))
        self._name_codes.frombytes(np.fromiter(map(self._code_of.__getitem__, names), NODE, len(depths)).tobytes())
        self._depths.frombytes(depths.astype(NODE).tobytes())
        self._lines.frombytes(lines.astype(np.int64).tobytes())

    def join(self, later: "Elements") -> "Elements":
        self.values.join(later.values, len(self), later.place)
        codes = np.array([self._code_of[name] for name in later._code_of], NODE)
        self._runs += [(len(self) + start, file) for start, file in later._runs]
        self._name_codes.frombytes(codes[np.asarray(later._name_codes)].tobytes())
        self._depths += later._depths
        self._lines += later._lines
        limits.check_size(len(self), later.place)
        return self

    def latest_at(self, depth: int) -> tuple[str, int]:
        """The name and line of the last element of this depth."""
        element = np.flatnonzero(np.asarray(self._depths) == depth)[-1]
        return list(self._code_of)[self._name_codes[element]], self._lines[element]

    def forest(self, note: Callable[[str], None]) -> Forest:
        depths, lines = np.asarray(self._depths), np.asarray(self._lines)
        parents = parents_in_preorder(depths)
        starts, files = [start for start, _ in self._runs], [file for _, file in self._runs]
        forest = Forest(
            parents,
            names=Coded(np.asarray(self._name_codes), list(self._code_of)),
            files=runs_of(files, np.diff([*starts, len(self)]).tolist()) if any(files) else None,
            lines=sealed(lines) if lines.any() else None,
        )
        Origin(kept=self.values.columns(forest), is_xml=True).attach(forest)
        if defaulted := ", ".join(map(quoted, self.values.defaulted)):
            note(f"attributes are kept as written in the tags, without the DTD's defaults for {defaulted}")
        return forest
