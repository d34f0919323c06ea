"""An element's string value, as XPath defines it: all the text within it, that of its descendants too."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
import pyarrow as pa

from forebear._arrow import TEXT, Column, lengths_and_bytes, take, to_numbers
from forebear._errors import InputError
from forebear._index.file.columns import Columns, without_nulls
from forebear._index.questions.joins import Nodes, spans_under
from forebear._kernels.engine import Array, Mask

TEXT_KEYS = ("text()", "tail()")
"""The kept names of the text after an element's start tag and of that after its end tag, each up to the next tag."""

# Nested elements share their text, so their values together can be far longer than the documents.
_BYTES_AT_ONCE = 2**25


class ElementText:
    """The text of the elements of an index of XML, whose rows are in document order."""

    def __init__(self, kept: Columns, depths: Column, nodes: Nodes) -> None:
        self._texts, self._tails = (kept[key] for key in TEXT_KEYS)
        self._depths, self._nodes = to_numbers(depths), nodes

    def test(self, rows: Array, test: Callable[[Column], Mask]) -> Mask:
        """The test's answer for the string value of each row."""
        answers = np.empty(len(rows), bool)
        is_leaf = self._depths.take(rows + 1, mode="clip") <= self._depths[rows]
        answers[is_leaf] = test(without_nulls(take(self._texts, rows[is_leaf]).cast(TEXT)))
        if not is_leaf.all():
            letters, starts, stops = self._documents
            inner = np.flatnonzero(~is_leaf)
            starts, stops = starts[rows[inner]], stops[rows[inner]]
            cuts = 1 + np.flatnonzero(np.diff(np.cumsum(stops - starts) // _BYTES_AT_ONCE))
            for batch in np.split(np.arange(len(inner)), cuts):
                answers[inner[batch]] = test(_pieces(letters, starts[batch], stops[batch]))
        return answers

    @cached_property
    def _documents(self) -> tuple[Array, Array, Array]:
        """All the text without its tags, and for each element the bytes at which it starts and stops."""
        nodes, rows = self._nodes, np.arange(len(self._depths))
        firsts, ends = spans_under(nodes, nodes)
        descendants = np.empty_like(rows)
        descendants[nodes.rows] = ends - firsts
        # Each earlier element has two tags before an element's start tag, but its ancestors have one.
        start_tags = 2 * rows - (self._depths - 1)
        end_tags = start_tags + 2 * descendants + 1
        tags = np.concatenate([start_tags, end_tags])
        order = np.argsort(tags, kind="stable")
        if not np.array_equal(tags[order], np.arange(len(tags))):
            raise InputError("the index keeps text but is not in document order; label its source again")
        pieces = pa.concat_arrays([without_nulls(texts.cast(TEXT)) for texts in (self._texts, self._tails)])
        lengths, letters = lengths_and_bytes(take(pieces, order))
        offsets = np.cumsum(lengths) - lengths
        return letters, offsets[start_tags], offsets[end_tags]


def _pieces(letters: Array, starts: Array, stops: Array) -> Column:
    """A column of text with the bytes from each start to its stop."""
    view, offsets = letters.data, np.concatenate([[0], np.cumsum(stops - starts)])
    joined = b"".join(view[start:stop] for start, stop in zip(starts.tolist(), stops.tolist(), strict=True))
    return pa.Array.from_buffers(TEXT, len(starts), [None, pa.py_buffer(offsets.data), pa.py_buffer(joined)])
