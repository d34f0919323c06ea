"""The check that every reading passes, and the trial that all advice passes."""

import io

import pytest

import forebear
from impl.readers.outcomes import parents_of, refusal

FOREST = {"1": None, "2": "1", "3": "2", "4": "1", "5": None}

# A column that repeats the forest; and the same where node 3 has left node 2, or is otherwise corrupt.
REPEATING = {
    "level": ("0 1 2 1 0", "0 1 1 1 0"),
    "depth": ("4 5 6 5 4", "4 5 9 5 4"),
    "lft;rgt": ("1;8 2;5 3;4 6;7 9;10", "1;8 2;3 4;5 6;7 9;10"),
    "lft;rght;tree_id": ("1;8;1 2;5;1 3;4;1 6;7;1 1;2;2", "1;8;1 2;5;1 3;4;2 6;7;1 1;2;2"),
    "_lft;_rgt": ("1;8 2;5 3;4 6;7 1;2", "1;8 2;5 ; 6;7 1;2"),
    "path": ("a a.b a.b.c a.d e", "a a.b a.c a.d e"),
    "tree_path": ("01 0101 010101 0102 02", "01 0101 010201 0102 02"),
    "ancestry": ("NULL 1 1/2 1 NULL", "NULL 1 1 1 NULL"),
}


def table(titles, cells):
    rows = (
        f"{node};{parent or ''};{more}\n" for (node, parent), more in zip(FOREST.items(), cells.split(), strict=True)
    )
    return io.StringIO(f"id;parent_id;{titles}\n" + "".join(rows))


@pytest.mark.parametrize("titles", REPEATING)
def test_the_parent_column_wins_and_a_note_names_the_rows(caplog, titles):
    sound, corrupt = REPEATING[titles]
    assert parents_of(table(titles, sound)) == FOREST
    assert not caplog.text
    assert parents_of(table(titles, corrupt)) == FOREST
    assert f"line 4: '{titles.partition(';')[0]}'" in caplog.text
    assert "with the column 'parent_id' here; the tree follows the column 'parent_id'" in caplog.text


def test_a_note_names_only_the_first_rows(caplog):
    assert parents_of(table("lft;rgt", "0;0 " * 5)) == FOREST
    assert (
        "line 2: 'lft' and 'rgt' disagree with the column 'parent_id' here and at line 3, line 4 (5 rows" in caplog.text
    )


@pytest.mark.parametrize(
    ("titles", "cells"),
    [("level", "9 7 3 6 8"), ("level", "top mid low mid top"), ("path", "a b c d e"), ("left;right", "2;4 3; ; ; ;")],
)
def test_a_column_about_something_else_is_left_alone(caplog, titles, cells):
    assert parents_of(table(titles, cells)) == FOREST
    assert not caplog.text


def test_without_a_parent_column_a_disagreement_is_a_question(write, caplog):
    path = write("id,lft,rgt,depth\n1,1,6,1\n2,2,5,2\n3,3,4,2\n")
    assert "line 4: 'depth' disagrees with the columns 'lft', 'rgt'" in (message := refusal(path))
    assert "pass nested_set_columns='lft,rgt'" in message
    assert parents_of(path, nested_set_columns="lft,rgt") == {"1": None, "2": "1", "3": "2"}
    assert "line 4: 'depth' disagrees" in caplog.text


def test_paths_whose_prefixes_all_have_rows_win_over_a_level(write, caplog):
    assert parents_of(write("path,level\na,1\na/b,2\na/c,3\n")) == {"a": None, "a/b": "a", "a/c": "a"}
    assert "line 4: 'level' disagrees with the column 'path'" in caplog.text


def test_nested_records_that_name_another_parent(caplog):
    records = {"id": 1, "children": [{"id": 2, "parent": 1}, {"id": 3, "parent": 2}]}
    assert parents_of(records) == {1: None, 2: 1, 3: 1}
    assert "row 3: 'parent' disagrees with the nesting" in caplog.text
    assert parents_of(records, parent_column="parent") == {1: None, 2: 1, 3: 2}


@pytest.mark.parametrize(
    ("text", "keywords", "words"),
    [
        ("id,name,parent\n1,A,\n2,B,1\n", {"path_column": "name"}, "read by the column 'name', no row has a parent"),
        ("name,qty\nA,1\nB,1\n", {"outline_column": "qty"}, "read by the column 'qty', no row has a parent"),
        ("name,a,b\nA,1,2\nB,3,4\n", {"nested_set_columns": "a,b"}, "no row has a parent"),
        ("Level,name\n0,A\n1,B\n", {"level_columns": "Level"}, "pass outline_column='Level' in place of level_columns"),
        ("id,parent\n2,#REF!\n3,2\n", {"missing_parents": "root"}, "line 2: the column 'parent' has the error value"),
        ("id,parent\n1,\n2,#N/A\n", {}, "line 3: the column 'parent' has the error value #N/A"),
        ("path\na\na/b\n#VALUE!\n", {"path_column": "path", "delimiter": "none"}, "line 4: the column 'path' has"),
    ],
)
def test_a_filled_link_makes_no_root(write, text, keywords, words):
    assert words in refusal(write(text), **keywords)


def test_lists_of_records_are_offered_as_children_and_never_as_paths():
    world = [{"country": "A", "states": [{"state": "B", "cities": [{"city": "C"}, {"city": "C"}]}]}, {"country": "D"}]
    assert refusal(world).endswith(
        "; if the children are under 'states', 'cities' (5 nodes in 2 trees), pass children_keys='states,cities'"
    )
    assert forebear.read(world, children_keys="states,cities").parents.tolist() == [-1, 0, 1, 1, -1]


def test_lists_of_the_childrens_ids_are_not_offered_as_paths():
    rows = [{"id": "a", "children": ["b", "c"]}, {"id": "b", "children": ["d"]}]
    assert "path_column" not in refusal(rows)


def test_an_only_child_need_not_be_in_a_list():
    tree = {"name": "r", "children": {"name": "a", "children": [{"name": "b", "children": {"name": "c"}}]}}
    assert forebear.read(tree).parents.tolist() == [-1, 0, 1, 2]


def test_paths_that_nothing_known_divides_are_refused_or_noted(caplog):
    assert "if '§' separates the parts" in refusal(io.StringIO("path\nA\nA§B\nC\n"), path_column="path")
    assert parents_of(io.StringIO("path\nA\nB\n"), path_column="path") == {"A": None, "B": None}
    assert "nothing divides the column 'path', so each row is a root" in caplog.text
