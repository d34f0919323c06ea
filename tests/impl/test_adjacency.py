from itertools import combinations, product

import pytest

import forebear
import shapes
from forebear import InputError, UniversalGraph
from forebear._schemes import SCHEMES
from forebear_spec import adjacency, forests
from forebear_spec.adjacency import Graph, graph_of


@pytest.mark.parametrize("scheme", SCHEMES)
def test_every_small_forest_is_an_induced_subgraph(scheme):
    graph = UniversalGraph(scheme, max_nodes=7, max_depth=4)
    family = [forest for forest in shapes.small_forests(7) if forests.in_family(forest, 7, 4)]
    assert len(family) > 100
    for forest in family:
        assert adjacency.is_induced_by(
            graph_of(forest), Graph(graph.order, graph.has_edge), graph.embed(forest).tolist()
        )


@pytest.mark.parametrize("scheme", SCHEMES)
def test_two_labels_tell_the_parent(scheme):
    for forest in shapes.small_forests(5):
        labeling = forebear.label(forest, scheme)
        labels, d = labeling.adjacency_labels.tolist(), labeling.decoder.max_depth
        for u, v in product(forests.nodes(forest), repeat=2):
            assert labels[u] == adjacency.adjacency_label(d, int(labeling.labels[u]), forests.node_depth(forest, u))
            assert labeling.decoder.adjacency.is_parent(labels[u], labels[v]) is adjacency.is_parent(forest, u, v)


def test_the_edge_list_is_the_edge_test_and_holds_the_family():
    graph = UniversalGraph("compact", max_nodes=4, max_depth=2)
    edges = graph.edges()
    assert edges == [pair for pair in combinations(range(graph.order), 2) if graph.has_edge(*pair)]
    listed = Graph(graph.order, lambda a, b: (min(a, b), max(a, b)) in edges)
    assert adjacency.is_universal(listed, [graph_of(forest) for forest in shapes.small_forests(3)])


def test_what_is_outside_the_graph_is_refused():
    graph = UniversalGraph(max_nodes=8, max_depth=2)
    assert not graph.has_edge(0, 2)
    with pytest.raises(InputError, match="no vertex"):
        graph.has_edge(1, graph.order)
    with pytest.raises(InputError, match="at most 5,000"):
        graph.edges()
    with pytest.raises(InputError, match="depth 3"):
        graph.embed([-1, 0, 1])
    with pytest.raises(InputError, match="not an adjacency label"):
        forebear.decoder(max_nodes=8, max_depth=2).adjacency.is_adjacent(0, 2)
