"""`forebear certify` beside `forebear check`, as whole commands: on NCBI's taxonomy, and as a path grows tenfold."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from measuring import against, print_header, print_row, seconds

import corpus

SMALL, LARGE = 100_000, 1_000_000


def command(*arguments):
    subprocess.run([sys.executable, "-m", "forebear", *arguments], check=True, capture_output=True)


def path_table(folder, nodes):
    source = folder / f"path_{nodes}.csv"
    source.write_text("id,parent\n0,\n" + "".join(f"{node},{node - 1}\n" for node in range(1, nodes)))
    return source


def measure(folder, source):
    index = folder / "index.parquet"
    command("label", source, "--scheme", "compact", "-o", index)
    return [seconds(partial(command, name, index, source)) for name in ("check", "certify")]


def main():
    if not corpus.TAXONOMY.exists():
        sys.exit(f"needs {corpus.MISSING}")
    print_header("Certifying an index of `compact`", "Source", "`check`", "`certify`", "÷ `check`", "Target")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["XDG_CACHE_HOME"] = name

        def row(title, source, target=lambda time: ""):
            check, certify = measure(folder, source)
            print_row(title, f"{check:.1f} s", f"{certify:.1f} s", f"{certify / check:.1f}×", target(certify))
            return certify

        row("2 nodes, building the checker", path_table(folder, 2))
        row("NCBI's 1,038,022 nodes", corpus.TAXONOMY, lambda time: against(time, at_most=60, unit=" s") + " (≤ 60)")
        small = row(f"a path of {SMALL:,}", path_table(folder, SMALL))
        row(
            f"a path of {LARGE:,}",
            path_table(folder, LARGE),
            lambda time: against(time / small, at_most=13) + " the row above (≤ 13)",
        )


if __name__ == "__main__":
    main()
