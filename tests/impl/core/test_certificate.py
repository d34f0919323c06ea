"""The certificate finds one damaged label wherever it is, at any size and width."""

from itertools import product

import numpy as np
import pytest

import forebear
import shapes
from forebear import Forest, InvariantError, Labeling
from forebear._kernels import engine
from forebear._schemes import SCHEMES
from forebear_spec import certificate
from forebear_spec.intervals import Interval
from forebear_spec.universe import padded

ROOT, LEFT, RIGHT = range(3)
PITCH = 6
SOUND = {ROOT: (1, 5), LEFT: (1, 2), RIGHT: (3, 5)}

# Each damage breaks one condition at one node: the damaged member, its interval, the condition, the member blamed.
DAMAGES = [
    (LEFT, (1, 4), "follows_sibling", RIGHT),
    (LEFT, (0, 2), "nests_in_parent", LEFT),
    (RIGHT, (3, 6), "nests_in_parent", RIGHT),
]


class Cherries:
    """Trees of three nodes side by side, in the interval scheme, whose labels can stand for any interval."""

    def __init__(self, nodes, *, offset=0, scale=1, seed=None):
        self.count, self.offset, self.scale = nodes // 3, offset, scale
        self.number = np.arange(nodes) if seed is None else np.random.default_rng(seed).permutation(nodes)
        self.decoder = forebear.decoder("interval", max_nodes=offset + scale * PITCH * self.count, max_depth=2)
        self.width = padded(self.decoder.max_nodes)
        trees = np.arange(self.count).astype(np.int64 if self.decoder.bits < 63 else object)
        parents, self.labels = np.empty(nodes, int), np.empty(nodes, trees.dtype)
        for member, interval in SOUND.items():
            parents[self.number[member::3]] = -1 if member == ROOT else self.number[ROOT::3]
            self.labels[self.number[member::3]] = self.label(trees, *interval)
        self.forest = Forest(parents)

    def label(self, tree, start, stop):
        return (self.offset + self.scale * (PITCH * tree + start)) * self.width + self.scale * (stop - start) - 1

    def node(self, tree, member):
        return int(self.number[3 * tree + member])

    def refusal(self, tree, member, interval):
        labels = self.labels.copy()
        labels[self.node(tree, member)] = self.label(tree, *interval)
        error = refusal(self.forest, labels, self.decoder)
        return error.invariant, error.step


def refusal(forest, labels, decoder):
    with pytest.raises(InvariantError) as caught:
        Labeling(forest, labels, decoder, 0)
    assert caught.value.claim == certificate.CLAIM
    return caught.value


def assert_each_damage_is_found(cherries, trees):
    assert Labeling(cherries.forest, cherries.labels, cherries.decoder, 0)
    for tree in trees:
        for member, interval, invariant, blamed in DAMAGES:
            assert cherries.refusal(tree, member, interval) == (invariant, f"node {cherries.node(tree, blamed)}")
        earlier = min(tree, cherries.count - 2)
        assert cherries.refusal(earlier, ROOT, (1, 8)) == (
            "follows_sibling",
            f"node {cherries.node(earlier + 1, ROOT)}",
        )


@pytest.mark.parametrize("seed", [None, 1], ids=["in order", "shuffled"])
@pytest.mark.parametrize("scale", [1, 11], ids=["dense", "sparse"])
def test_damage_is_found_first_in_the_middle_and_last(nodes, scale, seed):
    cherries = Cherries(nodes, scale=scale, seed=seed)
    assert_each_damage_is_found(cherries, [0, cherries.count // 2, cherries.count - 1])


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("power", [8, 15, 16, 31, 32, 53, 63, 64])
def test_damage_is_found_on_both_sides_of_a_power_of_two(power):
    assert_each_damage_is_found(Cherries(12, offset=2**power - 2 * PITCH - 3, seed=power), range(4))


def test_damage_is_found_at_the_end_of_a_forest_that_is_compiled_unasked():
    cherries = Cherries(1_200_000)
    assert engine.compiles(refusal, len(cherries.forest))
    assert cherries.refusal(cherries.count - 1, RIGHT, (3, 6)) == ("nests_in_parent", "node 1199999")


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
    forest, decoder = Forest([-1, 0, 0]), forebear.decoder("interval", max_nodes=8, max_depth=2)
    assert Labeling(forest, np.array([7, 9, 56], dtype), decoder, 0).labels.tolist() == [7, 9, 56]
    assert refusal(forest, np.array([6, 9, 56], dtype), decoder).values == {"parent": (0, 7), "child": (7, 8)}
    assert refusal(forest, np.array([7, 9, 16], dtype), decoder).values == {"sibling_stop": 3, "interval": (2, 3)}


@pytest.mark.parametrize("count", [0, 2])
def test_each_node_has_one_label(count):
    error = refusal(Forest([-1]), np.arange(count), forebear.decoder("interval", max_nodes=8, max_depth=2))
    assert (error.invariant, error.values) == ("is_certified", {"nodes": 1, "labels": count})


def test_the_certificate_agrees_with_the_spec_on_every_assignment():
    decoder = forebear.decoder("interval", max_nodes=3, max_depth=3)
    intervals = {4 * start + stop - start - 1: Interval(start, stop) for stop in range(4) for start in range(stop)}
    verdicts = set()
    for parents in [[], *shapes.numbered_forests(3)]:
        forest = Forest(parents)
        for chosen in product(intervals, repeat=len(parents)):
            try:
                with engine.forced(compiled=False):
                    accepted = bool(Labeling(forest, np.array(chosen, int), decoder, 0))
            except InvariantError:
                accepted = False
            assert accepted == certificate.is_certified(parents, [intervals[each] for each in chosen])
            verdicts.add(accepted)
    assert verdicts == {True, False}
