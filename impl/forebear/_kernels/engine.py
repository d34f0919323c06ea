"""Runs a kernel: one Python function over flat arrays that serves both plain and compiled.

A kernel allocates nothing and uses only integers, arrays, named tuples of those, and other such functions. Run plain,
it sees Python's unbounded integers. It is compiled only if the caller vouches that all its values fit in 63 bits.
An array that a kernel writes to must not be reached through another of its arguments.
"""

import os
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from functools import partial
from threading import Lock
from typing import TYPE_CHECKING, Protocol, TypeVar, TypeVarTuple, cast

import numpy as np
from numpy.typing import NDArray

from forebear._errors import InputError
from forebear._kernels.folders import has_machine_code, tally_reaches
from forebear._kernels.proved import out_of_bounds
from forebear._kernels.sources import cache_name

if TYPE_CHECKING:
    from forebear._kernels.compiler import MachineCode


class Ints(Protocol):
    """An array as a kernel sees it: all that a kernel may do with one. numpy's arrays meet this protocol."""

    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[int]: ...
    def __getitem__(self, position: int, /) -> int: ...
    def __setitem__(self, position: int, value: int, /) -> None: ...


Integer = np.int8 | np.int16 | np.int32 | np.int64 | np.intp | np.uint8 | np.uint16 | np.uint32 | np.uint64

Array = NDArray[Integer]
"""An array of integers as the rest of the program sees it. Those beyond 64 bits are held as Python's own."""

Mask = NDArray[np.bool_]
"""An array of truth values."""

Values = NDArray["np.generic[object]"]
"""An array whose entries may be floats, text or objects too."""

Arguments = TypeVarTuple("Arguments")
Constants = TypeVar("Constants")
Result = TypeVar("Result")

MACHINE_LIMIT = 2**63

# Each of these costs about as much as so many items in plain Python: compiling a kernel, loading numba to run one that
# was compiled before, fetching one more from the disk, and calling one.
_WORTH_COMPILING = 500_000
_WORTH_LOADING = 50_000
_WORTH_FETCHING = 10_000
_WORTH_CALLING = 500
_WORTH_A_THREAD = 500_000

_forced: ContextVar[bool | None] = ContextVar("forced", default=None)
_compiled: dict[object, "MachineCode"] = {}
_making_code = Lock()
_items_run_plain = Counter[object]()


@contextmanager
def forced(*, compiled: bool) -> Iterator[None]:
    """Run kernels one way whatever their size, so that the two ways can be compared. Wide values still run plain."""
    token = _forced.set(compiled)
    try:
        yield
    finally:
        _forced.reset(token)


def compiles(kernel: object, items: int, *, fits: bool = True) -> bool:
    """Whether `run` would compile the kernel for this many items."""
    choice = _forced.get()
    return fits and (_pays(kernel, items) if choice is None else choice)


def _pays(kernel: object, items: int) -> bool:
    """Whether to compile for this call. It does once the kernel's plain runs have cost about what compiling does.

    Those of earlier processes count too, if machine code would have served them.
    """
    if items < _WORTH_CALLING:
        return False
    if kernel in _compiled:
        return True
    _items_run_plain[kernel] += items
    so_far = _items_run_plain[kernel]
    is_due = is_worth_getting(kernel, so_far) or (so_far >= _worth_loading() and _has_added_up(kernel, items))
    return is_due and _compiler_is_on()


def is_worth_getting(kernel: object, items: int) -> bool:
    """Whether so many items repay the wait for the kernel's machine code. It does not load the compiler to tell."""
    return items >= _WORTH_COMPILING or (items >= _worth_loading() and _is_cached(kernel))


def is_small(items: int) -> bool:
    """Whether one pass over so few items never loads the compiler."""
    return items < _WORTH_LOADING


def _worth_loading() -> int:
    """The fewest items that repay the wait for a kernel from the disk."""
    return _WORTH_FETCHING if _compiled else _WORTH_LOADING


def _is_cached(kernel: object) -> bool:
    name = cache_name(kernel)
    return name is not None and has_machine_code(name)


def _has_added_up(kernel: object, items: int) -> bool:
    """Note the items in the kernel's tally on disk, and say whether all that were noted are worth compiling for."""
    name = cache_name(kernel)
    return name is not None and tally_reaches(name, items // _WORTH_CALLING, _WORTH_COMPILING // _WORTH_CALLING)


def _compiler_is_on() -> bool:
    from forebear._kernels.compiler import IS_ON

    return IS_ON


def run(kernel: Callable[[*Arguments], Result], *arguments: *Arguments, items: int, fits: bool = True) -> Result:
    """Call the kernel, compiled if it is worth it for this many `items` and if every value `fits` in 63 bits."""
    if not compiles(kernel, items, fits=fits):
        return run_plain(kernel, *arguments)
    return run_compiled(kernel, *arguments)


def run_in_slices(
    kernel: Callable[[Constants, *Arguments], Result], constants: Constants, *arrays: *Arguments, fits: bool
) -> list[Result]:
    """Run a kernel that treats each position of the arrays by itself, with long arrays shared among the cores.

    Returns the result for each slice, in order.
    """
    whole = cast("tuple[Array, ...]", arrays)
    items = len(whole[0])
    threads = min(cores(), items // _WORTH_A_THREAD)
    if threads < 2 or not compiles(kernel, items, fits=fits):
        return [run(kernel, constants, *arrays, items=items, fits=fits)]
    from concurrent.futures import ThreadPoolExecutor

    code = partial(_machine_code(kernel), constants)
    first, *others = zip(*(np.array_split(array, threads) for array in whole), strict=True)
    with ThreadPoolExecutor(threads - 1) as pool:
        pending = [pool.submit(code, *each) for each in others]
        return [code(*first), *(each.result() for each in pending)]


@contextmanager
def in_background(work: Callable[[], Result], *, items: int | None = None) -> Iterator[Callable[[], Result]]:
    """Do the work on another core while the block runs. Yields a function that waits for its result.

    With only one core, or if the work has too few `items` to repay a thread, that function does the work itself.
    """
    if cores() < 2 or (items is not None and items < _WORTH_A_THREAD):
        yield work
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as pool:
        yield pool.submit(copy_context().run, work).result


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_plain(kernel: Callable[[*Arguments], Result], *arguments: *Arguments) -> Result:
    """Call the kernel as plain Python."""
    try:
        return kernel(*cast("tuple[*Arguments]", map(as_plain, arguments)))
    except IndexError as error:
        raise out_of_bounds(kernel) from error


def run_compiled(kernel: Callable[[*Arguments], Result], *arguments: *Arguments) -> Result:
    """Call the kernel as machine code. The caller vouches that its values fit in 63 bits."""
    return _machine_code(kernel)(*arguments)


def _machine_code(kernel: Callable[[*Arguments], Result]) -> Callable[[*Arguments], Result]:
    if kernel not in _compiled:
        from forebear._kernels.compiler import IS_ON, MachineCode

        if not IS_ON:
            raise InputError("this checks compiled code, and NUMBA_DISABLE_JIT has switched the compiler off; unset it")
        with _making_code:  # kernels share their callees, and two threads may come here at once
            if kernel not in _compiled:
                _compiled[kernel] = MachineCode(kernel)
    return _compiled[kernel]


def table(values: list[int]) -> Array:
    """An array of constants for a kernel: machine integers if they all fit, else Python's."""
    return np.array(values, np.int64 if max(values, default=0) < MACHINE_LIMIT else object)


def as_plain(argument: Result) -> Result:
    """The argument with its arrays as memoryviews: they yield Python's integers, and refuse one that would wrap.

    Truth values become 0 and 1, since as an index into an array of objects they would mean all cells or none.
    """
    if isinstance(argument, np.ndarray) and argument.dtype != object:
        return cast(Result, (argument.view(np.uint8) if argument.dtype == bool else argument).data)
    if isinstance(argument, np.generic):
        return cast(Result, argument.item())
    if isinstance(argument, tuple):
        return type(argument)(*map(as_plain, argument))
    return argument
