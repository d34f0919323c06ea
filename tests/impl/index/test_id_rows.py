"""Each way of looking up ids, against a search through a list."""

import pyarrow as pa
import pytest

from forebear._arrow import TEXT
from forebear._core.shape import NO_NODE
from forebear._index.id_rows import NO_ROW, SEVERAL_ROWS, IdRows

LEAST, MOST = -(2**63), 2**63 - 1
WANTED = [*map(str, [*range(-2, 9), LEAST, MOST, MOST + 1]), "a", "b", "07", "1" * 5_000]


@pytest.mark.parametrize("scans", [0, 32])
@pytest.mark.parametrize(
    "ids",
    [[], [7], [0, 1, 2], [1, 0], [7, 3, 4], [5, 3, 5], [MOST, LEAST, 2], [2**40, 2, 2], ["a", 7], [7, "a", "a"]],
    ids=str,
)
def test_each_way_of_looking_up_equals_a_search(ids, scans):
    texts, are_integers = list(map(str, ids)), "a" not in ids
    rows = [[row for row, text in enumerate(texts) if text == wanted] for wanted in WANTED]
    expected = [SEVERAL_ROWS if len(found) > 1 else found[0] if found else NO_ROW for found in rows]
    for column in [pa.array(texts, TEXT), *([pa.array(ids, pa.int64())] if are_integers else [])]:
        ours = IdRows(column)
        ours._scans = scans
        assert ours.of_column(pa.array([*WANTED, None, *WANTED[:12]])).tolist() == [*expected, NO_ROW, *expected[:12]]
        assert list(map(ours.of_text, [*WANTED, "\udcff"])) == [*rows, []]
        assert ours.are_rows == (column.type != TEXT and ids == list(range(len(ids))))
        assert not ids or (ours.integers.tolist() == ids if are_integers else ours.integers is None)


def test_what_is_not_found_once_is_no_row_to_the_kernels():
    assert SEVERAL_ROWS < NO_ROW == NO_NODE


def test_the_first_alternative_that_is_an_id_counts():
    ours = IdRows(pa.array(["a", "b"], TEXT))
    assert ours.of_alternatives([["x", "b", "a", "y"], [], ["x"], ["a"]]).tolist() == [1, NO_ROW, NO_ROW, 0]
    assert ours.of_alternatives([[]]).tolist() == [NO_ROW]


@pytest.mark.parametrize("ids", [pa.array([7, 8]), pa.array(["a", "b"], TEXT)], ids=["integers", "text"])
def test_a_dictionary_takes_the_place_of_scans_once_they_have_cost_as_much(ids):
    ours = IdRows(ids)
    for _ in range(33):
        assert "_dictionary" not in vars(ours)
        ours.of_text("7")
    vars(ours)["_dictionary"][ids[0].as_py()] = 5
    assert ours.of_text(str(ids[0])) == [5]


@pytest.mark.parametrize(("count", "by_dictionary"), [(39, True), (40, False)])
def test_only_a_short_column_goes_through_the_dictionary(count, by_dictionary):
    ours = IdRows(pa.array([f"n{row}" for row in range(64)], TEXT))
    ours._scans = 32
    assert ours.of_column(pa.array(["n7"] * count)).tolist() == [7] * count
    assert ("_dictionary" in vars(ours)) == by_dictionary


@pytest.mark.parametrize(("last", "cells"), [(116, 18), (117, 3)])
def test_a_table_has_a_cell_for_each_integer_only_while_the_ids_are_dense(last, cells):
    assert len(IdRows(pa.array([100, last]))._integer_table._rows) == cells


def test_more_rows_than_16_bits_count():
    for ids in pa.array(range(1, 40_001)), pa.array(map("n{}".format, range(40_000)), TEXT):
        ours = IdRows(ids)
        ours._scans = 32
        assert ours.of_column(ids[-1:]).tolist() == [39_999]
