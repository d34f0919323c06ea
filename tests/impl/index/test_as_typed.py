"""A decimal that was kept from a text file matches as it was typed, and is a number for everything else."""

import csv
import io
import json
from decimal import Decimal

import duckdb
import pandas as pd
import pyarrow as pa
import pytest

import forebear
from forebear._arrow import TEXT
from forebear._as_typed import as_decimals, texts_of_decimals
from forebear._readers.origin import Origin
from impl.index.samples import FILE_TYPES, index_of, keeping, saved, written

SHOP = """id,parent,name,version,price,code
1,,Shop,1.0,12.50,1.10
2,1,Fiction,2.0,3.25,1.20
3,1,Science,1.5,100.00,2.10
4,1,Travel,2.0,NA,3.30
"""


@pytest.fixture
def source(tmp_path):
    return written(tmp_path / "shop.csv", SHOP)


def with_cells(folder, cells, name="cells.csv", first_id=1):
    rows = "".join(f"{node},,{cell}\n" for node, cell in enumerate(cells, first_id))
    return written(folder / name, "id,parent,x\n" + rows)


@pytest.mark.parametrize("suffix", FILE_TYPES)
def test_it_matches_as_typed_and_compares_and_totals_as_a_number(source, tmp_path, caplog, suffix):
    index = forebear.load(saved(tmp_path / f"index.{suffix}", forebear.read(source, keep="*")))
    expected = {
        "@version='2.0'": "24",
        "@version!='2.0'": "13",
        "@version='2'": "",
        "@version=2": "24",
        "@price='12.50' or @price='3.25'": "12",
        "@price!='12.5'": "123",
        "@price>5": "13",
        "@code='1.1'": "",
        "contains(@price, '0')": "13",
    }
    assert {condition: "".join(index.find(f"//*[{condition}]")) for condition in expected} == expected
    assert index.rollup("price").tolist() == [115.75, 3.25, 100.0, 0.0]
    assert not caplog.text


@pytest.mark.parametrize(
    "cells",
    [["2", "2.0", "1.5"], ["1e-05", "0.00001", "1.0"], ["-0", "0", "0.0", "-0.0"], ["123456789012345.0", "1e+15"]],
)
def test_each_spelling_finds_only_itself(tmp_path, cells):
    index = index_of(tmp_path, forebear.read(with_cells(tmp_path, cells), keep="x"))
    assert index.to_arrow()["x"].to_pylist() == list(map(float, cells))
    assert [index.find(f"//*[@x='{cell}']") for cell in cells] == [[node] for node in index.ids]


def test_text_files_keep_their_spellings_beside_a_typed_table(tmp_path):
    first, last = with_cells(tmp_path, ["2.0"]), with_cells(tmp_path, ["2"], "last.csv", 3)
    typed = pa.table({"id": [2], "parent": [1], "x": [2.0]})
    index = index_of(tmp_path, forebear.read([first, typed, last], keep="x"))
    assert (index.find("//*[@x='2.0']"), index.find("//*[@x='2']")) == (["1"], ["2", "3"])


def test_programs_still_get_numbers_and_no_further_column(cli, source, tmp_path):
    path = saved(tmp_path / "index.parquet", forebear.read(source, keep="price"))
    titles = ["id", "name", "depth", "label", "file", "line", "price"]
    assert forebear.load(path).to_arrow().column_names == titles
    assert duckdb.sql(f"SELECT sum(price) FROM '{path}' WHERE price > 5").fetchall() == [(112.5,)]
    [match] = json.loads(cli("find", path, "/Shop", "--json").out)["matches"]
    assert (list(match), match["price"]) == (titles, 12.5)
    rows = list(csv.DictReader(io.StringIO(cli("find", path, "//*", "--csv").out)))
    assert (list(rows[0]), [row["price"] for row in rows]) == (titles, ["12.50", "3.25", "100.00", ""])
    assert "only 'price';" in cli("find", path, "//*[@size]").err


def test_spellings_are_saved_only_where_a_number_would_lose_them(tmp_path):
    assert list(Origin.of(forebear.read(with_cells(tmp_path, ["2", "1.5", "NA"]), keep="x")).kept) == ["x"]
    spellings = Origin.of(forebear.read(with_cells(tmp_path, ["2.0", "1.5", "NA"]), keep="x")).kept["x (as typed)"]
    assert spellings.to_pylist() == ["2.0", None, None]


def test_no_column_of_the_source_passes_for_spellings(tmp_path):
    source = written(tmp_path / "a.csv", "id,parent,x,x (as typed)\n1,,1.5,other\n")
    index = index_of(tmp_path, forebear.read(source, keep="*"))
    assert index.find("//*[@x='1.5' and @'x (as typed)_2'='other']") == ["1"]


def test_check_notices_another_spelling(cli, source, tmp_path):
    path = saved(tmp_path / "index.parquet", forebear.read(source, keep="*"))
    result = cli("check", path, source)
    assert (result.code, result.err) == (0, "")
    result = cli("check", path, written(source, SHOP.replace("Fiction,2.0", "Fiction,2")))
    assert (result.code, "'2.0' in the index" in result.err) == (1, True)


def test_an_index_without_spellings_passes_check_and_says_why_a_text_is_not_found(cli, source, tmp_path, caplog):
    """Earlier releases saved the floats alone."""
    path = saved(tmp_path / "old.parquet", keeping(forebear.read(source), version=[1.0, 2.0, 1.5, 2.0]))
    assert cli("check", path, source).code == 0
    index = forebear.load(path)
    assert [len(index.find(f"//*[@version='{text}']")) for text in ("2", "7.0", "new")] == [2, 0, 0]
    assert (index.find("//*[@depth='1.0']"), caplog.text) == ([], "")
    assert index.find("//*[@version='2.0']") == []
    assert "no value of 'version' is written '2.0', but some equal that number" in caplog.text


def priced(prices, container=list):
    rows = [{"id": node, "parent": 0 if node else None, "price": price} for node, price in enumerate(prices)]
    return forebear.read(container(rows), keep="price")


@pytest.mark.parametrize("suffix", FILE_TYPES)
@pytest.mark.parametrize("container", [list, pd.DataFrame])
def test_decimals_of_mixed_scale_stay_decimals(tmp_path, container, suffix):
    prices = [None, Decimal("0.1"), Decimal("0.20"), 3, Decimal("NaN"), Decimal("1E-20")]
    index = forebear.load(saved(tmp_path / f"index.{suffix}", priced(prices, container)))
    assert index.to_arrow().schema.field("price").type == pa.decimal128(38, 20)
    assert index.rollup("price")[0] == Decimal("3.30000000000000000001")
    assert [index.find(f"//*[@price={typed}]") for typed in ("'0.1'", "'0.20'", "'0.2'", "0.2")] == [[1], [2], [], [2]]


@pytest.mark.parametrize(("other", "kind"), [("1E-60", "decimal(76,60)"), ("1E-80", "text"), ("Infinity", "text")])
def test_decimals_are_never_rounded_to_fit(tmp_path, other, kind):
    index = index_of(tmp_path, priced([Decimal("0.10"), Decimal(other)]))
    assert index._metadata.types["price"] == kind
    assert list(map(Decimal, index.to_arrow()["price"].to_pylist())) == [Decimal("0.1"), Decimal(other)]


@pytest.mark.parametrize("saved_prices", [["0.1", "0.20"], [Decimal("0.100"), Decimal("0.200")]])
def test_decimals_of_mixed_scale_match_an_index_that_has_them_in_another_type(saved_prices):
    old = forebear.label(priced(saved_prices), bits=31).to_index()
    new = forebear.update(old, priced([Decimal("0.1"), Decimal("0.20")])).to_index()
    assert (new.to_arrow(), len(new.changes_since(old))) == (old.to_arrow(), 0)
    assert new.find("//*[@price='0.20']") == [1]


def test_decimals_get_the_narrowest_type_that_has_all_their_digits():
    for texts, kind in [
        (["1E+2"], pa.decimal128(38, 0)),
        (["1E-38"], pa.decimal128(38, 38)),
        (["1E-39"], pa.decimal256(76, 39)),
        (["0.1", "9" * 37], pa.decimal128(38, 1)),
        (["0.1", "9" * 38], pa.decimal256(76, 1)),
        (["9" * 76, "1"], pa.decimal256(76, 0)),
        (["9" * 77, "1"], TEXT),
        (["Infinity", "1"], TEXT),
    ]:
        assert as_decimals(pa.array(texts, TEXT)).type == kind
    assert texts_of_decimals(pa.array([bytes(16)], pa.binary(16)).cast(pa.uuid())) is None


def test_only_floats_are_handed_to_the_commands_as_text():
    values = forebear.label(keeping(forebear.Forest([-1]), mass=[0.1], count=[7])).to_index()._values
    assert (values.typed("mass").to_pylist(), values.typed("count").to_pylist()) == (["0.1"], [7])
