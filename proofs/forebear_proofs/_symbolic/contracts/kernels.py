"""The markers, the decoder and the certificate, whole: run on lists of symbolic integers, within stated bounds."""

from forebear._core import certificate as _certificate
from forebear._core import shape
from forebear._core import universe as _universe
from forebear._core.universe import Placement, Table, Universe
from forebear._kernels.engine import as_plain
from forebear._kernels.watch import Watch
from forebear._schemes import paper
from forebear._schemes.ladders import compact
from forebear._schemes.ladders import marker as compact_marker
from forebear._schemes.paper import marker as paper_marker
from forebear._schemes.paper.levels import levels_for
from forebear_proofs._symbolic.contract import contract
from forebear_spec import certificate, composition, universe
from forebear_spec import compact as compact_spec
from forebear_spec.forests import NO_PARENT
from forebear_spec.intervals import Interval, contains
from forebear_spec.universe import Triplet

# The tables are built once, outside the symbolic run. With these n and d, x is 2, 3 and 4 at levels 10, 11 and 12.
N, D = 4096, 4
_LEVELS = as_plain(levels_for(N, D, N))
_PAPER = paper.universe(paper.for_family(512, 2))
_PAPER_LIMIT = universe.universe(512, 2).stop
_LADDER = compact_spec.family_ladder(N, D)
_COMPACT = compact.universe(compact.for_family(N, D))
_RUNGS = [as_plain(compact_marker.rungs_of(compact_spec.Ladder(precision, 2**16))) for precision in range(4)]


class _Runs:
    """An array with long runs of one value. A symbolic index branches once for each run, not for each entry."""

    def __init__(self, values: list[int]) -> None:
        self.last_positions = {
            position: value for position, value in enumerate(values) if values[position + 1 :][:1] != [value]
        }

    def __getitem__(self, index: int) -> int:
        return next(value for last, value in self.last_positions.items() if 0 <= index <= last)


def _listed(labels: Universe) -> Table:
    return as_plain(labels.table)._replace(hints=_Runs(labels.table.hints.tolist()))


_PAPER_TABLE, _COMPACT_TABLE = _listed(_PAPER), _listed(_COMPACT)


@contract(
    _universe.decode, _universe.tier_of, bounds="every integer, for n = 512 and d = 2, where the top level has x = 2"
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


@contract(_universe.decode, _universe.tier_of, bounds=f"every integer, for n = {N} and d = {D}")
def compact_decoder(label: int) -> tuple[Interval | None, Interval | None]:
    """The decoder gives a compact label the spec's interval, and refuses every other integer.

    post: _[0] == _[1]
    post: _[0] is None or _[0].stop < _LADDER.span
    """
    return _decoded(_COMPACT_TABLE, label), compact_spec.interval_of(_LADDER, label)


def _decoded(table: Table, label: int) -> Interval | None:
    start, stop = _universe.decode(table, label)
    return Interval(start, stop) if start < stop else None


@contract(
    paper_marker.mark,
    paper_marker.embed_forest,
    paper_marker.embed_tree,
    bounds=f"every ordered forest of 4 nodes, from every start, for n = {N} and d = {D}",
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
    paper_marker.mark(Watch(enabled=True), _trees(parents, sizes), _LEVELS, _handed(4), out, 2, start)
    intervals = {
        node: universe.interval_of(D, Triplet(*triplet)) for node, triplet in enumerate(zip(*out, strict=True))
    }
    is_within = all(contains(Interval(start, start + 9), interval) for interval in intervals.values())
    return is_within and composition.is_ancestry_mapping(parents, intervals), intervals[0].stop - start


@contract(
    paper_marker.find_separator,
    paper_marker.label_spine,
    paper_marker.embed_hanging_forests,
    paper_marker.lay_side_by_side,
    bounds=f"a spine of two nodes with three subtrees, of all sizes that make 513 to {N} nodes, from every start",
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
    handed, out = _handed(5), _placement(5)
    handed.starts[0], handed.stops[0] = start, start + 3 * size
    trees = _trees(parents, [size, left + right + 1, left, right, beside])
    paper_marker.embed_tree(Watch(enabled=True), trees, _LEVELS, handed, out, 0)
    spine = [universe.interval_of(D, Triplet(out.tiers[node], out.rows[node], out.columns[node])) for node in (0, 1)]
    below = [Interval(handed.starts[node], handed.stops[node]) for node in (2, 3, 4)]
    return certificate.is_certified(parents, spine + below), spine[0].start == start


@contract(compact_marker.tier_for, bounds="every need up to 2^16, at precisions 0 to 3")
def tier_is_the_first_that_fits(precision: int, need: int) -> tuple[int, int]:
    """The marker picks the spec's tier.

    pre: 0 <= precision <= 3 and 1 <= need <= 2**16
    post: _[0] == _[1]
    post: _[0] < 10
    """
    rungs = _RUNGS[_concrete(precision, range(4))]
    return compact_marker.tier_for(rungs, need), compact_spec.tier_of(rungs.t, need)


@contract(
    compact_marker.measure,
    compact_marker.rounded_up,
    compact_marker.place,
    bounds="every ordered forest of 4 nodes, at precisions 0 and 1, for every span up to 2^16",
)
def compact_marker_on_small_forests(
    second: int, third: int, fourth: int, precision: int, span: int
) -> tuple[bool, int]:
    """Each step's assertions hold and the result is an ancestry mapping, unless the span really is too short.

    pre: -1 <= second < 1 and -1 <= third < 2 and -1 <= fourth < 3
    pre: 0 <= precision <= 1 and 1 <= span <= 2**16
    post: _[0]
    post: _[1] <= 4
    """
    parents, rungs = _parents(second, third, fourth), _RUNGS[_concrete(precision, range(2))]
    watch, lengths, out = Watch(enabled=True), [0] * 5, _placement(4)
    child_counts = [parents.count(node) for node in range(4)]
    total = compact_marker.measure(watch, parents, [0, 1, 2, 3], child_counts, rungs, span, lengths, out.tiers)
    if total == compact_marker.TOO_LONG:
        return compact_spec.span_of(rungs.t, parents) > span, total
    coarsest_first = sorted(range(4), key=lambda node: -out.tiers[node])
    compact_marker.place(watch, parents, coarsest_first, rungs, span, lengths, [0] * 5, out)
    starts = [compact_marker.start_of(rungs, out, node) for node in range(4)]
    intervals = {node: Interval(start, start + lengths[node]) for node, start in enumerate(starts)}
    return composition.is_ancestry_mapping(parents, intervals), total


@contract(_certificate.first_uncertified, bounds="every forest of 3 nodes, with any intervals at all")
def certificate_is_sound(
    second: int, third: int, starts: tuple[int, int, int], stops: tuple[int, int, int]
) -> tuple[bool, bool]:
    """Whatever the linear check accepts is an ancestry mapping. The twin says that it accepts nothing.

    pre: -1 <= second < 1 and -1 <= third < 2
    post: not _[0] or _[1]
    post: not _[0]
    """
    parents = _parents(second, third)
    by_start = sorted(range(3), key=lambda node: starts[node])
    if _certificate.first_uncertified(parents, by_start, list(starts), list(stops), [0] * 4) >= 0:
        return False, False
    return True, composition.is_ancestry_mapping(parents, dict(enumerate(map(Interval, starts, stops))))


def _concrete(value: int, candidates: range) -> int:
    """Branch on a small symbolic integer, once, so that it can index a list."""
    return next(candidate for candidate in candidates if candidate == value)


def _parents(*of_later_nodes: int) -> list[int]:
    return [NO_PARENT, *(_concrete(parent, range(NO_PARENT, 4)) for parent in of_later_nodes)]


def _trees(parents: list[int], sizes: list[int]) -> paper_marker.Trees:
    first_child, next_sibling = [shape.NO_NODE] * (len(parents) + 1), [shape.NO_NODE] * len(parents)
    shape.link_children(parents, first_child, next_sibling)
    return paper_marker.Trees(parents, list(range(len(parents))), sizes, first_child, next_sibling, D)


def _handed(nodes: int) -> paper_marker.Handed:
    return paper_marker.Handed([0] * nodes, [paper_marker.UNTOUCHED] * nodes)


def _placement(nodes: int) -> Placement:
    return Placement([0] * nodes, [0] * nodes, [0] * nodes)
