"""`forebear lineage`."""

import gzip
import io
import sys

import pytest

import forebear
from forebear._cli import id_lines
from forebear._readers.opening import files
from impl.index.samples import saved

FOREST = forebear.Forest([-1, 0, 0, 1, -1], ids=[10, 20, 30, 40, 50], names=["Shop", "Tools", "", "Spädes", "Depot"])


@pytest.fixture
def lineage(cli, tmp_path, monkeypatch):
    def run(given, *flags, forest=FOREST):
        monkeypatch.setattr(sys, "stdin", io.BytesIO(given.encode() if isinstance(given, str) else given))
        result = cli("lineage", saved(tmp_path / "index.csv", forest), *flags)
        assert result.code == 0
        return [line.split("\t") for line in result.out.splitlines()], result.err

    return run


def test_each_line_gets_its_lineage(lineage):
    assert lineage("40\n\n 50 \n30") == ([["40", "10", "20", "40"], ["", ""], [" 50 ", "50"], ["30", "10", "30"]], "")
    assert lineage("40\n30\n", "-", "--names")[0] == [["40", "Shop", "Tools", "Spädes"], ["30", "Shop", "30"]]
    assert lineage("") == ([], "")


def test_common_ancestors_and_nearest_nodes(lineage):
    given = "40 20\n40, 30\n40\t50\n\n"
    assert lineage(given, "--common") == ([["40 20", "20"], ["40, 30", "10"], ["40 50", ""], ["", ""]], "")
    answers, _ = lineage(given, "--common", "--nearest", "//Tools", "--nearest", "/*", "--names")
    assert [fields[1:] for fields in answers] == [["Tools", "Shop"], ["", "Shop"], ["", ""], ["", ""]]
    assert lineage("40\n30\n", "--nearest", "//Tools")[0] == [["40", "20"], ["30", ""]]


def test_what_an_id_has_in_it_separates_none(lineage):
    forest = forebear.Forest([-1, 0, 0, 0], ids=["\x1b[2J", "a", "b", "a b"])
    assert lineage("a b\na,b\n", "--common", forest=forest)[0] == [["a b", "a b"], ["a,b", r"\x1b[2J"]]


@pytest.mark.parametrize(
    "given",
    [b"40\r\n30\r\n", b"40\r30\r", b"\xef\xbb\xbf40\n30", "40\r\n30".encode("utf-16"), gzip.compress(b"40\n30\n")],
    ids=["Windows", "old Mac", "marked", "UTF-16", "gzip"],
)
def test_a_file_as_other_programs_write_it(lineage, tmp_path, given):
    (tmp_path / "ids").write_bytes(given)
    assert lineage(given) == lineage("", tmp_path / "ids") == ([["40", "10", "20", "40"], ["30", "10", "30"]], "")


def test_unknown_ids_get_one_note_however_the_input_is_cut(lineage, monkeypatch):
    given = b"40\r\n\r\n30\r\n20\r\n41 42\r\n\xff\r\n50 10\r\n"
    whole = lineage(given, "--common")
    assert [fields[1] for fields in whole[0]] == ["40", "", "30", "20", "", "", ""]
    assert whole[1].startswith(
        "note: no answer for 2 of 7 lines; the first is line 5, where the index has no node with"
    )
    monkeypatch.setattr(id_lines, "_FIELDS_AT_ONCE", 3)
    for size in 3, 7, 16:
        monkeypatch.setattr(files, "_CHUNK", size)
        assert lineage(given, "--common") == whole


def test_several_ids_on_a_line_need_the_flag(lineage):
    assert lineage("40 30\n")[1].endswith("for several ids on a line, give --common\n")


def test_bad_input_prints_nothing(cli, tmp_path):
    index = saved(tmp_path / "index.csv", FOREST)
    for arguments, cause in ([tmp_path / "none"], "No such file"), (["--nearest", "//*[@rank]"], "--keep rank"):
        result = cli("lineage", index, *arguments)
        assert (result.code, result.out, cause in result.err) == (2, "", True)
