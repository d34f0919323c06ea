"""The files of tests/inputs, through the command line."""

import json
from pathlib import Path

import pytest

INPUTS = Path(__file__).parents[2] / "inputs"
CASES = {case["file"]: case for case in json.loads((INPUTS / "expected.json").read_text())}


def test_every_sample_has_an_expectation():
    assert {path.name for path in INPUTS.iterdir()} == {*CASES, "expected.json"}


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case["expect"] != "error"])
def test_sample_is_read(cli, tmp_path, name):
    case, index = CASES[name], tmp_path / "index.parquet"
    facts = json.loads(cli("label", INPUTS / name, "-o", index, "--json").out)
    assert [facts[key] for key in ("nodes", "depth", "roots")] == [case[key] for key in ("nodes", "depth", "roots")]
    queries = case.get("queries", {})
    assert {path: int(cli("find", index, path, "--count").out) for path in queries} == queries


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case["expect"] == "error"])
def test_sample_is_refused(cli, name):
    result = cli("label", INPUTS / name)
    assert (result.code, result.out) == (2, "")
    assert all(words in result.err for words in (name, "line ", CASES[name]["message_mentions"]))
