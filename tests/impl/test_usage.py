"""What the command line relies on typer for."""

import re

import pytest
import typer
from typer.core import TyperArgument, TyperOption

from forebear._cli.main import _commands


@pytest.mark.parametrize(
    "arguments",
    [["label"], ["query"], ["query", "a.csv", "1"], ["find", "a.csv"], ["check", "a.csv"], ["explain", "a.xml"]],
    ids=" ".join,
)
def test_a_missing_argument_is_named(cli, arguments):
    result = cli(*arguments)
    assert (result.code, result.out) == (2, "")
    assert "Missing" in result.err


def help_of(cli, *command):
    """Its words, without the boxes and the line breaks."""
    return " ".join(re.sub("[│╭╮╰╯─]", " ", cli(*command, "--help").out).split())


@pytest.mark.parametrize("command", [[], *([name] for name in _commands(""))], ids=" ".join)
def test_the_help_shows_no_python_type(cli, command):
    text = help_of(cli, *command)
    assert text.startswith(" ".join(["Usage: forebear", *command, "[OPTIONS]"]))
    assert not re.findall(r"<[a-z]\S*>|\{[A-Z]\S*", text)


@pytest.mark.parametrize(("command", "arguments"), [("check", "INDEX INPUT..."), ("show", "INDEX [NODE]")])
def test_the_usage_line(cli, command, arguments):
    assert f"[OPTIONS] {arguments} " in help_of(cli, command)


def test_only_a_command_that_saves_an_index_says_that_keep_writes_to_it(cli):
    says_so = {name: "into the index" in help_of(cli, name) for name in ("label", "check", "certify", "explain")}
    assert says_so == {"label": True, "check": False, "certify": False, "explain": False}


def single_flags():
    """Each flag of each command that takes one value."""
    for name, function in _commands("").items():
        app = typer.Typer(add_completion=False)
        app.command()(function)
        parameters = typer.main.get_command(app).params
        arguments = ["1" for each in parameters if isinstance(each, TyperArgument) and each.required]
        flags = [each for each in parameters if isinstance(each, TyperOption) and not (each.multiple or each.is_flag)]
        for flag in flags:
            others = [f"{each.opts[0]}=1" for each in flags if each.required and each is not flag]
            yield [name, *arguments, *others], flag.opts


def test_no_command_drops_a_repeated_flag(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "200")
    tried = list(single_flags())
    assert len(tried) > 50
    for command, spellings in tried:
        result = cli(*command, spellings[-1], "2", f"{spellings[0]}=3")
        assert (result.code, f"{spellings[0]} takes one value, and was given" in result.err) == (2, True), command


def test_a_flag_may_be_repeated_with_the_same_value(cli):
    assert cli("sizes", "-n", 9, "--nodes", "09", "-d", 2, "--json", "--json") == cli("sizes", "-n9", "-d2", "--json")


def test_a_flag_and_its_opposite_are_refused(cli):
    result = cli("label", "a.csv", "--header", "--no-header")
    assert (result.code, "contradict each other" in result.err) == (2, True)
