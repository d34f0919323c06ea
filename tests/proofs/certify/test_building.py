"""No program is built without its proof, and the cache gives back only what was put in."""

import os
import shutil

import pytest

from forebear_proofs._coq import cache
from forebear_proofs._coq.checker import built_checker
from forebear_proofs._coq.toolchain import SOURCES, ToolError


@pytest.fixture
def sources(tmp_path):
    return shutil.copytree(SOURCES, tmp_path / "coq")


@pytest.fixture
def program(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    (tmp_path / "program").write_bytes(b"machine code")
    return tmp_path / "program"


def test_a_second_run_builds_nothing(checker, monkeypatch):
    monkeypatch.delattr("forebear_proofs._coq.checker.build")
    with built_checker() as again:
        assert again == checker


def test_a_checker_that_skips_a_test_is_not_built(checker, sources):
    file = sources / "schemes/Checker.v"
    file.write_text(file.read_text().replace("demand (depths X v =? 1)", "demand true"))
    with pytest.raises(ToolError, match=r"CheckerIsRight\.v"), built_checker(sources):
        pass


def test_a_proof_that_assumes_is_not_built(checker, sources):
    (sources / "checker/ExtractChecker.v").write_text(
        'Axiom oracle : False.\nRedirect "assumptions" Print Assumptions oracle.\n'
    )
    with pytest.raises(ToolError, match=r"(?s)rests on an assumption.*oracle"), built_checker(sources):
        pass


def test_the_recipe_covers_the_sources_and_the_tools(sources):
    recipes = [cache.recipe(sources, "8.16"), cache.recipe(sources, "8.17")]
    assert cache.recipe(SOURCES, "8.16") == recipes[0]
    for file in ("Definitions.v", "lemmas/Certificate.v", "checker/main.ml"):
        (sources / file).write_text("")
        recipes.append(cache.recipe(sources, "8.16"))
    assert len(set(recipes)) == len(recipes)


SPOILS = {
    "cut off": lambda kept: kept.write_bytes(b"machine"),
    "not executable": lambda kept: kept.chmod(0o600),
    "open to others": lambda kept: kept.chmod(0o777),
}


@pytest.mark.parametrize("spoil", SPOILS)
def test_a_spoilt_program_is_replaced(program, spoil):
    kept = cache.keep("recipe", program)
    assert (cache.find("recipe"), cache.find("other")) == (kept, None)
    SPOILS[spoil](kept)
    assert cache.find("recipe") is None
    assert cache.keep("recipe", program) == kept
    assert [file.read_bytes() for file in kept.parent.iterdir()] == [program.read_bytes()]


@pytest.mark.parametrize("flaw", ["open to others", "another's", "no folder", "relative"])
def test_a_cache_that_is_not_the_users_own_is_left_alone(program, monkeypatch, flaw):
    kept = cache.keep("recipe", program)
    monkeypatch.chdir(program.parent)
    if flaw == "open to others":
        kept.parent.chmod(0o777)
    elif flaw == "another's":
        monkeypatch.setattr(os, "getuid", lambda: kept.stat().st_uid + 1)
    else:
        monkeypatch.setenv("XDG_CACHE_HOME", "cache" if flaw == "relative" else str(program))
    assert cache.find("recipe") is None
    assert cache.keep("recipe", program) == program
