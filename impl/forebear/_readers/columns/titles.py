"""How users, messages and readings refer to the columns of a table."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from forebear._errors import quoted
from forebear._readers.reading import Reference


@lru_cache(maxsize=2**15)
def plain(title: str) -> str:
    """Return the title in lower case, with only its letters and digits."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", title).casefold())


def listed(titles: Sequence[Reference], most: int = 20) -> str:
    return ", ".join(map(quoted, titles[:most])) + (", …" if len(titles) > most else "")


def called(titles: Sequence[str], wanted: str) -> list[int]:
    """Return the columns that a user means: by the exact title, else by the number from 1, else by the plain title."""
    if found := [column for column, title in enumerate(titles) if title == wanted]:
        return found
    if wanted in map(str, range(1, len(titles) + 1)):
        return [int(wanted) - 1]
    return [column for column, title in enumerate(titles) if plain(title) == plain(wanted) != ""]


def reference_to(titles: Sequence[str], column: int) -> Reference:
    title = titles[column]
    return title if title and title != str(column + 1) and titles.count(title) == 1 else column + 1


def position_of(titles: Sequence[str], column: Reference) -> int:
    return column - 1 if isinstance(column, int) else titles.index(column)
