from itertools import product
from math import log2
from random import Random

import pytest

from forebear_spec import compact, forests, ladders, lower_bound, tight
from forebear_spec.ladders import Rung, universe_size
from manual import ROOT

SMALL = list(product(range(1, 41), repeat=2))
# Both sides of each change of the density, for n from d upward.
LARGE = [
    (d * factor, d)
    for doublings in (*range(4, 12), 19, 20, 43, 44, 91, 92, 187, 188, 256)
    for d in (2**doublings // 2 + 1, 2**doublings)
    for factor in (1, 3, 10**9)
]


def test_the_ladder_of_one_family():
    assert tight.family_ladder(1000, 8) == (compact.family_ladder(1000, 8).rungs, compact.family_ladder(1000, 8).span)
    assert tight.family_ladder(1000, 32) == (
        (
            *(Rung(1, 1, 8), Rung(1, 2, 8), Rung(1, 4, 16), Rung(1, 8, 32), Rung(1, 16, 64), Rung(1, 32, 128)),
            *(Rung(2, 64, 128), Rung(4, 64, 128), Rung(8, 128, 128), Rung(16, 128, 128)),
        ),
        1000 * 128 * 9**5 * 4 // (97 * 8**5 * 3),
    )


def test_every_ladder_is_well_formed_and_of_powers_of_two():
    for (n, d), choose in product(SMALL[::7] + LARGE, (tight.family_ladder, tight.padded_ladder)):
        ladder = choose(n, d)
        assert ladders.is_well_formed(ladder)
        assert ladders.tier_of(ladder.rungs, ladder.span) == len(ladder.rungs) - 1
        assert ladder.rungs[0][:2] == (1, 1)
        assert {number.bit_count() for rung in ladder.rungs for number in rung} == {1}


def test_the_universe_lies_between_the_bounds():
    for n, d in SMALL + LARGE:
        size = universe_size(tight.family_ladder(n, d))
        assert lower_bound.has_enough_labels(size, n, d)
        assert tight.universe_is_small(size, n, d)
        assert size <= universe_size(compact.family_ladder(n, d))


def test_each_bound_refuses_one_step_beyond_it():
    most = 3 * 10 * 5**2
    for bound, edge in [
        (tight.universe_is_small, most),
        (tight.labels_are_short, 10),
        (tight.universal_graph_is_linear, most * 5),
    ]:
        assert bound(edge, 10, 5)
        assert not bound(edge + 1, 10, 5)
    assert lower_bound.has_enough_labels(10 + 5 + 3 + 2 + 2, 10, 5).slack == 0


@pytest.mark.parametrize("d", [8, 40, 1000, 10**6])
def test_the_manuals_bits_above_log_n(d):
    n = 10**6
    sizes = [universe_size(scheme.family_ladder(n, d)) for scheme in (compact, tight)]
    bits = [f"{log2(size / n):.1f}" for size in (*sizes, lower_bound.fewest_labels(n, d))]
    assert f"\n| {d:,} | {' | '.join(bits)} |\n" in (ROOT / "docs/ladders.md").read_text()


def test_the_depth_from_which_padding_pays():
    assert [d for d in range(1, 70) if tight.family_ladder(10**6, d) != tight.padded_ladder(10**6, d)] == [
        *range(1, 20)
    ]


def test_the_span_holds_a_forest_that_is_padded_and_rounded():
    # A path of 24 nodes, then a full binary tree of 7 levels, then 9 leaves under each of its 64 ends.
    forest = [*range(-1, 24), *(24 + node // 2 for node in range(126)), *(87 + leaf // 9 for leaf in range(576))]
    ladder = tight.padded_ladder(len(forest), forests.depth(forest))
    assert len(forest) < ladders.span_of(ladder.rungs, forest) <= ladder.span


def test_the_sum_is_the_sum():
    for n, d in SMALL:
        plain = sum(n // i for i in range(1, d + 1))
        assert lower_bound.fewest_labels(n, d) == lower_bound.fewest_labels_quickly(n, d) == plain


def test_the_quick_sum_is_just_below():
    random = Random(0)
    for _ in range(30):
        n = random.randrange(2**24, 2 ** random.randint(25, 34))
        d = random.randrange(2**12, 2 ** random.randint(13, 34))
        exact = lower_bound.fewest_labels(n, d)
        assert 0 <= (exact - lower_bound.fewest_labels_quickly(n, d)) * 10_000 < exact


def by_intervals(forest):
    """A right marker for separate paths: a node's label says where its subtree starts and stops."""
    tops = [*forests.roots(forest), len(forest)]
    return [node * 100 + min(top for top in tops if top > node) for node in forests.nodes(forest)]


@pytest.mark.parametrize(("n", "d"), [(1, 1), (7, 3), (12, 12), (20, 50), (30, 4)])
def test_the_hard_forests_force_that_many_labels(n, d):
    for paths in range(1, n + 1):
        forest = lower_bound.hard_forest(n, d, paths)
        assert forests.in_family(forest, n, d)
        assert len(forests.roots(forest)) == paths
    assert len(lower_bound.forced_labels(by_intervals, n, d)) == lower_bound.fewest_labels(n, d)


def test_a_marker_with_too_few_labels_runs_out_of_paths():
    assert len(lower_bound.forced_labels(forests.nodes, 12, 12)) < lower_bound.fewest_labels(12, 12)
