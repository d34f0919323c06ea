"""With its work shared among threads, a labeling gives the same labels and refuses the same damage."""

import numpy as np
import pytest

import forebear
import shapes
from forebear._core import certify
from forebear._core.certificate import ACCEPTED, UNREADABLE, Scratch, first_unchained
from forebear._kernels import engine
from forebear._schemes import SCHEMES
from impl.core.test_certificate import Cherries, assert_each_damage_is_found


@pytest.fixture(params=[1, 2, 4, 7])
def cores(request, monkeypatch):
    """Threads for all work, however short, and no way to check labels without them."""
    monkeypatch.setattr(engine, "cores", lambda: request.param)
    monkeypatch.setattr(engine, "_WORTH_A_THREAD", 1)
    monkeypatch.setattr(certify, "_WORTH_PARTS", 1)
    monkeypatch.delattr(certify, "check_labels")
    with engine.forced(compiled=True):
        yield request.param


def verdict(cherries, **changes):
    given = {"parents": cherries.forest.parents, "depths": cherries.forest.depths}
    given |= {"labels": cherries.labels, "before": cherries.before} | changes
    return certify.first_fault(**given, universe=cherries.decoder._universe, max_depth=2)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_threads_change_no_label(scheme, cores, monkeypatch):
    forests = [shapes.shuffled(shapes.random_forest(nodes, 9, seed=nodes), seed=1) for nodes in (1, 3, 13, 1_009)]
    shared = [forebear.label(parents, scheme).labels.tolist() for parents in forests]
    monkeypatch.undo()
    assert shared == [forebear.label(parents, scheme).labels.tolist() for parents in forests]


@pytest.mark.parametrize("seed", [None, 1])
def test_damage_is_found_in_every_tree(cores, seed):
    assert_each_damage_is_found(Cherries(39, seed=seed), range(13))


def test_a_stray_label_or_a_wrong_depth_is_found_at_every_position(cores):
    cherries = Cherries(39)
    assert verdict(cherries) == ACCEPTED
    for node in range(39):
        is_damaged = np.arange(39) == node
        assert verdict(cherries, labels=np.where(is_damaged, -1, cherries.labels)) == UNREADABLE
        assert verdict(cherries, depths=(cherries.forest.depths + 2 * is_damaged).astype(np.int32)) == node


@pytest.mark.parametrize("length", [0, 38, 40])
def test_every_column_has_an_entry_for_each_node(cores, length):
    cherries = Cherries(39)
    columns = {"depths": cherries.forest.depths, "labels": cherries.labels, "before": cherries.before}
    for name, column in columns.items():
        assert verdict(cherries, **{name: np.resize(column, length)}) == UNREADABLE


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("parent", [-(2**31), -2, 2, 3, 2**31 - 1])
def test_the_second_half_does_not_wait_for_the_first_to_refuse_a_parent(parent):
    parents, before, starts, stops = np.array([[-1, parent], [-1, -1], [0, 1], [1, 2]], np.int32)
    scratch = Scratch(starts, stops, np.zeros(2, np.uint8), np.zeros(3, np.uint8))
    assert engine.run(first_unchained, parents, before, scratch, items=2) == 1


def test_the_parts_run_from_a_size_on_and_each_can_refuse(monkeypatch):
    cherries = Cherries(6)
    monkeypatch.setattr(certify, "_WORTH_PARTS", 6)
    monkeypatch.delattr(certify, "check_labels")
    assert verdict(cherries) == ACCEPTED
    assert verdict(cherries, labels=np.full(6, -1)) == UNREADABLE
    assert verdict(cherries, depths=np.zeros(6, np.int32)) == 0
    assert verdict(cherries, before=np.arange(6)) == 0


def test_few_labels_and_wide_ones_are_checked_whole(monkeypatch):
    monkeypatch.delattr(certify, "_check_in_parts")
    assert verdict(Cherries(6)) == ACCEPTED
    monkeypatch.setattr(certify, "_WORTH_PARTS", 1)
    assert forebear.label([-1, 0], "interval", max_nodes=2**40, max_depth=2).bits == 80


def test_a_million_nodes_are_shared_unasked_and_damage_is_found_at_the_cut(monkeypatch):
    monkeypatch.setattr(engine, "cores", lambda: 2)
    monkeypatch.delattr(certify, "check_labels")
    cherries = Cherries(1_000_005)
    assert verdict(cherries) == ACCEPTED
    for node in (500_002, 500_003, 1_000_004):
        labels = cherries.labels.copy()
        labels[node] = -1
        assert verdict(cherries, labels=labels) == UNREADABLE
    labels[-1] = labels[-2]
    assert verdict(cherries, labels=labels) == 1_000_004
