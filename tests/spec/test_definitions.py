"""Sections 2 and 4 of the spec, on cases worked out from the paper's text. Each predicate is shown saying no."""

import ast
import sys
from itertools import product
from pathlib import Path

import pytest

import forebear_spec
from forebear_spec import adjacency, certificate, forests, intervals, schemes, spines
from forebear_spec.adjacency import Graph, graph_of
from forebear_spec.intervals import Interval
from shapes import small_forests

FOREST = [-1, 0, 0, 1, -1]


def test_the_spec_imports_only_itself_and_the_standard_library():
    imported = set()
    for source in Path(forebear_spec.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.split(".")[0])
    assert imported - sys.stdlib_module_names == {"forebear_spec"}


@pytest.mark.parametrize("parents", [[0], [1, 0], [-1, 2], [-2], [-1, 2, 3, 2]])
def test_cycles_and_unknown_parents_make_no_forest(parents):
    assert not forests.is_forest(parents)


def test_depth_counts_nodes_and_bounds_the_family():
    assert [forests.node_depth(FOREST, node) for node in range(5)] == [1, 2, 2, 3, 1]
    assert forests.in_family(FOREST, 5, 3)
    assert forests.in_family([], 1, 1)
    assert not forests.in_family(FOREST, 4, 3)
    assert not forests.in_family(FOREST, 5, 2)


def test_ancestry_is_strict():
    pairs = {(u, v) for u, v in product(range(5), repeat=2) if forests.is_ancestor(FOREST, u, v)}
    assert pairs == {(0, 1), (0, 2), (0, 3), (1, 3)}


def test_a_scheme_must_serve_the_whole_family():
    def by_depth(forest):
        return [forests.node_depth(forest, node) for node in forests.nodes(forest)]

    paths = [[-1], [-1, 0], [-1, 0, 1, 2]]
    assert schemes.is_ancestry_scheme(by_depth, int.__lt__, paths)
    assert schemes.label_size(by_depth, paths) == 3
    assert not schemes.is_ancestry_scheme(by_depth, int.__le__, paths)
    assert not schemes.is_ancestry_scheme(by_depth, int.__lt__, [*paths, FOREST])
    assert not schemes.decides_ancestry([-1], [1, 2], int.__lt__)


def test_relations_of_intervals_are_those_of_sets():
    every = [Interval(start, stop) for start in range(4) for stop in range(4)]
    for first, second in product(every, repeat=2):
        a, b = intervals.points(first), intervals.points(second)
        assert intervals.length(first) == len(a)
        assert intervals.contains(first, second) == (a >= b)
        assert intervals.properly_contains(first, second) == (a > b)
        assert intervals.are_disjoint(first, second) == a.isdisjoint(b)


def test_the_spine_ends_at_the_upper_separator():
    path = [-1, 0, 1, 2]
    assert spines.separators(path, 0) == [1, 2]
    assert spines.spine(path, 0) == [1, 0]
    assert spines.hanging_forests(path, [1, 0]) == [[2], []]
    assert spines.spine_decomposes(4, 1, path, 0, [1, 0])
    assert not spines.spine_decomposes(4, 1, path, 0, [0])
    assert not spines.spine_decomposes(4, 1, path, 0, [3, 2, 1, 0])


def test_the_certificate_implies_every_answer():
    every = [Interval(start, stop) for start in range(4) for stop in range(start, 5)]
    certified = 0
    for forest in small_forests(3):
        for placed in product(every, repeat=len(forest)):
            if certificate.is_certified(forest, placed):
                certified += 1
                for u, v in product(forests.nodes(forest), repeat=2):
                    assert intervals.properly_contains(placed[u], placed[v]) == forests.is_ancestor(forest, u, v)
    assert certified > 100


def test_an_induced_subgraph_keeps_non_edges():
    triangle, square = Graph(3, int.__ne__), Graph(4, lambda a, b: (a + b) % 2 == 1)
    assert adjacency.induced_copy(graph_of([-1, 0, 1]), triangle) is None
    assert adjacency.is_universal(square, [graph_of([-1, 0, 1]), graph_of([-1, -1])])
    assert not adjacency.is_universal(square, [graph_of([-1, -1, -1])])
    assert not adjacency.is_induced_by(graph_of([-1, -1]), square, [0, 0])


def test_a_universal_graph_gives_a_scheme_and_back():
    family = [graph_of(forest) for forest in small_forests(3)]
    marker, decoder = adjacency.scheme_from_graph(graph_of([-1, 0, 1, 2, 3, 4, 5, 6]))
    assert adjacency.is_adjacency_scheme(marker, decoder, family)
    assert schemes.label_size(marker, family) <= 3
    assert adjacency.is_universal(adjacency.graph_from_scheme(decoder, 3), family)
    with pytest.raises(ValueError, match="no induced subgraph"):
        marker(graph_of([-1, 0, 0, 0]))
