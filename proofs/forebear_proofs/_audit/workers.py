"""Runs jobs on one process for each core. The processes keep planted faults out of this one, and never outlive it."""

import multiprocessing
import os
import signal
import tempfile
import threading
from collections.abc import Callable, Hashable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import NamedTuple, NoReturn, TypeVar

Key = TypeVar("Key", bound=Hashable)

# Of processor time, so that a busy machine changes no verdict. A planted fault may well make a loop endless.
_MOST_SECONDS = 300.0
_MOST_WORKERS = 8  # more would only wait for Coq


class Failure(NamedTuple):
    """What stands for the result of a job that crashed or ran out of time."""

    reason: str


class _OutOfTime(BaseException):
    """No `Exception`, which a search would take for a counterexample."""


def results_of(jobs: Mapping[Key, Callable[[], object]], record: Callable[[Key, object], None]) -> None:
    """Hand each job's result, or its Failure, to `record` as soon as it is there."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    context = multiprocessing.get_context("spawn")
    far_end, lifeline = context.Pipe(duplex=False)
    with tempfile.TemporaryDirectory(prefix="forebear-audit-", ignore_cleanup_errors=True) as scratch, far_end:
        pool = ProcessPoolExecutor(min(cores, _MOST_WORKERS), context, _attach, (far_end, scratch))
        try:
            with _deaf_to_interrupts():  # the workers start here, and inherit it
                keys = {pool.submit(attempted, job): key for key, job in jobs.items()}
            for future in as_completed(keys):
                record(keys[future], future.result())
            pool.shutdown()
        except BrokenProcessPool:
            raise ChildProcessError(
                "a worker process was killed, so there is no verdict; run the audit again"
            ) from None
        finally:
            lifeline.close()
            pool.shutdown()


def attempted(job: Callable[[], object], most_seconds: float = _MOST_SECONDS) -> object:
    try:
        with _time_limit(most_seconds):
            return job()
    except _OutOfTime:
        return Failure(f"it did not finish in {most_seconds:g} seconds of processor time")
    except Exception as error:
        return Failure(f"{type(error).__name__}: {error}")


@contextmanager
def _time_limit(seconds: float) -> Iterator[None]:
    def expire(*_: object) -> NoReturn:
        raise _OutOfTime

    if not hasattr(signal, "setitimer"):
        yield
        return
    signal.signal(signal.SIGVTALRM, expire)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


@contextmanager
def _deaf_to_interrupts() -> Iterator[None]:
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _attach(lifeline: Connection, scratch: str) -> None:
    """Once the parent lets go or dies, end this worker and any Coq that it has started."""
    tempfile.tempdir = os.environ["TMPDIR"] = scratch
    has_groups = hasattr(os, "setpgid")

    def end(*_: object) -> NoReturn:
        if has_groups:
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(0)

    def wait() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        end()

    if has_groups:
        os.setpgid(0, 0)
    signal.signal(signal.SIGTERM, end)  # which the pool sends to every worker when one has died
    threading.Thread(target=wait, daemon=True).start()
