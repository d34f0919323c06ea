"""The fitted forms: how short they are, and that their span is the forest's own."""

import pytest

import forebear
import shapes
from forebear._schemes.ladders import tight
from forebear_spec import compact, ladders

FORESTS = [
    *shapes.small_forests(5),
    *(shapes.shuffled(shapes.random_forest(120, depth, depth), 1).tolist() for depth in (2, 3, 5, 9, 20, 60)),
    *(shapes.paths(120, depth).tolist() for depth in (3, 9, 17, 40)),
]


def size(decoder):
    return decoder._universe.limit


def test_fitted_tight_has_no_more_labels_than_its_family_or_fitted_compact():
    for parents in FORESTS:
        fitted = forebear.label(parents, "tight", check="full" if len(parents) < 9 else "steps").decoder
        family = forebear.decoder("tight", max_nodes=fitted.max_nodes, max_depth=fitted.max_depth)
        assert size(fitted) <= min(size(family), size(forebear.label(parents, "compact").decoder))
        ladder = tight.ladder_of(fitted.parameters)
        assert not fitted.fitted or ladder.span == ladders.span_of(ladder.rungs, parents)


def test_fitted_compact_is_the_best_of_its_ladders():
    for parents in FORESTS:
        parameters = forebear.label(parents, "compact").decoder.parameters
        assert compact.is_best_fit(compact.Ladder(parameters["precision"], parameters["span"]), parents, range(9))


@pytest.mark.parametrize(("depth", "saved"), [(20, 1), (200, 4), (2000, 6)])
def test_the_deeper_the_forest_the_more_tight_saves(depth, saved):
    parents = shapes.random_forest(6000, depth, seed=3)
    assert forebear.label(parents, "compact").bits - forebear.label(parents, "tight").bits >= saved
