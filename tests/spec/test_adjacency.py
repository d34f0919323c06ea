"""Section 4 of the spec."""

from itertools import combinations, permutations, product

import pytest

from forebear_spec import adjacency, schemes
from forebear_spec.adjacency import Graph, graph_of
from shapes import numbered_forests, small_forests

TRIANGLE = Graph(3, int.__ne__)
SQUARE = Graph(4, lambda a, b: (a + b) % 2 == 1)


def graphs_of_order(order):
    pairs = list(combinations(range(order), 2))
    for chosen in product([False, True], repeat=len(pairs)):
        edges = [set(pair) for pair, is_edge in zip(pairs, chosen, strict=True) if is_edge]
        yield Graph(order, lambda a, b, edges=edges: {a, b} in edges)


def test_the_graph_of_a_forest_has_no_directions():
    graph = graph_of([1, -1, 1])
    assert [pair for pair in product(range(3), repeat=2) if graph.has_edge(*pair)] == [(0, 1), (1, 0), (1, 2), (2, 1)]


def test_the_parent_is_the_ancestor_one_level_higher(monkeypatch):
    for forest in numbered_forests(3):
        assert all(
            adjacency.parent_is_nearest_ancestor(forest, *pair) for pair in product(range(len(forest)), repeat=2)
        )
    monkeypatch.setattr(adjacency, "node_depth", lambda forest, node: 1)
    assert not adjacency.parent_is_nearest_ancestor([-1, 0], 0, 1)


def test_adjacency_labels_number_the_pairs_of_a_label_and_a_depth():
    assert [adjacency.adjacency_label(3, label, depth) for label in range(4) for depth in (1, 2, 3)] == list(range(12))


@pytest.mark.parametrize("pair", list(product([5, 6, 7], repeat=2)))
def test_one_wrong_answer_spoils_a_scheme(pair):
    assert adjacency.decides_adjacency(TRIANGLE, [5, 6, 7], int.__ne__)
    assert not adjacency.decides_adjacency(TRIANGLE, [5, 6, 7], lambda a, b: (a != b) != ((a, b) == pair))


def test_a_scheme_labels_each_vertex_of_each_graph():
    assert not adjacency.decides_adjacency(TRIANGLE, [5, 6, 7, 8], int.__ne__)
    for family in [TRIANGLE, SQUARE], [SQUARE, TRIANGLE]:
        assert not adjacency.is_adjacency_scheme(lambda graph: range(graph.order), int.__ne__, family)
        assert not adjacency.is_universal(SQUARE, family)


def test_an_image_is_one_to_one_and_within_the_host():
    two_apart, empty = graph_of([-1, -1]), Graph(3, lambda a, b: False)
    images = [image for image in product(range(-1, 4), repeat=2) if adjacency.is_induced_by(two_apart, empty, image)]
    assert images == list(permutations(range(3), 2))


def test_an_induced_copy_keeps_edges_and_non_edges():
    for graph, host in product(graphs_of_order(3), graphs_of_order(4)):
        copies = (
            list(image)
            for image in permutations(range(4), 3)
            if all(graph.has_edge(u, v) == host.has_edge(image[u], image[v]) for u, v in combinations(range(3), 2))
        )
        assert adjacency.induced_copy(graph, host) == next(copies, None)


def test_the_graph_of_a_scheme_is_simple_whatever_the_decoder():
    graph = adjacency.graph_from_scheme(lambda a, b: a <= b or a + b == 3, 3)
    edges = [pair for pair in product(range(graph.order), repeat=2) if graph.has_edge(*pair)]
    assert (graph.order, edges) == (8, [(0, 3), (1, 2), (2, 1), (3, 0)])


def test_a_universal_graph_gives_a_scheme_and_back():
    family = [graph_of(forest) for forest in small_forests(3)]
    marker, decoder = adjacency.scheme_from_graph(graph_of([-1, 0, 1, 2, 3, 4, 5, 6]))
    assert adjacency.is_adjacency_scheme(marker, decoder, family)
    assert schemes.label_size(marker, family) <= 3
    assert adjacency.is_universal(adjacency.graph_from_scheme(decoder, 3), family)
    with pytest.raises(ValueError, match="no induced subgraph"):
        marker(graph_of([-1, 0, 0, 0]))
