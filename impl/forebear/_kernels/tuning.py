"""All that we take from numba's private parts: faster machine code, and a cache of it on disk.

None of it changes a result, so the compiler does without this module if a version of numba breaks it.
"""

import hashlib
import pickle
from collections.abc import Mapping
from contextlib import suppress
from types import FunctionType

import llvmlite
import numba
from numba.core.base import BaseContext
from numba.core.caching import NullCache
from numba.core.codegen import Codegen
from numba.core.compiler import CompileResult
from numba.core.compiler_machinery import PassManager
from numba.core.cpu import CPUTargetOptions
from numba.core.dispatcher import Dispatcher
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from forebear._kernels.folders import cache_folders
from forebear._kernels.guards import Guarded
from forebear._kernels.indexing import quick_bounds_checks

_Signature = tuple[numba.types.Type, ...]

_DIGEST_BYTES = hashlib.sha256().digest_size

QUICKER_TO_COMPILE = {"no_cfunc_wrapper": True} if hasattr(CPUTargetOptions, "no_cfunc_wrapper") else {}
"""Options for every function of a kernel. Those of a callee cannot be taken back, so numba is asked first."""


def tuned(  # type: ignore[explicit-any]  # numba's edge
    function: FunctionType, cache_name: str | None, options: Mapping[str, object]
) -> Dispatcher:
    """What `numba.njit` gives with these options, but faster, and kept on disk if it has a name there."""
    # Kernels allocate nothing, so reference counting (nrt) would be pure cost. Their callees inherit the setting.
    options = {**options, "pipeline_class": _Tuned, "_nrt": False}
    compiled: Dispatcher = numba.njit(function, **options)  # type: ignore[explicit-any]
    if cache_name:
        compiled._cache = _CheckedCache(cache_name, options)  # type: ignore[attr-defined]
    return compiled


class _Tuned(Guarded):
    def define_pipelines(self) -> list[PassManager]:
        """Tell LLVM that a kernel's arrays do not overlap, so that its constants stay in registers."""
        self.state.flags.noalias = True
        return super().define_pipelines()

    def compile_extra(self, function: object) -> object:
        with quick_bounds_checks():  # its callees are compiled within this call
            return super().compile_extra(function)


class _CheckedCache(NullCache):  # type: ignore[misc]
    """Keeps machine code in a file for each signature. Whatever happens to the files costs only time.

    numba's own cache notices a change only in a kernel's own file, and runs whatever it finds. Each of our files starts
    with a digest of its name and the rest, so half a file is never loaded.
    """

    def __init__(self, name: str, options: Mapping[str, object]) -> None:
        self._name, self._options = name, options

    def load_overload(self, signature: _Signature, context: BaseContext) -> CompileResult | None:
        rtsys.initialize(context)  # all that machine code links to; numba's cache would import its whole compiler
        name = self._file_name(signature, context.codegen())
        for folder in cache_folders():
            with suppress(OSError):
                content = (folder / name).read_bytes()
                if content[:_DIGEST_BYTES] == _digest(name, content[_DIGEST_BYTES:]):
                    return CompileResult._rebuild(context, *pickle.loads(content[_DIGEST_BYTES:]))
        return None

    def save_overload(self, signature: _Signature, compiled: CompileResult) -> None:
        with suppress(Exception):  # numba has its machine code by now, which serves this process anyway
            if not compiled.library.has_dynamic_globals:  # else it holds addresses of this process
                self._save(self._file_name(signature, compiled.codegen), dumps(compiled._reduce()))

    def _save(self, name: str, payload: bytes) -> None:
        for folder in cache_folders():
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(_digest(name, payload) + payload)
                return

    def _file_name(self, signature: _Signature, codegen: Codegen) -> str:
        versions = numba.__version__, llvmlite.__version__
        variant = repr((list(map(_layout, signature)), self._options, _settings(), codegen.magic_tuple(), versions))
        return f"{self._name}.{hashlib.sha256(variant.encode()).hexdigest()[:16]}.bin"


def _layout(argument: numba.types.Type) -> object:
    """A type, with the class and the fields of each named tuple in it, which its name leaves out."""
    if not isinstance(argument, numba.types.BaseTuple):
        return getattr(argument, "name", argument)
    return getattr(argument, "instance_class", ()), getattr(argument, "fields", ()), list(map(_layout, argument))


def _settings() -> dict[str, object]:
    """All of numba's settings but those of its cache and its threads, so that a new one is not left out."""
    numba.config.reload_config()  # as it does before it compiles
    settings = sorted(vars(numba.config).items())
    return {name: value for name, value in settings if name.isupper() and "CACHE" not in name and "THREAD" not in name}


def _digest(name: str, payload: bytes) -> bytes:
    return hashlib.sha256(name.encode() + payload).digest()
