"""A table is read, or a flag suggested, only on evidence; and where the evidence is there, it is."""

import io
import json
import os
import random
import re
import shlex
from datetime import date, timedelta
from pathlib import Path

import pytest

import forebear
from forebear._readers.guessing import rules
from impl.readers import writers
from impl.readers.outcomes import lineages, parents_of, refusal
from impl.readers.test_round_trip import advice_in

FOLDER = Path(__file__).parents[2] / "advice"
CASES = json.loads((FOLDER / "expected.json").read_text())
REFUSED = {"districts_short_parent.json", "tiers_own_parent.tsv"}
ADVISED = {"islands_codes.csv", "trades_prefix.xlsx", "sectors_see_also.json"}
TABLES = int(os.environ.get("FOREBEAR_FLAT_TABLES", "120"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_sample_is_read_rightly_or_each_suggestion_is_right(cli, case):
    source, counts = [FOLDER / case["file"], *case.get("args", [])], [case[key] for key in ("nodes", "depth", "roots")]
    result = cli("label", *source, "--json")
    suggested = re.findall(r"\((\d+) nodes in (\d+) trees?\), pass (.*?)(?:, or if|$)", result.err)
    assert result.code == 2 * (case["expect"] == "error" or case["file"] in REFUSED | ADVISED)
    assert len(suggested) == (case["file"] in ADVISED)
    assert case.get("message_mentions", "") in result.err
    assert case.get("note_mentions", "") in result.err
    assert case.get("message_omits", "\0") not in result.err
    for nodes, trees, flags in suggested:
        assert [int(nodes), int(trees)] == [case["nodes"], case["roots"]]
        result = cli("label", *source, *shlex.split(flags), "--json")
    if case["expect"] != "error" and case["file"] not in REFUSED:
        assert [json.loads(result.out)[key] for key in ("nodes", "depth", "roots")] == counts


# Tables that hold no hierarchy

PROSE = "the a and/or rain fell, we left at dawn; N/A good bad very km/h it was late. see note 3.5 stars (old)"


def day(chance):
    return date(2020, 1, 1) + timedelta(chance.randrange(400))


def letters(chance, count):
    return "".join(chance.choices("ABCDEFGHIJKLMNOPQRSTUVWXYZ", k=count))


FLAT_COLUMNS = {
    "stars": lambda chance, row: chance.randint(0, 3),
    "rating": lambda chance, row: chance.choice([None, 1, 2, 3, 4, 5]),
    "score": lambda chance, row: chance.randint(0, 10),
    "mean": lambda chance, row: f"{chance.randint(10, 50) / 10:g}",
    "age": lambda chance, row: chance.randint(18, 90),
    "batch": lambda chance, row: row // 4,
    "grade": lambda chance, row: chance.choice("ABCDF"),
    "mood": lambda chance, row: chance.choice(["good", "fair", "poor"]),
    "colour": lambda chance, row: chance.choice(["red", "green", "blue", "black", "white", "grey"]),
    "alpha-2": lambda chance, row: letters(chance, 2),
    "alpha-3": lambda chance, row: letters(chance, 3),
    "code": lambda chance, row: row + 1,
    "sku": lambda chance, row: f"{letters(chance, 2)}-{chance.randrange(10_000)}",
    "zip": lambda chance, row: f"{chance.randrange(100_000):05}",
    "phone1": lambda chance, row: f"555.{chance.randrange(1000):03}.{chance.randrange(10_000):04}",
    "phone2": lambda chance, row: f"+44 (20) {chance.randrange(10_000)}/{chance.randrange(10_000)}",
    "start": lambda chance, row: date(2020, 1, 1) + timedelta(row),
    "due": lambda chance, row: date(2020, 1, 2) + timedelta(row + chance.randrange(3)),
    "seen": lambda chance, row: day(chance).strftime("%d/%b/%Y"),
    "paid": lambda chance, row: day(chance).strftime("%Y/%m/%d"),
    "at": lambda chance, row: f"{chance.randrange(24)}:{chance.randrange(140):02}",
    "tags": lambda chance, row: "|".join(chance.sample(["new", "sale", "gift", "eco", "rare"], chance.randint(1, 3))),
    "link": lambda chance, row: f"https://shop.example/item/{letters(chance, 5)}",
    "remark": lambda chance, row: " ".join(chance.choices(PROSE.split(), k=chance.randint(3, 9))),
}


def flat_table(chance):
    rows, titles = range(chance.choice([12, 20, 50, 200])), chance.sample(list(FLAT_COLUMNS), chance.randint(2, 6))
    columns = {"id": [row + 1 for row in rows]} if chance.random() < 0.7 else {}
    columns |= {"name": [letters(chance, 6).title() for _ in rows]} if chance.random() < 0.5 else {}
    return columns | {title: [FLAT_COLUMNS[title](chance, row) for row in rows] for title in titles}


def test_a_table_without_a_hierarchy_gets_no_reading_and_no_suggestion():
    for number in range(TABLES):
        chance = random.Random(f"flat {number}")
        columns, container = flat_table(chance), chance.choice(["text", "tabs", "Arrow", "records"])
        try:
            outcome = repr(forebear.read(writers.CONTAINERS[container](columns)))
        except forebear.InputError as error:
            outcome = advice_in(str(error))
        assert outcome == [], f"{number}, {container}: {columns}"


def test_a_refusal_names_the_columns_and_the_shapes():
    message = refusal(stars())
    assert all(words in message for words in ("'id', 'stars'", "paths, levels, an outline, nested sets or a closure"))
    assert "pass" not in message


def stars(header="id,stars\n"):
    return io.StringIO(header + "".join(f"{row + 1},{stars}\n" for row, stars in enumerate("010321302130213")))


def test_ratings_without_a_header_are_no_edges():
    assert "pass" not in refusal(stars(""))
    assert len(forebear.read(stars(""), parent_column=2)) == 15


@pytest.mark.parametrize(
    "text",
    [
        "sku,price\na,1\nb,1.5\nc,2\nd,2.1\ne,2.75\n",
        "item,size\nbolt,1/2\nnut,1/4\npin,1\nrod,3/4\nbar,3\n",
        "It was late.\nThe rain fell.\n  Nobody came.\nWe left.\nIt was dawn.\nThe end.\n",
        '[{"id": 1, "name": "a", "reviews": [{"id": 7, "text": "good"}]}, {"id": 2, "name": "b"}]',
    ],
)
def test_amounts_stray_indents_and_references_are_no_hierarchy(text):
    assert "pass" not in refusal(io.StringIO(text))


# Tables that do


def countries():
    """They are laid out as the lists of ISO 3166 are, with made-up names."""
    chance, rows = random.Random(1), ["name,alpha-2,alpha-3,country-code,region,sub-region,intermediate-region"]
    for row in range(140):
        area = chance.randrange(9)
        within = f"Coast {chance.randrange(3)}" if area == 0 else ""
        places = f"Region {area // 3},Area {area},{within}" if row != 7 else ",,"
        rows.append(f"Land {row},{letters(chance, 2)},{letters(chance, 3)},{row * 7:03},{places}")
    return "\n".join(rows)


STAFF = "id,name,coach\n1,A,\n" + "".join(f"{row},N{row},{row // 2}\n" for row in range(2, 20))


@pytest.mark.parametrize(
    ("text", "way", "depth"),
    [
        (countries(), {"level_columns": "region,sub-region,intermediate-region,name"}, 4),
        (countries().replace("region", "x").replace("sub-", "y"), {"level_columns": "x,yx,intermediate-x,name"}, 4),
        ("town,county\nAsh,Kent\nElm,Kent\nFir,Devon\n", {"level_columns": "county,town"}, 2),
        ("species,genus,n\na,G,1\nb,G,2\nc,H,3\nd,H,4\n", {"level_columns": "genus,species"}, 2),
        (STAFF, {"parent_column": "coach"}, 5),
        ("who,mentor,n\nann,,1\nbob,ann,2\ncyd,bob,3\n", {"header": True, "parent_column": "mentor"}, 3),
        ("A;B;C\nA;B;D\nA;E;F\nG;H;I\n", {"delimiter": "none", "path_separator": ";"}, 3),
        (
            "k__A; p__B\nk__C; p__D; c__E\nk__C; p__D; c__F\nk__C; p__G\n",
            {"delimiter": "none", "path_separator": ";"},
            3,
        ),
        ("A,B,C\nA,B,D\nA,E,F\n", {"level_columns": "1,2,3", "header": False}, 3),
        ("A\tB\nA\tB\tC\nA\tD\nE\tF\n", {"delimiter": "none", "path_separator": "tab"}, 3),
    ],
    ids=range(10),
)
def test_the_one_suggestion_is_the_right_flag(text, way, depth):
    assert advice_in(refusal(io.StringIO(text))) == [way]
    assert forebear.read(io.StringIO(text), **way).depth == depth


@pytest.mark.parametrize("title", ["parent_album_id", "ParentCountry", "issue_parent", "album parent code", "parentid"])
def test_a_title_is_read_by_its_words(title):
    assert parents_of(io.StringIO(f"id,{title},manager_id\n1,,\n2,1,1\n3,2,1\n"))["3"] == "2"


@pytest.mark.parametrize("title", ["parental_leave", "is_parent", "hasParent", "parent_count", "transparent"])
def test_other_words_with_parent_in_them(title):
    assert parents_of(io.StringIO(f"id,{title},manager_id\n1,,\n2,1,1\n3,2,1\n"))["3"] == "1"


def test_the_other_end_of_an_edge_holds_the_ids_and_not_a_frames_index():
    frame = writers.CONTAINERS["pandas"]({"from": [6, 2], "to": [1, 1]})
    assert parents_of(frame, parent_column="to", missing_parents="root") == {6: 1, 2: 1, 1: None}


def test_each_rule_says_what_it_looks_for():
    table = [rule for group in rules.RULES.values() for rule in group]
    assert len({rule.find for rule in table}) == len({rule.evidence for rule in table}) == len(table)


# What is assumed gets a note


def test_a_row_that_is_its_own_parent_beside_blank_roots(caplog):
    assert parents_of(io.StringIO("id,parent\n1,1\n2,1\n")) == {"1": None, "2": "1"}
    assert not caplog.text
    assert parents_of(io.StringIO("id,parent\n1,\n2,2\n3,1\n")) == {"1": None, "2": None, "3": "1"}
    assert "line 3: '2' is its own parent" in caplog.text


@pytest.mark.parametrize(
    ("text", "flag"),
    [("id,parent,name_en,name_fr\n1,,a,b\n", "name_en"), ("1,,Food\n2,1,Fruit\n3,2,Pear\n", "3")],
)
def test_a_column_of_names_that_is_not_taken(caplog, text, flag):
    assert forebear.read(io.StringIO(text)).names is None
    assert f"pass name_column='{flag}'" in caplog.text


def test_the_summary_shows_a_longest_lineage(cli, write):
    path = write("id,parent,name\n1,,Garden\n2,1,Seeds\n3,1,Tools\n4,3,Spades\n")
    assert "\nLongest lineage: Garden > Tools > Spades\n" in cli("label", path).out
    assert json.loads(cli("label", path, "--json").out)["longest_lineage"] == ["Garden", "Tools", "Spades"]
    chain = write("id,parent\n" + "".join(f"{row + 1},{row}\n" for row in range(20)))
    assert "lineage: 1 > 2 > 3 > 4 > … 12 more … > 17 > 18 > 19 > 20\n" in cli("label", chain).out


def test_an_index_is_no_source(cli, write, tmp_path):
    cli("label", write("id,parent\n2,1\n1,\n"), "-o", index := tmp_path / "index.parquet")
    assert "it is an index, and no source" in cli("label", index).err


# A flag means the same in every shape

LACKING_A = {
    "edges": ("id,parent\nb,a\nc,b\n", {}),
    "closure": ("ancestor,descendant\na,b\na,c\nb,c\n", {}),
    "paths": ("path\na/b\na/b/c\n", {"path_column": "path"}),
    "ancestors": ("id,ancestry\nb,a\nc,a/b\n", {"path_column": "ancestry"}),
    "levels": ("x,y,z\na,b,\na,b,c\n", {"level_columns": "x,y,z"}),
}


@pytest.mark.parametrize(("text", "flags"), LACKING_A.values(), ids=LACKING_A)
def test_missing_parents(text, flags):
    assert forebear.read(io.StringIO(text), missing_parents="root", **flags).depth == 3
    assert re.search("line 2: the (parent|ancestor) 'a'", refusal(io.StringIO(text), missing_parents="error", **flags))


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("id,parent\nNA,?\nb,NA\n", {}),
        ("ancestor,descendant\n?,NA\nNA,b\n", {}),
        ("id,ancestry\nNA,?\nb,NA\n", {}),
        ("path\nNA/?\nNA/b\n", {"path_column": "path"}),
        ("x,y\nNA,?\nNA,b\n", {"level_columns": "x,y"}),
    ],
)
def test_null_marker(text, flags):
    assert forebear.read(io.StringIO(text), null_marker="?", **flags).parents.tolist() == [-1, 0]


def test_root_marker_in_a_closure_table():
    text = "ancestor,descendant\na,a\na,b\nb,b\n"
    assert parents_of(io.StringIO(text), root_marker="a") == {"a": None, "b": None}


@pytest.mark.parametrize(
    "text",
    [
        "- A\n  1. B\n     * C\n  - D\n",
        "A\n- B\n  - C\n- D\n",
        "* A\n** B\n*** C\n**   D\n",
        "A\n  B\n    - C\n  - D\n",
        "Folder PATH listing\nA\n|\n+---B\n|       C\n|\n\\---D\n",
    ],
)
def test_the_indent_decides_whatever_the_bullet(text):
    assert forebear.read(io.StringIO(text)).parents.tolist() == [-1, 0, 1, 0]


def test_empty_first_levels_repeat_the_row_above_only_in_a_pivot_table():
    assert lineages(io.StringIO("x,y\nA,b\n,c\nD,e\n"), level_columns="x,y") == ["A", "A/b", "A/c", "D", "D/e"]
    assert lineages(io.StringIO("x,y\nA,b\n,c\nA,d\nA,e\n"), level_columns="x,y") == ["A", "A/b", "A/d", "A/e", "c"]


def test_a_wrong_distance_is_set_against_the_right_one():
    text = "ancestor,descendant,depth\nEU,EU,1\nFR,FR,1\nDE,DE,1\nEU,DE,2\nEU,FR,1\n"
    assert "the distance is '1' from 'EU' to 'FR', but the other rows make it 2" in refusal(io.StringIO(text))
