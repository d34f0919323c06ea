"""An update reads its source as the index's was read, and recognises the same columns and values in another guise."""

import json
import random
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import forebear
from forebear._cli.inputs import ReadingFlags
from forebear._readers.origin import Origin
from impl.index.samples import keeping, written
from impl.readers import writers

TEAM = "id,parent,coach,name,stock\n1,,,Ann,5\n2,1,1,Bo,6\n3,1,2,Cy,7\n"
BY_PARENT, BY_COACH = [-1, 0, 0], [-1, 0, 1]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def label(cli):
    def run(text, *flags, name="source.csv"):
        result = cli("label", written(Path(name), text), *flags, "--bits", 31, "-o", "index.parquet")
        assert result.code == 0, result.err

    return run


@pytest.fixture
def update(cli):
    def run(text, *flags, name="source.csv"):
        return cli("update", "index.parquet", written(Path(name), text), *flags, "-o", "index.parquet")

    return run


def index():
    return forebear.load("index.parquet")


def save_as_version_3(forest):
    forebear.label(replace(Origin.of(forest), reading=None).attach(forest), bits=31).save("index.parquet")
    assert index()._metadata.version == 3


def test_the_flags_of_label_hold_night_after_night(cli, label, update):
    label(TEAM, "--parent-column", "coach")
    for _ in range(2):
        result = update(TEAM)
        assert (index().parents.tolist(), result.err) == (BY_COACH, "")
        assert "Columns: id 'id', parent 'coach', name 'name'.\nLongest lineage: Ann > Bo > Cy\n" in result.out
    facts = json.loads(update(TEAM, "--json").out)
    assert (facts["columns"]["parent"], facts["longest_lineage"]) == ("coach", ["Ann", "Bo", "Cy"])
    assert cli("check", "index.parquet", "source.csv").code == 0


def test_a_flag_overrules_the_index_from_then_on(label, update):
    label(TEAM, "--parent-column", "coach", "--name-column", "stock")
    assert "with parent 'coach', and is now read with parent 'parent'" in update(TEAM, "--parent-column", "parent").err
    assert (update(TEAM).err, index().parents.tolist(), list(index().names)) == ("", BY_PARENT, ["5", "6", "7"])


def test_a_named_column_that_is_gone_is_refused_and_a_guessed_one_is_guessed_again(label, update):
    label(TEAM, "--parent-column", "coach")
    result = update(TEAM.replace("coach", "trainer"))
    assert (result.code, "'coach'" in result.err, "--parent-column" in result.err) == (2, True, True)
    label(TEAM)
    assert update(TEAM).code == 0
    assert "is now read with parent 'parent_id'" in update(TEAM.replace("parent", "parent_id")).err


def test_a_new_column_does_not_change_the_guess(label, update):
    label(TEAM.replace("parent,coach", "manager,x"))
    result = update(TEAM.replace("parent,coach", "manager,parent"))
    assert (result.code, index().parents.tolist()) == (0, BY_PARENT)


def test_markers_and_the_way_of_opening_hold(label, update):
    text = "1;top\n2;1\n"
    label(text, "--no-header", "--delimiter", ";", "--root-marker", "top", "--format", "csv")
    assert "1 added" in update(text + "3;2\n").out
    assert index().ids == ("1", "2", "3")


def test_the_source_may_come_in_another_type_of_file(cli, label):
    label(TEAM.replace(",", ";"), "--delimiter", ";", "--encoding", "cp1252", "--header", "--format", "csv")
    pq.write_table(pa.table({"id": list("123"), "parent": [None, "1", "1"], "name": ["Ann", "Bo", "Cy"]}), "a.parquet")
    assert "3 with their labels untouched" in cli("update", "index.parquet", "a.parquet", "-o", "new.csv").out


@pytest.mark.parametrize("shape", writers.SHAPES, ids=lambda shape: shape.__name__)
def test_a_stored_reading_gives_the_same_forest_and_itself(shape):
    compared = 0
    for number in range(6):
        table = shape(random.Random(f"{shape.__name__} {number}"))
        path = written(Path("source"), writers.source_of(table, "JSON" if number % 3 == 0 else "text").getvalue())
        try:
            first = forebear.read(path, **(table.settings if number % 2 else {}))
        except forebear.InputError:
            continue
        again = ReadingFlags(recalled=Origin.of(first).reading).read([path])
        assert (again.ids, again.names, again.parents.tolist()) == (first.ids, first.names, first.parents.tolist())
        assert Origin.of(again).reading == Origin.of(first).reading
        compared += 1
    assert compared >= 3


def test_python_refuses_a_guess_in_place_of_named_columns(label):
    label(TEAM, "--parent-column", "coach")
    with pytest.raises(forebear.InputError, match=r"parent 'coach' and the source, by a guess, .* with parent_column"):
        forebear.update(index(), forebear.read("source.csv"))
    for column in "coach", "parent":
        updated = forebear.update(index(), forebear.read("source.csv", parent_column=column))
        assert updated.to_index()._metadata.reading.links == (column,)
    by_hand = forebear.Forest(BY_COACH, ids="123", names=["Ann", "Bo", "Cy"])
    assert forebear.update(index(), by_hand).to_index()._metadata.reading == index()._metadata.reading


def test_an_older_index_shows_its_columns_and_refuses_no_guess(update):
    save_as_version_3(forebear.read(written(Path("source.csv"), TEAM), parent_column="coach"))
    result = update(TEAM)
    assert (result.err, "Columns: id 'id', parent 'parent', name 'name'." in result.out) == ("", True)
    assert index()._metadata.version == 4


def test_integer_ids_last_through_updates(label, update):
    label(TEAM)
    assert index().ids == ("1", "2", "3")
    assert "were text and are now integers" in update(TEAM, "--integer-ids").err
    assert (update(TEAM + "4,3,3,Di,8\n").err, index().descendants(1)) == ("", [2, 3, 4])
    forebear.update(index(), forebear.read("source.csv")).save("index.parquet")
    assert (index().ids, index()._metadata.reading.integer_ids) == ((1, 2, 3, 4), True)
    assert "line 5: the id 'x4' is no integer" in update(TEAM + "x4,3,3,Di,8\n").err
    with pytest.raises(forebear.InputError, match=r"line 5\): the id 'x4' is no integer"):
        forebear.update(index(), forebear.read("source.csv"))
    assert forebear.update(index(), forebear.read("source.csv", integer_ids=False)).to_index().ids[3] == "x4"
    assert "were integers and are now text" in update(TEAM + "x4,3,3,Di,8\n", "--no-integer-ids").err


@pytest.mark.parametrize(
    ("name", "text", "flags"),
    [
        ("tree.json", '{"name": "a", "children": [{"name": "b"}, {"name": "c"}]}', []),
        ("tree.txt", "a\n  b\n  c\n", ["--no-header", "--outline-column", 1]),
    ],
)
def test_positions_are_not_matched_with_real_ids(label, update, name, text, flags):
    real = "id,parent,name\n2,,a\n1,2,b\n0,2,c\n"
    label(text, *flags, name=name)
    assert "numbered by their positions" in update(real).err
    with pytest.raises(forebear.InputError, match="numbered by their positions"):
        forebear.update(index(), forebear.read("source.csv"))
    save_as_version_3(forebear.Forest(BY_PARENT, names="abc"))
    result = update(real)
    assert (result.code, "these are positions" in result.err) == (0, True)


@pytest.mark.parametrize("is_older", [False, True])
@pytest.mark.parametrize(
    "later",
    ["id,level\n7,1\n8,2\n9,2\n", "id,level,size\n7,1,4\n8,2,5\n9,2,6\n", "id,level,name\n7,1,\n8,2,\n9,2,\n"],
)
def test_an_outline_that_has_lost_its_names_is_refused(label, update, later, is_older):
    label("id,level,name\n7,1,Ann\n8,2,Bo\n9,2,Cy\n", "--outline-column", "level")
    if is_older:
        save_as_version_3(forebear.read("source.csv", outline_column="level"))
    assert "the index has names and the source has none" in update(later, "--outline-column", "level").err
    assert update("id,level,title\n7,1,Ann\n8,2,Bo\n9,2,Di\n", "--outline-column", "level").code == 0
    assert update(later, "--outline-column", "level", "--name-column", "id").code == 0


@pytest.mark.parametrize("flags", [[], ["--keep", "stock"], ["--keep", "STOCK"]])
def test_titles_may_change_their_case(cli, label, update, flags):
    label(TEAM, "--keep", "stock", "--parent-column", "coach")
    header, rows = TEAM.split("\n", 1)
    result = update(f"{header.upper()}\n{rows.replace('7', '8')}", *flags)
    assert result.err == "note: the source's column 'STOCK' is kept as 'stock', as in the index\n"
    assert (index().to_arrow()["stock"].to_pylist(), index().parents.tolist()) == ([5, 6, 8], BY_COACH)
    assert cli("check", "index.parquet", "source.csv").code == 0
    in_python = forebear.update(index(), forebear.read("source.csv", keep="stock", parent_column="coach")).to_index()
    assert len(in_python.changes_since(index())) == 0


def test_two_kept_titles_that_differ_by_case_are_not_confused(label, update):
    label("id,parent,stock,STOCK\n1,,5,6\n2,1,7,8\n", "--keep", "*")
    assert "keeps the column 'stock' and the source, as read, has none" in update("id,parent,STOCK\n1,,6\n2,1,8\n").err


def column(values, kind):
    return pa.array([*values, None], kind)


@pytest.mark.parametrize(
    ("before", "after", "changed", "is_type_kept"),
    [
        (column([1, 2], "duration[s]"), column([1, 2000], "duration[ms]"), [0], False),
        (column([1, 2], "duration[s]"), column([1000, 2000], "duration[ms]"), [], True),
        (column([1000, 2], "duration[ms]"), column([1, 2], "duration[s]"), [1], True),
        (column([2**62, 2], "duration[s]"), column([0, 2 * 10**9 + 1], "duration[ns]"), [0, 1], False),
        (column([1, 2], "int64"), column([1, 2], "duration[s]"), [0, 1], False),
        (column([1, 2], "duration[s]"), column([1, 2], "int64"), [0, 1], False),
        (column([1, -2], "timestamp[ms]"), column([1000, -2000], "timestamp[us]"), [], True),
        (column([1, -2], "timestamp[ms]"), column([1000, -2], "timestamp[us]"), [1], False),
        (column([1, 2], pa.timestamp("ms", "UTC")), column([1000, 2000], pa.timestamp("us", "Asia/Tokyo")), [], True),
        (column([1, 2], pa.timestamp("ms", "UTC")), column([1, 2], "timestamp[ms]"), [0, 1], False),
        (column([1, 2], "time32[ms]"), column([1000, 2], "time64[us]"), [1], False),
        (column([datetime(2024, 1, 1), None], "timestamp[us]"), column([date(2024, 1, 1), None], "date32"), [], True),
        (column([1000, 0], "timestamp[ms]"), column(["1970-01-01 00:00:01", None], "string"), [1], True),
        (column([Decimal("0.10"), Decimal(2)], None), column([Decimal("0.100"), Decimal("2.001")], None), [1], False),
    ],
    ids=lambda each: str(getattr(each, "type", "")),
)
def test_values_are_compared_with_their_units(before, after, changed, is_type_kept):
    forest = forebear.Forest(BY_PARENT)
    old = forebear.label(keeping(forest, x=before), bits=31).to_index()
    new = forebear.update(old, keeping(forest, x=after)).to_index()
    assert new.changes_since(old)["id"].to_pylist() == changed
    assert new._columns["x"].equals(after.cast(before.type) if is_type_kept else after)


def test_check_compares_with_units_too(cli):
    def source(values, kind):
        pq.write_table(pa.table({"id": [1, 2], "parent": [None, 1], "x": pa.array(values, kind)}), "source.parquet")
        return "source.parquet"

    cli("label", source([1, 2], "duration[s]"), "--keep", "x", "-o", "index.parquet")
    assert cli("check", "index.parquet", source([1000, 2000], "duration[ms]")).code == 0
    assert "'1 ms' in the source and '1 s' in" in cli("check", "index.parquet", source([1, 2], "duration[ms]")).err
