"""Holding an index against its source. The marker is not run again: the saved labels themselves are certified."""

from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc

from forebear._core.certificate import certify
from forebear._core.forest import Forest
from forebear._errors import InvariantError, quoted
from forebear._index.file.arrays import TEXT, Column, from_numbers, to_numbers
from forebear._index.file.columns import id_column, name_column
from forebear._index.index import Index
from forebear._kernels.engine import Array


class Mismatch(Exception):
    """The first way in which the source is not what the index says."""


def compare(index: Index, forest: Forest) -> Sequence[str]:
    """Raise Mismatch unless the index has the forest's nodes, names and depths, and labels that are right for it.

    Returns the differences that change no answer.
    """
    if len(index) != len(forest):
        raise Mismatch(f"the index has {len(index):,} nodes and the source has {len(forest):,}")
    rows = _rows_of(index, forest)

    saved, names = index._columns["name"].take(from_numbers(rows)), name_column(forest.names, len(forest))
    if (node := _first(pc.not_equal(saved, names))) is not None:
        raise Mismatch(f"{forest._describe(node)} has the name {quoted(saved[node].as_py())} in the index")
    if (node := _first(pc.not_equal(from_numbers(index.depths[rows]), from_numbers(forest.depths)))) is not None:
        raise Mismatch(
            f"{forest._describe(node)} has depth {forest.depths[node]:,} in the source "
            f"and {index.depths[rows[node]]:,} in the index"
        )
    try:
        certify(forest, index.labels[rows], index.decoder._universe)
    except InvariantError as error:
        raise Mismatch(f"the label of {error.step} is wrong for its place ({error.invariant} fails)") from None

    remarks = []
    if not np.array_equal(rows, np.arange(len(rows))):
        remarks.append("the source lists its nodes in another order")
    if index.lines is not None and forest.lines is not None and not np.array_equal(index.lines[rows], forest.lines):
        remarks.append("some nodes are now on other lines than the index says")
    return remarks


def _rows_of(index: Index, forest: Forest) -> Array:
    """The row of each node of the forest, by id: a table may be exported again in another order."""
    saved, ids = index._columns["id"], id_column(forest.ids)
    if saved.type != ids.type:
        saved, ids = saved.cast(TEXT), ids.cast(TEXT)
    if saved.equals(ids):
        return np.arange(len(forest))
    rows = pc.index_in(ids, value_set=saved)
    if (node := _first(rows.is_null())) is not None:
        raise Mismatch(f"{forest._describe(node)} is not in the index")
    return to_numbers(rows)


def _first(is_wrong: Column) -> int | None:
    return next((position.as_py() for position in pc.indices_nonzero(is_wrong)), None)
