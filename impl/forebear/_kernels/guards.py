"""Lets numba compile a function only if it has bounds checks, or computes in one signed word as the theorems assume.

This uses numba's documented way to extend its compiler. Unlike `tuning`, it is never done without.
"""

from numba import config, types
from numba.core import ir
from numba.core.compiler import CompilerBase, DefaultPassBuilder, StateDict
from numba.core.compiler_machinery import AnalysisPass, PassManager, register_pass
from numba.core.typed_passes import NopythonTypeInference

from forebear._errors import InvariantError

_OPERATIONS = ("unary", "binop", "inplace_binop")
_RESULTS = (types.int64, types.boolean)


class Guarded(CompilerBase):  # type: ignore[misc]
    """numba's own compiler, with a guard between inferring the types and making any code."""

    def define_pipelines(self) -> list[PassManager]:
        passes = DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(_Guard, NopythonTypeInference)
        passes.finalize()
        return [passes]

    def compile_extra(self, function: object) -> object:
        """Compile as if NUMBA_BOUNDSCHECK=0, which overrides a function's own option, were not set."""
        setting = config.BOUNDSCHECK
        config.BOUNDSCHECK = setting or None  # numba compiles under a lock, so no other code sees this
        try:
            return super().compile_extra(function)
        finally:
            config.BOUNDSCHECK = setting


@register_pass(mutates_CFG=False, analysis_only=True)
class _Guard(AnalysisPass):  # type: ignore[misc]
    _name = "forebear_guard"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: StateDict) -> bool:
        if not state.flags.boundscheck:
            _require_signed_words(state)
        elif not state.targetctx.enable_boundscheck:
            place = state.func_id.code.co_name
            raise InvariantError("The rule that a kernel is proved or checked", "has_bounds_checks", place, {})
        return False


def _require_signed_words(state: StateDict) -> None:
    """Refuse a value that a signed word cannot hold, and arithmetic in anything narrower.

    numba makes a uint64 of some operations on even one unsigned cell, and a float where that meets a signed value.
    """
    for block in state.func_ir.blocks.values():
        for statement in block.body:
            wrong = [each for each in statement.list_vars() if not _fits_the_word(state.typemap[each.name])]
            if _is_operation(statement) and state.calltypes[statement.value].return_type not in _RESULTS:
                wrong.append(statement.target)
            if wrong:
                place, inferred = f"{statement.loc.filename}:{statement.loc.line}", state.typemap[wrong[0].name]
                raise InvariantError("The semantics of kernels", "is_signed_word", place, {"type": str(inferred)})


def _is_operation(statement: ir.Stmt) -> bool:
    return (
        isinstance(statement, ir.Assign) and isinstance(statement.value, ir.Expr) and statement.value.op in _OPERATIONS
    )


def _fits_the_word(inferred: types.Type) -> bool:
    """Whether numba's type is one that the semantics covers. An array of uint64 is, as long as no cell is read."""
    match inferred:
        case types.Array(ndim=dimensions, dtype=cell):
            return dimensions == 1 and isinstance(cell, types.Integer | types.Boolean)
        case types.Integer(signed=is_signed, bitwidth=bits):
            return bool(is_signed or bits < 64)
        case _:
            return not isinstance(inferred, types.Number)
