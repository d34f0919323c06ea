"""From what a marker produces to labels: each node's tier, row and column become one integer."""

from typing import NamedTuple

import numpy as np

from forebear._core.arithmetic import label_at
from forebear._core.decoding import TierTable, is_usable
from forebear._core.shape import NODE
from forebear._kernels.engine import MACHINE_LIMIT, Ints
from forebear._kernels.memory import empty, integers_below

NO_LABEL = -1


class Placement(NamedTuple):
    """What a marker produces: the tier, row and column of each node."""

    tiers: Ints
    rows: Ints
    columns: Ints
    before: Ints
    """The sibling that lies just before each node, or -1: a hint that spares the certificate a sort."""


def empty_placement(nodes: int, reach: int = MACHINE_LIMIT, tiers: int = 256) -> Placement:
    """A placement to be filled in, for rows and columns below `reach`, in so many tiers."""
    rows, columns = (empty(nodes, integers_below(reach)) for _ in range(2))
    return Placement(empty(nodes, np.min_scalar_type(tiers - 1)), rows, columns, empty(nodes, NODE))


def number_all(table: TierTable, tiers: Ints, rows: Ints, columns: Ints, labels: Ints) -> bool:
    """Fill in each node's label, or NO_LABEL if the table has no such place. Returns whether the arguments agree."""
    if not (is_usable(table) and len(tiers) == len(rows) == len(columns) == len(labels)):
        return False
    for node in range(len(labels)):
        tier, row, column = tiers[node], rows[node], columns[node]
        if 0 <= tier < len(table.widths) and 0 <= row < table.row_counts[tier] and 0 <= column < table.widths[tier]:
            labels[node] = label_at(table.first_labels[tier], table.widths[tier], row, column)
        else:
            labels[node] = NO_LABEL
    return True
