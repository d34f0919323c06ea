"""A bounds check that costs one comparison. numba's own makes three, and the marker of --bits a sixth slower.

This is a part of `tuning`, and stands in for two of numba's private functions while a kernel is compiled. Any index
that does not come through here still gets numba's own check, so a change in numba can cost only time.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.np import arrayobj

_FIX_INDEX, _CHECK_BOUNDS = arrayobj.fix_integer_index, cgutils.do_boundscheck
_CHECKED = "forebear.checked"


@contextmanager
def quick_bounds_checks() -> Iterator[None]:
    """Use it only under numba's lock for compiling, so that no other code is compiled meanwhile."""
    before = arrayobj.fix_integer_index, cgutils.do_boundscheck
    arrayobj.fix_integer_index, cgutils.do_boundscheck = _position, _check_unless_checked
    try:
        yield
    finally:
        arrayobj.fix_integer_index, cgutils.do_boundscheck = before


def _position(
    context: BaseContext, builder: ir.IRBuilder, kind: types.Integer, index: ir.Value, size: ir.Value
) -> object:
    """Make code for the cell that an index means. Compared without its sign, a negative index is too large as well."""
    if not (context.enable_boundscheck and kind.signed):
        return _FIX_INDEX(context, builder, kind, index, size)
    index, if_within = context.cast(builder, index, kind, types.intp), builder.block
    with cgutils.if_unlikely(builder, builder.icmp_unsigned(">=", index, size)):
        from_the_end = builder.add(index, size)
        _CHECK_BOUNDS(context, builder, from_the_end, size)
        otherwise = builder.block
    position = builder.phi(index.type, _CHECKED)
    position.add_incoming(index, if_within)
    position.add_incoming(from_the_end, otherwise)
    return position


def _check_unless_checked(context: BaseContext, builder: ir.IRBuilder, index: ir.Value, *others: object) -> None:
    if not getattr(index, "name", "").startswith(_CHECKED):
        _CHECK_BOUNDS(context, builder, index, *others)
