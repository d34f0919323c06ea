"""A compiled kernel is proved or has bounds checks, so an array of the wrong size gives an error and never a crash."""

import ast
import os
import subprocess
import sys
from functools import wraps
from itertools import count, product
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest
from numba.core import cgutils
from numba.np import arrayobj

import forebear
import forebear_proofs
import shapes
from forebear import InvariantError
from forebear._core.shape import count_children
from forebear._kernels import compiler, engine, indexing, proved
from forebear._kernels.watch import Watch
from forebear._labeling.labeling import NO_LABEL, relabeled
from forebear._schemes.lasting import marker, tree, wishes


def counting(parents, counts):
    """A kernel that is in no list, and calls one that is."""
    count_children(parents, counts)


def assert_is_stopped(kernel, parent):
    """The array is a part of a larger one, so that a write beyond it would do no harm and be seen."""
    memory = np.zeros(30, np.int32)
    with pytest.raises(InvariantError, match="stays within its arrays"):
        engine.run_compiled(kernel, np.array([parent], np.int32), memory[10:20])
    assert not memory[:10].any()
    assert not memory[20:].any()


@pytest.mark.parametrize("parent", [10, -11])
def test_a_new_kernel_has_bounds_checks_even_in_the_proved_one_that_it_calls(parent):
    engine.run_compiled(count_children, np.zeros(1, np.int32), np.zeros(2, np.int32))
    assert_is_stopped(counting, parent)


def swapped(cells, index, value):
    old, cells[index] = cells[index], value
    return old


@pytest.mark.parametrize("dtype", [np.int8, np.int64, np.uint8])
def test_an_index_means_what_it_means_in_python(dtype):
    limits = np.iinfo(dtype)
    indexes = [*range(max(limits.min, -8), 8), limits.min, limits.min + 3, limits.max - 3, limits.max]
    for size, index in product([0, 1, 3], indexes):
        cells, listed = np.arange(size), list(range(size))
        if -size <= index < size:
            assert engine.run_compiled(swapped, cells, dtype(index), 9) == swapped(listed, index, 9)
        else:
            with pytest.raises(InvariantError, match="stays within its arrays"):
                engine.run_compiled(swapped, cells, dtype(index), 9)
        assert cells.tolist() == listed


def test_each_index_gets_the_quick_check_alone_and_numba_is_left_as_it_was(monkeypatch, tmp_path):
    before = arrayobj.fix_integer_index, cgutils.do_boundscheck
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(indexing, "_position", quick := Mock(wraps=indexing._position))
    monkeypatch.setattr(indexing, "_CHECK_BOUNDS", slow := Mock(wraps=indexing._CHECK_BOUNDS))
    compiler.MachineCode(swapped)(np.arange(1), 0, 0)
    assert quick.call_count == slow.call_count == 2  # the quick check calls numba's, for an index from the end
    assert (arrayobj.fix_integer_index, cgutils.do_boundscheck) == before


def test_an_index_that_misses_the_quick_check_gets_numbas_own(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(indexing, "_position", indexing._FIX_INDEX)
    with pytest.raises(InvariantError, match="stays within its arrays"):
        compiler.MachineCode(swapped)(np.arange(9)[:2], 2, 0)


def test_taking_the_name_of_a_proved_kernel_does_not_make_one():
    wrapper = wraps(count_children)(lambda parents, counts: count_children(parents, counts))
    assert proved.full_name(wrapper) in proved.PROVED
    assert_is_stopped(wrapper, 10)


def test_the_checks_stay_without_the_tuning(monkeypatch):
    monkeypatch.setattr(compiler, "_CAN_TUNE", False)
    monkeypatch.setattr(engine, "_compiled", {})
    assert_is_stopped(counting, 10)


def test_the_checks_stay_when_numba_is_told_to_drop_them(tmp_path):
    program = """
import numpy as np
from forebear._kernels.engine import run_compiled
from forebear._schemes.lasting.sorting import count_below
run_compiled(count_below, np.zeros(9, int)[:1], 8, 0)
"""
    environment = os.environ | {"NUMBA_BOUNDSCHECK": "0", "NUMBA_CACHE_DIR": str(tmp_path)}
    run = subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True, text=True)
    assert "stays within its arrays" in run.stderr.splitlines()[-1]


def test_nothing_reaches_numba_but_through_the_compiler():
    def imported_by(path):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                yield from (getattr(node, "module", None) or alias.name for alias in node.names)

    paths = [path for package in (forebear, forebear_proofs) for path in Path(package.__path__[0]).rglob("*.py")]
    users = {path for path in paths if any(name.startswith(("numba", "llvmlite")) for name in imported_by(path))}
    allowed = "compiler.py", "guards.py", "indexing.py", "tuning.py"
    assert users == {Path(compiler.__file__).with_name(name) for name in allowed}


@pytest.fixture
def plant(monkeypatch):
    """`plant(which, resize)` changes the size of one array of the marker of --bits. It returns a count of them."""
    allocators = [(marker, "empty"), (tree, "empty"), (tree, "filled"), (tree, "empty_queue"), (wishes, "filled")]
    sound = {place: getattr(*place) for place in allocators}

    def planted(which, resize):
        made = count()

        def faulty(allocate):
            return lambda size, *rest: allocate(resize(size) if next(made) == which else size, *rest)

        for place, allocate in sound.items():
            monkeypatch.setattr(*place, faulty(allocate))
        return made

    return planted


@pytest.mark.parametrize(("compiled", "nodes"), [(True, 5000), (False, 60)])
def test_no_array_of_the_lasting_marker_can_be_too_short_unnoticed(plant, compiled, nodes):
    def update():
        with engine.forced(compiled=compiled):
            return relabeled(old.forest, old.decoder, old_labels, Watch(enabled=True)).labels.tolist()

    old = forebear.label(shapes.shuffled(shapes.random_forest(nodes, 6, seed=1), seed=2), bits=31)
    old_labels = np.where(np.arange(nodes) % 7, old.labels.astype(np.int64), NO_LABEL)
    made, right = plant(-1, None), update()
    arrays = next(made)
    assert arrays > 15
    for which in range(arrays):
        plant(which, lambda size: 1)
        with pytest.raises(InvariantError, match="stays within its arrays"):
            update()
        plant(which, lambda size: size - 1)
        try:
            assert update() == right  # some arrays have an entry to spare
        except InvariantError as error:
            assert error.invariant == "index_is_in_range"  # noqa: PT017


def test_the_command_names_the_kernel_and_writes_nothing(cli, monkeypatch, tmp_path):
    rows = "".join(f"{node},{node // 50 or ''}\n" for node in range(1, 5000))
    (source := tmp_path / "nodes.csv").write_text("id,parent\n" + rows)
    monkeypatch.setattr(tree, "queue_for", lambda _: tree.empty_queue(3))
    with engine.forced(compiled=True):
        run = cli("label", source, "--bits", 31, "-o", tmp_path / "index.parquet")
    assert run.code == 1
    assert run.err.splitlines()[-1] == (
        "forebear: The rule that a kernel stays within its arrays is violated: index_is_in_range() fails at "
        "forebear._schemes.lasting.tree.measure"
    )
    assert list(tmp_path.iterdir()) == [source]
