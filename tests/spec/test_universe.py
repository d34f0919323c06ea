"""Section 3 of the spec: the constants, U_k(I) and the two claims."""

from fractions import Fraction

import pytest

from forebear_spec import bounds, composition, induction, universe
from forebear_spec.composition import Part
from forebear_spec.induction import Case
from forebear_spec.intervals import Interval, points
from forebear_spec.universe import Triplet


def test_the_constants_for_n_8_and_d_3():
    assert [universe.stretch(i) for i in range(4)] == [1, 2, Fraction(9, 4), Fraction(85, 36)]
    assert [universe.start_count(8, 3, i) for i in (1, 2, 3)] == [73, 145, 163]
    assert [universe.length_count(3, i) for i in (1, 2, 3)] == [12, 54, 128]
    assert universe.universe(8, 3) == (1, 24 + 73 * 12 + 145 * 54 + 163 * 128)


@pytest.mark.parametrize(("d", "level"), [(2, 9), (3, 9), (8, 11)])
def test_where_the_grid_first_exceeds_one(d, level):
    assert next(i for i in range(20) if universe.grid_step(d, i) > 1) == level


def test_labels_and_triplets_correspond():
    n, d = 4, 2
    labels = [label for label in range(-1, universe.universe(n, d).stop + 2) if universe.is_label(n, d, label)]
    assert len(labels) == 11 + 25 * 7 + 49 * 35
    assert [universe.label_of(n, d, universe.triplet_of(n, d, label)) for label in labels] == labels


def test_the_membership_test_agrees_with_the_set():
    n, d, interval = 4, 1, Interval(2, 5)
    members = universe.triplets_within(n, d, 1, points(interval))
    assert len(members) == 3 + 6
    everything = (universe.triplet_of(n, d, label) for label in range(1, universe.universe(n, d).stop))
    assert {triplet for triplet in everything if universe.is_within(n, d, 1, interval, triplet)} == members


def test_same_floors_needs_neighbours_and_a_limit_within_their_reach():
    c = Fraction(85, 36)
    assert universe.has_same_floors(c, Fraction(7, 3), Fraction(12, 5), 7)
    assert not universe.has_same_floors(c, Fraction(7, 3), Fraction(12, 5), 8)
    assert not universe.has_same_floors(c, Fraction(2), Fraction(12, 5), 5)
    assert not universe.has_same_floors(c, Fraction(2), Fraction(7, 3), 3)


def test_composition_needs_disjoint_intervals_and_unrelated_forests():
    left, right = Part(Interval(1, 2), {0: Triplet(0, 1, 0)}), Part(Interval(2, 3), {1: Triplet(0, 2, 0)})
    overlapping = Part(Interval(1, 3), {1: Triplet(0, 2, 0)})
    assert composition.are_composable(2, 2, 0, Interval(1, 3), [-1, -1], [left, right])
    assert composition.composition_holds(2, 2, 0, Interval(1, 3), [-1, -1], [left, right])
    assert not composition.are_composable(2, 2, 0, Interval(1, 3), [-1, -1], [left, overlapping])
    assert not composition.are_composable(2, 2, 0, Interval(1, 3), [-1, 0], [left, right])
    assert not composition.are_composable(2, 2, 0, Interval(1, 2), [-1, -1], [left, right])


def test_each_case_of_the_induction():
    assert induction.case_of(0, [-1], [0]) == Case.BASE
    assert induction.case_of(2, [-1, 0, -1], [0, 2]) == Case.SMALL_TREES
    assert induction.case_of(2, [-1, 0, 0, -1], [0, 3]) == Case.BIG_TREE
    assert induction.case_of(2, [-1, 0, 0, -1], [0]) == Case.SPINE


@pytest.mark.parametrize(
    ("witness", "holds"),
    [
        ({0: Triplet(1, 1, 2), 1: Triplet(0, 1, 0)}, True),
        ({0: Triplet(1, 1, 1), 1: Triplet(0, 1, 0)}, False),
        ({0: Triplet(1, 1, 5), 1: Triplet(0, 1, 0)}, False),
        ({0: Triplet(2, 1, 2), 1: Triplet(0, 1, 0)}, False),
        ({0: Triplet(1, 1, 2)}, False),
    ],
    ids=["right", "same interval", "outside I", "level too high", "node missing"],
)
def test_the_induction_judges_its_witness(witness, holds):
    assert induction.induction_holds(4, 2, 1, Interval(1, 5), [-1, 0], [0], witness) == holds


def test_only_the_stronger_claim_covers_many_small_trees():
    instance = 4, 2, 1, Interval(1, 7), [-1, 0, 0, 0], [1, 2, 3]
    assert induction.stronger_claim_applies(*instance)
    assert not induction.claim_applies(*instance)


def test_the_bound_on_the_universe_is_near_the_truth():
    n, d = 2**60, 5
    limit = universe.universe(n, d).stop
    assert bounds.universe_is_small(limit, n, d)
    assert not bounds.universe_is_small(2 * limit, n, d)
    assert round(limit / (n * d * d), -2) == 4500
