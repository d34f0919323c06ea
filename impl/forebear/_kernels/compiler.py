"""Compiles a kernel with numba, together with the very functions of the spec that it calls.

Importing this module imports numba, so only the engine does, and only for large inputs. It uses numba's public
interface alone; all else is in `guards`, `tuning` and `indexing`.
"""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import CellType, FunctionType, ModuleType
from typing import Any

import numba
from numba import types
from numba.core.dispatcher import Dispatcher
from numba.extending import overload, register_jitable

from forebear._errors import InvariantError
from forebear._kernels import watch as _watch
from forebear._kernels.guards import Guarded
from forebear._kernels.proved import is_proved, out_of_bounds
from forebear._kernels.sources import Fingerprints, cache_name, ingredients
from forebear_spec.inequality import Inequality

IS_ON = not numba.config.DISABLE_JIT

# No divisor is ever zero. Without forced inlining each call copies its tuples of arrays, and the paper's marker is five
# times slower.
_OPTIONS: dict[str, object] = {"error_model": "numpy", "forceinline": True, "pipeline_class": Guarded}

_copies: dict[str, FunctionType] = {}


@contextmanager
def _doing_without_tuning() -> Iterator[None]:
    """Log any error of the block and go on. There is no telling how a later numba will break our tuning."""
    try:
        yield
    except Exception as error:
        logging.getLogger("forebear").info("compiling by numba's public interface alone, after %r", error)


_CAN_TUNE = False
with _doing_without_tuning():
    from forebear._kernels import tuning

    _OPTIONS |= tuning.QUICKER_TO_COMPILE
    _CAN_TUNE = True


class MachineCode:
    """A kernel that numba compiles at its first call with each set of types.

    If the tuned way to compile fails, it takes the public way, which costs only time. A kernel writes to its arrays, so
    it is called again only if none of it has run.
    """

    def __init__(self, kernel: object) -> None:
        fingerprints, has_bounds_checks = Fingerprints(), not is_proved(kernel)
        name, entry = cache_name(kernel, fingerprints), _copy_of(kernel, fingerprints, has_bounds_checks)
        options = _OPTIONS | {"nogil": True, "boundscheck": has_bounds_checks}
        self._kernel, self._public, self._tuned = kernel, numba.njit(entry, **options), None
        if _CAN_TUNE:
            with _doing_without_tuning():
                self._tuned = tuning.tuned(entry, name, options)

    def __call__(self, *arguments: object) -> Any:  # type: ignore[explicit-any]  # noqa: ANN401 - numba's edge
        try:
            return self._run(arguments)
        except IndexError as error:
            raise out_of_bounds(self._kernel) from error

    def _run(self, arguments: tuple[object, ...]) -> object:
        if (tuned := self._tuned) is not None:
            try:
                return tuned(*arguments)
            except InvariantError:  # a guard's refusal
                raise
            except Exception:
                if _can_compile(tuned, arguments):  # so the error is the kernel's own
                    raise
                self._tuned = None
        return self._public(*arguments)

    @property
    def stats(self) -> object:
        """numba's counts of what it found in the cache and what it compiled."""
        return (self._tuned or self._public).stats


def _can_compile(dispatcher: Dispatcher, arguments: tuple[object, ...]) -> bool:  # type: ignore[explicit-any]
    with _doing_without_tuning():
        dispatcher.compile(tuple(map(numba.typeof, arguments)))
        return True
    return False


def _copy_of(function: object, fingerprints: Fingerprints, has_bounds_checks: bool) -> FunctionType:
    """The function as numba gets it: it sees only its ingredients, and calls only other such copies.

    numba compiles a callee once for all its callers. So proved and unproved kernels must each have their own copy of
    it, and there must be a new one whenever its code or a constant changes.
    """
    function = _COMPILED_HOOKS.get(function, function)
    if not isinstance(function, FunctionType):
        raise TypeError(f"a kernel is a plain function, not {function!r}")
    name = f"{function.__name__}_{fingerprints[function]}_{'checked' if has_bounds_checks else 'proved'}"
    if name in _copies:
        return _copies[name]
    cells = {variable: CellType() for variable in function.__code__.co_freevars}
    known: dict[str, object] = {"__name__": function.__module__}
    copy = _copies[name] = FunctionType(function.__code__, known, None, function.__defaults__, tuple(cells.values()))
    copy.__qualname__ = name  # so that two versions of a function never share a symbol
    register_jitable(boundscheck=has_bounds_checks, **_OPTIONS)(copy)
    for path, value in ingredients(function).items():
        if isinstance(value, FunctionType) and value is not _holds:
            value = _copy_of(value, fingerprints, has_bounds_checks)
        module, _, member = path.rpartition(".")
        if module:
            setattr(known.setdefault(module, ModuleType(module)), member, value)
        elif member in cells:
            cells[member].cell_contents = value
        else:
            known[member] = value
    return copy


# The hooks of `watch`, for compiled code.


def _begin_step(watch: _watch.CompiledWatch, case: str, node: int, k: int, start: int, stop: int) -> None:
    watch.steps[0] += 1


def _note_spine(watch: _watch.CompiledWatch, node: int) -> None:
    pass


def _require(
    watch: _watch.CompiledWatch, predicate: Callable[[*_watch.Values], Inequality | bool], *values: *_watch.Values
) -> None:
    if watch.enabled and not _holds(predicate(*values)):
        raise _watch.CompiledCheckError


_COMPILED_HOOKS: dict[object, object] = {
    _watch.begin_step: _begin_step,
    _watch.note_spine: _note_spine,
    _watch.require: _require,
}


def _holds(verdict: Inequality | bool) -> bool:
    """To numba every tuple with a field is true, so it must be told to ask an inequality."""
    return bool(verdict)


def _holds_by_type(verdict: object) -> object:
    return (lambda verdict: verdict) if isinstance(verdict, types.Boolean) else Inequality.__bool__


overload(_holds, jit_options=_OPTIONS, strict=False)(_holds_by_type)
