"""What an output's path leads to: a file, or else a pipe, a device or an open descriptor."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from forebear._errors import InputError, printable

_DESCRIPTOR = re.compile(r"/(?:dev|proc/(?P<process>\d+)(?:/task/\d+)?)/fd/(?P<number>\d{1,9})")
_MOST_LINKS = 40
LONGEST_STEM = 50
"""The characters of a file's name that the name of its draft or lock repeats. More could make that name too long."""


def refuse_as_output(output: Path, inputs: Iterable[Path]) -> None:
    """Raise InputError, before any work is done, if the path cannot be written or is one of the inputs."""
    name = printable(str(output))
    if output.is_dir():
        raise InputError(f"the output {name} is a folder; name a file")
    if descriptor := _descriptor_at(output):
        if not output.exists() or (_is_ours(descriptor) and not _is_writable(int(descriptor["number"]))):
            raise InputError(f"cannot write {name}: that descriptor is not open for writing")
    elif not output.resolve().parent.is_dir():
        raise InputError(f"cannot write {name}: its folder does not exist")
    if output.is_file() and any(path.exists() and output.samefile(path) for path in inputs):
        raise InputError(f"the output {name} is also an input and would be overwritten; choose another name")


def is_stream(path: Path) -> bool:
    """Whether the path can only be written to, and not replaced."""
    return bool(_descriptor_at(path)) or (path.exists() and not path.is_file())


def beside(path: Path, ending: str) -> Path:
    """A hidden file in the folder of the file that the path leads to."""
    target = path.resolve()
    return target.with_name(f".{target.name[:LONGEST_STEM]}.{ending}")


def continued(path: Path) -> BinaryIO:
    if (descriptor := _descriptor_at(path)) is None:
        return path.open("wb")
    if not _is_ours(descriptor):
        return path.open("ab")
    for printed in filter(None, [sys.stdout, sys.stderr]):
        printed.flush()
    # Opened by name, the file would have a position of its own, and what is printed later would overwrite this.
    return os.fdopen(os.dup(int(descriptor["number"])), "wb")


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Make an error speak of the user's path, not of the draft."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, os.strerror(error.errno), str(path)) from None


def _descriptor_at(path: Path) -> re.Match[str] | None:
    """Links are followed one at a time, since the last one leads on from the descriptor to its file."""
    for _ in range(_MOST_LINKS):
        path = Path(os.path.realpath(path.parent), path.name)
        if (descriptor := _DESCRIPTOR.fullmatch(str(path))) or not path.is_symlink():
            return descriptor
        path = path.parent / path.readlink()
    raise InputError(f"cannot write {printable(str(path))}: its links form a loop")


def _is_ours(descriptor: re.Match[str]) -> bool:
    return descriptor["process"] in (None, Path(os.path.realpath("/proc/self")).name)


def _is_writable(descriptor: int) -> bool:
    import fcntl

    return fcntl.fcntl(descriptor, fcntl.F_GETFL) & (os.O_WRONLY | os.O_RDWR) != 0
