"""What a kernel is made of, and where its machine code is kept. Nothing here imports the compiler."""

import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

_HERE = Path(__file__).parent
_HOOKS = f"{__package__}.watch"


def reached_from(kernel: Callable[..., Any]) -> list[FunctionType]:
    """The kernel and all that it may call, by name or as an attribute of a module, in a fixed order.

    The watch's hooks are left out, since compiled code has its own.
    """
    if not isinstance(kernel, FunctionType):
        raise TypeError(f"a kernel is a plain function, not {kernel!r}")
    reached = [kernel]
    for function in reached:
        names = function.__code__.co_names
        found = [function.__globals__.get(name) for name in names]
        found += [vars(module).get(name) for module in found if isinstance(module, ModuleType) for name in names]
        for callee in found:
            if isinstance(callee, FunctionType) and callee not in reached and callee.__module__ != _HOOKS:
                reached.append(callee)
    return reached


def cache_name(kernel: Callable[..., Any]) -> str | None:
    """A name that changes with every source that goes into the kernel, or None if one cannot be read."""
    functions, digest = reached_from(kernel), hashlib.sha256(sys.version.encode())
    sources = [_HERE / "compiler.py", _HERE / "watch.py", *(Path(each.__code__.co_filename) for each in functions)]
    try:
        for source in dict.fromkeys(sources):
            digest.update(source.read_bytes())
    except OSError:
        return None
    for function in functions:
        digest.update(function.__code__.co_code + repr(function.__code__.co_consts).encode())
    return f"{kernel.__name__}_{digest.hexdigest()[:16]}"


def cache_folders() -> list[Path]:
    """In order of preference. Machine code goes to the first that can be written."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "forebear")]
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 - Path's would raise
    return [_HERE / "__pycache__", *([Path(home, "forebear")] if Path(home).is_absolute() else [])]


def is_cached(kernel: Callable[..., Any]) -> bool:
    """Whether the kernel was compiled before. A wrong guess costs only time."""
    name = cache_name(kernel)
    try:
        return name is not None and any(any(folder.glob(f"{name}.*.bin")) for folder in cache_folders())
    except OSError:
        return False
