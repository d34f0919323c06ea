"""Other programs get the right values from an index, in every column."""

import duckdb
import fastparquet
import numpy as np
import polars
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import forebear
import shapes
from forebear._index.file import parquet_file
from forebear._index.file.types import uncoded
from impl.index.kept_samples import KEPT, exactly
from impl.index.samples import FILE_TYPES, SCHEMES, SHOP, keeping, saved


def _by_fastparquet(path):
    with path.open("rb") as file:
        return pa.Table.from_pandas(fastparquet.ParquetFile(file).to_pandas())


READERS = {
    "pyarrow": pq.read_table,
    "DuckDB": lambda path: pa.table(duckdb.read_parquet(str(path))),
    "Polars": lambda path: polars.read_parquet(path).to_arrow(compat_level=polars.CompatLevel.oldest()),
    "fastparquet": _by_fastparquet,
}


def misread(path):
    """The readers and columns that disagree with `forebear.load`, which has verified the checksum."""
    columns, tables = forebear.load(path)._columns, {name: read(path) for name, read in READERS.items()}
    assert all(table.column_names == list(columns) for table in tables.values())
    plain = {title: uncoded(column) for title, column in columns.items()}
    return [
        (name, title)
        for name, table in tables.items()
        for title, column in plain.items()
        if not table[title].cast(column.type).combine_chunks().equals(column)
    ]


def with_jumps(rows, bits):
    """A forest whose ids, lines and kept numbers go up and down by enough to need this many bits."""
    numbers = np.random.default_rng(bits).integers(0, 2 ** (bits - 1), rows)
    kept = {"number": pa.array(numbers, mask=numbers % 3 == 0)}
    return keeping(forebear.Forest([-1] * rows, ids=numbers, lines=numbers), **kept)


@pytest.mark.parametrize("bits", [27, 28, 29, 32, 33, 57, 64])
def test_integers_of_every_width(tmp_path, bits):
    assert misread(saved(tmp_path / "index.parquet", with_jumps(1_000, bits), "interval")) == []


@pytest.mark.parametrize("rows", [1, 2, 129, 257])
def test_a_last_block_with_one_value(tmp_path, rows):
    forest = forebear.Forest([-1] * rows, ids=range(2**62, 2**62 + rows), lines=range(2**31 - rows, 2**31))
    assert misread(saved(tmp_path / "index.parquet", forest, "interval")) == []


def with_long_texts(parents):
    texts = [f"{node:0{2_000_000 // len(parents)}}" for node in range(len(parents))]  # too much for a dictionary page
    kept = {"text": pa.array(texts), "kind": pa.array([text[-1].strip("0") or None for text in texts])}
    kept |= {f"coded {name}": column.dictionary_encode() for name, column in kept.items()}
    kept["coded twice"] = pa.DictionaryArray.from_arrays(kept["coded kind"].indices, pa.array(["a", "b", "a"] * 3))
    return keeping(forebear.Forest(parents, ids=texts, names=texts, files=["a"] * len(texts)), **kept)


@pytest.mark.parametrize(
    ("scheme", "bounds"), [*((scheme, {}) for scheme in SCHEMES), ("paper", {"max_nodes": 2**45, "max_depth": 8})]
)
def test_labels_and_text_in_several_pages(tmp_path, scheme, bounds):
    parents = shapes.shuffled(shapes.random_forest(2_000 if bounds else 21_000, 8, seed=0), seed=0)
    assert misread(saved(tmp_path / "index.parquet", with_long_texts(parents), scheme, check="final", **bounds)) == []


def test_beyond_our_bounds_fastparquet_is_wrong(tmp_path, monkeypatch):
    """So the tests above are at sizes that matter. If a later fastparquet fails this one, its users are safe anyway."""
    monkeypatch.setattr(parquet_file, "_MOST_DELTA_BITS", 29)
    monkeypatch.setattr(parquet_file, "_MOST_DICTIONARY_BYTES", 2**30)
    jumps, texts = with_jumps(1_000, 29), with_long_texts([-1] * 3_000)
    assert misread(saved(tmp_path / "a.parquet", jumps, "interval")) == [("fastparquet", "id"), ("fastparquet", "line")]
    assert ("fastparquet", "text") in misread(saved(tmp_path / "b.parquet", texts, "interval"))


# What a reader has no type for, in any Parquet: long decimals, NaN beside null, old dates.
BEYOND = {
    "pyarrow": [],
    "DuckDB": ["exact"],
    "Polars": ["exact"],
    "fastparquet": ["exact", "price", 'weight, "net"', "share", "born"],
}
WITHIN_ALL = {
    "a.b": pa.array([-0.0, None, 0.1, float("inf")] * 2),
    "day": pa.array([-1, None, 20_000, 0] * 2, pa.date32()),
    "instant": pa.array([-1, None, 2**50, 0] * 2, pa.timestamp("us", "Asia/Tokyo")),
}


@pytest.mark.parametrize("reader", READERS)
def test_kept_columns_of_every_type(tmp_path, reader):
    kept = {name: column for name, column in KEPT.items() if name not in BEYOND[reader]} | WITHIN_ALL
    path = saved(tmp_path / "index.parquet", keeping(SHOP, **kept))
    table, titles = READERS[reader](path), forebear.load(path)._metadata.kept
    found = {name: table[titles[name]].combine_chunks() for name in kept}
    if reader == "fastparquet":  # it has a time of day as a number, or as a duration
        found["opens"] = found["opens"].view(pa.int64())
    found = {name: column.cast(kept[name].type) for name, column in found.items()}
    assert exactly(found) == exactly(kept)


@pytest.mark.parametrize("suffix", FILE_TYPES)
def test_an_index_is_an_ordinary_table(tmp_path, suffix):
    forest = forebear.Forest([-1, 0, 0], names=["a", "b, c", "a"], files=["a.xml"] * 3, lines=[1, 2, 2])
    weights = [-1.5, None, 2.0]
    path = saved(tmp_path / f"index.{suffix}", keeping(forest, weight=weights))
    labels = forebear.load(path).labels.tolist()
    expected = list(zip(range(3), forest.names, [1, 2, 2], labels, forest.files, forest.lines, weights, strict=True))
    table = getattr(polars, f"read_{suffix}")(path)
    assert table.columns == ["id", "name", "depth", "label", "file", "line", "weight"] + ["forebear"] * (
        suffix == "csv"
    )
    assert [row[:7] for row in table.rows()] == expected
    assert [row[:7] for row in duckdb.execute("FROM query_table(?)", [str(path)]).fetchall()] == expected
