from itertools import product
from math import comb

import pytest

from forebear_proofs._search.enumeration import all_orders, forest_count, forests_of, some_orders, trees_of
from forebear_spec import forests


def shape(parents, top=-1):
    return tuple(sorted(shape(parents, child) for child in forests.children(parents, top)))


def test_the_recurrence_gives_the_known_totals():
    assert sum(map(forest_count, range(1, 13))) == 20_298
    assert sum(map(forest_count, range(1, 21))) == 55_469_205


@pytest.mark.parametrize("size", range(1, 10))
def test_each_forest_comes_once(size):
    shapes = [shape(parents) for parents in forests_of(size)]
    assert len(shapes) == len(set(shapes)) == forest_count(size)


def test_no_forest_is_missed():
    everything = {shape(parents) for parents in product(range(-1, 5), repeat=5) if forests.is_forest(parents)}
    assert {shape(parents) for parents in forests_of(5)} == everything
    assert {shape(tree) for tree in trees_of(5)} == {forest for forest in everything if len(forest) == 1}


@pytest.mark.parametrize("size", range(1, 7))
def test_ordered_forests_are_as_many_as_the_catalan_number(size):
    ordered = [each for parents in forests_of(size) for each in all_orders(parents)]
    assert len(ordered) == len(set(ordered)) == comb(2 * size, size) // (size + 1)


def test_other_orders_keep_the_shape():
    for parents in forests_of(6):
        assert {shape(each) for each in some_orders(parents)} == {shape(parents)}
    assert len(some_orders((-1, 0, 1, 0, -1))) == 3
