"""The paper's constants for each level, as tables of integers that a kernel can use exactly."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from forebear._kernels.engine import Ints, table
from forebear._kernels.watch import Check, violation
from forebear_spec import universe as spec


class Levels(NamedTuple):
    """Each array has an entry for k = 0 … log n. Level 0 has no H or J, and holds 1 for them."""

    capacity: Ints
    """2^k."""
    numerator: Ints
    denominator: Ints
    """A fraction that has the same floors as c_k, for the sizes at hand."""
    leaf_room: Ints
    """⌊c_k⌋."""
    x: Ints
    start_count: Ints
    """H_k."""
    length_count: Ints
    """J_k."""
    d: int
    line_stop: int
    """Γ₀."""


@lru_cache(maxsize=256)
def levels_for(n: int, d: int, largest_size: int) -> Levels:
    """Build the tables for F(n,d), with n a power of two, good for forests of up to `largest_size` nodes."""
    ks = range(spec.log(n) + 1)
    stretches = [_stand_in(spec.stretch(k), largest_size) for k in ks]
    return Levels(
        capacity=table([2**k for k in ks]),
        numerator=table([c.numerator for c in stretches]),
        denominator=table([c.denominator for c in stretches]),
        leaf_room=table([spec.budget(k, 1) for k in ks]),
        x=table([spec.grid_step(d, k) for k in ks]),
        start_count=table([1, *(spec.start_count(n, d, k) for k in ks[1:])]),
        length_count=table([1, *(spec.length_count(d, k) for k in ks[1:])]),
        d=d,
        line_stop=spec.line(n).stop,
    )


def _stand_in(c: Fraction, limit: int) -> Fraction:
    """Find the greatest fraction up to c with a denominator up to `limit`. c's own numerator overflows from k = 17."""
    nearest = c.limit_denominator(limit)
    p, q = nearest.numerator, nearest.denominator
    # Its Farey neighbour r/s on the other side of c has r·q − p·s = side, with s as large as the limit allows.
    side = 1 if nearest <= c else -1
    s = limit - (limit + side * pow(p, -1, q)) % q
    lower, upper = sorted([nearest, Fraction((side + p * s) // q, s)])
    if not spec.has_same_floors(c, lower, upper, limit):
        raise violation(Check(spec.has_same_floors, (c, lower, upper, limit), False), "the table of constants")
    return lower
