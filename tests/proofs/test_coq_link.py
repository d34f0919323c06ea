import shutil
from collections import Counter

import pytest

from forebear import Forest
from forebear._kernels import engine
from forebear._labeling import decoder
from forebear._schemes.ladders import marker as ladder_marker
from forebear._schemes.paper import marker as paper_marker
from forebear_proofs._coq import compare_with_python, forms, samples
from forebear_proofs._coq.link import compare
from forebear_proofs._coq.oracle import TOOLS, Oracle
from forebear_proofs._coq.toolchain import SOURCES
from forebear_spec import ladders, tight

CATALAN = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862]
TWO_PATHS = [-1, 0, 1, 0, 3]


@pytest.fixture(scope="module")
def coq(needs):
    needs(all(map(shutil.which, TOOLS)), "Coq 8.16 and OCaml (apt-get install coq)")


@pytest.fixture(scope="module")
def oracle(coq, tmp_path_factory):
    return Oracle(SOURCES, tmp_path_factory.mktemp("oracle"))


@pytest.fixture
def few_families(monkeypatch):
    monkeypatch.setattr(samples, "PAPER_FAMILIES", [(2, 1)])
    monkeypatch.setattr(samples, "COMPACT_FAMILIES", [(10, 50)])
    monkeypatch.setattr(samples, "TIGHT_FAMILIES", [(1000, 32)])


def cases_that_differ(comparison, word):
    return {mismatch.case for mismatch in comparison.mismatches if mismatch.question.split()[0] == word}


def test_the_small_forests_are_all_the_ordered_ones():
    forests = {tuple(parents) for parents in samples.ordered_forests(9)}
    assert Counter(map(len, forests)) == dict(enumerate(CATALAN))


def test_the_tight_families_have_both_ladders():
    padded = [tight.family_ladder(n, d) == tight.padded_ladder(n, d) for n, d in samples.TIGHT_FAMILIES]
    assert 0 < sum(padded) < len(padded)
    least = samples.PADDED_FROM
    assert tight.family_ladder(least, least) == tight.padded_ladder(least, least)


def test_the_coarse_ladders_pad_and_round_five_nodes():
    losses = {form.name: forms.padded_and_rounded(form.labeling) for form in forms.coarse_forms(Forest(TWO_PATHS))}
    assert losses == {"padding ladder": (1, 0), "rounding ladder": (0, 2), "coarse ladder": (1, 1)}


def test_coq_and_python_agree(oracle):
    comparison = compare(oracle, up_to=9, large_forests=4)
    assert comparison.status == "agrees", (comparison.detail, comparison.mismatches[:5])
    counts = comparison.counts
    assert counts["small_forests"] == sum(CATALAN)
    assert counts["labels"] > 3 * sum(nodes * forests for nodes, forests in enumerate(CATALAN))
    assert counts["rounded_nodes"] >= 5 * counts["large_forests"] > 0
    assert min(counts["ladder_padded_nodes"], counts["ladder_rounded_nodes"]) > 100
    assert 0 < counts["non_labels"] < counts["decoded_integers"]
    assert counts["pair_answers"] > 0


def test_faults_in_the_python_break_the_link(oracle, few_families, monkeypatch):
    # The first leaves the labels valid, and shows only where x > 1.
    monkeypatch.setattr(paper_marker, "cells_exceeding", lambda points, grid: points // grid + min(grid, 2))
    monkeypatch.setattr(decoder, "encloses", lambda a, b, c, d: a <= c and d <= b)
    with engine.forced(compiled=False):
        comparison = compare(oracle, up_to=3, large_forests=1)
    assert comparison.status == "failed"
    nodes = len(samples.large_forest(0))
    assert cases_that_differ(comparison, "labels") == {f"paper labels of a forest of {nodes} nodes"}
    assert "paper labels of [-1]" in cases_that_differ(comparison, "is_ancestor")


def test_faults_in_the_python_ladders_break_the_link(oracle, few_families, monkeypatch):
    # Both leave the labels valid: more labels than are needed, and ties in the other order.
    monkeypatch.setattr(tight, "density", lambda doublings: 8)
    measure = ladder_marker.measure

    def siblings_reversed(watch, parents, order, *rest):
        depths = Forest(parents).depths
        return measure(watch, parents, sorted(order, key=lambda node: (depths[node], -node)), *rest)

    monkeypatch.setattr(ladder_marker, "measure", siblings_reversed)
    monkeypatch.setattr(ladders, "span_of", lambda rungs, forest: 64)  # room for either order
    monkeypatch.setattr(samples, "deep_forest", lambda: [-1])
    with engine.forced(compiled=False):
        comparison = compare(oracle, up_to=5, large_forests=0)
    assert comparison.status == "failed"
    assert "the tight decoder of F(1000, 32)" in cases_that_differ(comparison, "tight")
    assert f"padding ladder labels of {TWO_PATHS}" in cases_that_differ(comparison, "labels")


def test_faults_in_the_coq_break_the_link(coq, few_families, tmp_path):
    sources = shutil.copytree(SOURCES, tmp_path / "coq")
    for file, right, wrong in [
        ("Paper.v", "(ceil_div a (grid_step d k))", "(a / grid_step d k)"),
        ("Ladder.v", "(beyond <=? span)", "(first <=? span)"),
        # This one cannot show under `compact`, whose steps are its grids.
        ("Ladder.v", "move_up a (grid", "move_up a (step"),
        ("Tight.v", "beyond / 2", "beyond / 3"),
    ]:
        path = sources / "schemes" / file
        assert right in path.read_text()
        path.write_text(path.read_text().replace(right, wrong))
    comparison = compare_with_python(up_to=5, large_forests=1, sources=sources)
    assert comparison.status == "failed"
    large = f"labels of a forest of {len(samples.large_forest(0))} nodes"
    differ = cases_that_differ(comparison, "labels")
    assert {case for case in differ if "paper" in case or "compact" in case} == {f"paper {large}"}
    assert differ >= {f"tight {large}", f"fitted tight {large}", f"padding ladder labels of {TWO_PATHS}"}
    assert "the tight decoder of F(1000, 32)" in cases_that_differ(comparison, "tight")
    assert "the compact decoder of F(10, 50)" in cases_that_differ(comparison, "interval")


def test_a_large_forest_that_never_rounds_is_no_pass(oracle, few_families, monkeypatch):
    monkeypatch.setattr(samples, "large_forest", lambda seed: [-1, 0])
    comparison = compare(oracle, up_to=0, large_forests=1)
    assert (comparison.status, comparison.mismatches) == ("failed", ())
    assert "x > 1" in comparison.detail


def test_a_deep_forest_that_loses_nothing_is_no_pass(oracle, few_families, monkeypatch):
    monkeypatch.setattr(samples, "deep_forest", lambda: [-1, 0])
    comparison = compare(oracle, up_to=0, large_forests=0)
    assert (comparison.status, comparison.mismatches) == ("failed", ())
    assert "pad and round" in comparison.detail


def test_without_coq_nothing_counts_as_compared(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    comparison = compare_with_python()
    assert (comparison.status, comparison.counts) == ("not run", {})
    assert "apt-get install coq" in comparison.detail
