"""Each level of checking refuses something wrong that the level below it lets through."""

import json
import subprocess
import sys

import numpy as np
import pytest

import forebear
import shapes
from forebear import InvariantError
from forebear._kernels import engine
from forebear._schemes import SCHEMES
from forebear._schemes.ladders import marker as compact_marker
from forebear._schemes.paper import marker as paper_marker


@pytest.fixture(autouse=True)
def plain():
    with engine.forced(compiled=False):
        yield


@pytest.fixture
def as_printed(monkeypatch):
    monkeypatch.setattr(paper_marker, "cells_exceeding", paper_marker.cells_covering)


@pytest.mark.parametrize(("labels", "invariant"), [([0], "is_label"), ([1, 2], "is_certified")])
def test_no_labeling_exists_without_a_certificate(labels, invariant):
    with pytest.raises(InvariantError, match=invariant):
        forebear.Labeling(forebear.Forest([-1]), np.array(labels), forebear.decoder(max_nodes=2, max_depth=1), 0)


@pytest.mark.usefixtures("as_printed")
def test_a_violation_names_the_claim_the_step_and_the_values():
    with pytest.raises(InvariantError) as caught:
        forebear.label([-1, 0])
    assert str(caught.value) == (
        "Claim 3.2 is violated: block_exceeds_its_forest(room=1, block_cells=1, x=1) "
        "fails at step 2 (spine, node 0, k=1, interval [1, 5))"
    )


@pytest.mark.usefixtures("as_printed")
def test_the_final_check_alone_refuses_wrong_labels():
    with pytest.raises(InvariantError, match="certificate is violated: nests_in_parent"):
        forebear.label([-1, 0], check="final")


def test_the_steps_notice_waste_that_leaves_the_answers_right(monkeypatch):
    monkeypatch.setattr(paper_marker, "cells_exceeding", lambda points, grid: points // grid + 2)
    assert forebear.label([-1, 0], check="final").bits
    with pytest.raises(InvariantError, match="block_is_least"):
        forebear.label([-1, 0])


def test_the_literal_check_notices_a_layout_that_the_steps_allow(monkeypatch):
    place = compact_marker.place
    monkeypatch.setattr(
        compact_marker, "place", lambda watch, parents, order, *rest: place(watch, parents, order[::-1], *rest)
    )
    assert forebear.label([-1, -1], "compact").labels.tolist() == [1, 0]
    with pytest.raises(InvariantError, match="is_laid_out"):
        forebear.label([-1, -1], "compact", check="full")


def test_the_literal_check_holds_the_spine_against_the_spec(monkeypatch):
    monkeypatch.setattr(paper_marker, "note_spine", lambda watch, node: watch.step.spine.insert(0, node))
    with pytest.raises(InvariantError, match=r"spine\(n=4"):
        forebear.label([-1, 0, 1], check="full")


@pytest.mark.usefixtures("as_printed")
def test_a_violation_exits_1_saves_nothing_and_ends_the_trace(cli, tmp_path):
    (tmp_path / "in.xml").write_text("<a><b/></a>")
    run = cli("label", tmp_path / "in.xml", "-o", tmp_path / "out.csv", "--trace", tmp_path / "trace")
    assert run.code == 1
    assert "block_exceeds_its_forest" in run.err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.xml", "trace"]
    last_check = json.loads((tmp_path / "trace").read_text().splitlines()[-1])["invariants"][-1]
    assert (last_check["holds"], last_check["slack"]) == (False, -1)


@pytest.mark.parametrize("check", ["final", "steps"])
def test_optimised_python_switches_no_check_off(check):
    program = (
        "import forebear; from forebear._schemes.paper import marker;"
        f"marker.cells_exceeding = marker.cells_covering; forebear.label([-1, 0], check='{check}')"
    )
    assert (
        "is violated" in subprocess.run([sys.executable, "-OO", "-c", program], capture_output=True, text=True).stderr
    )


@pytest.mark.parametrize("scheme", SCHEMES)
def test_each_marker_gives_a_true_hint_so_that_the_certificate_need_not_sort(monkeypatch, scheme):
    monkeypatch.delattr("forebear._core.certify.siblings_by_start")
    for parents in [*shapes.small_forests(6), shapes.shuffled(shapes.random_forest(2000, 9, 1), 1)]:
        labeling = forebear.label(parents, scheme)
    with pytest.raises(NameError):
        forebear.Labeling(labeling.forest, labeling.labels, labeling.decoder, 0)
