"""Bad rows, names that are taken or hostile, and bad arguments. Each refusal leaves the database as it was."""

import sys
from urllib.parse import quote as escaped

import psycopg
import pytest

import forebear
from impl.databases.databases import differences, quote

SMALL = {1: None, 2: 1, 3: 2}


def assert_refused(database, cause, table="tree", **options):
    before = database.dump()
    with pytest.raises(forebear.InputError, match=cause):
        database.sync(table, **options)
    assert database.dump() == before


@pytest.mark.parametrize("is_synced", [False, True])
def test_rows_that_are_no_forest_are_named(database, is_synced):
    database.create(SMALL)
    if is_synced:
        database.sync()
    for rows, cause in [
        ([(8, 9), (9, 8)], "node 8 is its own ancestor.* 8 → 9 → 8"),
        ([(8, 8)], "node 8 is its own ancestor"),
        ([(8, 77), (9, 0)], r"the row with the id 8 has the parent 77, which is no row's id \(2 rows"),
        ([(8, 1), (8, 2)], "the id 8 is repeated"),
        ([(None, 3)], "a row with the parent 3 has no id"),
    ]:
        database.insert("tree (id, parent)", rows)
        assert_refused(database, f"^the table 'tree': {cause}")
        database.run("DELETE FROM tree WHERE id > 3 OR id IS NULL")


def test_the_users_own_label_and_depth_stay(database):
    database.run("CREATE TABLE tree (id integer, parent integer, label text, depth real, width text, start text)")
    database.insert("tree", rows := [(1, None, "a", 0.5, "b", "c"), (2, 1, "d", 1.5, "e", "f")])
    database.sync()
    assert (sorted(row[:6] for row in database.rows("SELECT * FROM tree")), database.rows(differences())) == (rows, [])


def test_a_parent_that_only_a_collation_matches_is_to_be_spelled_anew(sqlite):
    sqlite.create({"Tools": None, "saws": "tools"}, "text COLLATE NOCASE")
    assert_refused(sqlite, "the parent 'tools', which is no row's id; spell it exactly as the id")


def test_a_renamed_table_is_told_how_to_start_afresh(sqlite):
    sqlite.create(SMALL)
    sqlite.sync()
    sqlite.run("ALTER TABLE tree RENAME TO wood")
    assert_refused(sqlite, "if the table was renamed or copied, remove what sync added", "wood")


@pytest.mark.parametrize("database", ["postgresql", "sqlite"], indirect=True)
def test_an_index_of_the_users_in_the_place_of_ours_is_not_dropped(database):
    database.create(SMALL)
    database.sync()
    database.run("DROP INDEX tree_forebear_index", "CREATE UNIQUE INDEX tree_forebear_index ON tree (parent)")
    assert_refused(database, "needs the name 'tree_forebear_index'")


def test_a_connection_in_pipeline_mode(postgresql):
    postgresql.create(SMALL)
    with postgresql.connection.pipeline(), pytest.raises(forebear.InputError, match="is in pipeline mode"):
        postgresql.sync()


def test_an_empty_file_that_is_named_for_duckdb_does_not_become_one_of_sqlite(cli, tmp_path):
    (path := tmp_path / "empty.duckdb").touch()
    assert "DuckDB: " in cli("sync", path, "tree").err


def test_a_name_that_the_user_has_taken_is_refused(database):
    database.create(SMALL)
    for ending in ("descendants", "ancestors", "forebear", "forebear_tiers", "forebear_index"):
        for kind in ("TABLE", "VIEW"):
            database.run(f"CREATE {kind} tree_{ending} AS SELECT * FROM tree")
            assert_refused(database, f"the name 'tree_{ending}', which is taken")
            database.run(f"DROP {kind} tree_{ending}")
    database.sync()
    database.run("CREATE TABLE twin AS SELECT * FROM tree")
    assert_refused(database, "a column 'forebear_label' that no sync under this name added", "twin")
    database.run("DROP VIEW tree_ancestors", "CREATE VIEW tree_ancestors AS SELECT * FROM tree")
    assert_refused(database, "the name 'tree_ancestors', which is taken")


@pytest.mark.parametrize(
    "name", ['a"; DROP TABLE tree; --', "%s %(x)s ? :y $1 {0} '\\", "Order.By", "é\n/* [int]", "label"]
)
def test_names_stay_names(database, name):
    database.create(SMALL)
    has_schemas = database.placeholder == "%s" or database.argument.endswith("duckdb")
    database.run(f"CREATE SCHEMA {quote(name)}" if has_schemas else f"ATTACH ':memory:' AS {quote(name)}")
    key, parent = quote(name), quote(f"{name}!")
    for schema, argument in ("", name), (f"{quote(name)}.", f"{quote(name)}.{quote(name)}"):
        table, views = schema + quote(name), [schema + quote(name + end) for end in ("_descendants", "_ancestors")]
        database.run(f"CREATE TABLE {table} AS SELECT id AS {key}, parent AS {parent} FROM tree")
        assert database.sync(argument, id_column=name, parent_column=f"{name}!")["updated"] == 3
        assert not database.sync(argument)["changed"]
        assert database.rows(differences(table, views=views, key=key, parent=parent)) == []


@pytest.mark.parametrize("database", ["postgresql", "duckdb"], indirect=True)
def test_a_dot_names_a_schema_unless_a_table_has_it(database):
    database.run("CREATE SCHEMA shop")  # as DuckDB's file is called
    catalog = "shop." * database.argument.endswith("duckdb")
    database.run(f"CREATE TABLE {catalog}shop.tree AS SELECT 1 AS id, 0 AS parent")
    assert database.sync("shop.tree")["updated"] == 1
    assert database.rows(f"SELECT * FROM {catalog}shop.tree_ancestors") == [(1, 1, 0)]
    database.run('CREATE TABLE "shop.tree" (id integer, parent integer)')
    with pytest.raises(forebear.InputError, match=r'two tables; write "\w+"."shop.tree" or "shop"."tree"'):
        database.sync("shop.tree")
    with pytest.raises(forebear.InputError, match="no schema 'shpo'"):
        database.sync("shpo.copy", index=forebear.label([-1]))


def test_long_names_are_kept_apart(postgresql):
    for name in ("é" * 31 + "a", "é" * 31 + "b"):
        postgresql.run(f"CREATE TABLE {name} AS SELECT '{name}' AS id, NULL::text AS parent")
        assert postgresql.rows(differences(name, views=postgresql.sync(name)["views"])) == []
        assert not postgresql.sync(name)["changed"]
    assert_refused(postgresql, "limit of 63 bytes", "é" * 32, index=forebear.label([-1]))


def test_a_trigger_that_changes_what_is_written_undoes_the_sync(sqlite):
    sqlite.create(SMALL)
    sqlite.sync()
    sqlite.become(SMALL | {3: 1})
    for change, cause in [
        ("UPDATE tree SET forebear_label = old.forebear_label WHERE id = 3", "the id 3 is not as it was written"),
        ("UPDATE tree SET parent = 3 WHERE id = 2", "the id 2 is not as it was written"),
        ("DELETE FROM tree WHERE id = 2", "the number of rows"),
    ]:
        sqlite.run(f"CREATE TRIGGER meddle AFTER UPDATE OF forebear_depth ON tree BEGIN {change}; END")
        assert_refused(sqlite, cause)
        sqlite.run("DROP TRIGGER meddle")


def test_two_ids_that_the_database_takes_for_one_are_refused(sqlite):
    sqlite.create({"a": None, "A": None}, "text COLLATE NOCASE")
    assert_refused(sqlite, "(?i)the id 'a' .* two of the ids for one")


def test_rows_that_a_policy_hides_stop_the_sync(postgresql):
    postgresql.create(SMALL)
    postgresql.run("ALTER TABLE tree ENABLE ROW LEVEL SECURITY", "GRANT ALL ON tree TO PUBLIC", "BEGIN")
    postgresql.run("CREATE ROLE clerk", "GRANT USAGE ON SCHEMA public TO clerk", "SET ROLE clerk")
    assert_refused(postgresql, "row-level security")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("'{}'", "has been altered"),
        ("replace(forebear_settings, '\"bits\": 31', '\"bits\": 3')", "has been altered"),
        ("replace(forebear_settings, '\"version\": 1', '\"version\": 2')", "a later release"),
    ],
)
def test_settings_that_no_sync_wrote_are_refused(sqlite, change, cause):
    sqlite.create(SMALL)
    sqlite.sync()
    sqlite.run(f"UPDATE tree_forebear SET forebear_settings = {change}")
    assert_refused(sqlite, cause)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["trees"], "there is no table 'trees'"),
        ([""], "cannot be the name of a table"),
        (["shown"], "no ordinary table"),
        (["ratings"], "the columns 'id', 'stars'; say which to use with --id-column and --parent-column"),
        (["tree", "--parent-column", "up"], "but no column 'up'"),
        (["tree", "--id-column", "id", "--parent-column", "id"], "both the ids and the parents"),
        (["tree", "--bits", "64"], "from 1 to 63"),
        (["tree", "--bits", "1"], "the least that would do is --bits"),
    ],
)
def test_wrong_arguments(cli, sqlite, arguments, cause):
    sqlite.create(SMALL)
    sqlite.run("CREATE VIEW shown AS SELECT * FROM tree", "CREATE TABLE ratings (id, stars)")
    result = sqlite.command(cli, *arguments)
    assert (result.code, result.out) == (2, "")
    assert cause in result.err


def test_what_is_no_database(cli, tmp_path):
    (tmp_path / "tree.csv").write_text("id,parent\n")
    (tmp_path / "cut.db").write_bytes(b"SQLite format 3\0" + b"x" * 200)
    for name, cause in ("missing.db", "there is no file"), ("tree.csv", "is no database"), ("cut.db", "SQLite: "):
        assert cause in cli("sync", tmp_path / name, "tree").err
    assert not (tmp_path / "missing.db").exists()


@pytest.mark.parametrize(
    ("database", "driver"), [("postgresql", "psycopg"), ("duckdb", "duckdb")], indirect=["database"]
)
def test_a_missing_driver_names_its_extra(cli, database, driver, monkeypatch):
    database.create(SMALL)
    monkeypatch.setitem(sys.modules, driver, None)
    assert f'pip install ".[{type(database).__name__.lower()}]"' in database.command(cli, "tree").err


@pytest.mark.parametrize("password", ["hunter2", "hunter2%zz", "hunter 2", "hunter2/x", "hunter2?x", "x@hunter2"])
def test_no_message_has_the_password(cli, server, password, monkeypatch):
    def connect_only_to_the_server(url, **options):
        assert "{host}:{port}".format(**psycopg.conninfo.conninfo_to_dict(url)) == host
        return connect(url, **options)

    connect = psycopg.connect
    monkeypatch.setattr(psycopg, "connect", connect_only_to_the_server)
    place = server.url.rpartition("@")[2]
    host = place.partition("/")[0]
    for arguments in [
        [f"postgresql://forebear:{escaped(password, safe='')}@{place}", "tree"],
        [f"postgresql://forebear:{password}@{place}", "tree"],
        [f"postgresql+psycopg://forebear:{password}@{place}?nonsense=1", "tree"],
        [f"postgres://{host}?user=forebear&password={password}", "tree"],
        [f"mysql://forebear:{password}@{place}", "tree"],
        [f"forebear:{password}@{place}", "tree"],
        [f"host=127.0.0.1 password={password}", "tree"],
        ["tree", f"postgresql://forebear:{password}@{place}"],
        ["new.db", "tree", "--from", f"postgresql://forebear:{password}@{place}"],
    ]:
        result = cli("sync", *arguments)
        assert (result.code, "hunter" in result.out + result.err) == (2, False), result.err
    with pytest.raises(forebear.InputError, match="an open connection") as refusal:
        forebear.sync(f"postgresql://forebear:{password}@{place}", "tree")
    assert "hunter" not in str(refusal.value)
