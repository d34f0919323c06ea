import csv
import io
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import forebear
from impl.readers.outcomes import parents_of, refusal

NUMBERED = {"1": None, "2": "1", "3": "2"}
NAMED = {"Ann": None, "Bob": "Ann", "Cy": "Bob"}
WITH_TOP = {"1": None, "2": "top", "top": None}
NCBI = "1\t|\t1\t|\tno rank\t|\t\t|\n2\t|\t1\t|\tgenus\t|\t\t|\n3\t|\t2\t|\tspecies\t|\t\t|\n"

LAYOUTS = {
    "no last line end": "id,parent\n1,\n2,1\n3,2",
    "CRLF and the mark of DOS": "id,parent\r\n1,\r\n2,1\r\n3,2\r\n\x1a",
    "CR": "id,parent\r1,\r2,1\r3,2\r",
    "semicolons, with commas in names": "id;parent;name\n1;;a, b\n2;1;c, d\n3;2,0;e, f\n",
    "Excel's hint": "sep=;\nid;parent\n1;\n2;1\n3;2\n",
    "tabs": "#id\tparent\n1\t\\N\n2\t1\n3\t2\n",
    "aligned with spaces": "  PID  PPID\n    1     0\n    2     1\n    3     2\n",
    "spaces around cells": 'id , parent\n 1 , \n"2" , "1" \n3\xa0,2\n',
    "empty rows": "\n,\nid,parent\n\n1,\n , \n2,1\n3,2\n,\n\n",
    "title rows": "Staff by manager,\nReport for:,Manager\n\nid,parent\n1,\n2,1\n3,2\n",
    "comments": "# exported today\nid,parent\n1,\n# the others\n2,1\n3,2\n",
    "comments full of other delimiters": "# a; b; c\n" * 5 + "1,\n2,1\n3,2\n",
    "comments as wide as a row": "id,parent\n# first, the root\n1,\n#then, the others\n2,1\n## a, 1, c\n3,2\n",
    "comments saved by a spreadsheet": '"# a, b",\nid,parent\n1,\n# more,\n2,1\n3,2\n',
    "comments without a header": "# Nodes: 3\n# FromNodeId\tToNodeId\n1\t\n2\t1\n3\t2\n",
    "a comment that mentions a parent": "# id, parent\nparent,id\n,1\n1,2\n2,3\n",
    "a header in a comment": "# parent id\n0 1\n1 2\n2 3\n",
    "the last column holds spaces": 'PID PPID CMD\n1 0 init splash\n2 1 sh -c "a, b"\n3 2 top\n',
    "aligned, with blank cells": "id owner parent note\n1  A B          a b\n2        1      c\n3  C     2      d e\n",
    "a cell whose lines hold other delimiters": '1,,"a;b\nc;d\ne;f\ng;h\ni;j"\n2,1,x\n3,2,y\n',
    "a cell whose second line looks like a row": 'id,parent,name\n1,,a\n2,1,"b\n4,1,c"\n3,2,d\n',
    "no header, parent first": ",1\n1,2\n2,3\n",
    "trailing delimiters": "id,parent\n1,,\n2,1,\n3,2,,\n",
    "a root without its empty cell": "id,parent\n1\n2,1\n3,2\n",
    "children first, parent first": "parent,id\n2,3\n1,2\n,1\n",
    "no header": "1,\n2,1\n3,2\n",
    "no header, and a manager": "1,,Owner\n2,1,Manager\n3,2,Clerk\n",
    "files joined": "\ufeffid,parent\n1,\n\ufeffid,parent\n2,1\nid,parent\n3,2\n",
    "pandas": ",id,parent\n0,1,\n1,2,1.0\n2,3,2.0\n",
    "pandas, all floats": "id,parent\n1.0,\n2.0,1.0\n3.0,2.0\n",
    "pandas, ids in the index": ",parent\n1,\n2,1.0\n3,2.0\n",
    "R": '"","id","parent"\n"1",1,NA\n"2",2,1\n"3",3,2\n',
    "R, with spaces": '"" "parent" "note"\n"1" "" "a"\n"2" "1" "b"\n"3" "2" "c"\n',
    "psql": " id | parent_id\n----+-----------\n  1 |\n  2 |         1\n  3 |         2\n(3 rows)\n\n",
    "mysql": "+--+------+\n|id|parent|\n+--+------+\n| 1| NULL |\n| 2|    1 |\n| 3|    2 |\n+--+------+\n",
    "sqlcmd": "id,parent\n--,------\n1,NULL\n2,1\n3,2\n\n(3 rows affected)\n",
    "NCBI": NCBI,
    "cells of several lines": 'id,parent,note\n1,,"one\nStreet 5, Town, Land"\n2,1,5" nail\n3,2,"Q" branch\n',
    "aligned to the right, without a header": "1    0\n  2  1\n  3  2\n",
    "names that are indented": "id,parent,name\n1,,a\n2,1,  b\n3,2,    c\n",
    "Oracle's employees": "EMPNO,ENAME,MGR,DEPTNO\n1,KING,,1\n2,JONES,1,1\n3,FORD,2,1\n",
    "several columns of ids": "job_id,employee_id,manager_id\n7,1,\n8,2,1\n9,3,2\n",
    "parents by id and by name": "Manager Name,Name,Manager ID,Employee ID\n,A,,1\nA,B,1,2\nB,C,2,3\n",
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(write, text):
    assert parents_of(write(text)) == NUMBERED


@pytest.mark.parametrize(
    "header",
    [
        "ID,parentID",
        "Node ID,Parent Node ID",
        "child,parent",
        "category_id,parent_category_id",
        "id,id_parent",
        "id,pid",
        "ids,parents",
        "Children,Parents",
        "node_ids,parent_ids",
        "Employees,Managers",
        "taxonID,parentNameUsageID",
        "EmployeeID,ReportsTo",
        "Email,Line Manager Email",
        "ｉｄ,ｐａｒｅｎｔ",
    ],
)
def test_header_spellings(write, header):
    assert parents_of(write(f"{header}\n1,\n2,1\n3,2\n")) == NUMBERED


@pytest.mark.parametrize(
    "text",
    [
        "Title,Employee,Manager\nCEO,Ann,\nManager,Bob,Ann\nClerk,Cy,Bob\n",
        "Manager,Title,Employee\n,CEO,Ann\nAnn,Manager,Bob\nBob,Clerk,Cy\n",
        "Name,Department ID,Reports To\nAnn,1,\nBob,2,Ann\nCy,3,Bob\n",
        "Parent company:,Acme\n\nEmployee,Manager\nAnn,\nBob,Ann\nCy,Bob\n",
        "Bob,Ann,Manager\nAnn,,Owner\nCy,Bob,Clerk\n",
    ],
)
def test_org_charts(write, text):
    assert parents_of(write(text)) == NAMED


def test_a_node_is_not_taken_for_a_header(write):
    assert parents_of(write("boss,\nworker,boss\n")) == {"boss": None, "worker": "boss"}


@pytest.mark.parametrize(
    "marker", ["", "NULL", "None", "NaN", "N/A", "\\N", "-", "0", "00", "0" * 40, "-1", "-1.0", "1"]
)
def test_root_markers(write, marker):
    assert parents_of(write(f"id,parent\n1,{marker}\n2,1\n3,2\n")) == NUMBERED


@pytest.mark.parametrize("node", ["0", "-1", "NA", "None"])
def test_an_id_is_no_root_marker(write, node):
    assert parents_of(write(f"id,parent\ntop,\n{node},top\nlow,{node}\n")) == {"top": None, node: "top", "low": node}


def test_several_root_markers(write, cli):
    path = write("id,parent\n1,top\n2,?\n3,\n")
    assert parents_of(path, root_marker=["top", "?"]) == dict.fromkeys("123")
    assert "3 nodes in 3 trees" in cli("label", path, "--root-marker", "top", "--root-marker", "?").out
    assert parents_of(write("id,parent\n1,top\n2,1\n3,2\n"), root_marker="top") == NUMBERED


def test_ids_may_begin_as_comments_do(write):
    expected = {"#1": None, "#2": "#1", "# of items": "#2", "#lone": None}
    assert parents_of(write("id,parent\n" + "".join(f"{n},{p or ''}\n" for n, p in expected.items()))) == expected


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("id,parent\na,\n# of items,\n#,\n# no node\n# nor, this\n", ["a", "# of items"]),
        ("id,parent,name\na,,x\n# b,NULL\n# no node,\n", ["a", "# b"]),
        ("id,parent\na,top\n#b,top\n", ["a", "#b"]),
        ("colour,id,parent\n#fff,a,top\n#000,b,top\n", ["a", "b"]),
        ("#,parent\na,\nb,\n", ["a", "b"]),
        ("1,top\n1.1,top\n", ["1", "1.1"]),
    ],
)
def test_a_childless_root_is_a_node_however_it_is_spelled(write, text, ids):
    assert parents_of(write(text), root_marker="top") == dict.fromkeys(ids)


def test_plurals_do_not_displace_titles_when_the_parent_is_given(write):
    forest = forebear.read(write("node,ids,parents,title,names\na,7,,x,p\nb,8,a,y,q\n"), parent_column="parents")
    assert (forest.ids, forest.names) == (["a", "b"], ["x", "y"])


def test_ids_that_resemble_root_markers_or_paths(write):
    assert parents_of(write("town,boss,emp\nAsh,000,001\nElm,,000\n")) == {"001": "000", "000": None}
    assert parents_of(write('"a > b" NA\n"a > c" "a > b"\n')) == {"a > b": None, "a > c": "a > b"}


def test_ids_are_kept_as_typed(write):
    expected = {"007": None, "7": "007", "1.1": "7", "1.10": "1.1", "1e3": "1.10", "a": "1e3", "A": "a"}
    assert parents_of(write("id,parent\n" + "".join(f"{n},{p or ''}\n" for n, p in expected.items()))) == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings_that_show(write, encoding):
    assert parents_of(write("id\tparent\r\né\t\r\n木\té\r\n".encode(encoding))) == {"é": None, "木": "é"}


def test_a_code_page_matters_only_in_the_columns_that_are_used(write):
    assert parents_of(write("id,parent,Größe\n1,,groß\n".encode("cp1252"))) == {"1": None}


@pytest.mark.parametrize(
    ("content", "flag", "keywords", "expected"),
    [
        (b"id,parent\ncaf\xe9,\n", "--encoding", {"encoding": "cp1252"}, {"café": None}),
        ("id:parent\n1:\n2:1\n3:2\n", "--delimiter", {"delimiter": ":"}, NUMBERED),
        ("id::parent\n1::\n2::1\n3::2\n", "--delimiter", {"delimiter": "::"}, NUMBERED),
        ("id,parent\n1,\n2,top\n", "--missing-parents root", {"missing_parents": "root"}, WITH_TOP),
        ("Wer,Chef\nBob,Ann\nCy,Bob\n", "--header", {"header": True}, NAMED),
        ("source,target\nAnn,Bob\nBob,Cy\n", "--parent-column", {"parent_column": "source"}, NAMED),
        ("id,parent\n1,0\n0,1\n", "--root-marker", {"root_marker": 0}, {"1": None, "0": "1"}),
        ("Wer,Chef\nAnn,\nBob,Ann\nCy,Bob\n", "--header", {"header": True}, NAMED),
        ("id,up\n1,0\n2,1\n3,2\n", "--parent-column up", {"parent_column": "up"}, NUMBERED),
        ("1,a,\n2,b,1\n3,c,2\n", "--parent-column", {"parent_column": 3}, NUMBERED),
        ("row,emp,manager\n3,1,\n1,2,1\n2,3,2\n", "--id-column", {"id_column": "emp"}, NUMBERED),
        ("id,name,manager\n1,Ann,\n2,Bob,Ann\n3,Cy,Bob\n", "--id-column", {"id_column": "Name"}, NAMED),
        ("child,parent\nparent,\n", "--no-header", {"header": False}, {"child": "parent", "parent": None}),
    ],
)
def test_an_ambiguous_file_names_the_flag_that_settles_it(write, cli, content, flag, keywords, expected):
    path = write(content, "a")
    assert flag in cli("label", path).err
    advice = refusal(path).rpartition("; ")[2]
    assert next(iter(keywords)) in advice
    assert "--" not in advice
    assert parents_of(path, **keywords) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,parent\n1,\n,1\n", "line 3: the row has no id"),
        ("id,parent\n1,\n2,1\n3", "line 4: the row '3' lacks"),
        ("id,name,parent\n1,A,\n2,B, C,1\n", "line 3: the row has 4 cells"),
        ("id,parent\n007,\n8,7\n", "write '007' if that is meant"),
        ("id,parent\n1.0,\n1.1,1.0\n2,\n2.1,2.0\n", "line 5: the parent '2.0'"),
        ("id,parent\n9007199254740992,\n1,9007199254740992.0\n", "loses digits"),
        ("3,1\nid,parent\n1,\n", "line 1: '3' looks like a node"),
        ('id,parent,name\n1,,"open\n2,1,b\n', "line 2: a quote opens a cell and is not closed"),
        ("id,parent\n#1,\n#2,#1\n#3,#9\n", "line 4: the parent '#9'"),
        ("id,parent\n#1,x\n#2,y\n", "line 2: the parent 'x'"),
        ("id,parent\n#1,\n#2,#1,x\n", "line 3: the row has 3 cells"),
        ("id,parent\n#1,\n#2,#1\n#3", "line 4: the row '#3' lacks"),
        ("row,emp,manager\n1,1,\n2,2,1\n3,4,3\n", "any of the columns"),  # the orphan does not make `row` the id
        (NCBI + "45\t|\t2", "line 4: the row is cut off"),
        ("id\n1\n", "it has one column"),
    ],
)
def test_no_row_is_lost_or_guessed(write, text, words):
    path = write(text)
    assert (message := refusal(path)).startswith(str(path))
    assert words in message


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (LAYOUTS["title rows"], "the header is on line 4"),
        (LAYOUTS["psql"], "line 2: skipped a comment, ruled line or row count, and 1 more"),
        ('id,parent,name\n1,,a\n2,1,"\n3,1,"\n', "line 3: a quoted cell takes in line 4"),  # ditto marks
        ("", "it has no rows"),
        ("id,parent\n", "it has no rows"),
        ("id,parent\nWorld,\nUS,NA\n", "line 3: both '' and 'NA' are taken to mean that there is no parent"),
    ],
)
def test_what_is_skipped_or_assumed_is_said(write, cli, caplog, text, note):
    assert note in cli("label", write(text)).err
    forebear.read(write(text))
    assert note in caplog.text


@pytest.mark.parametrize("text", ["", "\n\n", "id,parent\n"])
def test_an_empty_table_is_an_empty_forest(write, text):
    assert parents_of(write(text)) == {}


def test_names_files_and_lines(write):
    first, second = write('id,name,parent\n\n1,"a\nb",\n2,c,1\n', "a.csv"), write(NCBI.split("\n")[2], "nodes.dmp")
    forest = forebear.read(first, second)
    assert forest.parents.tolist() == [-1, 0, 1]
    assert list(forest.names) == ["a\nb", "c", ""]
    assert list(zip(forest.files, forest.lines, strict=True)) == [(str(first), 3), (str(first), 5), (str(second), 1)]
    assert list(forebear.read(write(NCBI), name_column="rank").names) == ["no rank", "genus", "species"]


def test_a_shuffled_table_of_several_chunks(write):
    rows = [(f"e{node}", f"e{node // 2}" if node else "") for node in range(20_000)]
    random.Random(1).shuffle(rows)
    path = write("note,employee,manager\r\n" + "".join(f"{'é' * 50}{n},{n},{p}\r\n" for n, p in rows))
    assert parents_of(path) == {node: parent or None for node, parent in rows}
    assert forebear.read(path).lines.tolist() == list(range(2, 20_002))


@given(
    st.lists(st.text("ab ,;|\t\"'é#<", min_size=1, max_size=6).map("x{}x".format), min_size=1, unique=True),
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.randoms(use_true_random=False),
)
def test_whatever_a_csv_writer_writes_is_read_back(ids, delimiter, quoting, chance):
    rows = [(node, chance.choice([None, *ids[:position]])) for position, node in enumerate(ids)]
    chance.shuffle(rows)
    csv.writer(text := io.StringIO(), delimiter=delimiter, quoting=quoting).writerows([("id", "parent"), *rows])
    assert parents_of(io.StringIO(text.getvalue())) == dict(rows)


@pytest.mark.parametrize("mark", [" : ", " = ", " - "])
def test_a_key_before_each_path_is_its_id(write, mark):
    rows = {"urn:a": "Arts", "urn:a-1": "Arts > Pens, Inks", "urn:a-1-2": "Arts > Pens, Inks > Nibs : fine"}
    text = "# Format: key, path\n" + "".join(f"{key:12}{mark}{path}\n" for key, path in rows.items())
    assert parents_of(write(text), id_column=1) == {"urn:a": None, "urn:a-1": "urn:a", "urn:a-1-2": "urn:a-1"}


def test_a_dash_in_the_name_of_a_root_marks_no_key(write):
    paths = ["Q1 - Sales", "Q1 - Sales > East"]
    assert parents_of(write("\n".join(paths))) == {paths[0]: None, paths[1]: paths[0]}


@pytest.mark.parametrize("mark", ["->", "::", "/"])
def test_spaces_around_the_marks_of_a_path_divide_no_cells(write, mark):
    paths = [f"Home {mark} Pans {mark} Wok", f"Home {mark} Pans {mark} Pot", f"Home {mark} Soap {mark} Bar"]
    assert "(6 nodes in 1 tree), pass path_column='1'" in refusal(write("\n".join(paths)))


def test_titles_in_capitals_above_a_drawn_tree_are_no_root(write):
    assert forebear.read(write("NAME    SIZE\nsda     9G\n├─sda1  1G\n└─sda2  8G\n")).parents.tolist() == [-1, 0, 0]


def test_counts_that_are_aligned_to_the_right_are_no_outline(write):
    assert "pass" not in refusal(write("    120 GET\n     14 POST\n      3 PUT\n      1 HEAD\n"))


def test_one_indented_bullet_is_no_slip(write):
    assert forebear.read(write("- a\n- b\n  - c\n- d\n- e\n- f\n")).parents.tolist() == [-1, -1, 1, -1, -1, -1]


@pytest.mark.parametrize(
    "text",
    [
        'Account,Balance\nCosts,"1,200.50"\nCosts:Rent,-7\nCosts:Food,pending\nSales,$3\n',
        "Results\n\nLine,2023,2024\nCosts,,\n  Rent,1,2\n  Food,3,4\nSales,5,6\n",
    ],
)
def test_the_header_of_a_report_is_no_root(write, text):
    forest = forebear.read(write(text))
    assert (forest.names, forest.parents.tolist()) == (["Costs", "Rent", "Food", "Sales"], [-1, 0, 0, -1])
