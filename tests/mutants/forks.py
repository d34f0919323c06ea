"""Runs tests that pytest has collected in a copy of this process, which starts warm and leaves nothing behind."""

import json
import os
import resource
import signal
import tempfile
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple, NoReturn, TypeVar

import pytest

Key = TypeVar("Key")
Say = Callable[..., None]

PASSED, SKIPPED = "passed", "skipped"
KILLED, CRASHED, OUT_OF_TIME, OUT_OF_MEMORY = "killed", "crashed", "out of time", "out of memory"

_MOST_NEW_MEMORY = 4 << 30
_HUNG_AFTER_SECONDS = 1800
_BY_ERROR = {pytest.skip.Exception: SKIPPED, MemoryError: OUT_OF_MEMORY}
_BY_SIGNAL = {signal.SIGPROF: OUT_OF_TIME} | dict.fromkeys(
    [signal.SIGSEGV, signal.SIGBUS, signal.SIGABRT, signal.SIGFPE, signal.SIGILL], CRASHED
)


class NoVerdictError(Exception):
    """Something went wrong that says nothing about the mutant."""


class Ending(NamedTuple):
    """How a fork ended, in which test, and what else it had to say."""

    outcome: str
    test: str = ""
    detail: Any = None


def in_forks(jobs: Iterable[tuple[Key, Callable[[Say], None]]], at_once: int) -> Iterator[tuple[Key, Ending]]:
    """Each job runs in a fork, and says its `Ending` field by field, since it may be stopped at any moment."""
    running: dict[int, tuple[Key, IO[bytes]]] = {}

    def next_ending() -> tuple[Key, Ending]:
        process, status = os.wait()
        _end_group(process)
        key, said = running.pop(process)
        with said:
            return key, _ending(said, os.waitstatus_to_exitcode(status))

    try:
        for key, job in jobs:
            said = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
            running[os.fork() or _work(job, said)] = key, said
            if len(running) == at_once:
                yield next_ending()
        while running:
            yield next_ending()
    finally:
        for process in running:
            _end_group(process)
            os.waitpid(process, 0)  # else the next caller would meet a fork that is not its own


def run_tests(tests: Sequence[tuple[pytest.Item, float]], say: Say) -> None:
    """Until one fails. Each has its seconds of CPU time, which a busy machine does not use up."""
    following = [*(item for item, _ in tests[1:]), None]
    for (item, seconds), next_item in zip(tests, following, strict=True):
        say(test=item.nodeid)
        signal.setitimer(signal.ITIMER_PROF, seconds)
        for phase, more in [("setup", {}), ("call", {}), ("teardown", {"nextitem": next_item})]:
            hook = getattr(item.ihook, f"pytest_runtest_{phase}")
            call = pytest.CallInfo.from_call(partial(hook, item=item, **more), phase)
            if call.excinfo:  # no report is made of it, since its traceback takes longer than most tests
                outcome = next((_BY_ERROR[kind] for kind in _BY_ERROR if call.excinfo.errisinstance(kind)), KILLED)
                return say(outcome=outcome)
            item.ihook.pytest_runtest_makereport(item=item, call=call)
    return say(outcome=PASSED)


def _work(job: Callable[[Say], None], said: IO[bytes]) -> NoReturn:
    def say(**fields: object) -> None:
        said.write(json.dumps(fields).encode() + b"\n")

    try:
        os.setpgid(0, 0)
        for stream in 1, 2:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        signal.alarm(_HUNG_AFTER_SECONDS)
        in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (in_use + _MOST_NEW_MEMORY,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        job(say)
    except BaseException:
        say(outcome=None, detail=traceback.format_exc())
    finally:
        os._exit(0)


def _ending(said: IO[bytes], exit_code: int) -> Ending:
    said.seek(0)
    fields = {"outcome": _BY_SIGNAL.get(-exit_code)}
    for line in said.read().splitlines():
        fields |= json.loads(line)
    if not fields["outcome"]:
        raise NoVerdictError(f"a fork ended with the code {exit_code}: {' '.join(map(str, fields.values()))}")
    return Ending(**fields)


def _end_group(process: int) -> None:
    with suppress(ProcessLookupError):
        os.killpg(process, signal.SIGKILL)
