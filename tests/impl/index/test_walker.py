"""The walks by themselves: their answers on all small forests, what they cost, and what the engine is told."""

from itertools import product

import numpy as np
import pytest

import shapes
from forebear._core.shape import order_and_depths_of
from forebear._index.questions import walker as walking
from forebear._index.questions import walks
from forebear._index.questions.walker import Walker
from forebear_spec import questions
from forebear_spec.questions import NO_NODE


def walker_of(parents):
    return Walker(np.array(parents), order_and_depths_of(np.array(parents, np.int32))[1])


@pytest.fixture
def runs(monkeypatch):
    """For each kernel that was to run, its arguments and what the engine was told of them."""
    seen = {}
    monkeypatch.setattr(walking, "run", lambda kernel, *arrays, **told: seen.update({kernel: (arrays, told)}))
    return seen


@pytest.mark.parametrize("steps_worth_jumps", [0, 1_000])
def test_every_forest_of_three_nodes_and_a_deeper_one(monkeypatch, steps_worth_jumps):
    monkeypatch.setattr(walking, "_STEPS_WORTH_JUMPS", steps_worth_jumps)
    for parents in [*shapes.numbered_forests(3), [8, 0, 1, 2, 1, 4, 0, 6, -1, -1]]:
        walker, rows = walker_of(parents), np.roll(np.arange(NO_NODE, len(parents)), 1)
        offsets, lineages = walker.lineages(rows)
        assert offsets.dtype == np.int64
        for row, lineage in zip(rows, np.split(lineages, offsets)[1:-1], strict=True):
            assert questions.is_lineage(parents, row, lineage)
        groups = [(0,), (), *product(rows, repeat=2), tuple(range(len(parents)))]
        found = walker.common_ancestors(np.cumsum([0, *map(len, groups)]), np.array(sum(groups, ())))
        assert all(questions.is_common_ancestor(parents, *each) for each in zip(groups, found, strict=True))
        for chosen in rows[::2], rows[1::2]:
            nearest = enumerate(walker.nearest(chosen))
            assert all(questions.is_nearest(parents, set(chosen) - {NO_NODE}, *each) for each in nearest)
        values = 2 ** np.arange(len(rows))
        assert all(questions.is_total(parents, rows, values, *each) for each in enumerate(walker.totals(rows, values)))


def test_a_jump_spans_a_power_of_two_less_one():
    depths = np.arange(16)
    assert (depths - walker_of(shapes.path(16))._jumps).tolist() == [0, 1, 1, 3, 1, 1, 3, 7, 1, 1, 3, 1, 1, 3, 7, 15]


def test_the_way_to_a_common_ancestor_takes_logarithmically_many_moves():
    class Counted(list):
        reads = 0

        def __getitem__(self, position):
            self.reads += 1
            return super().__getitem__(position)

    parents = np.where(np.arange(1_024) == 512, 0, shapes.path(1_024))
    walker = walker_of(parents)
    for node, other in product([0, 100, 511], [512, 800, 1_022]):
        jumps = Counted(walker._jumps)
        assert walks.common_ancestor(parents, walker._depths, jumps, node, other) == 0
        assert jumps.reads < 2 * 50


def test_no_kernel_stops_short_on_long_arrays():
    nodes = np.arange(50_002)
    parents, depths, ones = np.where(nodes, 0, NO_NODE), np.where(nodes, 2, 1), [1] * len(nodes)
    forest, order, last = (parents.tolist(), depths.tolist()), nodes.tolist(), len(nodes) - 1
    offsets, lineages, jumps, found, nearest, totals = (
        [None] * size for size in [last + 2, 2 * last + 1, *[last + 1] * 4]
    )
    walks.fill_lineages(*forest, order, offsets, lineages)
    walks.fill_jumps(*forest, order, jumps)
    walks.fill_nearest(forest[0], order, ones, nearest)
    walks.fill_totals(forest[0], order, order, ones, totals)
    assert (lineages[-1], jumps[-1], nearest[-1], totals[0]) == (last, 0, last, len(nodes))
    walks.fill_common_ancestors(*forest, jumps, order, [*order, len(nodes)], found)
    assert found == order
    walks.fill_common_ancestors(*forest, jumps, [*ones, 2], [0, len(nodes) + 1], found := [None])
    assert found == [0]


@pytest.mark.parametrize("number", [2**62 - 1, 2**62, -(2**62) + 1, -(2**62) - 1, 2**70])
def test_a_total_is_in_machine_integers_only_if_it_cannot_overflow(number):
    totals = walker_of([-1, 0]).totals(np.array([0, 1]), np.array([number] * 2))
    assert (totals.tolist(), totals.dtype) == ([2 * number, number], np.int64 if abs(number) < 2**62 else object)


def test_pythons_numbers_stay_as_they_are():
    assert walker_of([-1]).totals(np.array([0]), np.array([0.5], object)).tolist() == [0.5]


def test_nothing_asked():
    walker, none = walker_of([-1]), np.zeros(0, int)
    assert (walker.totals(none, none).tolist(), walker.nearest(none).tolist()) == ([0], [NO_NODE])


@pytest.mark.parametrize(("nodes", "weight"), [(49_999, 1 / 20), (50_000, 1)])
def test_the_engine_weighs_steps_fully_only_in_a_large_forest(runs, nodes, weight):
    walker, rows = Walker(shapes.path(nodes), np.arange(nodes) + 1), np.full(20, 99)
    walker.order = np.arange(nodes)
    walker.lineages(rows), walker.common_ancestors(np.array([0, 20], np.int8), rows), walker.nearest(rows)
    walker.totals(rows, rows)
    steps = [2_000, nodes, 200, nodes, nodes]
    assert [told["items"] for _, told in runs.values()] == [int(count * weight) for count in steps]
    assert [array.itemsize for array in runs[walks.fill_common_ancestors][0]] == [4, 4, 4, 4, 8, 4]


@pytest.mark.parametrize(("row", "jumps"), [(999, False), (1_000, True)])
def test_jumps_are_prepared_only_for_a_long_way(runs, row, jumps):
    walker_of(shapes.path(1_001)).common_ancestors(np.array([0, 2]), np.array([row, NO_NODE]))
    assert (walks.fill_jumps in runs) == jumps


def test_the_steps_of_many_rows_may_outgrow_32_bits():
    assert Walker(shapes.path(2**16), np.arange(2**16) + 1)._steps_up(np.full(2**16, 2**16 - 1)) == 2**32


def test_no_kernel_gets_arguments_that_its_theorem_leaves_out():
    walker, one = Walker(np.array([-1, 0]), np.array([1, 2])), np.array([1])
    for row in -2, 2, 2**32:
        for ask in walker.lineages, walker.nearest, lambda rows: walker.totals(rows, np.ones(2, int)):
            with pytest.raises(IndexError, match="outside the forest"):
                ask(np.array([0, row]))
    for offsets in [0, 2], [-1, 1], [1, 0], [0, 2**32 + 1]:
        with pytest.raises(IndexError, match="must rise"):
            walker.common_ancestors(np.array(offsets), one)
    with pytest.raises(IndexError, match="one number"):
        walker.totals(one, np.array([1, 2]))
