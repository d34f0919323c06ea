"""What an index hands out as it is, and the forms in which it takes a caller's column."""

import sqlite3
from contextlib import closing
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import forebear
from forebear import InputError
from forebear._arrow import TEXT
from forebear._index.questions.given import entries_of, is_one, lists_of
from forebear._index.questions.totals import kept_numbers
from impl.index.samples import SHOP, as_xml, assert_is_shop, index_of


@pytest.fixture
def old_and_new(tmp_path):
    """An index, and its update with one more child of the root."""
    old = index_of(tmp_path, forebear.Forest([-1, 0, 0, 1], ids=list("abcd")), "tight", bits=16)
    forebear.update(old, forebear.Forest([-1, 0, 0, 1, 0], ids=list("abcde"))).save(tmp_path / "new.csv")
    return old, forebear.load(tmp_path / "new.csv")


def selected(condition, index):
    with closing(sqlite3.connect(":memory:")) as database:
        query = f"SELECT {condition} FROM (SELECT ? AS label)"
        return [database.execute(query, [int(label)]).fetchone()[0] for label in index.labels]


def test_files_and_lines_are_there_if_the_source_had_them(tmp_path):
    assert_is_shop(index := index_of(tmp_path, SHOP, "interval"))
    assert index.to_arrow()["name"].type == TEXT
    plain = index_of(tmp_path, [-1], "interval")
    assert (plain.files, plain.lines) == (None, None)


def test_an_update_knows_where_it_came_from(old_and_new):
    old, new = old_and_new
    assert (old.previous_checksum, new.previous_checksum) == (None, old.checksum)
    assert new.changes_since(old).select(["change", "id"]).to_pylist() == [{"change": "insert", "id": "e"}]
    with pytest.raises(InputError, match=r"open it with forebear\.load"):
        new.changes_since("old.csv")


def test_only_the_condition_of_an_updatable_index_holds_labels_that_are_not_in_use(old_and_new, tmp_path):
    old, new = old_and_new
    assert selected(old.sql("a"), new) == [0, 1, 1, 1, 1]
    fixed = index_of(tmp_path, [2, 3, 3, -1], "interval")
    assert selected(fixed.sql(3), fixed) == [1, 1, 1, 0]
    assert fixed.sql(2) == f"(label = {fixed.labels[0]})"


def test_an_index_that_does_not_name_its_source_may_be_of_xml(tmp_path):
    index = index_of(tmp_path, as_xml(forebear.Forest([-1], names=["x:item"])), "interval")
    assert forebear.Index(index._metadata._replace(is_xml=None), index._columns, index.labels).find("//item") == [0]


def test_numpys_objects_and_texts_come_as_pythons_own():
    assert list(map(type, entries_of(np.array([1, 2.5], object), "x"))) == [int, float]
    assert list(map(type, entries_of(np.array(["a"]), "x"))) == [str]


def test_a_column_of_categories_comes_decoded():
    assert entries_of(pa.array([7, 7]).dictionary_encode(), "x").type == pa.int64()
    assert entries_of(pl.Series(["a"], dtype=pl.Categorical), "x").type == TEXT


def test_an_array_need_not_be_a_stream():
    class Lone:
        __arrow_c_array__ = pa.array([7]).__arrow_c_array__

    assert entries_of(Lone(), "x").to_pylist() == [7]


def test_an_unknown_id_in_an_arrow_array_is_named_plainly(tmp_path):
    with pytest.raises(InputError, match="no node with the id 99;"):
        index_of(tmp_path, [-1], "interval").under(pa.array([99]))


def test_coded_names_are_handed_out_as_text():
    index = forebear.label([-1]).to_index()
    columns = index._columns | {"name": pa.array(["a"], TEXT).dictionary_encode()}
    assert forebear.Index(index._metadata, columns, index.labels).to_arrow()["name"].type == TEXT


def test_a_total_takes_a_single_id_and_none_where_a_node_has_that_id():
    index = forebear.label(forebear.Forest([-1, 0], ids=[None, "a"])).to_index()
    assert index.rollup([5], ids="a").tolist() == [5, 5]
    assert index.rollup([1, 2], ids=[None, "a"]).tolist() == [3, 2]
    with pytest.raises(InputError, match="no node with the id 'b'"):
        index.rollup([1, 2], ids=[None, "b"])
    repeated = forebear.label(forebear.Forest([-1, -1, 0], ids=[None, None, "a"])).to_index()
    assert repeated.rollup([1], ids=["a"]).tolist() == [1, 0, 1]


def test_an_index_is_certified_once_and_a_node_may_count_as_under_itself():
    index = forebear.label([-1, 0]).to_index()
    assert index.parents is index.parents
    assert (index.under(0), index.under(0, inclusive=True)) == ([1], [0, 1])


def test_a_column_stays_in_arrow_unless_it_holds_objects():
    class Typed:
        dtype, __arrow_c_array__ = "int64", pa.array([7]).__arrow_c_array__

    assert all(entries_of(column, "x") == pa.array([7]) for column in (pd.Series([7]), pd.Index([7]), Typed()))
    assert entries_of(pl.Series([(7,)], dtype=pl.Object), "x") == [(7,)]
    assert len(entries_of(pa.chunked_array([], pa.dictionary(pa.int8(), TEXT)), "x")) == 0
    assert is_one(bytearray(b"ab"))


def test_the_rows_of_a_matrix_are_groups_and_the_entries_of_a_flat_column_are_none():
    for groups in np.arange(6).reshape(2, 3), pa.array([[0, 1, 2], [3, 4, 5]]):
        offsets, members = lists_of(groups)
        assert (offsets.tolist(), members) == ([0, 3, 6], pa.array(range(6)))
    for column in np.array([7]), pa.array(["ab"]):
        with pytest.raises(InputError, match="each group must be a list"):
            lists_of(column)


def test_each_id_that_is_not_found_at_once_gets_its_own_second_try(caplog):
    index = forebear.label(forebear.Forest([-1, 0], ids=[1e30, 1.0])).to_index()
    assert index.is_under(["x", "x", 1.0], 1e30).tolist() == [False, False, True]
    index.lineages([None])
    assert "an id is missing; such an entry gives null" in caplog.text


def test_ids_that_are_the_rows_take_no_memory():
    assert forebear.label([-1, 0]).to_index().ids == range(2)


def test_exact_totals_take_fractions_as_typed_within_the_range_of_floats():
    numbers = kept_numbers(pa.array(["0.1", "-0.1", "1e-999", "1e999"], TEXT), str, exact=True)
    assert numbers.tolist() == list(map(Decimal, ["0.1", "-0.1", "0", "Infinity"]))


def test_a_record_in_arrow_is_a_group_of_its_keys_as_a_dict_is():
    assert lists_of(pa.table({"x": [{"a": 1}]}))[1] == lists_of([{"a": 1}])[1] == ["a"]
