"""Reads lines of ids and prints an answer beside each, a batch at a time."""

import io
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import chain, pairwise
from pathlib import Path

import numpy as np

from forebear._arrow import take
from forebear._core.shape import NO_NODE
from forebear._errors import printable, quoted
from forebear._index import Index
from forebear._index.file.types import as_text, uncoded
from forebear._kernels.engine import Array
from forebear._readers.opening.files import File, standard_input
from forebear._readers.opening.folders import STANDARD_INPUT

_FIELDS_AT_ONCE = 1_000_000


def batches_of_lines(path: Path | None) -> Iterator[list[str]]:
    """The lines of a file or of standard input, which may be compressed. What is not Unicode makes an unknown id."""
    with closing(File(standard_input() if path is None or str(path) == STANDARD_INPUT else path)) as file:
        newlines, unfinished = io.IncrementalNewlineDecoder(None, translate=True), ""
        for text in file.texts(file.chunks(), "replace"):
            *lines, unfinished = (unfinished + newlines.decode(text)).split("\n")
            yield lines
        if unfinished or newlines.decode("", final=True):
            yield [unfinished]


class Answerer:
    """Each line stands for one node: that of its id or, if the lines `are_groups`, the common ancestor of its ids."""

    def __init__(self, index: Index, *, are_groups: bool, paths: Sequence[str], by_name: bool) -> None:
        self._index, self._walker, self._are_groups, self._by_name = index, index._walker, are_groups, by_name
        self._nearest = [np.append(self._walker.nearest(index._rows_matching(path)), NO_NODE) for path in paths]
        self._separators = _absent_from_ids(index, "\t, ")
        self._lines, self._unknown, self._first_unknown = 0, 0, ""

    def print_answers(self, lines: list[str]) -> None:
        """Print each line with its answer. Lineages are as long as the forest is deep, so a few are made at a time."""
        rows, count = self._rows_of(lines), 1 + _FIELDS_AT_ONCE // int(self._index.depths.max(initial=1))
        for first in range(0, len(lines), count):
            offsets, answers = self._answers(rows[first : first + count])
            cells, bounds = self._cells(answers), pairwise(offsets.tolist())
            given = (_escaped(line.replace("\t", " ")) for line in lines[first : first + count])
            fields = ("\t".join(cells[start:end]) for start, end in bounds)
            print("\n".join(map("\t".join, zip(given, fields, strict=True))))

    def note(self) -> str:
        """What is to be said about the unknown ids so far, if there were any."""
        if not self._unknown:
            return ""
        return f"note: no answer for {self._unknown:,} of {self._lines:,} lines; {self._first_unknown}"

    def _rows_of(self, lines: list[str]) -> Array:
        groups = [self._ids_in(line) if self._are_groups else [line.strip(self._separators)] for line in lines]
        ids, offsets = list(chain.from_iterable(groups)), np.cumsum([0, *map(len, groups)])
        rows = self._index._ids.find(ids).rows
        if unknown := [place for place in np.flatnonzero(rows == NO_NODE).tolist() if ids[place].strip()]:
            places = np.unique(np.searchsorted(offsets, unknown, "right"))
            self._first_unknown = self._first_unknown or self._about(ids[unknown[0]], self._lines + int(places[0]))
            self._unknown += len(places)
        self._lines += len(lines)
        return self._walker.common_ancestors(offsets, rows) if self._are_groups else rows

    def _ids_in(self, line: str) -> list[str]:
        for separator in self._separators:
            line = line.replace(separator, "\n")
        return list(filter(None, line.split("\n")))

    def _about(self, node: str, line: int) -> str:
        several = self._ids_in(node)
        are_known = len(several) > 1 and not self._index._ids.find(several).unknown
        advice = "for several ids on a line, give --common" if are_known else self._index._ids.hint()
        return f"the first is line {line:,}, where the index has no node with the id {quoted(node)}; {advice}"

    def _answers(self, rows: Array) -> tuple[Array, Array]:
        """Where the answers for each row begin, and the last ones end; and all those answers."""
        if not (self._nearest or self._are_groups):
            return self._walker.lineages(rows)
        columns = [nearest[rows] for nearest in self._nearest] or [rows]
        return np.arange(len(rows) + 1) * len(columns), np.column_stack(columns).ravel()

    def _cells(self, rows: Array) -> list[str]:
        """The id or the name of each row, and the empty text for NO_NODE. A node without a name goes by its id."""
        distinct, places = np.unique(rows, return_inverse=True)
        columns = (uncoded(take(self._index._columns[title], distinct)) for title in ("id", "name"))
        ids, names = (as_text(column).to_pylist() for column in columns)
        texts = [_escaped((self._by_name and name) or node or "") for node, name in zip(ids, names, strict=True)]
        return list(np.array(texts, object)[places])


def _escaped(text: str) -> str:
    return text if text.isprintable() else printable(text)


def _absent_from_ids(index: Index, letters: str) -> str:
    """Those of the letters that no id has, and that can therefore stand between ids."""
    import pyarrow.compute as pc

    ids = as_text(index._columns["id"])
    return "".join(letter for letter in letters if not pc.any(pc.match_substring(ids, letter)).as_py())
