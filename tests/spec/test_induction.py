"""Section 3 of the spec: ancestry mappings, the four observations and the two claims."""

from itertools import product

import pytest

from forebear_spec import composition, induction
from forebear_spec.composition import Part
from forebear_spec.induction import Case
from forebear_spec.intervals import Interval
from forebear_spec.universe import Triplet


def point(h):
    return Triplet(0, h, 0)


def either_way(*entries):
    return [list(entries), list(entries[::-1])]


def test_an_ancestry_mapping_is_right_about_every_pair():
    for entries in either_way((0, Interval(1, 4)), (1, Interval(2, 3))):
        assert composition.is_ancestry_mapping([-1, 0], dict(entries))
        assert not composition.is_ancestry_mapping([-1, -1], dict(entries))
    for entries in either_way((0, point(1)), (1, point(2))):
        assert composition.maps_into(2, 2, 0, Interval(1, 3), [-1, -1], dict(entries))
        assert not composition.maps_into(2, 2, 0, Interval(1, 2), [-1, -1], dict(entries))
        assert not composition.maps_into(2, 2, 0, Interval(1, 3), [-1, 0], dict(entries))


def test_the_four_observations_hold():
    every = [Interval(start, stop) for start in range(1, 4) for stop in range(start, 5)]
    for first, second in product(every, repeat=2):
        assert composition.disjoint_intervals_share_no_label(2, 1, 1, first, second)
        assert composition.union_keeps_labels(2, 1, 1, first, second)
        assert composition.wider_interval_keeps_labels(2, 1, 1, first, second)
    assert all(composition.higher_level_keeps_labels(2, 1, 1, interval) for interval in every)


def test_each_observation_fails_for_sets_of_labels_that_break_it(monkeypatch):
    def redefine(labels_within):
        monkeypatch.setattr(composition, "triplets_within", lambda n, d, k, region: frozenset(labels_within(k, region)))

    left, right, both = Interval(1, 2), Interval(2, 3), Interval(1, 3)
    redefine(lambda k, region: {"everywhere"})
    assert not composition.disjoint_intervals_share_no_label(2, 1, 1, left, right)
    redefine(lambda k, region: {"only at the left"} if region == {1} else ())
    assert not composition.union_keeps_labels(2, 1, 1, left, right)
    assert not composition.union_keeps_labels(2, 1, 1, right, left)
    assert not composition.wider_interval_keeps_labels(2, 1, 1, left, both)
    redefine(lambda k, region: {"only at level 2"} if k == 2 else ())
    assert [k for k in range(1, 6) if not composition.higher_level_keeps_labels(32, 1, k, left)] == [3]


LEFT = Part(Interval(1, 2), {0: point(1)})


@pytest.mark.parametrize(
    ("forest", "other", "are_composable"),
    [
        pytest.param([-1, -1], Part(Interval(2, 4), {1: point(2)}), True, id="right"),
        pytest.param([2, 2, -1], Part(Interval(2, 4), {1: point(2)}), True, id="under one node"),
        pytest.param([-1, -1], Part(Interval(1, 4), {1: point(2)}), False, id="overlapping"),
        pytest.param([-1, -1], Part(Interval(2, 5), {1: point(2)}), False, id="beyond I"),
        pytest.param([-1, -1], Part(Interval(2, 3), {1: point(3)}), False, id="beyond its own interval"),
        pytest.param([-1, 0], Part(Interval(2, 4), {1: point(2)}), False, id="a child"),
        pytest.param([-1, 2, 0, -1], Part(Interval(2, 4), {1: point(2), 3: point(3)}), False, id="a grandchild"),
        pytest.param([-1], Part(Interval(2, 4), {0: point(2)}), False, id="the same node"),
    ],
)
def test_composition_needs_disjoint_intervals_and_unrelated_forests(forest, other, are_composable):
    for parts in either_way(LEFT, other):
        assert composition.are_composable(2, 2, 0, Interval(1, 4), forest, parts) == are_composable
        assert composition.composition_holds(2, 2, 0, Interval(1, 4), forest, parts)


def test_every_two_of_three_parts_must_be_apart():
    parts = [Part(Interval(node + 1, node + 2), {node: point(node + 1)}) for node in range(3)]
    assert composition.are_composable(4, 2, 0, Interval(1, 4), [-1, -1, -1], parts)
    assert not composition.are_composable(4, 2, 0, Interval(1, 4), [-1, -1, 0], parts)


def test_without_its_hypothesis_composition_fails(monkeypatch):
    monkeypatch.setattr(composition, "are_composable", lambda *_: True)
    for parts in either_way(LEFT, Part(Interval(2, 3), {1: point(2)})):
        assert not composition.composition_holds(2, 2, 0, Interval(1, 3), [-1, 0], parts)


def test_parts_are_laid_from_left_to_right():
    assert composition.part_follows_the_last(3, 7) == composition.part_ends_in_time(3, 7) == (3, 7)


def test_each_case_of_the_induction():
    eight_nine_and_one = [-1, *[0] * 7, -1, *[8] * 8, -1]
    assert induction.case_of(0, [-1], [0]) == Case.BASE
    assert induction.case_of(4, eight_nine_and_one, [8]) == Case.SPINE
    for tops in either_way(0, 17):
        assert induction.case_of(4, eight_nine_and_one, tops) == Case.SMALL_TREES
    for tops in either_way(8, 17):
        assert induction.case_of(4, eight_nine_and_one, tops) == Case.BIG_TREE


@pytest.mark.parametrize(
    ("d", "k", "interval", "tops", "has_room"),
    [
        pytest.param(2, 1, (1, 7), [1, 3], True, id="right"),
        pytest.param(2, 0, (1, 4), [1, 3], True, id="the lowest level"),
        pytest.param(2, 2, (1, 12), [1, 3], True, id="the highest level and the whole line"),
        pytest.param(2, -1, (1, 12), [1, 3], False, id="below level 0"),
        pytest.param(2, 3, (1, 12), [1, 3], False, id="above log n"),
        pytest.param(1, 1, (1, 7), [1, 3], False, id="too deep"),
        pytest.param(2, 1, (1, 6), [1, 3], False, id="too short"),
        pytest.param(2, 1, (0, 7), [1, 3], False, id="before the line"),
        pytest.param(2, 1, (1, 13), [1, 3], False, id="beyond the line"),
    ],
)
def test_what_the_claim_assumes(d, k, interval, tops, has_room):
    for ordered in either_way(*tops):
        assert induction.has_room(4, d, k, Interval(*interval), [-1, 0, 1, 0], ordered) == has_room


def test_only_the_stronger_claim_covers_many_small_trees():
    def which_apply(stop, tops):
        instance = 16, 2, 3, Interval(1, stop), [-1, *[0] * 7, -1, *[8] * 8, -1], tops
        return induction.claim_applies(*instance), induction.stronger_claim_applies(*instance)

    assert which_apply(48, [0]) == (True, True)
    assert which_apply(48, [0, 17]) == (False, True)
    assert which_apply(48, [8, 17]) == which_apply(48, [17, 8]) == which_apply(9, [0]) == (False, False)


@pytest.mark.parametrize(
    ("witness", "holds"),
    [
        pytest.param({0: Triplet(1, 1, 2), 1: point(1)}, True, id="right"),
        pytest.param({0: Triplet(1, 1, 1), 1: point(1)}, False, id="same interval"),
        pytest.param({0: Triplet(1, 1, 5), 1: point(1)}, False, id="outside I"),
        pytest.param({0: Triplet(2, 1, 2), 1: point(1)}, False, id="level too high"),
        pytest.param({0: Triplet(1, 1, 2)}, False, id="node missing"),
    ],
)
def test_the_induction_judges_its_witness_where_the_claim_applies(witness, holds):
    assert induction.induction_holds(4, 2, 1, Interval(1, 5), [-1, 0], [0], witness) == holds
    assert induction.induction_holds(4, 2, 1, Interval(1, 4), [-1, 0], [0], witness)
