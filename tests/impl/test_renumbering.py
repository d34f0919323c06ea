"""A scattered forest is marked by way of a copy, and nothing but the time shows it."""

import numpy as np
import pytest

import forebear
import shapes
from forebear import Forest, InvariantError
from forebear._core import certify
from forebear._kernels import engine
from forebear._labeling import labeling
from forebear._labeling.renumbering import Renumbered, is_scattered
from forebear._schemes import SCHEMES
from forebear_spec import step

SHUFFLED = Forest(shapes.shuffled(shapes.random_forest(200_003, 9, seed=1), seed=1))


def outcome(forest, scheme):
    with engine.forced(compiled=forest is SHUFFLED):
        found = forebear.label(forest, scheme)
    return found.labels.tolist(), found.labels.dtype, found.steps_checked, found.decoder


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_copy_gives_the_same_labels_and_a_true_hint(scheme, monkeypatch):
    small = [shapes.shuffled(shapes.random_forest(nodes, 6, seed=nodes), seed=2) for nodes in (1, 2, 5, 40, 300)]
    monkeypatch.delattr(certify, "siblings_by_start")
    for forest in [[], *small, SHUFFLED]:
        monkeypatch.setattr(labeling, "is_scattered", lambda _: True)
        by_way_of_a_copy = outcome(forest, scheme)
        monkeypatch.setattr(labeling, "is_scattered", lambda _: False)
        assert by_way_of_a_copy == outcome(forest, scheme)


def test_only_a_large_forest_whose_nodes_are_far_from_their_parents_is_copied():
    backwards = Forest(np.append(np.arange(1, 200_003), -1))
    small = Forest(shapes.shuffled(shapes.random_forest(50_000, 9, seed=1), seed=1))
    forests = [SHUFFLED, Renumbered(SHUFFLED).forest, backwards, small]
    assert list(map(is_scattered, forests)) == [True, False, False, False]


def test_a_failed_step_names_the_node_by_its_own_number(monkeypatch):
    monkeypatch.setattr(labeling, "is_scattered", lambda _: True)
    monkeypatch.setattr(step, "spine_is_short", lambda spine_length, d: False)
    with pytest.raises(InvariantError) as caught:
        forebear.label([2, 2, -1])
    assert caught.value.step.startswith("step 2 (spine, node 2,")


def test_the_certificate_judges_the_way_back(monkeypatch):
    monkeypatch.setattr(Renumbered, "in_input_order", lambda self, column: column)
    with pytest.raises(InvariantError, match="nests_in_parent"):
        outcome(SHUFFLED, "paper")
