"""Edges without a row for the root, paths, levels and nested records, each in every container that can hold it."""

import io
import json

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import forebear
from forebear._readers.origin import Origin
from impl.readers.outcomes import kept, lineages, parents_of, refusal
from impl.readers.writers import CONTAINERS

TREE = ["A", "A/B", "A/B/C", "A/D"]
SHAPES = {
    "edges": ({"id": [1, 2, 3, 4], "parent": [None, 1, 2, 1], "name": list("ABCD")}, {}),
    "edges without the root": ({"name": list("BCD"), "parent": list("ABA")}, {}),
    "paths": ({"where": ["A > B", "A", "A > B > C", "A > D"]}, {}),
    "paths to the leaves": ({"where": ["A/B/C", "A/D"]}, {"path_column": "where"}),
    "levels": ({"a": ["A", "A"], "b": ["B", "D"], "c": ["C", None]}, {"level_columns": ["a", "b", "c"]}),
}


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_in_each_container(shape, container):
    columns, keywords = SHAPES[shape]
    sizes = list(range(5, 5 + len(next(iter(columns.values())))))
    columns = columns | {"size": sizes, "price": [size / 2 for size in sizes]}
    assert lineages(CONTAINERS[container](columns), **keywords) == TREE
    forest = forebear.read(CONTAINERS[container](columns), keep=["size", "price"], **keywords)
    assert [Origin.of(forest).kept[key].type for key in ("size", "price")] == [pa.int64(), pa.float64()]
    assert Origin.of(forest).kept["size"].to_pylist() == sizes + [None] * (len(TREE) - len(sizes))


# Edges

FORK = {"b": "a", "c": "a", "d": "c", "a": None}


@pytest.mark.parametrize(
    "text",
    [
        "id,parent\nb,a\nc,a\nd,c\n",
        "b,a\nc,a\nd,c\n",
        "a b\na c\nc d\n",
        "source,target,weight\na,b,1\na,c,1\nc,d,2\n",
        "From,To\nb,a\nc,a\nd,c\n",
    ],
)
def test_parents_without_a_row_are_the_roots_if_no_row_is(write, caplog, text):
    assert parents_of(write(text)) == FORK
    assert "the parent 'a' has no row, and becomes a root" in caplog.text


@pytest.mark.parametrize(
    "text", ["source,target\n0,1\n0,2\n1,3\n", "to_id,from_id\n1,0\n2,0\n3,1\n", "0 1\n0 2\n1 3\n"]
)
def test_zero_is_a_node_in_a_list_of_edges(write, text):
    assert parents_of(write(text)) == {"0": None, "1": "0", "2": "0", "3": "1"}


def test_elsewhere_zero_marks_a_root_unless_the_user_says_otherwise(write, caplog):
    path = write("parent,child\n0,1\n0,2\n1,3\n")
    assert parents_of(path) == {"1": None, "2": None, "3": "1"}
    assert "'0' is taken to mean that there is no parent" in caplog.text
    assert parents_of(path, null_marker="") == {"0": None, "1": "0", "2": "0", "3": "1"}


def test_added_roots_follow_the_rows_and_have_the_line_that_mentions_them(write):
    forest = forebear.read(write("id,parent,name\n3,2,c\n2,1.0,b\n5,9,e\n6,1,f\n"))
    assert (forest.ids, forest.parents.tolist()) == (list("325619"), [1, 4, 5, 4, -1, -1])
    assert (forest.names, forest.lines.tolist()) == ([*"cbef", "", ""], [2, 3, 4, 5, 3, 4])
    assert forebear.read([(2, 1), (3, 2)]).ids == [2, 3, 1]
    assert forebear.read([(2, "top"), (3, 2)]).ids == ["2", "3", "top"]


@pytest.mark.parametrize("text", ["id,parent\na,\nb,a\nc,z\n", "id,parent\nb,z\nc,z\n", "id,parent,x\nb,z,1\n"])
def test_beside_a_root_or_with_no_match_a_missing_parent_is_an_error(write, text):
    assert "missing_parents='root'" in refusal(write(text))
    assert parents_of(write(text), missing_parents="root")["z"] is None


@pytest.mark.parametrize(
    ("text", "keywords", "words", "unsaid"),
    [
        ("id,parent\nb,a\nc,b\n", {"missing_parents": "error"}, "add a row for it", "missing_parents"),
        ("id,parent,x\nb,z,y\nc,,z\n", {}, "pass id_column='x'", "missing_parents"),
        ("id,parent,x\nb,z,1\n", {}, "missing_parents='root'", "id_column"),
        ("id,parent,x\nb,z,1\n", {"id_column": "id"}, "add a row for it", "id_column"),
        ("id,parent\na,\nb,\nc,a\nc,b\n", {}, "several parents for a node is not read", "id_column"),
        ("id,parent\na,\nb,a\nb,a\n", {}, "a node has one row", "several parents"),
        ("id,parent,x\na,,1\na,1,2\na,2,3\n", {}, "pass id_column='x'", "closure"),
        ("id,parent,x\na,,1\na,1,2\na,2,3\n", {"id_column": 1}, "remove a row", "id_column"),
        ("Wer,Chef\nAnn,\nBob,Ann\n", {"header": False}, "add a row for it", "header"),
        ("id,parent,x\nb,z,1\n", {"missing_parents": "error"}, "add a row for it", "missing_parents"),
        ("a.md\nb.py\nc/d.py\n", {}, "path_column", "delimiter"),
        ("a\nb\n", {"delimiter": ";"}, "it has one column", "pass"),
    ],
)
def test_an_error_names_only_options_that_work(write, text, keywords, words, unsaid):
    assert words in (message := refusal(write(text), **keywords))
    assert unsaid not in message.partition(": ")[2]


@pytest.mark.parametrize("rows", ["b,top\nc,TOP\nd,c\n", "b,top\nc,B\nd,c\n", "b,é\nc,e\u0301\nd,c\n"])
def test_a_parent_that_is_nearly_another_is_no_root_of_its_own(write, rows):
    assert "line 3: the parent" in (message := refusal(write("id,parent\n" + rows)))
    assert "ids are matched as typed" in message
    assert len(parents_of(write("id,parent\n" + rows), missing_parents="root")) == 5


def test_cells_that_may_have_shifted_make_no_roots(write):
    assert "the parent 'top'" in refusal(write("id parent name\n1 top\n2 1 low\n"))


def test_a_list_of_parents():
    assert parents_of([{"id": 1, "parents": []}, {"id": 2, "parents": [1]}, {"id": 3}]) == {1: None, 2: 1, 3: None}
    assert "several parents" in refusal([{"id": 1, "parents": []}, {"id": 2, "parents": [1, 3]}])
    assert parents_of([{"id": [1]}, {"id": [1, 2], "parent": [1]}]) == {"[1]": None, "[1, 2]": "[1]"}


# Paths


@pytest.mark.parametrize(
    "text",
    [
        "A\nA/B\nA/B/C\nA/D\n",
        "/A/\n/A/B/\n/A/B/C/\n/A/D/\n",
        "A\nA\\B\nA\\B\\C\nA\\D\n",
        "A.B.C\nA.B\nA.D\nA\n",
        "A\nA::B\nA::B::C\nA::D\n",
        "A\nA -> B\nA -> B -> C\nA -> D\n",
        "# a list, of; sorts\nA\nA > B\nA>B>C\nA > D\n",
        "Category\nA\nA > B\nA > B > C\nA > D\n",
        "7 - A\n8 - A > B\n9 - A > B > C\n5 - A > D\n",
        "7 – A\n8 – A\xa0>\xa0B\n9 – A > B > C\n5 – A > D\n",
        "7\tA\n8\tA/B\n9\tA/B/C\n5\tA/D\n",
        "id,path\n7,A\n8,A|B\n9,A|B|C\n5,A|D\n",
        "wbs;task name;cost\n1;A;1.5\n1.1;B;2\n1.1.1;C;1\n1.10;D;3\n",
        "Bereich,Umsatz\nA,1\nA:B,2\nA:B:C,3\nA:D,4\n",
    ],
)
def test_paths_are_read_without_a_flag_if_the_prefixes_are_rows(write, text):
    assert lineages(write(text)) == TREE


def test_the_ids_of_paths(write):
    assert parents_of(write(".\n./a b, c\n./a b, c/d.txt\n")) == {
        ".": None,
        "./a b, c": ".",
        "./a b, c/d.txt": "./a b, c",
    }
    assert parents_of(write("/\n/usr\n/usr/bin\n")) == {"/": None, "/usr": "/", "/usr/bin": "/usr"}
    assert parents_of(write("0\n0.1\n0.10\nNA\nNA.x\n")) == {
        "0": None,
        "0.1": "0",
        "0.10": "0",
        "NA": None,
        "NA.x": "NA",
    }
    assert parents_of(write("1 - A - a\n2 - A - a > B\n")) == {"1": None, "2": "1"}
    assert parents_of({"id": [5, 6], "path": ["a", "a/b"]}, path_column="path") == {5: None, 6: 5}
    assert parents_of([{"id": 5, "path": "a > b > c"}], path_column="path") == {"5": "a > b", "a > b": "a", "a": None}


def test_missing_prefixes_become_nodes_when_the_column_is_named(write):
    path = write("path,size\nA/B/C,1\nA/D,2\n")
    assert "path_column='path'" in refusal(path)
    assert lineages(path, path_column="path") == lineages(path, path_separator="/") == TREE
    assert lineages(write("A B C\nA D\n"), path_separator=" ") == TREE
    assert lineages(write("A > B > C\nA > D\n"), path_column=1) == TREE
    assert lineages([{"path": ["A", "B", "C"]}, {"path": ["A", "D"]}], path_column="path") == TREE
    assert lineages(write("A/B/C\n", "a.csv"), write("A\nA/D\n", "b.csv"), path_column=1) == TREE


def test_the_dots_in_names_of_files_are_no_separator(write):
    assert lineages(write("a.md\nb.py\nc.txt\nd.in\ne/f.py\n"), path_column=1)[-3:] == ["d.in", "e", "e/f.py"]


@pytest.mark.parametrize(
    ("paths", "names"),
    [
        ("A/V A/V|TV A/V|Hifi Books", ["A/V", "TV", "Hifi", "Books"]),
        ("A/V|TV A/V|Hifi Books|Art", ["TV", "Hifi", "Art", "A/V", "Books"]),
        ("top top.A/V top.B top.B.C", ["top", "A/V", "B", "C"]),
        ("src/Makefile src/Makefile.am src/x", ["Makefile", "Makefile.am", "x", "src"]),
        ("1 1-2 1-2-3", ["1", "2", "3"]),
        ("A A~B A~C/D", ["A", "B", "C/D"]),
        ("0001 00010001 000100010001 0002", ["0001", "0001", "0001", "0002"]),
        ("00010005 000100050001", ["00010005", "0001"]),
        ("Books Toys", ["Books", "Toys"]),
    ],
)
def test_the_separator_of_a_named_column(paths, names):
    assert forebear.read({"path": paths.split()}, path_column="path").names == names


@pytest.mark.parametrize(
    ("paths", "keywords", "words"),
    [
        (
            "A/V|TV A/V|Hifi",
            {},
            "pass path_separator='/', or if '|' separates the parts (3 nodes in 1 tree), pass path_separator='|'",
        ),
        ("A.B.C A.D A.E/F", {}, "pass path_separator='.'"),
        ("A~B~C A~D", {}, "pass path_separator='~'"),
        ("11 111 1111 21", {}, "pass path_step=1"),
        ("00010001 00010002", {}, "no row has a parent"),
        ("A A/B", {"path_separator": "|"}, "no row has a parent; if '/' separates the parts (2 nodes in 1 tree), pass"),
        ("A A/B", {"path_step": 0}, "path_step is a width from 1"),
    ],
)
def test_a_doubtful_separator_is_not_guessed(paths, keywords, words):
    assert words in refusal({"path": paths.split()}, path_column="path", **keywords)


@pytest.mark.parametrize(
    "text",
    [
        "id,name,ancestry\n1,A,\n2,B,1\n3,C,1/2\n4,D,1\n",
        "id,name,ancestry\n1,A,/\n2,B,/1/\n3,C,/1/2/\n4,D,/1/\n",
        'dept_id,name,ancestors\n1,A,0\n2,B,"0,1"\n3,C,"0,1,2"\n4,D,"0,1"\n',
        '_id,name,path\n1,A,NULL\n2,B,",1,"\n3,C,",1,2,"\n4,D,",1,"\n',
        'id,name,ancestor_ids\n1,A,{}\n2,B,{1}\n3,C,"{1,2}"\n4,D,{1}\n',
        "id,name,parent_path\n1,A,1/\n2,B,1/2/\n3,C,1/2/3/\n4,D,1/4/\n",
        "id,name,path\n1,A,/\n2,B,/1/\n3,C,/1/1/\n4,D,/2/\n",
        "id,name,code\n1,A,01\n2,B,0101\n3,C,010101\n4,D,0102\n",
    ],
)
def test_paths_of_ids_and_of_steps(write, text):
    assert lineages(write(text)) == TREE
    assert parents_of(write(text)) == {"1": None, "2": "1", "3": "2", "4": "1"}


def test_ancestors_that_lack_a_row_or_contradict_each_other(write, caplog):
    assert parents_of(write("id,ancestry\n1,\n2,1\n4,1/3\n")) == {"1": None, "2": "1", "4": "3", "3": "1"}
    assert "line 4: the ancestor '3' has no row" in caplog.text
    assert "line 5: the ancestors of '2' differ from those at" in refusal(write("id,ancestry\n1,\n2,1\n3,\n4,3/2\n"))


def test_items_that_share_a_lineage(write):
    rows = "g1\tA;B;C\ng2\tA;B;C\ng3\tA;D\n"
    assert "pass path_column='2'" in refusal(write(rows))
    assert lineages(write(rows), path_column=2) == TREE
    assert "pass path_column='lineage' id_column='lineage'" in refusal(write("id\tlineage\n" + rows))


def test_paths_in_a_dict_of_columns_or_in_lists():
    assert lineages({"path": TREE}) == lineages({"x": ["A/B/C", "A/D"]}, path_column=1) == TREE
    assert "path_column='path'" in refusal([{"path": ["A", "B"]}])


@pytest.mark.parametrize("kind", [list, tuple, np.array, json.dumps, lambda parts: "{" + ",".join(parts) + "}"])
def test_paths_that_are_lists_stay_so_in_pandas_and_in_text(kind):
    frame = pd.DataFrame({"path": [kind(path.split("/")) for path in TREE]})
    assert parents_of(frame) == parents_of(io.StringIO(frame.to_csv())) == parents_of({"path": TREE})


def test_edges_whose_ids_are_paths_stay_edges(write):
    assert parents_of(write("a,\na/b,\na/b/c,a\n")) == {"a": None, "a/b": None, "a/b/c": "a"}


def test_amounts_are_no_outline(write):
    assert "no parent column is evident" in refusal(write("id,price\na,1\nb,1.5\nc,2\nd,2.25\n"))


def test_a_repeated_path_is_one_node_unless_something_would_be_lost(write, caplog):
    path = write("path,kind,size\nA/B,x,1\nA,y,2\nA/B,x,3\n")
    assert kept(path, keep="kind") == {"kind": ["x", "y"]}
    assert "line 4: skipped a row that repeats an earlier path" in caplog.text
    assert "with another value of 'size'" in refusal(path, keep="size")
    assert "with another id" in refusal(path, id_column="size")


def test_a_first_path_that_may_be_a_title_is_pointed_out(write, caplog):
    path = write("Rubrik\nA\nA/B\n")
    assert lineages(path) == ["A", "A/B", "Rubrik"]
    assert "if it is the header, pass header=True" in caplog.text
    assert lineages(path, header=True) == ["A", "A/B"]


PATHS = st.lists(st.lists(st.sampled_from(["a", "b", "0", "NA", "c d", "é"]), min_size=1, max_size=5), min_size=1)


@settings(max_examples=40)
@given(PATHS)
def test_paths_and_levels_give_a_node_for_each_prefix(paths):
    expected = sorted({"/".join(path[:length]) for path in paths for length in range(1, len(path) + 1)})
    assert lineages([{"p": " > ".join(path)} for path in paths], path_column="p") == expected
    levels = [dict.fromkeys("vwxyz") | dict(zip("vwxyz", path, strict=False)) for path in paths]
    assert lineages(levels, level_columns="v,w,x,y,z", null_marker="") == expected


# Levels


def test_levels(write, cli, caplog):
    path = write("Land,Stadt,Ort,n\nA,B,C,1\nA,D,,2\nA,B,C,3\n")
    assert "4 nodes in 1 tree" in cli("label", path, "--level-columns", "land, stadt,3").out
    assert lineages(write("x,y,z\nA,,\n,B,\n,,C\n,D,\n"), level_columns="x,y,z") == TREE
    assert "line 3: the empty first levels are those of the row above, here and in 2 more" in caplog.text
    assert lineages(write("x,y,z\nA,B,C\nA,,D\n"), level_columns="x,y,z") == TREE
    assert lineages(write("A,B,C\nA,D\n"), level_columns=[1, 2, 3], header=False) == TREE


@pytest.mark.parametrize("word", ["NULL", "\\N", "NaN", "(blank)", "NA", "None"])
def test_a_word_for_nothing_is_an_empty_level(write, caplog, word):
    text = f"x,y,z\nA,{word},{word}\nA,B,C\nA,D,{word}\n"
    assert lineages(write(text), level_columns="x,y,z") == TREE
    assert "is taken for an empty cell" in caplog.text


def test_na_may_be_a_name(write):
    assert lineages(write("x,y,z\nNA,US,Ohio\nAF,NA,Oshana\n"), level_columns="x,y,z")[1:4] == [
        "AF/NA",
        "AF/NA/Oshana",
        "NA",
    ]
    assert lineages(write("x,y\nAF,NA\nAN,\n"), level_columns="x,y") == ["AF", "AF/NA", "AN"]
    path = write("x,y\nAF,NA\nAF,ZA\n")
    assert "line 2: 'NA' could be a name or an empty level" in refusal(path, level_columns="x,y")
    assert lineages(path, level_columns="x,y", null_marker="NA") == ["AF", "AF/ZA"]
    assert lineages(path, level_columns="x,y", null_marker="") == ["AF", "AF/NA", "AF/ZA"]


@pytest.mark.parametrize(
    ("text", "keywords", "words"),
    [
        ("A,B\nA,D\n", {"level_columns": "1,2"}, "could be the header or a node"),
        ("x,y\n,B\n", {"level_columns": "x,y"}, "line 2: the row lacks its first level"),
        ("x,y,n\nA,B,1\n,,2\n", {"level_columns": "x,y"}, "line 3: the row has no level"),
        ("x,y,n\nA,B,1\n", {"level_columns": "x,q"}, "no column 'q' among 'x', 'y', 'n'"),
        ("x,y\nA > B,C\nA,B > C\n", {"level_columns": "x,y"}, "the id 'A > B > C' is repeated"),
        ("id,path\n1,a\n2,\n", {"path_column": "path"}, "line 3: the row has no path"),
        ("x,y\n", {"level_columns": "x", "parent_column": "y"}, "for tables of two shapes"),
    ],
)
def test_refusals(write, text, keywords, words):
    assert words in refusal(write(text), **keywords)


def test_shapes_do_not_mix(write):
    assert "their ids do not mix" in refusal(write("a\na/b\n", "a.csv"), write("1,\n2,1\n", "b.csv"))


# Nested records


def nest(key="children", **fields):
    def node(name, *children):
        return {"name": name, **{field: of(name) for field, of in fields.items()}} | (
            {key: list(children)} if children else {}
        )

    return node("A", node("B", node("C")), node("D"))


@pytest.mark.parametrize(
    "value",
    [
        nest(),
        [nest()],
        nest("subcategories"),
        nest(id=ord, parent_id=lambda name: {"B": 65, "C": 66, "D": 65}.get(name)),
        nest(tags=lambda name: [{"tag": name}]),
        {"count": 1, "items": [nest("items")]},
        {"status": "ok", "data": {"tree": [nest()]}},
        {"root": nest()},
        {"meta": {"version": 1}, "root": nest()},
        {"data": {"tree": nest()}},
        {"name": "A", "founded": 1, "regions": [{"name": "B", "towns": [{"name": "C", "size": 2}]}, {"name": "D"}]},
        {"name": "A", "children": [{"name": "B", "_children": [{"name": "C"}]}, {"name": "D"}]},
        {"name": "A", "children": [{"name": "B", "items": [{"name": "C"}]}, {"name": "D", "tags": [{"name": "x"}]}]},
        nest("reports", manager=str.lower),
        nest(id=ord, parent_id=lambda name: {"A": 9, "B": 65, "C": 66, "D": 65}[name]),
        [
            {"id": 1, "name": "A"},
            {"id": 4, "parent": 1, "name": "D"},
            {"id": 2, "parent": 1, "name": "B", "children": [{"id": 3, "parent": 2, "name": "C"}]},
        ],
        {
            "name": "export",
            "items": [{"id": n, "name": n, "parent": p} for n, p in zip("ABCD", [None, *"ABA"], strict=True)],
        },
    ],
)
def test_nested_records(value):
    assert lineages(value) == lineages(io.StringIO(json.dumps(value))) == TREE


@pytest.mark.parametrize("container", ["Parquet", "Arrow", "pandas", "Polars"])
def test_nested_records_in_a_column(container):
    columns = {field: [value] for field, value in nest(size=ord).items()}
    assert lineages(CONTAINERS[container](columns)) == TREE
    assert kept(CONTAINERS[container](columns), keep="size") == {"size": [65, 66, 67, 68]}
    copies = {"id": [1, 2], "parent": [None, 1], "children": [[{"id": 2}], []]}
    assert parents_of(CONTAINERS[container](copies)) == {1: None, 2: 1}


def test_no_record_is_left_out_in_silence(caplog):
    folders = {
        "name": "A",
        "folders": [{"name": "B", "folders": [], "files": [{"name": "C"}]}],
        "files": [{"name": "D"}],
    }
    assert "pass children_keys='folders,files', or if 'files' only describes it" in refusal(folders)
    assert lineages(folders, children_keys="folders,files") == TREE
    assert lineages(folders, children_keys=["folders"]) == ["A", "A/B"]
    assert "the records under 'files' are not read as nodes" in caplog.text
    assert "no record has the key 'file'" in refusal(folders, children_keys="folders,file")
    assert lineages({"name": "export", "version": 2, "tree": [nest()]}) == TREE
    assert "the fields of the outermost object are not read as nodes" in caplog.text


def test_naming_a_column_loses_no_nested_record():
    value = [nest(path={"A": "A", "B": "A/B", "C": "A/B/C", "D": "A/D"}.get, up={"B": "A", "C": "B", "D": "A"}.get)]
    assert lineages(value, path_column="path") == lineages(value, parent_column="up") == TREE


def test_the_ids_of_nested_records(caplog):
    assert parents_of(nest()) == {0: None, 1: 0, 2: 1, 3: 0}
    assert parents_of(nest(id=str.lower)) == {"a": None, "b": "a", "c": "b", "d": "a"}
    assert forebear.read(nest(), nest()).parents.tolist() == [-1, 0, 1, 0, -1, 4, 5, 4]
    assert list(forebear.read(nest(id=len)).ids) == [0, 1, 2, 3]
    assert "row 2: the id '1' is repeated, so the nodes are numbered" in caplog.text
    assert "row 2: the id '1' is repeated" in refusal(nest(id=len), id_column="id")
    assert kept(nest(size=ord), keep="*") == {"size": [65, 66, 67, 68]}
    assert kept(nest(id=len), keep="*") == {"id": [1] * 4}


def test_nesting_in_memory_has_no_limit_and_no_circles():
    record = {"children": []}
    for _ in range(5000):
        record = {"children": [record]}
    assert forebear.read(record).depth == 5001
    record["children"].append(record)
    assert "this record came before" in refusal(record)
    assert "the child 5 is no record" in refusal({"name": "a", "children": [{"name": "b"}, 5]})
