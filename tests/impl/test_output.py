"""An output that names an open descriptor continues what is there."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from forebear._output import replacing

CATALOG = Path(__file__).parents[2] / "docs/examples/catalog.xml"

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the paths are Linux's")


@pytest.fixture
def log(tmp_path):
    path = tmp_path / "run.log"
    path.write_bytes(b"earlier\n")
    with path.open("ab", buffering=0) as stream:
        yield path, stream.fileno()


@pytest.mark.parametrize("mode", ["ab", "r+b"], ids=[">>", ">"])
def test_a_trace_on_standard_output_joins_the_log(log, mode):
    path, _ = log
    with path.open(mode) as stream:
        stream.seek(0, os.SEEK_END)
        command = [sys.executable, "-m", "forebear", "label", CATALOG, "--trace", "/dev/stdout", "--json"]
        subprocess.run(command, stdout=stream, check=True)
    earlier, *steps, summary = path.read_text().splitlines()
    assert earlier == "earlier"
    assert len([json.loads(step)["step"] for step in steps]) == json.loads(summary)["steps_checked"]


@pytest.mark.parametrize(
    "name", ["/dev/fd/{}", "/proc/self/fd/{}", "/proc/thread-self/fd/{}", "descriptors/{}", "link"]
)
def test_every_name_of_a_descriptor(log, tmp_path, name):
    path, descriptor = log
    (tmp_path / "descriptors").symlink_to("/dev/fd")
    (tmp_path / "link").symlink_to(f"descriptors/{descriptor}")
    with replacing(tmp_path / name.format(descriptor)) as stream:
        stream.write(b"output\n")
    os.write(descriptor, b"later\n")
    assert path.read_bytes() == b"earlier\noutput\nlater\n"


def test_standard_error(capfd):
    os.write(2, b"earlier\n")
    with replacing(Path("/dev/stderr")) as stream:
        stream.write(b"output\n")
    assert capfd.readouterr().err == "earlier\noutput\n"


def test_the_descriptor_of_another_process(log):
    path, descriptor = log
    with (
        subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=descriptor) as other,
        replacing(Path(f"/proc/{other.pid}/fd/1")) as stream,
    ):
        stream.write(b"output\n")
    assert path.read_bytes() == b"earlier\noutput\n"


@pytest.mark.parametrize(("command", "name", "start"), [("explain", "a.html", "<!doctype"), ("label", "a.csv", "id,")])
def test_other_outputs(cli, log, tmp_path, command, name, start):
    path, descriptor = log
    (tmp_path / name).symlink_to(f"/dev/fd/{descriptor}")
    assert cli(command, CATALOG, "-o", tmp_path / name).code == 0
    assert path.read_text().lower().startswith(f"earlier\n{start}")


def test_what_cannot_be_written_is_refused_and_left_alone(cli, log, tmp_path):
    path, _ = log
    with path.open("rb") as reading:
        for descriptor in (reading.fileno(), 999_999):
            assert "is not open for writing" in cli("label", CATALOG, "--trace", f"/dev/fd/{descriptor}").err
    assert path.read_bytes() == b"earlier\n"
    (tmp_path / "loop").symlink_to("loop")
    assert "its links form a loop" in cli("label", CATALOG, "--trace", tmp_path / "loop").err
