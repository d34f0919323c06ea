"""`forebear update` as a user meets it: what it counts and lists, what it refuses, and what it never loses."""

import errno
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import forebear
from forebear._index import updating
from impl.index.changing import changed, labels_by_id, random_hierarchy, write_source
from impl.index.samples import FILE_TYPES, written
from manual import ROOT, blocks, run_examples

STOCK = "id,parent,name,price\n1,,stock,\n2,1,tools,\n3,1,seeds,\n4,2,spades,12.5\n5,3,basil,2\n"
GROWN = STOCK + "6,3,mint,3\n"
IN_PLACE = "update", "index.parquet", "source.csv", "-o", "index.parquet", "--changes", "changes.csv"

needs_locks = pytest.mark.skipif(sys.platform == "win32", reason="needs flock and SIGKILL")


@pytest.fixture(autouse=True)
def stock(cli, tmp_path, monkeypatch):
    """The working folder has a source, its index, and the changes of an earlier update."""
    monkeypatch.chdir(tmp_path)
    source(STOCK)
    assert cli("label", "source.csv", "--bits", 31, "--keep", "price", "-o", "index.parquet").code == 0
    written(Path("changes.csv"), "earlier changes\n")


def source(text):
    return written(Path("source.csv"), text)


def folder():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def refusal(cli, *arguments):
    """The message of a command that must fail and leave every file as it was."""
    before, result = folder(), cli(*arguments)
    assert (result.code, result.out, folder()) == (2, "", before)
    return result.err


@pytest.mark.parametrize("suffix", FILE_TYPES)
def test_any_mix_of_changes_is_counted_listed_and_checked(cli, suffix):
    hierarchy, path = random_hierarchy(200, 6), Path(f"index.{suffix}")
    cli("label", write_source(Path("source.csv"), hierarchy), "--bits", 14, "-o", path)
    for seed in range(3):
        old, hierarchy = forebear.load(path), changed(hierarchy, 25, seed)
        write_source(Path("source.csv"), hierarchy, names=dict.fromkeys(list(hierarchy)[:9], "renamed"))
        facts = json.loads(cli("update", path, "source.csv", "-o", path, "--changes", "changes.parquet", "--json").out)
        new = forebear.load(path)
        before, after = labels_by_id(old), labels_by_id(new)
        untouched = len(before.items() & after.items())
        counts = len(after.keys() - before), len(before.keys() - after), len(before.keys() & after) - untouched
        assert (facts["added"], facts["removed"], facts["relabeled"], facts["untouched"]) == (*counts, untouched)
        assert 0 < min(counts) <= max(counts) < untouched
        assert 0 < facts["room_left"] < 1
        assert (new.decoder, new.to_arrow().schema.types) == (old.decoder, old.to_arrow().schema.types)
        assert (facts["previous_checksum"], new.previous_checksum) == (old.checksum, old.checksum)
        assert facts["checksum"] == new.checksum
        assert pq.read_table("changes.parquet").to_pylist() == new.changes_since(old).to_pylist()
        assert len(pq.read_table("changes.parquet")) == sum(counts) + facts["altered"]
        assert cli("check", path, "source.csv").code == 0
        forebear.update(old, forebear.read("source.csv")).save("by_python.csv")
        assert forebear.load("by_python.csv").checksum == new.checksum


def test_the_same_rows_in_another_order_change_nothing(cli):
    header, *rows = STOCK.splitlines(keepends=True)
    source(header + "".join(reversed(rows)))
    assert "0 added, 0 relabeled and 5 with their labels untouched; 0 removed" in cli(*IN_PLACE).out
    assert len(Path("changes.csv").read_text().splitlines()) == 1


def test_kept_columns_stay_and_their_changes_are_listed(cli):
    old = forebear.load("index.parquet")
    source(STOCK.replace("12.5", "13"))
    result = cli(*IN_PLACE, "--keep", "parent")
    assert "does not keep 'parent'" in result.err
    new = forebear.load("index.parquet")
    assert new.to_arrow().schema.field("price").type == old.to_arrow().schema.field("price").type
    [row] = new.changes_since(old).to_pylist()
    assert (row["change"], row["id"], row["old_price"], row["new_price"]) == ("update", "4", 12.5, 13)
    assert row["old_label"] == row["new_label"]


def test_a_new_type_gets_a_note(cli):
    source(STOCK.replace("12.5", "free"))
    assert "is now text; change the type" in cli(*IN_PLACE).err
    assert cli("check", "index.parquet", "source.csv").code == 0


def test_ids_match_as_integers_and_as_text(cli):
    pq.write_table(pa.table({"id": [0, 1, 2], "parent": [None, 0, 0]}), "source.parquet")
    cli("label", "source.parquet", "--bits", 31, "-o", "index.parquet")
    assert "3 with their labels untouched" in cli("update", "index.parquet", "source.parquet", "-o", "same.csv").out
    source("id,parent\n0,\n1,0\n2,0\nx,2\n")
    result = cli(*IN_PLACE)
    assert "1 added, 0 relabeled" in result.out
    assert "were integers and are now text" in result.err


def test_paths_serve_as_ids(cli):
    flags = "--path-column", "path"
    cli("label", source("path\na\na/b\na/c\n"), *flags, "--bits", 31, "-o", "index.parquet")
    source("path\na\na/aa\na/c\na/b\n")
    assert "1 added, 0 relabeled and 3 with" in cli(*IN_PLACE, *flags).out


def test_too_few_bits(cli):
    assert "would do is --bits 3" in refusal(cli, "label", "source.csv", "--bits", 2, "-o", "index.parquet")


@pytest.mark.parametrize("scheme", ["paper", "tight"])
def test_an_index_made_without_bits(cli, scheme):
    cli("label", "source.csv", "--scheme", scheme, "-o", "index.parquet")
    assert "afresh with --bits 31" in refusal(cli, *IN_PLACE)


@pytest.mark.parametrize("version", [1, 2])
def test_an_index_of_an_earlier_version(cli, version):
    released = Path(__file__).with_name(f"version_{version}") / "paper.parquet"
    assert "made without --bits" in refusal(cli, "update", released, *IN_PLACE[2:])


@pytest.mark.parametrize(
    ("name", "text"), [("tree.xml", "<a><b/><b/></a>"), ("tree.json", '{"name": "a", "children": [{"name": "b"}]}')]
)
def test_ids_that_are_only_positions(cli, name, text):
    command = "update", "index.parquet", written(Path(name), text), *IN_PLACE[3:]
    assert "give each node an id" in refusal(cli, *command)
    assert "cannot match them" in cli("label", name, "--bits", 31, "-o", "index.parquet").err
    assert "positions" in refusal(cli, *command)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("id,parent,name,price\na,,x,1\nb,a,y,2\n", "they share none; see that it is the right file"),
        ("id,parent,name\n1,,stock\n2,1,tools\n", "keeps the column 'price' and the source, as read, has none"),
        ("id,parent,price\n1,,1\n2,1,2\n", "the index has names and the source has none"),
        (STOCK + "6,7,a,1\n7,6,b,1\n", "cycle"),
    ],
)
def test_a_source_that_cannot_be_meant(cli, text, advice):
    source(text)
    assert advice in refusal(cli, *IN_PLACE)


def test_a_source_that_shares_almost_no_id(cli):
    cli("label", write_source(Path("source.csv"), dict.fromkeys(range(100))), "--bits", 31, "-o", "index.parquet")
    write_source(Path("source.csv"), dict.fromkeys(range(91, 191)))
    assert "they share 9;" in refusal(cli, *IN_PLACE)
    write_source(Path("source.csv"), dict.fromkeys(range(90, 190)))
    assert cli(*IN_PLACE).code == 0


def test_a_forest_that_no_longer_fits(cli):
    cli("label", "source.csv", "--bits", 5, "-o", "index.parquet")
    source(STOCK + "".join(f"{node},1,x,1\n" for node in range(6, 40)))
    assert "no longer fits the index's labels of 5 bits; label the source afresh" in refusal(cli, *IN_PLACE)


@pytest.mark.parametrize(
    ("output", "changes", "advice"),
    [
        ("source.csv", "changes.csv", "also an input"),
        ("new.csv", "source.csv", "also an input"),
        ("new.csv", "index.parquet", "also an input"),
        ("new.csv", "new.csv", "give each its own file"),
        ("index.parquet", "changes.txt", "end its name with"),
        ("index.parquet", "absent/changes.csv", "folder does not exist"),
    ],
)
def test_outputs_that_would_lose_something(cli, output, changes, advice):
    assert advice in refusal(cli, *IN_PLACE[:3], "-o", output, "--changes", changes)


def test_what_python_refuses():
    old, twice = forebear.label([-1, 0], bits=31), forebear.Forest([-1, 0, 0], ids=[0, 1, 1])
    for index, forest, advice in [
        ("index.parquet", [-1], "open a file with forebear.load"),
        (forebear.label([-1, 0]), [-1, 0], "made without bits"),
        (forebear.load("index.parquet"), forebear.read("source.csv"), "read it with keep='price'"),
        (old, twice, "repeated in the source"),
        (forebear.label(twice, bits=31), [-1, 0], "repeated in the index"),
    ]:
        with pytest.raises(forebear.InputError, match=advice):
            forebear.update(index, forest)
    old.save("other.csv")
    with pytest.raises(forebear.InputError, match="neither is an update of the other"):
        forebear.load("index.parquet").changes_since(forebear.load("other.csv"))


def test_a_full_disk_leaves_both_files(cli, monkeypatch):
    def full_after_the_changes(descriptor):
        if next(flushes):
            raise OSError(28, "No space left on device")

    flushes = iter([False, True])
    monkeypatch.setattr(os, "fsync", full_after_the_changes)
    source(GROWN)
    assert "index.parquet: No space left" in refusal(cli, *IN_PLACE)


@pytest.mark.parametrize("suffix", FILE_TYPES)
def test_later_updates_set_the_changes_aside(cli, suffix):
    def run(text):
        source(text)
        facts = json.loads(cli(*IN_PLACE[:-1], f"changes.{suffix}", "--json").out)
        return facts["earlier_changes"], folder()[f"changes.{suffix}"]

    (none, first), (one, empty), (still_none, third), (two, _) = map(run, [GROWN, GROWN, STOCK, GROWN])
    assert [none, one, still_none, two] == [None, f"changes.1.{suffix}", None, f"changes.2.{suffix}"]
    assert (folder()[one], folder()[two]) == (first, third)
    assert len({first, empty, third}) == 3
    Path(one).unlink()
    assert f"are kept as changes.3.{suffix}" in cli(*IN_PLACE[:-1], f"changes.{suffix}").err


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("failing", ["changes.1.csv", "changes.csv", "index.parquet"])
def test_a_file_that_cannot_be_replaced_leaves_all_as_they_were(cli, monkeypatch, failing, has_links):
    def refuse(*paths):
        raise OSError(errno.EPERM, "Operation not permitted")

    def replace(draft, path):
        return refuse() if path.name == failing else rename(draft, path)

    source(GROWN)
    assert cli(*IN_PLACE).code == 0
    rename = Path.replace
    monkeypatch.setattr(Path, "replace", replace)
    if not has_links:
        monkeypatch.setattr(Path, "hardlink_to", refuse)
    source(STOCK)
    assert f"{failing}: Operation not permitted" in refusal(cli, *IN_PLACE)


KILLED_AT_A_RENAMING = """
import os, signal, sys
from forebear._cli.main import main

renamings_left = int(sys.argv[1])

def count_down(event, arguments):
    global renamings_left
    if event == "os.rename" and str(arguments[0]).endswith(".part"):
        if renamings_left == 0:
            os.kill(os.getpid(), signal.SIGKILL)
        renamings_left -= 1

sys.addaudithook(count_down)
main(sys.argv[2:])
"""


@needs_locks
@pytest.mark.parametrize("renamings", [1, 2])
def test_a_kill_loses_no_changes_and_doubles_none(cli, renamings):
    source(STOCK.replace("basil", "sage"))
    assert cli(*IN_PLACE).code == 0
    source(GROWN)
    before = folder()
    killed = subprocess.run([sys.executable, "-c", KILLED_AT_A_RENAMING, str(renamings), *IN_PLACE])
    assert killed.returncode == -signal.SIGKILL
    left = folder()
    assert left["index.parquet"] == before["index.parquet"]
    assert "1 added" in cli(*IN_PLACE).out
    assert left["changes.csv"] == [before, folder()][renamings - 1]["changes.csv"]
    assert {path.read_bytes(): path.name for path in Path().glob("changes.*.csv")} == {
        before["changes.csv"]: "changes.1.csv"
    }
    assert not Path("changes.2.csv").exists()


def during_the_update(monkeypatch, action):
    """Run the action once, after the next update has read its index and before it writes."""

    def interrupted(*arguments):
        monkeypatch.setattr(updating, "updated", updated)
        action()
        return updated(*arguments)

    updated = updating.updated
    monkeypatch.setattr(updating, "updated", interrupted)


@needs_locks
def test_the_second_of_two_updates_at_once_is_refused(cli, monkeypatch):
    def second_update():
        command = [sys.executable, "-m", "forebear", "update", "link.parquet", "source.csv", "-o", "link.parquet"]
        seconds.append(subprocess.run(command, capture_output=True, text=True))

    seconds = []
    Path("link.parquet").symlink_to("index.parquet")
    during_the_update(monkeypatch, second_update)
    source(GROWN)
    assert "1 added" in cli(*IN_PLACE).out
    assert seconds[0].returncode == 2
    assert "another update is writing link.parquet" in seconds[0].stderr
    assert sorted(folder()) == ["changes.csv", "index.parquet", "link.parquet", "source.csv"]


@needs_locks
def test_a_lock_that_cannot_be_taken_is_named_as_the_cause(cli, monkeypatch):
    def no_locks(*arguments):
        raise OSError(errno.ENOLCK, "No locks available")

    Path(".index.parquet.lock").mkdir()
    result = cli(*IN_PLACE)
    assert result.code == 2
    assert "cannot lock index.parquet against other updates: its lock file" in result.err
    assert ".index.parquet.lock cannot be opened (Is a directory); delete it" in result.err
    Path(".index.parquet.lock").rmdir()
    monkeypatch.setattr("fcntl.flock", no_locks)
    assert "its file system gives no lock (No locks available)" in refusal(cli, *IN_PLACE)


@needs_locks
def test_a_lock_file_that_another_user_has_left_is_no_obstacle(cli, monkeypatch):
    def read_only(path, mode="r", *arguments, **keywords):
        if path.suffix == ".lock" and path.exists() and mode != "rb":
            raise OSError(errno.EACCES, "Permission denied")
        return open_path(path, mode, *arguments, **keywords)

    Path(".index.parquet.lock").touch()
    open_path = Path.open
    monkeypatch.setattr(Path, "open", read_only)
    assert cli(*IN_PLACE).code == 0


def test_an_index_that_is_replaced_during_an_update_stays(cli, monkeypatch):
    during_the_update(monkeypatch, lambda: forebear.label([-1]).save("index.parquet"))
    assert "another program changed index.parquet" in cli(*IN_PLACE).err
    assert (len(forebear.load("index.parquet")), Path("changes.csv").read_text()) == (1, "earlier changes\n")


def test_the_second_of_two_updates_in_python_is_refused():
    first, second = (
        forebear.update(forebear.load("index.parquet"), forebear.read(source(text), keep=["price"]))
        for text in (GROWN, STOCK)
    )
    first.save("index.parquet")
    with pytest.raises(forebear.InputError, match=r"another program changed index\.parquet"):
        second.save("index.parquet")
    assert len(forebear.load("index.parquet")) == 6
    second.save("elsewhere.parquet")
    forebear.update(first, second.forest).save("index.parquet")
    assert len(forebear.load("index.parquet")) == 5


def test_two_long_names_that_begin_alike_do_not_share_a_lock(cli):
    assert cli(*IN_PLACE[:3], "-o", "x" * 200 + ".csv", "--changes", "x" * 200 + "_changes.csv").code == 0


def test_the_examples_of_the_manual_run(cli, tmp_path):
    shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    run_examples("updating.md", cli)
    assert [Path("changes.csv").read_text()] == blocks("updating.md", "csv")
