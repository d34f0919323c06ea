"""The markers, the decoder and the certificate, whole: run on lists of symbolic integers, within stated bounds."""

from itertools import product
from typing import cast

from forebear._core import arithmetic, decoding, shape
from forebear._core import certificate as _certificate
from forebear._core.decoding import TierTable
from forebear._core.numbering import Placement
from forebear._core.universe import Universe
from forebear._kernels.engine import Ints, as_plain
from forebear._kernels.watch import Watch
from forebear._schemes import paper
from forebear._schemes.ladders import marker as ladder_marker
from forebear._schemes.ladders import scheme as ladder_scheme
from forebear._schemes.paper import marker as paper_marker
from forebear._schemes.paper.levels import levels_for
from forebear_proofs._search.ladders import coarse_rungs
from forebear_proofs._symbolic.contract import contract
from forebear_spec import certificate, compact, composition, forests, ladders, tight, universe
from forebear_spec.forests import NO_PARENT
from forebear_spec.intervals import Interval, contains
from forebear_spec.universe import Triplet

# The tables are built once, outside the symbolic run. With these n and d, x is 2, 3 and 4 at levels 10, 11 and 12.
N, D = 4096, 4
_LEVELS = as_plain(levels_for(N, D, N))
_PAPER = paper.universe(paper.for_family(512, 2))
_PAPER_LIMIT = universe.universe(512, 2).stop
_COMPACT = ladders.Ladder(compact.family_ladder(N, D).rungs, compact.family_ladder(N, D).span)
_TIGHT = tight.family_ladder(N, 100)
_RUNGS = compact.rungs_to(4, 2**12), compact.rungs_to(2, 2**12), coarse_rungs(0, 2, 0, 14), _TIGHT.rungs
_COARSE = [
    (ladder.rungs, as_plain(ladder_marker.rungs_of(ladder, ladders.fineness(ladder))))
    for ladder in (ladders.Ladder(rungs, 2**12) for rungs in _RUNGS)
]
_SPANS = {
    (ladder, *parents): ladders.span_of(_RUNGS[ladder], parents)
    for ladder in (1, 2)
    for parents in product(*(range(NO_PARENT, node) for node in range(4)))
}


class _Runs:
    """An array with long runs of one value. A symbolic index branches once for each run, not for each entry."""

    def __init__(self, values: list[int]) -> None:
        self.last_positions = {
            position: value for position, value in enumerate(values) if values[position + 1 :][:1] != [value]
        }

    def __getitem__(self, index: int) -> int:
        return next(value for last, value in self.last_positions.items() if 0 <= index <= last)


def _listed(labels: Universe) -> TierTable:
    table = as_plain(labels.table)
    return table._replace(hints=cast(Ints, _Runs(list(table.hints))))


_PAPER_TABLE = _listed(_PAPER)
_COMPACT_TABLE, _TIGHT_TABLE = (_listed(ladder_scheme.universe(ladder)) for ladder in (_COMPACT, _TIGHT))


@contract(
    decoding.decode, decoding.tier_of, bounds="every integer, for n = 512 and d = 2, where the top level has x = 2"
)
def paper_decoder(label: int) -> tuple[Interval | None, Interval | None]:
    """The decoder gives a label the spec's interval, and refuses every other integer.

    post: _[0] == _[1]
    post: _[0] is None or _[0].stop <= 3 * 512
    """
    expected = None
    if 1 <= label < _PAPER_LIMIT and universe.is_triplet(512, 2, triplet := universe.triplet_of(512, 2, label)):
        expected = universe.interval_of(2, triplet)
    return _decoded(_PAPER_TABLE, label), expected


@contract(decoding.decode, decoding.tier_of, bounds=f"every integer, for n = {N} and d = {D}")
def compact_decoder(label: int) -> tuple[Interval | None, Interval | None]:
    """The decoder gives a compact label the spec's interval, and refuses every other integer.

    post: _[0] == _[1]
    post: _[0] is None or _[0].stop < _COMPACT.span
    """
    return _decoded(_COMPACT_TABLE, label), ladders.interval_of(_COMPACT, label)


@contract(decoding.decode, decoding.tier_of, bounds=f"every integer, for n = {N} and d = 100")
def tight_decoder(label: int) -> tuple[Interval | None, Interval | None]:
    """The same for a tight label. The twin says that long intervals have even lengths, as compact ones do.

    post: _[0] == _[1]
    post: _[0] is None or _[0].stop - _[0].start < 64 or (_[0].stop - _[0].start) % 2 == 0
    """
    return _decoded(_TIGHT_TABLE, label), ladders.interval_of(_TIGHT, label)


def _decoded(table: TierTable, label: int) -> Interval | None:
    start, stop = decoding.decode(table, label)
    return Interval(start, stop) if start < stop else None


@contract(
    paper_marker.mark,
    paper_marker.embed_forest,
    paper_marker.embed_tree,
    paper_marker.embed_at_level,
    bounds=f"every forest of 4 nodes with parents before children, from every start, for n = {N} and d = {D}",
)
def paper_marker_on_small_forests(second: int, third: int, fourth: int, start: int) -> tuple[bool, int]:
    """Each step's assertions hold, and the result is an ancestry mapping within $I$.

    pre: -1 <= second < 1 and -1 <= third < 2 and -1 <= fourth < 3
    pre: 1 <= start <= 3 * N - 9
    post: _[0]
    post: _[1] == 1
    """
    parents = _parents(second, third, fourth)
    sizes = [1] * 5
    shape.add_up_sizes(parents, [0, 1, 2, 3], sizes)
    out = _placement(4)
    paper_marker.mark(Watch(enabled=True), _trees(parents, sizes), _LEVELS, _allotments(4), out, 2, start)
    intervals = {
        node: universe.interval_of(D, Triplet(*triplet)) for node, triplet in enumerate(zip(*out[:3], strict=True))
    }
    is_within = all(contains(Interval(start, start + 9), interval) for interval in intervals.values())
    return is_within and composition.is_ancestry_mapping(parents, intervals), intervals[0].stop - start


@contract(
    paper_marker.find_separator,
    paper_marker.label_spine,
    paper_marker.embed_hanging_forests,
    paper_marker.lay_side_by_side,
    bounds=f"a root with one subtree beside the separator, which has two: all sizes of these three that keep it so and "
    f"make 513 to {N} nodes, from every start that leaves 3 points a node",
)
def paper_marker_where_it_rounds(left: int, right: int, beside: int, start: int) -> tuple[bool, bool]:
    """With $x > 1$, the step's assertions hold, and the spine and the intervals handed down pass the certificate.

    pre: 1 <= left <= right and beside >= 1 and 512 < left + right + beside + 2 <= N
    pre: 2 * right <= left + right + beside + 2 and beside < left + right
    pre: 1 <= start and start + 3 * (left + right + beside + 2) <= 3 * N
    post: _[0]
    post: _[1]
    """
    parents, size = [NO_PARENT, 0, 1, 1, 0], left + right + beside + 2
    allotted, out = _allotments(5), _placement(5)
    allotted.starts[0], allotted.stops[0] = start, start + 3 * size
    trees = _trees(parents, [size, left + right + 1, left, right, beside])
    paper_marker.embed_tree(Watch(enabled=True), trees, _LEVELS, allotted, out, 0)
    spine = [universe.interval_of(D, Triplet(out.tiers[node], out.rows[node], out.columns[node])) for node in (0, 1)]
    below = [Interval(allotted.starts[node], allotted.stops[node]) for node in (2, 3, 4)]
    return certificate.is_certified(parents, spine + below), spine[0].start == start


@contract(arithmetic.moved_up, bounds="every point below 20, and each power of two up to 8")
def mask_moves_up(point: int, bits: int) -> tuple[int, int]:
    """The bit mask that rounds and pads gives the spec's next multiple.

    pre: 0 <= point < 20 and 0 <= bits <= 3
    post: _[0] == _[1]
    post: _[0] < 24
    """
    point, power = _concrete(point, range(20)), 1 << _concrete(bits, range(4))  # CrossHair cannot mask a symbol
    return arithmetic.moved_up(point, power), ladders.moved_up(point, power)


@contract(ladder_marker.tier_for, bounds="every need up to 2^12, on two compact ladders and two that pad")
def tier_is_the_first_that_fits(ladder: int, need: int) -> tuple[int, int]:
    """The marker picks the spec's tier.

    pre: 0 <= ladder <= 3 and 1 <= need <= 2**12
    post: _[0] == _[1]
    post: _[0] < 10
    """
    rungs, table = _COARSE[_concrete(ladder, range(4))]
    return ladder_marker.tier_for(table, need, 0), ladders.tier_of(rungs, need)


@contract(
    ladder_marker.measure,
    ladder_marker.lay_out,
    ladder_marker.round_up,
    ladder_marker.hand_up,
    ladder_marker.place,
    ladder_marker.put_on_grid,
    ladder_marker.end_of,
    bounds="every forest of 4 nodes with parents before children, on a compact ladder and one that pads and rounds, "
    "for every span up to 2^12",
)
def ladder_marker_on_small_forests(second: int, third: int, fourth: int, ladder: int, span: int) -> tuple[bool, bool]:
    """Each step's assertions hold and the result is an ancestry mapping, unless the span really is too short.

    The twin says that no node is padded.

    pre: -1 <= second < 1 and -1 <= third < 2 and -1 <= fourth < 3
    pre: 1 <= ladder <= 2 and 1 <= span <= 2**12
    post: _[0]
    post: not _[1]
    """
    parents, ladder = _parents(second, third, fourth), _concrete(ladder, range(1, 3))
    rungs, table = _COARSE[ladder]
    blocks, out = ladder_marker.Blocks(*([0] * 5 for _ in range(6))), _placement(4)
    arguments = parents, [0, 1, 2, 3], [parents.count(node) for node in range(4)], table._replace(span=span)
    if not ladder_marker.mark(Watch(enabled=True), *arguments, blocks, out):
        return _SPANS[ladder, *parents] > span, False
    starts = [out.rows[node] * rungs[out.tiers[node]].grid for node in range(4)]
    intervals = {node: Interval(start, start + blocks.lengths[node]) for node, start in enumerate(starts)}
    is_padded = any(before >= 0 and intervals[before].stop < starts[node] for node, before in enumerate(out.before))
    return composition.is_ancestry_mapping(parents, intervals), is_padded


Three = tuple[int, int, int]


@contract(
    _certificate.first_uncertified,
    _certificate.first_loose,
    _certificate.first_unchained,
    _certificate.hangs_from_parent,
    _certificate.join_chain,
    bounds="every forest of 3 nodes with parents before children, with any non-empty intervals, depths and hint",
)
def certificate_is_sound(
    second: int, third: int, starts: Three, stops: Three, depths: Three, before: Three
) -> tuple[bool, bool]:
    """Whatever the linear check accepts is an ancestry mapping with right depths. The twin has it accept nothing.

    pre: -1 <= second < 1 and -1 <= third < 2
    pre: starts[0] < stops[0] and starts[1] < stops[1] and starts[2] < stops[2]
    post: not _[0] or _[1]
    post: not _[0]
    """
    parents = _parents(second, third)
    labeled = _certificate.Labeled(parents, list(depths), labels=[], max_depth=3)
    scratch = _certificate.Scratch(list(starts), list(stops), [0] * 3, [0] * 4)
    if _certificate.first_uncertified(labeled, _Hint(before), scratch) != _certificate.ACCEPTED:  # type: ignore[arg-type]
        return False, False
    are_depths = all(depths[node] == forests.node_depth(parents, node) for node in range(3))
    return True, are_depths and composition.is_ancestry_mapping(parents, dict(enumerate(map(Interval, starts, stops))))


class _Hint:
    """Symbolic entries. One that names a node becomes concrete when it is read, so that it can index a list."""

    def __init__(self, entries: Three) -> None:
        self.entries = entries

    def __len__(self) -> int:
        return len(self.entries)

    def __getitem__(self, node: int) -> int:
        entry = self.entries[node]
        return _concrete(entry, range(3)) if 0 <= entry < 3 else entry


def _concrete(value: int, candidates: range) -> int:
    """Branch on a small symbolic integer, once, so that it can index a list."""
    return next(candidate for candidate in candidates if candidate == value)


def _parents(*of_later_nodes: int) -> list[int]:
    return [NO_PARENT, *(_concrete(parent, range(NO_PARENT, 4)) for parent in of_later_nodes)]


def _trees(parents: list[int], sizes: list[int]) -> paper_marker.Trees:
    first_child, next_sibling = links = shape.Links([0] * (len(parents) + 1), [0] * len(parents))
    shape.link_children(parents, links)
    return paper_marker.Trees(parents, list(range(len(parents))), sizes, first_child, next_sibling, D)


def _allotments(nodes: int) -> paper_marker.Allotments:
    return paper_marker.Allotments([0] * nodes, [0] * nodes)


def _placement(nodes: int) -> Placement:
    return Placement(*([0] * nodes for _ in range(4)))
