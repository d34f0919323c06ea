"""Workbooks and JSON."""

import datetime
import gzip
import io
import json
import re
import zipfile

import openpyxl
import pandas as pd
import pytest

import forebear
from impl.readers.outcomes import kept, parents_of, refusal

CHAIN = {1: None, 2: 1, 3: 2}
ROWS = [["id", "parent"], *map(list, CHAIN.items())]
RECORDS = [{"id": node, "parent": parent} for node, parent in CHAIN.items()]
NESTED = {"id": 1, "children": [{"id": 2, "children": [{"id": 3}]}]}
FRAME = pd.DataFrame(RECORDS)


@pytest.fixture
def book(tmp_path):
    def make(hidden=(), merged=(), **sheets):
        workbook = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = workbook.create_sheet(name)
            sheet.sheet_state = "hidden" if name in hidden else "visible"
            for row in rows:
                sheet.append(row)
            for cells in merged:
                sheet.merge_cells(cells)
        workbook.save(path := tmp_path / "book.xlsx")
        return path

    return make


@pytest.mark.parametrize(
    "rows",
    [
        ROWS,
        ROWS[1:],
        [[], [], *([None, None, *row] for row in ROWS)],
        [["Staff of the year"], [], *ROWS[:2], [], *ROWS[2:], [" "]],
        [[" ID ", "Parent"], [1.0, "NULL"], [2, "1"], [3, " 2 "]],
    ],
)
def test_sheets(book, rows):
    assert parents_of(book(Tree=rows)) == CHAIN


@pytest.mark.parametrize(("suffix", "engine"), [(".xlsx", "openpyxl"), (".ods", "odf")])
def test_workbooks_as_pandas_writes_them(tmp_path, suffix, engine):
    FRAME.assign(day=datetime.date(2020, 1, 2), code="007", ok=True).to_excel(
        path := tmp_path / f"a{suffix}", engine=engine
    )
    assert parents_of(path) == parents_of(io.BytesIO(path.read_bytes())) == CHAIN
    firsts = [values[0] for values in kept(path, keep=["day", "code", "ok"]).values()]
    assert firsts == [datetime.date(2020, 1, 2), "007", True]


def test_rows_are_numbered_as_in_the_sheet(book):
    path = book(Tree=[[], [], *ROWS])
    forest = forebear.read(path)
    assert (forest.files[0], forest.lines.tolist()) == (str(path), [4, 5, 6])
    assert "book.xlsx, sheet 'Tree', row 6: the parent '9'" in refusal(book(Tree=[[], *ROWS, [4, 9]]))


def test_a_comment_in_a_sheet(book):
    assert parents_of(book(Tree=[["id", "parent"], ["a"], ["# the others"], ["b", "a"]])) == {"a": None, "b": "a"}


def test_the_choice_of_a_sheet(book, cli, caplog, write):
    assert parents_of(book(Notes=[["Read me"], ["first"]], Tree=ROWS, Old=ROWS[:2], hidden=["Old"])) == CHAIN
    assert "reading only the sheet 'Tree', of 'Notes', 'Tree'" in caplog.text
    path = book(New=ROWS, Old=ROWS[:2])
    assert (
        "any of the sheets 'New', 'Old'; if they are in 'New' (3 nodes in 1 tree), pass --sheet New, or"
        in cli("label", path).err
    )
    assert parents_of(path, sheet="Old") == parents_of(path, sheet="old") == parents_of(path, sheet=3) == {1: None}
    assert "1 node in 1 tree" in cli("label", path, "--sheet", "Old").out
    assert "no sheet 'Newer' among 'Sheet', 'New', 'Old'" in refusal(path, sheet="Newer")
    assert "sheet is for workbooks" in refusal(write("1,\n"), sheet="New")
    assert parents_of(book()) == {}


@pytest.mark.parametrize(
    ("rows", "keywords", "words"),
    [
        ([*ROWS, [4, "#REF!"]], {}, "row 5: the column 'parent' has the error value #REF!"),
        ([*ROWS, [4, "#N/A"]], {}, "row 5: the column 'parent' has the error value #N/A"),
        ([*ROWS, ["#NAME?", "#DIV/0!"]], {}, "row 5: the column 'parent' has the error value #DIV/0!"),
        ([*ROWS, [4, "=A2"]], {}, "row 5: the column 'parent' has a formula with no saved value"),
        ([["a", "b"], ["A", "B"], ["A", "#VALUE!"]], {"level_columns": "a,b"}, "row 3: the column 'b' has the error"),
    ],
)
def test_a_failed_formula_is_no_root(book, rows, keywords, words):
    assert words in refusal(book(Tree=rows), **keywords)


def test_failed_formulas_do_no_harm_in_other_columns_or_as_the_only_mark_of_a_root(book, caplog):
    path = book(
        Tree=[["id", "parent", "share"], [1, "#N/A", "#DIV/0!"], [2, 1, 0.5], [3, 2, "=C3"], [None, None, "=C4"]]
    )
    assert (parents_of(path), caplog.messages) == (CHAIN, [])
    assert kept(path, keep="share") == {"share": [None, 0.5, None]}
    assert "row 2: the column 'share' has the error value #DIV/0!, which is kept as null (2 such cells" in caplog.text


def test_a_merged_cell_stands_for_each_row_that_it_covers(book, caplog):
    rows = [["Plan"], ["id", "parent", "budget"], [1], [2, 1, 50], [3], [4], [5, 4, 7]]
    path = book(Tree=[[None, *row] for row in rows], merged=["B1:D1", "C4:C6", "D4:D5"])
    assert parents_of(path) == {1: None, 2: 1, 3: 1, 4: 1, 5: 4}
    assert "merged cell" not in caplog.text
    assert kept(path, keep="budget") == {"budget": [None, 50, 50, None, 7]}
    assert "row 5: the column 'budget' repeats the value of a merged cell above" in caplog.text


def test_merged_cells_that_only_make_a_row_taller_add_no_row(book):
    tall = [each for row in ROWS for each in (row, [])]
    merged = [f"{column}{row}:{column}{row + 1}" for column in "AB" for row in (1, 3, 5, 7)]
    assert parents_of(book(Tree=tall, merged=merged)) == CHAIN


@pytest.mark.parametrize(("suffix", "engine"), [(".xlsx", "openpyxl"), (".ods", "odf")])
def test_merged_cells_as_pandas_writes_them(tmp_path, suffix, engine):
    frame = pd.DataFrame({"parent": ["-", "a", "a", "a", "d"], "id": list("abcde"), "size": 1})
    with pd.ExcelWriter(path := tmp_path / f"a{suffix}", engine=engine) as writer:
        pd.DataFrame({"note": ["hello"]}).to_excel(writer, sheet_name="Notes")
        frame.set_index(["parent", "id"]).to_excel(writer, sheet_name="Tree", startrow=1, startcol=2)
    assert parents_of(path) == {"a": None, "b": "a", "c": "a", "d": "a", "e": "d"}


def rewritten(path, part, old, new):
    with zipfile.ZipFile(path) as archive, zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
        assert old in archive.read(part)
        for name in archive.namelist():
            copy.writestr(name, archive.read(name).replace(old, new) if name == part else archive.read(name))
    return io.BytesIO(stream.getvalue())


def test_a_formula_gives_its_saved_value_unless_that_is_a_placeholder(book):
    def with_value(value):
        path = book(Tree=[*ROWS[:3], [3, "=A3"]])
        with zipfile.ZipFile(path) as archive:
            empty = re.search(rb"</f><v(></v>| ?/>)", archive.read(part := "xl/worksheets/sheet2.xml"))[0]
        return rewritten(path, part, empty, b"</f><v>%d</v>" % value)

    assert parents_of(with_value(2)) == CHAIN
    assert "no saved value" in refusal(with_value(0))


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (b'table:formula="of:=#REF!" office:value-type="string" office:string-value="" '
         b'xmlns:c="c" c:value-type="error">'
         b"<text:p>#REF!</text:p></table:table-cell>", "row 4: the column 'parent' has the error value #REF!"),
        (b'table:formula="of:=[.A3]"/>', "row 4: the column 'parent' has a formula with no saved value"),
        (b'table:number-columns-repeated="9000"/></table:table-row><table:table-row table:number-rows-repeated="9000">'
         b'<table:table-cell table:number-columns-repeated="9000"/><table:table-cell office:value-type="float" '
         b'office:value="1"/>', "more than the limit of 16,000,000"),
    ],
)  # fmt: skip
def test_faults_in_an_open_document(tmp_path, cell, words):
    pd.DataFrame({"id": [1, 2, 3], "parent": [None, 1, 77]}).to_excel(
        path := tmp_path / "a.ods", index=False, engine="odf"
    )
    with zipfile.ZipFile(path) as archive:
        old = re.search(rb'<table:table-cell [^>]*value="77.*?</table:table-cell>', archive.read("content.xml"))[0]
    assert words in refusal(rewritten(path, "content.xml", old, b"<table:table-cell " + cell))


def test_what_is_no_sound_workbook(book, write):
    assert "cut off or damaged" in refusal(write(book(Tree=ROWS).read_bytes()[:-50], "cut.xlsx"))
    with zipfile.ZipFile(path := write("", "a.zip"), "w") as archive:
        archive.writestr("a.csv", "1,\n")
    assert "it is a ZIP archive" in refusal(path)


LINES = "".join(json.dumps(record) + "\n" for record in RECORDS)
JSON_FORMS = {
    "records": json.dumps(RECORDS, indent=2),
    "lines": LINES,
    "lines, with CRLF and blank ones": LINES.replace("\n", "\r\n\r\n"),
    "a byte-order mark": "\ufeff" + json.dumps(RECORDS),
    "UTF-16": json.dumps(RECORDS).encode("utf-16"),
    "compressed": gzip.compress(LINES.encode(), mtime=0),
    "records over several lines each": "".join(json.dumps(record, indent=1) for record in RECORDS),
    "wrapped": json.dumps({"total": 3, "errors": [], "users": [{"login": "a"}], "result": {"rows": RECORDS}}),
    "a parent that is a record": json.dumps([{"id": n, "parent": p and {"id": p}} for n, p in CHAIN.items()]),
    "rows": json.dumps(ROWS),
    "pairs": json.dumps(ROWS[1:]),
    "columns": json.dumps({"id": [1, 2, 3], "parent": [None, 1, 2]}),
} | {f"pandas' {orient}": FRAME.to_json(orient=orient) for orient in ("columns", "index", "split", "table", "values")}


@pytest.mark.parametrize("content", JSON_FORMS.values(), ids=JSON_FORMS)
def test_json(write, content):
    assert parents_of(write(content, "input")) == CHAIN


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('{"a": null, "b": "a"}', {"a": None, "b": "a"}),
        ('{"a": {"parent": null}, "b": {"parent": "a"}}', {"a": None, "b": "a"}),
        ('{"id": "a", "parent": null}\n', {"a": None}),
        ('["a", "a/b"]', {"a": None, "a/b": "a"}),
        ('[{"id": 9007199254740993}, {"id": 1, "parent": 9007199254740993}]', {2**53 + 1: None, 1: 2**53 + 1}),
        ("[]", {}),
        ("{}", {}),
    ],
)
def test_other_json(write, text, expected):
    assert parents_of(write(text, "a.json")) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LINES + '\n{"id": 4, "parent": 9}', "line 5: the parent '9'"),
        (LINES + '{"id": 4, "parent":', "line 4, column 20: it is not valid JSON (Expecting value); it is cut off"),
        ('[{"id": 1,}]', "line 1, column 1"),
        ('[{"id": 1}, 2]', "row 2: 2 is no record"),
        ('{"a": null, "b": "a", "b": null}', "the key 'b' is repeated"),
        ('{"x": [{"id": 1, "parent": null}], "y": [{"id": 2, "parent": null}]}', "any of the lists 'x', 'y'"),
        ('{"a": ["b"]}', "no records are found"),
        (b'[{"id": "\xe9", "parent": null}]', "0xE9 is not valid UTF-8"),
    ],
)
def test_bad_json(write, text, words):
    assert words in refusal(write(text, "a.json"))


@pytest.mark.parametrize(
    ("others", "named"),
    [
        ({"users": [{"login": "a"}], "meta": {"grid": [[1, 2]]}}, "'users', 'meta.grid'"),
        ({"users": {"7": {"login": "a"}, "8": {"login": "b"}}}, "'users'"),
        ({"total": 3, "errors": [], "tags": ["a"], "links": {"next": {"href": "b"}}}, None),
    ],
)
@pytest.mark.parametrize("tree", [RECORDS, NESTED, [NESTED], [{"id": n, "level": n} for n in CHAIN]])
def test_the_other_tables_of_a_json_file_get_a_note(write, caplog, tree, others, named):
    assert parents_of(path := write(json.dumps(others | {"data": tree}), "a.json")) == CHAIN
    assert caplog.messages == ([f"{path}: the records under {named} are not read as nodes"] if named else [])


def test_a_list_of_paths_is_json_whatever_its_name(write):
    assert parents_of(write('["a", "a/b"]', "input")) == {"a": None, "a/b": "a"}


def test_json_nests_as_deep_as_the_manual_says(write):
    assert forebear.read(write('{"children": [' * 400 + "{}" + "]}" * 400, "a.json")).depth == 401


def test_records_that_repeat_others_of_the_list_are_no_children():
    records = [{"id": 1, "name": "a", "similar": [{"id": 2, "name": "b"}]}, {"id": 2, "name": "b"}]
    assert "no parent column is evident" in refusal(records)
    assert parents_of([{"id": 1, "name": "a", "parts": [{"id": 3}]}, records[1]]) == {1: None, 3: 1, 2: None}
