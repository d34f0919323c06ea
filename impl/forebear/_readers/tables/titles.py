"""Which columns of a table hold the id, the parent and the name, as far as their titles tell."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from forebear._errors import InputError, quoted
from forebear._readers.options import Options

_TITLES_SHOWN = 12

# Titles are matched in their plain form: lower case, letters and digits only.
_KEY = r"(?:id|key|code|no|number|pk|fk|ref|uri)"
_HANDLE = rf"(?:{_KEY}|(?:user)?name|email|login)"
_PARENT = re.compile(r"parent(?!al|s$|count)(.*)|(?!is|has|trans|ap$|apparent|grand)(.+?)parent(|id)")
_SUPERIOR = re.compile(
    r"(?:line|direct|reporting)?(?:manager|mgr|supervisor|boss|superior|reportsto|broader|father)"
    rf"((?:employee)?{_HANDLE})?"
)
_PARENT_TITLES = (_PARENT, re.compile("p(pid)"), _SUPERIOR, re.compile("p(id)"))
_NODE = re.compile(r"(child|node|self)(id)?")
_NUMBERED = re.compile(r"(column|col|f|v|x)?[12]")
_NAMES = ("nodename", "childname", "label", "title")


class Columns(NamedTuple):
    """Positions from 0."""

    id: int
    parent: int
    name: int | None


def plain(title: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", title).casefold())


def might_be_header(cells: Sequence[str], options: Options) -> bool:
    """Whether this row has the titles that the user gave, or else a parent's title and room for an id's."""
    titles = [plain(cell) for cell in cells]
    given = [title for title in (options.id_column, options.parent_column) if title and not title.isdecimal()]
    if given:
        return all(title in cells or plain(title) in titles for title in given) and len(cells) > 1
    worded = [title for title in titles if title and not title.isdecimal()]
    return (len(worded) > 1 or (len(cells) > 1 and not cells[0])) and bool(_parent_candidates(titles))


def listed(titles: Sequence[str]) -> str:
    return ", ".join(map(quoted, titles[:_TITLES_SHOWN])) + (", …" if len(titles) > _TITLES_SHOWN else "")


def _parent_candidates(titles: Sequence[str]) -> list[int]:
    for pattern in _PARENT_TITLES:
        if found := [column for column, title in enumerate(titles) if pattern.fullmatch(title)]:
            return found
    return []


class Titles:
    """`parent` is the column of parents, and `ids` are the columns that might hold the ids.

    Raises InputError if a column that the user named is not there, or if no one column is the parent's.
    """

    def __init__(self, titles: Sequence[str], options: Options, place: str) -> None:
        self.titles = titles
        self._plain = [plain(title) for title in titles]
        self._place = place
        node = self._given(options.id_column, "id")
        parent = self._given(options.parent_column, "parent")
        self._name = self._given(options.name_column, "name")
        if parent is None:
            parent = self.the_one(self._parents(node, is_vouched_for=bool(options.header)), "parent")
        self.parent = parent
        if node == self.parent:
            raise InputError(f"{place}: --id-column and --parent-column name the same column; give two")
        others = [column for column in range(len(titles)) if column != self.parent]
        if not others:
            raise InputError(f"{place}: there is no id column beside {listed(titles)}; add one")
        evident = self._evident_ids(others) if node is None else [node]
        self.ids = evident or others
        self.are_evident = bool(evident)

    def columns(self, node: int) -> Columns:
        """All three, given the id's."""
        if self._name is not None:
            return Columns(node, self.parent, self._name)
        own = re.sub(f"{_KEY}$", "", self._plain[node]) + "name"
        others = [column for column in range(len(self.titles)) if column != self.parent]
        names = self._best(others, [title.__eq__ for title in ("name", own, *_NAMES)])
        return Columns(node, self.parent, names[0] if len(names) == 1 else None)

    def likeliest_ids(self, among: Sequence[int]) -> list[int]:
        """Those that end as the parent's title does, else those with a title: a dataframe's row numbers have none."""
        ending = re.search(f"{_KEY}$", self._stem(self.parent))
        key = ending[0] if ending else "id"
        return self._best(among, [lambda title: title.endswith(key) and "parent" not in title, bool]) or list(among)

    def the_one(self, found: Sequence[int], role: str) -> int:
        if len(found) == 1:
            return found[0]
        titles = listed([self.titles[column] for column in found] or self.titles)
        trouble = f"the {role} could be in any of the columns" if found else f"no {role} column is evident among"
        raise InputError(f"{self._place}: {trouble} {titles}; give --{role}-column a title, or a number from 1")

    def _given(self, wanted: str | None, role: str) -> int | None:
        if wanted is None:
            return None
        if found := [column for column, title in enumerate(self.titles) if title == wanted]:
            return self.the_one(found, role)
        if wanted in map(str, range(1, len(self.titles) + 1)):
            return int(wanted) - 1
        if plain(wanted) and (found := self._best(range(len(self.titles)), [plain(wanted).__eq__])):
            return self.the_one(found, role)
        raise InputError(
            f"{self._place}: there is no column {quoted(wanted)} among {listed(self.titles)}; "
            f"give --{role}-column a title, or a number from 1"
        )

    def _parents(self, node: int | None, *, is_vouched_for: bool) -> list[int]:
        """Among several, such as parent_id and parent_name, the one that goes with the id column."""
        found = [column for column in _parent_candidates(self._plain) if column != node]
        titled = [column for column, title in enumerate(self.titles) if title]
        # Not any two columns: the second of id,level would pass for parents.
        if not found and len(titled) == 2 and (is_vouched_for or _NUMBERED.fullmatch(self._plain[titled[1]])):
            return [column for column in titled if column != node][-1:]
        if node is not None:
            fitting = [column for column in found if (stem := self._stem(column)) and self._plain[node].endswith(stem)]
        else:
            fitting = [column for column in found if re.search(f"{_KEY}$", self._plain[column])]
        bare = [column for column in found if not self._stem(column)]
        return fitting or bare or found

    def _evident_ids(self, among: Sequence[int]) -> list[int]:
        stem = self._stem(self.parent)
        alike = [f"child{stem}", f"{stem}id", *([stem] if self._is_key(stem) else [])] if stem else []
        return self._best(among, [alike.__contains__, "id".__eq__, _NODE.fullmatch])

    def _is_key(self, stem: str) -> bool:
        """In id,category,parent_category the parents might be either kind, unless the title says that they are keys."""
        return bool(re.search(f"{_HANDLE}$", stem)) or not {"id", f"{stem}id"} & set(self._plain)

    def _stem(self, parent: int) -> str:
        """What the title says besides "parent": the title that the id column is likely to have."""
        matches = (pattern.fullmatch(self._plain[parent]) for pattern in _PARENT_TITLES)
        return next(("".join(match.groups("")) for match in matches if match), "")

    def _best(self, among: Sequence[int], tests: Sequence[Callable[[str], object]]) -> list[int]:
        """The columns that pass the first test that any column passes."""
        for test in tests:
            if found := [column for column in among if test(self._plain[column])]:
                return found
        return []
