"""Machine code is kept under a name that changes with all that it depends on, and with nothing else."""

import importlib
import subprocess
import sys
from types import CodeType

import numba
import numpy as np
import pytest

from forebear._core import certificate
from forebear._kernels import compiler, proved, sources, tuning
from forebear._schemes.lasting import marker as lasting_marker
from forebear._schemes.paper import marker as paper_marker
from forebear_spec import step

SUPPLIES = """\
from typing import NamedTuple
from enum import IntEnum
import numpy as np
IMPORTED = 1
DOTTED = 10
DEFAULT = 100
TABLE = np.array([1000])
class Level(IntEnum):
    HIGH = 4
class Made(NamedTuple):
    first: int
    second: int = 7
class Given(NamedTuple):
    left: int
    right: int
"""

KERNEL = """\
import supplies
from supplies import DEFAULT, IMPORTED, TABLE, Level, Made
def helper(extra=DEFAULT):
    return extra + supplies.DOTTED
def kernel(given):
    made = Made(2, 3)
    return IMPORTED + helper() + TABLE[0] + Level.HIGH.value + made.first * given.left
"""


@pytest.fixture
def run_afresh(monkeypatch, tmp_path):
    """Run the kernel as a new process would, with this text as its supplies. Says if the cache had its code."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "supplied.py").write_text(KERNEL)

    def run(text=SUPPLIES):
        (tmp_path / "supplies.py").write_text(text)
        importlib.invalidate_caches()
        for name in "supplies", "supplied":
            sys.modules.pop(name, None)
        kernel = importlib.import_module("supplied").kernel
        code, given = compiler.MachineCode(kernel), sys.modules["supplies"].Given(5, 6)
        assert code(given) == kernel(given)
        return bool(code.stats.cache_hits)

    return run


def test_a_change_in_a_module_that_supplies_no_function_is_seen(run_afresh):
    assert [run_afresh(), run_afresh(), run_afresh(SUPPLIES + "UNUSED = 1")] == [False, True, True]
    for old, new in [
        ("IMPORTED = 1", "IMPORTED = 2"),
        ("DOTTED = 10", "DOTTED = 20"),
        ("DEFAULT = 100", "DEFAULT = 200"),
        ("[1000]", "[2000]"),
        ("HIGH = 4", "HIGH = 5"),
        ("first: int\n    second: int = 7", "second: int\n    first: int = 7"),
        ("left: int\n    right: int", "right: int\n    left: int"),
    ]:
        assert not run_afresh(SUPPLIES.replace(old, new)), new


def test_other_options_settings_or_libraries_get_other_machine_code(run_afresh, monkeypatch):
    run_afresh()
    for change in [
        lambda patch: patch.setitem(compiler._OPTIONS, "error_model", "python"),
        lambda patch: patch.setattr(numba.config, "LOOP_VECTORIZE", not numba.config.LOOP_VECTORIZE),
        lambda patch: patch.setattr(numba, "__version__", "0.0"),
        lambda patch: patch.setattr(tuning.llvmlite, "__version__", "0.0"),
        lambda patch: patch.setattr(proved, "PROVED", ("supplied.kernel",)),
    ]:
        with monkeypatch.context() as patch:
            change(patch)
            assert not run_afresh()
    assert run_afresh()


@pytest.mark.parametrize(
    ("kernel", "owner", "name", "value"),
    [
        (paper_marker.mark, step, "blocks_fit", step.cells_are_numbered),
        (paper_marker.mark, paper_marker, "NO_PARENT", -2),
        (certificate.check_labels, certificate, "ACCEPTED", -9),
        (certificate.check_labels, certificate.Labeled, "_fields", certificate.Labeled._fields[::-1]),
        (certificate.check_labels, sys, "version", "3.99"),
        (certificate.check_labels, np, "__version__", "9.9"),
        (certificate.check_labels, proved, "PROVED", ()),
    ],
    ids=["a predicate", "an imported constant", "a constant", "a named tuple", "Python", "numpy", "the list"],
)
def test_the_name_of_a_real_kernel_changes(monkeypatch, kernel, owner, name, value):
    monkeypatch.setattr(sources, "_versions", sources._versions.__wrapped__)
    before = sources.cache_name(kernel)
    monkeypatch.setattr(owner, name, value)
    assert sources.cache_name(kernel) not in (before, None)


def test_the_name_is_the_same_in_another_process():
    script = f"import {sources.__name__} as s, {lasting_marker.__name__} as m; print(s.cache_name(m.place))"
    there = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert there.stdout.strip() == sources.cache_name(lasting_marker.place)


def test_inner_code_is_named_by_what_it_holds_and_not_by_its_address():
    first, same, other = (eval(f"lambda: lambda: {constant}") for constant in (1, 1, 2))
    assert isinstance(first.__code__.co_consts[-1], CodeType)
    fingerprints = sources.Fingerprints()
    assert fingerprints[first] == fingerprints[same] != fingerprints[other]
