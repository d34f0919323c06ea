"""`forebear label` from XML to Parquet as a whole process, on CLDR and on 100 nodes."""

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


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], check=True, capture_output=True, text=True)


def main():
    files = cldr_files()
    print_header("forebear label, whole process", "Input", "Scheme", "time", "Peer", "÷ peer (≤ 1.5)")
    with tempfile.TemporaryDirectory() as folder:
        sample, index = Path(folder, "sample.xml"), Path(folder, "index.parquet")
        sample.write_text("<a>" + "<b><c/><c/></b>" * 33 + "</a>")
        cases = [
            ("CLDR", files, "an `iterparse` pass", [BARE_PASS, *files], 5),
            ("100 nodes", [sample], "importing its libraries", [BARE_IMPORT], 20),
        ]
        for name, inputs, peer_name, peer, rounds in cases:
            for scheme in ("paper", "compact"):
                command = "-m", "forebear", "label", *inputs, "-o", index, "--scheme", scheme
                ours, bare = best_times(partial(python, *command), partial(python, "-c", *peer), rounds=rounds)
                print_row(name, scheme, f"{ours:.2f} s", peer_name, against(ours / bare, at_most=1.5))
        imports = python("-X", "importtime", *command).stderr
    print("\nOn 100 nodes it imports", "the compiler (missed)." if "numba" in imports else "no compiler.")


if __name__ == "__main__":
    main()
