"""Runs one call of a kernel in three ways: in CPython, compiled, and translated in Coq."""

import ast
import graphlib
import importlib.util
import re
import subprocess
import sys
from itertools import count
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

from forebear._kernels import engine, proved
from forebear._kernels.watch import CompiledWatch, Watch
from forebear_proofs._coq.toolchain import SOURCES
from forebear_proofs._translator.kinds import ARRAY, BOOL, INT, WATCH
from forebear_proofs._translator.program import Program

SEMANTICS = (SOURCES / "python/Semantics.v").read_text()

PRELUDE = """
From Coq Require Import List Lia.
Import ListNotations.
Set Printing Depth 1000000.
Definition bits_63 : Word. Proof. refine {| word := 2 ^ 63 |}. lia. Defined.
Definition bits_400 : Word. Proof. refine {| word := 2 ^ 400 |}. lia. Defined.
Definition array_of low high (cells : list Z) :=
  Array (Z.of_nat (length cells)) low high (fun i => nth (Z.to_nat i) cells 0).
Definition cells a := map (fun i => cell a (Z.of_nat i)) (seq 0 (Z.to_nat (len a))).
"""


_signature_of = Program().signature_of
_modules = count()


class Call(NamedTuple):
    kernel: object
    arguments: tuple
    bits: int = 63


def copied(value):
    """A copy of the same type to compiled code, which tells read-only arrays from others."""
    if isinstance(value, np.ndarray):
        copy = value.copy()
        copy.flags.writeable = value.flags.writeable
        return copy
    return type(value)._make(map(copied, value)) if isinstance(value, tuple) else value


def module_of(source, folder):
    """Import this source from a new file in the folder. It needs a name, since cached machine code refers to it."""
    name = f"written_{next(_modules)}"
    (path := folder / f"{name}.py").write_text(source)
    module = sys.modules[name] = importlib.util.module_from_spec(importlib.util.spec_from_file_location(name, path))
    module.__spec__.loader.exec_module(module)
    return module


def run_as_proved(kernel, *arguments):
    """Run a kernel compiled as if it were in the list: with the guard on its types, and with no bounds checks."""
    with patch.object(proved, "PROVED", (proved.full_name(kernel),)):
        return engine.run_compiled(kernel, *arguments)


def in_python(call, *, compiled):
    """The call's results and then the arrays that it writes, as lists of integers."""
    signature = _signature_of(call.kernel)
    watch = CompiledWatch(enabled=True, steps=np.zeros(1, np.int64)) if compiled else Watch(enabled=True)
    arguments = [watch if isinstance(each, Watch) else copied(each) for each in call.arguments]
    result = (run_as_proved if compiled else engine.run_plain)(call.kernel, *arguments)
    results = [] if result is None else result if isinstance(result, tuple) else [result]
    given = dict(zip(signature.parameters, arguments, strict=True))
    written = [getattr(given[name], *field) if field else given[name] for name, *field in signature.written]
    return [[int(each) for each in results], *([int(cell) for cell in array] for array in written)]


def in_coq(calls, folder, semantics=SEMANTICS):
    """For each call, what `in_python` gives, or the name of the failure."""
    program = Program()
    evaluations = [f"Eval vm_compute in {_flattened(program, call)}." for call in calls]
    printed = run_coq(program, "\n".join(evaluations), folder, semantics)
    answers = re.findall(r"= (?:Ok\s+([^:]*)|Fail (\w+)\s*):", printed)
    assert len(answers) == len(calls)
    return [failure or ast.literal_eval(" ".join(value.replace(";", ",").split())) for value, failure in answers]


def run_coq(program, commands, folder, semantics=SEMANTICS):
    """What Coq prints for the commands. All goes into one file, since starting Coq takes longer than the rest."""
    files = {name.removesuffix(".v"): text for name, text in program.files().items()}
    needs = {name: re.findall(r"Require (\w+)\.", text) for name, text in files.items()}
    modules = [
        f"Module {name}.\n{re.sub('From Forebear .*', '', files[name])}End {name}."
        for name in graphlib.TopologicalSorter(needs).static_order()
    ]
    (folder / "Replay.v").write_text("\n".join([semantics, *modules, PRELUDE, commands]))
    done = subprocess.run(["coqc", "-q", "Replay.v"], cwd=folder, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


def _flattened(program, call):
    signature = program.signature_of(call.kernel)
    kinds = signature.parameters.values()
    arguments = [_term(kind, value, call.bits) for kind, value in zip(kinds, call.arguments, strict=True)]
    parts = signature.result.parts or [signature.result] * (signature.result in (INT, BOOL))
    results, arrays = [f"r{each}" for each in range(len(parts))], [f"a{each}" for each in range(len(signature.written))]
    numbers = [f"Z.b2z {name}" if kind == BOOL else name for name, kind in zip(results, parts, strict=True)]
    return (
        f"match @{signature.name} bits_{call.bits} {' '.join(arguments)} with Fail why => Fail why "
        f"| Ok ({', '.join(results + arrays) or 'tt'}) => "
        f"Ok [{'; '.join(['([' + '; '.join(numbers) + '] : list Z)', *(f'cells {name}' for name in arrays)])}] end"
    )


def _term(kind, value, bits):
    if kind == WATCH:
        return "checks_on"
    if kind == ARRAY:
        low, high = (0, 1) if value.dtype == bool else (-(2**bits), 2**bits - 1)
        if value.dtype.kind in "iu":
            low, high = np.iinfo(value.dtype).min, np.iinfo(value.dtype).max
        return f"(array_of ({low}) ({high}) [{'; '.join(str(int(cell or 0)) for cell in value)}])"
    if kind.record:
        fields = [_term(part, field, bits) for part, field in zip(kind.parts, value, strict=True)]
        return f"({kind.member('make')} {' '.join(fields)})"
    return str(value).lower() if kind == BOOL else f"({value})"
