import shutil

import pytest

from forebear_proofs._coq.theorems import TOOLS


@pytest.fixture
def coq(needs, tmp_path, monkeypatch):
    """Coq, with a cache of the test's own."""
    needs(all(map(shutil.which, TOOLS)), "Coq (apt-get install coq)")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
