"""What a document's entities may do: which files they read, and how deep they nest."""

import re
from collections import defaultdict
from pathlib import Path

from forebear._readers import limits

_REFERENCE = re.compile(r"([&%][^\s&%;#<>]+);")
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


class Nesting:
    """How deep each entity's expansion goes, known before the parser expands it. An entity is &name or %name."""

    def __init__(self) -> None:
        self._depths: dict[str, int] = {}
        self._users: dict[str, list[str]] = defaultdict(list)

    def admits(self, entity: str, value: str) -> bool:
        """Take in a declaration; False if some entity now nests too deep. A use may come before its declaration."""
        used = set(_REFERENCE.findall(value))
        for inner in used:
            self._users[inner].append(entity)
        deepened = [(entity, 1 + max((self._depths.get(inner, 0) for inner in used), default=0))]
        while deepened:
            entity, depth = deepened.pop()
            if depth > limits.DEEPEST_ENTITIES:
                return False
            if depth > self._depths.get(entity, 0):
                self._depths[entity] = depth
                deepened += [(user, depth + 1) for user in self._users.get(entity, ())]
        return True
