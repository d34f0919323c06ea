"""Reads a large set of XML files on several cores. Run as a module, it is the process that reads one share.

A process that fails only says nothing. Its share is then read in the usual way, which names the fault.
"""

import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, suppress
from functools import reduce

from forebear._readers.opening.files import File
from forebear._readers.options import ReadOptions
from forebear._readers.xml.document import read_xml
from forebear._readers.xml.elements import Elements

SMALLEST_SHARE = 16 * 2**20
"""Fewer bytes are read in the time that a process takes to start."""


def in_shares(
    files: Sequence[File], processes: int, options: ReadOptions, advance: Callable[[int], None]
) -> Generator[File | Elements, None, None]:
    """Yield, in order, the files that are to be read here and the elements of those that were read elsewhere."""
    first, *others = _split(files, processes)
    with ExitStack() as stack:
        started = [(share, _start(share, options, stack)) for share in others]
        yield from first
        for share, process in started:
            if process and (answer := process.communicate()[0]) and process.returncode == 0:
                advance(sum(file.size for file in share))
                yield pickle.loads(answer)
            else:
                yield from share


def _split(files: Sequence[File], processes: int) -> list[list[File]]:
    """Runs of about equal size, in order."""
    total, before = sum(file.size for file in files), 0
    shares = [list[File]() for _ in range(max(1, min(processes, total // SMALLEST_SHARE)))]
    for file in files:
        shares[before * len(shares) // (total + 1)].append(file)
        before += file.size
    return [share for share in shares if share]


def _start(files: Sequence[File], options: ReadOptions, stack: ExitStack) -> subprocess.Popen[bytes] | None:
    """Start a process that ends with the stack at the latest. Plain options spare it importing the command line."""
    plain = ReadOptions(encoding=options.encoding, keep=options.keep, keep_if_present=options.keep_if_present)
    with suppress(OSError), tempfile.TemporaryFile() as stream:  # a pipe would hold us up until the process is ready
        pickle.dump(([(file.path, file.folder) for file in files], plain), stream)
        stream.seek(0)
        command = [sys.executable, "-P", "-m", __name__]  # -P keeps the working folder off the import path
        process = subprocess.Popen(command, stdin=stream, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        stack.callback(stack.enter_context(process).kill)
        return process
    return None


if __name__ == "__main__":
    places, options = pickle.load(sys.stdin.buffer)
    documents = (read_xml(File(path, folder, given_encoding=options.encoding), options) for path, folder in places)
    pickle.dump(reduce(Elements.join, documents), sys.stdout.buffer)
