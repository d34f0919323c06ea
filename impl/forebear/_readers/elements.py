"""The elements of XML documents, gathered in document order."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np

from forebear._columns import Coded
from forebear._forest import Forest
from forebear._readers.runs import runs_of
from forebear_spec.forests import NO_PARENT

NO_LINE = 0


class Elements:
    """Columns that a parser appends to, 16 bytes an element. `code_of` numbers each new name as it is looked up."""

    def __init__(self) -> None:
        self.parents = array("i")
        self.name_codes = array("i")
        self.lines = array("q")
        self.code_of: dict[str, int] = defaultdict(count().__next__)
        self._runs: list[tuple[int, str]] = []

    def __len__(self) -> int:
        return len(self.parents)

    def continue_in(self, file: str) -> None:
        """The elements from here on come from this file."""
        self._runs.append((len(self), file))

    def truncate(self, length: int) -> None:
        del self.parents[length:], self.name_codes[length:], self.lines[length:]
        self._runs = [(start, file) for start, file in self._runs if start < length]

    def add_tree(self, root: Any) -> None:
        """Add an lxml or ElementTree element and all below it."""
        is_lxml = hasattr(root, "getroottree")
        self.continue_in((root.getroottree().docinfo.URL or "") if is_lxml else "")
        # Holding each open element keeps lxml from walking up to the root whenever it lets go of one.
        unfinished: list[tuple[int, Any, Iterator[Any]]] = [(NO_PARENT, None, iter([root]))]
        while unfinished:
            parent, _, children = unfinished[-1]
            if (element := next(children, None)) is None:
                unfinished.pop()
            elif not callable(element.tag):  # the tag of a comment or an instruction is a function
                unfinished.append((len(self), element, iter(element)))
                local = str(element.tag).rpartition("}")[2]
                self.parents.append(parent)
                self.name_codes.append(
                    self.code_of[f"{element.prefix}:{local}" if is_lxml and element.prefix else local]
                )
                self.lines.append((is_lxml and element.sourceline) or NO_LINE)

    def forest(self) -> Forest:
        lines = np.asarray(self.lines)
        starts, files = [start for start, _ in self._runs], [file for _, file in self._runs]
        return Forest(
            np.asarray(self.parents),
            names=Coded(np.asarray(self.name_codes), list(self.code_of)),
            files=runs_of(files, np.diff([*starts, len(self)]).tolist()) if any(files) else None,
            lines=lines if lines.any() else None,
        )
