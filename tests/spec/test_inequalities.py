"""Each inequality of the inductive step and of the theorems, with its two sides worked out from its formula.

Small primes stand for the variables, so that no other formula gives the same sides.
"""

from fractions import Fraction

import pytest

from forebear_spec import bounds, step, tight, universe
from forebear_spec.inequality import Inequality, at_most, below


def test_an_inequality_knows_its_truth_and_its_slack():
    assert [(bool(at_most(left, 5)), at_most(left, 5).slack) for left in (4, 5, 6)] == [
        (True, 1),
        (True, 0),
        (False, -1),
    ]
    assert [bool(below(left, 5)) for left in (4, 5)] == [True, False]


@pytest.mark.parametrize(
    ("predicate", "values", "left", "right"),
    [
        (step.size_fits_level, (7, 16), 7, 16),
        (step.depth_is_bounded, (3, 5), 3, 5),
        (step.interval_has_room, (7, 3, 13), 7, 10),
        (step.interval_starts_on_line, (7,), 1, 7),
        (step.interval_ends_on_line, (7, 24), 7, 24),
        (step.floors_add_up, (7, 11), 7, 11),
        (step.tree_is_big, (11, 8), 9, 11),
        (step.piece_is_at_most_half, (5, 11), 10, 11),
        (step.separator_is_the_upper_one, (7, 11), 12, 14),
        (step.spine_is_short, (3, 7), 4, 7),
        (step.first_cell_is_inside, (13, 3, 5), 13, 15),
        (step.first_cell_is_least, (13, 3, 5), 16, 18),
        (step.block_exceeds_its_forest, (11, 3, 5), 12, 15),
        (step.block_is_least, (11, 3, 5), 15, 16),
        (step.rounding_wastes_little, (13, 35, 3, 5, 11), 35, 40),
        (step.waste_is_within_slack, (3, 5, 2048, 12), 12, 14),
        (step.slack_pays_for_waste, (3, 5, 11, 29), 23, 29),
        (step.blocks_fit, (3, 7, 5, 53), 50, 53),
        (step.first_cell_is_numbered, (3, 7), 4, 7),
        (step.cells_are_numbered, (3, 7), 4, 7),
        (step.spine_intervals_nest, (3, 7), 4, 7),
        (bounds.universe_is_small, (11, 7, 5), 11, 1_095_000),
        (bounds.ancestry_labels_are_short, (11, 7, 5), 11, 21),
        (bounds.ancestry_labels_are_short, (11, 1000, 1024), 11, 43),
        (bounds.adjacency_labels_are_short, (11, 1000, 1024), 11, 53),
        (bounds.universal_graph_is_linear, (11, 7, 5), 11, 9_581_250),
        (bounds.compact_universe_is_small, (11, 7, 5), 11, 210),
        (bounds.compact_labels_are_short, (11, 1024, 32), 11, 18),
        (bounds.compact_universal_graph_is_linear, (11, 7, 5), 11, 1050),
        (tight.labels_are_short, (11, 1024, 5), 11, 17),
    ],
)
def test_the_two_sides(predicate, values, left, right):
    assert predicate(*values) == Inequality(left, right)


def test_the_spine_and_its_forests_are_the_whole_tree():
    assert [size for size in range(20) if step.spine_and_forests_make_the_tree(3, 7, size)] == [10]


def test_the_bounds_on_the_stretch_are_sharp():
    hair = Fraction(1, 10**9)
    assert bounds.stretch_is_below_three(3 - hair)
    assert not bounds.stretch_is_below_three(Fraction(3))
    assert bounds.stretch_leaves_room(Fraction(14, 5), 5)
    assert not bounds.stretch_leaves_room(Fraction(14, 5) + hair, 5)


def test_the_bound_on_the_universe_is_near_the_truth():
    n, d = 2**60, 5
    limit = universe.universe(n, d).stop
    assert bounds.universe_is_small(limit, n, d)
    assert not bounds.universe_is_small(2 * limit, n, d)
    assert round(limit / (n * d * d), -2) == 4500
