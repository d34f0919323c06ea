"""Keeps compiled kernels on disk. Whatever happens to the files, they cost only time.

It stands in for numba's own cache, which notices a change only in a kernel's own file, and runs whatever it finds.
"""

import hashlib
import pickle
from contextlib import suppress
from typing import Any

import llvmlite
import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from forebear._kernels.sources import cache_folders

_DIGEST_BYTES = hashlib.sha256().digest_size


class CheckedCache(NullCache):  # type: ignore[misc]
    """A file for each signature. It starts with a digest of its name and the rest, so half a file is never loaded."""

    def __init__(self, name: str) -> None:
        self._name = name

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)  # all that machine code links to; numba's cache would import its whole compiler
        name = self._file_name(signature, context.codegen())
        for folder in cache_folders():
            with suppress(OSError):
                content = (folder / name).read_bytes()
                if content[:_DIGEST_BYTES] == _digest(name, content[_DIGEST_BYTES:]):
                    return CompileResult._rebuild(context, *pickle.loads(content[_DIGEST_BYTES:]))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # it holds addresses of this process
            return
        name, payload = self._file_name(signature, compiled.codegen), dumps(compiled._reduce())
        for folder in cache_folders():
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(_digest(name, payload) + payload)
                return

    def _file_name(self, signature: Any, codegen: Any) -> str:
        types = [getattr(argument, "name", argument) for argument in signature]
        variant = repr((types, codegen.magic_tuple(), numba.__version__, llvmlite.__version__))
        return f"{self._name}.{hashlib.sha256(variant.encode()).hexdigest()[:16]}.bin"


def _digest(name: str, payload: bytes) -> bytes:
    return hashlib.sha256(name.encode() + payload).digest()
