"""The manual's pages on searching: their commands and their Python run, and print what the pages show."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import corpus
from impl.index.samples import book
from manual import ROOT, run_examples


@pytest.fixture(autouse=True)
def _among_the_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "docs/examples", "docs/examples")


def test_searching_an_index(cli):
    book()
    for command in re.findall(r"`forebear (label [^`]*)`", Path(ROOT, "docs/search.md").read_text()):
        assert cli(*shlex.split(command)).code == 0
    run_examples("search.md", cli)


def test_the_ncbi_taxonomy(cli, needs):
    needs(corpus.TAXONOMY.exists(), corpus.MISSING)
    Path("taxdump").symlink_to(corpus.TAXONOMY.parent)
    run_examples("taxonomy.md", cli)
