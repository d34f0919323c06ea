"""The views of `forebear sync` beside ltree, a closure table and a recursive query, and the time that a sync takes.

The trees are NCBI's taxonomy, and a generated catalogue of 50,000 categories with 500,000 products. Each peer has the
indexes that serve it best, and PostgreSQL has its default settings but for fsync. Each query takes a bound id and
returns a sum, and all ways must agree on it. A time is the client's, the mean over the sampled nodes in the best of
several rounds. Statements are prepared, except where the table says otherwise.
The megabytes are those beyond a table of ids and parents.
"""

import random
import sqlite3
import statistics
import sys
import tempfile
from contextlib import closing
from functools import partial
from pathlib import Path

import duckdb
import numpy as np
import psycopg
import pyarrow as pa
from measuring import against, best_times, print_header, print_row, seconds, taxonomy

import forebear
from forebear._core.shape import sizes_of
from forebear._databases.engines import engine_for
from forebear._databases.engines.interface import Name
from impl.index import engines

CATEGORIES, PRODUCTS = 50_000, 500_000
NODES_SAMPLED = 20
SUBTREES = {"5 to 20": (5, 20), "about 1,000": (1_000, 1_500), "about 10,000": (7_000, 15_000)}

# Each way gives the ids, as `found`, at or under the node `{given}`, or at or above it.
BELOW = {
    "views": "SELECT descendant AS found FROM tree_descendants WHERE ancestor = {given}",
    "ltree": "SELECT id AS found FROM paths WHERE path <@ (SELECT path FROM paths WHERE id = {given})",
    "closure": "SELECT descendant AS found FROM closure WHERE ancestor = {given}",
    "recursion": "WITH RECURSIVE walk (found) AS (SELECT id FROM edges WHERE id = {given} "
    "UNION ALL SELECT id FROM walk JOIN edges ON parent = found) SELECT found FROM walk",
}
ABOVE = {
    "views": "SELECT ancestor AS found FROM tree_ancestors WHERE descendant = {given}",
    "ltree": "SELECT id AS found FROM paths WHERE path @> (SELECT path FROM paths WHERE id = {given})",
    "closure": "SELECT ancestor AS found FROM closure WHERE descendant = {given}",
    "recursion": "WITH RECURSIVE walk (found, up) AS (SELECT id, parent FROM edges WHERE id = {given} "
    "UNION ALL SELECT id, parent FROM walk JOIN edges ON id = up) SELECT found FROM walk",
}
TWO_LEVELS = {
    "views": BELOW["views"] + " AND distance BETWEEN 1 AND 2",
    "ltree": "SELECT id AS found FROM paths "
    "WHERE path ~ (SELECT (path::text || '.*{{1,2}}')::lquery FROM paths WHERE id = {given})",
    "closure": BELOW["closure"] + " AND distance BETWEEN 1 AND 2",
    "recursion": "WITH RECURSIVE walk (found, distance) AS (SELECT id, 1 FROM edges WHERE parent = {given} "
    "UNION ALL SELECT id, 2 FROM walk JOIN edges ON parent = found WHERE distance = 1) SELECT found FROM walk",
}
IDS = "SELECT sum(found) FROM ({}) AS nodes"
PRICES = {
    "by a join": "SELECT sum(price) FROM ({}) AS nodes JOIN products ON category = found",
    "by an array": "SELECT sum(price) FROM products WHERE category = ANY (ARRAY ({}))",
}

LTREE = [
    "CREATE TABLE paths AS WITH RECURSIVE walk (id, path) AS (SELECT id, id::text::ltree FROM edges "
    "WHERE parent IS NULL UNION ALL SELECT edges.id, path || edges.id::text FROM walk JOIN edges ON parent = walk.id) "
    "SELECT * FROM walk",
    "CREATE INDEX paths_by_path ON paths USING gist (path)",
]
CLOSURE = [
    "CREATE TABLE closure AS WITH RECURSIVE walk (ancestor, descendant, distance) AS (SELECT id, id, 0 FROM edges "
    "UNION ALL SELECT ancestor, id, distance + 1 FROM walk JOIN edges ON parent = descendant) SELECT * FROM walk",
    "CREATE INDEX ON closure (ancestor, distance) INCLUDE (descendant)",
    "CREATE INDEX ON closure (descendant) INCLUDE (ancestor)",
]


class Tree:
    def __init__(self, name, forest, ids):
        self.name, self.parents, self.ids = name, forest.parents, ids
        self._below = sizes_of(forest.parents, forest._order) - 1

    def sample(self, least=0, most=10**9):
        """The ids of some nodes with so many descendants."""
        ids = self.ids[(least <= self._below) & (self._below <= most)].tolist()
        return random.Random(0).sample(ids, min(len(ids), NODES_SAMPLED))

    def load(self, connection):
        """`tree` is for the sync, and `edges`, with the same rows, for the others."""
        engine = engine_for(connection)
        rows = {"id": pa.array(self.ids), "parent": pa.array(self.ids[self.parents], mask=self.parents < 0)}
        with engine.transaction(writes=True):
            for table in ("tree", "edges"):
                engine.run(f"CREATE TABLE {table} (id integer PRIMARY KEY, parent integer)")
                engine.insert(Name(engine.search_path()[0], table), rows)
            engine.run("CREATE INDEX edges_by_parent ON edges (parent, id)")


def catalogue():
    """Each category lies under a random one of the first quarter of those before it, which gives about ten levels."""
    parents = (np.random.default_rng(0).random(CATEGORIES) * np.arange(CATEGORIES) / 4).astype(int)
    parents[0] = -1
    return Tree("Catalogue", forebear.Forest(parents), np.arange(CATEGORIES, dtype=np.int32))


def execute(connection, *statements):
    for statement in statements:
        connection.execute(statement)


def milliseconds(ask, ways, total, nodes, *, given, rounds):
    """The mean time of each way."""

    def answers(way):
        query = total.format(way.format(given=given))
        return tuple(ask(query, (node,)).fetchone() for node in nodes)

    assert len(set(map(answers, ways))) == 1
    return [1000 * time / len(nodes) for time in best_times(*(partial(answers, way) for way in ways), rounds=rounds)]


def questions(tree):
    """Each title, with the ways to find the nodes, what is summed, and the ids to ask about."""
    for size, bounds in SUBTREES.items():
        if tree.name == "Catalogue":
            for form, total in PRICES.items():
                yield f"products of {size} categories, {form}", BELOW, total, tree.sample(*bounds)[:3]
        else:
            yield f"{size} descendants", BELOW, IDS, tree.sample(*bounds)
    yield "ancestors", ABOVE, IDS, tree.sample()
    yield "two levels of about 10,000", TWO_LEVELS, IDS, tree.sample(*SUBTREES["about 10,000"])


def in_postgresql(connection, tree):
    execute(connection, "DROP SCHEMA public CASCADE", "CREATE SCHEMA public", "CREATE EXTENSION ltree")
    tree.load(connection)
    if tree.name == "Catalogue":
        products = f"SELECT floor(random() * {CATEGORIES})::integer AS category, id % 100 AS price"
        execute(connection, "SELECT setseed(0)")
        execute(connection, f"CREATE TABLE products AS {products} FROM generate_series(1, {PRODUCTS}) AS id")
        execute(connection, "CREATE INDEX ON products (category)")
    execute(connection, "VACUUM ANALYZE")
    building = [seconds(forebear.sync, connection, "tree"), seconds(execute, connection, *LTREE)]
    execute(connection, "ALTER TABLE paths ADD PRIMARY KEY (id)", "VACUUM ANALYZE")
    building.append(seconds(execute, connection, *CLOSURE))
    execute(connection, "VACUUM ANALYZE")

    columns = "Views", "ltree", "Closure table", "Recursive query", "ltree ÷ views", "Recursion ÷ views"
    print_header(f"{tree.name}, {len(tree.ids):,} nodes, in PostgreSQL: milliseconds", "Question", *columns)
    for is_prepared in (True, False):
        ask = partial(connection.execute, prepare=is_prepared)
        for title, ways, total, nodes in questions(tree):
            times = milliseconds(ask, ways.values(), total, nodes, given="%s", rounds=5 if total is IDS else 2)
            is_large = tree.name == "NCBI" and title.startswith("about")
            has_target = is_large or (tree.name, title) == ("NCBI", "ancestors")
            ratios = (
                against(times[1] / times[0], at_least=has_target),
                against(times[3] / times[0], at_least=5 * is_large),
            )
            print_row(title + ", not prepared" * (not is_prepared), *(f"{time:.2f}" for time in times), *ratios)
    ratio = against(building[1] / building[0], at_least=tree.name == "NCBI")
    print_row("seconds to build", *(f"{time:.1f}" for time in building), "", ratio, "")
    sizes = [
        f"pg_relation_size('tree_forebear_index') + 8 * {len(tree.ids)}",
        "pg_total_relation_size('paths') - pg_relation_size('paths_pkey') - pg_relation_size('edges')",
        "pg_total_relation_size('closure')",
        "pg_relation_size('edges_by_parent')",
    ]
    added = connection.execute(f"SELECT {', '.join(sizes)}").fetchone()
    print_row("megabytes added", *(f"{size / 1e6:,.0f}" for size in added), "", "")


def in_process(name, connection, tree):
    tree.load(connection)
    building, cells = seconds(forebear.sync, connection, "tree"), []
    for _, ways, total, nodes in questions(tree):
        both = ways["views"], ways["recursion"]
        ours, peer = milliseconds(connection.execute, both, total, nodes[:5], given="?", rounds=3)
        cells.append(f"{peer / ours:.2f}× ({ours:.2f} ms)")
    print_row(name, *cells, f"{building:.1f} s")


def after_one_insert(name, connection):
    times = []
    for node in range(CATEGORIES, CATEGORIES + 15):
        connection.execute(f"INSERT INTO tree (id, parent) VALUES ({node}, {node * 7919 % CATEGORIES})")
        times.append(seconds(forebear.sync, connection, "tree"))
    print_row(name, against(statistics.median(times), at_most=0.5, unit=" s"))


def main():
    programs = engines.postgresql_programs() or sys.exit("needs PostgreSQL (apt-get install postgresql)")
    forest = taxonomy()
    ncbi, categories = Tree("NCBI", forest, np.array(list(map(int, forest.ids)), np.int32)), catalogue()
    forebear.label(forest, bits=31)  # so that no time includes compiling
    files = {"SQLite": partial(sqlite3.connect, isolation_level=None), "DuckDB": duckdb.connect}
    with (
        tempfile.TemporaryDirectory() as folder,
        engines.postgresql(programs) as server,
        psycopg.connect(server.url, autocommit=True, options="-c jit=on") as postgresql,
    ):
        in_postgresql(postgresql, ncbi)
        in_postgresql(postgresql, categories)
        titles = [title for title, *_ in questions(ncbi)]
        print_header("NCBI: a recursive query ÷ the views (and their time)", "Database", *titles, "First sync")
        for name, connect in files.items():
            with closing(connect(Path(folder, f"ncbi_{name}"))) as connection:
                in_process(name, connection, ncbi)
        print_header("A sync of the catalogue after one insert, in a running process", "Database", "Median of 15")
        after_one_insert("PostgreSQL", postgresql)
        for name, connect in files.items():
            with closing(connect(Path(folder, f"catalogue_{name}"))) as connection:
                categories.load(connection)
                forebear.sync(connection, "tree")
                after_one_insert(name, connection)


if __name__ == "__main__":
    main()
