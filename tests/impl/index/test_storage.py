"""What is saved comes back, in Forebear and in other programs, and a failed save loses nothing."""

import csv
import os
import resource
import subprocess
import sys
from dataclasses import replace

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import forebear
from forebear._core.columns import ArrowColumn, Coded
from forebear._index import refuse_unsavable, save, storage
from forebear._index.file.columns import columns_of
from forebear._readers.origin import Origin
from impl.index.samples import FILE_TYPES, SCHEMES, SHOP, assert_is_shop, index_of, random_parents, saved

each_file_type = pytest.mark.parametrize("suffix", FILE_TYPES)


@each_file_type
@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_labeling_comes_back(tmp_path, scheme, suffix):
    labeling = forebear.label(SHOP, scheme)
    save(labeling, str(tmp_path / f"shop.{suffix}"))
    index = forebear.load(tmp_path / f"shop.{suffix}")
    assert_is_shop(index)
    assert index.decoder == labeling.decoder
    assert (index.labels.dtype, index.labels.tolist()) == (labeling.labels.dtype, labeling.labels.tolist())


@each_file_type
@pytest.mark.parametrize("scheme", SCHEMES)
def test_an_empty_forest(tmp_path, scheme, suffix):
    index = forebear.load(saved(tmp_path / f"empty.{suffix}", [], scheme))
    assert (len(index), index.find("//*/a"), index.find("/a")) == (0, [], [])
    assert duckdb.execute("SELECT id, label FROM query_table(?)", [str(tmp_path / f"empty.{suffix}")]).fetchall() == []


awkward_texts = st.text("'=+-@ \t\r\n\"\\,;\x001aé＝", max_size=5) | st.text() | st.sampled_from(["NULL", "nan"])


@each_file_type
@settings(max_examples=60)
@given(texts=st.lists(awkward_texts, min_size=1, unique=True))
def test_any_text_comes_back_exactly(tmp_path_factory, suffix, texts):
    forest = forebear.Forest([-1] * len(texts), ids=texts, names=texts[::-1], files=texts)
    index = forebear.load(saved(tmp_path_factory.getbasetemp() / f"texts.{suffix}", forest))
    assert (list(index.ids), list(index.names), list(index.files)) == (texts, texts[::-1], texts)


@each_file_type
def test_a_huge_name_and_names_that_all_differ(tmp_path, suffix):
    names = ["x" * 3_000_000, *(f"name {node}" for node in range(3_000))]
    index = forebear.load(saved(tmp_path / f"index.{suffix}", forebear.Forest([-1] * len(names), names=names)))
    assert list(index.names) == names


def test_formulas_stay_text_and_other_text_stays_as_it_is(tmp_path):
    formulas = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", "\r=1", "  =1", "＝1", "'=1"]
    harmless = ["-5", "a=b", "'s-Hertogenbosch", "007"]
    texts = formulas + harmless
    path = saved(tmp_path / "index.csv", forebear.Forest([-1] * len(texts), ids=texts, names=texts, files=texts))
    with path.open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for title in ("id", "name", "file"):
        assert [row[title] for row in rows] == [f"'{formula}" for formula in formulas] + harmless


@each_file_type
@pytest.mark.parametrize(
    ("ids", "expected"),
    [
        ([5, -3], [5, -3]),
        (np.array([5, 3], np.uint8), [5, 3]),
        (range(1, 3), [1, 2]),
        (["5", "3"], ["5", "3"]),
        ([5, "x"], ["5", "x"]),
        ([2**63, 1], [str(2**63), "1"]),
        ([(0, 1), 2.5], ["(0, 1)", "2.5"]),
    ],
)
def test_ids_are_integers_or_text(tmp_path, suffix, ids, expected):
    index = forebear.load(saved(tmp_path / f"index.{suffix}", forebear.Forest([-1, 0], ids=ids)))
    assert list(index.ids) == expected
    assert index.is_ancestor(*ids)
    assert index.is_ancestor(*map(str, ids))


@pytest.mark.parametrize("is_xml", [False, True])
def test_the_checksum_follows_the_contents_alone(tmp_path, is_xml):
    def checksum(name, names, parents=(-1, 0, 0)):
        forest = forebear.Forest(parents, names=names)
        replace(Origin.of(forest), is_xml=is_xml).attach(forest)
        return forebear.load(saved(tmp_path / name, forest)).checksum

    plain = checksum("a.csv", ["b", "a", "b"])
    assert checksum("a.parquet", Coded(np.array([0, 1, 0], np.uint8), ["b", "a"])) == plain
    assert checksum("a.parquet", Coded(np.array([1, 0, 3]), ["a", "b", "unused", "b"])) == plain
    assert checksum("a.csv", ["b", "a", "a"]) != plain
    assert checksum("a.csv", ["b", "a", "b"], (-1, 0, 1)) != plain


@pytest.mark.parametrize(("bits", "kind"), [(31, "int32"), (32, "int64"), (63, "int64")])
def test_labels_take_the_narrowest_signed_type(tmp_path, bits, kind):
    labeling = forebear.label(SHOP, "paper", max_nodes=2 ** (bits - 19), max_depth=8)
    labeling.save(tmp_path / "index.parquet")
    assert (labeling.bits, str(pq.read_schema(tmp_path / "index.parquet").field("label").type)) == (bits, kind)
    assert_is_shop(forebear.load(tmp_path / "index.parquet"))


@each_file_type
@pytest.mark.parametrize("title", ["label", "depth"])
@pytest.mark.parametrize("fault", [np.flip, lambda numbers: numbers % 2, lambda numbers: numbers[:-1]])
def test_only_the_certified_labels_and_depths_are_saved(tmp_path, monkeypatch, suffix, title, fault):
    def faulty(*arguments):
        columns = columns_of(*arguments)
        return columns | {title: pa.array(fault(columns[title].to_numpy()))}

    monkeypatch.setattr(storage, "columns_of", faulty)
    with pytest.raises(forebear.InvariantError, match=f"column={title}"):
        saved(tmp_path / f"index.{suffix}", SHOP)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "ids",
    [
        pa.array(["x", "b", "", "c"]).slice(1),
        pa.chunked_array([["b"], ["", "c"]], pa.large_string()),
        pa.array([9, -1, 0, 5], pa.int8()).slice(1),
        pa.array([2**63 - 1, 0, 1], pa.uint64()),
        pa.array([2**63, 0, 1], pa.uint64()),
    ],
)
def test_a_readers_arrow_columns_are_saved_as_lists_are_but_without_python_objects(tmp_path, monkeypatch, ids):
    names = pa.array(["x", "b", None, "b"]).slice(1)
    expected = index_of(tmp_path, forebear.Forest([-1, 0, 0], ids=ids.to_pylist(), names=names.to_pylist())).checksum
    for member in ("as_list", "__getitem__", "__iter__"):
        monkeypatch.setattr(ArrowColumn, member, None)
    forest = forebear.Forest([-1, 0, 0], ids=ArrowColumn(ids), names=ArrowColumn(names))
    assert index_of(tmp_path, forest).checksum == expected


def test_64_bits_fit_parquet_and_more_fit_only_csv(tmp_path):
    widest = forebear.label(SHOP, "paper", max_nodes=2**45, max_depth=8)
    assert widest.bits == 64
    save(widest, tmp_path / "widest.parquet")
    assert str(pq.read_schema(tmp_path / "widest.parquet").field("label").type) == "uint64"
    assert_is_shop(forebear.load(tmp_path / "widest.parquet"))

    wider = forebear.label(SHOP, "paper", max_nodes=2**46, max_depth=8)
    with pytest.raises(forebear.InputError, match=r"65 bits.*\.csv"):
        save(wider, tmp_path / "wider.parquet")
    assert not (tmp_path / "wider.parquet").exists()


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("bounds", [(2**70, 8), (2**256, 3), (2**256, 2**256)])
def test_the_widest_labels_come_back_from_csv(tmp_path, scheme, bounds):
    path = saved(tmp_path / "wide.csv", SHOP, scheme, max_nodes=bounds[0], max_depth=bounds[1])
    assert_is_shop(forebear.load(path))


def test_what_cannot_be_saved_is_refused(tmp_path):
    refuse_unsavable("INDEX.CSV")
    with pytest.raises(forebear.InputError, match=r"index\.txt.*\.parquet or \.csv"):
        refuse_unsavable("index.txt")
    with pytest.raises(forebear.InputError, match="folder does not exist"):
        saved(tmp_path / "missing" / "index.csv", SHOP)
    with pytest.raises(forebear.InputError, match=r"'b\\udcff'.*not valid Unicode"):
        saved(tmp_path / "index.csv", forebear.Forest([-1, 0], ids=["a", "b\udcff"]))
    with pytest.raises(forebear.InputError, match="lines"):
        saved(tmp_path / "index.csv", forebear.Forest([-1], lines=[1.5]))
    assert list(tmp_path.iterdir()) == []


def test_a_file_name_that_is_not_unicode_is_escaped(tmp_path):
    forest = forebear.Forest([-1], files=[os.fsdecode(b"caf\xe9.xml")])
    assert list(forebear.load(saved(tmp_path / "index.parquet", forest)).files) == ["caf\\udce9.xml"]


@each_file_type
def test_a_full_disk_leaves_the_old_index_whole(tmp_path, suffix):
    path = saved(tmp_path / f"index.{suffix}", SHOP)
    larger = forebear.label(random_parents(10_000, 6), "interval")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, limits[1]))
    try:
        with pytest.raises(OSError, match=f"File too large.*index.{suffix}"):
            save(larger, path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert list(tmp_path.iterdir()) == [path]
    assert_is_shop(forebear.load(path))


def test_a_kill_leaves_the_old_index_whole(tmp_path):
    path = saved(tmp_path / "index.parquet", SHOP)
    script = (
        "import os, sys, forebear, forebear._index, pyarrow.parquet as pq\n"
        "pq.ParquetWriter.close = lambda self: os.kill(os.getpid(), 9)\n"
        "forebear._index.save(forebear.label([-1, 0]), sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", script, path], timeout=60).returncode == -9
    assert_is_shop(forebear.load(path))


def test_small_jobs_import_neither_numba_nor_pandas(tmp_path):
    script = (
        "import sys, forebear, forebear._index\n"
        "from forebear._cli.main import main\n"
        "for path in ('a.parquet', 'a.csv'):\n"
        "    forebear._index.save(forebear.label(forebear.Forest([-1, 0], ids='ab', names='xy')), path)\n"
        "    for job in (['query', path, 'a', 'b'], ['find', path, '//x/y'], ['sql', path, '--under', 'a']):\n"
        "        try: main(job)\n"
        "        except SystemExit as stop: assert not stop.code\n"
        "open('t.csv', 'w').write('id,parent,size,kind\\na,,1.5,x\\nb,a,,\\n')\n"
        "for path in ('a.parquet', 'a.csv'):\n"
        "    for job in (['label', 't.csv', '--keep', '*', '-o', path], ['check', path, 't.csv']):\n"
        "        try: main(job)\n"
        "        except SystemExit as stop: assert not stop.code\n"
        "print({'numba', 'pandas'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "set()")
