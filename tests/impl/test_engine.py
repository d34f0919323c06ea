"""When a kernel is compiled, and that nothing which befalls the compiler's cache costs more than time."""

import os
import subprocess
import sys
import threading
from collections import Counter

import numpy as np
import pytest

import forebear
from forebear._core.shape import count_children
from forebear._kernels import engine


def count(nodes):
    """Whether the call ran compiled."""
    counts = np.zeros(nodes + 1, np.int32)
    engine.run(count_children, np.zeros(nodes, np.int32), counts, items=nodes)
    assert counts[0] == nodes
    return count_children in engine._compiled


@pytest.fixture
def restart(monkeypatch, tmp_path):
    """Make the engine as it is in a new process, with its cache in tmp_path."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    def forget():
        monkeypatch.setattr(engine, "_compiled", {})
        monkeypatch.setattr(engine, "_items_run_plain", Counter())

    forget()
    return forget


def was_loaded():
    return sum(engine._compiled[count_children].stats.cache_hits.values()) == 1


def test_a_middling_input_waits_for_no_compiler_but_uses_its_cache(restart):
    assert not count(82_000)
    restart()
    assert count(500_000)
    assert not was_loaded()
    restart()
    assert not count(20_000)
    assert count(82_000)
    assert was_loaded()


def test_many_middling_inputs_add_up(restart):
    assert [count(200_000) for _ in range(3)] == [False, False, True]


def in_new_processes(restart, *sizes):
    return [restart() or count(nodes) for nodes in sizes]


def test_plain_runs_add_up_from_one_process_to_the_next(restart, tmp_path):
    assert in_new_processes(restart, 400_000, 99_999, 50_000, 50_000) == [False, False, True, True]
    assert was_loaded()
    assert [file.suffix for file in tmp_path.glob("*/*")] == [".bin"]


def test_small_runs_never_add_up_and_leave_nothing_behind(restart, tmp_path):
    assert not any(in_new_processes(restart, *[49_999] * 11))
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize(
    "damaged", [lambda sound: b"", lambda sound: sound[:-9], lambda sound: sound[:999] + bytes(99) + sound[1098:]]
)
def test_a_damaged_cache_is_written_again(restart, tmp_path, damaged):
    count(500_000)
    [file] = tmp_path.glob("*/*.bin")
    file.write_bytes(damaged(file.read_bytes()))
    for is_mended in False, True:
        restart()
        assert count(500_000)
        assert was_loaded() == is_mended


def test_a_cache_that_cannot_be_written_is_done_without(restart, tmp_path):
    (tmp_path / "forebear").write_text("a file in the folder's place, which stops root too")
    assert in_new_processes(restart, 400_000, 400_000, 500_000) == [False, False, True]


def test_a_new_process_runs_cached_code_and_sees_its_checks_fail():
    program = """
import forebear, pytest
from forebear._kernels import engine, watch
from forebear._schemes import paper
with engine.forced(compiled=True), pytest.raises(forebear.InvariantError, match="depth_is_bounded"):
    paper.mark(forebear.Forest([-1, 0, 1]), {"max_nodes": 4, "max_depth": 2}, watch.Watch(enabled=True))
print(all(compiled.stats.cache_hits for compiled in engine._compiled.values()))
"""
    with engine.forced(compiled=True):
        forebear.label([-1, 0, 1])
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("True\n", "")


@pytest.mark.parametrize(
    ("cores", "items", "is_apart"), [(2, 499_999, False), (2, 500_000, True), (2, None, True), (1, None, False)]
)
def test_only_long_work_gets_a_thread(monkeypatch, cores, items, is_apart):
    monkeypatch.setattr(engine, "cores", lambda: cores)
    with engine.in_background(threading.get_ident, items=items) as worker:
        assert (worker() != threading.get_ident()) == is_apart


@pytest.mark.parametrize("cores", [1, 2, 3])
@pytest.mark.parametrize("items", [0, 999_999, 1_000_000, 1_000_001, 1_500_001])
def test_slices_cover_each_position_once_and_in_order(monkeypatch, cores, items):
    """The theorems are about one call of a kernel, so they hold for the whole only if the slices are exactly it."""

    def kernel(constants, left, right):
        return constants, np.asarray(left), np.asarray(right), threading.current_thread()

    def machine_code(constants, left, right):
        return kernel(-constants, left, right)

    monkeypatch.setattr(engine, "cores", lambda: cores)
    monkeypatch.setattr(engine, "_compiled", {kernel: machine_code})
    positions = np.arange(items, dtype=np.int32)
    for fits in True, False:
        constants, lefts, rights, threads = zip(
            *engine.run_in_slices(kernel, 7, positions, -positions, fits=fits), strict=True
        )
        assert constants == (-7 if fits and items else 7,) * (max(1, min(cores, items // 500_000)) if fits else 1)
        assert np.array_equal(np.concatenate(lefts), positions)
        assert all(np.array_equal(right, -left) for left, right in zip(lefts, rights, strict=True))
        assert [each == threading.current_thread() for each in threads] == [True] + [False] * (len(threads) - 1)


def test_with_the_compiler_switched_off_kernels_run_plain():
    program = (
        "import forebear; from forebear._kernels import engine; engine._WORTH_COMPILING = engine._WORTH_LOADING = 1;"
        "print(forebear.label(range(-1, 999)).steps_checked, len(engine._compiled))"
    )
    runs = subprocess.run(
        [sys.executable, "-c", program], env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True, text=True
    )
    steps, compiled = map(int, runs.stdout.split())
    assert (steps > 0, compiled, runs.stderr) == (True, 0, "")
