"""The manual's pages on searching: their commands and their Python run, and print what the pages show."""

import re
import shlex
import shutil
from pathlib import Path

from impl.index.samples import book
from manual import ROOT, run_examples


def test_searching_an_index(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "docs/examples", "docs/examples")
    book()
    for command in re.findall(r"`forebear (label [^`]*)`", Path(ROOT, "docs/search.md").read_text()):
        assert cli(*shlex.split(command)).code == 0
    run_examples("search.md", cli)
