"""`forebear label` from a table to Parquet as a whole process, beside a bare pass of pyarrow over the same file.

Both keep their bytecode, as an installed package does, and the first run of each is not counted.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from measuring import against, print_header, print_row
from pyarrow import csv

import corpus
import shapes

BARE_PASS = """
import sys
import pyarrow as pa, pyarrow.compute as pc, pyarrow.parquet as pq
from pyarrow import csv

def columns(path, *wanted):
    is_dump = path.endswith(".dmp")
    reading = csv.ReadOptions(autogenerate_column_names=True, skip_rows=0 if is_dump else 1)
    parsing = csv.ParseOptions(delimiter="\\t", quote_char=False) if is_dump else None
    titles = [f"f{2 * column if is_dump else column}" for column in wanted]
    return csv.read_csv(path, reading, parsing, csv.ConvertOptions(include_columns=titles)).columns

output, path, *names_path = sys.argv[1:]
ids, parents = columns(path, 0, 1)
table = [ids, pc.index_in(parents, value_set=ids.combine_chunks())]
for path in names_path:
    taxa, names, classes = columns(path, 0, 1, 3)
    wanted = pc.starts_with(classes, "scientific name")
    table.append(names.filter(wanted).take(pc.index_in(ids, value_set=taxa.filter(wanted).combine_chunks())))
pq.write_table(pa.Table.from_arrays(table, ["id", "parent", "name"][: len(table)]), output)
"""
ROWS = 1_000_000
RELEASED_MIB = 430


def cost(*arguments):
    """The seconds and the peak of memory, in MiB, of a Python process."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"failed: {arguments}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def least_costs(*commands, rounds):
    """They take turns, so that a slow spell of the machine hits them alike."""
    return np.min([[cost(*command) for command in commands] for _ in range(rounds + 1)][1:], axis=0)


def write_table(path, rows, prefix):
    """A random forest of depth 10, in shuffled rows."""
    parents = np.asarray(shapes.random_forest(rows, 10, seed=1))
    order = np.random.default_rng(1).permutation(rows)
    columns = [pa.array(order + 1), pa.array(parents[order] + 1, mask=parents[order] < 0)]
    texts = [pc.binary_join_element_wise(prefix, column.cast(pa.string()), "") for column in columns]
    csv.write_csv(pa.table(texts, ["id", "parent"]), path, csv.WriteOptions(quoting_style="none"))


def generated(folder, rows, prefix):
    """In a process of its own, since a child's peak of memory starts from its parent's."""
    cost(__file__, path := Path(folder, f"{prefix}{rows}.csv"), rows, prefix)
    return path


def main():
    if not corpus.TAXONOMY.exists():
        sys.exit(f"needs {corpus.MISSING}")
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = folder
        index, unnamed = Path(folder, "index.parquet"), Path(folder, "nodes.dmp")
        unnamed.symlink_to(corpus.TAXONOMY)
        tables = {kind: generated(folder, ROWS, prefix) for kind, prefix in (("integer", ""), ("text", "node-"))}
        inputs = {
            "NCBI's `nodes.dmp` alone": [unnamed],
            "with `names.dmp`": [corpus.TAXONOMY, corpus.TAXONOMY.with_name("names.dmp")],
        } | {f"CSV, {kind} ids": [path] for kind, path in tables.items()}

        def label(path):
            return "-m", "forebear", "label", path, "-o", index

        titles = "Input", "time", "bare pass", "÷ bare pass (≤ 2)", f"memory (< {RELEASED_MIB} MiB)"
        print_header("forebear label on a million rows, whole process", *titles)
        for name, paths in inputs.items():
            (ours, memory), (bare, _) = least_costs(label(paths[0]), ("-c", BARE_PASS, index, *paths), rounds=5)
            ratio, peak = against(ours / bare, at_most=2), against(memory, at_most=RELEASED_MIB, unit=" MiB")
            print_row(name, f"{ours:.2f} s", f"{bare:.2f} s", ratio, peak)

        print_header("Ten times the rows", "Ids", f"{ROWS // 2:,} rows", f"{5 * ROWS:,} rows", "ratio (≤ 13)")
        for kind, prefix in (("integer", ""), ("text", "node-")):
            commands = [label(generated(folder, rows, prefix)) for rows in (ROWS // 2, 5 * ROWS)]
            (small, _), (large, _) = least_costs(*commands, rounds=1)
            print_row(kind, f"{small:.2f} s", f"{large:.2f} s", against(large / small, at_most=13))


if __name__ == "__main__":
    write_table(sys.argv[1], int(sys.argv[2]), sys.argv[3]) if sys.argv[1:] else main()
