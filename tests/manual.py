"""Runs the examples on a page of the manual."""

import doctest
import re
import shlex
from pathlib import Path

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


def run_examples(page, cli):
    """Each `console` command and `pycon` line must print what the page shows."""
    commands = re.findall(r"^\$ forebear (.*)\n((?:[^$].*\n|\n)*)", "".join(blocks(page, "console")), re.MULTILINE)
    for command, printed in commands:
        assert cli(*shlex.split(command)).out == printed
    session = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, page, page, 0)
    results = doctest.DocTestRunner().run(session)
    assert results.failed == 0
    assert commands or results.attempted
