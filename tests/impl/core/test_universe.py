"""Numbering and decoding, held against a plain reading of the table, at each width of label and of point."""

from itertools import accumulate, product

import numpy as np
import pytest

import shapes
from forebear._core import arithmetic
from forebear._core.decoding import decode
from forebear._core.numbering import empty_placement
from forebear._core.universe import Tier, Universe, bits_below, dtype_for
from forebear._kernels import engine


def universe_of(*tiers, span, lowest=0):
    """Each tier is its rows, width, grid, shortest length and step."""
    firsts = [0, *accumulate(rows * width for rows, width, *_ in tiers)]
    numbered = [Tier(first, *rest) for first, (_, *rest) in zip(firsts, tiers, strict=False)]
    return Universe(numbered, lowest=lowest, limit=firsts[-1], span=span)


def meaning(universe, label):
    if not universe.lowest <= label < universe.limit:
        return None
    tier = [each for each in universe.tiers if each.first_label <= label][-1]
    row, column = divmod(label - tier.first_label, tier.width)
    start, length = row * tier.grid, (tier.shortest + column) * tier.step
    return (start, start + length) if length and start + length <= universe.span else None


def edges_of(universe):
    """The integers around each end of each tier and of its first row."""
    ends = [universe.limit, *(tier.first_label + more for tier in universe.tiers for more in (0, tier.width))]
    return sorted({end + offset for end in ends for offset in range(-3, 4)})


def assert_decodes(universe, integers):
    meanings = {integer: meaning(universe, integer) for integer in integers}
    for integer, interval in meanings.items():
        start, stop = decode(engine.as_plain(universe.table), integer)
        assert ((start, stop) if start < stop else None) == interval
        if not interval:
            assert universe.intervals_of(np.array([integer]))[2] == 0

    labels = np.array([integer for integer in integers if meanings[integer]], universe.dtype)
    intervals = [interval for interval in meanings.values() if interval]
    for narrow in False, True:
        starts, stops, stray = universe.intervals_of(labels, narrow=narrow)
        assert (list(zip(starts.tolist(), stops.tolist(), strict=True)), stray) == (intervals, -1)
    answers, are_labels = universe.compare(np.repeat(labels, len(labels)), np.tile(labels, len(labels)))
    assert answers.tolist() == [a != b and a[0] <= b[0] and b[1] <= a[1] for a, b in product(intervals, repeat=2)]
    assert are_labels


SMALL = universe_of((9, 2, 1, 1, 1), (4, 3, 2, 0, 3), (1, 1, 2, 9, 1), (3, 2, 5, 2, 2), span=14, lowest=1)


def test_rounding_to_cells():
    for points, grid in product(range(12), range(1, 5)):
        assert arithmetic.cells_covering(points, grid) == min(cells for cells in range(13) if cells * grid >= points)
        assert arithmetic.moved_up(points, 2**grid) == min(each for each in range(0, 32, 2**grid) if each >= points)
        assert arithmetic.cells_exceeding(points, grid) == min(cells for cells in range(13) if cells * grid > points)


def test_widths_and_their_types():
    assert [bits_below(limit) for limit in (1, 2, 3, 4, 5, 2**64, 2**64 + 1)] == [1, 1, 2, 2, 3, 64, 65]
    assert all(dtype_for(bits) == np.min_scalar_type(2**bits - 1) for bits in range(1, 70))


@pytest.mark.usefixtures("either_way")
def test_every_integer_of_a_small_universe():
    assert_decodes(SMALL, range(-3, SMALL.limit + 3))
    assert {decode(SMALL.table, integer) for integer in (0, SMALL.limit - 1, SMALL.limit)} == {(0, 0)}


@pytest.mark.usefixtures("either_way")
def test_hundreds_of_tiers_some_far_smaller_than_others():
    tiers = [(2**20 if k % 100 == 0 else 1, 1, 1, k + 1, 1) for k in range(303)]
    universe = universe_of(*tiers, span=2**21)
    assert_decodes(universe, edges_of(universe)[::7])


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("power", [8, 16, 31, 32, 53, 62, 63, 64, 65])
@pytest.mark.parametrize("large", ["label", "width", "grid", "step", "shortest", "span"])
def test_each_number_on_both_sides_of_a_power_of_two(power, large):
    for size in 2**power - 2**power // 8, 2**power, 2**power + 2**power // 8:
        tier, span = {
            "label": ((size // 16 - 1, 16, 1, 1, 1), size // 16 + 9),
            "width": ((1, size - 16, 1, 1, 1), size - 16),
            "grid": ((9, 2, size // 8, 1, 1), size + 1),
            "step": ((2, 8, 1, 1, size // 8), size),
            "shortest": ((2, 2, 1, size // 8, 8), size + 1),
            "span": ((2, 2, 1, 5, 1), size),
        }[large]
        for each_span in span, min(span, 2**62):
            universe = universe_of((4, 4, 1, 1, 1), tier, span=each_span)
            assert_decodes(universe, edges_of(universe))


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("dtype", [*shapes.INTEGER_TYPES, object], ids=str)
def test_labels_of_any_integer_type_are_read_by_their_values(dtype):
    extremes = (0, 2**70) if dtype is object else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    universe = universe_of((2**32, 1, 1, 1, 1), span=2**32, lowest=1)
    for integer in {
        *extremes,
        *(each for each in (-1, 1, 2**8 + 1, 2**16 + 1, 2**32 + 1) if extremes[0] <= each <= extremes[1]),
    }:
        labels, interval = np.array([5, 0, integer], dtype)[::2], meaning(universe, integer)
        starts, stops, stray = universe.intervals_of(labels)
        assert ((starts[1], stops[1]) if stray < 0 else None) == interval
        for pair in (labels, np.array([1, 1])), (np.array([1, 1]), labels):
            assert universe.compare(*pair)[1] == bool(interval)


def test_a_long_array_is_decoded_and_checked_to_both_ends(nodes):
    universe = universe_of((nodes, 2, 1, 1, 1), (nodes, 1, 1, 3, 1), span=nodes + 2)
    inner = 2 * np.arange(nodes)
    outer = 2 * nodes + np.arange(nodes)
    assert np.array_equal(universe.intervals_of(outer)[1], np.arange(nodes) + 3)
    assert universe.compare(outer, inner)[0].all()
    for position in 0, nodes // 2, nodes - 1:
        damaged = np.where(np.arange(nodes) == position, universe.limit, inner)
        assert universe.intervals_of(damaged)[2] == position
        assert not universe.compare(outer, damaged)[1]
        assert not universe.compare(damaged, outer)[1]


@pytest.mark.parametrize("bits", [24, 31, 32, 33, 62, 63, 64, 65])
def test_a_placement_is_numbered_row_by_row(nodes, bits):
    width = 2**17
    universe = universe_of((1, width, 1, 1, 1), (2**bits // width - 1, width, 1, 1, 1), span=2**50)
    placement, count = empty_placement(nodes), np.arange(nodes)
    placement.tiers[0] = placement.rows[0] = 0
    placement.tiers[1:], placement.rows[1:], placement.columns[:] = 1, 2**bits // width - 2 - count[1:] % 7, count + 5
    labels = universe.labels_of(placement)
    assert labels.dtype == np.min_scalar_type(2**bits - 1)
    assert labels.tolist() == [5, *(2**bits - (1 + node % 7) * width + node + 5 for node in range(1, nodes))]


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("row", [-256, -1, 0, 255, 256, 2**32])
def test_a_row_outside_the_universe_does_not_wrap_around_into_it(row):
    placement = empty_placement(2)
    placement.tiers[:], placement.rows[:], placement.columns[:] = 0, (7, row), 0
    labels = universe_of((256, 1, 1, 1, 1), span=256).labels_of(placement)
    assert (labels.tolist(), labels.dtype) == (([7, row], np.uint8) if 0 <= row < 256 else ([7, -1], np.int32))


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize(
    "place", [(1, 0, 0), (2, 0, 0), (255, 0, 0), (1, -1, 0), (0, 4, 0), (0, 2**62, 0), (0, 0, -1), (0, 0, 4), (1, 0, 3)]
)
def test_a_place_in_no_tier_gets_no_label(place):
    placement = empty_placement(1)
    placement.tiers[0], placement.rows[0], placement.columns[0] = place
    labels = universe_of((4, 4, 1, 1, 1), (2, 3, 2, 3, 2), span=20).labels_of(placement)
    assert labels.tolist() == [16 if place == (1, 0, 0) else -1]


def test_a_wide_universe_reads_labels_in_either_byte_order():
    universe = universe_of((2**70, 1, 1, 1, 1), span=2**70)
    assert all(universe.intervals_of(np.array([5], dtype))[1].tolist() == [6] for dtype in shapes.INTEGER_TYPES)


def test_each_threads_share_is_checked(monkeypatch):
    monkeypatch.setattr(engine, "cores", lambda: 3)
    monkeypatch.setattr(engine, "_WORTH_A_THREAD", 1)
    for position in range(3):
        labels = np.where(np.arange(3) == position, SMALL.limit, 1)
        with engine.forced(compiled=True):
            assert (SMALL.intervals_of(labels)[2], SMALL.compare(labels, labels)[1]) == (position, False)


# What follows changes no answer, but keeps decoding fast and small.


def test_machine_integers_serve_up_to_63_bits():
    def point_type(grid, **options):
        universe = universe_of((4, 4, 1, 1, 1), (1, 4, grid, 1, 1), span=2**31 - 1)
        return universe.fits_machine, universe.intervals_of(np.array([1]), **options)[0].dtype

    assert [point_type(2**63 - 6), point_type(2**63 - 5)] == [(True, np.int64), (False, object)]
    assert [point_type(2**63 - 6, narrow=True), point_type(2**63 - 5, narrow=True)] == [
        (True, np.int32),
        (False, object),
    ]


@pytest.mark.parametrize("dtype", shapes.INTEGER_TYPES, ids=str)
def test_kernels_see_labels_of_two_types_only(dtype):
    labels = np.ones(3, dtype)
    prepared, fits = SMALL.prepared(labels)
    assert prepared.dtype == (np.int32 if dtype.itemsize < 8 else np.int64)
    assert (fits, prepared.flags.writeable, labels.flags.writeable) == (True, False, True)
    assert np.shares_memory(prepared, labels) == (dtype in (np.int32, np.uint32, np.int64, np.uint64))


@pytest.mark.parametrize(("limit", "dtype"), [(2**31, np.int32), (2**31 + 1, np.int64)])
def test_labels_stay_in_32_bits_only_while_none_can_turn_negative(limit, dtype):
    universe = Universe([Tier(0, 1, 1, 1, 1)], lowest=0, limit=limit, span=limit)
    assert universe.prepared(np.ones(1, np.uint32))[0].dtype == dtype


@pytest.mark.parametrize("rows", [3, 2**20, 2**20 + 1])
def test_each_hint_is_the_tier_of_its_first_label(rows):
    universe = universe_of((rows, 1, 1, 1, 1), (rows, 1, 1, 2, 1), span=rows)
    firsts = range(0, universe.limit, 2**universe.table.shift)
    assert universe.table.hints.tolist() == [int(first >= rows) for first in firsts]
    assert len(firsts) == {3: 6, 2**20: 1024, 2**20 + 1: 513}[rows]
