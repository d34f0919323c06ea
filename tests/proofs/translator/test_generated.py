"""Coq, CPython and numba agree on generated kernels, and the comparison notices when one of them is made to differ."""

from collections import Counter

import pytest

from forebear._kernels import compiler
from forebear_proofs._translator.expressions import Expressions
from proofs.translator.comparison import disagreements
from proofs.translator.replay import SEMANTICS

pytestmark = pytest.mark.usefixtures("coq", "own_cache")


def test_the_three_agree(tmp_path):
    tally = Counter()
    assert list(disagreements(0, range(24), tmp_path, tally)) == []
    assert tally["kernels compiled"] >= 10
    assert tally["calls compiled"] >= 60
    assert tally["kernels refused by the guard"] > 0
    assert tally["kernels refused by the translator"] > 0


def test_a_translator_that_takes_a_truth_value_for_an_index_is_noticed(monkeypatch, tmp_path):
    monkeypatch.setattr(Expressions, "integer", Expressions.number)
    assert next(disagreements(0, range(24), tmp_path, Counter())).startswith("CPython, on arrays of objects")


def test_a_compiler_without_the_guard_is_noticed(monkeypatch, tmp_path):
    monkeypatch.setattr(compiler, "is_proved", lambda kernel: False)  # its bounds checks keep this process safe
    assert next(disagreements(0, range(8), tmp_path, Counter())).startswith("numba")


def test_a_semantics_that_rounds_the_wrong_way_is_noticed(tmp_path):
    wrong = SEMANTICS.replace("fitted (a / b)", "fitted (Z.quot a b)").replace("(a mod b)", "(Z.rem a b)")
    assert next(disagreements(0, range(8), tmp_path, Counter(), wrong)).startswith("CPython")
