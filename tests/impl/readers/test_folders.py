"""Which files a folder stands for."""

import gzip
import json

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import forebear
from forebear._readers.opening.folders import files_in
from impl.readers.outcomes import outline, parents_of, refusal

TABLE = "id,parent\n1,\n2,1\n3,1\n"


def chosen(folder, format=None):
    return [file.name for file in files_in(folder, format)]


def test_each_kind_gives_way_to_those_before_it(write, tmp_path):
    names = ["a.xml", "a.tsv", "a.parquet", "a.nxml.gz", "a.jsonl", "a.xlsx", "a.gir"]
    paths = [write("<a/>", name) for name in [*names, "~$a.xlsx", "a.txt", "index.html"]]
    by_format = [chosen(tmp_path, format) for format in ("xml", "csv", "parquet", "json", "workbook")]
    assert by_format == [["a.xml"], ["a.tsv"], ["a.parquet"], ["a.jsonl"], ["a.xlsx"]]
    for name, path in zip(names, paths, strict=False):
        assert chosen(tmp_path) == [name]
        path.unlink()
    assert "name the files to read" in refusal(tmp_path)
    assert chosen(tmp_path, "csv") == ["a.txt"]


def test_xml_of_any_suffix_is_known_by_its_start(write, tmp_path):
    write('<?xml version="1.0"?><a/>', "a.gir")
    write("\n<!-- c --><b/>".encode("utf-16"), "b.xsd")
    write(gzip.compress(b"<!DOCTYPE c><c/>"), "c.svgz")
    for name, content in {
        "page": "<!DOCTYPE html><p>",
        "a.php": "<?php",
        "a.png": b"\x89PNG",
        "b.gz": b"\x1f\x8b",
    }.items():
        write(content, name)
    (tmp_path / "dangling").symlink_to("nowhere")
    assert outline(tmp_path) == [("a", -1), ("b", -1), ("c", -1)]


def test_other_xml_beside_xml_files_gets_a_note(write, tmp_path, caplog):
    write("<a/>", "a.xml")
    write("<b/>", "b.nxml")
    assert outline(tmp_path) == [("a", -1)]
    assert "b.nxml: beside .xml files, those of other suffixes are left out" in caplog.text


def test_the_names_of_a_taxdump_count_as_read(write, tmp_path, caplog):
    write("1\t|\t1\t|\n", "nodes.dmp")
    write("1\t|\troot\t|\t\t|\tscientific name\t|\n", "names.dmp")
    assert (outline(tmp_path), caplog.text) == ([("root", -1)], "")
    write("", "readme.txt")
    forebear.read(tmp_path)
    assert "reading only its table files, 2 of 3" in caplog.text


def test_a_format_that_no_name_suggests_applies_to_the_usual_files(write, tmp_path):
    write(TABLE, "a.xml")
    assert len(forebear.read(tmp_path, format="csv")) == 3


@pytest.mark.parametrize("name", ["Taxon.tsv", "taxon.txt", "inner/taxon.csv.gz", "taxon.parquet"])
def test_a_table_that_outweighs_the_xml_is_asked_about(write, tmp_path, name):
    write("<eml/>", "eml.xml")
    write("<meta/>", "meta.xml")
    path = write(gzip.compress(TABLE.encode()) if name.endswith(".gz") else TABLE, name)
    if is_parquet := name.endswith(".parquet"):
        pq.write_table(pa.table({"id": ["1", "2", "3"], "parent": [None, "1", "1"]}), path)
    assert f"'{name}' is larger than all the XML beside it; name that file" in refusal(tmp_path)
    assert outline(tmp_path, format="xml") == [("eml", -1), ("meta", -1)]
    assert parents_of(tmp_path, format="parquet" if is_parquet else "csv") == {"1": None, "2": "1", "3": "1"}


def test_a_table_with_no_word_of_parents_is_asked_about_if_it_dwarfs_the_xml(write, tmp_path):
    write("<meta/>", "meta.xml")
    write("path\n" + "a/b\n" * 100, "paths.csv")
    assert outline(tmp_path) == [("meta", -1)]
    write("path\n" + "a/b\n" * 300_000, "paths.csv")
    assert "format='xml'" in refusal(tmp_path)


def test_xml_that_outweighs_the_table_is_read(write, tmp_path):
    write(TABLE, "a.csv")
    write("<a>" + "<b/>" * 9 + "</a>", "a.xml")
    assert len(forebear.read(tmp_path)) == 10


@pytest.mark.parametrize("index", ["index.csv", "index.parquet"])
@pytest.mark.parametrize("name", ["a.xml", "a.nxml"])
def test_an_index_may_lie_among_its_sources(write, tmp_path, cli, index, name):
    write('<a parent="x"><b/></a>', name)
    assert json.loads(cli("label", tmp_path, "--keep", "parent", "-o", tmp_path / index, "--json").out)["nodes"] == 2
    assert cli("check", tmp_path / index, tmp_path).code == 0


def test_the_files_that_a_format_chooses_are_never_overwritten(write, tmp_path, cli):
    write("<meta/>", "meta.xml")
    path = write(TABLE, "a.csv")
    assert "is also an input" in cli("label", tmp_path, "--format", "csv", "-o", path).err
    assert path.read_text() == TABLE
