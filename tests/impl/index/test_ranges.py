"""A subtree as ranges and as runs of labels, for every interval of a universe whose steps and grids differ."""

from itertools import combinations, compress, groupby, pairwise

import numpy as np
import pytest

import forebear
from forebear._core.universe import Tier, Universe
from forebear._index.questions.ranges import (
    ancestor_range,
    first_label_from,
    lasting_ranges,
    ranges_in_use,
    ranges_within,
    runs_within,
    subtree_range,
)

TIERS = [Tier(0, 2, 1, 1, 1), Tier(40, 3, 4, 3, 1), Tier(55, 3, 6, 3, 2), Tier(64, 2, 2, 0, 7)]
UNIVERSE = Universe(TIERS, lowest=0, limit=71, span=20)


@pytest.fixture(scope="module")
def intervals():
    decoded = {label: UNIVERSE.intervals_of(np.array([label])) for label in range(UNIVERSE.limit)}
    return {label: (starts[0], stops[0]) for label, (starts, stops, stray) in decoded.items() if stray < 0}


def is_below(interval, start, stop):
    return start < interval[0] < stop or (interval[0] == start and interval[1] < stop)


def is_in_ranges(label, interval, start, stop):
    tier = max(tier for tier in TIERS if tier.first_label <= label)
    return tier.step * tier.shortest < stop - start and is_below(interval, start, stop)


def test_the_first_label_from_a_point_stays_in_its_tier_whose_last_row_may_be_short():
    tier = Tier(first_label=40, width=3, grid=4, shortest=3, step=1)
    assert [first_label_from(tier, 47, point) for point in (-9, 0, 1, 4, 8, 9)] == [40, 40, 43, 43, 46, 47]


def test_the_ranges_of_every_interval(intervals):
    for start, stop in combinations(range(21), 2):
        found = [label for labels in ranges_within(UNIVERSE, start, stop) for label in labels if label in intervals]
        assert found == [label for label, interval in intervals.items() if is_in_ranges(label, interval, start, stop)]


def test_the_range_of_a_subtree_or_of_ancestors_is_the_rows_that_start_in_reach(intervals):
    for tier, end in zip(TIERS, UNIVERSE.tier_ends, strict=True):
        starts = {label: start for label, (start, _) in intervals.items() if tier.first_label <= label < end}
        shortest, longest = tier.step * tier.shortest, tier.step * (tier.shortest + tier.width - 1)
        for start, stop in combinations(range(21), 2):
            inside, around = (range(*bounds(tier, end, start, stop)) for bounds in (subtree_range, ancestor_range))
            for label, at in starts.items():
                assert (label in inside) == (start <= at < stop and shortest <= stop - start)
                assert (label in around) == (stop - longest <= at <= start)


@pytest.mark.parametrize("share", [1, 0.5, 0.2])
def test_runs_are_as_long_as_the_labels_in_use_allow(intervals, share):
    random = np.random.default_rng(0)
    for start, stop in intervals.values():
        used = [label for label in intervals if random.random() < share]
        runs = groupby(used, lambda label, start=start, stop=stop: is_in_ranges(label, intervals[label], start, stop))
        found = runs_within(UNIVERSE, int(start), int(stop), np.array(used, np.uint8))
        assert [used[run] for run in found] == [list(run) for is_inside, run in runs if is_inside]


@pytest.mark.parametrize("bits", [8, 16, 32, 62, 64, 80])
def test_runs_among_the_highest_labels_of_each_type(bits):
    n = 2 ** (bits // 2)
    universe = forebear.decoder("interval", max_nodes=n, max_depth=2)._universe
    labels = np.array([0, (n - 2) * n, (n - 2) * n + 1, (n - 1) * n], universe.dtype)
    assert runs_within(universe, n - 2, n, labels) == [slice(1, 2), slice(3, 4)]


def test_the_ranges_in_use_end_at_labels_in_use(intervals):
    used = np.array(list(intervals)[::3])
    for start, stop in intervals.values():
        runs = [used[run] for run in runs_within(UNIVERSE, int(start), int(stop), used)]
        assert ranges_in_use(UNIVERSE, int(start), int(stop), used) == [range(run[0], run[-1] + 1) for run in runs]


@pytest.mark.parametrize("rungs", [[[1, 1, 2], [1, 2, 2], [2, 2, 2], [4, 4, 4]], [[1, 1, 2], [1, 8, 2], [1, 8, 16]]])
def test_lasting_ranges_hold_every_label_that_a_descendant_could_get(rungs):
    ladder = forebear.Decoder("tight", {"max_nodes": 9, "max_depth": 3, "span": 20, "rungs": rungs})._universe
    starts, stops, _ = ladder.intervals_of(np.arange(ladder.limit))
    is_label = starts < stops
    for start, stop in combinations(range(21), 2):
        ranges = lasting_ranges(ladder, start, stop)
        fitting = [tier.step * tier.shortest < stop - start for tier in ladder.tiers]
        labels = range(max(compress(ladder.tier_ends, fitting), default=0))
        expected = [at for at in labels if is_label[at] and is_below((starts[at], stops[at]), start, stop)]
        assert [label for each in ranges for label in each if is_label[label]] == expected
        assert all(ranges)
        assert all(first.stop < second.start for first, second in pairwise(ranges))
