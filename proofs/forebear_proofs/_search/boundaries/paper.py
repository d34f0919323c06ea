"""The boundaries of the paper's definitions, claims and inequalities, in the order of the spec's index."""

from fractions import Fraction

from forebear_proofs._search.boundaries.cases import boundary
from forebear_spec import adjacency, bounds, composition, forests, induction, intervals, schemes, spines, step, universe
from forebear_spec.adjacency import Graph, graph_of
from forebear_spec.composition import Part
from forebear_spec.intervals import Interval as I
from forebear_spec.universe import Triplet

EDGE, PATH, PAIR, CHERRY = (-1, 0), (-1, 0, 1), (-1, -1), (-1, 0, 0)


def _point(h: int) -> Triplet:
    return Triplet(0, h, 0)


def _is_less(a: int, b: int) -> bool:
    return a < b


def _differ_by_one(a: int, b: int) -> bool:
    return abs(a - b) == 1


_SECTION_2 = [
    boundary(forests.is_forest, ((1, 2, -1),), ((1, 0),), ((0,),), ((-1, 2),), ((-2, -1),), ((-1, 2, 1),)),
    boundary(forests.is_ancestor, (PATH, 0, 2), (PATH, 2, 0), (PATH, 1, 1), (CHERRY, 1, 2)),
    boundary(forests.in_family, (PATH, 3, 3), (PATH, 2, 3), (PATH, 3, 2), ((-1, 5), 3, 3)),
    boundary(intervals.is_empty, (I(2, 2),), (I(2, 3),)),
    boundary(intervals.contains, (I(1, 3), I(1, 3)), (I(1, 3), I(0, 3)), (I(1, 3), I(1, 4)), (I(1, 1), I(1, 2))),
    boundary(intervals.properly_contains, (I(1, 3), I(1, 2)), (I(1, 3), I(1, 3)), (I(1, 4), I(3, 5))),
    boundary(intervals.are_disjoint, (I(1, 3), I(3, 4)), (I(1, 3), I(2, 4)), (I(2, 4), I(1, 3)), (I(1, 4), I(2, 3))),
    boundary(
        schemes.decides_ancestry,
        (EDGE, [0, 1], _is_less),
        (EDGE, [0, 0], _is_less),
        (PAIR, [0, 1], _is_less),
        (EDGE, [0, 1, 2], _is_less),
        (EDGE, [0, 1], lambda a, b: a <= b),
    ),
    boundary(
        schemes.is_ancestry_scheme, (forests.nodes, _is_less, [EDGE, PATH]), (forests.nodes, _is_less, [EDGE, PAIR])
    ),
]

# With n = 2 and d = 1: Γ₀ = 6, H₁ = 7, J₁ = 4, Γ₁ = 34, and x₁ = 1.
_UNIVERSE = [
    boundary(
        universe.is_triplet,
        (2, 1, Triplet(1, 6, 3)),
        *((2, 1, Triplet(*wrong)) for wrong in [(1, 7, 3), (1, -1, 3), (1, 6, 4), (1, 6, 0), (2, 0, 1), (-1, 0, 1)]),
        *((2, 1, Triplet(*wrong)) for wrong in [(0, 0, 0), (0, 6, 0), (0, 1, 1)]),
    ),
    boundary(universe.is_label, (2, 1, 33), (2, 1, 34), (2, 1, 0), (2, 1, 6)),
    boundary(
        universe.is_within,
        (2, 1, 1, I(1, 3), Triplet(1, 1, 2)),
        (2, 1, 0, I(1, 3), Triplet(1, 1, 2)),
        (2, 1, 1, I(1, 2), Triplet(1, 1, 2)),
        (2, 1, 1, I(1, 3), Triplet(1, 1, 0)),
    ),
    boundary(
        universe.has_same_floors,
        (Fraction(1, 3), Fraction(1, 3), Fraction(1, 2), 4),
        (Fraction(1, 3), Fraction(1, 3), Fraction(1, 2), 5),
        (Fraction(1, 2), Fraction(1, 3), Fraction(1, 2), 4),
        (Fraction(1, 4), Fraction(1, 3), Fraction(1, 2), 4),
        (Fraction(1, 3), Fraction(1, 3), Fraction(2, 3), 4),
    ),
]

_NESTED = {0: Triplet(1, 1, 2), 1: _point(1)}
_FIRST, _SECOND = Part(I(1, 2), {0: _point(1)}), Part(I(2, 3), {1: _point(2)})

_COMPOSITION = [
    boundary(
        composition.is_ancestry_mapping,
        (EDGE, {0: I(1, 3), 1: I(1, 2)}),
        (EDGE, {0: I(1, 3), 1: I(1, 3)}),
        (PAIR, {0: I(1, 3), 1: I(1, 2)}),
    ),
    boundary(
        composition.maps_into,
        (2, 1, 1, I(1, 3), EDGE, _NESTED),
        (2, 1, 1, I(1, 2), EDGE, _NESTED),
        (2, 1, 1, I(1, 3), PAIR, _NESTED),
    ),
    boundary(composition.disjoint_intervals_share_no_label, (2, 1, 1, I(1, 2), I(2, 3)), points=lambda _: {1}),
    boundary(composition.union_keeps_labels, (2, 1, 1, I(1, 2), I(3, 4)), triplets_within=lambda *of: {len(of[-1])}),
    boundary(composition.wider_interval_keeps_labels, (2, 1, 1, I(1, 2), I(1, 3)), points=lambda of: {of.stop}),
    boundary(composition.higher_level_keeps_labels, (2, 1, 1, I(1, 3)), triplets_within=lambda n, d, k, _: {k}),
    boundary(
        composition.are_composable,
        (2, 1, 0, I(1, 3), PAIR, [_FIRST, _SECOND]),
        (2, 1, 0, I(1, 2), PAIR, [_FIRST, _SECOND]),
        (2, 1, 0, I(1, 3), EDGE, [_FIRST, _SECOND]),
        (2, 1, 0, I(1, 3), EDGE, [_SECOND, _FIRST]),
        (2, 1, 0, I(1, 3), PAIR, [_FIRST, Part(I(1, 3), {1: _point(2)})]),
        (2, 1, 0, I(1, 3), PAIR, [_FIRST, Part(I(2, 3), {1: _point(1)})]),
        (2, 1, 0, I(1, 3), PAIR, [_FIRST, Part(I(2, 3), {0: _point(2)})]),
    ),
    boundary(
        composition.composition_holds, (2, 1, 0, I(1, 3), EDGE, [_FIRST, _SECOND]), are_composable=lambda *_: True
    ),
    boundary(composition.part_follows_the_last, (3, 3), (4, 3)),
    boundary(composition.part_ends_in_time, (3, 3), (4, 3)),
]

# At level 1 a node has 2 points of room.
_INDUCTION = [
    boundary(
        induction.has_room,
        (2, 2, 1, I(2, 6), EDGE, [0]),
        (2, 2, 1, I(3, 6), EDGE, [0]),
        (2, 2, 1, I(2, 7), EDGE, [0]),
        (2, 2, 1, I(0, 6), EDGE, [0]),
        (2, 1, 1, I(2, 6), EDGE, [0]),
        (2, 2, 2, I(2, 6), EDGE, [0]),
    ),
    boundary(
        induction.claim_applies,
        (2, 1, 1, I(1, 5), PAIR, [0, 1]),
        (2, 1, 0, I(1, 5), PAIR, [0, 1]),
        (2, 1, 1, I(1, 4), PAIR, [0, 1]),
    ),
    boundary(
        induction.stronger_claim_applies,
        (2, 2, 0, I(1, 3), PAIR, [0, 1]),
        (2, 2, 0, I(1, 3), EDGE, [0]),
        (2, 2, 0, I(1, 2), PAIR, [0, 1]),
    ),
    boundary(
        induction.is_embedded,
        (2, 2, 1, I(1, 5), EDGE, [0], _NESTED),
        (2, 2, 1, I(1, 5), EDGE, [1], _NESTED),
        (2, 2, 1, I(1, 5), EDGE, [0], {1: _point(1)}),
        (2, 2, 1, I(2, 6), EDGE, [0], _NESTED),
    ),
    boundary(induction.induction_holds, (2, 2, 1, I(1, 5), EDGE, [0], _NESTED), (2, 2, 1, I(2, 6), EDGE, [0], _NESTED)),
]

_SPINES = [
    boundary(spines.is_separator, (EDGE, 0, 1), (PATH, 0, 0), (PATH, 0, 2)),
    boundary(
        spines.has_one_separator_or_two_adjacent,
        (EDGE, 0),
        (PAIR, 0),
        ((-1, 0, 1), 0),
        separators=lambda forest, top: list(forests.nodes(forest)),
    ),
    boundary(
        spines.spine_decomposes,
        (3, 1, (-1, 0, 1, 1), 0, [1, 0]),
        (2, 1, (-1, 0, 1, 1), 0, [1, 0]),
        (3, 1, (-1, 0, 1, 1), 0, [0]),
        (3, 1, (-1, 0, 1, 1), 0, [1]),
    ),
]

_STEP = [
    boundary(step.size_fits_level, (4, 4), (5, 4)),
    boundary(step.depth_is_bounded, (3, 3), (4, 3)),
    boundary(step.interval_has_room, (5, 2, 7), (6, 2, 7)),
    boundary(step.interval_starts_on_line, (1,), (0,)),
    boundary(step.interval_ends_on_line, (6, 6), (7, 6)),
    boundary(step.floors_add_up, (9, 9), (10, 9)),
    boundary(step.tree_is_big, (5, 4), (4, 4)),
    boundary(step.piece_is_at_most_half, (3, 6), (3, 5)),
    boundary(step.separator_is_the_upper_one, (3, 5), (3, 6)),
    boundary(step.spine_is_short, (2, 3), (3, 3)),
    boundary(step.spine_and_forests_make_the_tree, (2, 3, 5), (2, 3, 4), (2, 3, 6)),
    boundary(step.first_cell_is_inside, (12, 4, 3), (13, 4, 3)),
    boundary(step.first_cell_is_least, (10, 4, 3), (9, 4, 3)),
    boundary(step.block_exceeds_its_forest, (11, 4, 3), (12, 4, 3)),
    boundary(step.block_is_least, (9, 4, 3), (8, 4, 3)),
    boundary(step.rounding_wastes_little, (5, 24, 3, 4, 7), (5, 25, 3, 4, 7)),
    boundary(step.waste_is_within_slack, (2, 4, 54, 3), (2, 4, 53, 3)),
    boundary(step.slack_pays_for_waste, (2, 4, 7, 13), (2, 4, 7, 12)),
    boundary(step.blocks_fit, (2, 5, 3, 21), (2, 5, 3, 20)),
    boundary(step.first_cell_is_numbered, (6, 7), (7, 7)),
    boundary(step.cells_are_numbered, (3, 4), (4, 4)),
    boundary(step.spine_intervals_nest, (2, 3), (3, 3)),
]

_LINE_OF_3 = Graph(3, _differ_by_one)

_ADJACENCY = [
    boundary(adjacency.is_parent, (PATH, 0, 1), (PATH, 1, 0), (PATH, 0, 2)),
    boundary(adjacency.parent_is_nearest_ancestor, (PATH, 0, 1), (PATH, 0, 1), node_depth=lambda *_: 1),
    boundary(
        adjacency.decides_adjacency,
        (graph_of(EDGE), [0, 1], _differ_by_one),
        (graph_of(EDGE), [0, 1], _is_less),
        (graph_of(PAIR), [0, 1], _differ_by_one),
        (graph_of(EDGE), [0, 1, 2], _differ_by_one),
    ),
    boundary(
        adjacency.is_adjacency_scheme,
        (lambda graph: range(graph.order), _differ_by_one, [graph_of(EDGE), graph_of(PATH)]),
        (lambda graph: range(graph.order), _differ_by_one, [graph_of(EDGE), graph_of(CHERRY)]),
    ),
    boundary(
        adjacency.is_induced_by,
        (graph_of(PAIR), _LINE_OF_3, [0, 2]),
        *((graph_of(PAIR), _LINE_OF_3, image) for image in ([0, 1], [0, 0], [0, 3], [-1, 2])),
    ),
    boundary(
        adjacency.is_universal,
        (_LINE_OF_3, [graph_of(PAIR), graph_of(CHERRY)]),
        (_LINE_OF_3, [graph_of(PAIR), graph_of((-1, -1, -1))]),
    ),
]

# With n = 5 and d = 3, N is 8. The constants are spelled out, so that a larger one in the spec is noticed.
_BOUNDS = [
    boundary(bounds.stretch_is_below_three, (Fraction(299, 100),), (Fraction(3),)),
    boundary(bounds.stretch_leaves_room, (Fraction(11, 4), 4), (Fraction(276, 100), 4)),
    boundary(bounds.universe_is_small, (5475 * 72, 5, 3), (5475 * 72 + 1, 5, 3)),
    boundary(bounds.ancestry_labels_are_short, (19, 5, 3), (20, 5, 3)),
    boundary(bounds.adjacency_labels_are_short, (21, 5, 3), (22, 5, 3)),
    boundary(bounds.universal_graph_is_linear, (5475 * 270, 5, 3), (5475 * 270 + 1, 5, 3)),
]

BOUNDARIES = [*_SECTION_2, *_UNIVERSE, *_COMPOSITION, *_INDUCTION, *_SPINES, *_STEP, *_ADJACENCY, *_BOUNDS]
