"""Runs each test alone on the sound code: it must pass, and shows what it costs and which lines it reaches."""

import ast
import inspect
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cache, partial
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple

import pytest

from forebear._kernels import engine
from forebear._kernels.sources import reached_from
from mutants import forks
from mutants.memory import Memory, digest
from mutants.planting import is_the_projects

_MOST_SECONDS = 600


class SoundTest(NamedTuple):
    """A test that passes. `digest` changes with its source, and `lines` are those that it reaches in each file."""

    item: pytest.Item
    digest: str
    seconds: float
    compiles: bool
    lines: dict[str, list[int]]


def sound_tests(items: Sequence[pytest.Item], files: Collection[str], memory: Memory, at_once: int) -> list[SoundTest]:
    """Raises NoVerdictError if one fails or is skipped. A test runs again once a file that it ran has changed."""
    digests = {item: digest(item.nodeid, *_source_of(item)) for item in items}
    keys = {item: digest(digests[item], *files) for item in items}

    def is_known(item: pytest.Item) -> bool:
        return keys[item] in memory and all(_digest_of(file) == was for file, was in memory[keys[item]]["ran"].items())

    jobs = ((item, partial(_trace, item, files)) for item in items if not is_known(item))
    for item, ending in forks.in_forks(jobs, at_once):
        if ending.outcome != forks.PASSED:
            how = "fails" if ending.outcome == forks.KILLED else f"ends as {ending.outcome!r}"
            raise forks.NoVerdictError(f"the control: with no mutant, {item.nodeid} {how}")
        memory[keys[item]] = ending.detail
    return [SoundTest(item, digests[item], *memory[keys[item]]["showed"]) for item in items]


@cache
def _digest_of(file: str) -> str:
    return digest(Path(file).read_text(encoding="utf-8")) if Path(file).exists() else ""


def _source_of(item: pytest.Item) -> list[str]:
    """The test's file, less the other tests."""
    own = getattr(item, "originalname", "")
    return [text for name, text in _statements(item.path) if name == own or not name.startswith("test_")]


@cache
def _statements(file: Path) -> list[tuple[str, str]]:
    body = ast.parse(file.read_text(encoding="utf-8")).body
    return [
        (getattr(node, "name", ""), ast.unparse(node))
        for node in body
        if not isinstance(node, ast.Import | ast.ImportFrom)
    ]


def _trace(item: pytest.Item, files: Collection[str], say: forks.Say) -> None:
    lines: dict[str, set[int]] = defaultdict(set)
    ran, kernels = set(), set()

    def on_call(frame: FrameType, *_: object) -> Any:
        ran.add(frame.f_code.co_filename)
        if frame.f_code is engine._machine_code.__code__:
            kernels.add(frame.f_locals["kernel"])
        return on_line if frame.f_code.co_filename in files else None

    def on_line(frame: FrameType, *_: object) -> Any:
        lines[frame.f_code.co_filename].add(frame.f_lineno)
        return on_line

    started = time.process_time()
    threading.settrace(on_call)
    sys.settrace(on_call)
    forks.run_tests([(item, _MOST_SECONDS)], say)
    sys.settrace(None)
    seconds = time.process_time() - started
    for kernel in kernels:  # no tracer sees into machine code, so all that was compiled counts as reached
        for function in reached_from(kernel):
            source, first = inspect.getsourcelines(function)
            lines[function.__code__.co_filename].update(range(first, first + len(source)))
    showed = seconds, bool(kernels), {file: sorted(lines[file]) for file in files if file in lines}
    sources = filter(is_the_projects, {*ran, *lines} - {str(item.path), __file__, forks.__file__})
    say(detail={"showed": showed, "ran": {file: _digest_of(file) for file in sources}})
