"""If a private part of numba goes, kernels are compiled by its public interface and mean the same."""

import logging
import re
import subprocess
import sys

import numba
import numpy as np
import pytest

from forebear import InvariantError
from forebear._kernels import compiler, engine, tuning
from forebear._kernels.watch import CompiledCheckError, CompiledWatch, Watch, begin_step, require
from forebear_spec import step

[OWNER_OF_NRT] = (owner for owner in numba.core.cpu.CPUTargetOptions.__mro__ if "_nrt" in vars(owner))


def count_then_check(watch, counts, start):
    begin_step(watch, "test", 0, 0, 0, 0)
    counts[0] += 1
    require(watch, step.interval_starts_on_line, start)
    return counts[0] // counts[1]


@pytest.fixture(autouse=True)
def _with_nothing_compiled(monkeypatch, tmp_path, caplog):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(engine, "_compiled", {})
    caplog.set_level(logging.INFO, "forebear")


def assert_the_kernel_keeps_its_meaning():
    """It runs once for each call and as machine code, its steps are counted, and its checks can fail."""
    watch, counts = Watch(enabled=True), np.zeros(2, np.int64)
    with engine.forced(compiled=True):
        watch.run(count_then_check, counts, 1, items=1, fits=True)  # plain Python would refuse to divide by zero
        assert (counts[0], watch.steps) == (1, 1)
        with pytest.raises(CompiledCheckError):
            engine.run_compiled(count_then_check, CompiledWatch(True, np.array([0])), counts, -1)
        assert counts[0] == 2
        with pytest.raises(InvariantError, match="interval_starts_on_line"):
            watch.run(count_then_check, counts, -1, items=1, fits=True)


def test_the_installed_numba_is_tuned(caplog):
    assert_the_kernel_keeps_its_meaning()
    [code] = engine._compiled[count_then_check]._tuned.inspect_llvm().values()
    assert re.search(r"noalias[^,]* %arg\.counts", code)
    assert not caplog.text


@pytest.mark.parametrize(
    ("owner", "name"),
    [(tuning, "_CheckedCache"), (tuning, "rtsys"), (OWNER_OF_NRT, "_nrt")],
    ids=["while it is set up", "while the cache is read", "while it compiles"],
)
def test_tuning_that_breaks_is_done_without(monkeypatch, caplog, owner, name):
    monkeypatch.delattr(owner, name)
    assert_the_kernel_keeps_its_meaning()
    assert caplog.text.count("public interface") == 1


def test_machine_code_that_cannot_be_saved_still_serves(monkeypatch, tmp_path):
    monkeypatch.delattr(numba.core.compiler.CompileResult, "_reduce")
    assert_the_kernel_keeps_its_meaning()
    assert not any(tmp_path.iterdir())


def test_a_kernel_that_numba_cannot_compile_is_still_an_error():
    with pytest.raises(numba.TypingError):
        compiler.MachineCode(lambda: object())()


def test_a_private_name_that_cannot_be_imported_is_done_without():
    program = """
import numba, sys
numba.njit(lambda: 0)()  # so that numba's own modules have imported the name
del numba.core.caching.NullCache
import forebear
from forebear._kernels import engine
print(forebear.Forest(range(-1, 499_999)).depth, len(engine._compiled), "forebear._kernels.tuning" in sys.modules)
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("500000 1 False\n", "")
