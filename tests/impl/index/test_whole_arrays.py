"""`under`, `is_under`, `common_ancestor`, `rollup` and `to_arrow`, against a plain walk of the parents."""

import math
import sys
from decimal import Decimal
from fractions import Fraction

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import forebear
import shapes
from forebear._schemes import SCHEMES
from impl.index.samples import (
    SHOP,
    afresh,
    ancestors_of,
    descendants_by_node,
    index_of,
    keeping,
    saved,
    shuffled_parents,
)

# 10 is the root, above 20 and 30; 40 is under 20; 50 is another root.
PARENTS, IDS = [-1, 0, 0, 1, -1], [10, 20, 30, 40, 50]
VALUES, TOTALS = [1, 2, 4, 8, 16], [15, 10, 4, 8, 16]

CONTAINERS = {
    "list": list,
    "iterator": iter,
    "numpy": np.array,
    "objects": lambda entries: np.array(entries, object),
    "pandas": pd.Series,
    "categorical": lambda entries: pd.Series(entries, dtype="category"),
    "pandas index": pd.Index,
    "polars": pl.Series,
    "one column": lambda entries: pl.DataFrame({"x": entries}),
    "duckdb": lambda entries: duckdb.from_arrow(pa.table({"x": entries})),
    "arrow": pa.array,
    "chunks": lambda entries: pa.chunked_array([pa.array(entries)[:2], pa.array(entries)[2:]]),
    "slice": lambda entries: pa.array(entries[:1] + entries)[1:],
}
each_container = pytest.mark.parametrize("container", CONTAINERS.values(), ids=CONTAINERS)


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    forest = keeping(
        forebear.Forest(PARENTS, ids=IDS),
        size=pa.array([100, None, 100, 100, 1], pa.int8()),
        price=[Decimal("0.10"), Decimal("0.20"), None, None, None],
        digits=["1", " 2 ", None, "", str(2**70)],
        mass=["0.5", "1e2", "1", "1", None],
        rank=["1", "1", "1_0", "genus", "genus"],
    )
    return index_of(tmp_path_factory.mktemp("index"), forest)


@pytest.mark.parametrize("scheme", SCHEMES)
@settings(max_examples=30)
@given(parents=shuffled_parents(), most_nodes=st.sampled_from([None, 2**58, 2**70]), data=st.data())
def test_each_equals_a_walk(tmp_path_factory, scheme, parents, most_nodes, data):
    bounds = {"max_nodes": most_nodes, "max_depth": 40} if most_nodes else {}
    index, nodes = index_of(tmp_path_factory.mktemp("walk"), parents, scheme, **bounds), range(len(parents))
    assert most_nodes != 2**70 or index.decoder.bits > 64
    below = descendants_by_node(parents)

    for chosen in data.draw(st.lists(st.lists(st.sampled_from(nodes), min_size=1, max_size=4), min_size=3, max_size=3)):
        under = {node for top in chosen for node in below[top]}
        assert afresh(index).under(chosen) == index.under(chosen) == sorted(under)
        assert index.under(chosen, inclusive=True) == sorted(under | set(chosen))
        assert index.is_under(nodes[::-1], chosen).tolist() == [node in under for node in nodes[::-1]]
        first_answer = afresh(index).common_ancestor(chosen)
        ways = [[*ancestors_of(parents, node), node] for node in chosen]
        common = [node for node in ways[0] if all(node in way for way in ways)]
        assert first_answer == index.common_ancestor(chosen) == (common[-1] if common else None)

    largest = data.draw(st.sampled_from([9, 2**58, 2**63 - 1, 2**80]))
    values = data.draw(st.lists(st.integers(-largest, largest), min_size=len(nodes), max_size=len(nodes)))
    assert index.rollup(values).tolist() == [sum(values[node] for node in [top, *below[top]]) for top in nodes]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_floats_outside_a_subtree_leave_its_total_alone(tmp_path, scheme):
    parents, random = shapes.shuffled(shapes.random_forest(600, 7, seed=1), seed=1), np.random.default_rng(1)
    values = random.random(600) * 10.0 ** random.integers(-200, 200, 600)
    values[random.choice(600, 9)] = [np.nan, np.inf, -np.inf] * 3
    expected = [sum(values[[top, *below]].tolist()) for top, below in enumerate(descendants_by_node(parents))]
    assert {"nan", "inf", "-inf"} <= set(map(str, expected))
    np.testing.assert_allclose(index_of(tmp_path, parents, scheme).rollup(values), expected, rtol=1e-13)


def test_a_path_of_thirty_thousand_nodes(tmp_path):
    nodes = 30_000
    index = index_of(tmp_path, shapes.path(nodes), "interval", check="final")
    assert index.rollup(np.ones(nodes, np.int8)).tolist() == list(range(nodes, 0, -1))
    assert index.rollup(np.full(nodes, 0.1))[0] == pytest.approx(math.fsum([0.1] * nodes), rel=1e-15)
    assert index.under(np.arange(5, nodes)) == list(range(6, nodes))
    assert index.common_ancestor(range(nodes - 1, 20_000, -1)) == 20_001


@each_container
@pytest.mark.parametrize("repeats", [1, 20])
@pytest.mark.parametrize("kind", [int, str])
def test_ids_in_any_container(tmp_path, index, container, repeats, kind):
    ids = [kind(node) for node in [40, 20, 30, 40] * repeats]
    by_text = index_of(tmp_path, forebear.Forest(PARENTS, ids=list(map(str, IDS))), "interval")
    assert (index.under(container(ids)), by_text.under(container(ids))) == ([40], ["40"])
    assert index.common_ancestor(container(ids)) == 10
    assert index.rollup(VALUES[:4] * repeats, ids=container(ids)).tolist() == [n * repeats for n in (15, 11, 4, 9, 0)]
    with pytest.raises(forebear.InputError, match=r"no node with the id '?7"):
        index.under(container([*ids, kind(7), kind(8)]))


@each_container
@pytest.mark.parametrize("kind", [int, float, Decimal])
def test_values_in_any_container(index, container, kind):
    totals = index.rollup(container(list(map(kind, VALUES))))
    assert (totals.tolist(), set(map(type, totals.tolist()))) == (TOTALS, {kind})


@each_container
@pytest.mark.parametrize("kind", [int, str, float, Decimal])
def test_a_column_of_ids_of_any_type_is_masked(tmp_path, index, caplog, container, kind):
    column = [kind(node) for node in [40, 50, 20, 40, 10]]
    for ours in index, index_of(tmp_path, forebear.Forest(PARENTS, ids=list(map(str, IDS))), "interval"):
        assert ours.is_under(container(column), 20).tolist() == [True, False, False, True, False]
        assert ours.is_under(container(column), ["20", 50], inclusive=True).tolist() == [True] * 4 + [False]
    assert not caplog.text


@pytest.mark.parametrize(
    "column",
    [
        [40, None, 30],
        [40.0, math.nan, 30],
        ["40", pd.NA, 30],
        np.array([40, np.nan, 30], np.float32),
        pd.Series([40, None, 30]),
        pd.Series([40, None, 30], dtype="Int64"),
        pd.Series(["40", None, "30"], dtype="category"),
        pl.Series(["40", None, "30"], dtype=pl.Categorical),
        pa.array([Decimal(40), None, Decimal(30)]),
    ],
)
def test_a_missing_id_is_under_no_node(index, caplog, column):
    assert (index.is_under(column, 10).tolist(), caplog.text) == ([True, False, True], "")


def test_an_unknown_id_is_under_no_node_and_never_in_silence(index, caplog):
    assert index.is_under(["040", 40, 40.5, "040", None], 10).tolist() == [False, True, False, False, False]
    assert "no node with the id '040', nor with 1 more of those given" in caplog.text
    assert index.is_under([], 10).dtype == bool


@pytest.mark.parametrize(
    ("column", "ids", "cause"),
    [
        ("40", 10, "not '40'"),
        (40, 10, "not 40"),
        ({40}, 10, r"not \{40}"),
        (frozenset(), 10, "not frozenset"),
        (b"40", 10, "not b'40'"),
        ([40], 7, "no node with the id 7"),
    ],
)
def test_what_cannot_be_masked(index, column, ids, cause):
    with pytest.raises(forebear.InputError, match=cause):
        index.is_under(column, ids)


@pytest.mark.parametrize(
    ("forest", "hint"),
    [
        ([], "it is empty"),
        ([-1], "its ids are the numbers from 0 to 0"),
        ([-1, 0, 0], "its ids are the numbers from 0 to 2"),
    ],
)
def test_a_refusal_says_what_the_ids_are(tmp_path, forest, hint):
    with pytest.raises(forebear.InputError, match=f"^the index has no node with the id 7; {hint}$"):
        index_of(tmp_path, forest).under(7)


def test_integers_are_looked_up_as_text_among_ids_of_any_kind(tmp_path):
    index = index_of(tmp_path, forebear.Forest([-1, 0, 0], ids=["top", "7", "07"]))
    assert index.is_under(np.array([7, 8]), "top").tolist() == [True, False]


def test_an_array_of_another_library_needs_only_arrows_interface(index):
    class Foreign:
        __arrow_c_array__ = staticmethod(pa.array(VALUES).__arrow_c_array__)

    assert index.rollup(Foreign()).tolist() == TOTALS


def test_one_id_or_none(index, tmp_path):
    assert index.under(20) == index.under("20") == index.under(np.int64(20)) == index.under({20}) == [40]
    assert index.under(np.array(20)) == [40]
    assert (index.under([]), index.common_ancestor(40)) == ([], 40)
    with pytest.raises(forebear.InputError, match="at least one id"):
        index.common_ancestor([])
    empty = index_of(tmp_path, [])
    assert (empty.under([]), empty.rollup([]).tolist(), len(empty.to_arrow()), empty.find("/a[b]//*")) == (
        [],
        [],
        0,
        [],
    )


def test_many_ids_are_refused_as_one_is(index, tmp_path):
    for ids, cause in [
        ([10] * 40 + [7, 8, 7], "the id 7, nor with 1 more"),
        (pa.array([10] * 40 + [None]), "the id None;"),
        (pa.array([7]), "the id 7; an id is written exactly as in the source, such as 10$"),
        (np.array([10] * 40 + [2**64 - 1], np.uint64), "the id 18446744073709551615"),
        (np.full(40, 10.5), "the id 10.5"),
    ]:
        with pytest.raises(forebear.InputError, match=cause):
            index.under(ids)
    with pytest.raises(forebear.InputError, match="2 nodes of the index have the id 7"):
        index_of(tmp_path, forebear.Forest([-1, 0, 0], ids=["a", 7, "7"])).under(["a", 7] * 20)


@pytest.mark.parametrize(
    ("values", "totals"),
    [
        ({40: 8, "30": 4}, [12, 8, 4, 8, 0]),
        (pd.DataFrame({"taxon": [40, 30, 40], "n": [3, 4, 5]}).groupby("taxon")["n"].sum(), [12, 8, 4, 8, 0]),
        (pd.Series({"40": 8, "30": 4}), [12, 8, 4, 8, 0]),
        (np.array([True, True, False, True, False]), [3, 2, 0, 1, 0]),
        ([None, np.True_, np.int8(100), np.int8(100), 1], [201, 101, 100, 100, 1]),
        (np.ma.array(VALUES, mask=[0, 0, 0, 1, 0]), [7, 2, 4, 0, 16]),
        (pd.Series([1, 2, 4, None, 16]), [7, 2, 4, 0, 16]),
        (pd.Series([1, 2, 4, None, 16], dtype="Int64"), [7, 2, 4, 0, 16]),
        (pd.Series(pd.arrays.ArrowExtensionArray(pa.array([1, 2, 4, math.nan, 16]))), [7, 2, 4, 0, 16]),
        (pd.Series([1, 2, 4, math.nan, 16], dtype=object), [7, 2, 4, 0, 16]),
        (pd.Series([True, True, None, False, None], dtype="boolean"), [2, 1, 0, 0, 0]),
        ({40: pd.NA, 30: 4}, [4, 0, 4, 0, 0]),
        (pd.Series([Decimal("0.1"), Decimal("0.20"), math.nan, None, 1]), [Decimal("0.3"), Decimal("0.2"), 0, 0, 1]),
        (pd.Series([2**70, 0, 0, 1, 0]), [2**70 + 1, 1, 0, 1, 0]),
        (np.full(5, 2**64 - 1, np.uint64), [n * (2**64 - 1) for n in (4, 2, 1, 1, 1)]),
        (np.full(5, -(2**63)), [n * -(2**63) for n in (4, 2, 1, 1, 1)]),
        (np.array([2**24, 1, 0, 0, 0], np.float32), [2**24 + 1, 1, 0, 0, 0]),
        ([Decimal(10**40), Decimal("0.01"), 1, 0, 0], [10**40 + Fraction(101, 100), Fraction(1, 100), 1, 0, 0]),
        (pa.array([True, None, False, True, False]), [2, 1, 0, 1, 0]),
        ("size", [300, 100, 100, 100, 1]),
        ("price", [Fraction(3, 10), Fraction(2, 10), 0, 0, 0]),
        ("digits", [3, 2, 0, 0, 2**70]),
        ("mass", [102.5, 101, 1, 1, 0]),
    ],
)
def test_what_can_be_totalled(index, values, totals):
    assert index.rollup(values).tolist() == totals


def test_the_ids_that_are_given_go_before_the_index_of_a_series(index):
    assert index.rollup(pd.Series({"40": 8, "30": 4}), ids=[50, 10]).tolist() == [4, 0, 0, 0, 8]


def test_only_ascii_digits_spell_a_number(tmp_path):
    with pytest.raises(forebear.InputError, match="'x' of node 0 is '٣'"):
        index_of(tmp_path, keeping(forebear.Forest([-1]), x=["٣"])).rollup("x")


def test_totals_need_no_pandas(index, monkeypatch):
    monkeypatch.delitem(sys.modules, "pandas")
    assert index.rollup(VALUES).tolist() == TOTALS


def test_totals_are_int64_whenever_they_fit(index):
    assert index.rollup([0, 0, 2**63 - 1, 0, 2**63 - 1]).dtype == np.int64
    assert index.rollup([np.True_, 1, 1, 1, 1]).dtype == np.int64
    assert index.rollup([1, 0, 2**63 - 1, 0, 0]).dtype == object


@pytest.mark.parametrize(
    ("values", "ids", "cause"),
    [
        ([1, 2], None, "2 values and 5 nodes"),
        ([1, 2], [10], "2 values and 1 ids"),
        ([1, 2, "3", 4, 5], None, "position 2 is '3'"),
        ({10: 1j}, None, "the value of 10 is 1j"),
        ({7: 1}, None, "no node with the id 7"),
        ({10: 1}, [10], "leave out ids"),
        ("size", [10], "leave out ids"),
        ("rank", None, "'rank' of node 30 is '1_0'"),
        ("weight", None, "does not keep 'weight', only .*'size'.* keep='weight'"),
        (pd.Series(VALUES).sort_values(ascending=False), None, "ids or row numbers"),
        (pd.DataFrame({"a": VALUES, "b": VALUES}), None, "not a table of 2"),
        (np.ones((5, 2)), None, "shape"),
        (set(VALUES), None, "in an order"),
        ([1, 2], {10, 20}, "in an order"),
        (frozenset(VALUES), None, "in an order"),
        ([1, 2], frozenset({10, 20}), "in an order"),
        (np.array(1), None, "must be a list"),
        (1, None, "must be a list"),
        ([10**400, 0.5, 0, 0, 0], None, "too large"),
    ],
)
def test_what_cannot(index, values, ids, cause):
    with pytest.raises(forebear.InputError, match=cause):
        index.rollup(values, ids=ids)


def test_dataframes_take_an_index_as_they_take_its_file(tmp_path):
    path = saved(tmp_path / "shop.parquet", keeping(SHOP, price=[1.5, None] * 4, depth=list("abcdefgh")), "compact")
    shop, rows = forebear.load(path), pq.read_table(path).to_pylist()
    assert {"id", "name", "depth", "label", "price", "kept_depth"} <= set(rows[0])
    assert shop.to_arrow().to_pylist() == pa.table(shop).to_pylist() == pl.DataFrame(shop).to_dicts() == rows
    assert duckdb.sql("SELECT * FROM shop").fetchall() == [tuple(row.values()) for row in rows]
    assert duckdb.sql("SELECT count(*) FROM shop a, shop b WHERE a.name = 'shop' AND b.price > 1").fetchall() == [(8,)]
    assert pa.Table.from_pandas(pd.DataFrame.from_arrow(shop)).to_pylist() == rows
