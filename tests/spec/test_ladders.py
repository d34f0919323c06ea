"""Ladders in general: their lengths, their labels and their layout, against listings and one worked forest."""

from fractions import Fraction
from itertools import count, islice, product

import pytest

from forebear_spec import ladders, tight
from forebear_spec.intervals import Interval
from forebear_spec.ladders import Ladder, Rung

RUNGS = (Rung(step=1, grid=1, width=2), Rung(step=1, grid=2, width=2), Rung(step=3, grid=6, width=4))
"""The lengths 1 and 2, then 3 and 4, then 6, 9, 12 and 15."""

FOREST = [-1, -1, 1, 1, 1, 3, 4, 4, 6, 5]
LAYOUT = {
    node: Interval(*ends)
    for node, ends in enumerate([(9, 10), (0, 9), (7, 8), (0, 3), (4, 7), (0, 2), (4, 6), (6, 7), (4, 5), (0, 1)])
}

MANY = [
    Ladder((Rung(first_step, 1, 2), Rung(step, grid, width), Rung(5, 12, 3)), span)
    for first_step, step, grid, width, span in product([1, 2], [1, 3, 4], [1, 3], [1, 3], [1, 7, 20])
]


def listed_lengths(rungs):
    """Each length, with its tier."""
    tiers = {}
    for tier, rung in enumerate(rungs):
        multiples = (length for length in count(max(tiers, default=0) + 1) if length % rung.step == 0)
        tiers |= dict.fromkeys(islice(multiples, rung.width), tier)
    return tiers


def test_a_need_is_rounded_to_the_next_length():
    for ladder in MANY:
        tiers = listed_lengths(ladder.rungs)
        assert [length for lengths in ladders.tier_lengths(ladder.rungs) for length in lengths] == list(tiers)
        for need in range(1, max(tiers) + 1):
            length = min(each for each in tiers if each >= need)
            assert (ladders.rounded(ladder.rungs, need), ladders.tier_of(ladder.rungs, need)) == (length, tiers[length])


def test_the_fineness_is_that_of_the_worst_rounding():
    for ladder in [*MANY, Ladder((Rung(1, 1, 9), Rung(5, 1, 2)), 15), Ladder((Rung(1, 1, 9),), 7)]:
        needs = range(1, max(listed_lengths(ladder.rungs)) + 1)
        worst = max(Fraction(ladders.rounded(ladder.rungs, need), need) for need in needs)
        assert ladders.fineness(ladder) == max(t for t in range(ladder.span + 1) if t * (worst - 1) <= 1)


def test_labels_go_by_tier_then_start_then_length():
    for ladder in MANY:
        tiers, numbered = listed_lengths(ladder.rungs), []
        for tier, rung in enumerate(ladder.rungs):
            lengths = [length for length in tiers if tiers[length] == tier]
            starts = [start for start in range(0, ladder.span, rung.grid) if start + lengths[0] <= ladder.span]
            numbered += [Interval(start, start + length) for start in starts for length in lengths]
        assert ladders.universe_size(ladder) == len(numbered)
        assert [ladders.label_of(ladder, interval) for interval in numbered] == list(range(len(numbered)))
        meanings = [interval if interval.stop <= ladder.span else None for interval in numbered]
        assert [ladders.interval_of(ladder, label) for label in range(-1, len(numbered) + 1)] == [None, *meanings, None]


@pytest.mark.parametrize(
    ("rungs", "span", "is_well_formed"),
    [
        (RUNGS, 15, True),
        (RUNGS, 16, False),
        (RUNGS[:1], 1, True),
        (RUNGS[:1], 0, False),
        ((Rung(1, 1, 0), *RUNGS), 15, False),
        ((*RUNGS, Rung(1, 6, 0)), 15, False),
        ((Rung(1, 2, 1), *RUNGS), 15, False),
        ((*RUNGS, Rung(1, 9, 1)), 15, False),
    ],
)
def test_which_ladders_are_well_formed(rungs, span, is_well_formed):
    assert ladders.is_well_formed(Ladder(rungs, span)) == is_well_formed


def test_a_layout_pads_and_rounds_and_no_end_of_it_can_move():
    def faulty_steps(layout, span=10):
        return [node for node in range(-1, 10) if not ladders.is_laid_out(Ladder(RUNGS, span), FOREST, layout, node)]

    assert (faulty_steps(LAYOUT), faulty_steps(LAYOUT, span=9)) == ([], [-1])
    for (node, (start, stop)), shift in product(LAYOUT.items(), [-1, 1]):
        assert FOREST[node] in faulty_steps(LAYOUT | {node: Interval(start + shift, stop + shift)})
        assert node in faulty_steps(LAYOUT | {node: Interval(start, stop + shift)})


def test_a_length_or_a_need_beyond_the_ladder_is_refused():
    ladder = Ladder(RUNGS, 15)
    assert all(ladders.is_laid_out(ladder, [-1], {0: Interval(0, length)}, -1) for length in (1, 15))
    assert ladders.is_laid_out(Ladder(RUNGS, 2), [-1, 0], {0: Interval(0, 2), 1: Interval(0, 1)}, 0)
    assert not ladders.is_laid_out(ladder, [-1, 0], {0: Interval(0, 16), 1: Interval(0, 15)}, 0)
    for wrong, node in product([Interval(1, 1), Interval(1, 17)], [0, 1]):
        assert not ladders.is_laid_out(ladder, [-1, -1], {node: wrong, 1 - node: Interval(0, 1)}, -1)


def test_the_span_is_where_the_roots_end():
    assert [ladders.span_of(RUNGS, forest) for forest in ([], [-1], [-1, 0], [-1, 0, 0], FOREST)] == [1, 1, 2, 2, 10]


def test_where_the_density_of_the_tight_ladder_doubles():
    assert [each for each in range(1, 50) if tight.density(each) > tight.density(each - 1)] == [2, 8, 20, 44]
