"""Intervals, schemes and the certificate, on cases worked out from the paper's text."""

import ast
import sys
from itertools import product
from pathlib import Path

import pytest

import forebear_spec
from forebear_spec import certificate, forests, intervals, schemes
from forebear_spec.intervals import Interval
from shapes import numbered_forests


def test_the_spec_imports_only_itself_and_the_standard_library():
    imported = set()
    for source in Path(forebear_spec.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.split(".")[0])
    assert imported - sys.stdlib_module_names == {"forebear_spec"}


def by_depth(forest):
    return [forests.node_depth(forest, node) for node in forests.nodes(forest)]


def test_a_scheme_must_serve_the_whole_family():
    paths, fork = [[-1], [-1, 0], [-1, 0, 1, 2]], [-1, 0, 0, 1]
    assert schemes.is_ancestry_scheme(by_depth, int.__lt__, paths)
    assert not schemes.is_ancestry_scheme(by_depth, int.__le__, paths)
    assert not schemes.is_ancestry_scheme(by_depth, int.__lt__, [*paths, fork])
    assert not schemes.is_ancestry_scheme(by_depth, int.__lt__, [fork, *paths])
    assert not schemes.decides_ancestry([-1], [1, 2], int.__lt__)


@pytest.mark.parametrize("pair", list(product(range(3), repeat=2)))
def test_any_one_wrong_answer_is_found(pair):
    assert schemes.wrong_pair([-1, 0, 1], range(3), lambda a, b: (a < b) != ((a, b) == pair)) == pair


def test_the_size_of_a_scheme_is_that_of_its_longest_label():
    assert (
        schemes.label_size(by_depth, [[-1, 0, 1, 2], [-1]]) == schemes.label_size(by_depth, [[-1], [1, 2, 3, -1]]) == 3
    )
    assert schemes.label_size(by_depth, []) == 0


def test_relations_of_intervals_are_those_of_sets():
    every = [Interval(start, stop) for start in range(4) for stop in range(4)]
    for first, second in product(every, repeat=2):
        a, b = intervals.points(first), intervals.points(second)
        assert intervals.length(first) == len(a)
        assert intervals.contains(first, second) == (a >= b)
        assert intervals.properly_contains(first, second) == (a > b)
        assert intervals.are_disjoint(first, second) == a.isdisjoint(b)
        assert certificate.nests_in_parent(first, second) == (a > b > set())
        assert certificate.follows_sibling(first.stop, second) == (min(b, default=-1) >= first.stop)


def test_a_depth_is_one_more_than_the_parents():
    assert [depth for depth in range(9) if certificate.depth_follows_parent(3, depth)] == [4]


def test_the_certificate_asks_that_ancestors_contain_and_all_others_are_apart():
    every = [Interval(0, 0), *(Interval(start, stop) for start in range(3) for stop in range(start + 1, 4))]
    certified = 0
    for forest in numbered_forests(3):
        pairs = list(product(forests.nodes(forest), repeat=2))
        above = {pair for pair in pairs if forests.is_ancestor(forest, *pair)}
        related = {(u, v) for u, v in pairs if u == v or (u, v) in above or (v, u) in above}
        for placed in product(every, repeat=len(forest)):
            sets = [intervals.points(interval) for interval in placed]
            is_right = all(
                (sets[u] > sets[v], bool(sets[u] & sets[v])) == ((u, v) in above, (u, v) in related) for u, v in pairs
            )
            assert certificate.is_certified(forest, placed) == is_right
            certified += is_right
    assert certified > 100
    assert not certificate.is_certified([-1], [Interval(0, 1), Interval(1, 2)])
