"""What the titles of a table's columns say of their roles."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import lru_cache

from forebear._readers.columns.titles import plain
from forebear._readers.options import ReadOptions

# Titles are matched in their plain form: lower case, letters and digits only.
_KEYS = ("id", "key", "code", "no", "number", "pk", "fk", "ref", "uri")
_HANDLES = (*_KEYS, "name", "username", "email", "login")
_KEY_AT_END = re.compile(f"({'|'.join(_KEYS)})$")

SUPERIORS = ("manager", "mgr", "supervisor", "boss", "superior", "reportsto", "broader", "father")
_NOT_BEFORE_PARENT = {"is", "has", "trans", "ap", "grand"}
_NOT_AFTER_PARENT = {"al", "count", "counts"}
_PLURAL = re.compile("(?<=child)ren$|(?<!s)s$", re.IGNORECASE)
_NODE = re.compile(r"(child|node|self)(id)?")
_NUMBERED = re.compile(r"(column|col|f|v|x)?[12]")
_ENDS = ({"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"})

_NAMES = ("nodename", "childname", "label", "title")
_FURTHER_NAMES = (
    *("scientificname", "canonicalname", "preflabel", "preferredlabel", "displayname", "fullname", "summary"),
    *("names", "labels", "titles", "text", "caption", "subject", "term", "cmd", "command", "comm"),
)
_PARTS_OF_A_NAME = {"first", "last", "middle", "given", "family", "sur", "nick", "user", "file", "host"}

_END = "(tree|mptt|ns?|node)?({})(key|id|val(ue)?|bound|index|idx|pos|no)?"
_OF_OTHER_ROLES = {
    "left": _END.format("lft|left|lt|lb"),
    "right": _END.format("rgh?t|right|rt|rb"),
    "tree": "(mptt)?tree(id)?|(tree)?root(id)?|scope(id)?",
    "level": "(tree|mptt|n|node|path|ancestry|bom|wbs|outline|indent(ure)?|hierarchy|explosion|structure)?"
    "(depth|level|lvl|lev)(no|num(ber)?)?|indent(ation)?",
    "path": ".*path(ids|string)?|(full)?lineage|ancestry|ancestors|ancestorids|ltree|wbs(code)?|outline(number)?|"
    "hierarchy(id)?|breadcrumbs?|classification|taxonomy|taxon|cladename",
    "ancestor": "(id)?ancestor(?!s|ids).*|anc(id)?",
    "descendant": "(id)?descend[ae]nt(?!s|ids|count).*|desc?id",
    "distance": "generations?|dist(ance)?|depth|levels?|(path)?length|hops|minlevelsofseparation",
}
_NUMBERED_LEVEL = re.compile(r"(.*(?:level|lvl|tier|ebene|niveau|nivel)|l)[0-9]+(.*)")
_RANK = re.compile("(?:super|sub)?(?:domain|kingdom|phylum|class|order|family|tribe|genus|species)")
_LADDERS = (
    re.compile("(sub|intermediate)?(continent|region|country|state|province|county|district|city|town)(name)?"),
    re.compile("(sub)?(company|division|department|unit|team)(name)?"),
    re.compile("(sub|main)*(department|category|cat|group|product|item)(name|[0-9]+)?"),
)
"""Titles that are often the steps of one ladder."""
_UNMISTAKABLE = re.compile(".*(lft|rgh?t|depth|ancest).*|.+level|indent.*")


def words(title: str) -> list[str]:
    """Split a title such as `ParentAlbum_id` into its plain words."""
    return [word for part in re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z])", title) if (word := plain(part))]


def titled(role: str, titles: Sequence[str]) -> list[int]:
    """Return the columns whose titles give them a role in another shape than edges. In `a.lft` the last word counts."""
    fits = re.compile(_OF_OTHER_ROLES[role]).fullmatch
    return [at for at, title in enumerate(titles) if fits(plain(title)) or fits(plain(title.rpartition(".")[2]))]


def first_titled(roles: Sequence[str], titles: Sequence[str]) -> dict[str, int]:
    """Return the first column for each of these roles that has one."""
    return {role: found[0] for role in roles if (found := titled(role, titles))}


def level_titles(titles: Sequence[str]) -> list[int]:
    """Return the columns that are titled as levels, such as L1, L2 and L3, or as the ranks of a taxonomy."""
    families: dict[object, list[int]] = {}
    for at, title in enumerate(map(plain, titles)):
        if found := _NUMBERED_LEVEL.fullmatch(title) or _RANK.fullmatch(title):
            families.setdefault(found.groups(), []).append(at)
    family = max(reversed(families.values()), key=len, default=[])
    return family if len(family) > 1 else []


def are_on_a_ladder(*titles: str) -> bool:
    """Whether two of the titles are steps of one ladder, as state and county are."""
    return any(sum(bool(ladder.fullmatch(plain(title))) for title in titles) > 1 for ladder in (*_LADDERS, _RANK))


def suggest_other_shape(titles: Sequence[str]) -> bool:
    """Whether some title belongs to paths, an outline, nested sets or a closure table."""
    return bool(first_titled(["path", "level", "left", "descendant"], titles))


def is_unmistakable(title: str) -> bool:
    """Whether a title can only be about the structure, as `lft` is, while `left` and `level` may be anything."""
    return bool(_UNMISTAKABLE.fullmatch(plain(title)))


def is_key(title: str) -> bool:
    return plain(title).endswith((*_KEYS, "sku"))


def might_be_header(cells: Sequence[str], options: ReadOptions) -> bool:
    """Whether this row has the titles that the user gave, or else a parent's title and room for an id's."""
    titles = [plain(cell) for cell in cells]
    if given := [title for title in options.linking_columns if title and not title.isdecimal()]:
        return all(title in cells or plain(title) in titles for title in given) and len(cells) > 1
    worded = [cell for cell, title in zip(cells, titles, strict=True) if title and not title.isdecimal()]
    return (len(worded) > 1 or (len(cells) > 1 and cells[0] in "#")) and bool(parent_titles(worded))


def parent_titles(titles: Iterable[str]) -> list[int]:
    """Return the columns whose titles say "parent", in some way."""
    return _parents_among(_singular(list(titles)))


def are_ends(titles: Sequence[str]) -> bool:
    """Whether the first two titles are those of an edge's ends, which do not say which is the parent."""
    return set([re.sub("(node)?(id)?$", "", plain(title)) for title in titles if title][:2]) in _ENDS


@lru_cache(maxsize=2**15)
def _as_parent(title: str) -> tuple[int, str] | None:
    """Return how plainly a title names a parent, 0 being the plainest, and the rest of it: a title for the ids."""
    whole = plain(title)
    before, parent, after = whole.partition("parent")
    if parent:
        earlier, later = map(str.split, " ".join(words(title)).partition("parent")[::2])
        is_other_word = "parent" not in words(title) and after.startswith("al")  # as in parentalleave
        is_else = _NOT_BEFORE_PARENT & {*earlier[:1], *earlier[-1:]} or _NOT_AFTER_PARENT & {*later[:1]} or after == "s"
        if not (is_else or is_other_word) and (not (before and after) or after.endswith(_KEYS)):
            return 0, before + after
    superior = re.sub("^(line|direct|reporting)", "", whole)
    for word in filter(superior.startswith, SUPERIORS):
        if not (rest := superior.removeprefix(word)) or rest.removeprefix("employee") in _HANDLES:
            return 2, rest
    return {"ppid": (1, "pid"), "pid": (3, "id")}.get(whole)


def _parents_among(titles: Sequence[str]) -> list[int]:
    ranks = {column: found[0] for column, title in enumerate(titles) if (found := _as_parent(title))}
    return [column for column, rank in ranks.items() if rank == min(ranks.values())]


def _singular(titles: list[str]) -> list[str]:
    """Only where that reveals the parent, and an id or another plural: `parents` may be a count, `Managers` a node."""
    singular = [_PLURAL.sub("", re.sub(r"\W+$|[()]", "", title)) for title in titles]
    plurals = sum(plain(one) != plain(other) for one, other in zip(titles, singular, strict=True))
    is_consistent = plurals > 1 or not {"id", "name", "child"}.isdisjoint(map(plain, titles))
    return singular if is_consistent and not _parents_among(titles) and _parents_among(singular) else titles


class Titles:
    """Which columns the titles give the ids, the parents and the names. Each method returns positions."""

    def __init__(self, titles: Sequence[str], *, is_parent_given: bool = False, ignored: Collection[int] = ()) -> None:
        self._own = titles
        self._titles = ["" if column in ignored else title for column, title in enumerate(titles)]
        self._titles = self._titles if is_parent_given else _singular(self._titles)
        self._plain = list(map(plain, self._titles))

    def parents(self, node: int | None) -> list[int]:
        """Among several, such as parent_id and parent_name, the one that goes with the id column."""
        found = [column for column in _parents_among(self._titles) if column != node]
        if node is not None:
            fitting = [column for column in found if (stem := self._stem(column)) and self._plain[node].endswith(stem)]
        else:
            fitting = [column for column in found if self._plain[column].endswith(_KEYS)]
        return fitting or [column for column in found if not self._stem(column)] or found

    def pair(self, *, is_vouched_for: bool) -> list[int]:
        """Two columns that are an edge's ends, if no title says more. Not any two: id,level would pass for edges."""
        titled = [column for column, title in enumerate(self._own) if title]
        is_pair = len(titled) == 2 and (is_vouched_for or _NUMBERED.fullmatch(self._plain[titled[1]]))
        return titled[:2] if is_pair or are_ends(self._own) else []

    def evident_ids(self, parent: int | None) -> list[int]:
        stem = "" if parent is None else self._stem(parent)
        # In id,category,parent_category the parents might be either kind, unless the title says that they are keys.
        are_keys = stem.endswith(_HANDLES) or not {"id", f"{stem}id"} & set(self._plain)
        alike = [f"child{stem}", f"{stem}id", *([stem] if are_keys else [])] if stem else []
        return self._best(self._besides([parent]), [alike.__contains__, "id".__eq__, _NODE.fullmatch])

    def child(self, parent: int) -> int | None:
        """The column that is titled as the parent's counterpart."""
        return next((at for at, title in enumerate(self._plain) if title == f"child{self._stem(parent)}"), None)

    def likely_id(self, taken: Collection[int]) -> int | None:
        """The column titled as the ids, or else the first whose title ends as a key's does: category_id."""
        keyed = self._best(self._besides(taken), [is_key])
        return next((column for column in [*self.evident_ids(None), *keyed] if column not in taken), None)

    def likeliest_ids(self, among: Sequence[int], parent: int) -> list[int]:
        """Those that end as the parent's title does, else those with a title: a dataframe's row numbers have none."""
        key = ending[0] if (ending := _KEY_AT_END.search(self._stem(parent))) else "id"
        return self._best(among, [lambda title: title.endswith(key) and "parent" not in title, bool]) or list(among)

    def name(self, node: int | None, taken: Collection[int]) -> int | None:
        """The column that is plainly titled as the name."""
        own = "name" if node is None else _KEY_AT_END.sub("", self._plain[node]) + "name"
        names = self._best(self._besides(taken), [title.__eq__ for title in ("name", own, *_NAMES)])
        return names[0] if len(names) == 1 else None

    def likely_name(self, taken: Collection[int]) -> int | None:
        """Failing that, one whose title some program or trade gives to names."""
        others = self._besides(taken)
        for test in (*(title.__eq__ for title in _FURTHER_NAMES), self._is_own_name, "description".__eq__):
            if len(names := self._best(others, [test])) == 1:
                return names[0]
        return None

    def _is_own_name(self, title: str) -> bool:
        """Such as ename or account_name, but not department_name beside department_id."""
        owner = title.removesuffix("name")
        if owner == title or owner in _PARTS_OF_A_NAME or _as_parent(title):
            return False
        return not any(owner + key in self._plain for key in _KEYS)

    def _stem(self, parent: int) -> str:
        return found[1] if (found := _as_parent(self._titles[parent])) else ""

    def _besides(self, taken: Collection[int | None]) -> list[int]:
        return [column for column in range(len(self._plain)) if column not in taken]

    def _best(self, among: Sequence[int], tests: Sequence[Callable[[str], object]]) -> list[int]:
        """The columns that pass the first test that any column passes."""
        for test in tests:
            if found := [column for column in among if test(self._plain[column])]:
                return found
        return []
