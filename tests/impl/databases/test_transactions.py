"""A sync is all or nothing: within the caller's transaction, when it is cut off, and among other writers."""

import itertools
import random
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing, suppress
from functools import partial

import duckdb as duckdb_driver
import psycopg
import pytest

import forebear
from forebear._databases.engines import engine_for
from impl.databases.databases import DuckDB, PostgreSQL, SQLite, differences
from impl.index.changing import random_hierarchy

SMALL = {1: None, 2: 1, 3: 2}
LOCK = "LOCK TABLE tree IN SHARE ROW EXCLUSIVE MODE"


@pytest.mark.parametrize("is_synced", [False, True])
def test_the_callers_transaction_is_joined_and_not_committed(database, is_synced):
    database.create(SMALL)
    if is_synced:
        database.sync()
    before = database.dump()
    for ending in ("ROLLBACK", "COMMIT"):
        assert database.dump() == before
        database.run("BEGIN", "INSERT INTO tree (id, parent) VALUES (4, 3)")
        database.sync()
        assert database.rows(differences()) == []
        if is_synced:  # the first sync alters the table, so in PostgreSQL readers wait for it
            with closing(database.connect()) as other:
                assert other.execute("SELECT count(*) FROM tree_ancestors").fetchall() == [(6,)]
        database.run(ending)
    assert (database.rows("SELECT count(*) FROM tree"), database.rows(differences())) == ([(4,)], [])


def test_a_refusal_leaves_the_callers_transaction_usable(database):
    database.create(SMALL)
    database.run("BEGIN", "INSERT INTO tree VALUES (4, 5)")
    with pytest.raises(forebear.InputError):
        database.sync()
    database.run("INSERT INTO tree VALUES (5, 1)")
    database.sync()
    database.run("COMMIT")
    assert (database.rows("SELECT count(*) FROM tree"), database.rows(differences())) == ([(5,)], [])


@pytest.mark.parametrize("is_in_transaction", [False, True])
def test_an_interrupt_at_any_statement_leaves_nothing_to_commit(database, monkeypatch, is_in_transaction):
    database.create(SMALL)
    before, engine = database.dump(), type(engine_for(database.connection))
    run = engine.run
    for place in itertools.count():
        writes = itertools.count()

        def interrupted(self, statement, *parameters, place=place, writes=writes):
            rows = run(self, statement, *parameters)
            if statement.startswith(("ALTER", "CREATE", "UPDATE", "INSERT")) and next(writes) == place:
                raise KeyboardInterrupt
            return rows

        monkeypatch.setattr(engine, "run", interrupted)
        database.run(*["BEGIN"] * is_in_transaction)
        try:
            database.sync()
            break
        except KeyboardInterrupt:
            database.run(*["COMMIT"] * is_in_transaction)
        assert database.dump() == before
    assert place >= 8


SYNC_UNTIL_KILLED = """
import os, signal, sys
from forebear._cli.main import main
from forebear._databases.additions import Additions

def make_and_die(additions, *arguments):
    if additions._engine.dialect == "sqlite":  # so that the file itself is written before the commit
        additions._engine.run("PRAGMA cache_size = 1")
    make(additions, *arguments)
    os.kill(os.getpid(), signal.SIGKILL)

make, Additions.make = Additions.make, make_and_die
main(["sync", sys.argv[1], "tree"])
"""


def test_a_kill_just_before_the_commit(database):
    database.create(random_hierarchy(500, 5))
    before = database.dump()
    database.close()
    done = subprocess.run([sys.executable, "-c", SYNC_UNTIL_KILLED, database.argument], timeout=300)
    assert (done.returncode, database.dump()) == (-signal.SIGKILL, before)
    assert database.sync()["updated"] == 500


def test_a_lost_connection(cli, postgresql):
    postgresql.create(SMALL)
    postgresql.run(
        "CREATE FUNCTION hang_up() RETURNS trigger LANGUAGE plpgsql AS "
        "'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); RETURN NULL; END'",
        "CREATE TRIGGER hang_up AFTER UPDATE ON tree EXECUTE FUNCTION hang_up()",
    )
    before, result = postgresql.dump(), postgresql.command(cli, "tree")
    assert (result.code, result.out, postgresql.dump()) == (2, "", before)
    assert result.err.startswith("forebear: PostgreSQL: ")


def write_as_the_manual_says(database, writer):
    """Each transaction adds a node, moves another under it, removes a third, and syncs."""
    rng, opening = random.Random(writer), {PostgreSQL: ["BEGIN", LOCK], SQLite: ["BEGIN IMMEDIATE"], DuckDB: ["BEGIN"]}
    with closing(type(database)(database.argument)) as own:
        for node in range(1_000 + 10 * writer, 1_002 + 10 * writer):
            while True:
                start = time.monotonic()
                try:
                    own.run(*opening[type(own)])
                    hierarchy = dict(own.rows("SELECT id, parent FROM tree"))
                    leaf, moved, parent = rng.sample(sorted(hierarchy.keys() - hierarchy.values()), 3)
                    own.run(f"INSERT INTO tree (id, parent) VALUES ({node}, {parent})")
                    own.run(
                        f"UPDATE tree SET parent = {node} WHERE id = {moved}", f"DELETE FROM tree WHERE id = {leaf}"
                    )
                    own.sync()
                    own.run("COMMIT")
                    break
                except duckdb_driver.TransactionException:
                    with suppress(duckdb_driver.TransactionException):  # a commit that fails has rolled back
                        own.run("ROLLBACK")
                    time.sleep(rng.random() * 4 * (time.monotonic() - start))
            assert own.rows(differences()) == []


def test_eight_writers_and_a_reader(database):
    database.create(random_hierarchy(50, 4))
    database.sync()
    with ThreadPoolExecutor(8) as pool:
        writers = [pool.submit(write_as_the_manual_says, database, writer) for writer in range(8)]
        while wait(writers, timeout=0.2).not_done:
            assert database.rows(differences()) == []
    for writer in writers:
        writer.result()
    assert (database.rows("SELECT count(*) FROM tree"), database.sync()["changed"]) == ([(50,)], False)


def test_eight_first_syncs_at_once(postgresql):
    def sync(table, **options):
        with closing(postgresql.connect()) as connection:
            return forebear.sync(connection, table, **options)["changed"]

    postgresql.create(SMALL)
    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(sync, ["tree"] * 8)) == 1
        assert sum(pool.map(partial(sync, index=forebear.label([-1, 0])), ["copy"] * 8)) == 1


@pytest.mark.parametrize("database", ["postgresql", "duckdb"], indirect=True)
@pytest.mark.parametrize("change", ["INSERT INTO tree (id, parent) VALUES (5, 3)", "DELETE FROM tree WHERE id = 3"])
def test_a_writer_that_cannot_see_anothers_sync_fails(database, change):
    database.create(SMALL)
    database.sync()
    with closing(type(database)(database.argument)) as late:
        late.run("BEGIN ISOLATION LEVEL REPEATABLE READ" if isinstance(late, PostgreSQL) else "BEGIN")
        late.rows("SELECT * FROM tree")
        database.become(SMALL | {4: 3})
        database.sync()
        late.run(change)
        with pytest.raises((psycopg.errors.SerializationFailure, duckdb_driver.TransactionException)):
            late.sync()
