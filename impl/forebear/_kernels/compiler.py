"""Compiles a kernel with numba, together with the very functions of the spec that it calls.

Importing this module imports numba, so only the engine does, and only for large inputs.
"""

import hashlib
from collections.abc import Callable
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import numba
from numba.core import types
from numba.extending import overload, register_jitable

from forebear._kernels import watch as _watch

# Kernels allocate nothing, so reference counting (nrt) would be pure cost. No divisor is ever zero. Without forced
# inlining each call copies its tuples of arrays, and the paper's marker is five times slower.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "forceinline": True, "no_cfunc_wrapper": True}

_HOOKS: set[object] = {_watch.begin_step, _watch.note_spine, _watch.require}
_registered: set[FunctionType] = set()


def compile_kernel(kernel: Callable[..., Any]) -> Callable[..., Any]:
    """The kernel as machine code, kept on disk from one run to the next where that is possible."""
    if not isinstance(kernel, FunctionType):
        raise TypeError(f"a kernel is a plain function, not {kernel!r}")
    reached = _reached_from(kernel, {})
    for function in reached.keys() - _registered:
        register_jitable(**_OPTIONS)(function)
        _registered.add(function)

    # numba's cache notices a change only in the kernel's own file. A name that covers every source keeps it honest.
    entry = FunctionType(kernel.__code__, kernel.__globals__, kernel.__name__, kernel.__defaults__, kernel.__closure__)
    try:
        entry.__qualname__ = f"{kernel.__name__}_{_fingerprint(list(reached))}"
        compiled: Callable[..., Any] = numba.njit(entry, cache=True, nogil=True, **_OPTIONS)
    except (OSError, RuntimeError):  # no source file, or nowhere to write
        compiled = numba.njit(entry, nogil=True, **_OPTIONS)
    return compiled


def _reached_from(function: FunctionType, reached: dict[FunctionType, None]) -> dict[FunctionType, None]:
    """The function and all that it may call, by name or as an attribute of a module, in a fixed order."""
    reached[function] = None
    names = function.__code__.co_names
    found = [function.__globals__.get(name) for name in names]
    found += [vars(module).get(name) for module in found if isinstance(module, ModuleType) for name in names]
    for callee in found:
        if isinstance(callee, FunctionType) and callee not in reached and callee not in _HOOKS:
            _reached_from(callee, reached)
    return reached


def _fingerprint(functions: list[FunctionType]) -> str:
    digest = hashlib.sha256()
    for source in dict.fromkeys(
        [__file__, _watch.__file__, *(function.__code__.co_filename for function in functions)]
    ):
        digest.update(Path(source).read_bytes())
    for function in functions:
        digest.update(function.__code__.co_code + repr(function.__code__.co_consts).encode())
    return digest.hexdigest()[:16]


# The hooks of `_watch`, for compiled code. There the watch is an array: whether checks are on, and the steps so far.


def _begin_step(watch: Any, case: Any, node: Any, k: Any, start: Any, stop: Any) -> Any:
    def count(watch: Any, case: Any, node: Any, k: Any, start: Any, stop: Any) -> None:
        watch[1] += 1

    return count


def _note_spine(watch: Any, node: Any) -> Any:
    def ignore(watch: Any, node: Any) -> None:
        return None

    return ignore


def _require(watch: Any, predicate: Any, *values: Any) -> Any:
    def check(watch: Any, predicate: Any, *values: Any) -> None:
        if watch[0] and not _holds(predicate(*values)):
            raise _watch.CompiledCheckError

    return check


def _holds(verdict: Any) -> bool:
    return bool(verdict)


def _holds_by_type(verdict: Any) -> Any:
    def boolean(verdict: Any) -> Any:
        return verdict

    def inequality(verdict: Any) -> Any:
        return verdict.left <= verdict.right

    return boolean if isinstance(verdict, types.Boolean) else inequality


for _hook, _compiled_form in [
    (_watch.begin_step, _begin_step),
    (_watch.note_spine, _note_spine),
    (_watch.require, _require),
    (_holds, _holds_by_type),
]:
    overload(_hook, jit_options=_OPTIONS)(_compiled_form)
