"""One rule for ids: whatever a reader takes for an id finds that node in every question, in any container."""

import re
import uuid
from datetime import date, datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import forebear
from forebear import _ids
from forebear._index.id_rows import NO_ROW, SEVERAL_ROWS, IdRows
from forebear._index.questions.given import lists_of
from forebear._index.questions.ids import Ids
from impl.index.samples import index_of, written
from manual import ROOT

UUIDS = [uuid.UUID(int=2**127 + number) for number in range(3)]
# In each, the first is the parent of the second, and the third is another root.
KINDS = {
    "whole floats": [4.0, 5.0, 6.0],
    "fractions": [0.1, 0.25, 1e30],
    "whole decimals": [Decimal("4.00"), Decimal("5.00"), Decimal("6.00")],
    "decimals": [Decimal("1.10"), Decimal("1.25"), Decimal("2.00")],
    "binary text": [b"top", b"mid", b"other"],
    "hashes": [b"\xff\x00", b"\xfe\x01", b"\xfd\x02"],
    "uuids": UUIDS,
    "uuids as bytes": [each.bytes for each in UUIDS],
    "dates": [date(2024, 1, day) for day in (1, 2, 3)],
    "instants": [datetime(2024, 1, day, 12) for day in (1, 2, 3)],
    "wide integers": [2**63, 2**63 + 1, 2**63 + 2],
}


def arrow(values):
    if isinstance(values[0], uuid.UUID):
        return pa.array([each and each.bytes for each in values], pa.binary(16)).cast(pa.uuid())
    return pa.array(values, pa.uint64() if isinstance(values[0], int) else None)


def polars(values):
    return pl.Series(values, dtype=pl.UInt64 if isinstance(values[0], int) else None)


CONTAINERS = list, arrow, lambda values: pd.Series(values, dtype=object), polars, lambda values: list(arrow(values))
SOURCES = {
    "pairs": lambda ids, parents: forebear.read(list(zip(ids, parents, strict=True))),
    "arrow": lambda ids, parents: forebear.read(
        pa.table({"id": arrow(ids), "parent": arrow(ids).take([None, 0, None])})
    ),
    "polars": lambda ids, parents: forebear.read(
        pl.DataFrame({"id": polars(ids), "parent": polars(ids[:1] + parents)[1:]})
    ),
    "by hand": lambda ids, parents: forebear.Forest([-1, 0, -1], ids=ids),
}


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
@pytest.mark.parametrize("ids", KINDS.values(), ids=KINDS)
def test_an_id_finds_its_node_in_any_container(tmp_path, caplog, ids, source):
    index = index_of(tmp_path, source(ids, [None, ids[0], None]), "interval")
    assert [index.row(node) for node in ids] == [0, 1, 2]
    for container in CONTAINERS:
        assert index.is_under(container(ids), ids[0]).tolist() == [False, True, False]
        for repeats in 1, 5:
            assert index.under(container(ids * repeats)) == [index.ids[1]]
            assert index.common_ancestor(container(ids[:2] * repeats)) == index.ids[0]
            totals = index.rollup([1, 2, 4] * repeats, ids=container(ids * repeats))
            assert totals.tolist() == [3 * repeats, 2 * repeats, 4 * repeats]
    assert not caplog.text


@pytest.mark.parametrize("ids", [[4, 5], ["4", "5"], [4.0, 5.0], [Decimal(4), Decimal(5)]])
@pytest.mark.parametrize("node", [4, 4.0, np.float32(4), np.array(4.0), Decimal("4.00"), pa.scalar(4.0)], ids=repr)
def test_a_whole_number_is_one_id_whatever_its_type(ids, node):
    ours = Ids(_ids.id_column(ids))
    assert (ours.row_of(node), ours.find([node, None]).rows.tolist()) == (0, [0, NO_ROW])


def test_a_forest_built_by_hand_keeps_its_ids_as_they_print(tmp_path):
    index = index_of(tmp_path, forebear.Forest([-1, 0, 0, 0], ids=[None, 1.0, b"a", (1, 2)]))
    assert index.ids == ("None", "1.0", "b'a'", "(1, 2)")
    assert index.rollup({None: 1, 1.0: 2, b"a": 4, (1, 2): 8}).tolist() == [15, 2, 4, 8]
    assert index.under([None] * 20) == list(index.ids[1:])


@pytest.mark.parametrize("kind", [pl.Categorical, pl.Enum(["c", "b", "a"])], ids=str)
def test_the_categories_of_polars(tmp_path, kind):
    index = index_of(tmp_path, forebear.Forest([-1, 0, -1], ids=list("abc")))
    column = pl.Series(["b", None, "c", "b"], dtype=kind)
    for container in column, column.to_frame(), pl.concat([column[:2], column[2:]], rechunk=False):
        assert index.is_under(container, "a").tolist() == [True, False, False, True]


@given(st.lists(st.text("-0189 +x", max_size=4) | st.integers(-(2**64), 2**64).map(str) | st.none()))
@example([str(sign * 2**63 + more) for sign in (1, -1) for more in (-1, 0, 1)] + ["-0", "0x1", "٣", "-", "--1", ""])
def test_an_integer_has_one_spelling(texts):
    numbers, is_integer = _ids.plain_integers(pa.array(texts, pa.large_string()))
    expected = [bool(re.fullmatch(_ids.INTEGER, each or "")) and -(2**63) <= int(each) < 2**63 for each in texts]
    assert is_integer.tolist() == expected
    assert numbers.tolist() == [int(each) if fits else 0 for each, fits in zip(texts, expected, strict=True)]


numbers = st.integers(-3, 9) | st.sampled_from([-(2**63), 2**63 - 1, 10**12])


@given(st.lists(numbers, max_size=6), st.lists(numbers | st.none(), max_size=6), st.sampled_from(["", "x"]))
def test_each_way_of_looking_up_equals_a_search(ids, wanted, prefix):
    expected = [
        NO_ROW if each not in ids else SEVERAL_ROWS if ids.count(each) > 1 else ids.index(each) for each in wanted
    ]
    texts = pa.array([None if each is None else f"{prefix}{each}" for each in wanted], pa.string())
    by_text = IdRows(pa.array([f"{prefix}{each}" for each in ids], pa.large_string()))
    for _ in range(34):  # by then it has a dictionary
        by_text.of_text("y")
    for ours in by_text, IdRows(by_text._column), *[IdRows(pa.array(ids, pa.int64()))] * (not prefix):
        assert ours.of_column(texts).tolist() == expected
        assert prefix or ours.of_column(pa.array(wanted, pa.int64())).tolist() == expected


@pytest.mark.parametrize(
    ("ours", "theirs", "back"),
    [
        (["7", "8"], [8, None], [8, None]),
        (["7", "8"], pd.Series([8, None]), [8, None]),
        (["7", "8"], [Decimal(8), pd.NA], [8, None]),
        (["7", "8"], ["8", None], ["8", None]),
        (["07", "8"], [8, None], ["8", None]),
        ([7, 8], ["8", None], [8, None]),
    ],
)
def test_ids_come_back_as_integers_if_both_sides_are_such(ours, theirs, back):
    ids = Ids(_ids.id_column(ours))
    found = ids.find(theirs)
    assert list(map(repr, ids.column_at(found.rows, like=found).to_pylist())) == list(map(repr, back))


def test_missing_and_unknown_entries_are_counted(caplog):
    found = Ids(_ids.id_column(["a", "b"])).find(["b", None, "x", 7, "x", np.nan])
    found.warn("it is skipped", missing_too=True)
    assert found.rows.tolist() == [1, *[NO_ROW] * 5]
    assert "the id 'x', nor with 1 more" in caplog.text
    assert "it is skipped (3 unknown and 2 missing of 6)" in caplog.text


@pytest.mark.parametrize(
    "container",
    [
        list,
        pa.array,
        pd.Series,
        pl.Series,
        lambda lists: pa.array([[9], *lists])[1:],
        lambda lists: pa.array(lists).to_pandas(),
    ],
)
def test_lists_of_ids_in_any_container(container):
    offsets, members = lists_of(container([[1, 2], None, [], [0]]))
    assert (offsets.tolist(), Ids(_ids.id_column(range(3))).find(members).rows.tolist()) == ([0, 2, 2, 2, 3], [1, 2, 0])
    with pytest.raises(forebear.InputError, match="must be a list of ids, not 'ab'"):
        lists_of(["ab"])


@pytest.mark.parametrize(
    "ids",
    [
        pa.array([0, 2**31 - 1, -(2**31) + 1], pa.int32()).view(pa.date32()),
        pa.array([0, 2**63 - 1, 2**62]).view(pa.timestamp("us")),
        pa.array([0, 1, 2]).view(pa.timestamp("us", "Nowhere/Else")),
        pa.array([0, 2**62, 2**61]).view(pa.duration("s")),
        pa.array([0, 86_400 * 10**6, 1]).view(pa.time64("us")),
    ],
    ids=lambda ids: str(ids.type),
)
def test_times_that_python_lacks_are_ids_of_their_own(ids):
    index = forebear.label(forebear.read(pa.table({"id": ids, "parent": ids.take([None, 0, 1])}))).to_index()
    assert (index.is_under(ids, ids[1]).tolist(), index.row(ids[2])) == ([False, False, True], 2)


def test_the_orders_of_the_manual_as_pandas_reads_them(tmp_path):
    index = index_of(tmp_path, forebear.read(ROOT / "docs/examples/shop.csv"))
    orders = pd.read_csv(ROOT / "docs/examples/orders.csv").dropna()
    floats = orders["category"]
    texts = [str(int(each)) for each in floats]
    assert (floats.dtype, 4.0 in set(floats)) == (float, True)
    assert index.rollup([1] * len(texts), ids=floats).tolist() == index.rollup([1] * len(texts), ids=texts).tolist()
    assert (index.under(floats), index.common_ancestor(floats)) == (index.under(texts), index.common_ancestor(texts))


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_integer_ids_join_with_integers(cli, tmp_path, suffix):
    source = written(tmp_path / "nodes.dmp", "1\t|\t1\t|\tno rank\t|\n2\t|\t1\t|\tgenus\t|\n9\t|\t2\t|\tspecies\t|\n")
    assert cli("label", source, "--integer-ids", "-o", tmp_path / f"index.{suffix}").code == 0
    in_python = forebear.label(forebear.read(source, integer_ids=True)).to_index()
    for index in forebear.load(tmp_path / f"index.{suffix}"), in_python:
        assert pd.Series([9, 1]).isin(index.descendants(1)).tolist() == [True, False]
        assert index.to_arrow()["id"].type == pa.int64()
    assert forebear.label(forebear.read(source)).to_index().descendants(1) == ["2", "9"]
