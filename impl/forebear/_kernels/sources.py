"""What a kernel is made of, and a name that changes with it. Nothing here imports the compiler.

The compiler shows numba nothing but what `ingredients` finds, so the name cannot leave out a constant or a callee.
"""

import hashlib
import sys
from collections.abc import Iterator, Mapping
from enum import EnumType
from functools import cache
from pathlib import Path
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType, NoneType

import numpy as np

from forebear._kernels.proved import full_name, is_proved
from forebear_spec import inequality

_COMPILERS_MODULES = ("compiler", "guards", "indexing", "sources", "tuning", "watch")
_COMPILER = [
    *(Path(__file__).with_name(f"{name}.py") for name in _COMPILERS_MODULES),
    Path(inequality.__file__),
]
_HOOKS = f"{__package__}.watch"
_CONSTANTS = (NoneType, int, float, str, bytes, tuple, np.generic, np.ndarray, type, BuiltinFunctionType)


def ingredients(function: FunctionType) -> dict[str, object]:
    """The functions and constants that it may read from outside, by name. A module's member is "module.member"."""
    names = [name for code in _with_inner(function.__code__) for name in code.co_names]
    found = _among(function.__globals__, names)
    for owner, module in list(found.items()):
        if isinstance(module, ModuleType):
            found |= {f"{owner}.{name}": member for name, member in _among(vars(module), names).items()}
    cells = (cell.cell_contents for cell in function.__closure__ or ())
    found |= zip(function.__code__.co_freevars, cells, strict=True)
    return {name: value for name, value in found.items() if isinstance(value, (FunctionType, *_CONSTANTS))}


def _with_inner(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_inner(constant)


def _among(namespace: Mapping[str, object], names: list[str]) -> dict[str, object]:
    return {name: namespace[name] for name in names if name in namespace}


def reached_from(kernel: object) -> list[FunctionType]:
    """The kernel and all that it may call, in a fixed order, but for the watch's hooks: compiled code has its own."""
    if not isinstance(kernel, FunctionType):
        raise TypeError(f"a kernel is a plain function, not {kernel!r}")
    reached = [kernel]
    for function in reached:
        for callee in ingredients(function).values():
            if isinstance(callee, FunctionType) and callee not in reached and callee.__module__ != _HOOKS:
                reached.append(callee)
    return reached


class Fingerprints(dict[FunctionType, str]):
    """A digest of each function with its callees, as they are in memory: code, constants, defaults and named tuples.

    Each is found once, when it is first looked up. A new instance sees what has changed since.
    """

    def __missing__(self, function: FunctionType) -> str:
        self[function] = full_name(function)  # for a function that mentions itself
        parts = function.__code__, function.__defaults__, function.__annotations__, ingredients(function)
        self[function] = hashlib.sha256(repr(self._described(parts)).encode()).hexdigest()[:16]
        return self[function]

    def _described(self, value: object) -> object:
        """The same in every process, which a repr with an address is not."""
        match value:
            case FunctionType():
                return full_name(value) if value.__module__ == _HOOKS else self[value]
            case CodeType():
                counts = value.co_argcount, value.co_kwonlyargcount, value.co_flags
                names = value.co_names, value.co_varnames, value.co_freevars
                return counts, names, value.co_code, value.co_exceptiontable, self._described(value.co_consts)
            case type():
                fields, defaults = getattr(value, "_fields", ()), getattr(value, "_field_defaults", {})
                return full_name(value), fields, defaults, list(value) if isinstance(value, EnumType) else ()
            case tuple():
                return self._described(type(value)), list(map(self._described, value))
            case dict():
                return {name: self._described(each) for name, each in value.items()}
            case np.ndarray():
                return value.dtype, value.shape, value.tobytes()
            case _:
                return value


def cache_name(kernel: object, fingerprints: Fingerprints | None = None) -> str | None:
    """A name for the kernel's machine code, or None if some of its source is in no file, as a planted fault's is.

    `tuning` adds what takes numba to tell: the types of the arguments, the options, the processor and numba's settings.
    """
    functions = reached_from(kernel)
    try:
        sources = list(map(_digest_of, [*_COMPILER, *dict.fromkeys(each.__code__.co_filename for each in functions)]))
    except OSError:
        return None
    fingerprint = (Fingerprints() if fingerprints is None else fingerprints)[functions[0]]
    digest = hashlib.sha256(f"{_versions()} {sources} {is_proved(kernel)} {fingerprint}".encode())
    return f"{functions[0].__name__}_{digest.hexdigest()[:16]}"


@cache
def _digest_of(source: Path | str) -> str:
    return hashlib.sha256(Path(source).read_bytes()).hexdigest()


@cache
def _versions() -> str:
    """The versions of Python, numpy and numba, found without importing numba."""
    from importlib.metadata import version

    return f"{sys.version} {np.__version__} {version('numba')}"
