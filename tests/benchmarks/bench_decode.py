"""The recipes of docs/sql.md for `forebear sql --decode` against a recursive CTE, on NCBI's taxonomy under `tight`.

Of the pairs, half are two random nodes, and half a random node with one of its ancestors. We test the two labels in a
pair's row. The CTE has the two ids, and walks up from the second until it meets the first or a root. For the totals,
the CTE carries each node's amount up to all its ancestors; our time includes decoding into a table, and any B-tree on
that. Every table is in the database, and `edges` has a B-tree where that is used. Each time is of one run.

SQLite and PostgreSQL take the vertebrates and fewer pairs, since their CTEs need minutes. With --full they take all.
"""

import sys
import tempfile
from contextlib import closing
from pathlib import Path

import numpy as np
from measuring import print_header, print_row, taxonomy

import forebear
from impl.index import engines, recipes
from impl.index.samples import saved

PAIRS, FEWER_PAIRS = 10_000_000, 100_000
VERTEBRATA = "7742"

PAIRS_BY_RECURSION = (
    "WITH RECURSIVE up(u, above) AS (SELECT u, parent FROM pairs JOIN edges ON id = v UNION ALL "
    "SELECT u, parent FROM up JOIN edges ON id = above WHERE above <> u) SELECT count(*) FROM up WHERE above = u"
)


def labeled(parents, folder):
    return forebear.load(saved(Path(folder, "index.parquet"), parents, "tight", check="final"))


def clade(parents, index, root):
    """The parents within one subtree, with its nodes numbered anew."""
    nodes, number = np.array([root, *index.descendants(root)]), np.full(len(parents), -1)
    number[nodes] = np.arange(len(nodes))
    return number[parents[nodes]]


def sampled_pairs(parents, depths, count):
    rng = np.random.default_rng(0)
    u, v = rng.integers(len(parents), size=(2, count), dtype=np.int32)
    climbing = np.arange(0, count, 2)
    u[climbing], levels = v[climbing], np.ceil(rng.random(len(climbing)) * (depths[v[climbing]] - 1))
    while len(climbing := climbing[levels > 0]):
        u[climbing], levels = parents[u[climbing]], levels[levels > 0] - 1
    return u, v


def load(engine, parents, index, pairs):
    u, v = sampled_pairs(parents, index.depths, pairs)
    ids, labels = np.arange(len(parents)), index.labels
    tables = {
        "pairs": {"u": u, "v": v, "a": labels[u], "b": labels[v]},
        "nodes": {"id": ids, "label": labels, "amount": ids % 100},
        "edges": {"id": ids, "parent": parents},
    }
    for table, columns in tables.items():
        engine.create(table, **{title: ("INTEGER", values) for title, values in columns.items()})
    if engine.dialect != "duckdb":
        engine.execute(["CREATE INDEX edges_by_id ON edges (id, parent)", engine.analyze.format("")])


def digest(totals):
    """One number from all the totals, so that fetching them is not what is timed."""
    return f"WITH totals(id, total) AS ({totals}) SELECT sum(total * (id % 7 + 1)) FROM totals"


def ratio(engine, statements, peer):
    (answer, seconds), (expected, peer_seconds) = engine.timed(statements), peer
    assert answer == expected
    return f"{peer_seconds / seconds:.2f}× ({seconds:.2f} s)"


def compare(engine, parents, index, pairs):
    load(engine, parents, index, pairs)
    by_labels = [f"SELECT count(*) FROM ({recipes.pairs(index, engine)}) AS tested WHERE is_ancestor"]
    cells = [ratio(engine, by_labels, engine.timed([PAIRS_BY_RECURSION]))]
    spans, peer = recipes.spans(index, engine), engine.timed([digest(recipes.TOTALS_BY_RECURSION)])
    b_tree = ["CREATE INDEX spans_by_start ON spans (start, stop)", "ANALYZE spans"] * (engine.dialect != "duckdb")
    cells += [ratio(engine, [*spans, *b_tree, digest(recipes.TOTALS_BY_JOIN)], peer)]
    cells += [ratio(engine, [*spans, digest(recipes.TOTALS_BY_RUNNING_SUM)], peer)]
    print_row(type(engine).__name__, f"{len(parents):,}", f"{pairs:,}", *cells)


def main():
    programs = engines.postgresql_programs() or sys.exit("needs PostgreSQL (apt-get install postgresql)")
    forest = taxonomy()
    with tempfile.TemporaryDirectory() as folder:
        whole = part = forest.parents, labeled(forest.parents, folder), PAIRS
        if "--full" not in sys.argv:
            vertebrates = clade(*whole[:2], list(map(str, forest.ids)).index(VERTEBRATA))
            part = vertebrates, labeled(vertebrates, folder), FEWER_PAIRS
    columns = "Database", "Nodes", "Pairs", "Testing the pairs", "Totals, by the join", "Totals, by the running sum"
    print_header("A recursive CTE ÷ forebear sql --decode (and our time)", *columns)
    for database in (closing(engines.DuckDB()), closing(engines.SQLite()), engines.postgresql(programs)):
        with database as engine:
            compare(engine, *(whole if engine.dialect == "duckdb" else part))


if __name__ == "__main__":
    main()
