"""An output that names an open descriptor continues what is there, and one that replaces a file keeps its rights."""

import json
import os
import struct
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


@pytest.fixture
def anothers_file(tmp_path):
    path = tmp_path / "index.csv"
    path.write_bytes(b"old")
    path.chmod(0o640)
    try:
        os.chown(path, 1234, 5678)
    except OSError:
        pytest.skip("only root can give a file away")
    return path


def rights_after_replacing(path):
    with replacing(path) as stream:
        stream.write(b"new")
    assert path.read_bytes() == b"new"
    return path.stat().st_uid, path.stat().st_gid, path.stat().st_mode & 0o777


def test_a_replaced_file_keeps_its_owner_group_and_mode(anothers_file, caplog):
    assert (rights_after_replacing(anothers_file), caplog.text) == ((1234, 5678, 0o640), "")


def test_a_user_who_cannot_keep_the_owner_keeps_the_group_and_is_told(anothers_file, monkeypatch, caplog):
    def as_member_of_the_group(path, owner, group):
        if owner != -1:
            raise PermissionError
        chown(path, owner, group)

    chown = os.chown
    monkeypatch.setattr(os, "chown", as_member_of_the_group)
    assert rights_after_replacing(anothers_file) == (os.geteuid(), 5678, 0o640)
    assert "index.csv gets another owner when it is replaced" in caplog.text


def test_a_replaced_file_keeps_its_access_list(log):
    path, _ = log
    entries = [(1, 6, -1), (2, 4, 1234), (4, 0, -1), (16, 4, -1), (32, 0, -1)]  # the user 1234 may read
    access = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(path, "system.posix_acl_access", access)
    except OSError:
        pytest.skip("this file system has no access lists")
    rights_after_replacing(path)
    assert os.getxattr(path, "system.posix_acl_access") == access
