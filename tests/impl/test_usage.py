"""What the command line relies on typer for."""

import pytest


@pytest.mark.parametrize(
    "arguments",
    [["label"], ["query"], ["query", "a.csv", "1"], ["find", "a.csv"], ["check", "a.csv"], ["explain", "a.xml"]],
    ids=" ".join,
)
def test_a_missing_argument_is_named(cli, arguments):
    result = cli(*arguments)
    assert (result.code, result.out) == (2, "")
    assert "Missing" in result.err
