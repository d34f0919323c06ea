"""`forebear show`, and the few lines of it that `label` prints on a terminal."""

import io
import re
import sys
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import forebear
import shapes
from forebear._cli.terminal import width_of
from impl.index.samples import SCHEMES, descendants_by_node, keeping, saved, shuffled_parents, written


@pytest.fixture(autouse=True)
def _on_a_small_screen(monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    monkeypatch.setenv("LINES", "12")


@pytest.fixture
def show(cli, tmp_path):
    def lines(forest, *arguments, scheme="interval"):
        result = cli("show", saved(tmp_path / "index.csv", forest, scheme), *arguments)
        assert (result.code, result.err) == (0, "")
        return result.out.splitlines()

    return lines


SHOP = keeping(
    forebear.Forest([-1, 0, 0, 1, 1, -1], ids=list("abcdef"), names=["Shop", "Tools", "", "Spade", "Rake", "Depot"]),
    stock=[None, 1, 2, 1000, 4, 8],
    mass=[0.1, 0.2, None, None, None, 1e20],
    price=[Decimal("0.10"), Decimal("0.20"), None, None, None, None],
    colour=[None, "red", None, None, None, None],
)


def test_a_small_forest_is_drawn_whole(show):
    assert show(SHOP, "--total", "stock") == [
        "name         id  below  stock",
        "Shop         a       4  1,007",
        "├─ Tools     b       2  1,005",
        "│  ├─ Spade  d          1,000",
        "│  └─ Rake   e              4",
        "└─ c         c              2",
        "Depot        f              8",
    ]


def test_one_node_down_to_a_depth(show):
    assert show(SHOP, "Tools") == show(SHOP, "b", "--depth", 2)
    assert show(SHOP, "Shop", "--depth", 2) == [
        "name        id  below",
        "Shop        a       4",
        "├─ Tools …  b       2",
        "└─ c        c",
        "",
        "Left out: 2 of 5 nodes. Give a node's id to see more of its subtree.",
    ]


@pytest.mark.parametrize(("column", "totals"), [("mass", ["0.3", "1e+20"]), ("price", ["0.30", "0.00"])])
def test_totals_show_no_rounding_error(show, column, totals):
    assert [line.split()[-1] for line in show(SHOP, "--depth", 1, "--total", column)[1:3]] == totals


@pytest.mark.parametrize(
    ("cells", "totals"),
    [
        (["0.10", "0.20", "-0.30"], ["0.00", "0.20", "-0.30"]),
        (["7", "-0.5", "0.125"], ["6.625", "-0.500", "0.125"]),
        (["", "9" * 17, "0.01"], ["99,999,999,999,999,999.01", "99,999,999,999,999,999", "0.01"]),
        (["", "", ""], ["0", "0", "0"]),
        (["", "1234567890123.47", "0.01"], ["1,234,567,890,123.48", "1,234,567,890,123.47", "0.01"]),
        (
            ["1", "12345678901234567890.12", "1e-2"],
            ["12,345,678,901,234,567,891.13", "12,345,678,901,234,567,890.12", "0.01"],
        ),
    ],
)
def test_typed_numbers_are_totalled_as_they_were_typed(show, tmp_path, cells, totals):
    source = written(tmp_path / "a.csv", "id,parent,sum\na,,{}\nb,a,{}\nc,a,{}\n".format(*cells))
    assert [line.split()[-1] for line in show(forebear.read(source, keep="sum"), "--total", "sum")[1:]] == totals


def test_each_total_gets_one_column(show):
    lines = show(SHOP, "--total", "stock", "--total", "price", "--total", "stock")
    assert [line.split()[-3:] for line in lines[:2]] == [["below", "stock", "price"], ["4", "1,007", "0.30"]]


@pytest.mark.parametrize("size", [2**31, 2**63, 10**40])
def test_a_screen_may_be_huge(show, monkeypatch, size):
    whole = show(SHOP)
    monkeypatch.setenv("LINES", str(size))
    monkeypatch.setenv("COLUMNS", str(size))
    assert show(SHOP) == whole


def test_wide_families_share_the_lines(show):
    assert show([-1, 0, 0, *[1] * 1000, 2])[:-2] == [
        "id                below",
        "0                 1,003",
        "├─ 1              1,000",
        "│  ├─ 3",
        "│  ├─ 4",
        "│  ├─ 5",
        "│  └─ … 997 more",
        "└─ 2                  1",
        "   └─ 1003",
    ]


def test_a_deep_tree_is_cut_at_half_the_width_unless_more_is_asked_for(show, monkeypatch):
    monkeypatch.setenv("LINES", "2000")
    assert show(shapes.path(1500))[-1].startswith("Left out: 1,489 of 1,500 nodes.")
    assert len(show(shapes.path(1500), "--depth", 10**30)) == 1 + 1500


@settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(parents=shuffled_parents(), scheme=st.sampled_from(SCHEMES))
def test_a_drawing_agrees_with_the_parents_and_accounts_for_every_node(show, parents, scheme):
    lines = show(keeping(forebear.Forest(parents), one=[1] * len(parents)), "--total", "one", scheme=scheme)
    below, way, drawn, left_out = descendants_by_node(parents), [-1], 0, 0
    for line in filter(None, lines[1:]):
        if line.startswith("Left out"):
            continue
        branches, rest, node, is_cut = re.match(r"([ │├└─]*)(… )?(\d+)( …)?", line).groups()
        size = int(line.split()[-1])
        if rest:
            left_out += size
            continue
        way[1 + len(branches) // 3 :] = [int(node)]
        assert (parents[int(node)], size) == (way[-2], 1 + len(below[int(node)]))
        drawn, left_out = drawn + 1, left_out + (size - 1 if is_cut else 0)
    assert len(lines) < 12
    assert drawn + left_out == len(parents)
    assert lines[-1].startswith(f"Left out: {left_out} of") == (left_out > 0)


def test_names_cannot_steer_the_terminal_or_overflow_it(show):
    names = ["\x1b[2J[bold]a\n\u202e", "木" * 100, "x" * 10**6]
    lines = show(forebear.Forest([-1, 0, 0], ids=["\x07", "y" * 100, "z"], names=names))
    assert lines[1].split() == [r"\x1b[2J[bold]a\n\u202e", r"\x07", "2"]
    assert all(line.isprintable() and width_of(line) <= 60 for line in lines)
    assert len({width_of(line[: line.index(node)]) for line, node in zip(lines[2:], "yz", strict=True)}) == 1


def test_a_screen_without_unicode_gets_ascii(show, monkeypatch):
    monkeypatch.setattr(sys, "stdout", screen := io.TextIOWrapper(io.BytesIO(), "ascii"))
    show(SHOP, "--depth", 2)
    assert screen.buffer.getvalue().splitlines()[2:4] == [b"|- Tools ~  b       2", b"`- c        c"]


def test_an_empty_index(show):
    assert show([]) == ["The index has no nodes."]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["Hoe"], "no node with the id 'Hoe'"), (["--total", "size"], "--keep size"), (["--total", "colour"], "'red'")],
)
def test_what_is_refused(cli, tmp_path, arguments, cause):
    result = cli("show", saved(tmp_path / "index.csv", SHOP), *arguments)
    assert (result.code, result.out, cause in result.err) == (2, "", True)


def test_label_draws_the_top_only_for_a_person(cli, tmp_path, monkeypatch):
    rows = "".join(f"{node},1,child\n" for node in range(2, 50))
    command = "label", written(tmp_path / "a.csv", "id,parent,name\n1,,top\n" + rows), "-o", tmp_path / "a.parquet"
    summary = cli(*command).out
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    drawing = cli(*command).out.removesuffix(summary).splitlines()
    assert [line.split() for line in drawing[1:3]] == [["top", "1", "48"], ["├─", "child", "2"]]
    assert drawing[10:] == ["└─ … 40 more", ""]
    assert "─" not in summary + cli(*command, "--json").out
