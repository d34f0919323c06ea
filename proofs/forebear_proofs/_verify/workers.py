"""Three places to run shards: this process, local processes, and a Dask cluster. Each yields results as they come."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from multiprocessing.connection import Connection

from forebear._errors import InputError, quoted
from forebear_proofs._search import Result

Jobs = Mapping[int, Callable[[], Result]]
Results = Generator[tuple[int, Result], None, None]

_CONNECT_SECONDS = 10
_RESUME = "The finished shards are kept: run the same command again to resume"


def in_process(jobs: Jobs) -> Results:
    for number, job in jobs.items():
        yield number, job()


def on_processes(jobs: Jobs) -> Results:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    context = multiprocessing.get_context("spawn")
    far_end, lifeline = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(max(1, min(cores, len(jobs))), context, initializer=_hold, initargs=(far_end,))
    try:
        # The workers start here and inherit this, so that Ctrl-C reaches only the parent.
        on_interrupt = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            numbers = {pool.submit(job): number for number, job in jobs.items()}
        finally:
            signal.signal(signal.SIGINT, on_interrupt)
        for future in as_completed(numbers):
            yield numbers[future], future.result()
    except BrokenProcessPool:
        raise ChildProcessError(f"a worker process was killed or crashed, so there is no verdict. {_RESUME}") from None
    finally:
        lifeline.close()
        pool.shutdown()
        far_end.close()


def _hold(lifeline: Connection) -> None:
    """End this worker, even in mid-shard, once the parent lets go or is killed."""

    def wait() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(0)

    threading.Thread(target=wait, daemon=True).start()


def on_cluster(jobs: Jobs, address: str) -> Results:
    """The scheduler gives a lost worker's shards to another."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask; install the extra 'cluster', or: pip install distributed") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # it logs a traceback for each error that we report
    try:
        if not address.strip():
            raise ValueError("it is empty")
        distributed.comm.get_address_host_port(address, strict=False)  # a client with a malformed one hangs at exit
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {quoted(address)}: {error}. Use the address that `dask scheduler` prints"
        ) from None
    try:
        if not client.nthreads():
            print(f"forebear: waiting for a worker; start one with: dask worker {address}", file=sys.stderr)
        numbers = {client.submit(job, pure=False, priority=-number): number for number, job in jobs.items()}
        for future in distributed.as_completed(numbers, loop=client.loop):
            yield numbers[future], future.result()
    except InputError:
        raise
    except Exception as error:
        raise ConnectionError(f"the cluster failed ({type(error).__name__}: {error}). {_RESUME}") from None
    finally:
        client.close()
