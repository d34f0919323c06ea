"""A forest's shape at sizes past each narrow integer type, and the words in which bad parents are refused."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import shapes
from forebear import Forest, InputError
from forebear._core import forest as forest_module
from forebear._core import shape
from forebear_spec import forests

EXPECTED = "parents are one integer for each node, with -1 for a root"


def refusal(parents, **columns):
    with pytest.raises(InputError) as caught:
        Forest(parents, **columns)
    return str(caught.value)


def assert_has_its_shape(parents):
    """Each quantity is held to the equation that defines it."""
    forest, nodes = Forest(parents), len(parents)
    assert np.array_equal(forest.parents, parents)
    assert np.array_equal(forest.roots, np.flatnonzero(parents < 0))
    assert np.array_equal(forest.depths, np.where(parents < 0, 0, forest.depths[parents].astype(int)) + 1)
    assert forest.depth == forest.depths.max()

    position, by_parent = np.argsort(forest._order), np.argsort(parents, kind="stable")
    assert np.array_equal(forest._order[position], np.arange(nodes))
    assert ((position[parents] < position) | (parents < 0)).all()
    assert ((np.diff(position[by_parent]) > 0) | (np.diff(parents[by_parent]) > 0)).all()

    sizes, slots = shape.sizes_of(forest.parents, forest._order), parents % (nodes + 1)
    assert np.array_equal(sizes, 1 + np.bincount(slots, sizes, nodes + 1)[:-1])
    assert np.array_equal(forest._child_counts, np.bincount(slots, minlength=nodes + 1))


@pytest.mark.parametrize(
    "build",
    [
        pytest.param(shapes.path, id="path"),
        pytest.param(lambda nodes: np.append(np.arange(1, nodes), -1), id="path from the leaf"),
        pytest.param(lambda nodes: shapes.complete(nodes, nodes), id="star"),
        pytest.param(lambda nodes: np.full(nodes, -1), id="roots"),
        pytest.param(lambda nodes: shapes.shuffled(shapes.random_forest(nodes, 12, seed=1), seed=1), id="shuffled"),
        pytest.param(lambda nodes: np.append(shapes.path(nodes - 2), [nodes - 1, 0]), id="out of order at the end"),
    ],
)
def test_the_shape_of_a_large_forest(nodes, build):
    assert_has_its_shape(build(nodes))


def test_the_shape_of_every_small_forest():
    for parents in shapes.numbered_forests(4):
        assert_has_its_shape(np.array(parents))
        assert Forest(parents).depth == forests.depth(parents)
    assert (repr(Forest([])), repr(Forest(range(-1, 1200)))) == (
        "<Forest of 0 nodes, depth 0>",
        "<Forest of 1,201 nodes, depth 1,201>",
    )


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("dtype", shapes.INTEGER_TYPES, ids=str)
def test_parents_of_any_integer_type_are_read_by_their_values(dtype):
    largest = np.iinfo(dtype).max
    assert f"node 1 has the unknown parent {largest};" in refusal(np.array([1, largest], dtype))
    assert "cycle 0 → 1 → 0;" in refusal(np.array([1, 0], dtype))
    if dtype.kind == "i":
        assert Forest(np.array([2, 9, -1, 9, 1], dtype)[::2]).depths.tolist() == [3, 1, 2]
        assert Forest(np.array([*range(1, 128), -1, *[127] * 200], dtype)).depth == 128


def test_an_unknown_parent_or_a_cycle_is_found_wherever_it_is(nodes):
    for node in 0, nodes // 2, nodes - 1:
        for parent in -2, nodes, 2**32 - 1, 2**32:
            parents = np.full(nodes, -1)
            parents[node] = parent
            assert refusal(parents) == (
                f"node {node} has the unknown parent {parent}; "
                f"a parent is a node from 0 to {nodes - 1}, or -1 for a root"
            )
        parents[node] = node
        assert refusal(parents).startswith(
            f"node {node} is its own ancestor: the parents form the cycle {node} → {node};"
        )


@pytest.mark.parametrize(
    ("parents", "cycle"),
    [
        ([-1, 2, 3, 4, 2], "2 → 3 → 4 → 2"),
        ([*range(1, 8), 0], "0 → 1 → 2 → 3 → 4 → 5 → 6 → 7 → 0"),
        ([*range(1, 9), 0], "0 → 1 → 2 → 3 → 4 → 5 → 6 → 7 → … (9 nodes in all) → 0"),
    ],
)
def test_a_cycle_is_shown(parents, cycle):
    assert f"the parents form the cycle {cycle}; make" in refusal(parents)


@pytest.mark.parametrize(
    ("columns", "node"),
    [
        ({"ids": ["a"]}, "node 'a'"),
        ({"names": [""]}, "node 0"),
        ({"names": ["x"], "files": ["a\n.xml"], "lines": [7]}, r"node 0 ('x', a\n.xml, line 7)"),
    ],
)
def test_a_node_is_named_by_all_that_is_known_of_it(columns, node):
    assert refusal([5], **columns).startswith(f"{node} has the unknown parent 5")


@pytest.mark.parametrize(
    ("parents", "message"),
    [
        ([-1, 0.5], f"node 1 has the parent 0.5; {EXPECTED}"),
        ([None, 0], f"node 0 has the parent None; {EXPECTED}"),
        ([-1, 0, True], f"node 2 has the parent True; {EXPECTED}"),
        ((-1, np.False_), f"node 1 has the parent False; {EXPECTED}"),
        (np.array([False]), f"node 0 has the parent False; {EXPECTED}"),
        (np.array([-1.0]), f"node 0 has the parent -1.0; {EXPECTED}"),
        (pd.Series([-1, 0]) > 0, f"node 0 has the parent False; {EXPECTED}"),
        (pa.array([-1, 0.5]), f"node 0 has the parent -1.0; {EXPECTED}"),
        (np.ma.array([-1, 0], mask=[0, 1]), "the parents are a masked array"),
        ([-1, 2**70], f"node 1 has the unknown parent {2**70}"),
        ([-1, 2**63], f"node 1 has the unknown parent {2**63}"),
        *((parents, f"{EXPECTED}; use forebear.read") for parents in (7, [[-1], [0]], [[-1], [0, 0]])),
    ],
)
def test_only_integers_are_parents(parents, message):
    assert refusal(parents).startswith(message)


def test_integers_in_any_container_need_no_look_at_each_entry(monkeypatch):
    monkeypatch.setattr(forest_module, "Integral", None)
    for parents in [-1, 0], (-1, np.int8(0)), range(-1, 1), np.array([-1, 0]), pd.Series([-1, 0]), pa.array([-1, 0]):
        assert Forest(parents).depth == 2


def test_parents_need_only_turn_into_an_array():
    class Column:
        def __init__(self, *entries):
            self.entries = entries

        def __array__(self, **_):
            return np.array(self.entries)

    assert Forest(Column(-1, 0)).depth == 2
    assert refusal(Column(0.5)).startswith("node 0 has the parent 0.5")


def test_parents_that_come_first_keep_their_order():
    assert Forest([-1, 0, 1, -1, 0])._order.tolist() == [0, 1, 2, 3, 4]


def test_the_number_of_nodes_is_limited(monkeypatch):
    assert refusal(range(10**15)).startswith(f"the forest has {10**15:,} nodes and the limit is 500,000,000")
    monkeypatch.setattr(forest_module, "MOST_NODES", 3)
    for kind in range, np.arange, lambda *ends: list(range(*ends)):
        assert len(Forest(kind(-1, 2))) == 3
        assert refusal(kind(-1, 3)).startswith("the forest has 4 nodes and the limit is 3")
