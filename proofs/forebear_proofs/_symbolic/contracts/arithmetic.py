"""The loop-free arithmetic, for all integers."""

from forebear._core.arithmetic import (
    cells_covering,
    cells_exceeding,
    encloses,
    label_at,
    row_and_column,
    start_and_stop,
)
from forebear_proofs._symbolic.contract import contract
from forebear_spec import step
from forebear_spec.intervals import Interval, properly_contains
from forebear_spec.universe import scaled


@contract(cells_covering)
def first_cell(start: int, x: int) -> bool:
    """$h_1$ is the first cell at or after the start.

    pre: start >= 1 and x >= 1
    post: _
    post: start < cells_covering(start, x) * x
    """
    cell = cells_covering(start, x)
    return all([step.first_cell_is_inside(start, cell, x), step.first_cell_is_least(start, cell, x)])


@contract(cells_exceeding)
def block_cells(room: int, x: int) -> bool:
    """$h̄_i$ is the fewest cells that exceed the forest's room. The twin is the bound as printed.

    pre: room >= 0 and x >= 1
    post: _
    post: cells_exceeding(room, x) * x < room + x
    """
    cells = cells_exceeding(room, x)
    return all([step.block_exceeds_its_forest(room, cells, x), step.block_is_least(room, cells, x)])


@contract(scaled)
def scaled_is_the_floor(numerator: int, denominator: int, size: int) -> int:
    """The marker's room for a forest is the floor of a fraction times its size.

    pre: numerator >= 1 and denominator >= 1 and size >= 0
    post: _ * denominator <= numerator * size < (_ + 1) * denominator
    post: _ * denominator == numerator * size
    """
    return scaled(numerator, denominator, size)


@contract(label_at, row_and_column)
def numbering_is_undone(first_label: int, width: int, row: int, column: int) -> tuple[int, int]:
    """The decoder gets back the row and column that were numbered: $h$ and $j$ from $ν$.

    pre: first_label >= 0 and row >= 0 and 0 <= column < width
    post: _ == (row, column)
    post: _ == (column, row)
    """
    return row_and_column(first_label, width, label_at(first_label, width, row, column))


@contract(label_at, row_and_column)
def numbering_leaves_no_gap(first_label: int, width: int, label: int) -> tuple[int, int]:
    """Each integer from a tier's first label on is the number of a row and a column.

    pre: 0 <= first_label <= label and width >= 1
    post: _[0] >= 0 and 0 <= _[1] < width and label_at(first_label, width, *_) == label
    post: _[1] >= 1
    """
    return row_and_column(first_label, width, label)


@contract(start_and_stop)
def interval_is_on_its_grid(grid: int, step: int, shortest: int, row: int, column: int) -> tuple[int, int]:
    """A row and a column stand for whole steps, counted from the row's cell. The twin forgets erratum E4.

    pre: grid >= 1 and step >= 1 and shortest >= 0 and row >= 0 and column >= 0
    post: _[0] == row * grid and _[1] - _[0] == (shortest + column) * step
    post: _[0] < _[1]
    """
    return start_and_stop(grid, step, shortest, row, column)


@contract(encloses)
def containment(start: int, stop: int, inner_start: int, inner_stop: int) -> bool:
    """The decoder's test is the spec's proper containment. The twin is containment as printed.

    pre: start < stop and inner_start < inner_stop
    post: _
    post: encloses(start, stop, inner_start, inner_stop) == (start <= inner_start and inner_stop <= stop)
    """
    expected = properly_contains(Interval(start, stop), Interval(inner_start, inner_stop))
    return encloses(start, stop, inner_start, inner_stop) == expected
