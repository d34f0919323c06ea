import os
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from forebear._cli.main import main

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def needs():
    """Skip a test whose system package is absent, or fail it where every tool is required (CI)."""

    def check(found, what):
        if not found:
            give_up = pytest.fail if os.environ.get("FOREBEAR_REQUIRE_TOOLS") else pytest.skip
            give_up(f"needs {what}")
        return found

    return check


@pytest.fixture
def cli(capsys):
    """Run the command line in this process: cli("label", path) has `code`, `out` and `err`."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return SimpleNamespace(code=stop.value.code, out=printed.out, err=printed.err)

    return run
