"""Compression, folders, streams, and what is no input at all."""

import bz2
import gzip
import io
import json
import lzma
import subprocess
import sys

import pytest

import forebear
from impl.readers.outcomes import outline, parents_of, refusal

XML, CSV = b"<a><b/></a>", b"id,parent\n1,\n2,1\n"


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_compressed_files(write, module):
    assert outline(write(module.compress(XML), "any")) == [("a", -1), ("b", 0)]
    assert parents_of(write(module.compress(CSV[:13]) + module.compress(CSV[13:]), "any")) == {"1": None, "2": "1"}
    assert "cut off or damaged" in refusal(write(module.compress(CSV)[:-5], "any"))


def test_a_folder_is_its_xml_files_in_order(write, tmp_path, caplog):
    files = [write("<a/>", "a.XML"), write(gzip.compress(b"<b/>"), "b/b.xml.gz"), write("<c/>", "c.xml")]
    for other in ("README", "._a.xml", ".git/d.xml"):
        write("other", other)
    (tmp_path / "link").symlink_to(tmp_path / "b")
    assert outline(tmp_path) == [("a", -1), ("b", -1), ("c", -1)]
    assert list(forebear.read(tmp_path).files) == list(map(str, files))
    assert "reading only its XML files, 3 of 4" in caplog.text
    assert "link: a link to a folder is not followed" in caplog.text


def test_a_folder_of_tables(write, tmp_path):
    assert "the folder has no .xml" in refusal(tmp_path)
    write(CSV, "b.csv")
    write("parent\tid\n2\t3\n", "a.tsv")
    assert parents_of(tmp_path) == {"1": None, "2": "1", "3": "2"}


@pytest.mark.parametrize("content", [XML, CSV, gzip.compress(XML, mtime=0)], ids=["xml", "csv", "gzip"])
def test_standard_input(cli, monkeypatch, content):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    facts = json.loads(cli("label", "-", "--json").out)
    assert (facts["nodes"], facts["depth"]) == (2, 2)


def test_flags_reach_the_reader(cli, write):
    path = write("top:é:1\n1:b:2\n".encode("cp1252"), "a.xml")
    columns = ["--id-column", 3, "--parent-column", 1, "--name-column", 2, "--root-marker", "top"]
    out = cli("label", path, *columns, "--no-header", "--delimiter", ":", "--encoding", "cp1252", "--format", "csv").out
    assert [line.split()[:3] for line in out.splitlines()[1:3]] == [["1", "é", "1"], ["2", "b", "2"]]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"PK\x03\x04", "no workbook, or is cut off"),
        (b"\xd0\xcf\x11\xe0", "no workbook, or is cut off"),
        (b"(A:0.1,B:0.2,(C:0.3,D:0.4):0.5);\n", "a Newick tree, which is not read"),
        (b"format-version: 1.2\n\n[Term]\nid: GO:1\n", "an OBO ontology, which is not read"),
        (b"SQLite format 3\0", "export the table as CSV"),
        (b"\x89PNG\r\n\x1a\n\0\0", "it is not text"),
        (b"PAR1\0\0", "cut off or damaged"),
    ],
)
def test_other_files_are_named_for_what_they_are(write, content, words):
    assert words in refusal(write(content, "input"))


def test_misuse(write, cli, tmp_path):
    assert "their ids do not mix" in refusal(write(XML, "a.xml"), write(CSV))
    assert "id_column is for tables" in refusal(write(XML, "a.xml"), id_column="id")
    assert "unknown format 'xls'" in refusal(write(CSV), format="xls")
    assert "io.StringIO" in refusal("<a/>")
    missing = cli("label", tmp_path / "missing.csv")
    assert (missing.code, missing.err) == (2, f"forebear: {tmp_path}/missing.csv: No such file or directory\n")


@pytest.mark.parametrize("text", ["id,parent\n\x1b[2J,\n", "id,parent\na,\x1b[2J\n", "title\nid,parent\na,\n"])
def test_text_stays_text_on_the_terminal(cli, write, text):
    result = cli("label", write(text, "\x1b[2J.csv"))
    assert "\x1b" not in result.out + result.err
    assert "\\x1b[2J" in result.out + result.err


@pytest.mark.parametrize(("content", "needed"), [(XML, set()), (CSV + b"3,2.0\n", {"pyarrow"})], ids=["xml", "csv"])
def test_small_files_import_nothing_heavy(write, content, needed):
    script = "import forebear, sys; forebear.read(sys.argv[1], keep='*' if sys.argv[2:] else ()); print(*sys.modules)"
    command = [sys.executable, "-c", script, write(content, "input"), *needed]
    modules = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert modules & {"forebear", "numba", "pyarrow", "lxml", "pandas", "polars", "networkx"} == {"forebear", *needed}
