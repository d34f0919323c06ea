"""An inequality between integers that keeps its two sides, so that a trace can show its slack and a solver read it."""

from typing import NamedTuple


class Inequality(NamedTuple):
    """The statement left ≤ right."""

    left: int
    right: int

    def __bool__(self) -> bool:
        return self.left <= self.right

    @property
    def slack(self) -> int:
        """How much the left side may still grow; negative if the statement is false."""
        return self.right - self.left


def at_most(left: int, right: int) -> Inequality:
    """left ≤ right."""
    return Inequality(left, right)


def below(left: int, right: int) -> Inequality:
    """left < right."""
    return Inequality(left + 1, right)
