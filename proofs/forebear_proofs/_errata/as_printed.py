"""The construction of Section 3 as the paper prints it, with a switch for the one repair that changes a label.

It recurses as the proof does, and shares no code with the marker. Its definitions are the spec's.
"""

from typing import NamedTuple

from forebear_spec import forests, induction, spines, universe
from forebear_spec.forests import Forest
from forebear_spec.induction import Case
from forebear_spec.intervals import Interval
from forebear_spec.universe import Triplet, budget, divide_up


class Decomposition(NamedTuple):
    """One tree at level k: its spine v₁ … v_d′, and the roots of each Fᵢ with the interval Iᵢ."""

    k: int
    spine: list[int]
    hanging: list[list[int]]
    blocks: list[Interval]


class Construction:
    """The triplet and interval of each node, for n the forest's size. `repaired` applies repairs E1 and E2."""

    def __init__(self, forest: Forest, d: int, *, repaired: bool = False) -> None:
        self.forest, self.d, self.repaired = forest, d, repaired
        self.triplets: dict[int, Triplet] = {}
        self.decompositions: list[Decomposition] = []
        self._embed(forests.roots(forest), universe.log(len(forest)), 1)
        self.intervals = {node: universe.interval_of(d, self.triplets[node]) for node in forests.nodes(forest)}

    def _embed(self, tops: list[int], k: int, start: int) -> None:
        if not tops:
            return
        match induction.case_of(k, self.forest, tops):
            case Case.BASE:
                self.triplets[tops[0]] = Triplet(0, start, 0)
            case Case.SMALL_TREES:
                self._side_by_side(tops, k - 1, start)
            case Case.BIG_TREE:
                big = max(tops, key=lambda top: forests.size(self.forest, top))
                self._embed([big], k, start)
                rest_start = start + budget(k, forests.size(self.forest, big))
                self._embed([top for top in tops if top != big], k - 1, rest_start)
            case Case.SPINE:
                self._embed_tree(tops[0], k, start)

    def _side_by_side(self, tops: list[int], k: int, start: int) -> None:
        for top in tops:
            self._embed([top], k, start)
            start += budget(k, forests.size(self.forest, top))

    def _embed_tree(self, top: int, k: int, start: int) -> None:
        x, spine = universe.grid_step(self.d, k), spines.spine(self.forest, top)
        decomposition = Decomposition(k, spine, spines.hanging_forests(self.forest, spine), [])
        self.decompositions.append(decomposition)
        first_cell, cells = divide_up(start, x), 0
        for node, tops in zip(spine, decomposition.hanging, strict=True):
            room = budget(k - 1, len(forests.subforest(self.forest, tops)))
            block_cells = room // x + 1 if self.repaired else divide_up(room, x)
            block = Interval((first_cell + cells) * x, (first_cell + cells + block_cells) * x)
            decomposition.blocks.append(block)
            self._side_by_side(tops, k - 1, block.start)
            cells += block_cells
            self.triplets[node] = Triplet(k, first_cell, cells)
