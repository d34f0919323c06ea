"""How the boundary of one predicate is written down."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

Arguments = tuple[object, ...]


class Boundary(NamedTuple):
    """The predicate must accept `yes` and refuse each of `no`, which miss it narrowly, one condition at a time.

    A theorem has no false instance. For its `no`, the definitions that it names are replaced by those of `lying`.
    """

    predicate: Callable[..., object]
    yes: Arguments
    no: tuple[Arguments, ...]
    lying: Mapping[str, Callable[..., object]]


def boundary(
    predicate: Callable[..., object], yes: Arguments, *no: Arguments, **lying: Callable[..., object]
) -> Boundary:
    return Boundary(predicate, yes, no or (yes,), lying)
