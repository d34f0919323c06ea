"""Forests, separators and spines, held against networkx on every numbering of every small forest."""

from itertools import combinations, product

import networkx as nx
import pytest

from forebear_spec import forests, spines
from shapes import numbered_forests, small_forests

FOREST = [-1, 0, 0, 1, -1]


def digraph(forest):
    graph = nx.empty_graph(len(forest), nx.DiGraph)
    graph.add_edges_from((parent, node) for node, parent in enumerate(forest) if parent != -1)
    return graph


def subtrees():
    for forest in [*numbered_forests(4), *small_forests(7)]:
        graph = digraph(forest)
        for top in graph:
            yield forest, top, nx.bfs_tree(graph, top)


def test_cycles_and_unknown_parents_make_no_forest():
    assert forests.is_forest([])
    for n in 1, 2, 3:
        for parents in product(range(-3, n + 1), repeat=n):
            is_forest = min(parents) >= -1 and max(parents) < n and nx.is_directed_acyclic_graph(digraph(parents))
            assert forests.is_forest(parents) == forests.in_family(parents, n, n) == is_forest


def test_depth_counts_nodes_and_bounds_the_family():
    assert [forests.node_depth(FOREST, node) for node in range(5)] == [1, 2, 2, 3, 1]
    assert forests.in_family(FOREST, 5, 3)
    assert forests.in_family([], 1, 1)
    assert not forests.in_family(FOREST, 4, 3)
    assert not forests.in_family(FOREST, 5, 2)


def test_ancestors_depth_and_roots():
    for forest in [[], *numbered_forests(4)]:
        graph = digraph(forest)
        assert forests.depth(forest) == len(nx.dag_longest_path(graph))
        assert forests.roots(forest) == [node for node in graph if not graph.in_degree(node)]
        for u, v in product(graph, repeat=2):
            assert forests.is_ancestor(forest, u, v) == (u in nx.ancestors(graph, v))


def test_a_subforest_is_listed_by_generation_and_then_by_number():
    assert forests.subforest([8, 8, *[-1] * 7], [8, 2]) == [2, 8, 0, 1]
    for forest, top, tree in subtrees():
        assert forests.subforest(forest, [top]) == [v for layer in nx.bfs_layers(tree, top) for v in sorted(layer)]
        assert forests.size(forest, top) == len(tree)


def test_the_spine_runs_from_the_upper_separator_to_the_top():
    for forest, top, tree in subtrees():
        centroids = nx.tree.centroid(tree.to_undirected())
        assert sorted(spines.separators(forest, top)) == sorted(centroids)
        assert spines.has_one_separator_or_two_adjacent(forest, top)
        path = min((nx.shortest_path(tree, top, centroid) for centroid in centroids), key=len)[::-1]
        assert spines.spine(forest, top) == path
        assert spines.hanging_forests(forest, path) == [sorted(set(tree[node]) - set(path)) for node in path]


def test_only_one_node_or_two_adjacent_ones_pass_for_the_separators(monkeypatch):
    forest = [1, -1, 1, 2]
    for claimed in (list(each) for count in range(4) for each in combinations(range(4), count)):
        monkeypatch.setattr(spines, "separators", lambda *_, claimed=claimed: claimed)
        is_allowed = len(claimed) == 1 or claimed in ([0, 1], [1, 2], [2, 3])
        assert spines.has_one_separator_or_two_adjacent(forest, 1) == is_allowed


@pytest.mark.parametrize(
    ("d", "k", "forest", "path", "holds"),
    [
        pytest.param(3, 1, [-1, 0, 1, 2], [1, 0], True, id="right"),
        pytest.param(2, 0, [-1, 0], [0], True, id="a spine of one node"),
        pytest.param(3, 1, [-1, 2, 0], [0], True, id="a child before its parent"),
        pytest.param(3, 3, [-1, 0, *[1] * 7], [0], True, id="a tree of 2^k nodes"),
        pytest.param(3, 3, [-1, 0, *[1] * 8], [0], False, id="a tree of one more"),
        pytest.param(3, 0, [-1, 0, 0, 1], [0], False, id="the first tree too large"),
        pytest.param(3, 0, [-1, 0, 0, 2], [0], False, id="the last tree too large"),
        pytest.param(2, 1, [-1, 0, 1, 2], [1, 0], False, id="as long as d"),
        pytest.param(4, 2, [-1, 0, 1, 2], [1], False, id="short of the top"),
        pytest.param(4, 2, [-1, 0, 1, 2], [], False, id="empty"),
    ],
)
def test_what_a_spine_must_do(d, k, forest, path, holds):
    assert spines.spine_decomposes(d, k, forest, 0, path) == holds
