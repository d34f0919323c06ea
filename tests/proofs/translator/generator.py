"""Writes small random kernels, and arguments for them.

Some options lie outside the subset. The translator refuses those, and if it ever accepts one, that is compared like
the rest. Every loop is short, since Coq has to run it.
"""

from textwrap import indent

import numpy as np

from forebear._kernels.watch import Watch

PREAMBLE = """\
from typing import NamedTuple
from forebear._kernels.engine import Ints
from forebear._kernels.watch import Watch, require
from forebear_spec.inequality import at_most, below
MINUS_ONE, LARGE, YES = -1, 2**63 - 1, True
Results = tuple[int, int, int, bool, int]
class Pair(NamedTuple):
    left: Ints
    shift: int
    right: Ints
class Span(NamedTuple):
    low: int
    high: int
"""

# The array `few` is never written, and its cells are from 0 to 2, so that each is an index of every array.
KERNEL = """\
def helper_{number}(cells: Ints, other: Ints, few: Ints, n: int, m: int) -> int:
    x, flag = n, m > 0
{helper}
def kernel_{number}(watch: Watch, cells: Ints, pair: Pair, few: Ints, n: int, m: int) -> Results:
    x, flag = cells[0], m > 0
{kernel}
"""

# What each {part} may become.
WITHIN_THE_SUBSET = {
    "variable": ["n", "m", "x"],
    "constant": ["0", "1", "2", "3", "-1", "-7", "255", "2147483648", "MINUS_ONE", "LARGE"],
    "atom": ["{variable}"] * 3 + ["{cell}"] * 4 + ["{constant}", "len({array})", "{field}"],
    "cell": ["{array}[{small}]"],
    "small": ["0", "1", "2", "few[0]", "few[1]"],
    "index": ["{small}"] * 3 + ["-1", "-3", "{small} - {small}", "{int} % 3", "int({bool})"],
    "operator": ["+", "-", "-", "*", "//", "%", "&"],
    "shift": ["<<", ">>"],
    "bits": ["{small}", "{small}", "7", "31", "32", "63"],
    "relation": ["<", "<=", ">", ">=", "==", "!="],
    "int": [
        *["{atom}", "({int} {operator} {int})"] * 4,
        *["({int} {shift} {bits})", "{array}[{index}]", "({cell} - {cell})"] * 2,
        "({int} {operator} {bool})",
        "({bool} {operator} {int})",
        "({bool} {shift} {bits})",
        "({int} {shift} {bool})",
        "min({int}, {int})",
        "max({int}, {int})",
        "({int} if {bool} else {int})",
        "{call}",
    ],
    "bool": [
        *["({int} {relation} {int})"] * 5,
        "({int} {relation} {int} {relation} {int})",
        "({bool} {relation} {int})",
        "({bool} {relation} {bool})",
        "({bool} and {bool})",
        "({bool} or {bool})",
        "({bool} & {bool})",
        "(not {bool})",
        "flag",
        "YES",
    ],
    "bound": ["{small}", "few[2]", "len({array})", "({int} % 4)", "({int} & 3)", "({small} - 1)"],
    "simple": [
        *["{variable} = {int}", "{variable} {operator}= {int}", "{array}[{index}] = {stored}"] * 2,
        "{variable}: int = {int}",
        "{variable} = {array}[{index}] = {stored}",
        "{variable}, {array}[{index}], {variable} = {int}, {stored}, {int}",
        "{array}[{index}] {operator}= {small}",
        "flag = {bool}",
        "flag &= {bool}",
        "span = Span({int}, {int}); {variable} = span.high - span.low",
        "{effect}",
    ],
    "stored": ["{int}", "({int} & 127)", "({int} % 2)", "int({bool})"],
    "two_arrays": ["cells, pair.left", "pair.right, cells", "pair.left, pair.right"],
}

# What else it may become, and how often.
OUTSIDE_THE_SUBSET = {
    "constant": (0.01, ["0.5", "-2**63"]),
    "index": (0.06, ["{bool}"]),
    "operator": (0.003, ["|", "^", "/"]),
    "int": (0.003, ["(-{atom})", "(~{atom})", "abs({int})", "({bool} - {bool})", "({int} or {int})"]),
    "bool": (0.003, ["{int}", "at_most({int}, {int})"]),
    "bound": (0.02, ["{bool}"]),
    "simple": (0.01, ["m: (yield) = n", "{variable} = {bool}", "alias = {array}; alias[0] = 1"]),
    "stored": (0.02, ["{bool}"]),
    "two_arrays": (0.05, ["cells, cells"]),
}

_LEAVES = {"int": "{atom}", "bool": "({atom} {relation} {atom})"}

_SIGNED, _UNSIGNED = [np.int8, np.int16, np.int32, np.int64], [np.bool_, np.uint8, np.uint16, np.uint32, np.uint64]
_EDGES = [sign * 2**bits + by for sign in (1, -1) for bits in (7, 8, 16, 31, 32, 53, 62, 63) for by in (-1, 0, 1)]


class Writer:
    """Writes one function's body. `own` has the options that depend on the function's parameters."""

    def __init__(self, random, **own):
        self.random, self.grammar = random, WITHIN_THE_SUBSET | own

    def expanded(self, template, depth):
        """The template with each {part} replaced at random. Parts nest no deeper than about `depth`."""
        before, opens, rest = template.partition("{")
        if not opens:
            return template
        part, _, after = rest.partition("}")
        chance, outside = OUTSIDE_THE_SUBSET.get(part, (0, []))
        options = outside if self.random.random() < chance else self.grammar[part]
        chosen = _LEAVES[part] if depth <= 0 and part in _LEAVES else self.random.choice(options)
        return before + self.expanded(chosen, depth - (part in _LEAVES)) + self.expanded(after, depth)

    def block(self, statements, nesting):
        return indent("\n".join(self.statement(nesting) for _ in range(statements)), "    ")

    def statement(self, nesting):
        def inner():
            return self.block(self.random.randint(1, 2), nesting - 1)

        def line(template):
            return self.expanded(template, self.random.randint(1, 2))

        turns = f"turns_{nesting}"
        match self.random.randrange(14) if nesting else None:
            case 0:
                return f"{line('if {bool}:')}\n{inner()}"
            case 1:
                return f"{line('if {bool}:')}\n{inner()}\nelse:\n{inner()}"
            case 2:
                return f"{line('if {bool}:')}\n{inner()}\n    {line('{ending}')}"
            case 3:
                return f"{line('for {variable} in range({bound}):')}\n{inner()}"
            case 4:
                return f"{line('for {variable} in range({bound} - 1, -1, -1):')}\n{inner()}"
            case 5:
                return f"{line('for {variable} in {array}:')}\n{inner()}"
            case 6:
                return f"{turns} = 0\nwhile {turns} < 3 and {line('{bool}')}:\n    {turns} += 1\n{inner()}"
            case _:
                return line("{simple}")

    def body(self, statements):
        return f"{self.block(statements, 2)}\n    {self.expanded('{ending}', 2)}"


def kernel_source(random, number):
    """The source of `kernel_NUMBER` and of a helper that it may call."""
    call = f"helper_{number}({{two_arrays}}, few, {{int}}, {{atom}})"
    helper = Writer(
        random, array=["cells", "other"], field=["x"], call=["{atom}"], effect=["pass"], ending=["return {int}"]
    )
    kernel = Writer(
        random,
        array=["cells", "cells", "pair.left", "pair.right"],
        field=["pair.shift"],
        call=[call],
        effect=[call, "require(watch, at_most, {small}, {int})", "require(watch, below, {int}, LARGE)"],
        ending=["return n, m, x, flag, {int}"],
    )
    return KERNEL.format(number=number, helper=helper.body(1), kernel=kernel.body(random.randint(2, 3)))


def argument_lists(random, pair_type, count):
    """So many lists of arguments for a kernel. They have the same types, so that it is compiled once."""
    types = random.choice([_SIGNED, _UNSIGNED, _SIGNED + _UNSIGNED])
    cells, left, right, few = (random.choice(types) for _ in range(4))

    def integer(lowest=-(2**63), highest=2**63 - 1):
        options = _EDGES if random.random() < 0.25 else range(-5, 10)
        return random.choice([each for each in options if lowest <= each <= highest] or [1])

    def array(dtype, lowest=-(2**63), highest=2**63 - 1):
        low, high = (0, 1) if dtype is np.bool_ else (np.iinfo(dtype).min, np.iinfo(dtype).max)
        return np.array([integer(max(low, lowest), min(high, highest)) for _ in range(random.randint(3, 4))], dtype)

    def arguments():
        pair = pair_type(array(left), integer(), array(right))
        return Watch(enabled=True), array(cells), pair, array(few, 0, 2), integer(), integer()

    return [arguments() for _ in range(count)]
