"""Keeping two updates of one file apart."""

import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from forebear._errors import InputError, printable
from forebear._output.places import LONGEST_STEM, beside, is_stream


class SeenFile:
    """Remembers which file was at a path, so that an update does not overwrite what another program has put there."""

    def __init__(self, path: Path) -> None:
        self.path = Path(os.path.realpath(path))
        self._name = printable(str(path))
        self.look_again()

    def look_again(self) -> None:
        """Remember the file that is there now."""
        self._identity = _identity(self.path)

    def refuse_if_replaced(self) -> None:
        """Raise InputError if the path holds another file by now."""
        if _identity(self.path) != self._identity:
            raise InputError(
                f"another program changed {self._name} during this update, so nothing was saved; run it again"
            )


@contextmanager
def sole_writer(path: Path) -> Iterator[SeenFile]:
    """Keep other updates from the path. Raises InputError if one has it; to wait would overwrite that one's result.

    The lock is on a file beside the path, and a killed process holds it no longer. Windows has no such lock. Yields the
    file as it is now, since a program that takes no lock may replace it all the same.
    """
    if sys.platform == "win32" or is_stream(path):
        yield SeenFile(path)
        return
    name = os.fsencode(path.resolve().name)
    lock = beside(path, "lock" if len(name) <= LONGEST_STEM else f"{zlib.crc32(name):08x}.lock")
    with _opened(lock, path) as stream:
        _take(stream, lock, path)
        try:
            yield SeenFile(path)
        finally:
            with suppress(OSError):
                lock.unlink()


def _opened(lock: Path, path: Path) -> BinaryIO:
    try:
        return lock.open("ab")
    except OSError as error:
        with suppress(OSError):
            return lock.open("rb")  # enough to lock a file that another user's update has left
        advice = "delete it if no update is running" if os.path.lexists(lock) else "save in a folder that you can write"
        raise _cannot_lock(path, f"its lock file {printable(str(lock))} cannot be opened", error, advice) from None


def _take(stream: BinaryIO, lock: Path, path: Path) -> None:
    import fcntl

    try:
        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        is_ours = os.path.samestat(os.fstat(stream.fileno()), lock.stat())  # its last holder deletes it
    except (BlockingIOError, FileNotFoundError):
        is_ours = False
    except OSError as error:
        with suppress(OSError):
            lock.unlink()
        raise _cannot_lock(path, "its file system gives no lock", error, "save on a local disk") from None
    if not is_ours:
        raise InputError(f"another update is writing {printable(str(path))}; run this one again when that has ended")


def _cannot_lock(path: Path, cause: str, error: OSError, advice: str) -> InputError:
    return InputError(f"cannot lock {printable(str(path))} against other updates: {cause} ({error.strerror}); {advice}")


def _identity(path: Path) -> tuple[int, int, int] | None:
    if not path.is_file():
        return None
    status = path.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns
