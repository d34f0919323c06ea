"""mypy sees across the boundary of a kernel."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

PROGRAM = """
from forebear._core.certificate import Labeled, Scratch, check_labels
from forebear._core.decoding import TierTable, decode_all
from forebear._core.numbering import Placement
from forebear._kernels.engine import Array, run, run_in_slices
from forebear._kernels.watch import Watch
from forebear._schemes.interval import place

def calls(table: TierTable, labeled: Labeled, scratch: Scratch, out: Placement, watch: Watch, ints: Array) -> None:
    run(check_labels, table, Labeled(ints, ints, ints, 3), ints, scratch, items=1).bit_length()
    run_in_slices(decode_all, table, ints, ints, ints, fits=True)
    watch.run(place, ints, ints, ints, ints, out, items=1, fits=True)
    labeled.parents[0].bit_length()

    run(check_labels, "nonsense", labeled, ints, scratch, items=1)  # wrong: arg-type
    run(check_labels, table, labeled, scratch, ints, items=1)  # wrong: arg-type
    run(check_labels, table, labeled, ints, items=1)  # wrong: arg-type
    run(check_labels, table, labeled, ints, scratch, items=1).upper()  # wrong: attr-defined
    run_in_slices(decode_all, table, ints, ints, 3, fits=True)  # wrong: arg-type
    watch.run(place, ints, ints, ints, ints, scratch, items=1, fits=True)  # wrong: arg-type
    Labeled(["x"], ints, ints, 3)  # wrong: list-item
    labeled.parents["x"]  # wrong: index
    labeled.parents[0].upper()  # wrong: attr-defined
    scratch.starts[0] = 0.5  # wrong: assignment
"""


def test_mypy_rejects_wrong_arguments_and_wrong_uses_of_fields(monkeypatch, tmp_path):
    api = pytest.importorskip("mypy.api", reason="mypy comes with the extra 'dev'")
    monkeypatch.chdir(ROOT)  # for the project's settings, and the cache that `make lint` has filled
    (program := tmp_path / "calls.py").write_text(PROGRAM)
    report, _, _ = api.run([str(program)])
    found = set(re.findall(r"calls\.py:(\d+): error: .*\[([\w-]+)\]$", report, re.MULTILINE))
    lines = enumerate(PROGRAM.splitlines(), start=1)
    assert found == {(str(number), line.split("# wrong: ")[1]) for number, line in lines if "# wrong" in line}, report
