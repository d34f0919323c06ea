"""Nodes by name on the command line, and the forms in which `find` prints them."""

import csv
import datetime
import io
import json
import subprocess
import sys
from decimal import Decimal

import pytest

import forebear
import shapes
from forebear._cli import matches
from impl.index.samples import as_xml, keeping, saved

NAMES = ["Life", "Plants", "Animals", "Morus", "Morus", "Homo sapiens", "p:Virus", "2"]


@pytest.fixture(scope="module")
def life(tmp_path_factory):
    forest = keeping(
        forebear.Forest([-1, 0, 0, 1, 2, 2, -1, 6], ids=range(1, 9), names=NAMES),
        name=[None, "", '=say "é",\n\x1b', *[None] * 5],
        mass=[1.5, float("nan"), float("-inf"), *[None] * 5],
        price=[Decimal("0.10"), *[None] * 7],
        seen=[datetime.date(2020, 1, 2), *[None] * 7],
        alive=[True, *[None] * 7],
    )
    return saved(tmp_path_factory.mktemp("life") / "life.parquet", forest, "interval")


@pytest.mark.parametrize(
    ("u", "v", "answer"),
    [
        ("Life", "Homo sapiens", ["Life is an ancestor of Homo sapiens (2 levels up)"]),
        ("2", "Plants", ["2 and Plants are the same node"]),
        ("8", "p:Virus", ["8 is a descendant of p:Virus (its child)"]),
        (
            "5",
            "6",
            ["5 and 6 are unrelated: neither is above the other", "their lowest common ancestor is 3 (Animals)"],
        ),
        ("1", "8", ["1 and 8 are unrelated: neither is above the other", "they have no common ancestor"]),
    ],
)
def test_query(cli, life, u, v, answer):
    result = cli("query", life, u, v)
    assert (result.code, result.out.split("\n\n")[0].splitlines()) == (0, answer)


def test_under_and_above(cli, life):
    assert cli("find", life, "//*", "--under", "Life", "--above", "Homo sapiens").out == "3\tAnimals\n"
    assert cli("sql", life, "--under", "Animals").out == cli("sql", life, "--under", "3").out != ""


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("Morus", "2 nodes have the name 'Morus'; give the id of one:\n  4, under 'Plants'\n  5, under 'Animals'\n"),
        ("homo SAPIENS", "nor with that name; it has the name 'Homo sapiens'\n"),
        ("Virus", "no node with the id 'Virus', nor with that name"),
        ("Fungi", "no node with the id 'Fungi', nor with that name; an id is written"),
    ],
)
def test_a_name_is_never_guessed(cli, life, name, message):
    for arguments in ["query", life, "1", name], ["find", life, "//*", "--above", name], ["sql", life, "--under", name]:
        result = cli(*arguments)
        assert (result.code, result.out) == (2, "")
        assert message in result.err


def test_in_xml_a_name_needs_no_prefix_but_the_whole_name_goes_first(cli, tmp_path):
    path = saved(tmp_path / "a.csv", as_xml(forebear.Forest([-1, 0, 1], names=["p:a", "p:b", "b"])))
    assert cli("query", path, "a", "b").out.startswith("a is an ancestor of b (2 levels up)")


def test_a_long_list_of_bearers_is_cut(cli, tmp_path):
    lines = cli(
        "query", saved(tmp_path / "a.csv", forebear.Forest([-1] * 25, names=["a"] * 25)), 0, "a"
    ).err.splitlines()
    assert lines[-2:] == ["  9, a root", "  and 15 more, which `forebear find` lists"]


def test_bearers_are_told_apart_by_their_parents_name_or_else_its_id(cli, tmp_path):
    forest = forebear.Forest([-1, 0, 1, 2, 0, *[-1] * 8], names=["", "b", "c", *["a"] * 10])
    path = saved(tmp_path / "a.csv", forest)
    lines = cli("query", path, 0, "a").err.splitlines()
    assert (lines[1:3], lines[-1]) == (["  3, under 'c'", "  4, under 0"], "  12, a root")
    assert "no node with the id '', nor with that name" in cli("query", path, 0, "").err


def test_an_index_without_names_always_says_so(cli, tmp_path, caplog):
    path = saved(tmp_path / "index.csv", [-1, 0])
    for query, is_by_name in [("//a//*", True), ("/*[not(a)]", True), ("//*[@name='a']", True), ("//*[*/@id]", False)]:
        for flags in [], ["--count"], ["--json"], ["--csv"]:
            result = cli("find", path, query, *flags)
            assert (result.code, result.err.count("has no names")) == (0, is_by_name)
        caplog.clear()
        forebear.load(path).find(query)
        assert ("has no names" in caplog.text) == is_by_name
    for arguments in ["query", path, 0, "a"], ["find", path, "//*", "--under", "a"], ["sql", path, "--under", "a"]:
        assert "has no names" in cli(*arguments).err


def test_a_refusal_names_the_flag(cli, life):
    assert cli("find", life, "//*[@rank]").err.endswith("--keep rank\n")
    assert cli("find", life, "//*", "--csv", "--json").code == 2


def test_csv_and_json(cli, life, monkeypatch):
    monkeypatch.setattr(matches, "_ROWS_AT_ONCE", 3)
    result = json.loads(cli("find", life, "//*", "--json").out, parse_constant=pytest.fail)
    rows = list(csv.DictReader(io.StringIO(cli("find", life, "//*", "--csv").out)))
    first = {"id": 1, "name": "Life", "depth": 1, "label": 5, "kept_name": None}
    first |= {"mass": 1.5, "price": "0.10", "seen": "2020-01-02", "alive": True}
    assert (result["count"], result["matches"][0]) == (8, first)
    assert rows[0] == {title: str(value) for title, value in first.items()} | {"kept_name": "", "alive": "true"}
    for records in rows, result["matches"]:
        assert [record["name"] for record in records] == NAMES
        assert [record["mass"] for record in records[1:3]] == ["nan", "-inf"]
        assert records[2]["kept_name"] == '=say "é",\n\x1b'

    assert json.loads(cli("find", life, "//none", "--json").out) == {"count": 0, "matches": []}
    assert json.loads(cli("find", life, "//Morus", "--json", "--count").out) == {"count": 2}
    assert list(csv.reader(io.StringIO(cli("find", life, "//none", "--csv").out))) == [list(first)]


def test_csv_cannot_steer_a_terminal(cli, life, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert '"=say ""é"",\n\\x1b"' in cli("find", life, "//Animals", "--csv").out


def test_one_question_waits_neither_for_the_compiler_nor_for_pandas(tmp_path):
    nodes = 49_000
    forest = keeping(forebear.Forest(shapes.complete(nodes, 400), names=["a", *["b"] * (nodes - 1)]), x=["1"] * nodes)
    script = """if True:
        import contextlib, sys
        from forebear._cli.main import main
        with contextlib.suppress(SystemExit):
            main(sys.argv[1:])
        sys.exit(sorted({"numba", "pandas"} & set(sys.modules)) or 0)
    """
    index = saved(tmp_path / "index.parquet", forest, "compact", check="final")
    path = "/a[b/@x = 1]//*[not(contains(@x, 'y') or @x = '')]"
    for command, *rest in ["find", path, "--csv"], ["find", "//*", "--json", "--above=9"], ["query", "1", "2"]:
        arguments = [sys.executable, "-c", script, command, index, *rest]
        done = subprocess.run(arguments, capture_output=True, text=True, timeout=60)
        assert (done.stderr, done.returncode) == ("", 0)
    assert "their lowest common ancestor is 0 (a)" in done.stdout
