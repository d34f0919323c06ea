"""The kernels that the glue calls refuse arguments that are out of order, where they would else read past an array."""

from itertools import product

import numpy as np
import pytest

from forebear import InvariantError
from forebear._core import shape
from forebear._core.certificate import (
    ACCEPTED,
    UNREADABLE,
    Labeled,
    Scratch,
    check_labels,
    first_loose,
    first_unchained,
)
from forebear._core.decoding import compare_all, decode_all, is_usable
from forebear._core.numbering import NO_LABEL, Placement, empty_placement, number_all
from forebear._core.universe import Tier, Universe
from forebear._kernels import engine
from forebear._kernels.engine import run

pytestmark = pytest.mark.usefixtures("either_way")

UNIVERSE = Universe([Tier(0, 4, 1, 1, 1), Tier(16, 3, 2, 0, 3), Tier(22, 1, 5, 2, 2)], lowest=0, limit=23, span=9)
TABLE = UNIVERSE.table
ARRAYS = [field for field, value in TABLE._asdict().items() if isinstance(value, np.ndarray)]


def should_be_usable(table):
    """The same conditions in Python's integers, where nothing overflows."""
    firsts, *columns = (getattr(table, field).tolist() for field in ARRAYS[:-1])
    if {len(firsts) - 1, *map(len, columns)} != {len(columns[0])} or not columns[0]:
        return False
    tiers = list(zip(firsts, firsts[1:], *columns, strict=False))
    return (
        all(
            first < end <= table.reach
            and min(width, grid, step, shortest + 1) >= 1
            and rows == (end - first) // width
            and grid * rows + step * (shortest + width) <= table.reach
            for first, end, rows, width, grid, shortest, step in tiers
        )
        and (firsts[0], firsts[-1]) == (0, table.limit)
        and tiers[0][3:] == (2**table.finest_bits if table.finest_bits < 64 else None, 1, 1, 1)
        and min(table.lowest, table.span, table.reach - table.span, table.shift) >= 0
        and table.shift < table.limit.bit_length()
        and (table.limit - 1) >> table.shift < len(table.hints)
    )


def with_one_change(table):
    values = [-(2**63), *range(-1, 26), 2**62, 2**63 - 1]
    for field, value in product(set(table._fields) - set(ARRAYS), values):
        yield table._replace(**{field: value})
    for field in ARRAYS:
        array = getattr(table, field)
        yield from (table._replace(**{field: np.resize(array, len(array) + more)}) for more in (-1, 1))
        for position, value in product(range(len(array)), values * (field != "hints")):
            yield table._replace(**{field: np.where(np.arange(len(array)) == position, value, array)})


@pytest.mark.parametrize("reach", [TABLE.reach, 2**63 - 1])
def test_a_table_is_usable_on_the_stated_conditions_and_no_others(reach):
    single = Universe([Tier(0, 1, 1, 1, 1)], lowest=0, limit=1, span=1).table
    tables = [*with_one_change(TABLE._replace(reach=reach)), *with_one_change(single)]
    verdicts = [run(is_usable, table, items=1) for table in tables]
    assert verdicts == list(map(should_be_usable, tables))
    assert set(verdicts) == {True, False}


@pytest.mark.parametrize("hint", [-(2**15), -1, 0, 1, 2, 3, 2**15 - 1])
def test_a_wrong_hint_changes_no_interval(hint):
    labels, starts, stops = np.arange(-1, 25), *np.zeros((2, 26), np.int64)
    run(decode_all, TABLE._replace(hints=np.full_like(TABLE.hints, hint)), labels, starts, stops, items=1)
    assert np.array_equal((starts, stops), UNIVERSE.intervals_of(labels)[:2])


def test_a_universe_that_cannot_be_decoded_is_refused():
    with pytest.raises(InvariantError, match="is_usable"):
        Universe([Tier(0, 3, 1, 1, 1)], lowest=0, limit=6, span=4).intervals_of(np.array([3]))


@pytest.mark.parametrize(("kernel", "count"), [(decode_all, 3), (compare_all, 3), (number_all, 4)])
def test_a_table_must_be_usable_and_lengths_must_agree(kernel, count):
    def accepts(table, lengths):
        return run(kernel, table, *(np.zeros(length, np.int64) for length in lengths), items=1)

    assert not accepts(TABLE._replace(finest_bits=1), [2] * count)
    for lengths in product([1, 2], repeat=count):
        assert accepts(TABLE, lengths) == (len(set(lengths)) == 1)


def test_a_placement_has_as_many_rows_as_tiers():
    with pytest.raises(InvariantError, match="number_all"):
        UNIVERSE.labels_of(empty_placement(2)._replace(rows=np.zeros(1, np.int64)))


def verdict(parents=(-1, 0), depths=(1, 2), labels=(1, 0), before=(-1, -1), scratch=(2, 2, 2, 3), table=TABLE):
    labeled = Labeled(*(np.array(each, np.int64) for each in (parents, depths, labels)), max_depth=2**63 - 1)
    memory = Scratch(*(np.ones(length, np.int64) for length in scratch))
    return run(check_labels, table, labeled, np.array(before, np.int64), memory, items=1)


def test_the_check_trusts_no_argument():
    assert verdict() == ACCEPTED
    assert verdict(table=TABLE._replace(finest_bits=1)) == verdict(labels=(1, 23)) == UNREADABLE
    for name, column in product(["parents", "depths", "labels", "before"], [(0,), (0, 0, 0)]):
        assert verdict(**{name: column}) == UNREADABLE
    for lengths in set(product([1, 2, 3], [1, 2, 3], [1, 2, 3], [2, 3, 4])) - {(2, 2, 2, 3)}:
        assert verdict(scratch=lengths) == UNREADABLE
    assert [verdict(parents=(parent, 0)) for parent in (-2, 0, 1, 2, 2**40)] == [0] * 5
    for above, depth in [(-1, 0), (2**63 - 1, -(2**63))]:  # the child comes first, so its own test must refuse it
        assert verdict(parents=(1, -1), depths=(depth, above), labels=(0, 1)) == 0


def test_each_half_of_the_check_compares_its_own_lengths():
    for lengths in product([0, 1], repeat=3):
        column, starts, stops = (np.ones(length, np.int64) for length in lengths)
        parents, scratch = np.array([-1]), Scratch(starts, stops, np.zeros(1, np.int64), np.zeros(2, np.int64))
        loose = run(first_loose, Labeled(parents, column, column, max_depth=1), scratch, items=1)
        assert loose == run(first_unchained, parents, -column, scratch, items=1)
        assert loose == (ACCEPTED if all(lengths) else UNREADABLE)


@pytest.mark.parametrize("parent", [-2, 1])
def test_each_half_of_the_check_refuses_an_unknown_parent(parent):
    parents, ones = np.array([parent]), np.ones(1, np.int64)
    scratch = Scratch(ones - 1, ones, np.zeros(1, np.int64), np.zeros(2, np.int64))
    assert run(first_loose, Labeled(parents, ones, ones, max_depth=1), scratch, items=1) == 0
    assert run(first_unchained, parents, -ones, scratch, items=1) == 0


def test_a_depth_must_not_jump():
    assert verdict(depths=(1, 3)) == 1


def test_the_verdicts_are_no_nodes():
    assert UNREADABLE != ACCEPTED
    assert max(UNREADABLE, ACCEPTED) < 0


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"limit": 0} | {field: [0] if field == "first_labels" else [] for field in ARRAYS[:-1]}, False),
        ({"first_labels": [4, 16, 22, 23], "row_counts": [3, 2, 1]}, False),
        ({"first_labels": [0, 16, 16, 23], "row_counts": [4, 0, 7], "reach": 99}, False),
        ({"widths": [4, 99, 1], "row_counts": [4, 0, 1], "steps": [1, 1, 2], "reach": 99}, True),
    ],
    ids=["no tier", "a late start", "an empty tier", "a row as wide as the reach"],
)
def test_tables_that_take_several_changes(changes, expected):
    table = TABLE._replace(
        **{key: np.array(each, np.int64) if key in ARRAYS else each for key, each in changes.items()}
    )
    assert run(is_usable, table, items=1) == should_be_usable(table) == expected


def test_a_negative_tier_or_column_has_no_label():
    labels = np.zeros(2, np.int64)
    assert run(number_all, TABLE, np.array([-1, 0]), np.array([0, 1]), np.array([0, -1]), labels, items=1)
    assert labels.tolist() == [NO_LABEL] * 2


def test_a_placement_holds_the_number_of_each_tier():
    types = [empty_placement(1, **tiers).tiers.dtype for tiers in ({}, {"tiers": 256}, {"tiers": 257})]
    assert types == [np.uint8, np.uint8, np.uint16]


def test_every_slice_of_a_placement_must_be_in_order(monkeypatch):
    monkeypatch.setattr(engine, "cores", lambda: 2)
    monkeypatch.setattr(engine, "_WORTH_A_THREAD", 1)
    with pytest.raises(InvariantError, match="number_all"):
        UNIVERSE.labels_of(Placement(*(np.zeros(length, np.int64) for length in (4, 3, 4, 4))))


def test_no_depth_is_filled_in_under_a_cycle():
    order, depths = np.zeros(2, shape.LISTED_NODE), np.zeros(2, shape.NODE)
    assert run(shape.survey, np.array([1, 0], shape.NODE), order, depths, shape.empty_links(2), items=1) == 0
    assert depths.tolist() == [0, 0]
