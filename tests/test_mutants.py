"""The mutation tool, on a project of a few lines."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

TOY = """
def is_adult(age):
    return age >= 18

def wait(ready):
    while not ready:
        pass

_STEP = 1

def successor(value):
    return value + _STEP
"""

TESTS = """
import toy
from forebear._kernels import engine

def test_adults():
    assert toy.is_adult(18) and not toy.is_adult(5)

def test_waiting():
    toy.wait(True)

def test_compiled():
    assert engine.run_compiled(toy.successor, 5) == 6
"""


@pytest.fixture
def mutate(tmp_path):
    (tmp_path / "toy.py").write_text(TOY)
    paths = [str(Path(__file__).parent), *os.environ.get("PYTHONPATH", "").split(os.pathsep)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths), "NUMBA_CACHE_DIR": str(tmp_path / "numba")}

    def run(*only, tests=TESTS, survivors="", group=""):
        (tmp_path / "test_toy.py").write_text(tests)
        (tmp_path / "survivors.toml").write_text(survivors, encoding="utf-8")
        (tmp_path / "targets.toml").write_text(
            f"[[group]]\ntitle='toy'\nmodules=['toy']\ntests=['test_toy.py']\n{group}"
        )
        command = [sys.executable, "-B", "-m", "mutants", "--plan", ".", *only]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")

    return run


def test_kills_time_outs_survivors_and_explanations(mutate):
    plain = TESTS.partition("def test_compiled")[0]
    first = mutate("is_adult", "wait", tests=plain)
    assert first.returncode == 1
    assert "| toy | 4 | 2 | 0 | 1 | 0 | 0 | 1 |" in first.stdout
    assert "Out of time: toy.wait: while not ready: → while ready:" in first.stdout
    survivor = '["toy.is_adult"]  # survived\n"age >= 18 → age >= 17" = ""'
    assert survivor in first.stdout

    explained = survivor.replace('""', '"nobody is 17"')
    second = mutate("is_adult", "wait", tests=plain, survivors=explained)
    assert (second.returncode, second.stderr) == (0, "toy: 0 of 4 mutants needed a trial\n")

    third = mutate("is_adult", tests=plain.replace("(5)", "(17)"), survivors=f'{explained}\n"a → b" = "gone"')
    assert third.returncode == 1
    assert "Stale explanation, killed in test_toy.py::test_adults: toy.is_adult: age >= 18 → age >= 17" in third.stdout
    assert "Stale explanation, of no mutant: toy.is_adult: a → b" in third.stdout


def test_a_test_that_fails_by_itself_kills_nothing(mutate):
    run = mutate("is_adult", tests="import toy\ndef test_wrong():\n    assert toy.is_adult(5)")
    assert (run.returncode, run.stderr) == (
        2,
        "No verdict: the control: with no mutant, test_toy.py::test_wrong fails\n",
    )


def test_mutants_reach_machine_code_and_stay_out_of_its_cache(mutate, tmp_path):
    run = mutate("successor", "_STEP", group="compiled=true")
    assert run.returncode == 0
    assert "| toy | 3 | 3 | 0 | 0 | 0 | 0 | 0 |" in run.stdout
    assert len(list(tmp_path.glob("numba/forebear/*"))) == 1


def test_an_interrupted_run_leaves_no_fork_for_the_next_to_meet():
    program = """if True:
        import time
        from mutants import forks

        endings = forks.in_forks([(0, lambda say: time.sleep(60)), (1, lambda say: say(outcome=forks.PASSED))], 2)
        next(endings), endings.close(), time.sleep(0.1)
        assert [key for key, _ in forks.in_forks([(2, lambda say: say(outcome=forks.PASSED))], 1)] == [2]"""
    assert subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parent, timeout=120).returncode == 0
