import shutil
from collections import Counter

import pytest

from forebear._kernels import engine
from forebear._labeling import decoder
from forebear._schemes.paper import marker as paper_marker
from forebear_proofs._coq import compare_with_python, samples
from forebear_proofs._coq.link import compare
from forebear_proofs._coq.oracle import TOOLS, Oracle
from forebear_proofs._coq.toolchain import SOURCES

CATALAN = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862]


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


def cases_that_differ(comparison, word):
    return {mismatch.case for mismatch in comparison.mismatches if mismatch.question.split()[0] == word}


def test_the_small_forests_are_all_the_ordered_ones():
    forests = {tuple(parents) for parents in samples.ordered_forests(9)}
    assert Counter(map(len, forests)) == dict(enumerate(CATALAN))


def test_coq_and_python_agree(oracle):
    comparison = compare(oracle, up_to=9, large_forests=4)
    assert comparison.status == "agrees", (comparison.detail, comparison.mismatches[:5])
    counts = comparison.counts
    assert counts["small_forests"] == sum(CATALAN)
    assert counts["labels"] > 3 * sum(nodes * forests for nodes, forests in enumerate(CATALAN))
    assert counts["rounded_nodes"] >= 5 * counts["large_forests"] > 0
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


def test_faults_in_the_coq_break_the_link(coq, few_families, tmp_path):
    sources = shutil.copytree(SOURCES, tmp_path / "coq")
    for file, right, wrong in [
        ("Paper.v", "(ceil_div a (grid_step d k))", "(a / grid_step d k)"),
        ("Ladder.v", "(beyond <=? span)", "(first <=? span)"),
    ]:
        path = sources / "schemes" / file
        assert right in path.read_text()
        path.write_text(path.read_text().replace(right, wrong))
    comparison = compare_with_python(up_to=3, large_forests=1, sources=sources)
    assert comparison.status == "failed"
    nodes = len(samples.large_forest(0))
    assert cases_that_differ(comparison, "labels") == {f"paper labels of a forest of {nodes} nodes"}
    assert "the compact decoder of F(10, 50)" in cases_that_differ(comparison, "interval")


def test_a_large_forest_that_never_rounds_is_no_pass(oracle, few_families, monkeypatch):
    monkeypatch.setattr(samples, "large_forest", lambda seed: [-1, 0])
    comparison = compare(oracle, up_to=0, large_forests=1)
    assert (comparison.status, comparison.mismatches) == ("failed", ())
    assert "x > 1" in comparison.detail


def test_without_coq_nothing_counts_as_compared(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    comparison = compare_with_python()
    assert (comparison.status, comparison.counts) == ("not run", {})
    assert "apt-get install coq" in comparison.detail
