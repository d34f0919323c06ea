"""Arrays for kernels. Touching fresh memory page by page would cost a third of a labeling's time."""

from itertools import cycle

import numpy as np
from numpy.typing import DTypeLike

from forebear._kernels.engine import Array

_HUGE_PAGE = 2**21

# Arrays that are walked side by side start at different offsets, or they would compete for the same lines of the cache.
_offsets = cycle(range(0, 16 * 4416, 4416))


def empty(count: int, dtype: DTypeLike) -> Array:
    """An array of unset entries, which starts just after the edge of a huge page if it is large.

    numpy asks Linux for huge pages, but gets only those that lie wholly within the allocation.
    """
    size = count * np.dtype(dtype).itemsize
    if size < _HUGE_PAGE // 2 or np.dtype(dtype).hasobject:
        return np.empty(count, dtype)
    block = np.empty(size + 3 * _HUGE_PAGE, np.uint8)
    start = -block.ctypes.data % _HUGE_PAGE + next(_offsets)
    return block[start : start + size].view(dtype)


def filled(count: int, dtype: DTypeLike, entries: int | Array) -> Array:
    """An array filled with one value, or with a copy of an array whose values fit the type."""
    array = empty(count, dtype)
    array[:] = entries
    return array


def integers_below(limit: int) -> type[np.int32 | np.int64 | np.object_]:
    """The narrowest signed type that holds them, from 32 bits up. That halves the memory, and much of the time."""
    return np.int32 if limit <= 2**31 else np.int64 if limit <= 2**63 else np.object_
