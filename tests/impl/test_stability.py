"""An update refuses a marker that changes labels which were still right, and objects to nothing else."""

from itertools import product

import numpy as np
import pytest

import forebear
import shapes
from forebear import Forest, InvariantError
from forebear._kernels import engine
from forebear._labeling.stability import require_right_labels_to_stay
from forebear._schemes.ladders import scheme
from forebear._schemes.lasting import marker
from forebear_spec import updates
from forebear_spec.ladders import Ladder, Rung


@pytest.fixture(params=[pytest.param(300, id="plain"), pytest.param(70_001, id="compiled")])
def forest(request):
    with engine.forced(compiled=request.param > 300):
        yield Forest(shapes.shuffled(shapes.random_forest(request.param, 9, seed=1), seed=1))


@pytest.mark.parametrize("bits", [31, 63])
@pytest.mark.parametrize("position", [0, -1], ids=["first leaf", "last leaf"])
def test_a_marker_that_moves_one_right_label_is_refused(forest, bits, position, monkeypatch):
    old, mark = forebear.label(forest, bits=bits), marker.mark
    leaf = int(np.setdiff1d(np.arange(len(forest)), forest.parents)[position])
    assert np.array_equal(forebear.update(old, forest).labels, old.labels)

    def shortens_the_leaf(forest, ladder, starts, stops, watch):
        """Its labels are right, so the certificate has no objection."""
        return mark(forest, ladder, starts, np.where(np.arange(len(forest)) == leaf, starts + 1, stops), watch)

    monkeypatch.setattr(marker, "mark", shortens_the_leaf)
    with pytest.raises(InvariantError) as caught:
        forebear.update(old, forest)
    assert (caught.value.invariant, caught.value.step) == ("right_labels_stay", f"node {leaf}")
    assert caught.value.values["old"] == old.labels[leaf] != caught.value.values["new"]


def test_a_marker_that_finds_no_room_for_right_labels_is_refused(forest, monkeypatch):
    old = forebear.label(forest, bits=31)
    monkeypatch.setattr(marker, "mark", lambda *_: None)
    with pytest.raises(InvariantError, match="right_labels_stay"):
        forebear.update(old, forest)


def test_the_assertion_is_the_specs_promise():
    ladder = Ladder((Rung(step=1, grid=1, width=4),), span=3)
    universe, verdicts = scheme.universe(ladder), set()
    labels_and_a_stray = [0, 1, 2, 4, 5, 8, 9]
    for parents in shapes.numbered_forests(3):
        forest, candidates = Forest(parents), list(product(labels_and_a_stray, repeat=len(parents)))
        right = [labels for labels in candidates if updates.are_right(ladder, parents, labels)]
        for old, new in product(candidates, [None, right[-1]]):
            try:
                require_right_labels_to_stay(forest, universe, np.array(old), new and np.array(new))
            except InvariantError:
                holds = False
            else:
                holds = True
            assert holds == updates.right_labels_stay(ladder, parents, old, new)
            verdicts.add(holds)
    assert verdicts == {True, False}
