"""A file is written as a draft beside its path, and takes the old file's place only when it is whole."""

import logging
import os
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from forebear._errors import printable
from forebear._output.places import beside, continued, is_stream, naming

_ACCESS_LIST = "system.posix_acl_access"


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the path's place, whole and at once, if the block ends without an error.

    A pipe, a device or an open descriptor such as /dev/stdout is written to instead, even if a file is behind it.
    """
    with replacing_together() as drafts, drafts.writing(path) as stream:
        yield stream


@contextmanager
def replacing_together() -> Iterator["Drafts"]:
    """`replacing` for several files. If one cannot take its place, the earlier ones are put back as they were."""
    drafts = Drafts()
    try:
        yield drafts
        drafts.put_in_place()
    finally:
        drafts.discard()


class Drafts:
    """Files that take their places in the order in which they were written."""

    def __init__(self) -> None:
        self.by_path: dict[Path, Path] = {}
        self._formers: dict[Path, Path] = {}

    @contextmanager
    def writing(self, path: Path) -> Iterator[BinaryIO]:
        if is_stream(path):
            with naming(path), continued(path) as stream:
                yield stream
            return
        draft = self.by_path[path] = _draft_name(path)
        with naming(path), draft.open("xb") as stream:
            if path.exists():
                _copy_rights(path, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())

    def set_aside(self, path: Path, new_path: Path) -> None:
        """Have the file that is at the path stay under a new one. That comes before all replacements."""
        self.by_path = {new_path: _draft_name(new_path), **self.by_path}
        with naming(new_path):
            _duplicate(path, self.by_path[new_path])

    def put_in_place(self) -> None:
        if not self.by_path:
            return
        *earlier, last = self.by_path
        try:
            for path in earlier:
                with naming(path):
                    if path.exists():
                        self._formers[path] = _draft_name(path)
                        _duplicate(path, self._formers[path])
                    self.by_path[path].replace(path.resolve())
                _flush_folder(self.by_path[path].parent)
            with naming(last):
                self.by_path[last].replace(last.resolve())
        finally:
            if self.by_path[last].exists():  # an interrupt may also come just after the last step
                for path in reversed(earlier):
                    self._put_back(path)

    def discard(self) -> None:
        for draft in [*self.by_path.values(), *self._formers.values()]:
            with suppress(OSError):
                draft.unlink()

    def _put_back(self, path: Path) -> None:
        if self.by_path[path].exists():
            return
        with naming(path):
            if path in self._formers:
                self._formers.pop(path).replace(path.resolve())
            else:
                path.resolve().unlink()


def _draft_name(path: Path) -> Path:
    return beside(path, f"{os.urandom(4).hex()}.part")


def _duplicate(path: Path, twin: Path) -> None:
    try:
        twin.hardlink_to(path.resolve())
    except OSError:  # not every file system has such links
        with path.open("rb") as source, twin.open("xb") as stream:
            _copy_rights(path, twin)
            shutil.copyfileobj(source, stream)
            stream.flush()
            os.fsync(stream.fileno())


def _copy_rights(path: Path, draft: Path) -> None:
    """Give the draft the file's permissions, group and owner, with a warning if this user may not."""
    old = path.stat()
    draft.chmod(stat.S_IMODE(old.st_mode))
    if sys.platform == "win32":
        return
    if sys.platform == "linux":
        with suppress(OSError):
            os.setxattr(draft, _ACCESS_LIST, os.getxattr(path, _ACCESS_LIST))
    for owner, group in (-1, old.st_gid), (old.st_uid, -1):
        with suppress(OSError):
            os.chown(draft, owner, group)
    new = draft.stat()
    if lost := ["owner"] * (new.st_uid != old.st_uid) + ["group"] * (new.st_gid != old.st_gid):
        message = "%s gets another %s when it is replaced, since this user may not give it the old one"
        logging.getLogger("forebear").warning(message, printable(str(path)), " and ".join(lost))


def _flush_folder(folder: Path) -> None:
    """Put a renaming on the disk, so that a power cut cannot keep a later one without it. Not every system can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
