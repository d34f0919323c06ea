import doctest
import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import forebear
import shapes
from forebear import InputError
from forebear._labeling.labeling import label_observed
from forebear._schemes import SCHEMES
from forebear_spec import bounds, compact, schemes, universe

each_scheme = pytest.mark.parametrize("scheme", SCHEMES)


def answers(labeling):
    return labeling.decoder.is_ancestor(labeling.labels[:, None], labeling.labels)


@each_scheme
def test_one_decoder_serves_every_small_forest(scheme):
    def marker(forest):
        return forebear.label(forest, scheme, check="full", max_nodes=7, max_depth=7).labels.tolist()

    decoder = forebear.decoder(scheme, max_nodes=7, max_depth=7)
    assert schemes.is_ancestry_scheme(marker, decoder.is_ancestor, shapes.small_forests(7))
    assert schemes.label_size(marker, shapes.small_forests(4)) <= decoder.bits


@pytest.mark.parametrize("scheme", ["paper", "compact", "tight"])
def test_forests_large_enough_to_round(scheme):
    really_rounded = []

    @settings(max_examples=12)
    @given(st.integers(2500, 5000), st.integers(2, 7), st.integers(0, 2**32))
    def right_on_all_pairs(nodes, depth, seed):
        parents = shapes.random_forest(nodes, depth, seed)
        parents[1:][parents[1:] < 0] = 0  # one tree, so that it reaches the top level
        parents = shapes.shuffled(parents, seed)
        steps = []
        labeling = label_observed(parents, scheme, observer=steps.append)
        assert (answers(labeling) == shapes.ancestor_matrix(parents)).all()
        checks = [check for step in steps for check in step.checks]
        if scheme == "paper":
            assert max(check.values.get("x", 1) for check in checks) > 1
        name = "first_cell_is_inside" if scheme == "paper" else "length_covers_need"
        really_rounded.extend(check for check in checks if check.predicate.__name__ == name and check.slack > 0)

    right_on_all_pairs()
    assert len(really_rounded) >= 12


@each_scheme
def test_the_literal_check_on_a_forest_that_rounds(scheme):
    parents = np.array([-1, 0, 0, *[1] * 600, *[2] * 20])
    assert universe.grid_step(3, universe.log(len(parents))) > 1
    assert (answers(forebear.label(parents, scheme, check="full")) == shapes.ancestor_matrix(parents)).all()


@each_scheme
def test_a_path_of_100_000_nodes(scheme):
    labeling = forebear.label(shapes.path(100_000), scheme)
    upper, lower = np.random.default_rng(1).integers(0, 100_000, (2, 1000))
    assert (labeling.decoder.is_ancestor(labeling.labels[upper], labeling.labels[lower]) == (upper < lower)).all()


@each_scheme
@pytest.mark.parametrize("max_nodes", [2**20, 2**31, 2**32, 2**45, 2**46, 2**57, 2**58, 2**62, 2**256])
def test_labels_of_any_width(scheme, max_nodes):
    parents = shapes.random_forest(60, 6, seed=3)
    labeling = forebear.label(parents, scheme, max_nodes=max_nodes, max_depth=8)
    assert labeling.labels.dtype == np.min_scalar_type(2**labeling.bits - 1)
    assert (answers(labeling) == shapes.ancestor_matrix(parents)).all()
    plain = labeling.labels.tolist()
    assert labeling.decoder.is_ancestor(plain, plain[-1]).tolist() == shapes.ancestor_matrix(parents)[:, -1].tolist()
    adjacency = labeling.adjacency_labels
    assert (
        labeling.decoder.adjacency.is_parent(adjacency[:, None], adjacency) == (np.arange(60)[:, None] == parents)
    ).all()


def test_a_paper_label_is_the_papers_own_integer():
    # With n = 4 and d = 3: Γ₀ = 12, H₁ = 37, J₁ = 12 and J₂ = 54.
    triplets = [universe.Triplet(*each) for each in [(2, 1, 7), (1, 1, 2), (0, 5, 0), (0, 1, 0)]]
    labels = forebear.label([-1, 0, 0, 1]).labels.tolist()
    assert labels == [universe.label_of(4, 3, triplet) for triplet in triplets]
    assert labels == [12 + 37 * 12 + 1 * 54 + 7, 12 + 1 * 12 + 2, 5, 1]


def test_the_fitted_form_is_the_best_fit():
    for parents in [*shapes.small_forests(6), *(shapes.random_forest(150, 9, seed).tolist() for seed in range(8))]:
        decoder = forebear.label(parents, "compact").decoder
        ladder = compact.Ladder(decoder.parameters["precision"], decoder.parameters["span"])
        assert compact.is_best_fit(ladder, parents, range(9))
        assert bounds.compact_labels_are_short(decoder.bits, decoder.max_nodes, decoder.max_depth)
    assert not compact.is_best_fit(compact.Ladder(8, compact.span_of(256, parents)), parents, range(9))


def test_compact_is_fitted_unless_both_bounds_are_given():
    parents = shapes.complete(50, 7)
    assert forebear.label(parents, "compact", max_depth=5).decoder.fitted
    family = forebear.label(parents, "compact", max_nodes=99, max_depth=5).decoder
    assert not family.fitted
    assert family == forebear.decoder("compact", max_nodes=99, max_depth=5)


@each_scheme
@pytest.mark.parametrize("check", ["final", "steps", "full"])
def test_an_empty_forest(scheme, check):
    labeling = forebear.label([], scheme, check=check)
    assert (labeling.labels.tolist(), labeling.adjacency_labels.tolist(), labeling.steps_checked) == ([], [], 0)


@each_scheme
def test_the_check_level_changes_no_label(scheme):
    final, steps = (forebear.label(shapes.complete(40, 3), scheme, check=check) for check in ("final", "steps"))
    assert final.labels.tolist() == steps.labels.tolist()
    assert final.steps_checked == 0 < steps.steps_checked


@pytest.mark.parametrize(
    ("parents", "options", "message"),
    [
        ([-1, 5], {}, "node 1 has the unknown parent 5"),
        ([-1, -2], {}, "node 1 has the unknown parent -2"),
        ([-1, 2**32], {}, "unknown parent 4294967296"),
        ([-1, 2**70], {}, "node 1 has the unknown parent"),
        ([-1, 2, 3, 4, 2], {}, "cycle 2 → 3 → 4 → 2"),
        ([0], {}, "node 0 is its own ancestor"),
        ([*range(1, 50), 0], {}, "50 nodes in all"),
        ([-1, 0.5], {}, "node 1 has the parent 0.5"),
        ([None, 0], {}, "node 0 has the parent None"),
        ([(1, None), (2, 1)], {}, "forebear.read"),
        ("catalog.xml", {}, "forebear.read"),
        ([-1, 0, 0], {"max_nodes": 2}, "first too many is node 2"),
        ([-1, 0, 1], {"max_depth": 2}, "too deep is node 2"),
        ([-1], {"max_depth": 0}, "max_depth must be a whole number"),
        ([-1], {"max_nodes": 2.5}, "max_nodes must be a whole number"),
        ([-1], {"scheme": "tiny"}, "no scheme 'tiny'"),
        ([-1], {"check": "none"}, "no check 'none'"),
        ([-1] * 2001, {"check": "full"}, "at most 2,000 nodes"),
    ],
)
def test_bad_input_is_named(parents, options, message):
    with pytest.raises(InputError, match=message):
        forebear.label(parents, **options)


def test_a_labeling_is_apart_from_its_input_and_survives_pickling():
    parents = np.array([-1, 0, 1], np.int32)
    labeling = forebear.label(parents)
    parents[2] = 0
    assert labeling.forest.parents.tolist() == [-1, 0, 1]
    with pytest.raises(ValueError, match="read-only"):
        labeling.labels[0] = 1
    labeling.decoder.interval(labeling.labels[0])
    copy = pickle.loads(pickle.dumps(labeling))
    assert copy.decoder == labeling.decoder
    assert copy.decoder.is_ancestor(copy.labels[0], copy.labels[2]) is True


@pytest.mark.parametrize("name", forebear.__all__)
def test_public_names_are_documented_and_their_examples_run(name):
    thing = getattr(forebear, name)
    assert thing.__doc__
    runner = doctest.DocTestRunner()
    for example in doctest.DocTestFinder().find(thing, name):
        assert runner.run(example).failed == 0


def test_small_inputs_load_no_compiler():
    program = "import forebear, sys; forebear.label([-1] + [0] * 999, 'compact'); sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
