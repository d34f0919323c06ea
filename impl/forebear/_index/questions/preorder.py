"""The rows of an index in the order of their intervals, for joins, and in that of their labels, for ranges."""

from functools import cached_property

import numpy as np

from forebear._core.shape import NODE
from forebear._index.questions import ranges
from forebear._index.questions.joins import Nodes
from forebear._kernels.engine import MACHINE_LIMIT, Array
from forebear._labeling.decoder import Decoder


class Preorder:
    """`all` has every node. A key holds start and depth, since an ancestor can start where its descendant does."""

    def __init__(self, decoder: Decoder, labels: Array, depths: Array, starts: Array, stops: Array) -> None:
        self._decoder, self._labels = decoder, labels
        radix = int(depths.max(initial=0)) + 1
        key_type = np.int64 if decoder._universe.span * radix < MACHINE_LIMIT else object
        keys, ends = starts.astype(key_type) * radix + depths, stops.astype(key_type) * radix
        rows = np.argsort(keys)
        self.all = Nodes(rows, keys[rows], ends[rows], depths[rows])

    def nodes_at(self, rows: Array) -> Nodes:
        """These rows, of which none is repeated, in preorder."""
        return self.all if len(rows) == len(self.all) else self.all.take(np.sort(self._positions[rows]))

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

    @cached_property
    def _positions(self) -> Array:
        positions = np.empty(len(self.all), NODE)
        positions[self.all.rows] = np.arange(len(positions))
        return positions
