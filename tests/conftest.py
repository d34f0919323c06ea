import os
import shutil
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


@pytest.fixture
def page(needs):
    """A tab of a real browser. The test fails if the page raises an error or asks for anything but a local file."""
    from playwright.sync_api import sync_playwright

    chromium = needs(
        shutil.which("chromium") or shutil.which("chromium-browser"), "Chromium (apt-get install chromium)"
    )
    faults = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        tab = browser.new_page(offline=True)
        tab.on("pageerror", faults.append)
        tab.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
        yield tab
        browser.close()
    assert not faults
