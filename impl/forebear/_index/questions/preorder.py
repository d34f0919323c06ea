"""The rows of an index in the order of their intervals, for joins, and in that of their labels, for ranges."""

from functools import cached_property

import numpy as np

from forebear._index.questions import ranges
from forebear._index.questions.joins import Nodes
from forebear._kernels.engine import MACHINE_LIMIT, Array
from forebear._labeling.decoder import Decoder


class Preorder:
    """`all` has every node. A key holds start and depth, since an ancestor can start where its descendant does."""

    def __init__(self, decoder: Decoder, labels: Array, depths: Array, starts: Array, stops: Array) -> None:
        self._decoder, self._labels, self._depths, self._starts, self._stops = decoder, labels, depths, starts, stops
        self._radix = int(depths.max(initial=0)) + 1
        self._key_type = np.int64 if decoder._universe.span * self._radix < MACHINE_LIMIT else object
        self.all = self.nodes_at(np.arange(len(labels)))

    def nodes_at(self, rows: Array) -> Nodes:
        """These rows, in preorder."""
        starts, stops = self._starts[rows].astype(self._key_type), self._stops[rows].astype(self._key_type)
        keys = starts * self._radix + self._depths[rows]
        return Nodes(rows, keys, stops * self._radix, self._depths[rows]).take(np.argsort(keys))

    def rows_under(self, row: int) -> Array:
        """The descendants of one node, in input order."""
        (sorted_rows, labels), (start, stop) = self.by_label, self._decoder.interval(int(self._labels[row]))
        runs = [sorted_rows[run] for run in ranges.runs_within(self._decoder._universe, start, stop, labels)]
        return np.sort(np.concatenate([sorted_rows[:0], *runs]))

    @cached_property
    def by_label(self) -> tuple[Array, Array]:
        """All the rows in the order of their labels, and those labels."""
        rows = np.argsort(self._labels)
        return rows, self._labels[rows]
