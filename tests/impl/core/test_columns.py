"""A forest's columns: each form reads as a list, and none can change."""

import copy
import pickle
from array import array
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from forebear import Forest, InputError
from forebear._core.columns import ArrowColumn, Coded, ReadOnlyList, frozen, sealed
from forebear._readers.origin import Origin

ENTRIES = ["b", "a", "b"]
FIXED = [
    Coded(np.array([1, 0, 1]), ["a", "b"]),
    ArrowColumn(pa.array(ENTRIES)),
    ReadOnlyList(ENTRIES),
    (*ENTRIES,),
    "bab",
]


@pytest.mark.parametrize("column", FIXED, ids=lambda column: type(column).__name__)
def test_a_column_that_cannot_change_is_kept_and_reads_as_a_list(column):
    assert (len(column), list(column), column[np.int32(1)], list(column[1:])) == (3, ENTRIES, "a", ["a", "b"])
    forest = Forest([-1, 0, 0], names=column)
    assert forest._names is column
    assert forest.names == (ENTRIES if isinstance(column, ArrowColumn) else column)


def test_an_arrow_column_keeps_its_array():
    arrow = pa.array(ENTRIES)
    assert ArrowColumn(arrow).arrow is arrow


def test_numbers_that_cannot_change_are_not_copied():
    for column in range(3), sealed(np.arange(3)):
        assert frozen(column) is column


@pytest.mark.parametrize("column", [np.arange(3), np.arange(4)[:3], array("q", range(3)), np.arange(3).data])
def test_other_numbers_become_a_read_only_array(column):
    held = frozen(column)
    assert (held.tolist(), held.flags.writeable) == ([0, 1, 2], False)
    assert not np.shares_memory(held, column)
    with pytest.raises(ValueError, match="WRITEABLE"):
        held.flags.writeable = True


@pytest.mark.parametrize("column", [[1, 2], pd.Series([1, 2]), np.ma.array([1, 2]), np.array([1, 2], "datetime64[s]")])
def test_anything_else_becomes_a_read_only_list(column):
    held = frozen(column)
    assert held == list(column)
    with pytest.raises(TypeError, match="read-only"):
        held[0] = 2
    assert (type(copy.copy(held)), copy.copy(held)) == (list, held)


@pytest.mark.parametrize("title", ["ids", "names", "files", "lines"])
def test_each_column_has_an_entry_for_each_node_and_survives_pickling(title):
    with pytest.raises(InputError, match=f"there are 2 parents but 3 {title};"):
        Forest([-1, 0], **{title: ENTRIES})
    forest = Forest([-1, 0, 0], **{title: ENTRIES})
    replace(Origin.of(forest), kept={"rank": pa.array(ENTRIES)}).attach(forest)
    twin = pickle.loads(pickle.dumps(forest))
    assert (getattr(twin, title), Origin.of(twin).kept) == (ENTRIES, {"rank": pa.array(ENTRIES)})
    assert getattr(Forest, title) is vars(Forest)[title]


def test_a_snapshot_keeps_depths_that_were_assigned_to_the_forest():
    forest = Forest([-1, 0])
    forest.depths = np.array([1, 1])
    snapshot = forest._snapshot()
    forest.depths[1] = 7
    assert (snapshot.parents.tolist(), snapshot.depths.tolist()) == ([-1, 0], [1, 1])
