import json
import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

import pytest

CATALOG = Path(__file__).parents[2] / "docs/examples/catalog.xml"
FOREBEAR = [sys.executable, "-m", "forebear"]


def test_label_prints_a_table_and_says_what_tight_would_save(cli):
    run = cli("label", CATALOG)
    assert (run.code, run.err) == (0, "")
    assert run.out.splitlines()[1].split() == ["0", "catalog", "1", "163813", "[1,", "35)"]
    assert "tight would take 6 bits (fitted), 13 fewer" in run.out
    assert "would take" not in cli("label", CATALOG, "--scheme", "compact").out


def test_several_files_make_one_forest(cli, tmp_path):
    (tmp_path / "more.xml").write_text("<a><b/></a>")
    facts = json.loads(cli("label", CATALOG, tmp_path / "more.xml", "--json", "--scheme", "interval").out)
    expected = {"nodes": 18, "depth": 5, "roots": 2, "scheme": "interval", "bits": 10, "steps_checked": 18}
    assert expected.items() <= facts.items()


@pytest.mark.parametrize("scheme", ["paper", "compact", "interval", "tight"])
def test_the_trace_has_one_line_for_each_step(cli, tmp_path, scheme):
    facts = json.loads(cli("label", CATALOG, "--json", "--scheme", scheme, "--trace", tmp_path / "trace").out)
    steps = [json.loads(line) for line in (tmp_path / "trace").read_text().splitlines()]
    assert [step["step"] for step in steps] == list(range(1, facts["steps_checked"] + 1))
    assert all(step["invariants"] for step in steps)
    assert min(check["slack"] or 0 for step in steps for check in step["invariants"]) == 0
    if scheme == "paper":
        assert {"case": "spine", "k": 4, "interval": [1, 39], "spine": [1, 0]}.items() <= steps[1].items()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--max-depth", "4"], "node 5 ('title', "),
        (["--max-nodes", "3"], "line 5"),
        (["--scheme", "tiny"], "choose one of paper, compact, interval"),
        (["-o", "out.txt"], ".parquet"),
        (["-o", "nowhere/out.csv"], "folder does not exist"),
        (["-o", "out.csv", "--trace", "out.csv"], "its own file"),
        (["-o", "out.parquet", "--trace", "trace", "--max-nodes", 2**70], "bits"),
    ],
)
def test_a_refusal_exits_2_and_leaves_no_file(cli, tmp_path, monkeypatch, flags, message):
    monkeypatch.chdir(tmp_path)
    run = cli("label", CATALOG, *flags)
    assert (run.code, run.out) == (2, "")
    assert message in run.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", [["label", "-o"], ["label", "--trace"], ["explain", "-o"]])
def test_an_input_is_never_overwritten_even_through_a_link(cli, tmp_path, command):
    source, link = tmp_path / "in.csv", tmp_path / "link.csv"
    source.write_text("id,parent\na,\n")
    link.symlink_to(source)
    run = cli(*command, link, source)
    assert (run.code, source.read_text()) == (2, "id,parent\na,\n")
    assert "also an input" in run.err


def test_an_empty_forest_is_no_crash(cli, tmp_path):
    (tmp_path / "empty.csv").write_text("id,parent\n")
    assert "0 nodes in 0 trees" in cli("label", tmp_path / "empty.csv", "-o", tmp_path / "out.parquet").out
    assert cli("explain", tmp_path / "empty.csv", "-o", tmp_path / "out.html").code == 0


def test_users_text_cannot_steer_the_terminal(cli, tmp_path):
    (tmp_path / "in.csv").write_text("id,parent,name\n\x1b[2Ja,,[bold]b\x07\n")
    out = cli("label", tmp_path / "in.csv").out
    assert r"\x1b[2Ja  [bold]b\x07" in out


def test_sizes_compares_all_schemes(cli):
    bits = json.loads(cli("sizes", "-n", 41997, "-d", 8, "--json").out)["bits"]
    ours = {"tight": 21, "compact": 21, "paper": 35, "interval": 32}
    assert bits == {"floor": 16, "lower-bound": 17, **ours, "dahlgaard-knudsen-rotbart": 27}
    assert "published bound" in cli("sizes", "-n", 1, "-d", 1).out
    assert cli("sizes", "-n", 0, "-d", 1).code == 2


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [(["--help"], {"numpy", "numba", "lxml", "pyarrow", "z3"}), (["label", CATALOG], {"numba", "pyarrow", "jinja2"})],
)
def test_small_jobs_import_nothing_heavy(arguments, unwanted):
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "forebear", *arguments], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert run.returncode == 0
    assert "typer" in imported
    assert not imported & unwanted


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    run = subprocess.run([*FOREBEAR, "label", CATALOG], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, b"")


@pytest.mark.parametrize(("stop", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_an_interrupt_ends_quietly(tmp_path, stop, code):
    os.mkfifo(tmp_path / "in.xml")
    process = subprocess.Popen(
        [*FOREBEAR, "label", tmp_path / "in.xml"],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits it ignored
    )
    with (tmp_path / "in.xml").open("w"):  # returns once the command is reading
        process.send_signal(stop)
        assert (process.communicate(timeout=60)[1], process.returncode) == (b"", code)


def test_progress_shows_on_a_terminal_only():
    screen, terminal = pty.openpty()
    run = subprocess.run(
        [*FOREBEAR, "label", CATALOG, "--json"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
    )
    os.close(terminal)
    assert b"Reading" in os.read(screen, 4096)
    os.close(screen)
    assert json.loads(run.stdout)["nodes"] == 16
