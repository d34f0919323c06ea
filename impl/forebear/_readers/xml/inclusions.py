"""Which files a document's entities may read."""

import re
from pathlib import Path

_URL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:|//|\\\\")


class Unavailable(Exception):
    """A file that an entity or a DTD names is not read. The argument says why, as the end of a sentence about it."""


def locate(address: str, named_in: Path, folder: Path | None) -> Path:
    """The file at this system identifier, provided that it lies within the folder once links are followed."""
    from urllib.parse import unquote

    local = re.sub(r"^file:(//(?=/))?", "", address)
    if _URL.match(local):
        raise Unavailable("is a URL, and the network is never used")
    if folder is None:
        raise Unavailable("cannot be looked for beside a stream")
    try:
        path = (named_in.parent / unquote(local).replace("\\", "/")).resolve()
        if not path.is_relative_to(folder.resolve()):
            raise Unavailable(f"lies outside the input's folder, {folder}")
        if path.is_file():
            return folder / path.relative_to(folder.resolve())
    except (OSError, RuntimeError, ValueError):  # too long a name, a loop of links, a zero byte
        pass
    raise Unavailable("is missing")
