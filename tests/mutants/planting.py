"""Puts a mutant into the running process for good, so only a fork does it.

Planted code names no source file. The compiler keeps on disk only kernels whose every source it can read, so a kernel
that reaches a mutant is compiled afresh, and is never stored.
"""

import ast
import gc
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType

from mutants.generation import Mutant, Unit

_NO_FILE = "<mutant>"


@cache
def live_functions() -> list[FunctionType]:
    """The project's functions, under whatever decorator. Called once before the first fork."""
    functions = (each for each in gc.get_objects() if type(each) is FunctionType)
    return [each for each in functions if is_the_projects(each.__code__.co_filename)]


def is_the_projects(file: str) -> bool:
    return file.startswith(str(Path.cwd())) and "site-packages" not in file


def plant(unit: Unit, mutant: Mutant | None) -> None:
    """Without a mutant, the unit is planted as it is: the control."""
    with mutant.slot.holding(mutant.replacement) if mutant else nullcontext():
        if mutant:
            for node in ast.walk(mutant.replacement):
                ast.copy_location(node, mutant.slot.node)
        if unit.constants:
            _plant_constants(unit)
        else:
            _plant_function(unit)


def _plant_function(unit: Unit) -> None:
    """The code is swapped, so that every caller sees it, however the function was imported."""
    first_line = min(node.lineno for node in [unit.node, *unit.node.decorator_list])

    def is_the_one(code: CodeType) -> bool:
        return (code.co_qualname, code.co_firstlineno) == (unit.name, first_line)

    def value_of(default: ast.expr) -> object:
        return eval(compile(ast.Expression(default), _NO_FILE, "eval"), vars(unit.module))

    [function] = (
        each for each in live_functions() if each.__globals__ is vars(unit.module) and is_the_one(each.__code__)
    )
    [function.__code__] = filter(is_the_one, _codes_within(compile(unit.tree, _NO_FILE, "exec")))
    arguments = unit.node.args
    function.__defaults__ = tuple(map(value_of, arguments.defaults)) or None
    keywords = zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True)
    function.__kwdefaults__ = {keyword.arg: value_of(default) for keyword, default in keywords if default} or None


def _codes_within(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from (constant, *_codes_within(constant))


def _plant_constants(unit: Unit) -> None:
    """Each is bound anew wherever it was imported."""
    namespace = vars(unit.module)
    sound = {name: namespace[name] for name in unit.constants}
    exec(compile(ast.Module([unit.node], []), _NO_FILE, "exec"), namespace)
    for others in [vars(module) for module in sys.modules.values() if type(module) is ModuleType]:
        others.update({name: namespace[name] for name, value in sound.items() if others.get(name, sound) is value})
    for function in live_functions():
        if not sound.keys().isdisjoint(function.__code__.co_names):  # numba builds constants into the machine code
            function.__code__ = function.__code__.replace(co_filename=_NO_FILE)
