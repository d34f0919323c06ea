import os

import pytest
from hypothesis import HealthCheck, settings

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
