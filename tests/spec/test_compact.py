from fractions import Fraction

import pytest

from forebear_spec import bounds, compact, ladders
from forebear_spec.compact import Ladder
from forebear_spec.intervals import Interval


@pytest.mark.parametrize(
    ("t", "ladder"),
    [
        (1, [1, 2, 4, 8, 16, 32]),
        (2, [1, 2, 4, 6, 8, 12, 16, 24, 32]),
        (4, [1, 2, 3, 4, 6, 8, 10, 12, 16, 20, 24, 28, 32]),
    ],
)
def test_the_ladder_of_lengths(t, ladder):
    assert sorted({compact.rounded(t, need) for need in range(1, 33)}) == ladder


@pytest.mark.parametrize("precision", range(5))
def test_the_closed_forms_are_those_of_the_general_ladder(precision):
    for span in [*range(1, 70), 10**9]:
        ladder = Ladder(precision, span)
        assert ladders.is_well_formed(ladder)
        assert compact.universe_size(ladder) == ladders.universe_size(ladder)
        assert compact.rounded(ladder.t, span) == ladders.rounded(ladder.rungs, span)
        assert ladders.fineness(ladder) >= min(ladder.t, span)
        assert ladders.tier_of(ladder.rungs, span) == len(ladder.rungs) - 1
    for tier, lengths in enumerate(ladders.tier_lengths(ladder.rungs[:4])):
        assert [each for each in range(300) if compact.length_is_on_ladder(ladder.t, each, 2**tier)] == list(lengths)


def test_labels_number_exactly_the_aligned_intervals():
    ladder = Ladder(precision=1, span=21)
    aligned = {
        Interval(start, start + length)
        for length, grid in {1: 1, 2: 1, 4: 2, 6: 2, 8: 4, 12: 4, 16: 8}.items()
        for start in range(0, 22 - length, grid)
    }
    decoded = {label: compact.interval_of(ladder, label) for label in range(-1, compact.universe_size(ladder) + 1)}
    labels = {interval: label for label, interval in decoded.items() if interval}
    assert set(labels) == aligned
    assert all(compact.label_of(ladder, interval) == label for interval, label in labels.items())


def test_a_layout_puts_the_coarser_grid_first():
    ladder, forest = Ladder(0, 4), [-1, 0, 0, 2]
    right = {0: Interval(0, 4), 1: Interval(2, 3), 2: Interval(0, 2), 3: Interval(0, 1)}
    assert all(compact.is_laid_out(ladder, forest, right, node) for node in range(-1, 4))
    assert not compact.is_laid_out(ladder, forest, right | {1: Interval(0, 1), 2: Interval(1, 3)}, 0)
    assert not compact.is_laid_out(ladder, forest, right | {0: Interval(0, 3)}, 0)
    assert not compact.is_laid_out(Ladder(0, 3), forest, right, -1)


def test_the_cheap_growth_bound_is_an_upper_bound():
    assert all(compact.growth(1024, levels) >= Fraction(1025, 1024) ** levels for levels in range(0, 1400, 13))
    assert (compact.growth(256, 3), compact.growth(257, 3)) == (Fraction(257, 256) ** 3, Fraction(256, 255) ** 3)
    assert [compact.growth(512, levels) for levels in (1000, 1001)] == [Fraction(256, 255) ** k for k in (500, 501)]


def test_the_family_ladder():
    precisions = {d: compact.family_ladder(1000, d).precision for d in (1, 3, 4, 5, 7, 8, 12, 13, 23, 24)}
    assert precisions == {1: 0, 3: 0, 4: 1, 5: 2, 7: 2, 8: 3, 12: 3, 13: 4, 23: 4, 24: 5}
    assert compact.family_ladder(1000, 5) == (2, 1000 * 5**4 // 4**4)
    assert compact.family_ladder(5, 1000) == compact.family_ladder(5, 5)


def test_the_best_fit_has_the_forests_own_span_and_no_smaller_rival():
    path = [-1, 0, 1, 2, 3, 4]
    fits = [Ladder(precision, compact.span_of(2**precision, path)) for precision in range(3)]
    assert [(fit.span, compact.universe_size(fit)) for fit in fits] == [(32, 63), (12, 38), (8, 40)]
    assert [compact.is_best_fit(fit, path, range(3)) for fit in fits] == [False, True, False]
    assert not any(compact.is_best_fit(fits[2], path, rivals) for rivals in ([1, 2], [2, 1]))
    assert not compact.is_best_fit(Ladder(1, 11), path, range(3))


@pytest.mark.parametrize("n", [1, 2, 7, 1000, 2**20 + 1, 10**30])
def test_the_family_universe_is_within_its_bound(n):
    for d in [*range(1, 50), 343, 344, 21_890, 10**9]:
        assert bounds.compact_universe_is_small(compact.universe_size(compact.family_ladder(n, d)), n, d)
