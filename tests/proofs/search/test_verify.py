import json
import os
import subprocess
import sys
from functools import partial

import pytest

from forebear._index.questions import walks
from forebear._schemes.paper import marker as paper_marker
from forebear_proofs._search import driver, enumeration
from forebear_proofs._verify import plan


@pytest.mark.parametrize("scheme", ["paper", "compact", "tight", "interval"])
@pytest.mark.parametrize(("up_to", "forests"), [(1, 1), (3, 7)])
def test_a_small_run_passes(cli, cache_home, scheme, up_to, forests):
    run = cli("verify", "--up-to", up_to, "--scheme", scheme, "--json")
    report = json.loads(run.out)
    assert (run.code, run.err) == (0, "")
    assert (report["forests"], report["counterexamples"], report["complete"]) == (forests, [], True)
    assert not cache_home.exists()


def test_a_small_run_needs_no_extra_and_no_compiler():
    absent = "import sys; sys.modules.update(dict.fromkeys(['numba', 'distributed', 'z3', 'crosshair', 'hypothesis']))"
    script = f"{absent}; from forebear._cli.main import main; main(['verify', '--up-to', '2'])"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60, check=True)
    assert "checked all 3 forests of up to 2 nodes; no counterexample" in run.stdout


def test_a_counterexample_ends_the_run(cli, plant):
    plant(paper_marker, "cells_exceeding", lambda points, grid: points)
    run = cli("verify", "--up-to", 3)
    assert run.code == 1
    assert "$ forebear verify --replay 'ancestry scheme=paper check=full n=2 d=2 parents=-1,0'" in run.out
    assert "stopped early" in run.out


def test_a_wrong_answer_to_a_question_ends_the_run(cli, plant):
    plant(walks, "common_ancestor", lambda parents, depths, jumps, node, other: min(node, other))
    run = cli("verify", "--up-to", 3, "--scheme", "interval")
    assert run.code == 1
    assert "$ forebear verify --replay 'walk question=common_ancestors parents=1,-1'" in run.out


@pytest.mark.parametrize(("scheme", "is_said"), [("paper", True), ("compact", False)])
def test_the_papers_forests_are_said_not_to_round(cli, scheme, is_said):
    assert ("too small to round" in cli("verify", "--up-to", 1, "--scheme", scheme).out) == is_said


def test_a_missed_forest_is_no_pass(cli, monkeypatch):
    monkeypatch.setattr(driver, "forests_of", lambda size: list(enumeration.forests_of(size))[:3])
    run = cli("verify", "--up-to", 3)
    assert (run.code, run.out) == (1, "")
    assert "forest_count" in run.err


@pytest.mark.parametrize("up_to", [8, 9, 12, 13, 16, 17, 20, 30])
def test_the_plan_gives_each_size_all_pairs(up_to):
    runs = {shard.run for shard in plan.shards_for("paper", up_to) if isinstance(shard.run, partial)}
    exhaustive = [run for run in runs if run.func.__name__ in ("search_ancestry", "search_compiled")]
    sizes = {size for run in exhaustive for size in range(run.keywords.get("smallest", 1), run.args[1] + 1)}
    assert sizes == set(range(1, up_to + 1))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--up-to", 0], "from 1 to 30"),
        (["--up-to", 31], "from 1 to 30"),
        (["--scheme", "papr"], "as-printed"),
        (["--scheduler", " "], "it is empty"),
        (["--replay", "spine parents=-1,0", "--up-to", 3], "leave out"),
        (["--scheduler", "tcp://127.0.0.1:port"], "cannot reach"),
        (["--replay", ""], "there is no check"),
        (["--replay", "spine"], "takes parents=…"),
        (["--replay", "spine parents=-1,0 parents=-1"], "takes parents=…"),
        (["--replay", "spine parents=1,0"], "no forest"),
        (["--replay", "spine parents=-1,a"], "'a' is no parent"),
        (["--replay", "spine parents=-1x999999999"], "at most 100,000 nodes"),
        (["--replay", "spine parents=-1,-1"], "one tree"),
        (["--replay", "lemma bits=two edges=0"], "whole number"),
        (["--replay", "rounding n=4 d=2 k=1 start=12 parents=-1,0"], "I lies in"),
        (["--replay", "ancestry scheme=paper check=steps n=1 d=1 parents=-1,0"], "at most n nodes"),
    ],
)
def test_bad_input_is_named(cli, arguments, message):
    run = cli("verify", *arguments)
    assert (run.code, run.out) == (2, "")
    assert message in run.err


def test_a_compiler_that_is_switched_off_is_no_counterexample():
    command = [sys.executable, "-m", "forebear", "verify", "--replay", "agreement scheme=interval n=1 d=1 parents=-1"]
    run = subprocess.run(command, env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
