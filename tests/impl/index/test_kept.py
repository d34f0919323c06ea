"""Kept columns come back with their names, types and values, from either type of file."""

import struct
import uuid
from datetime import date, datetime, time
from decimal import Decimal

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import forebear
from forebear._index.file import batches, csv_file, parquet_file, types
from forebear._index.file.kept import OUR_TITLES, titles_for
from impl.index.kept_samples import KEPT, exactly, kept_of
from impl.index.samples import FILE_TYPES, SHOP, keeping, saved

each_file_type = pytest.mark.parametrize("suffix", FILE_TYPES)


def saved_with(path, **columns):
    [rows] = set(map(len, columns.values()))
    return saved(path, keeping(forebear.Forest([-1] * rows), **columns), "interval")


def comes_back(path, **columns):
    return kept_of(forebear.load(saved_with(path, **columns)))


@pytest.mark.parametrize("rows", [slice(None), slice(1, 6), slice(1, 2), slice(0)], ids=["all", "part", "null", "none"])
def test_every_type_comes_back_under_one_checksum(tmp_path, rows):
    columns = {name: column[rows] for name, column in KEPT.items()}
    indexes = [forebear.load(saved_with(tmp_path / f"index.{suffix}", **columns)) for suffix in FILE_TYPES]
    assert [exactly(kept_of(index)) for index in indexes] == [exactly(columns)] * 2
    assert indexes[0].checksum == indexes[1].checksum


@each_file_type
def test_any_bits_come_back(tmp_path, suffix):
    bits = np.random.default_rng(0).integers(0, 256, 16 * 2_000, np.uint8)
    kinds = [f"{sign}int{width}" for sign in ("", "u") for width in (8, 16, 32, 64)]
    kinds += ["float32", "float64", "timestamp[ns]", "duration[s]", "duration[ns]"]
    buffers = [pa.py_buffer(bits[::-1].copy()), pa.py_buffer(bits)]
    columns = {kind: pa.Array.from_buffers(pa.type_for_alias(kind), 2_000, buffers) for kind in kinds}
    assert exactly(comes_back(tmp_path / f"index.{suffix}", **columns)) == exactly(columns)


@each_file_type
@settings(max_examples=20)
@given(st.lists(st.none() | st.text("'=-1 \r\n\",\\\0é", max_size=4) | st.sampled_from(["NULL", "NA"]), min_size=1))
def test_any_text_comes_back_and_null_is_not_empty(tmp_path_factory, suffix, texts):
    path = tmp_path_factory.getbasetemp() / f"texts.{suffix}"
    assert comes_back(path, x=pa.array(texts, pa.string()))["x"].to_pylist() == texts


def coded(codes, texts):
    return pa.DictionaryArray.from_arrays(pa.array(codes, pa.uint8()), pa.array(texts, pa.string()))


HALVES = [f"{n}{half}" for half in "ab" for n in range(200)]
CONVERSIONS = [
    (pa.chunked_array([[1], [], [None, 3]]), "int64", [1, None, 3]),
    (pa.array(["a", None, "a"]).dictionary_encode(), "text", ["a", None, "a"]),
    (coded([2, None, 0, 1], ["=a", "=a", "", "unused"]), "text", ["", None, "=a", "=a"]),
    (coded([0, 1], ["a", None]), "text", ["a", None]),
    (coded([None], []), "text", [None]),
    (pa.chunked_array([pa.array([n]).dictionary_encode() for n in (7, 8)]), "int64", [7, 8]),
    (pa.chunked_array([coded(range(200), [f"{n}{half}" for n in range(200)]) for half in "ab"]), "text", HALVES),
    (pa.array(["a", None], pa.large_string()), "text", ["a", None]),
    (pa.array(["a", None], pa.string_view()), "text", ["a", None]),
    (pa.nulls(2), "text", [None, None]),
    (pa.array(np.array([1.5], np.float16)), "float32", [1.5]),
    (pa.array([date(2020, 1, 2)], pa.date64()), "date", [date(2020, 1, 2)]),
    (pa.array([61], pa.time32("s")), "time[ms]", [time(0, 1, 1)]),
    (pa.array([61], pa.timestamp("s")), "timestamp[ms]", [datetime(1970, 1, 1, 0, 1, 1)]),
    (pa.array([Decimal(1200)], pa.decimal128(2, -2)), "decimal(4,0)", [1200]),
    (pa.array([Decimal("1.5")], pa.decimal256(5, 1)), "decimal(5,1)", [Decimal("1.5")]),
    (pa.array([["é", None], [], None]), "text", ['["é", null]', "[]", None]),
    (pa.array([{"a": b"\1", "b": date(2020, 1, 2)}]), "text", ['{"a": "01", "b": "2020-01-02"}']),
    (pa.array([b"\xff\0", None, b""]), "text", ["ff00", None, ""]),
    (pa.array([uuid.UUID(int=1).bytes], pa.uuid()), "text", [str(uuid.UUID(int=1))]),
]


@each_file_type
@pytest.mark.parametrize(("values", "kind", "expected"), CONVERSIONS, ids=[str(case[0].type) for case in CONVERSIONS])
def test_other_types_follow_the_stated_rules(tmp_path, suffix, values, kind, expected):
    index = forebear.load(saved_with(tmp_path / f"index.{suffix}", x=values))
    assert (index._metadata.types["x"], kept_of(index)["x"].to_pylist()) == (kind, expected)


def test_a_value_that_would_change_is_refused(tmp_path):
    with pytest.raises(forebear.InputError, match=r"cannot keep 'x', of the type timestamp\[s\]"):
        saved_with(tmp_path / "index.parquet", x=pa.array([2**62], pa.timestamp("s")))
    with pytest.raises(forebear.InputError, match=r"cannot keep 'x'.*period.*convert it to text"):
        saved_with(tmp_path / "index.parquet", x=pa.array(pd.period_range("2020", periods=2, freq="M")))
    for far in (pa.array([4_000_000], pa.date32()), pa.array([2**62], pa.timestamp("us", "UTC"))):
        with pytest.raises(forebear.InputError, match=r"'x' has a date or time that CSV cannot spell.*\.parquet"):
            saved_with(tmp_path / "index.csv", x=far)
        assert list(tmp_path.glob("*csv*")) == []
        assert comes_back(tmp_path / "index.parquet", x=far)["x"].equals(far)


INVALID_TEXT = pa.array([b"a", b"\xff", None]).view(pa.string())


@each_file_type
@pytest.mark.parametrize(
    ("values", "trouble"),
    [
        (duckdb.sql("SELECT unnest([TIME '23:59:59', '24:00:00', NULL])").to_arrow_table()[0], "24:00:00"),
        (pa.array([0, 86_400, 1], pa.int32()).view(pa.time32("s")), "24:00:00"),
        (pa.array([0, -1, 1]).view(pa.time64("ns")), "00:00:00"),
        (pa.array([1, 1000, 2], pa.decimal128(4, 0)).view(pa.decimal128(3, 0)), "more digits"),
        (INVALID_TEXT, "UTF-8"),
        (INVALID_TEXT.dictionary_encode(), "UTF-8"),
    ],
    ids=lambda each: str(getattr(each, "type", "")),
)
def test_a_value_that_could_not_be_loaded_is_not_saved(tmp_path, suffix, values, trouble):
    with pytest.raises(forebear.InputError, match=f"the column 'x', which has, in row 2, .*{trouble}"):
        saved_with(tmp_path / f"index.{suffix}", x=values)
    assert list(tmp_path.iterdir()) == []


@each_file_type
def test_much_text_is_written_in_batches_and_a_row_beyond_the_limit_is_refused(tmp_path, monkeypatch, suffix):
    """The limits are lowered, since the real ones take gigabytes."""
    texts = pa.array([None if row % 7 == 0 else "é" * (row % 50) for row in range(301)])[1:]
    columns = {"plain": texts, "wide": texts.cast(pa.large_string()), "coded": texts.dictionary_encode()}
    at_once = forebear.load(saved_with(tmp_path / f"index.{suffix}", **columns))
    monkeypatch.setattr(batches, "BATCH_BYTES", 1000)
    monkeypatch.setattr(types, "_MOST_NARROW_BYTES", 1000)
    sizes = [
        sum(len(text.encode()) for column in batch.columns for text in column.drop_null().to_pylist())
        for batch in batches.batches(columns, 300)
    ]
    assert 1000 - 300 < min(sizes[:-1]) <= max(sizes) < 1000 + 300
    in_batches = forebear.load(saved_with(tmp_path / f"index.{suffix}", **columns))
    assert in_batches.checksum == at_once.checksum
    assert [column.to_pylist() for column in kept_of(in_batches).values()] == [texts.to_pylist()] * 3
    for module in csv_file, parquet_file:
        monkeypatch.setattr(module, "_MOST_IN_A_ROW", 5000)
    with pytest.raises(forebear.InputError, match=r"row 2: it takes 6,000 bytes of text, most of them in 'y'"):
        saved_with(tmp_path / f"long.{suffix}", x=["", "a" * 2000], y=["", "b" * 4000])
    assert not (tmp_path / f"long.{suffix}").exists()


def test_the_checksum_covers_names_types_values_and_nulls(tmp_path):
    def checksum(name, values, kind=None):
        return forebear.load(saved_with(tmp_path / "index.csv", **{name: pa.array(values, kind)})).checksum

    variants = [("x", ["", None]), ("x", [None, ""]), ("x", ["", ""]), ("y", ["", None]), ("id", ["", None])]
    variants += [("kept_id", ["", None]), ("x", ["a", "b"]), ("x", ["ab", ""]), ("x", [0, None]), ("x", [1, None])]
    variants += [("x", [1, None], "uint64"), ("x", [0.0, None]), ("x", [-0.0, None]), ("x", [True, False])]
    variants += [("x", [False, True]), ("x", [Decimal(1), None]), ("x", [Decimal(2), None])]
    assert len({checksum(*variant) for variant in variants}) == len(variants)
    [other_nan] = struct.unpack("<d", b"\1" + b"\0" * 5 + b"\xf8\xff")
    assert checksum("x", [other_nan]) == checksum("x", [float("nan")])


@pytest.mark.parametrize(
    "titles",
    [
        {"rank": "rank", "xml:lang": "xml:lang", "unit price": "unit price", "parent": "parent"},
        {"id": "kept_id", "Name": "kept_Name", "line": "kept_line", "FOREBEAR": "kept_FOREBEAR", "stop": "kept_stop"},
        {"id": "kept_id_3", "kept_id": "kept_id", "KEPT_ID_2": "KEPT_ID_2", "ID": "kept_ID_4"},
        {"Rank": "Rank", "rank": "kept_rank"},
        {"": "kept_", " a": "kept__a", "a\nb": "kept_a_b", "=a": "kept__a_2", "\udcff": "kept__"},
    ],
)
def test_a_name_is_its_title_unless_it_cannot_be(titles):
    assert list(titles_for(titles).items()) == list(titles.items())


names = st.sampled_from([*sorted(OUR_TITLES), "kept_id", "kept_id_2", "forebear x"]) | st.text('a =,."\n*é', max_size=3)


@each_file_type
@settings(max_examples=15)
@given(st.lists(names | names.map(str.upper), min_size=1, unique=True))
def test_no_name_is_lost_or_confused(tmp_path_factory, suffix, names):
    columns = {name: pa.array([place] * len(SHOP)) for place, name in enumerate(names)}
    path = saved(tmp_path_factory.getbasetemp() / f"names.{suffix}", keeping(SHOP, **columns))
    index = forebear.load(path)
    assert (kept_of(index), list(index.ids)) == (columns, SHOP.ids)
    wanted = ", ".join('"' + title.replace('"', '""') + '"' for title in index._metadata.kept.values())
    rows = duckdb.execute(f"SELECT id, {wanted} FROM query_table(?)", [str(path)]).fetchall()
    assert [row[1:] for row in rows] == [tuple(range(len(names)))] * len(SHOP)
