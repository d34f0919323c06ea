"""From rows to Nodes, with as few labels decoded as a question allows: a million are worth a wait for the compiler.

Within a tier, labels are in the order of their starts. So the nodes that start within a stretch are one run of the
sorted labels in each tier, and can be found without decoding any.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forebear._core.arithmetic import cells_covering, label_at
from forebear._core.universe import Tier
from forebear._index.questions import joins
from forebear._index.questions.joins import Nodes
from forebear._kernels.engine import MACHINE_LIMIT, Array
from forebear._labeling.decoder import Decoder

# Looking for the labels around one node takes about as long as decoding this many.
_COST_OF_A_LOOK = 500


@dataclass(frozen=True, eq=False)
class Undecoded:
    """Some rows of an index, in no order."""

    rows: Array

    def __len__(self) -> int:
        return len(self.rows)

    def where(self, wanted: Array) -> "Undecoded":
        return Undecoded(self.rows[wanted])


class Preorder:
    def __init__(self, decoder: Decoder, labels: Array, depths: Array) -> None:
        self._decoder, self._labels, self._depths = decoder, labels, depths
        self._radix = min(len(labels), decoder.max_depth) + 1
        fits = decoder._universe.fits_machine and decoder._universe.span * self._radix < MACHINE_LIMIT
        self._key_type = np.int64 if fits else object
        self._spent = 0

    @cached_property
    def all(self) -> Nodes:
        self._spent = len(self._labels)
        return self.nodes_at(np.arange(len(self._labels)))

    @cached_property
    def by_label(self) -> tuple[Array, Array]:
        """All the rows in the order of their labels, and those labels."""
        rows = np.argsort(self._labels)
        return rows, self._labels[rows]

    def nodes_at(self, rows: Array) -> Nodes:
        """A key holds start and depth in one integer, since an ancestor can start where its descendant does."""
        starts, stops = self._decoder.interval(self._labels[rows])
        depths = self._depths[rows]
        keys, ends = starts.astype(self._key_type) * self._radix + depths, stops.astype(self._key_type) * self._radix
        return Nodes(rows, keys, ends, depths).take(np.argsort(keys))

    def rows_holding(self, rows: Array) -> Array:
        """The nodes whose subtree holds all of these, from the root down. Asked often, it decodes all labels."""
        nodes = self.nodes_at(rows)
        if self._spent >= len(self._labels):
            return joins.holding(self.all, nodes).rows
        start = nodes.keys[:1] // self._radix
        runs = self._starting_within(*self.by_label, lambda tier: (start - _longest(tier) + 1, start + 1))
        near = np.concatenate([found[self._depths[found] <= nodes.depths[0]] for found, _ in runs])
        self._spent += _COST_OF_A_LOOK + len(near)
        return joins.holding(self.nodes_at(near), nodes).rows

    def below(self, candidates: Undecoded, tops: Nodes) -> tuple[Undecoded, Array]:
        """The candidates in the subtrees of these nodes, none under another, and by how many levels each is below."""
        rows = candidates.rows[np.argsort(self._labels[candidates.rows])]
        stretches = tops.keys // self._radix, tops.ends // self._radix
        found, levels = [rows[:0]], [tops.depths[:0]]
        for run, counts in self._starting_within(rows, self._labels[rows], lambda _: stretches):
            found.append(run)
            levels.append(self._depths[run] - np.repeat(tops.depths, counts))
        is_inside = np.concatenate(levels) >= 0  # the rest are ancestors that start at the same point
        return Undecoded(np.concatenate(found)[is_inside]), np.concatenate(levels)[is_inside]

    def _starting_within(
        self, rows: Array, labels: Array, stretches: Callable[[Tier], tuple[Array, Array]]
    ) -> Iterator[tuple[Array, Array]]:
        """For each tier in use, the rows that start within each half-open stretch, end to end, and how many do."""
        universe = self._decoder._universe
        for tier, end in zip(universe.tiers, universe.tier_ends, strict=True):
            first, last = _positions(labels, np.array([tier.first_label, end], self._key_type))
            if first < last:
                height = cells_covering(end - tier.first_label, tier.width)
                cells = np.clip(cells_covering(np.stack(stretches(tier)), tier.grid), 0, height)  # type: ignore[arg-type]
                firsts, ends = np.minimum(_positions(labels, label_at(tier.first_label, tier.width, cells, 0)), last)  # type: ignore[arg-type]
                yield rows[joins.spread(firsts, ends)], ends - firsts


def _longest(tier: Tier) -> int:
    return tier.step * (tier.shortest + tier.width - 1)


def _positions(labels: Array, bounds: Array) -> Array:
    """How many sorted labels are below each bound. In a wider type than theirs, the search would copy them all."""
    largest = int(labels[-1]) if len(labels) else 0
    positions = np.searchsorted(labels, np.minimum(bounds, largest).astype(labels.dtype))
    return np.where(bounds > largest, len(labels), positions)
