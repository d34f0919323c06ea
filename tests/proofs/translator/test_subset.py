"""What the translator refuses, and what it ignores."""

import ast
import importlib.util
import inspect
import sys
from itertools import count
from textwrap import indent

import pytest

from forebear_proofs._translator import KERNELS, translated_kernels
from forebear_proofs._translator.__main__ import write_into
from forebear_proofs._translator.kinds import UntranslatableError
from forebear_proofs._translator.program import translate

PREAMBLE = """\
from typing import NamedTuple
from forebear._kernels.engine import Ints
from forebear._kernels.watch import Watch, require
from forebear_spec.inequality import at_most
RATIO, HUGE = 0.5, 2**63
class Pair(NamedTuple):
    left: Ints
    right: Ints
def move(source: Ints, target: Ints) -> bool:
    target[0] = source[0]
    return True
def spread(pair: Pair, source: Ints) -> None:
    pair.left[0] = source[0]
def kernel(watch: Watch, pair: Pair, cells: Ints, n: int) -> int:
"""

_copies = count()


@pytest.fixture
def load(tmp_path):
    """A module with this source, under the given name."""

    def module_of(source, name="sample"):
        path = tmp_path / f"copy_{next(_copies)}.py"
        path.write_text(source)
        module = importlib.util.module_from_spec(importlib.util.spec_from_file_location(name, path))
        module.__spec__.loader.exec_module(module)
        return module

    return module_of


# The last line of each is the one that is refused.
REFUSED = {
    "n = n / 2": "the operator Div",
    "n = n**2": "the operator Pow",
    "n = n | 1": "the operator BitOr",
    "n = (n > 0) + (n > 1)": "the operator Add",
    "n = -n": "the expression -n",
    "n = ~n": "the expression ~n",
    "n = n in cells": "the operator In",
    "n = 1.5": "a constant",
    "n = RATIO": "a constant",
    "n = HUGE": "a constant",
    "n = missing": "the name missing",
    "n = cells[1:]": "the expression 1:",
    "n = [n]": r"the expression \[n\]",
    "n = abs(n)": "this call of abs",
    "n = min(n, n, n)": "this call of min",
    "n = max(n, default=0)": "the expression max",
    "n = kernel(watch, pair, cells, n)": "recursion",
    "n = n > 0": "an assignment of this kind of value to n",
    "n = n or 1": "a condition that is no truth value",
    "n = 1 if at_most(n, 0) else 0": "a condition that is no truth value",
    "n = n if n > 0 else False": "a choice between values of two kinds",
    "n, m = 1, 2, 3": "an assignment",
    "other = cells": "a second name for an array",
    "other = pair": "a second name for an array",
    "Pair(cells, cells)": "a second name for an array",
    "move(cells if n > 0 else pair.left, cells)": "a second name for an array",
    "cells[n > 0] = 9": "anything but an integer as an index",
    "cells[True] += 1": "anything but an integer as an index",
    "n = cells[n > 0]": "anything but an integer as an index",
    "cells[0] = n > 0": "anything but an integer as an index, in a cell",
    "for m in range(n > 0): pass": "anything but an integer .* in a range",
    "m: (yield) = n": r"the statement m: \(yield\) = n",
    "m: int[(yield from cells)] = n": "the statement m",
    "m: (lambda: n) = n": "the statement m",
    "yield n": r"the expression \(yield n\)",
    "n = (m := n)": "the expression",
    "pair.left = n": "an assignment",
    "move(cells, cells)": "a call that passes an array twice",
    "spread(pair, pair.left)": "a call that passes an array twice",
    "move(n, cells)": "arguments that differ",
    "n > 0 and move(pair.left, cells)": "a choice .* that writes",
    "require(watch, move, pair.left, cells)": "a requirement",
    "require(watch, min, n, n)": "a requirement",
    "while move(pair.left, cells): pass": "a loop whose test writes",
    "while n > 0:\n    break": "the statement break",
    "for m in range(n):\n    continue": "the statement continue",
    "for m in range(1, n): pass": "a range other than",
    "for m in range(n, -1, -1): pass": "a range other than",
    "for m in range(n - 1, -1, -2): pass": "a range other than",
    "for m in reversed(cells): pass": "the type",
    "for m in range(n): pass\nn = m": "this use of the variable m",
    "if n > 0: RATIO = 1\nn = RATIO": "this use of the variable RATIO",
    "if n > 0: m = 1\nelse: m = True\nn = m": "this use of the variable m",
    "assert n > 0": "the statement assert",
    "raise ValueError": "the statement raise",
    "global HUGE": "the statement global",
    "def inner(): pass": "the statement def",
    "return n > 0": "a result that differs",
    "return n\nn = 0": "a statement that is never reached",
}


@pytest.mark.parametrize(("body", "reason"), REFUSED.items())
def test_syntax_outside_the_subset_is_refused_by_file_and_line(load, body, reason):
    source = PREAMBLE + indent(body, "    ")
    module = load(source)
    with pytest.raises(UntranslatableError, match=f"a kernel must not have ({reason})") as refusal:
        translate([module.kernel])
    assert str(refusal.value).startswith(f"{module.__file__}:{len(source.splitlines())}: ")


@pytest.mark.parametrize(
    "heading",
    [
        "def kernel(n) -> int:",
        "def kernel(n: int):",
        "def kernel(n: float) -> int:",
        "def kernel(cells: Any) -> int:",
        "def kernel(cells: NamedTuple('Held', [('cells', Any)])) -> int:",
        "def kernel(n: int = 0) -> int:",
        "def kernel(*n: int) -> int:",
        "def kernel(*, n: int) -> int:",
        "async def kernel(n: int) -> int:",
        "@(lambda function: function)\ndef kernel(n: int) -> int:",
    ],
)
def test_only_plain_annotated_functions_are_translated(load, heading):
    module = load(f"from typing import Any, NamedTuple\n{heading}\n    return 0")
    with pytest.raises(UntranslatableError, match=f"{module.__file__}:2: "):
        translate([module.kernel])


def test_what_is_allowed_is_not_refused(load):
    body = "spread(pair, cells)\nmove(pair.left, pair.right)\nif n > 0: m = 1\nelse: return 0\nreturn m"
    assert "result (Z * array * array)" in translate([load(PREAMBLE + indent(body, "    ")).kernel])["sample.v"]


def reworded(source):
    """The same program without its comments, laid out anew, and with other names for all variables."""
    tree = ast.parse(source)
    for function in (node for node in tree.body if isinstance(node, ast.FunctionDef)):
        stored = [node for node in ast.walk(function) if isinstance(getattr(node, "ctx", None), ast.Store)]
        names = {node.id for node in stored if isinstance(node, ast.Name)} | {arg.arg for arg in function.args.args}
        for node in ast.walk(function):
            for attribute in "id", "arg":
                if not isinstance(node, ast.keyword) and getattr(node, attribute, None) in names:
                    setattr(node, attribute, f"{getattr(node, attribute)[::-1]}_renamed")
        function.body.insert(0, ast.Expr(ast.Constant("A new docstring.")))
    return ast.unparse(tree)


@pytest.mark.parametrize("kernel", KERNELS, ids=lambda kernel: f"{kernel.__module__}.{kernel.__name__}")
def test_comments_layout_and_the_names_of_variables_change_nothing(load, kernel):
    source = inspect.getsource(sys.modules[kernel.__module__])
    twin = getattr(load(reworded(source), kernel.__module__), kernel.__name__)
    assert twin.__code__.co_varnames != kernel.__code__.co_varnames
    assert translate([twin]) == translate([kernel])


def test_a_folder_keeps_only_todays_translation(tmp_path):
    write_into(tmp_path)
    kept, changed = sorted(tmp_path.iterdir())[:2]
    dated = kept.stat().st_mtime_ns
    changed.write_text("stale")
    (tmp_path / "removed_module.vo").touch()
    write_into(tmp_path)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == translated_kernels()
    assert kept.stat().st_mtime_ns == dated
