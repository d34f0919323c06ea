"""Compiles a kernel with numba, together with the very functions of the spec that it calls.

Importing this module imports numba, so only the engine does, and only for large inputs.
"""

from collections.abc import Callable
from types import FunctionType
from typing import Any

import numba
from numba.core import types
from numba.core.compiler import Compiler
from numba.extending import overload, register_jitable

from forebear._kernels import watch as _watch
from forebear._kernels.cache import CheckedCache
from forebear._kernels.sources import cache_name, reached_from

IS_ON = not numba.config.DISABLE_JIT

# Kernels allocate nothing, so reference counting (nrt) would be pure cost. No divisor is ever zero. Without forced
# inlining each call copies its tuples of arrays, and the paper's marker is five times slower.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "forceinline": True, "no_cfunc_wrapper": True}

_registered: set[FunctionType] = set()


class _WithoutAliases(Compiler):  # type: ignore[misc]
    """Tells LLVM that a kernel's arrays do not overlap, so that its constants stay in registers."""

    def define_pipelines(self) -> Any:
        self.state.flags.noalias = True
        return super().define_pipelines()


def compile_kernel(kernel: Callable[..., Any]) -> Callable[..., Any]:
    """The kernel as machine code, kept on disk from one run to the next where that is possible."""
    for function in set(reached_from(kernel)) - _registered:
        register_jitable(**_OPTIONS)(function)
        _registered.add(function)
    entry = FunctionType(kernel.__code__, kernel.__globals__, kernel.__name__, kernel.__defaults__, kernel.__closure__)
    name = cache_name(kernel)
    entry.__qualname__ = name or kernel.__name__  # so that two versions of a kernel never share a symbol
    compiled: Any = numba.njit(entry, nogil=True, pipeline_class=_WithoutAliases, **_OPTIONS)
    if name:
        compiled._cache = CheckedCache(name)
    return compiled  # type: ignore[no-any-return]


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
