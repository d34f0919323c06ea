"""Which columns of a table hold the id, the parent and the name, judging by their titles."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from forebear._errors import InputError, quoted
from forebear._readers.options import Options

_TITLES_SHOWN = 12

# Titles are matched in their plain form: lower case, letters and digits only.
_KEY = r"(id|key|code|no|number|pk|fk|ref|uri)"
_PARENT = re.compile(r"parent(?!al|s$|count)(.*)|(?!is|has|trans|ap$|apparent|grand)(.+?)parent(|id)")
_SUPERIOR = re.compile(rf"(manager|mgr|supervisor|boss|superior|reportsto|broader|father|pid|ppid){_KEY}?")
_NODE = re.compile(r"(child|node|self)(id)?")
_NAME = ("name", "nodename", "childname", "label", "title")


class Columns(NamedTuple):
    """Positions from 0."""

    id: int
    parent: int
    name: int | None


def plain(title: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", title).casefold())


def is_header(cells: Sequence[str], options: Options) -> bool:
    """Whether this row has the titles that the user gave, or else a parent's title and one more."""
    titles = [plain(cell) for cell in cells]
    given = [title for title in (options.id_column, options.parent_column) if title and not title.isdecimal()]
    if given:
        return all(title in cells or plain(title) in titles for title in given) and len(cells) > 1
    worded = [title for title in titles if title and not title.isdecimal()]
    return len(worded) > 1 and bool(_parent_candidates(titles))


def choose_columns(titles: Sequence[str], options: Options, place: str) -> Columns:
    """The columns that the user named, and for the rest those that the titles make evident."""
    return _Titles(titles, place).choose(options)


def listed(titles: Sequence[str]) -> str:
    return ", ".join(map(quoted, titles[:_TITLES_SHOWN])) + (", …" if len(titles) > _TITLES_SHOWN else "")


def _parent_candidates(titles: Sequence[str]) -> list[int]:
    for pattern in (_PARENT, re.compile("ppid"), _SUPERIOR):
        if found := [column for column, title in enumerate(titles) if pattern.fullmatch(title)]:
            return found
    return []


class _Titles:
    def __init__(self, titles: Sequence[str], place: str) -> None:
        self._titles = titles
        self._plain = [plain(title) for title in titles]
        self._place = place

    def choose(self, options: Options) -> Columns:
        node = self._given(options.id_column, "id")
        parent = self._given(options.parent_column, "parent")
        name = self._given(options.name_column, "name")
        if parent is None:
            parent = self._the_one(self._parents(node), "parent")
        if node is None:
            node = self._the_one(self._ids(parent), "id")
        if node == parent:
            raise InputError(f"{self._place}: --id-column and --parent-column name the same column; give two")
        if name is None:
            own = re.sub(f"{_KEY}$", "", self._plain[node]) + "name"
            names = self._best([title.__eq__ for title in (_NAME[0], own, *_NAME[1:])], other_than=parent)
            name = names[0] if len(names) == 1 else None
        return Columns(node, parent, name)

    def _given(self, wanted: str | None, role: str) -> int | None:
        if wanted is None:
            return None
        wanted = str(wanted)
        if found := [column for column, title in enumerate(self._titles) if title == wanted]:
            return self._the_one(found, role)
        if wanted.isdecimal() and 1 <= int(wanted) <= len(self._titles):
            return int(wanted) - 1
        if found := self._best([plain(wanted).__eq__] if plain(wanted) else []):
            return self._the_one(found, role)
        raise InputError(
            f"{self._place}: there is no column {quoted(wanted)} among {listed(self._titles)}; "
            f"give --{role}-column a title, or a number from 1"
        )

    def _parents(self, node: int | None) -> list[int]:
        """Among several, such as parent_id and parent_name, the one that goes with the id column."""
        found = [column for column in _parent_candidates(self._plain) if column != node]
        if node is not None:
            fitting = [column for column in found if self._stem(column) == self._plain[node]]
        else:
            fitting = [column for column in found if re.search(f"{_KEY}$", self._plain[column])]
        bare = [column for column in found if not self._stem(column)]
        return fitting or bare or found

    def _ids(self, parent: int) -> list[int]:
        stem = self._stem(parent)
        tests: list[Callable[[str], object]] = [
            lambda title: (
                stem and title in (stem, f"child{stem}", f"{stem}id") and (title != stem or self._is_key(stem))
            ),
            "id".__eq__,
            _NODE.fullmatch,
            lambda title: title.endswith(stem if re.fullmatch(_KEY, stem) else "id") and "parent" not in title,
            re.compile(_KEY).fullmatch,
            "name".__eq__,
            bool,
        ]
        return self._best(tests, other_than=parent)

    def _is_key(self, stem: str) -> bool:
        """In id,category,parent_category the parents might be either kind, unless the title says that they are keys."""
        return bool(re.search(f"({_KEY}|name)$", stem)) or not {"id", f"{stem}id"} & set(self._plain)

    def _stem(self, parent: int) -> str:
        """What the title says besides "parent": the title that the id column is likely to have."""
        match = _PARENT.fullmatch(self._plain[parent])
        return "".join(match.groups("")) if match else "pid" if self._plain[parent] == "ppid" else ""

    def _best(self, tests: Sequence[Callable[[str], object]], other_than: int | None = None) -> list[int]:
        """The columns that pass the first test that any column passes."""
        for test in tests:
            if found := [column for column, title in enumerate(self._plain) if column != other_than and test(title)]:
                return found
        return []

    def _the_one(self, found: Sequence[int], role: str) -> int:
        if len(found) == 1:
            return found[0]
        titles = [self._titles[column] for column in found] or self._titles
        trouble = f"the {role} could be in any of the columns" if found else f"no {role} column is evident among"
        raise InputError(f"{self._place}: {trouble} {listed(titles)}; give --{role}-column a title, or a number from 1")
