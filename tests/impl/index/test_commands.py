"""The commands on an index, as a user meets them."""

import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

import forebear
from impl.index.samples import FILE_TYPES, SHOP, saved, written


@pytest.fixture(params=FILE_TYPES)
def shop(request, tmp_path):
    return saved(tmp_path / f"shop.{request.param}", SHOP)


@pytest.mark.parametrize(
    ("u", "v", "answer"),
    [
        ("shop", "tools", "shop is an ancestor of tools (its parent)"),
        ("shop", "007", "shop is an ancestor of 007 (2 levels up)"),
        ("tools", "shop", "tools is a descendant of shop (its child)"),
        ("7", "shop", "7 is a descendant of shop (2 levels down)"),
        ("7", "007", "7 and 007 are unrelated: neither is above the other"),
        ("7", "7", "7 and 7 are the same node"),
        ("-1", "'@x", "-1 is an ancestor of '@x (its parent)"),
    ],
)
def test_query(cli, shop, u, v, answer):
    result, index = cli("query", shop, "--", u, v), forebear.load(shop)
    assert (result.code, result.out.splitlines()[0], result.err) == (0, answer, "")
    assert str(index.labels[index.row(v)]) in result.out.splitlines()[-1].split()


def test_find(cli, shop):
    assert cli("find", shop, "//aisle/item").out == "007\titem\ta.xml:3\n"
    assert cli("find", shop, "//shop//item", "--count").out == "2\n"
    assert cli("find", shop, "//item", "--under", "-1").out == "'@x\titem\tb.xml:2\n"
    assert cli("find", shop, "//*", "--above", "7").out == "tools\taisle\ta.xml:2\nshop\tshop\ta.xml:1\n"
    nothing = cli("find", shop, "/item")
    assert (nothing.code, nothing.out, nothing.err) == (0, "", "no node matches\n")
    assert cli("find", shop, "/item", "--count").out == "0\n"


def test_find_says_when_there_are_no_names(cli, tmp_path):
    path = saved(tmp_path / "index.csv", [-1, 0])
    assert cli("find", path, "/*/*").out == "1\n"
    assert "has no names" in cli("find", path, "//a").err


def test_text_cannot_steer_the_terminal(cli, tmp_path):
    text = "\x1b[2J\t\n[red]"
    path = saved(tmp_path / "index.csv", forebear.Forest([-1], ids=[text], names=[text], files=[text]))
    assert cli("find", path, "//*").out == "\t".join([r"\x1b[2J\t\n[red]"] * 3) + "\n"
    assert "\x1b" not in cli("query", path, text, text).out


def test_bad_input_exits_with_2_and_prints_no_result(cli, shop):
    cut = shop.with_name("cut")
    cut.write_bytes(shop.read_bytes()[:-20])
    for arguments, cause in [
        (["query", shop, "shop", "07"], "no node with the id '07'"),
        (["sql", shop, "--under", "nobody"], "no node with the id 'nobody'"),
        (["find", shop, "//a[1]"], "a predicate"),
        (["find", shop.with_name("missing"), "//a"], "missing: No such file"),
        (["find", shop.parent, "//a"], "Is a directory"),
        (["query", cut, "shop", "7"], "cut was cut off"),
        (["check", cut, shop], "cut was cut off"),
        (["check", shop, written(shop.with_name("broken.xml"), "<a>")], "broken.xml"),
    ]:
        result = cli(*arguments)
        assert (result.code, result.out) == (2, "")
        assert cause in result.err


def test_an_index_from_a_pipe_and_results_into_a_closed_one(tmp_path):
    path = saved(tmp_path / "index.parquet", forebear.Forest([-1] * 2_000, names=["x" * 200] * 2_000))
    script = 'cat "$1" | "$0" -m forebear find /dev/stdin "//*" | head -c 3'
    done = subprocess.run(["sh", "-c", script, sys.executable, path], capture_output=True, timeout=60)
    assert (done.stdout, done.stderr) == (b"0\tx", b"")


def test_repeated_nodes_are_united(cli, shop):
    def found(*flags):
        return [line.split("\t")[0] for line in cli("find", shop, "//*", *flags).out.splitlines()]

    assert found("--under", "tools", "--under", "-1", "--under", "tools") == ["007", "7", "'@x"]
    assert found("--above", "7", "--above", "'@x") == ["tools", "shop", "-1"]
    assert found("--above", "7", "--above", "'@x", "--under", "shop") == ["tools"]
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("CREATE TABLE shop (id, label)")
        database.executemany("INSERT INTO shop VALUES (:id, :label)", forebear.load(shop).to_arrow().to_pylist())
        condition = cli("sql", shop, "--under", "tools", "--under", "-1").out
        assert database.execute(f"SELECT id FROM shop WHERE id <> '7' AND {condition}").fetchall() == [
            ("007",),
            ("'@x",),
        ]


@pytest.mark.parametrize(
    ("options", "is_same"),
    [({}, True), ({"scheme": "tight"}, True), ({"max_nodes": 99, "max_depth": 9}, True), ({"bits": 31}, False)],
)
def test_explain_draws_the_forest_of_an_index(cli, shop, options, is_same):
    forebear.label(SHOP, **options).save(shop)
    result = cli("explain", shop, "-o", page := shop.with_name("page.html"))
    assert (result.code, result.out.startswith("Drew 8 of 8 nodes"), "x:item" in page.read_text()) == (0, True, True)
    assert ("labels differ" not in result.err) == is_same
