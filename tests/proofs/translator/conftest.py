import shutil

import pytest


@pytest.fixture
def coq(needs):
    needs(shutil.which("coqc"), "Coq 8.16 or 8.20 (apt-get install coq)")


@pytest.fixture
def own_cache(monkeypatch, tmp_path):
    """Machine code goes to a folder of the test's own, so that it is really compiled and does not pile up."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
