"""Kernels that use each construct of the subset, and can be driven into each kind of failure."""

from typing import NamedTuple

from forebear._kernels.engine import Ints
from forebear._kernels.watch import Watch, begin_step, require
from forebear_spec import step
from forebear_spec.intervals import Interval, properly_contains

OPERATORS = ["+", "-", "*", "//", "%", "<<", ">>", "&", "min and max", "comparisons"]


def operate(operator: int, a: int, b: int) -> int:
    if operator < 4:
        return a + b if operator == 0 else a - b if operator == 1 else a * b if operator == 2 else a // b
    if operator < 8:
        return a % b if operator == 4 else a << b if operator == 5 else a >> b if operator == 6 else a & b
    if operator == 8:
        return min(a, b) & max(a, 1)
    return (a < b) + 2 * (a <= b) + 4 * (a == b) + 8 * (a != b) + 16 * (a >= b) + 32 * (a > b) + 64 * (not -1 < a < b)


def copy_cell(source: Ints, at: int, target: Ints, to: int) -> None:
    target[to] = source[at]


def operate_on_cells(operator: int, left: Ints, right: Ints) -> int:
    """Arithmetic on narrow cells is done in the whole word."""
    return operate(operator, left[0], right[0])


def stop_early(cells: Ints, at: int) -> tuple[bool, bool, bool, int]:
    """Each would read outside the array, if it did not stop at its first part."""
    return (
        at < len(cells) and cells[at] > 0,
        at >= len(cells) or cells[at] > 0,
        len(cells) > at > cells[at],
        cells[at] if at < len(cells) else -1,
    )


class Pair(NamedTuple):
    left: Ints
    shift: int
    right: Ints


def bump(cells: Ints, at: int) -> int:
    cells[at] += 1
    return cells[at]


def in_order(pair: Pair, a: int, b: int) -> tuple[int, int]:
    """Each line depends on the order of evaluation."""
    a, b = b, a
    pair.left[a], a, pair.right[a] = b, b, a
    b = pair.left[b] = b + 1
    pair.right[0] += bump(pair.right, 0) + pair.right[0]
    pair.left[bump(pair.left, 0)] = pair.left[0] + pair.shift
    return a, b


def loops(cells: Ints, wanted: int) -> int:
    """The first loop sees its own writes, and a loop's variable keeps its last value."""
    position = cell = 0
    for cell in cells:
        position += 1  # noqa: SIM113 - a kernel has no enumerate
        if position < len(cells):
            cells[position] += cell
    for position in range(len(cells) - 1, -1, -1):
        while cells[position] > wanted:
            cells[position] -= 3
            if cells[position] == wanted:
                return position
    for position in range(wanted):
        cell += position
    return 100 * cell + position


def insist(watch: Watch, size: int, capacity: int) -> None:
    begin_step(watch, "small" if size < 2 else "large", size, 0, 0, capacity)
    require(watch, step.size_fits_level, size, capacity)
    require(watch, properly_contains, Interval(0, capacity), Interval(0, size))


def positive(number: int) -> int:  # noqa: RET503
    if number > 0:
        return number


def spin(number: int) -> None:
    while number > 0:
        pass
