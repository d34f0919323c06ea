"""What goes with a node: its name, and the columns that the user keeps."""

import gzip
import json

import pandas as pd
import pyarrow as pa
import pytest

import forebear
from impl.readers.outcomes import kept, refusal

NODES = "1\t|\t1\t|\tno rank\t|\t\t|\t8\t|\n20\t|\t1\t|\tkingdom\t|\t\t|\t4\t|\n"
NAMES = (
    '20\t|\tplants\t|\t\t|\tcommon name\t|\n20\t|\t"Plantae" a|b\t|\t\t|\tscientific name\t|\n'
    "1\t|\troot\t|\t\t|\tscientific name\t|\n"
)


@pytest.mark.parametrize(
    ("titles", "chosen"),
    [
        ("canonicalName,scientificName", "scientificName"),
        ("Labels,Summary", "Summary"),
        ("size,labels", "labels"),
        ("Summary,title", "title"),
        ("ENAME,size", "ENAME"),
        ("Description,Account Name", "Account Name"),
        ("first_name,size", None),
        ("dept_id,dept_name", None),
        ("size,Parent Name", None),
    ],
)
def test_the_column_of_names(write, titles, chosen):
    names = forebear.read(write(f"id,parent_id,{titles}\n1,,{titles}\n")).names
    assert names == (chosen and [chosen])


def test_a_guessed_name_does_not_stand_in_the_way(write, caplog):
    assert forebear.read(write(b"id,parent,summary\n1,,caf\xe9\n")).names is None
    assert "left without names" in caplog.text
    assert "0xE9" in refusal(write(b"id,parent,name\n1,,caf\xe9\n"))
    assert "0xE9" in refusal(write(b"id,parent,x\n1,,caf\xe9\n"), keep="x")
    assert "with encoding" not in refusal(write(b"id,parent\n\x81,\n"), encoding="cp1252")


def test_ncbi(write, caplog):
    nodes = write(NODES, "nodes.dmp")
    assert forebear.read(nodes).names is None
    write(gzip.compress(NAMES.encode()), "names.dmp.gz")
    assert forebear.read(nodes).names == ["root", '"Plantae" a|b']
    assert kept(nodes, keep=["rank", "division_id"]) == {"rank": ["no rank", "kingdom"], "division_id": [8, 4]}
    assert not caplog.text
    assert "give nodes.dmp alone" in refusal(nodes, write(NAMES.rpartition("1\t|")[0], "names.dmp"))
    assert forebear.read(nodes).names == ["", '"Plantae" a|b']
    assert "no scientific name for 1 of the 2 taxa" in caplog.text
    write(NAMES + "3\t|\tcut", "names.dmp")
    assert len(forebear.read(nodes)) == 2
    assert "names.dmp, line 4: the row is cut off" in caplog.text


@pytest.mark.parametrize(
    ("text", "line", "columns"),
    [
        ("Key,Up,Parent Key,Summary\na,,,x\n", "id 'Key', parent 'Parent Key', name 'Summary'", None),
        ("1,\n2,1\n", "id 1, parent 2, no name", {"id": 1, "parent": 2, "name": None}),
        ("id,path\n1,a\n2,a/b\n", "id 'id', path 'path'", {"id": "id", "path": "path", "name": None}),
    ],
)
def test_the_summary_says_which_columns_were_taken(write, cli, text, line, columns):
    assert f"\nColumns: {line}.\n" in cli("label", write(text)).out
    expected = columns or {"id": "Key", "parent": "Parent Key", "name": "Summary"}
    assert json.loads(cli("label", write(text), "--json").out)["columns"] == expected


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1", "-20", ""], [1, -20, None]),
        (["1", "NA", "\\N"], [1, None, None]),
        (["1.5", "2", "3.0", "1e-05"], [1.5, 2.0, 3.0, 1e-5]),
        (["12.50", "3.25"], [12.5, 3.25]),
        (["0.30000000000000004", "1"], [0.1 + 0.2, 1.0]),
        (["x", ""], ["x", None]),
        *((cells, cells) for cells in (["007", "8"], ["1.10", "1.2"], ["+1", "2"], ["1e3", "2"], ["NA", "EU"], ["NA"])),
        *((cells, cells) for cells in (["1", str(2**63)], ["0.5", str(2**53 + 1)], ["0.1234567890123456789"], ["1,5"])),
        (["1e+999"], ["1e+999"]),
    ],
)
def test_text_becomes_numbers_only_where_nothing_is_lost(write, cells, values):
    found = kept(write("id;parent;x\n" + "".join(f"{n + 1};;{cell}\n" for n, cell in enumerate(cells))), keep="x")["x"]
    assert list(map(repr, found)) == list(map(repr, values))


def test_which_columns_are_kept(write):
    path = write(",id,parent,Tag,Tag,Unit Price\n0,a,,x,y,2\n")
    everything = {"1": [0], "id": ["a"], "parent": [None], "Tag": ["x"], "Tag_2": ["y"], "Unit Price": [2]}
    assert kept(path, keep=["*", "id", "parent"]) == kept(path, keep=list(everything)) == everything
    assert kept(path) == {}
    assert kept(path, keep=["unit_price", 6, "Tag"]) == {"Unit Price": [2], "Tag": ["x"], "Tag_2": ["y"]}
    assert "no column 'size' to keep; give keep one of '1', 'id', 'parent', 'Tag', 'Tag_2'" in refusal(
        path, keep="size"
    )
    assert list(kept(pd.DataFrame({"id": [1], "parent": [None], "x": [2]}), keep="*")) == ["x"]


def test_kept_columns_of_several_tables_get_one_type(write):
    first, second = write("id,parent,x,y\n1,,1,1\n", "a.csv"), write("id,parent,y,z\n2,1,007,1\n", "b.csv")
    assert kept(first, second, keep=["x", "y", "z"]) == {"x": [1, None], "y": ["1", "007"], "z": [None, 1]}
    third = pa.table({"id": [3], "parent": [2], "x": [0.5], "z": ["many"]})
    assert kept(first, second, third, keep=["x", "z"]) == {"x": [1.0, None, 0.5], "z": [None, "1", "many"]}


def test_all_columns_are_those_that_an_index_lacks(write, cli, tmp_path):
    path, other = write("ID,parent,name,size\n1,,a,5\n2,1,b,6\n"), write("key,parent_key,parent\n3,1,x\n", "b.csv")
    assert kept(path, keep="*") == {"size": [5, 6]}
    assert list(kept(path, keep=["*", "Parent", "id"])) == ["ID", "parent", "size"]
    assert kept(path, other, keep="*")["parent"] == [None, "1", "x"]
    assert cli("label", path, other, "--keep", "*", "-o", index := tmp_path / "index.csv").code == 0
    assert cli("check", index, path, other).code == 0
