"""The decoder's kernels: from a label to its interval, and from two labels to an answer.

Every scheme numbers its intervals in the same way, so one decoder serves them all. The labels fall into tiers. A tier
is numbered row by row: the row says at which cell of the tier's grid the interval starts, and the column how many steps
long it is. For the paper's scheme (tier, row, column) is (i, h, j).

The theorem `python_labels_are_right` is about these functions. Those that take arrays check their own preconditions.
"""

from typing import NamedTuple

from forebear._core.arithmetic import encloses, row_and_column, start_and_stop
from forebear._kernels.engine import Ints


class TierTable(NamedTuple):
    """The tiers of a universe, as arrays with an entry for each. The labels lie in [lowest, limit)."""

    first_labels: Ints
    """It has one more entry, which is the limit."""
    row_counts: Ints
    widths: Ints
    grids: Ints
    shortest: Ints
    steps: Ints
    hints: Ints
    """The search for a label's tier begins at `hints[label >> shift]`. A wrong hint costs only time."""
    shift: int
    finest_bits: int
    """The width of tier 0 is 2 to this power."""
    lowest: int
    limit: int
    span: int
    reach: int
    """No number that decoding meets is greater."""


def is_usable(table: TierTable) -> bool:
    """Whether the table is one that `decode` reads by the format's rule, with no number beyond its reach."""
    tiers = len(table.widths)
    if not (tiers == len(table.row_counts) == len(table.grids) == len(table.shortest) == len(table.steps)):
        return False
    if not (0 < tiers == len(table.first_labels) - 1 and table.first_labels[tiers] == table.limit):
        return False
    for tier in range(tiers):
        if not is_usable_tier(table, tier):
            return False
    return (
        table.lowest >= 0
        and 0 <= table.span <= table.reach
        and table.first_labels[0] == 0
        and table.grids[0] == table.shortest[0] == table.steps[0] == 1
        and table.finest_bits == log_rounded_down(table.widths[0])
        and table.widths[0] == 1 << table.finest_bits
        and 0 <= table.shift <= log_rounded_down(table.limit)
        and (table.limit - 1) >> table.shift < len(table.hints)
    )


def is_usable_tier(table: TierTable, tier: int) -> bool:
    """Whether the tier has labels, and grid·rows + step·(shortest + width) ≤ reach. It divides, lest it overflow."""
    first, end = table.first_labels[tier], table.first_labels[tier + 1]
    rows, reach = table.row_counts[tier], table.reach
    width, grid, shortest, step = table.widths[tier], table.grids[tier], table.shortest[tier], table.steps[tier]
    is_usable: bool = (
        0 <= first < end <= reach
        and 1 <= width <= reach
        and min(grid, step) >= 1
        and rows == (end - first) // width
        and rows <= reach // grid
        and 0 <= shortest <= (reach - grid * rows) // step - width
    )
    return is_usable


def log_rounded_down(number: int) -> int:
    halvings = 0
    while number > 1:
        number, halvings = number >> 1, halvings + 1
    return halvings


def decode(table: TierTable, label: int) -> tuple[int, int]:
    """The interval of a label, or an empty one for an integer that is no label. The table must be usable."""
    if label < table.lowest or label >= table.limit:
        return 0, 0
    if label < table.first_labels[1]:  # every leaf is here, and needs no search and no division
        row = label >> table.finest_bits
        start, stop = start_and_stop(1, 1, 1, row, label - (row << table.finest_bits))
    else:
        tier = tier_of(table, label)
        row, column = row_and_column(table.first_labels[tier], table.widths[tier], label)
        start, stop = start_and_stop(table.grids[tier], table.steps[tier], table.shortest[tier], row, column)
    return (start, stop) if stop <= table.span else (0, 0)


def tier_of(table: TierTable, label: int) -> int:
    tier = table.hints[label >> table.shift]
    if not 0 <= tier < len(table.widths) or label < table.first_labels[tier]:
        tier = 0
    is_beyond = label >= table.first_labels[tier + 1]
    tier += is_beyond  # one step without a branch settles nearly every label
    while label >= table.first_labels[tier + 1]:
        tier += 1
    return tier


def decode_all(table: TierTable, labels: Ints, starts: Ints, stops: Ints) -> bool:
    """Fill in each label's interval. Returns whether the arguments were in order and every integer was a label."""
    if not (is_usable(table) and len(labels) == len(starts) == len(stops)):
        return False
    are_labels = True
    for position in range(len(labels)):
        start, stop = decode(table, labels[position])
        are_labels &= start < stop
        starts[position], stops[position] = start, stop
    return are_labels


def compare_all(table: TierTable, outer: Ints, inner: Ints, answers: Ints) -> bool:
    """Fill in whether each outer label is an ancestor's of its inner one. Returns the same as `decode_all`."""
    if not (is_usable(table) and len(outer) == len(inner) == len(answers)):
        return False
    are_labels = True
    for position in range(len(answers)):
        start, stop = decode(table, outer[position])
        inner_start, inner_stop = decode(table, inner[position])
        are_labels &= (start < stop) & (inner_start < inner_stop)
        answers[position] = int(encloses(start, stop, inner_start, inner_stop))
    return are_labels
