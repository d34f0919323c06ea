"""Section 3 of the spec: the constants, the triplets and U_k(I)."""

from fractions import Fraction
from itertools import product

import pytest

from forebear_spec import universe
from forebear_spec.intervals import Interval, points
from forebear_spec.universe import Triplet

# For n = 4 and d = 1: Γ₀ = 12, H₁ = 13, J₁ = 4, H₂ = 25 and J₂ = 18. The triplet of the integer ν is entry ν.
NUMBERED = [*product([0], range(12), [0]), *product([1], range(13), range(4)), *product([2], range(25), range(18))]
TRIPLETS = [Triplet(i, h, j) for i, h, j in NUMBERED if (j if i else h)]


def test_logarithms_round_up():
    assert [universe.log(n) for n in range(10)] == [0, 0, 1, 2, 2, 3, 3, 3, 3, 4]
    assert [universe.padded(n) for n in range(10)] == [1, 1, 2, 4, 4, 8, 8, 8, 8, 16]


def test_the_constants_for_n_8_and_d_3():
    assert [universe.stretch(i) for i in range(4)] == [1, 2, Fraction(9, 4), Fraction(85, 36)]
    assert [universe.start_count(8, 3, i) for i in (1, 2, 3)] == [73, 145, 163]
    assert [universe.length_count(3, i) for i in (1, 2, 3)] == [12, 54, 128]
    assert universe.universe(8, 3) == (1, 24 + 73 * 12 + 145 * 54 + 163 * 128)
    assert universe.line(8) == (1, 24)
    assert universe.budget(2, 7) == universe.scaled(9, 4, 7) == 15


@pytest.mark.parametrize(("d", "level"), [(2, 9), (3, 9), (8, 11)])
def test_where_the_grid_first_exceeds_one(d, level):
    assert [universe.grid_step(d, i) for i in range(level + 1)] == [1] * level + [2]


def test_a_triplet_counts_cells_of_its_grid():
    assert universe.grid_step(3, 12) == 5
    assert universe.interval_of(3, Triplet(12, 7, 11)) == (35, 90)
    assert universe.interval_of(3, Triplet(0, 7, 0)) == (7, 8)


def test_labels_and_triplets_correspond():
    assert [universe.triplet_of(4, 1, integer) for integer in range(len(NUMBERED))] == NUMBERED
    assert [universe.label_of(4, 1, Triplet(*each)) for each in NUMBERED] == list(range(len(NUMBERED)))
    nearby = map(Triplet._make, product(range(-1, 4), range(-1, 27), range(-1, 20)))
    assert [each for each in nearby if universe.is_triplet(4, 1, each)] == TRIPLETS
    labels = [integer for integer in range(-2, len(NUMBERED) + 2) if universe.is_label(4, 1, integer)]
    assert [NUMBERED[label] for label in labels] == TRIPLETS


@pytest.mark.parametrize(("k", "interval", "count"), [(1, Interval(2, 5), 3 + 6), (2, Interval(0, 99), len(TRIPLETS))])
def test_the_membership_test_agrees_with_the_set(k, interval, count):
    members = universe.triplets_within(4, 1, k, points(interval))
    assert len(members) == count
    assert {each for each in NUMBERED if universe.is_within(4, 1, k, interval, Triplet(*each))} == members


def test_same_floors_needs_neighbours_and_a_limit_within_their_reach():
    c, lower, upper = Fraction(85, 36), Fraction(7, 3), Fraction(12, 5)
    assert universe.has_same_floors(c, lower, upper, 7)
    assert universe.has_same_floors(lower, lower, upper, 7)
    assert not universe.has_same_floors(upper, lower, upper, 7)
    assert not universe.has_same_floors(Fraction(2), lower, upper, 7)
    assert not universe.has_same_floors(c, lower, upper, 8)
    assert not universe.has_same_floors(c, Fraction(2), upper, 5)
