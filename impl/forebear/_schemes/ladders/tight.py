"""The tight scheme: a ladder whose starts are rounded more coarsely than its lengths."""

from forebear_spec import ladders
from forebear_spec.ladders import Ladder, Rung

_MOST_RUNGS = 300


def is_usable_ladder(rungs: object, span: int) -> bool:
    """Whether a list from outside is a well-formed ladder of powers of two, whose first tier rounds nothing."""
    if not isinstance(rungs, list) or not 1 <= len(rungs) <= _MOST_RUNGS:
        return False
    if not all(isinstance(rung, list) and len(rung) == 3 and all(map(_is_power_of_two, rung)) for rung in rungs):
        return False
    return rungs[0][:2] == [1, 1] and ladders.is_well_formed(Ladder(tuple(Rung(*rung) for rung in rungs), span))


def _is_power_of_two(number: object) -> bool:
    return type(number) is int and 1 <= number <= 2**_MOST_RUNGS and number.bit_count() == 1
