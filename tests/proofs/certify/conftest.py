import shutil

import pytest

from forebear_proofs._coq.checker import TOOLS, built_checker


@pytest.fixture(scope="session")
def built(needs, tmp_path_factory):
    """One build for all the tests, in a cache of their own."""
    needs(all(map(shutil.which, TOOLS)), "Coq and OCaml (apt-get install coq)")
    cache = tmp_path_factory.mktemp("cache")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(cache))
        with built_checker() as checker:
            return checker, cache


@pytest.fixture
def checker(built, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(built[1]))
    return built[0]
