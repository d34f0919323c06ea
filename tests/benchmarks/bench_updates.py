"""Updates: the labels that they change, beside three peers, and their time and memory beside `label`'s.

Give `releases`, `streams`, `cost` or `paths` to run only that part.
"""

import random
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import releases
from measuring import against, print_header, print_row

import forebear
import shapes

PEERS = "materialised paths", "nested sets", "labeling afresh"

MODEL = 7_572, 45_087, 204_075, 46_773
"""What a prototype of the marker changed in each release."""

STREAMS = {
    "under any node": (lambda rng, nodes: rng.randrange(nodes), 1),
    "under one leaf": (lambda rng, nodes: FIRST_NODES - 1, 3),
    "under one of the 30 newest nodes": (lambda rng, nodes: nodes - 1 - rng.randrange(30), 55),
}
"""How each chooses the parent of the next node, and its target."""

FIRST_NODES = INSERTS = 1_000

STARTER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
"""


def changed(old_values, new_values, old_rows):
    """How many of the nodes that stayed have another value. A value may be a row of several numbers."""
    differs = old_values[old_rows[old_rows >= 0]] != new_values[old_rows >= 0]
    return int(differs.reshape(len(differs), -1).any(axis=1).sum())


def changed_paths(old, new, old_rows):
    """A node's path changes if it has another parent, or if its parent's path changes."""
    old_parents = np.where(new.parents < 0, -1, np.where(old_rows[new.parents] < 0, -2, old_rows[new.parents]))
    differs = np.append((old_rows < 0) | (old.parents[old_rows] != old_parents), False)
    for depth in range(2, new.depth + 1):
        level = np.flatnonzero(new.depths == depth)
        differs[level] |= differs[new.parents[level]]
    return int(differs[:-1][old_rows >= 0].sum())


def nested_sets(forest):
    """Each node's left and right number in a walk that takes children in input order, with no gaps."""
    labeling = forebear.label(forest, "interval", check="final")
    starts, stops = labeling.decoder.interval(labeling.labels)
    return np.stack([2 * starts - forest.depths, 2 * stops - forest.depths - 1], axis=1)


def changed_by_peers(forests_and_old_rows, **bounds):
    """For each forest after the first, what each peer changes. Afresh is the family form of `tight`."""

    def with_values(forest, old_rows):
        return forest, old_rows, (nested_sets(forest), forebear.label(forest, "tight", check="final", **bounds).labels)

    for (old, _, before), (new, old_rows, after) in pairwise(with_values(*each) for each in forests_and_old_rows):
        yield changed_paths(old, new, old_rows), *(changed(*pair, old_rows) for pair in zip(before, after, strict=True))


def compare_releases():
    titles = "nodes", "added", "removed", "update", "÷ paths (< 1)", "÷ the prototype (< 1)"
    print_header("Labels changed by each release of NCBI's taxonomy, at 31 bits", "Release", *titles, *PEERS)
    forests = [forebear.read(table) for table in releases.tables()]
    ids = [np.fromiter(map(int, forest.ids), int) for forest in forests]  # they are sorted
    old_rows = [None, *(np.where(np.isin(new, old), np.searchsorted(old, new), -1) for old, new in pairwise(ids))]
    peers = changed_by_peers(zip(forests, old_rows, strict=True), max_nodes=2**22, max_depth=64)
    old = forebear.label(forests[0], bits=31)
    for version, forest, rows, counts, model in zip(
        releases.VERSIONS[1:], forests[1:], old_rows[1:], peers, MODEL, strict=True
    ):
        new = forebear.update(old, forest)
        ours, stayed = changed(old.labels, new.labels, rows), int((rows >= 0).sum())
        own = len(forest), len(forest) - stayed, len(old.labels) - stayed, ours
        ratios = against(ours / counts[0], at_most=1), against(ours / model, at_most=1)
        print_row(version, *(f"{count:,}" for count in own), *ratios, *(f"{count:,}" for count in counts))
        old = new
    print(f"\nRoom left at the end: {old.room_left:.1%}.")


def stream(parent_of_next, inserts):
    """A random tree, and then that tree after each insert, with the old row of each node."""
    rng = random.Random(0)
    parents = np.array([-1, *map(rng.randrange, range(1, FIRST_NODES))])
    yield forebear.Forest(parents), None
    for nodes in range(FIRST_NODES, FIRST_NODES + inserts):
        parents = np.append(parents, parent_of_next(rng, nodes))
        yield forebear.Forest(parents), np.append(np.arange(nodes), -1)


def compare_streams():
    titles = f"update, {INSERTS:,} inserts", "its target", f"update, {10 * INSERTS:,} inserts"
    print_header(f"Labels changed for each insert into {FIRST_NODES:,} nodes, at 24 bits", "Inserts", *titles, *PEERS)
    for name, (parent_of_next, target) in STREAMS.items():
        forests, counts = stream(parent_of_next, 10 * INSERTS), []
        old = forebear.label(next(forests)[0], bits=24)
        for forest, old_rows in forests:
            new = forebear.update(old, forest)
            counts.append(changed(old.labels, new.labels, old_rows))
            old = new
        peers = np.mean(list(changed_by_peers(stream(parent_of_next, INSERTS), max_nodes=2_000, max_depth=256)), axis=0)
        first = against(np.mean(counts[:INSERTS]), at_most=target, unit="")
        print_row(name, first, f"≤ {target}", f"{np.mean(counts):.2f}", *(f"{count:,.0f}" for count in peers))


def cost_of(*arguments):
    """The CPU seconds and the peak megabytes of a command. It is started by a small process, whose peak it inherits."""
    command = [sys.executable, "-c", STARTER, sys.executable, "-m", "forebear", *map(str, arguments)]
    return np.array(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout.split(), float)


def generated(folder, nodes):
    """A random forest, and the same with a hundredth more nodes."""
    parents = shapes.random_forest(nodes, 10, seed=1)
    grown = np.append(parents, np.random.default_rng(1).integers(nodes, size=nodes // 100))
    for name, each in ("old", parents), ("new", grown):
        path = Path(folder, f"{name}.csv")
        pyarrow.csv.write_csv(pa.table({"id": np.arange(len(each)), "parent": each}), path)
        yield path


def compare_costs():
    titles = "update", "÷ label --bits 31 (≤ 2)", "÷ label --scheme tight"
    print_header("CPU time, and peak memory, of the whole command with --changes", "Source", *titles)
    with tempfile.TemporaryDirectory() as folder:
        index, output, changes = (Path(folder, name) for name in ("old.parquet", "new.parquet", "changes.csv"))
        sources = {"NCBI, 2023.11.4": releases.tables()[2:4]}
        sources |= {f"{nodes:,} random nodes": generated(folder, nodes) for nodes in (500_000, 5_000_000)}
        seconds = []
        for name, (old, new) in sources.items():
            cost_of("label", old, "--bits", 31, "-o", index)
            commands = [("update", index, new, "--changes", changes), ("label", new, "--bits", 31)]
            commands.append(("label", new, "--scheme", "tight"))
            rounds = [[cost_of(*command, "-o", output) for command in commands] for _ in range(7)]
            ours, with_bits, tight = np.min(rounds, axis=0)
            ratios = ", ".join(against(ratio, at_most=2) for ratio in ours / with_bits)
            print_row(name, "{:.1f} s, {:.0f} MB".format(*ours), ratios, "{:.1f}×, {:.1f}×".format(*ours / tight))
            seconds.append(ours[0])
    print(f"\nTen times the nodes take {against(seconds[-1] / seconds[-2], at_most=12)} the time (≤ 12).")


def compare_paths(rows=2_000_000):
    titles = "label", "update", "update ÷ label (≤ 1.5)"
    print_header(f"Peak memory for {rows:,} paths of 8 parts, of which one in 1,000 changes", "Index", *titles)
    with tempfile.TemporaryDirectory() as folder:
        old, new = Path(folder, "old.csv"), Path(folder, "new.csv")
        with old.open("w") as before, new.open("w") as after:
            for file in before, after:
                print("path", file=file)
            for row in range(rows):
                path = "/".join(f"directory_{row * 7919 % rows // 4**level:08d}" for level in reversed(range(8)))
                print(path, file=before)
                print(path + "x" * (row % 1_000 == 0), file=after)
        for suffix in "parquet", "csv":
            index = Path(folder, f"index.{suffix}")
            _, labeling = cost_of("label", old, "--path-column", "path", "--bits", 31, "-o", index)
            _, update = cost_of("update", index, new, "-o", index, "--changes", Path(folder, "changes.csv"))
            print_row(suffix, f"{labeling:,.0f} MB", f"{update:,.0f} MB", against(update / labeling, at_most=1.5))


if __name__ == "__main__":
    parts = {"releases": compare_releases, "streams": compare_streams, "cost": compare_costs, "paths": compare_paths}
    for part in sys.argv[1:] or parts:
        parts[part]()
