"""Nested records: which keys hold the children, and the records in document order."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from forebear._errors import InputError, quoted
from forebear._readers.columns.spellings import is_root_marker
from forebear._readers.columns.table import Record
from forebear._readers.columns.titles import plain
from forebear._readers.columns.values import text_of
from forebear._readers.guessing.advice import Advice, Refusal
from forebear._readers.guessing.titles import first_titled, parent_titles
from forebear._readers.options import ReadOptions

_CHILDREN = ("children", "child", "childnodes", "kids")
_ATTRIBUTES = re.compile(
    r".*(tag|label|keyword|attribute|attr|propertie|field|link|image|photo|attachment|owner|author|assignee|role|"
    r"permission|translation|synonym|aliase|skill|contact|addresse|ancestor|parent|breadcrumb|ref|reference|"
    r"review|rating)s|"
    r"meta(data)?|path|seealso|related.*"
)
_WRAPPING = re.compile("data|tree|roots?|items|results?|records|rows|nodes|values?|entries|hierarchy")
_NAMING = re.compile("name|title|label")
_IDENTIFYING = re.compile("id|key|code|name|title|label|text")


class Unnested(NamedTuple):
    records: list[Record]
    """In document order."""
    enclosing: list[int]
    """For each record, the position of the one that holds it, or -1."""
    keys: list[object]
    """Those that held children."""


def are_records(value: object) -> bool:
    return isinstance(value, list | tuple) and bool(value) and isinstance(value[0], Mapping)


def children_key(records: Sequence[Record], options: ReadOptions) -> object:
    """Return the key that is titled as the children, or else whose records are like their holder, or else None."""
    keys = _keys_of(records)
    if options.children_keys:
        return next((key for key in keys if str(key) in options.children_keys), None)
    parents = _parent_keys(keys)
    if (given := options.parent_column) and not (parents := [key for key in keys if plain(str(key)) == plain(given)]):
        return None
    titled = [key for key in keys if plain(str(key)) in _CHILDREN]
    holding = [key for key in _holding(records, keys) if key in titled or not _are_references(records, key)]
    recurring = (key for key in holding if key in _keys_of(_members(records, key)))
    filled = (key for key in titled if key in holding or any(_has_only_child(record, key) for record in records))
    if (key := next(chain(filled, recurring), None)) is not None:
        return None if _are_rows(records, parents, key, options) else key
    if holding and not _are_rows(records, parents, holding[0], options):
        is_flat = options.names_other_shape or first_titled(["path", "left", "level"], list(map(str, keys)))
        for key in holding:
            inner = _keys_of(_members(records, key))
            if not parents and len(holding) == 1 and {*keys} - {key} <= {*inner} and len(keys) > 1:
                return key
            is_inner_tree = _WRAPPING.fullmatch(plain(str(key))) or any(plain(str(k)) in _CHILDREN for k in inner)
            if _might_be_nodes(records, key) and not is_flat and not (is_inner_tree and len(records) == 1):
                return key
    is_childless = [key for key in titled if all(record.get(key) in (None, []) for record in records)]
    return is_childless[0] if is_childless and not parents else None


def is_wrapper(mapping: Record, key: object, options: ReadOptions) -> bool:
    """Whether it only wraps the records under the key, as {"count": 2, "items": […]} does, and is not their parent."""
    if plain(str(key)) in _CHILDREN or options.children_keys:
        return False
    members = _members([mapping], key)
    keys = _keys_of(members)
    parents = _parent_keys(keys)
    return mapping.keys() & keys <= {key} or _refer_to_each_other(members, parents)


def unnested(place: str, roots: Sequence[Record], key: object, options: ReadOptions) -> Unnested:
    """List the records under this key, and under the keys that take its place further down."""
    keys: list[object] = [*options.children_keys] or [key]
    while True:
        found = _walk(place, roots, keys)
        holding = [] if options.children_keys else _holding(found.records, _keys_of(found.records))
        further = [other for other in holding if other not in keys and _holds_children(place, found, other)]
        if not further:
            return found
        keys = [*keys, further[0]]


def keys_of_lists(records: Sequence[Record]) -> tuple[str, ...]:
    """Return the keys that hold lists of records other than tags and the like, if such lists lie within each other."""
    levels: list[list[object]] = []
    while keys := [key for key in _holding(records, _keys_of(records)) if key not in chain(*levels)]:
        levels.append([key for key in keys if not _ATTRIBUTES.fullmatch(plain(str(key)))])
        records = [member for key in levels[-1] for member in _members(records, key)]
    return tuple(map(str, chain(*levels))) if sum(map(bool, levels)) > 1 else ()


def _has_only_child(record: Record, key: object) -> bool:
    """Whether the key holds one record in place of a list, as converters from XML write an only child."""
    child = record.get(key)
    return isinstance(child, Mapping) and not child.keys().isdisjoint(record.keys() - {key})


def _holds_children(place: str, found: Unnested, key: object) -> bool:
    """Whether another list of records holds children too. Beside the known children it may or may not, so ask."""
    if plain(str(key)) in _CHILDREN:
        return True
    holders = [record for record in found.records if are_records(record.get(key))]
    members = _members(holders, key)
    inner = _keys_of(members)
    have_children = any(known in inner for known in found.keys) and not _ATTRIBUTES.fullmatch(plain(str(key)))
    is_alike = have_children or _plain_keys(members) == _plain_keys(holders)
    is_titled = plain(str(found.keys[0])) in _CHILDREN
    if not (have_children or _might_be_nodes(holders, key)) or (is_titled and not is_alike):
        return False
    if beside := [known for known in found.keys if any(known in holder for holder in holders)]:
        keys = tuple(map(str, found.keys))
        raise Refusal(
            f"{place}: a record has a list of records under both {quoted(beside[0])} and {quoted(key)}",
            [
                Advice("both are its children", {"children_keys": (*keys, str(key))}),
                Advice(f"{quoted(key)} only describes it", {"children_keys": keys}),
            ],
        )
    return True


def _might_be_nodes(holders: Sequence[Record], key: object) -> bool:
    """Whether the records under the key have their holders' own fields, and are no tags or the like."""
    own, theirs = _plain_keys(holders), _plain_keys(_members(holders, key))
    is_named, are_named = (any(_NAMING.search(plain(str(field))) for field in each) for each in (own, theirs))
    are_alike = bool(_identifying(own & theirs)) and (are_named or not is_named or theirs <= own)
    return are_alike and not _ATTRIBUTES.fullmatch(plain(str(key)))


def _are_references(records: Sequence[Record], key: object) -> bool:
    """Whether most records under the key only repeat the id or name of another of the records at the top."""
    members = _members(records, key)
    if not (fields := _identifying(_plain_keys(records) & _plain_keys(members))) or _holding(
        members, _keys_of(members)
    ):
        return False

    def identities(some: Sequence[Record]) -> set[tuple[str, ...]]:
        return {tuple(text_of(record.get(field)) for field in fields) for record in some}

    counts_anew = any(identities([record]) <= identities(_members([record], key)) for record in records)
    return not counts_anew and 2 * len(identities(members) & identities(records)) > len(identities(members))


def _identifying(keys: Iterable[object]) -> list[object]:
    return [key for key in keys if _IDENTIFYING.search(plain(str(key)))]


def _are_rows(records: Sequence[Record], parents: Sequence[object], key: object, options: ReadOptions) -> bool:
    """Whether the records are the rows of a table with a parent column, so that any children are only copies."""
    if all(is_root_marker(text_of(record.get(k)), options.root_marker) for k in parents for record in records):
        return False
    members = _members(records, key)
    if not _refer_to_each_other(records, parents):
        return not (members and _plain_keys(members) & _plain_keys(records))
    shared = [k for k in _keys_of(members) if k not in parents and _IDENTIFYING.fullmatch(plain(str(k)))]
    are_copies = not shared or any(_texts(members, [k]) <= _texts(records, [k]) for k in shared)
    return are_copies or not _texts(members, parents)


def _refer_to_each_other(records: Sequence[Record], parents: Sequence[object]) -> bool:
    """Whether some record's parent is another of the records."""
    others = [key for key in _plain_keys(records) if key not in parents]
    named = {text for text in _texts(records, parents) if not is_root_marker(text)}
    is_copy = any(isinstance(record.get(key), Mapping | list) and record[key] for key in parents for record in records)
    return len(records) > 1 and (is_copy or not named.isdisjoint(_texts(records, others)))


def _walk(place: str, roots: Sequence[Record], keys: list[object]) -> Unnested:
    found = Unnested([], [], keys)
    entered = set[int]()
    waiting = [(root, -1) for root in reversed(roots)]
    while waiting:
        record, holder = waiting.pop()
        row = len(found.records)
        if not isinstance(record, Mapping):
            raise InputError(
                f"{place}, row {row + 1}: the child {quoted(record)} is no record; write each child as one"
            )
        for key in keys if len(keys) == 1 else [key for key in reversed(list(record)) if key in keys]:
            children = [record[key]] if _has_only_child(record, key) else record.get(key) or []
            if not isinstance(children, list | tuple):
                raise InputError(
                    f"{place}, row {row + 1}: {quoted(key)} holds {quoted(children)}; make it a list of children"
                )
            if children and id(record) in entered:
                raise InputError(
                    f"{place}, row {row + 1}: this record came before, but a node has one parent; list it once"
                )
            waiting += ((child, row) for child in reversed(children))
        entered.add(id(record))
        found.records.append(record)
        found.enclosing.append(holder)
    return found


def _keys_of(records: Iterable[Record]) -> list[object]:
    return list(dict.fromkeys(chain.from_iterable(records)))


def _parent_keys(keys: Sequence[object]) -> list[object]:
    return [keys[column] for column in parent_titles(map(str, keys))]


def _plain_keys(records: Sequence[Record]) -> set[object]:
    """Return the keys that hold a plain value, such as a name, in some record."""
    kinds = (list, tuple, Mapping, type(None))
    return {key for key in _keys_of(records) if any(not isinstance(record.get(key), kinds) for record in records)}


def _holding(records: Sequence[Record], keys: Sequence[object]) -> list[object]:
    return [key for key in keys if any(are_records(record.get(key)) for record in records)]


def _members(records: Sequence[Record], key: object) -> list[Record]:
    lists = (record[key] for record in records if are_records(record.get(key)))
    return [member for member in chain.from_iterable(lists) if isinstance(member, Mapping)]


def _texts(records: Sequence[Record], keys: Sequence[object]) -> set[str]:
    return {text_of(record.get(key)) for key in keys for record in records} - {""}
