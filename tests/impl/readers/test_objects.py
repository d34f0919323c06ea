"""Sources in memory, and Parquet."""

import csv
import io
import sqlite3
import uuid
from contextlib import closing
from decimal import Decimal
from xml.etree import ElementTree

import duckdb
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import sqlalchemy
from lxml import etree

import forebear
from forebear._readers.origin import Origin
from impl.readers.outcomes import kept, outline, parents_of, refusal

CHAIN = {1: None, 2: 1, 3: 2}
COLUMNS = {"id": [1, 2, 3], "parent": [None, 1, 2]}
FRAME = pd.DataFrame(COLUMNS)

SOURCES = {
    "pairs": list(CHAIN.items()),
    "pairs of other numbers": [(np.int8(1), np.nan), (Decimal(2), np.float32(1)), (3.0, Decimal("2.00"))],
    "an array": np.array([[1, -1], [2, 1], [3, 2]]),
    "longer rows": [(node, parent, "x") for node, parent in CHAIN.items()],
    "longer rows under a header": [("name", "parent", "id"), *(("x", parent, node) for node, parent in CHAIN.items())],
    "named tuples": list(FRAME[["parent", "id"]].itertuples()),
    "a structured array": FRAME[["parent", "id"]].to_records(index=False),
    "a dict of parents": CHAIN,
    "a dict of columns": COLUMNS,
    "records": [{"id": 1}, {"id": 2, "parent": 1}, {"parent": 2, "id": 3}],
    "records with a copy of the parent": [
        {"id": node, "parent_id": parent, "parent": parent and {"id": parent}} for node, parent in CHAIN.items()
    ],
    "records with another's parent": [{"id": node, "boss": up, "team": {"parent": None}} for node, up in CHAIN.items()],
    "Arrow": pa.table(COLUMNS),
    "Arrow, with a copy of the parent": pa.table(COLUMNS | {"parent": [None, {"id": 1}, {"id": 2}]}),
    "Arrow, with records and far dates": pa.table(
        COLUMNS | {"tags": [[{"tag": "a"}], [], []], "until": pa.array([2**31 - 1] * 3, pa.date32())}
    ),
    "an Arrow batch": pa.record_batch(COLUMNS),
    "pandas": FRAME,
    "pandas, nullable": FRAME.convert_dtypes(),
    "pandas, categories": FRAME.astype("category"),
    "pandas, a named index": FRAME.set_index("id"),
    "pandas, an unnamed index": FRAME.set_index("id").rename_axis(None),
    "pandas, numbered columns": pd.DataFrame(CHAIN.items()),
    "pandas, an index that would fit too": FRAME.set_axis(["employee", "manager"], axis=1),
    "a series": FRAME.set_index("id")["parent"],
    "several frames": [FRAME[:1], FRAME[1:]],
    "Polars": pl.DataFrame(COLUMNS),
    "Polars, lazy": pl.LazyFrame(COLUMNS),
    "networkx": nx.DiGraph([(1, 2), (2, 3)]),
}


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_sources(source):
    assert parents_of(source) == CHAIN


SHOP = "WITH t(name, parent_id, id) AS (VALUES ('a', NULL, 1), ('b', 1, 2), ('c', 2, 3)) SELECT {} FROM t"


@pytest.mark.parametrize("columns", ["*", "id, parent_id", "parent_id, id", "id AS x, parent_id AS y"])
def test_cursors(columns):
    query, engine = SHOP.format(columns), sqlalchemy.create_engine("sqlite://", poolclass=sqlalchemy.NullPool)
    with closing(sqlite3.connect(":memory:")) as lite, duckdb.connect() as duck, engine.connect() as alchemy:
        sources = [lite.execute(query), duck.execute(query), alchemy.execute(sqlalchemy.text(query))]
        lite.row_factory = sqlite3.Row
        forests = list(map(forebear.read, [*sources, lite.execute(query).fetchall()]))
        assert len(forebear.read(lite.execute(query + " WHERE id > 3"))) == 0
    for forest in forests:
        assert (forest.ids, forest.parents.tolist()) == ([1, 2, 3], [-1, 0, 1])
        assert forest.names == (["a", "b", "c"] if columns == "*" else None)


def test_a_cursor_behind_a_proxy_keeps_its_titles():
    class Proxy:
        def __getattr__(self, name):
            return getattr(cursor, name)

        def __iter__(self):
            return iter(cursor)

    with closing(sqlite3.connect(":memory:")) as lite:
        cursor = lite.execute(SHOP.format("*"))
        assert parents_of(Proxy()) == CHAIN


def test_a_cursor_of_two_columns_may_have_another_shape():
    with closing(sqlite3.connect(":memory:")) as lite:
        assert parents_of(lite.execute("SELECT 7 AS id, 'a' AS path UNION SELECT 8, 'a/b'")) == {7: None, 8: 7}


def test_the_rows_of_a_csv_reader():
    assert parents_of(csv.reader(["name,id,parent", "a,1,", "", "b,2,1"])) == {"1": None, "2": "1"}


@pytest.mark.parametrize("wrap", [lambda codes: codes, lambda codes: pa.StructArray.from_arrays([codes], ["tag"])])
def test_chunks_may_have_more_categories_than_their_codes_can_count(tmp_path, wrap):
    words = [f"w{number}" for number in range(200)]
    codes = [pa.DictionaryArray.from_arrays(pa.array(range(100), pa.int8()), words[at : at + 100]) for at in (0, 100)]
    tags = pa.chunked_array(map(wrap, codes))
    table = pa.table({"id": pa.chunked_array(codes), "parent": [None, *words[:-1]], "tag": tags})
    pq.write_table(table, path := tmp_path / "a.parquet", row_group_size=100)
    for source in (table, path):
        assert parents_of(source) == dict(zip(words, [None, *words], strict=False))
        assert kept(source, keep="tag") == {"tag": tags.to_pylist()}


def test_an_empty_chunk_does_no_harm():
    sizes = pa.array([5, None, 7])
    table = pa.table(COLUMNS | {"size": pa.chunked_array([sizes[:1], sizes[1:1], sizes[1:]])})
    assert kept(table, keep="size") == {"size": [5, None, 7]}


def test_the_end_of_the_day_is_no_damage_to_parquet(tmp_path):
    duckdb.sql("SELECT 1 AS id, NULL AS parent, TIME '24:00:00' AS closes").write_parquet(path := f"{tmp_path}/a")
    assert list(kept(path, keep="closes")) == ["closes"]


def test_parquet(tmp_path):
    FRAME.assign(name=["a", "b", None]).set_index("id").to_parquet(path := tmp_path / "a.parquet")
    assert parents_of(path) == parents_of(io.BytesIO(path.read_bytes())) == CHAIN
    forest = forebear.read(path)
    assert (forest.names, forest.lines.tolist()) == (["a", "b", ""], [1, 2, 3])
    pq.write_table(pa.table({"id": [b"top", b"\xff\x01"], "parent": [None, b"top"]}), path)
    assert parents_of(path) == {"top": None, "ff01": "top"}


def test_wide_integers_keep_their_digits():
    big = 2**60
    columns = {"id": [big, big + 1, 1], "parent": [None, big, big + 1]}
    assert parents_of(pa.table(columns)) == parents_of(pl.DataFrame(columns)) == {big: None, big + 1: big, 1: big + 1}
    assert "loses digits" in refusal(pd.DataFrame(columns))


@pytest.mark.parametrize(
    "kind", [pa.table, pd.DataFrame, pl.DataFrame, lambda columns: zip(*columns.values(), strict=True)]
)
def test_a_float32_parent_is_believed_only_while_it_is_exact(kind):
    def table(top):
        return kind({"id": np.array([top, top + 1, 1]), "parent": np.array([np.nan, top, top + 1], np.float32)})

    assert parents_of(table(2**24 - 2))[1] == 2**24 - 1
    assert "loses digits" in refusal(table(2**24))
    assert "loses digits" in refusal(table(2 * 10**7), missing_parents="root")
    ids = np.float32([2**24, 2**24 + 2, 1])
    for parents in (np.float32([np.nan, *ids[:2]]), [0, 2**24, 2**24 + 2]):
        assert parents_of(kind({"id": ids, "parent": parents})) == {2**24: None, 2**24 + 2: 2**24, 1: 2**24 + 2}


def test_a_source_that_can_be_used_only_once_is_still_read_twice():
    columns = {"id": [1, 2, 3], "lft": [1, 2, 3], "rgt": [6, 5, 4]}
    records = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    assert parents_of(pa.table(columns).to_reader()) == parents_of(records) == CHAIN


def test_a_name_with_fields_is_spelled_as_saved_indexes_have_it():
    assert forebear.read(pa.table({"id": [1], "parent": [None], "name": [{"en": "a"}]})).names == ["{'en': 'a'}"]


def test_parquet_columns_with_one_title_stay_apart(tmp_path):
    columns = [["x", "y", "z"], COLUMNS["id"], COLUMNS["parent"]]
    pq.write_table(pa.table(columns, names=["key", "key", "up"]), path := tmp_path / "a.parquet")
    assert parents_of(path, id_column=2, parent_column=3) == CHAIN
    assert list(forebear.read(path, id_column=2, parent_column=3, name_column=1).names) == ["x", "y", "z"]
    assert "columns 1 and 2 are all titled 'key'" in refusal(path, id_column="key", parent_column="up")


def test_uuids_have_one_spelling(tmp_path):
    top, low = uuid.UUID(int=1), uuid.uuid5(uuid.NAMESPACE_DNS, "low")
    rows = duckdb.sql(f"FROM (VALUES ('{top}'::UUID, NULL::UUID), ('{low}', '{top}')) t(id, parent)")
    rows.write_parquet(path := str(tmp_path / "a.parquet"))
    sources = [path, rows, pl.read_parquet(path), {top: None, low: top}]
    if (table := pq.read_table(path))["id"].type == pa.uuid():  # older releases of pyarrow give plain bytes
        sources.append(table)
    if isinstance((frame := pd.read_parquet(path))["id"][0], uuid.UUID):  # and to pandas, so do more of them
        sources.append(frame)
    assert [parents_of(source) for source in sources] == [{str(top): None, str(low): str(top)}] * len(sources)


def test_integers_of_any_width_stay_integers():
    assert parents_of([(2**127, None), (-1, 2**127)]) == {2**127: None, -1: 2**127}
    assert parents_of(pa.table({"id": pa.array([2**63], pa.uint64()), "parent": [None]})) == {2**63: None}


def test_a_forest_shares_no_memory_with_a_frame():
    sizes = np.array([5, 6, 7])
    forests = [forebear.read(kind(COLUMNS | {"size": sizes}), keep="size") for kind in (pa.table, pl.DataFrame)]
    sizes[:] = 0
    assert [Origin.of(forest).kept["size"].to_pylist() for forest in forests] == [[5, 6, 7]] * 2


def test_trees():
    text = '<a xmlns="u" xmlns:p="v"><!-- c --><p:b><c/></p:b><?pi?>\n<d/></a>'
    root = etree.fromstring(text)
    assert outline(root) == outline(root.getroottree()) == outline(io.StringIO(text))
    assert forebear.read(root).lines.tolist() == [1, 1, 1, 2]
    assert outline([root[1], root[3]]) == [("p:b", -1), ("c", 0), ("d", -1)]
    assert outline(ElementTree.parse(io.StringIO(text))) == [("a", -1), ("b", 0), ("c", 1), ("d", 0)]


def test_graphs():
    first, second = nx.DiGraph([(0, 1)]), nx.DiGraph()
    second.add_node(2, name="alone")
    forest = forebear.read([first, second])
    assert (forest.ids, forest.parents.tolist(), forest.names) == ([0, 1, 2], [-1, 0, -1], ["", "", "alone"])


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (nx.path_graph(2), "undirected"),
        (nx.DiGraph([(1, 0), (2, 0)]), "graph.reverse()"),
        ([-1, 0, 0], "forebear.Forest"),
        ([(1, None), (2, 1, "b")], "row 2: (2, 1, 'b') is not an (id, parent) pair"),
        ([(1, None, "a"), (2, 1, "b", "c")], "row 2: (2, 1, 'b', 'c') is no row of 3 values"),
        ([(1, None), (None, 1)], "row 2: the row has no id"),
        ({"a": ["b", "c"]}, "not its children"),
        ({"id": [1, 2], "parent": [None]}, "differ in length"),
        (pd.DataFrame({"id": [1, 2], "size": [5, 7]}), "no parent column is evident"),
        (pa.table({"parent": [1]}), "no id column beside 'parent'"),
        (b"<a/>", "io.BytesIO"),
        (None, "cannot read a forest from NoneType"),
    ],
)
def test_refusals(source, words):
    assert words in refusal(source)
