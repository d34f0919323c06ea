"""The condition of `forebear sql` against a recursive CTE, on CLDR, in DuckDB, SQLite and PostgreSQL.

Each query sums the ids under one node. SQLite and PostgreSQL have a covering B-tree on the label, and one on the parent
for the CTE; DuckDB reads both from Parquet. A time is the best of three and includes planning the query, but not making
the condition.
"""

import random
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import numpy as np
from measuring import cldr_files, print_header, print_row

import forebear
from forebear._core.shape import sizes_of
from impl.index import engines
from impl.index.samples import SCHEMES, saved

SUBTREES = {"10 to 99": (10, 100), "100 to 999": (100, 1_000), "1,000 and more": (1_000, 10**9)}
NODES_OF_EACH_SIZE = 20


def sampled_nodes(forest):
    below, rng = sizes_of(forest.parents, forest._order) - 1, random.Random(0)
    return [
        rng.sample(np.flatnonzero((least <= below) & (below < limit)).tolist(), NODES_OF_EACH_SIZE)
        for least, limit in SUBTREES.values()
    ]


def compare(engine, index, nodes):
    by_labels = [engines.by_labels(index.sql(node), "sum(id)") for node in nodes]
    by_recursion = [engines.by_recursion(node, "sum(id)") for node in nodes]
    assert engine.answers(by_labels) == engine.answers(by_recursion)
    ours, peer = (min(engine.seconds(queries) for _ in range(3)) for queries in (by_labels, by_recursion))
    return f"{peer / ours:.1f}× ({ours / len(nodes) * 1000:.2f} ms)"


def main():
    files = cldr_files()
    programs = engines.postgresql_programs() or sys.exit("needs PostgreSQL (apt-get install postgresql)")
    forest = forebear.read(files)
    parents, samples = forest.parents, sampled_nodes(forest)
    print_header("A recursive CTE ÷ forebear sql, by descendants (and our time)", "Database", "Scheme", *SUBTREES)
    with tempfile.TemporaryDirectory() as folder:
        paths = {scheme: saved(Path(folder, f"{scheme}.parquet"), forest, scheme, check="final") for scheme in SCHEMES}
        for database in (closing(engines.DuckDB()), closing(engines.SQLite()), engines.postgresql(programs)):
            with database as engine:
                engine.load_edges(parents, Path(folder))
                for scheme, path in paths.items():
                    engine.load_nodes(path)
                    index = forebear.load(path)
                    print_row(type(engine).__name__, scheme, *(compare(engine, index, nodes) for nodes in samples))


if __name__ == "__main__":
    main()
