"""A table that is made from an index."""

import json
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pyarrow as pa
import pytest

import forebear
from impl.databases.databases import differences
from impl.index.changing import changed, forest_of, random_hierarchy
from impl.index.kept_samples import KEPT
from impl.index.samples import SHOP, keeping, saved

PAIR = forebear.Forest([-1, 0], ids=["1.1", "1.10"], names=["@a", "-20% off"])


def index_of(forest, **kept):
    return forebear.label(keeping(forest, **kept), bits=31).to_index()


def table(database, columns="*"):
    return sorted(database.rows(f"SELECT {columns} FROM copy"))


def rows_of(index):
    return sorted(tuple(row.values()) for row in index.to_arrow().to_pylist())


def test_releases_may_be_repeated_skipped_and_taken_back(database):
    hierarchies = [random_hierarchy(100, 6)]
    releases = [forebear.label(forest_of(hierarchies[0]), bits=31).to_index()]
    for seed in range(3):
        hierarchies.append(changed(hierarchies[-1], 10, seed))
        releases.append(forebear.update(releases[-1], forest_of(hierarchies[-1])).to_index())
    database.create({})
    assert database.sync("copy", index=releases[0])["inserted"] == 100
    for old, new in [(0, 1), (1, 1), (1, 3), (3, 0)]:
        kinds = releases[new].changes_since(releases[old])["change"].to_pylist()
        summary = database.sync("copy", index=releases[new])
        assert [summary[key] for key in ("inserted", "updated", "deleted", "changed")] == [
            *map(kinds.count, ["insert", "update", "delete"]),
            old != new,
        ]
        database.become(hierarchies[new])
        assert (table(database), database.rows(differences("copy", edges="tree"))) == (rows_of(releases[new]), [])


def test_ids_and_texts_arrive_as_they_are(cli, database, tmp_path):
    path = saved(tmp_path / "pair.csv", keeping(PAIR, note=["", None]))
    assert database.command(cli, "copy", "--from", path).code == 0
    assert table(database, "id, name, note") == [("1.1", "@a", ""), ("1.10", "-20% off", None)]
    database.sync("copy", index=index_of(forebear.Forest([-1], ids=["1.1"])))
    assert table(database, "id") == [("1.1",)]


def test_columns_of_every_type_are_equal_after_one_sync(database):
    index = forebear.label(keeping(SHOP, **KEPT)).to_index()
    if database.placeholder == "%s":
        database.run("SET datestyle = German", "SET timezone = 'Asia/Tokyo'", "SET extra_float_digits = -9")
    assert database.sync("copy", index=index)["inserted"] == len(SHOP)
    assert not database.sync("copy", index=index)["changed"]
    assert table(database, "id, file, line") == sorted(zip(SHOP.ids, SHOP.files, SHOP.lines, strict=True))
    for title in index.to_arrow().column_names[1:]:
        if str(index.to_arrow()[title][0]) not in ("None", "nan"):
            database.run(f"""UPDATE copy SET "{title.replace('"', '""')}" = NULL WHERE id = 'tools'""")
            assert database.sync("copy", index=index)["updated"] == 1, title


@pytest.mark.parametrize("database", ["postgresql", "duckdb"], indirect=True)
def test_the_types_are_the_indexs_own(database):
    values = [
        True,
        2**40,
        0.1,
        Decimal("0.10"),
        date(2020, 2, 29),
        time(1, 2, 3, 4),
        timedelta(days=400, microseconds=1),
    ]
    values += [datetime(2020, 1, 2, 3, 4, 5, 6)]
    kept = {f"c{place}": [value, None] for place, value in enumerate(values)}
    instant = datetime(2020, 1, 2, 3, tzinfo=UTC)
    database.sync("copy", index=index_of(PAIR, **kept, sent=pa.array([instant, None], pa.timestamp("ns", "+09:00"))))
    [found] = database.rows(f"SELECT {', '.join(kept)} FROM copy WHERE sent = TIMESTAMPTZ '{instant}'")
    assert repr(list(found)) == repr(values)


def test_the_columns_follow_the_index_and_the_users_own_stay(database):
    database.sync("copy", index=index_of(PAIR, gone=[1, 2], price=[3, 4]))
    database.run("ALTER TABLE copy ADD mine text", "UPDATE copy SET mine = id")
    later = forebear.label(keeping(PAIR, price=[3.5, None], xmin=[5, 6], **{"é" * 40: [7, 8]}), bits=63)
    assert "copy.gone" in database.sync("copy", index=later)["defined"]
    assert table(database, "mine, price, label") == [("1.1", 3.5, later.labels[0]), ("1.10", None, later.labels[1])]
    assert (len(table(database)[0]), database.sync("copy", index=later)["changed"]) == (8, False)
    assert database.rows("SELECT * FROM copy_ancestors WHERE distance = 1") == [("1.1", "1.10", 1)]

    before = database.dump()
    for index, cause in (
        (index_of(PAIR, mine=[1, 2]), "one of yours"),
        (index_of(forebear.Forest([-1])), "its ids have"),
    ):
        with pytest.raises(forebear.InputError, match=cause):
            database.sync("copy", index=index)
    assert database.dump() == before


def test_a_table_that_it_did_not_create_is_refused(database):
    index = index_of(PAIR)
    database.create({1: None})
    database.sync()
    database.sync("copy", index=index)
    with pytest.raises(forebear.InputError, match="was made from an index"):
        database.sync("copy")
    database.run("CREATE TABLE twin AS SELECT * FROM copy", "DROP VIEW copy_ancestors", "DROP VIEW copy_descendants")
    database.run("DROP TABLE copy", "CREATE TABLE copy AS SELECT * FROM twin")
    before = database.dump()
    for name in ("tree", "twin", "copy"):
        with pytest.raises(forebear.InputError, match="not made from an index"):
            database.sync(name, index=index)
    assert database.dump() == before


def test_a_dropped_table_is_made_again(database):
    database.sync("copy", index=index_of(PAIR))
    database.run("DROP TABLE copy" + " CASCADE" * (database.placeholder == "%s"))
    assert database.sync("copy", index=index_of(forebear.Forest([-1, 0])))["inserted"] == 2
    assert database.rows("SELECT * FROM copy_descendants WHERE distance = 1") == [(0, 1, 1)]


def test_an_index_that_is_unfit_is_refused(sqlite):
    right = index_of(forebear.Forest([-1, 0, 1]))
    forged = forebear.Index(right._metadata, right._columns | {"depth": pa.array([2, 1, 3], pa.int32())}, right.labels)
    for index, cause in [
        (forged, "node 0 has the depth 2"),
        (index_of(forebear.Forest([-1, 0], ids=["a", "a"])), "the id 'a' is repeated"),
        (forebear.label([-1], max_nodes=2**45, max_depth=8), "64 bits"),
        ("index.parquet", "forebear.load"),
    ]:
        with pytest.raises(forebear.InputError, match=cause):
            sqlite.sync("copy", index=index)
    assert sqlite.dump() == ([], [])


def test_a_text_that_postgresql_cannot_hold_is_named(postgresql):
    with pytest.raises(forebear.InputError, match=r"the 'note' of the node '1\.10' has the character NUL"):
        postgresql.sync("copy", index=index_of(PAIR, note=["", "a\0"]))


@pytest.mark.parametrize(("name", "head"), [("new.sqlite", b"SQLite"), ("new.duckdb", b"DUCK")])
def test_a_new_file_is_made_by_its_suffix_but_not_by_a_check(cli, tmp_path, name, head):
    arguments = "sync", tmp_path / name, "copy", "--from", saved(tmp_path / "pair.parquet", PAIR)
    assert (cli(*arguments, "--check").code, (tmp_path / name).exists()) == (1, False)
    assert json.loads(cli(*arguments, "--json").out)["inserted"] == 2
    assert (cli(*arguments, "--check").code, head in (tmp_path / name).read_bytes()[:16]) == (0, True)
