"""A table of the user's: what a sync writes, what it remembers, and what it repairs."""

import json
import random
import sqlite3
from contextlib import nullcontext
from uuid import UUID

import psycopg
import pytest

import forebear
from forebear._databases import own_table
from forebear._kernels.engine import forced
from impl.databases.databases import differences
from impl.index.changing import changed, random_hierarchy

SMALL = {1: None, 2: 1, 3: 1, 4: 2}


def labels(database):
    return {node: rest for node, *rest in database.rows("SELECT id, forebear_label, forebear_depth FROM tree")}


def test_later_syncs_keep_most_labels_and_write_only_the_rows_that_differ(database):
    hierarchy = random_hierarchy(200, 7)
    database.create(hierarchy)
    assert database.sync()["updated"] == 200
    for seed in range(3):
        before = labels(database)
        database.become(hierarchy := changed(hierarchy, 10, seed))
        assert database.rows(differences()) != []
        stale, foreseen = database.dump(), database.sync(check=True)
        assert database.dump() == stale

        summary = database.sync()
        assert (summary, summary["changed"], summary["defined"]) == (foreseen, True, [])
        assert summary["updated"] == sum(before.get(node) != now for node, now in labels(database).items()) < 100
        assert database.rows(differences()) == []


def test_a_second_sync_writes_nothing(database):
    database.create(SMALL)
    database.sync()
    synced = database.dump()
    assert (database.sync()["changed"], database.dump()) == (False, synced)


def test_rows_that_do_not_differ_are_not_touched(postgresql):
    postgresql.create(SMALL)
    postgresql.sync()
    versions = postgresql.rows("SELECT id, xmin FROM tree ORDER BY id")
    postgresql.insert("tree (id, parent)", [(5, 1)])
    postgresql.sync()
    assert postgresql.rows("SELECT id, xmin FROM tree WHERE id < 5 ORDER BY id") == versions


def test_labels_that_were_tampered_with_or_copied_are_put_right(database):
    database.create(random_hierarchy(60, 6))
    database.sync()
    for fault in [
        "UPDATE tree SET forebear_label = 5",
        "UPDATE tree SET forebear_label = 2147483647 - id, forebear_depth = -id",
        "UPDATE tree SET forebear_label = CASE WHEN id % 2 = 0 THEN -forebear_label END WHERE id > 9",
        "UPDATE tree SET forebear_label = other.forebear_label FROM tree AS other WHERE other.id = 59 - tree.id",
        "INSERT INTO tree SELECT id + 100, parent, forebear_label, forebear_depth FROM tree",
        "UPDATE tree_forebear_tiers SET step = step + 1",
        "DELETE FROM tree_forebear_tiers WHERE first_label = 0",
    ]:
        database.run(fault)
        assert database.sync()["changed"], fault
        assert database.rows(differences()) == [], fault


@pytest.mark.parametrize(("bits", "compiled"), [(9, False), (12, False), (31, False), (63, False), (31, True)])
def test_any_integers_serve_as_old_labels(sqlite, bits, compiled):
    sqlite.create(random_hierarchy(40, 6))
    sqlite.sync(bits=bits)
    rng = random.Random(bits)
    for _ in range(15):
        old = [label for label, _ in labels(sqlite).values()]
        for node in rng.sample(range(40), rng.choice([1, 3, 40])):
            near = min(rng.choice(old) + rng.randint(-3, 3), 2**63 - 1)
            label = rng.choice([rng.choice(old), near, rng.randrange(2**bits), 2**63 - 1, -(2**63)])
            sqlite.run(f"UPDATE tree SET forebear_label = {label} WHERE id = {node}")
        with forced(compiled=compiled):
            sqlite.sync()
        assert sqlite.rows(differences()) == []


@pytest.mark.parametrize("value", ["'text'", "0.5", "CAST(CAST(forebear_label AS TEXT) AS BLOB)"])
def test_what_is_no_integer_in_sqlite_is_no_label(sqlite, value):
    sqlite.create(SMALL)
    sqlite.sync()
    sqlite.run(f"UPDATE tree SET forebear_label = {value} WHERE id = 4")
    assert (sqlite.sync()["updated"], sqlite.rows(differences())) == (1, [])


@pytest.mark.parametrize(
    ("kind", "spelled"),
    [
        ("smallint", lambda node: node - 5),
        ("bigint", lambda node: 2**63 - 1 - node),
        ("numeric(12,2)", lambda node: node / 4),
        ("double precision", float),
        ("date", lambda node: f"2020-02-{node + 20}"),
        ("text", lambda node: ["7", "07", "7.0", "", " ", "NULL", "it's", 'a"\n\\.\n,', "é", "\\N"][node]),
        ("uuid", lambda node: str(UUID(int=(node + 10) * 2**124 % 2**128 + 0xABC))),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_ids_of_each_type(database, kind, spelled):
    hierarchy = {0: None} | {node: node // 2 for node in range(1, 10)}
    database.create({spelled(node): None if up is None else spelled(up) for node, up in hierarchy.items()}, kind)
    assert (database.sync()["depth"], database.rows(differences())) == (5, [])


def test_ids_of_mixed_types_in_sqlite(sqlite):
    sqlite.create({1: None, "two": 1, UUID(int=3).bytes: "two", 4.5: UUID(int=3).bytes}, kind="")
    assert (sqlite.sync()["depth"], sqlite.rows(differences())) == (4, [])


def test_a_parent_of_another_type_is_matched_by_its_spelling(database):
    database.run("CREATE TABLE tree (id integer, parent text)", "INSERT INTO tree VALUES (1, NULL), (2, '1')")
    assert database.sync()["depth"] == 2


@pytest.mark.parametrize("root", [{"1": "1"}, {"1": "0"}, {"1": "-1"}, {"1": ""}], ids=str)
def test_the_way_of_marking_a_root_is_found_and_remembered(sqlite, root):
    sqlite.create(root | {"2": "1"}, "text")
    assert sqlite.sync()["depth"] == 2
    sqlite.insert("tree (id, parent)", [("3", None), ("4", "3")])
    assert (sqlite.sync()["updated"], sqlite.sync()["changed"]) == (2, False)


def test_the_children_of_a_deleted_root_0_do_not_become_roots(sqlite):
    sqlite.create({0: None, 1: 0})
    sqlite.sync()
    sqlite.become({1: 0})
    with pytest.raises(forebear.InputError, match="the id 1 has the parent 0, which is no row's id"):
        sqlite.sync()


def test_the_flags_are_remembered_and_can_be_changed(cli, database):
    database.run("CREATE TABLE tree (id integer, parent integer, code text, coach text, buddy text)")
    database.insert("tree", [(1, None, "a", "b", None), (2, 1, "b", "c", "a"), (3, 1, "c", None, "a")])

    def synced(*flags):
        summary = json.loads(database.command(cli, "tree", "--json", *flags).out)
        assert database.rows(differences(key=summary["id_column"], parent=summary["parent_column"])) == []
        return [summary[key] for key in ("id_column", "parent_column", "bits", "changed")]

    assert synced("--id-column", "CODE", "--parent-column", "coach", "--bits", 20) == ["code", "coach", 20, True]
    assert synced() == ["code", "coach", 20, False]
    assert synced("--parent-column", "buddy") == ["code", "buddy", 20, True]
    assert synced("--id-column", "id", "--parent-column", "parent") == ["id", "parent", 20, True]


@pytest.mark.parametrize("titles", ["id parent_id", "tax_id parent_tax_id", "employee_id manager_id", "Id ParentId"])
def test_the_columns_are_found_by_their_titles(sqlite, titles):
    sqlite.run(f"CREATE TABLE tree (name, {titles.replace(' ', ', ')}, label)")
    assert "{id_column} {parent_column}".format(**sqlite.sync()) == titles


def test_when_the_room_runs_out_the_advice_works(cli, database):
    database.create(SMALL)
    database.sync(bits=6)
    database.become(random_hierarchy(100, 5))
    before, refused = database.dump(), database.command(cli, "tree")
    assert (refused.code, database.dump()) == (2, before)
    assert "start afresh with --bits 31" in refused.err
    for bits in (31, 63, 31):
        assert (database.sync(bits=bits)["updated"], database.rows(differences())) == (100, [])


def test_wider_labels_keep_the_users_views_and_grants(postgresql):
    postgresql.create(SMALL)
    postgresql.sync()
    postgresql.run("CREATE VIEW mine AS SELECT * FROM tree_ancestors", "GRANT SELECT ON tree_descendants TO PUBLIC")
    postgresql.sync(bits=63)
    assert postgresql.rows(differences(views=["mine"])) == []
    assert postgresql.rows("SELECT has_table_privilege('public', 'tree_descendants', 'SELECT')") == [(True,)]


def test_what_is_missing_is_restored(database):
    database.create(SMALL)
    database.sync()
    cascade = " CASCADE" * (database.placeholder == "%s")
    for statements in [
        ["DROP VIEW tree_ancestors"],
        [f"DROP TABLE tree_forebear_tiers{cascade}"],
        [f"DROP TABLE tree{cascade}", "CREATE TABLE tree (id bigint, parent bigint)", "INSERT INTO tree VALUES (8, 0)"],
        ["ALTER TABLE tree RENAME TO former", "CREATE TABLE tree AS SELECT * FROM former", "DELETE FROM former"],
        ["ALTER TABLE tree RENAME id TO was", "ALTER TABLE tree ADD id bigint", "UPDATE tree SET id = was + 1"],
    ]:
        database.run(*statements)
        database.sync()
        assert (database.rows(differences()), database.sync()["changed"]) == ([], False), statements


def test_check_needs_no_right_to_write(cli, postgresql):
    postgresql.create(SMALL)
    read_only = f"{postgresql.argument}?options=-c%20default_transaction_read_only%3Don"
    assert cli("sync", read_only, "tree", "--check").code == 1
    assert "read-only" in cli("sync", read_only, "tree").err


def test_a_later_sync_needs_no_more_rights_than_the_manual_names(postgresql):
    postgresql.create(SMALL)
    postgresql.sync()
    postgresql.run(
        "BEGIN", "CREATE ROLE clerk", "GRANT USAGE ON SCHEMA public TO clerk", "UPDATE tree SET parent = 3 WHERE id = 4"
    )
    postgresql.run(
        "GRANT SELECT, UPDATE ON tree, tree_forebear TO clerk", "GRANT SELECT ON tree_forebear_tiers TO clerk"
    )
    postgresql.run("SET ROLE clerk")
    assert postgresql.sync()["changed"]


def test_a_partitioned_table(postgresql):
    postgresql.run("CREATE TABLE tree (id bigint, parent bigint) PARTITION BY HASH (id)")
    for part in range(2):
        postgresql.run(f"CREATE TABLE part{part} PARTITION OF tree FOR VALUES WITH (MODULUS 2, REMAINDER {part})")
    postgresql.insert("tree", SMALL.items())
    assert (postgresql.sync()["updated"], postgresql.rows(differences()), postgresql.sync()["changed"]) == (
        4,
        [],
        False,
    )


def test_an_application_compiles_at_its_first_sync_and_the_command_does_not(cli, sqlite, monkeypatch):
    asked = []
    monkeypatch.setattr(own_table, "_ROWS_WORTH_COMPILING", len(SMALL))
    monkeypatch.setattr(own_table, "forced", lambda compiled: nullcontext(asked.append(compiled)))
    sqlite.create(SMALL)
    assert (sqlite.command(cli, "tree").code, asked) == (0, [])
    assert (sqlite.sync()["changed"], asked) == (False, [True])


def test_check_tells_by_its_exit_code(cli, database):
    database.create(SMALL)
    assert [database.command(cli, "tree", *flags).code for flags in (["--check"], [], ["--check"])] == [1, 0, 0]
    database.become(SMALL | {5: 1})
    stale = database.command(cli, "tree", "--check")
    assert (stale.code, stale.out.splitlines()[-1]) == (1, "Out of date: a sync would leave 1 row updated.")


def test_the_ways_of_the_callers_connection_do_not_matter_and_stay(sqlite, postgresql, monkeypatch):
    monkeypatch.setitem(sqlite3.converters, "UUID", lambda raw: UUID(raw.decode()))
    for database in (sqlite, postgresql):
        database.create({UUID(int=2**127 + 10).hex: None, UUID(int=2**127 + 11).hex: UUID(int=2**127 + 10).hex}, "uuid")
    sqlite._connection.close()
    sqlite._connection = sqlite3.connect(sqlite.argument, detect_types=sqlite3.PARSE_DECLTYPES)
    sqlite.connection.row_factory, sqlite.connection.text_factory = lambda cursor, row: {"row": row}, bytes
    half_read = sqlite.connection.execute("SELECT 'a' FROM tree")
    postgresql.connection.row_factory, postgresql.connection.cursor_factory = (
        psycopg.rows.dict_row,
        psycopg.ClientCursor,
    )
    assert sqlite.sync()["updated"] == postgresql.sync()["updated"] == 2
    assert (half_read.fetchone(), sqlite.rows("SELECT 'a'")) == ({"row": (b"a",)}, [{"row": (b"a",)}])
