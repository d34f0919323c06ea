"""Each join by itself, against the matrix of ancestors, and where its keys outgrow 32 and 64 bits."""

from itertools import combinations_with_replacement

import numpy as np
import pytest

import forebear
import shapes
from forebear._core.universe import Tier, Universe
from forebear._index.questions import joins
from forebear._index.questions.joins import NOWHERE
from forebear._index.questions.preorder import Preorder
from forebear._schemes import SCHEMES
from forebear_spec.universe import padded
from impl.index.samples import keeping


def preorder_of(decoder, labels, depths):
    return Preorder(decoder, labels, depths, *decoder.interval(labels))


def assert_joins_agree(decoder, labels, parents):
    depths = forebear.Forest(parents).depths
    preorder = preorder_of(decoder, labels, depths)
    above, nodes, random = shapes.ancestor_matrix(parents), len(parents), np.random.default_rng(0)
    at_or_above, is_parent = above | np.eye(nodes, dtype=bool), np.arange(nodes)[:, None] == parents
    assert sorted(preorder.all.rows) == list(range(nodes))
    assert [preorder.rows_under(row).tolist() for row in range(nodes)] == [np.flatnonzero(r).tolist() for r in above]
    for shares in [(1, 1), (0, 1), (1, 0), (1, 1 / nodes), *random.random((5, 2))]:
        first, second = (preorder.nodes_at(random.permutation(nodes)[: round(share * nodes)]) for share in shares)
        for found, relation in [
            (joins.descendants_among(first, second), above),
            (joins.descendants_among(first, second, inclusive=True), at_or_above),
            (joins.children_among(first, second), is_parent),
        ]:
            assert found.rows.tolist() == [row for row in first.rows if relation[second.rows, row].any()]

        positions = {row: position for position, row in enumerate(first.rows)}
        assert joins.parents_in(first, second).tolist() == [positions.get(parents[row], NOWHERE) for row in second.rows]
        for row, start, end in zip(first.rows, *joins.spans_under(first, second), strict=True):
            assert second.rows[start:end].tolist() == second.rows[above[row, second.rows]].tolist()


@pytest.mark.parametrize("scheme", SCHEMES)
def test_any_two_sets_of_nodes(scheme):
    small = [[-1], [-1, 0, 1], [-1, -1, -1], [2, 2, -1, -1, 3]]
    for parents in [*small, *(shapes.shuffled(shapes.random_forest(24, 5, seed), seed) for seed in range(3))]:
        labeling = forebear.label(parents, scheme)
        assert_joins_agree(labeling.decoder, labeling.labels, parents)


@pytest.mark.parametrize("span", [2**29 + 2, 2**61 - 1, 2**61, 2**61 + 2, 2**64 + 2])
def test_keys_on_both_sides_of_a_power_of_two(span):
    """A key is four times a start, plus a depth."""
    intervals = [(span - 5, span), (span - 5, span - 3), (span - 3, span), (span - 1, span), (0, 1)]
    labels = np.array([start * padded(span) + stop - start - 1 for start, stop in intervals])
    decoder, parents = forebear.decoder("interval", max_nodes=span, max_depth=3), [-1, 0, 0, 2, -1]
    assert_joins_agree(decoder, labels, parents)


@pytest.mark.parametrize(("first", "cell"), [(1, 2**58), (2**62 + 1, 1)], ids=["wide keys", "wide labels"])
def test_keys_and_labels_of_very_different_widths(first, cell):
    decoder, tiers = forebear.decoder("interval", max_nodes=8, max_depth=3), [Tier(0, 1, 1, 1, 1)]
    decoder._universe = Universe([*tiers, Tier(first, 8, cell, 1, cell)], lowest=0, limit=first + 64, span=8 * cell)
    labels = [first + 7 * start + stop - 1 for start, stop in [(3, 8), (3, 5), (5, 8), (7, 8), (0, 1)]]
    assert_joins_agree(decoder, np.array(labels, np.uint64), [-1, 0, 0, 2, -1])


def test_no_node_covers_a_key_before_its_own():
    labeling = forebear.label([-1, 0, -1], "interval")
    preorder = preorder_of(labeling.decoder, labeling.labels, labeling.forest.depths)
    assert joins.parents_in(preorder.nodes_at(np.array([2])), preorder.nodes_at(np.array([1]))).tolist() == [NOWHERE]


def test_a_node_covers_its_own_key():
    labeling = forebear.label([-1, 0, -1], "interval")
    nodes = preorder_of(labeling.decoder, labeling.labels, labeling.forest.depths).all
    assert nodes.covering(nodes.keys, nodes.depths).tolist() == [0, 1, 2]


def test_a_path_whose_depth_times_its_length_is_beyond_32_bits():
    nodes = np.arange(70_000)
    decoder = forebear.decoder("interval", max_nodes=2**17, max_depth=2**17)
    labels = nodes * 2**17 + nodes[::-1]
    path = preorder_of(decoder, labels, (nodes + 1).astype(np.int32)).all
    assert np.array_equal(joins.parents_in(path, path), nodes - 1)
    assert np.array_equal(joins.descendants_among(path, path).rows, nodes[1:])


def test_machine_integers_serve_as_keys_whatever_the_bound_on_the_depth():
    labeling = forebear.label([-1, 0], "interval", max_nodes=2**31, max_depth=2**40)
    nodes = preorder_of(labeling.decoder, labeling.labels, labeling.forest.depths).all
    assert nodes.keys.dtype == nodes.ends.dtype == np.int64


@pytest.mark.parametrize("count", [0, 1, 7, 16, 21])
def test_a_fold_takes_each_value_of_its_span_once(count):
    firsts, ends = np.array(list(combinations_with_replacement(range(count + 1), 2))).T
    assert np.array_equal(joins.fold(np.add, 2 ** np.arange(count), firsts, ends, empty=0), 2**ends - 2**firsts)
    least = joins.fold(np.minimum, np.arange(count), firsts, ends, empty=99)
    assert np.array_equal(least, np.where(firsts < ends, firsts, 99))


@pytest.mark.parametrize(
    ("contexts", "candidates"), [(300, 300), (3, 300), (300, 3), (70_000, 70_000), (200, 70_000), (70_000, 200)]
)
def test_more_contexts_or_candidates_than_a_narrow_integer_counts(contexts, candidates):
    """Under a root, the contexts `a` have the candidates `b` spread evenly over them, and only odd ones have `x`."""
    tops, leaves = 1 + np.arange(contexts), 1 + contexts + np.arange(candidates)
    holders = tops[::-1][np.arange(candidates) * contexts // candidates]
    forest = forebear.Forest([-1, *[0] * contexts, *holders], names=["r", *"a" * contexts, *"b" * candidates])
    odd = [node % 2 or None for node in range(len(forest))]
    index = forebear.label(keeping(forest, x=odd), "interval", check="final").to_index()
    for slashes in "/", "//":
        assert index.find(f"//a{slashes}b") == leaves.tolist()
        assert index.find(f"/r/a[@x]{slashes}b") == leaves[holders % 2 == 1].tolist()
        assert index.find(f"//a[.{slashes}b/@x]") == np.unique(holders[leaves % 2 == 1]).tolist()
        assert index.find(f"//*[not(.{slashes}*)]") == np.setdiff1d([*tops, *leaves], holders).tolist()
        assert index.find(f"//a[contains(.{slashes}b/@id, '{leaves[-1]}')]") == (
            [] if candidates > contexts else [holders[-1]]
        )
