import shlex

import pytest

from forebear._labeling import decoder
from forebear._schemes.paper import levels as paper_levels


@pytest.fixture(autouse=True)
def cache_home(tmp_path, monkeypatch):
    """Keep journals out of the real cache."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def plant(monkeypatch):
    """Patch a function, with no table of constants surviving from before the patch or after it."""

    def forget():
        paper_levels.levels_for.cache_clear()
        decoder._universe_of.cache_clear()

    def patch(owner, name, faulty):
        monkeypatch.setattr(owner, name, faulty)
        forget()

    yield patch
    forget()


@pytest.fixture
def replay(cli):
    """Run a counterexample's command as a shell would."""
    return lambda command: cli(*shlex.split(command)[1:])
