"""Each stated limit at its real value, in a process whose memory is capped."""

import gzip
import io
import os
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from forebear._readers import limits
from impl.readers.outcomes import parents_of, refusal

MIB = limits.MIB
CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_DATA, (2**29, 2**29))
from forebear._cli.main import main
main()
"""


def tower(bottom, levels, width):
    """Each entity is `width` times the one below it."""
    entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * width}">' for level in range(levels))
    return f'<!DOCTYPE a [<!ENTITY part SYSTEM "part.ent"><!ENTITY e0 "{bottom}">{entities}]><a>&e{levels};</a>'


def workbook(*, far_cell="A2", declared_size=0):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active[far_cell] = "id"
    book.save(stream := io.BytesIO())
    with zipfile.ZipFile(stream, "a") as archive:
        archive.writestr("xl/more.xml", "")
        archive.getinfo("xl/more.xml").file_size = declared_size
    return stream.getvalue()


PAST_A_LIMIT = {
    "limit of 100 times the document": lambda: tower("text " * 20, 10, 10),
    "limit of 1,000,000 elements": lambda: tower("<b/>" * 100, 10, 10),
    "limit of 10,000 times": lambda: tower("&part;", 10, 10),
    "nest deeper than the limit of 40": lambda: tower("", 10_000, 1),
    "nest deeper than the limit of 1,000,000": lambda: "<a>" * 5_000_000,
    "limit of 1,000 different names": lambda: "<a>" + "".join(f'<b x{number}=""/>' for number in range(10**6)),
    "comment is longer than the limit of 64 MiB": lambda: "<a><!--" + "x" * 66 * MIB,
    "limit of 500 times its size": lambda: gzip.compress(b"<a>") + gzip.compress(b" " * MIB) * 2_000,
    "row is longer than the limit of 16 MiB": lambda: "id,parent\n1," + "x" * 18 * MIB,
    "limit of 20,000 cells": lambda: "id,parent" + ",x" * MIB,
    "limit of 1,000 parts": lambda: "".join("a/" * parts + "a\n" for parts in range(1001)),
    "limit of 256 MiB for JSON": lambda: gzip.compress(b'{"id": 1}\n') + gzip.compress(b" " * MIB, 1) * 260,
    "deeper than the limit of Python's JSON parser": lambda: '{"children": [' * 100_000,
    "limit of 1,024 MiB": lambda: workbook(declared_size=2**31),
    "between them are more than the limit of 16,000,000": lambda: workbook(far_cell="CQ1048576"),
    "would take more than the limit of 64 MiB": lambda: (
        "path\n" + "".join(f"{n}" + "/abcdefgh" * 998 + "\n" for n in range(200))
    ),
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
@pytest.mark.parametrize("words", PAST_A_LIMIT)
def test_refused_within_512_mib(write, words):
    write("<b/>", "part.ent")
    path = write(PAST_A_LIMIT[words](), "input")
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each thread reserves memory
    flags = ["--keep", "*"] if "different names" in words else ["--path-column", "1"] if "would take" in words else []
    result = subprocess.run(
        [sys.executable, "-c", CAPPED, "label", path, *flags], capture_output=True, text=True, env=environment
    )
    path.unlink()
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr.startswith(f"forebear: {path}")
    assert words in result.stderr


def test_a_long_pipe_is_read_only_once(monkeypatch):
    monkeypatch.setattr(limits, "LONGEST_REPLAY", 5000)
    monkeypatch.setattr("forebear._readers.opening.files._CHUNK", 1000)
    text = "id,lft,rgt\n" + "".join(f"{node},{node},{2001 - node}\n" for node in range(1, 1001))
    assert parents_of(io.StringIO(text))["1000"] == "999"


@pytest.mark.parametrize("text", ["<a><b/><c/></a>", "1,\n2,1\n3,1\n"])
def test_too_many_nodes(write, monkeypatch, text):
    monkeypatch.setattr(limits, "MOST_NODES", 2)
    assert "more than the limit of 2 nodes" in refusal(write(text, "input"))
