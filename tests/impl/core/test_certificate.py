"""The certificate finds one damaged label wherever it is, at any size and width."""

from itertools import product

import numpy as np
import pytest

import forebear
import shapes
from forebear import Forest, InvariantError, Labeling
from forebear._core.certificate import first_loose, first_unchained
from forebear._core.certify import certify
from forebear._kernels import engine
from forebear._schemes import SCHEMES
from forebear_spec import certificate
from forebear_spec.intervals import Interval
from forebear_spec.universe import padded

ROOT, LEFT, RIGHT = range(3)
PITCH = 6
EIGHT = forebear.decoder("interval", max_nodes=8, max_depth=3)
SOUND = {ROOT: (1, 5), LEFT: (1, 2), RIGHT: (3, 5)}

# Each damage breaks one condition at one node: the damaged member, its interval, the condition, the member blamed.
DAMAGES = [
    (LEFT, (1, 4), "follows_sibling", RIGHT),
    (LEFT, (0, 2), "nests_in_parent", LEFT),
    (RIGHT, (3, 6), "nests_in_parent", RIGHT),
]


class Cherries:
    """Trees of three nodes side by side, in the interval scheme, whose labels can stand for any interval."""

    def __init__(self, nodes, *, offset=0, seed=None, hinted=True):
        self.count, self.offset = nodes // 3, offset
        self.number = np.arange(nodes) if seed is None else np.random.default_rng(seed).permutation(nodes)
        self.decoder = forebear.decoder("interval", max_nodes=offset + PITCH * self.count, max_depth=2)
        self.width = padded(self.decoder.max_nodes)
        trees = np.arange(self.count).astype(np.int64 if self.decoder.bits < 63 else object)
        parents, self.labels = np.empty(nodes, int), np.empty(nodes, trees.dtype)
        for member, interval in SOUND.items():
            parents[self.number[member::3]] = -1 if member == ROOT else self.number[ROOT::3]
            self.labels[self.number[member::3]] = self.label(trees, *interval)
        self.forest, before = Forest(parents), np.full(nodes, -1, np.int32)
        before[self.number[RIGHT::3]], before[self.number[3::3]] = self.number[LEFT::3], self.number[:-3:3]
        self.before = before if hinted else None

    def label(self, tree, start, stop):
        return (self.offset + PITCH * tree + start) * self.width + stop - start - 1

    def node(self, tree, member):
        return int(self.number[3 * tree + member])

    def refusal(self, tree, member, interval):
        labels = self.labels.copy()
        labels[self.node(tree, member)] = self.label(tree, *interval)
        error = refusal(self.forest, labels, self.decoder, self.before)
        return error.invariant, error.step


def refusal(forest, labels, decoder, before=None):
    with pytest.raises(InvariantError) as caught:
        Labeling(forest, labels, decoder, 0, _before=before)
    assert caught.value.claim == certificate.CLAIM
    return caught.value


def is_accepted(forest, labels, before=None):
    """In the interval scheme for 8 nodes, where [start, stop) has the label 7·start + stop − 1."""
    try:
        certify(forest, np.array(labels, int), EIGHT._universe, before)
    except InvariantError:
        return False
    return True


def assert_each_damage_is_found(cherries, trees):
    assert Labeling(cherries.forest, cherries.labels, cherries.decoder, 0, _before=cherries.before)
    for tree in trees:
        for member, interval, invariant, blamed in DAMAGES:
            assert cherries.refusal(tree, member, interval) == (invariant, f"node {cherries.node(tree, blamed)}")
        earlier = min(tree, cherries.count - 2)
        assert cherries.refusal(earlier, ROOT, (1, 8)) == (
            "follows_sibling",
            f"node {cherries.node(earlier + 1, ROOT)}",
        )


@pytest.mark.parametrize(("seed", "hinted"), [(None, True), (1, False)], ids=["in order", "shuffled, with no hint"])
def test_damage_is_found_first_in_the_middle_and_last(nodes, seed, hinted):
    cherries = Cherries(nodes, seed=seed, hinted=hinted)
    assert_each_damage_is_found(cherries, [0, cherries.count // 2, cherries.count - 1])


def test_a_damaged_depth_is_found_wherever_it_is(nodes):
    cherries = Cherries(nodes)
    sound = cherries.forest.depths
    for node, damage in [(0, 1), (0, -1), (1, -1), (nodes // 2, 2**8), (nodes - 1, 1), (nodes - 1, 2**16)]:
        cherries.forest.depths = sound + np.where(np.arange(nodes) == node, damage, 0).astype(sound.dtype)
        error = refusal(cherries.forest, cherries.labels, cherries.decoder, cherries.before)
        assert (error.invariant, error.step) == ("depth_follows_parent", f"node {node}")
        assert error.values == {"parent_depth": sound[node] - 1, "depth": sound[node] + damage}


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize(("labels", "are_right"), [([0, 8, 16], True), ([0, 9, 16], False), ([1, 8, 16], False)])
def test_no_hint_changes_the_verdict_on_three_siblings(labels, are_right):
    hints = [np.array(each, np.int32) for each in [[], [-1, 0], *product([-9, -1, 0, 1, 2, 3, 2**31 - 1], repeat=3)]]
    assert {is_accepted(Forest([-1, -1, -1]), labels, hint) for hint in hints} == {are_right}


@pytest.mark.usefixtures("either_way")
def test_a_hint_cannot_pass_off_a_cousin_as_a_sibling():
    two_trees = Forest([-1, 0, -1, 2, 2])
    assert is_accepted(two_trees, [1, 0, 19, 16, 24], np.array([-1, -1, 0, -1, 1], np.int32))
    assert not is_accepted(two_trees, [1, 0, 19, 17, 24], np.array([-1, -1, 0, -1, 1], np.int32))


def test_a_true_hint_spares_the_sort(monkeypatch):
    monkeypatch.delattr(np, "lexsort")
    assert is_accepted(Forest([-1, 0, 0]), [1, 8, 0], np.array([-1, 2, -1], np.int32))


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_markers_hint_spares_the_sort(nodes, scheme, monkeypatch):
    monkeypatch.delattr(np, "lexsort")
    assert forebear.label(shapes.shuffled(shapes.random_forest(nodes, 9, seed=2), seed=2), scheme)


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("power", [8, 15, 16, 31, 32, 53, 63, 64])
def test_damage_is_found_on_both_sides_of_a_power_of_two(power):
    assert_each_damage_is_found(Cherries(12, offset=2**power - 2 * PITCH - 3, seed=power), range(4))


def test_damage_is_found_at_the_end_of_a_forest_that_is_compiled_unasked():
    cherries = Cherries(600_000)
    assert all(engine.compiles(half, len(cherries.forest)) for half in (first_loose, first_unchained))
    assert cherries.refusal(cherries.count - 1, RIGHT, (3, 6)) == ("nests_in_parent", "node 599999")


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_markers_labels_are_refused_with_any_node_given_anothers(nodes, scheme):
    labeling = forebear.label(shapes.shuffled(shapes.random_forest(nodes, 9, seed=2), seed=2), scheme)
    parents = labeling.forest.parents
    by_start = np.argsort(labeling.decoder.interval(labeling.labels)[0])
    for node in [0, nodes // 2, nodes - 1, by_start[0], by_start[-1]]:
        for other in {node - 1, parents[node]} - {-1}:
            labels = labeling.labels.copy()
            labels[node] = labels[other]
            assert refusal(labeling.forest, labels, labeling.decoder).invariant in (
                "follows_sibling",
                "nests_in_parent",
            )


def test_an_integer_that_is_no_label_is_found_wherever_it_is(nodes):
    cherries = Cherries(nodes)
    for node, stray in product([0, nodes // 2, nodes - 1], [-1, cherries.label(cherries.count - 1, 5, 7), 2**62]):
        labels = cherries.labels.copy()
        labels[node] = stray
        error = refusal(cherries.forest, labels, cherries.decoder)
        assert (error.invariant, error.step, error.values) == ("is_label", f"node {node}", {"label": stray})


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("dtype", [*shapes.INTEGER_TYPES, object], ids=str)
def test_labels_of_any_integer_type_are_judged_by_their_values(dtype):
    forest, decoder = Forest([-1, 0, 0]), EIGHT
    assert Labeling(forest, np.array([7, 9, 56], dtype), decoder, 0).labels.tolist() == [7, 9, 56]
    assert refusal(forest, np.array([6, 9, 56], dtype), decoder).values == {"parent": (0, 7), "child": (7, 8)}
    assert refusal(forest, np.array([7, 9, 16], dtype), decoder).values == {"sibling_stop": 3, "interval": (2, 3)}


@pytest.mark.parametrize(("labels", "depths"), [(0, 1), (2, 1), (1, 0), (1, 2)])
def test_each_node_has_one_label_and_one_depth(labels, depths):
    forest = Forest([-1])
    forest.depths = np.ones(depths, np.int32)
    error = refusal(forest, np.arange(labels), EIGHT)
    assert (error.invariant, error.values) == ("is_certified", {"nodes": 1, "labels": labels, "depths": depths})


def test_no_node_is_deeper_than_the_decoder_allows(nodes):
    forest = Forest(np.concatenate([np.full(nodes - 3, -1), [0, nodes - 3, nodes - 2]]))
    labeling = forebear.label(forest, "interval")
    assert labeling.decoder.max_depth == 4
    error = refusal(forest, labeling.labels, forebear.decoder("interval", max_nodes=nodes, max_depth=3))
    assert (error.invariant, error.step, error.values) == (
        "depth_is_bounded",
        f"node {nodes - 1}",
        {"depth": 4, "d": 3},
    )
    with pytest.raises(AttributeError):
        forest.depth = 1


def test_under_every_numbering_the_certificate_is_the_specs():
    intervals = {7 * start + stop - 1: Interval(start, stop) for stop in range(4) for start in range(stop)}
    verdicts = set()
    for parents in [[], *shapes.numbered_forests(3)]:
        forest = Forest(parents)
        for chosen in product(intervals, repeat=len(parents)):
            is_certified = certificate.is_certified(parents, [intervals[each] for each in chosen])
            assert is_accepted(forest, chosen) == is_certified
            verdicts.add(is_certified)
    assert verdicts == {True, False}


def refused_depths(depths):
    """The broken invariant, or None, if a child and then its parent claim these depths."""
    forest = Forest([1, -1])
    forest.depths = np.array(depths)
    try:
        certify(forest, np.array([0, 1]), EIGHT._universe)
    except InvariantError as error:
        return error.invariant


def test_depths_are_integers_and_never_negative():
    verdicts = [refused_depths(depths) for depths in ([2, 1], [2.0, 1.0], [0, -1])]
    assert verdicts == [None, "is_certified", "depth_follows_parent"]
