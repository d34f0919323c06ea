"""The same kernels, plain and compiled, give the same labels and the same refusals."""

import numpy as np
import pytest

import forebear
import shapes
from forebear import InputError, InvariantError
from forebear._core.certify import certify
from forebear._kernels import engine
from forebear._kernels.watch import Watch, begin_step, require
from forebear._schemes import SCHEMES, paper
from forebear_spec import step


def outcome(parents, scheme, compiled, **bounds):
    with engine.forced(compiled=compiled):
        labeling = forebear.label(parents, scheme, **bounds)
        answers = labeling.decoder.is_ancestor(labeling.labels, labeling.labels[::-1])
    return labeling.labels.tolist(), labeling.decoder, labeling.steps_checked, answers.tolist()


@pytest.mark.parametrize("scheme", SCHEMES)
def test_plain_and_compiled_agree(scheme):
    large = [
        shapes.random_forest(20_000, 5, 1),
        shapes.shuffled(shapes.random_forest(9000, 40, 2), 2),
        shapes.path(3000),
    ]
    for parents in [[], *shapes.small_forests(8), *large]:
        assert outcome(parents, scheme, compiled=True) == outcome(parents, scheme, compiled=False)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_they_agree_on_either_side_of_64_bits(scheme):
    parents = shapes.random_forest(200, 7, 4)
    for exponent in range(28, 66):
        bounds = {"max_nodes": 2**exponent, "max_depth": 7}
        assert outcome(parents, scheme, True, **bounds) == outcome(parents, scheme, False, **bounds)


def test_a_violation_in_compiled_code_is_named_like_any_other():
    too_deep, parameters = forebear.Forest([-1, 0, 1]), {"max_nodes": 4, "max_depth": 2}
    with engine.forced(compiled=True), pytest.raises(InvariantError, match=r"depth_is_bounded\(depth=3, d=2\)"):
        paper.mark(too_deep, parameters, Watch(enabled=True))


def overflowing(watch, left, right):
    begin_step(watch, "test", 0, 0, 0, 0)
    require(watch, step.interval_starts_on_line, left * right)


def test_a_failure_that_only_compiled_code_sees_is_still_a_failure():
    with engine.forced(compiled=True), pytest.raises(InvariantError, match="plain and compiled"):
        Watch(enabled=True).run(overflowing, 2**32, 2**32, items=1, fits=True)


def test_the_compiled_certificate_refuses_swapped_labels():
    labeling = forebear.label(shapes.complete(1000, 3))
    labels = labeling.labels.copy()
    labels[[500, 900]] = labels[[900, 500]]
    with engine.forced(compiled=True), pytest.raises(InvariantError, match="nests_in_parent"):
        certify(labeling.forest, labels, labeling.decoder._universe)


def test_a_batch_shared_among_threads_is_answered_and_checked_to_its_end():
    parents = shapes.complete(1000, 3)
    labeling = forebear.label(parents)
    u, v = np.random.default_rng(5).integers(0, 1000, (2, 1_200_001))
    a, b = labeling.labels[u], labeling.labels[v]
    assert (labeling.decoder.is_ancestor(a, b) == shapes.ancestor_matrix(parents)[u, v]).all()
    b[-1] = 0
    with pytest.raises(InputError, match="position 1200000"):
        labeling.decoder.is_ancestor(a, b)
