"""`forebear label` from XML to Parquet as a whole process, on CLDR and on 100 nodes."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from measuring import against, best_times, cldr_files, print_header, print_row

BARE_PASS = """
import sys
from lxml import etree
for file in sys.argv[1:]:
    for _, element in etree.iterparse(file):
        element.clear()
"""
BARE_IMPORT = "import numpy, pyarrow.parquet, typer"


def python(*arguments, **variables):
    command, environment = [sys.executable, *arguments], os.environ | variables
    return subprocess.run(command, check=True, capture_output=True, text=True, env=environment)


def compare_first_runs(folder):
    """With an empty cache and with a full one, against the same command with the compiler switched off."""
    print_header("A first run", "Nodes", "uncompiled", "first run", "÷ uncompiled (≤ 1.1)", "with the cache filled")
    cache = str(Path(folder, "cache"))
    commands, times = {}, {}
    for nodes in 82_000, 600_000:
        source = Path(folder, f"{nodes}.xml")
        source.write_text("<a>" + "<b><c/><d><e/></d></b>" * (nodes // 4) + "</a>")
        commands[nodes] = partial(python, "-m", "forebear", "label", source, "-o", Path(folder, "index.parquet"))
        works = (partial(commands[nodes], NUMBA_CACHE_DIR=cache, NUMBA_DISABLE_JIT=off) for off in "10")
        times[nodes] = best_times(*works, rounds=3 if nodes < 500_000 else 1)
    for nodes, (plain, first) in times.items():
        [warm] = best_times(partial(commands[nodes], NUMBA_CACHE_DIR=cache), rounds=3)
        print_row(
            f"{nodes:,}", f"{plain:.2f} s", f"{first:.2f} s", against(first / plain, at_most=1.1), f"{warm:.2f} s"
        )


def main():
    files = cldr_files()
    print_header("forebear label, whole process", "Input", "Scheme", "time", "Peer", "÷ peer (≤ 1.5)")
    with tempfile.TemporaryDirectory() as folder:
        sample, index = Path(folder, "sample.xml"), Path(folder, "index.parquet")
        sample.write_text("<a>" + "<b><c/><c/></b>" * 33 + "</a>")
        cases = [
            ("CLDR", files, "an `iterparse` pass", [BARE_PASS, *files], 3),
            ("100 nodes", [sample], "importing its libraries", [BARE_IMPORT], 20),
        ]
        for name, inputs, peer_name, peer, rounds in cases:
            for scheme in ("paper", "tight"):
                command = "-m", "forebear", "label", *inputs, "-o", index, "--scheme", scheme
                ours, bare = best_times(partial(python, *command), partial(python, "-c", *peer), rounds=rounds)
                print_row(name, scheme, f"{ours:.2f} s", peer_name, against(ours / bare, at_most=1.5))
        imports = python("-X", "importtime", *command).stderr
        print("\nOn 100 nodes it imports", "the compiler (missed)." if "numba" in imports else "no compiler.")
        compare_first_runs(folder)


if __name__ == "__main__":
    main()
