"""Where short labels pay: the bytes that each node's label takes, on NCBI's taxonomy.

In a database the column is INTEGER if the labels fit, and else BIGINT. A B-tree is on the label alone, or on the label
and a 32-bit id, which answers "under this node" without the table. Each is freshly built, and all its pages count.
"""

import sys
import tempfile
from contextlib import closing
from pathlib import Path

import pyarrow.parquet as pq
from measuring import print_header, print_row, taxonomy

import forebear
from impl.index import engines
from impl.index.samples import SCHEMES

KEYS = ("label", "label, id")


def b_tree_bytes(engine, ids, labeling):
    kind = "INTEGER" if labeling.bits < 32 else "BIGINT"
    engine.create("nodes", id=("INTEGER", ids), label=(kind, labeling.labels))
    sizes = []
    for key in KEYS:
        before = engine.bytes_used()
        engine.execute([f"CREATE INDEX by_{len(sizes)} ON nodes ({key})"])
        sizes.append(engine.bytes_used() - before)
    return sizes


def parquet_bytes(labeling, path):
    labeling.save(path)
    footer = pq.read_metadata(path)
    label = footer.schema.names.index("label")
    return sum(footer.row_group(group).column(label).total_compressed_size for group in range(footer.num_row_groups))


def main():
    programs = engines.postgresql_programs() or sys.exit("needs PostgreSQL (apt-get install postgresql)")
    source = taxonomy()
    forest, ids = forebear.Forest(source.parents), list(map(int, source.ids))
    trees = [f"{database} ({key})" for database in ("SQLite", "PostgreSQL") for key in KEYS]
    print_header(f"Bytes for each of {len(forest):,} nodes", "Scheme", "Bits", "numpy", *trees, "Parquet")
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(engines.SQLite()) as sqlite,
        engines.postgresql(programs) as postgresql,
    ):
        for scheme in SCHEMES:
            labeling = forebear.label(forest, scheme, check="final")
            sizes = [labeling.labels.nbytes]
            sizes += [size for engine in (sqlite, postgresql) for size in b_tree_bytes(engine, ids, labeling)]
            sizes += [parquet_bytes(labeling, Path(folder, "index.parquet"))]
            print_row(scheme, labeling.bits, *(f"{size / len(forest):.2f}" for size in sizes))


if __name__ == "__main__":
    main()
