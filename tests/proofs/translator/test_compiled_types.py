"""The semantics has one signed word. A proved kernel is refused whenever numba would compute in anything else."""

import re
from textwrap import indent

import numba
import numpy as np
import pytest

from forebear import InvariantError
from forebear._core.shape import count_children
from forebear._kernels import compiler, engine
from forebear_proofs._translator.program import translate
from proofs.translator.replay import module_of, run_as_proved

pytestmark = pytest.mark.usefixtures("own_cache")

HEADING = """\
from forebear._kernels.engine import Ints
def kernel(cells: Ints, n: int) -> int:
"""

# Each body with a cell of type uint32 and an n, for which numba's result is not Python's.
MISCOMPILED = {
    "return int((cells[0] << 31) == n)": (2**31, 2**62 + 1),
    "x = cells[0] << 1\nif n > 0:\n    x = n\nreturn x - 1": (1, 2**53 + 1),
    "for i in range(cells[0]):\n    n += i - cells[0] < 0\nreturn n": (2, 0),
    "return cells[1] - cells[0]": (1, 0),
}


def kernel_with(body, folder):
    return module_of(HEADING + indent(body, "    "), folder).kernel


def refusal_of(kernel, *arguments):
    with pytest.raises(InvariantError, match="is_signed_word") as refusal:
        run_as_proved(kernel, *arguments)
    return refusal.value


@pytest.mark.parametrize("body", MISCOMPILED)
def test_unsigned_arithmetic_is_refused_by_file_and_line(tmp_path, body):
    kernel, (cell, n) = kernel_with(body, tmp_path), MISCOMPILED[body]
    unsigned, signed = (np.array([cell, 0], dtype) for dtype in (np.uint32, np.int64))
    assert translate([kernel])
    assert numba.njit(kernel)(unsigned, n) != engine.run_plain(kernel, unsigned, n) == run_as_proved(kernel, signed, n)
    assert refusal_of(kernel, unsigned, n).step == f"{kernel.__code__.co_filename}:3"


@pytest.mark.parametrize(
    ("body", "cells", "n", "inferred"),
    [
        ("return n", np.ones(1, np.int64), 2**63, "uint64"),
        ("return n", np.ones(1, np.int64), 0.5, "float64"),
        ("return cells[0]", np.ones(1, np.uint64), 0, "uint64"),
        ("cells[0] = n", np.ones(1), 0, "array(float64, 1d, C)"),
        ("cells[0] = n", np.ones((1, 1), np.int64), 0, "array(int64, 2d, C)"),
        ("return -cells[0]", np.ones(1, np.uint8), 0, "uint"),
    ],
)
def test_so_is_any_other_type_that_the_semantics_lacks(tmp_path, body, cells, n, inferred):
    assert refusal_of(kernel_with(body, tmp_path), cells, n).values["type"].startswith(inferred)


@pytest.mark.parametrize("is_tuned", [True, False])
def test_a_callee_is_refused_too_and_nothing_runs(monkeypatch, tmp_path, is_tuned):
    monkeypatch.setattr(compiler, "_CAN_TUNE", is_tuned)
    body = "    cells[0] = 7\n    return doubled(cells)\ndef doubled(cells):\n    return cells[0] << 1"
    kernel, cells = module_of(HEADING + body, tmp_path).kernel, np.ones(1, np.uint8)
    assert re.fullmatch(r".*written_\d+\.py:6", refusal_of(kernel, cells, 0).step)
    assert cells[0] == 1


def test_a_callee_that_was_compiled_for_an_unproved_kernel_is_judged_afresh(tmp_path):
    body = (
        "    return halved(cells)\ndef halved(cells):\n    return cells[0] >> 1\ndef other(cells): return halved(cells)"
    )
    module, cells = module_of(HEADING + body, tmp_path), np.full(1, 6, np.uint8)
    assert engine.run_compiled(module.other, cells) == 3
    refusal_of(module.kernel, cells, 0)


def test_a_kernel_of_the_list_is_judged_for_each_set_of_types():
    counts = np.zeros(2, np.int32)
    engine.run_compiled(count_children, np.zeros(1, np.int32), counts)
    with pytest.raises(InvariantError, match=r"is_signed_word\(type=uint64\) fails at .*shape\.py:\d+"):
        engine.run_compiled(count_children, np.zeros(1, np.uint64), counts)
    assert counts.tolist() == [1, 0]
