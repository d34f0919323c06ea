"""`forebear label` on a table that it refuses, beside a labeling of a table of the same size, as whole processes."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
from measuring import against, print_header, print_row
from pyarrow import csv

ROWS = int(os.environ.get("FOREBEAR_ROWS", "1000000"))


def processor_seconds(path, code):
    command = [sys.executable, "-m", "forebear", "label", path, "-o", path.with_suffix(".parquet")]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != code:
        sys.exit(f"{path.name} ended with {process.returncode}, not {code}")
    return usage.ru_utime + usage.ru_stime


def cases():
    """Yield what is wrong, the columns of a sound table, and those of the refused one."""
    chance, ids = np.random.default_rng(1), np.arange(1, ROWS + 1)
    parents, groups = ids // 4, chance.integers(0, 1000, ROWS)
    others = {"name": [f"item {row}" for row in ids], "stars": chance.integers(0, 4, ROWS)}
    others |= {"area": [f"area {group // 50}" for group in groups], "zone": [f"zone {group}" for group in groups]}
    sound = {"id": ids, "parent": parents, **others}
    yield "an unknown parent", sound, sound | {"parent": np.append(parents[:-1], 2 * ROWS)}
    yield "a repeated id", sound, sound | {"id": np.append(ids[:-1], 5)}
    yield "no parent is an id", sound, sound | {"parent": parents + 2 * ROWS}
    yield "parents under another title", sound, {"id": ids, "coach": (ids + 2) // 4, **others}
    yield "levels", sound, {"id": ids, "size": chance.integers(0, 99, ROWS), **others}
    yield "no hierarchy", sound, {"id": ids, "size": chance.integers(0, 99, ROWS), **others, "area": others["name"]}

    for rows, columns in ((ROWS, 2), (20, 1000)):
        left = np.append(1, 2 * np.arange(1, rows))
        sets = {"id": np.arange(rows), "lft": left, "rgt": np.append(2 * rows, left[1:] + 1)}
        sets |= {f"c{column}": np.arange(rows) % 7 for column in range(columns)}
        yield f"nested sets overlap, {rows:,} rows of {columns + 3:,}", sets, sets | {"lft": np.append(left[:-1], 1)}


def main():
    print_header("Refusals, in seconds of the processors", "What is wrong", "Labeling", "Refusal", "Ratio")
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "sound.csv"), Path(folder, "refused.csv")
        for trouble, *tables in cases():
            for path, columns in zip(paths, tables, strict=True):
                csv.write_csv(pa.table(columns), path, csv.WriteOptions(quoting_style="none"))
            times = [[processor_seconds(path, code) for path, code in zip(paths, (0, 2), strict=True)] for _ in "12"]
            labeling, refusal = np.min(times, axis=0)
            print_row(trouble, f"{labeling:.2f}", f"{refusal:.2f}", against(refusal / labeling, at_most=3))


if __name__ == "__main__":
    main()
