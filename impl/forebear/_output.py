"""Writing a file so that nothing is lost: not the old file on a kill or a full disk, and never an input."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from forebear._errors import InputError, printable


def refuse_as_output(output: Path, inputs: Iterable[Path]) -> None:
    """Raise InputError, before any work is done, if the path cannot be written or is one of the inputs."""
    name = printable(str(output))
    if output.is_dir():
        raise InputError(f"the output {name} is a folder; name a file")
    if not output.resolve().parent.is_dir():
        raise InputError(f"cannot write {name}: its folder does not exist")
    if output.is_file() and any(path.exists() and output.samefile(path) for path in inputs):
        raise InputError(f"the output {name} is also an input and would be overwritten; choose another name")


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the path's place, whole and at once, if the block ends without an error."""
    if path.exists() and not path.is_file():  # a pipe or a device is written to, not replaced
        with _naming(path), path.open("wb") as stream:
            yield stream
        return

    target = path.resolve()
    draft = target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.part")
    try:
        with _naming(path):
            with draft.open("xb") as stream:
                if target.exists():
                    draft.chmod(stat.S_IMODE(target.stat().st_mode))
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """Make an error speak of the user's path, not of the draft."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, os.strerror(error.errno), str(path)) from None
