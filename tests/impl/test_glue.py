"""The Python around the proved kernels: the tables that it builds, the types that it chooses, and how it runs them."""

import copy
from fractions import Fraction
from functools import wraps
from math import floor

import numpy as np
import pytest

import forebear
from forebear import InputError, InvariantError
from forebear._core.shape import count_children, fill
from forebear._kernels import engine, memory, proved
from forebear._kernels.watch import Watch
from forebear._labeling import labeling as labelings
from forebear._schemes import SCHEMES, paper
from forebear._schemes.ladders import marker as ladder_marker
from forebear._schemes.ladders import tight
from forebear._schemes.paper import levels as paper_levels
from forebear_spec import universe
from forebear_spec.ladders import Ladder, Rung

FOREST = [-1, 0, 0, 1, -1]
RUNGS = Rung(1, 1, 2), Rung(2, 4, 2), Rung(4, 8, 4)


class Onlooker(Watch):
    def run(self, kernel, *arguments, items, fits):
        self.arguments, self.items, self.fits = arguments, items, fits
        return True


def handed_over(scheme, n, d):
    """The watch that has seen what the scheme hands to its marker."""
    watch = Onlooker(enabled=True)
    SCHEMES[scheme].mark(forebear.Forest(FOREST), SCHEMES[scheme].for_family(n, d), watch)
    return watch


def table_of(decoder):
    labels = decoder._universe
    return labels.lowest, labels.limit, labels.span, list(labels.tiers)


def test_the_tiers_of_each_scheme():
    assert table_of(forebear.decoder("interval", max_nodes=5, max_depth=2)) == (0, 40, 5, [(0, 8, 1, 1, 1)])
    ladder = forebear.Decoder("tight", tight.parameters_of(Ladder(RUNGS, 7), 4, 2))
    assert table_of(ladder) == (0, 16, 7, [(0, 2, 1, 1, 1), (14, 2, 4, 2, 2)])

    n, d = 1024, 2
    sizes = [
        (universe.start_count(n, d, i), universe.length_count(d, i), universe.grid_step(d, i)) for i in range(1, 11)
    ]
    tiers = [(universe.level_end(n, d, i), width, x, 0, x) for i, (_, width, x) in enumerate(sizes)]
    span = max(x * (rows + width) for rows, width, x in sizes)
    expected = 1, universe.level_end(n, d, 10), span, [(0, 1, 1, 1, 1), *tiers]
    assert table_of(forebear.decoder("paper", max_nodes=n - 1, max_depth=d)) == expected


def test_the_levels_of_the_papers_marker():
    _, levels, _, _, k, start = handed_over("paper", 1000, 3).arguments
    ks = range(11)
    assert (k, start, levels.d, levels.line_stop) == (10, 1, 3, 3 * 1024)
    assert levels.capacity.tolist() == [2**k for k in ks]
    assert levels.leaf_room.tolist() == [floor(universe.stretch(k)) for k in ks]
    assert levels.x.tolist() == [universe.grid_step(3, k) for k in ks]
    assert levels.start_count.tolist() == [1, *(universe.start_count(1024, 3, k) for k in ks[1:])]
    assert levels.length_count.tolist() == [1, *(universe.length_count(3, k) for k in ks[1:])]


@pytest.mark.parametrize("limit", [1, 2, 7, 8, 64])
def test_a_stand_in_is_the_greatest_fraction_that_may_be(limit):
    for c in map(universe.stretch, range(12)):
        assert paper_levels._stand_in(c, limit) == max(Fraction(floor(c * q), q) for q in range(1, limit + 1))


def test_a_stand_in_with_other_floors_is_refused(monkeypatch):
    def has_same_floors(c, lower, upper, limit):
        return False

    monkeypatch.setattr(universe, "has_same_floors", has_same_floors)
    with pytest.raises(InvariantError, match="has_same_floors"):
        paper_levels._stand_in(Fraction(7, 3), 2)


def test_the_rungs_of_the_ladders_marker():
    rungs = ladder_marker.rungs_of(Ladder(RUNGS, 20), 3)
    assert rungs[:2] == (3, 20)
    assert [column.tolist() for column in rungs[2:]] == [[0, 1, 2], [0, 2, 3], [1, 4, 8], [2, 6, 20]]
    assert ladder_marker.reach_of(rungs) == 20 + 8 + 20


@pytest.mark.parametrize(("t", "most_reach"), [(0, 2**62 - 1), (1, 2**62 - 1), (4, 2**60 - 1)])
def test_a_ladder_is_compiled_only_if_it_cannot_overflow(t, most_reach):
    rungs = ladder_marker.rungs_of(Ladder(RUNGS, most_reach - 28), t)
    assert ladder_marker.fits_machine(rungs)
    assert not ladder_marker.fits_machine(rungs._replace(span=rungs.span + 1))


def test_the_papers_marker_is_compiled_only_if_its_constants_fit():
    most_depth = (2**63 - 1) // (2 * 3 * 8 * 4**2)
    assert [handed_over("paper", 8, d).fits for d in (most_depth, most_depth + 1)] == [True, False]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_each_scheme_says_whether_and_for_how_many_nodes_to_compile(scheme):
    watches = [handed_over(scheme, n, 3) for n in (5, 2**70)]
    assert [(each.items, each.fits) for each in watches] == [(5, True), (5, scheme == "interval")]


def test_each_marker_gets_arrays_of_the_lengths_that_its_theorem_asks():
    *_, sizes, last_child, placement = handed_over("interval", 5, 3).arguments
    assert [len(array) for array in (sizes, last_child, *placement)] == [5, 6, 5, 5, 5, 5]
    _, _, allotted, placement, _, _ = handed_over("paper", 5, 3).arguments
    assert [len(array) for array in (*allotted, *placement)] == [5] * 6
    *_, blocks, placement = handed_over("tight", 5, 3).arguments
    assert [len(array) for array in (*blocks, *placement)] == [6] * 6 + [5] * 4


@pytest.mark.parametrize(("start", "dtype"), [(2**31 - 16, np.int32), (2**31 - 15, np.int64)])
def test_the_papers_arrays_widen_with_the_end_of_the_interval(start, dtype):
    watch = Onlooker(enabled=True)
    paper.mark_at(forebear.Forest(FOREST), paper.for_family(2**30, 3), watch, k=3, start=start)
    _, _, allotted, placement, _, _ = watch.arguments
    assert {array.dtype.type for array in (*allotted, placement.rows, placement.columns)} == {dtype}


def test_the_ladders_arrays_hold_more_tiers_than_a_byte_can():
    rungs = ladder_marker.rungs_of(Ladder((Rung(1, 1, 1),) * 300, 300), 1)
    assert np.iinfo(ladder_marker.empty_blocks(1, rungs).tiers.dtype).max >= 299


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_tables_and_the_marker_work_together(scheme):
    labeling = forebear.label([-1, 0, 1, 2, 3, -1], scheme, check="full")
    assert labeling.decoder.is_ancestor(labeling.labels, labeling.labels[3]).tolist() == [True] * 3 + [False] * 3


def test_a_forest_beyond_the_span_is_refused():
    parameters = tight.parameters_of(Ladder(RUNGS, 1), 2, 1)
    with pytest.raises(InvariantError, match=r"(?s)roots_fit_span.*step 3 \(measure\)"):
        tight.mark(forebear.Forest([-1, -1]), parameters, Watch(enabled=True))


@pytest.mark.parametrize(
    ("rungs", "is_usable"),
    [
        ([[1, 1, 4]], True),
        ([[1, 1, 2**300]], True),
        ([[1, 1, 4]] * 300, True),
        ([[1, 1, 4]] * 301, False),
        ([[1, 1, 2**301]], False),
        ([[1, 1, 2]], False),
        ([[1, 2, 4]], False),
        ([[1, 1, 4], [1, 1, 3]], False),
        ([[1, 1, 4], [1, 1, -4]], False),
        ([[1, 1, 4], [1, 1, True]], False),
        ([[1, 1, 4], [1, 1]], False),
        ([[1, 1, 4], 7], False),
        ([], False),
        (7, False),
    ],
    ids=lambda value: str(value)[:30],
)
def test_which_ladders_are_usable(rungs, is_usable):
    assert tight.is_usable_ladder(rungs, 4) == is_usable


@pytest.mark.parametrize(
    ("limit", "dtype"), [(2**31, np.int32), (2**31 + 1, np.int64), (2**63, np.int64), (2**63 + 1, np.object_)]
)
def test_the_narrowest_type_that_holds_the_integers(limit, dtype):
    assert memory.integers_below(limit) is dtype


@pytest.mark.parametrize("count", [0, 3, 2**18 + 1])
@pytest.mark.parametrize("dtype", [np.int32, object])
def test_new_arrays_have_their_length_and_type(count, dtype):
    array = memory.filled(count, dtype, 7)
    assert (array.shape, array.dtype) == ((count,), dtype)
    assert (array == 7).all()


def test_only_a_large_array_is_moved_to_just_after_the_edge_of_a_huge_page():
    assert memory.empty(2**18 - 1, np.int32).base is None
    arrays = [memory.empty(2**18, np.int32) for _ in range(16)]
    assert {array.ctypes.data % 2**21 for array in arrays} == set(range(0, 16 * 4416, 4416))
    assert all(array.base.nbytes >= array.nbytes + 2**21 + 16 * 4416 for array in arrays)


def test_a_table_holds_machine_integers_if_it_can():
    assert [engine.table(values).dtype for values in ([], [2**63 - 1], [1, 2**63])] == [np.int64, np.int64, object]


def test_plain_kernels_see_no_truth_values_and_none_of_numpys_numbers():
    assert type(engine.as_plain(np.array([True]))[0]) is type(engine.as_plain(np.int8(1))) is int


def test_an_array_of_the_wrong_size_is_a_broken_invariant():
    with pytest.raises(InvariantError, match=r"forebear\._core\.shape\.count_children"):
        engine.run_plain(count_children, np.array([5]), np.zeros(1, int))
    with pytest.raises(InvariantError, match="stays within its arrays"), proved.reporting_wrong_sizes(fill):
        np.zeros(2) + np.zeros(3)


def test_only_the_very_kernels_of_the_list_count_as_proved():
    namesake = wraps(count_children)(lambda: None)
    assert list(map(proved.is_proved, [count_children, namesake, fill])) == [True, False, False]


@pytest.mark.parametrize("observer", [None, print])
@pytest.mark.parametrize("is_scattered", [False, True])
def test_only_a_scattered_forest_that_nobody_observes_is_marked_as_a_copy(monkeypatch, is_scattered, observer):
    copied, renumbered = [], labelings.Renumbered
    monkeypatch.setattr(labelings, "is_scattered", lambda _: is_scattered)
    monkeypatch.setattr(labelings, "Renumbered", lambda forest: copied.append(forest) or renumbered(forest))
    decoder = forebear.decoder("interval", max_nodes=8, max_depth=3)
    labelings._marked(forebear.Forest(FOREST), decoder, Watch(enabled=True, observer=observer))
    assert bool(copied) == (is_scattered and not observer)


def test_plain_kernels_see_integers_that_never_wrap():
    narrow, wide = np.array([100], np.int8), np.array([2**70], object)
    rung = engine.as_plain(Rung(narrow, wide, 3))
    assert (rung.step[0] * 2, rung.grid[0], rung.width) == (200, 2**70, 3)
    with pytest.raises(ValueError, match="invalid value"):
        rung.step[0] = 200


@pytest.mark.parametrize(
    ("is_forced", "fits", "way"),
    [(True, {}, "compiled"), (True, {"fits": False}, "plain"), (False, {"fits": True}, "plain")],
)
def test_a_kernel_is_compiled_only_if_its_values_fit(monkeypatch, is_forced, fits, way):
    monkeypatch.setattr(engine, "_machine_code", lambda kernel: lambda _: callable(kernel) and "compiled")
    with engine.forced(compiled=is_forced):
        assert engine.run(lambda _: "plain", 7, items=1, **fits) == way
        assert engine.compiles(len, 1, **fits) == (way == "compiled")
        assert Watch(enabled=True).run(lambda watch: "plain", items=1, **{"fits": True, **fits}) == way
    monkeypatch.setattr(engine, "_pays", lambda kernel, items: items > 1)
    assert [engine.compiles(len, items) for items in (1, 2)] == [False, True]


@pytest.mark.parametrize(
    ("name", "least", "most"),
    [("max_nodes", 1, 2**256), ("max_depth", 1, 2**256), ("precision", 0, 257), ("span", 1, 2**264 - 1)],
)
def test_the_range_of_each_parameter(name, least, most):
    def decoder(value):
        return forebear.Decoder("compact", {"max_nodes": 1, "max_depth": 1, "precision": 0, "span": 1, name: value})

    assert [decoder(value).parameters[name] for value in (least, most)] == [least, most]
    for value in (least - 1, most + 1):
        with pytest.raises(InputError, match=f"impossible value for {name}"):
            decoder(value)


def test_the_first_integer_of_either_array_may_be_no_label():
    decoder = forebear.decoder("interval", max_nodes=4, max_depth=2)
    for outer, inner in ([99, 0], 0), (0, [99, 0]):
        with pytest.raises(InputError, match=r"99 \(at position 0\) is no label"):
            decoder.is_ancestor(outer, inner)


def test_one_label_is_compared_with_many():
    decoder = forebear.decoder("interval", max_nodes=4, max_depth=2)
    assert decoder.is_ancestor(1, [[0], [1]]).tolist() == [[True], [False]]
    assert decoder.is_ancestor([[0], [1]], 0).tolist() == [[False], [True]]
    assert decoder.is_ancestor(np.uint8(1), np.uint8(0)) is True


def test_parameters_are_a_mapping_of_shallow_lists():
    with pytest.raises(InputError, match="the parameters of the scheme paper are"):
        forebear.Decoder("paper", ["max_nodes", "max_depth"])
    endless = []
    endless.append(endless)
    with pytest.raises(InputError, match="impossible value for rungs"):
        forebear.Decoder("tight", {"max_nodes": 1, "max_depth": 1, "span": 1, "rungs": endless})


def test_a_copy_of_a_labeling_keeps_its_room():
    labeling = forebear.label(FOREST, bits=12)
    assert copy.copy(labeling).room_left == labeling.room_left > 0


def test_adjacency_labels_are_certified(monkeypatch):
    labeling = forebear.label(FOREST)
    monkeypatch.setattr(type(labeling.decoder.adjacency), "_join", lambda _, labels, depths: labels.copy())
    with pytest.raises(InvariantError, match="adjacency_label"):
        _ = labeling.adjacency_labels


def test_only_steps_that_were_checked_are_counted():
    assert [forebear.label(FOREST, "interval", check=check).steps_checked for check in ("final", "steps")] == [0, 5]
