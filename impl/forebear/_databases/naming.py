"""Finds the table and the columns that the user means, and names what a sync adds beside them."""

import hashlib
import re
from typing import NamedTuple

from forebear._databases.engines.interface import Engine, Name, Relation, quote
from forebear._errors import InputError, option, quoted

_PART = r'"(?:[^"]|"")+"|[^".][^.]*'
_QUALIFIED = re.compile(rf"(?:({_PART})\.)?({_PART})")


class Beside(NamedTuple):
    """The names of what is added. Each is the table's own, with an ending."""

    descendants: Name
    ancestors: Name
    settings: Name
    tiers: Name
    b_tree: Name


def beside(engine: Engine, table: Name) -> Beside:
    endings = "_descendants", "_ancestors", "_forebear", "_forebear_tiers", "_forebear_index"
    return Beside(*(Name(table.schema, _with_ending(table.name, ending, engine.longest_name)) for ending in endings))


def title_for(engine: Engine, title: str) -> str:
    """Return the name in the database of a column of an index."""
    return _with_ending("kept_" * (title in engine.reserved_titles) + title, "", engine.longest_name)


def _with_ending(name: str, ending: str, longest: int) -> str:
    """PostgreSQL would cut a long name off, and so make two names one. A hash of the whole keeps them apart."""
    if len((name + ending).encode()) <= longest:
        return name + ending
    ending = f"_{hashlib.sha256(name.encode()).hexdigest()[:8]}{ending}"
    return name.encode()[: longest - len(ending)].decode(errors="ignore") + ending


def table_meant(engine: Engine, text: str, *, may_be_new: bool) -> Name:
    """Return the table with exactly this name, or the one that it names as `schema.table`, with or without quotes."""
    _refuse_unspeakable(text, "table")
    schema, name = _parts(text)
    schemas = [each for each in engine.schemas() if schema and engine.folded(each) == engine.folded(schema)]
    path = engine.search_path()
    readings = [(path, text)] + [(schemas if schema else path, name)] * (name != text)
    found = [table for places, each in readings if (table := _first_found(engine, places, each))]
    if len(found) > 1:
        choices = " or ".join(f"{quote(each.schema)}.{quote(each.name)}" for each in found)
        raise InputError(f"{quoted(text)} could be either of two tables; write {choices}")
    if found:
        return found[0]
    if not may_be_new:
        hint = "; in PostgreSQL, names that were not quoted are in lower case"
        raise InputError(
            f"there is no table {quoted(text)}" + hint * (not engine.ignores_case and text != text.lower())
        )
    if schema and not schemas:
        raise InputError(f"there is no schema {quoted(schema)}; if the dot is part of the name, write {quote(text)}")
    if not schemas and not path:
        raise InputError(f"the search path has no schema in which to create {quoted(text)}; write schema.table")
    if len(name.encode()) > engine.longest_name:
        raise InputError(f"the name {quoted(name)} is longer than the database's limit of {engine.longest_name} bytes")
    return Name((schemas or path)[0], name)


def _parts(text: str) -> tuple[str | None, str]:
    if not (parts := _QUALIFIED.fullmatch(text)):
        return None, text
    return parts[1] and _unquoted(parts[1]), _unquoted(parts[2])


def _unquoted(part: str) -> str:
    return part[1:-1].replace('""', '"') if part.startswith('"') else part


def _first_found(engine: Engine, schemas: list[str], name: str) -> Name | None:
    return next((found.name for schema in schemas if (found := engine.find(Name(schema, name)))), None)


def column_meant(table: Relation, title: str, keyword: str) -> str:
    """Return the column with this title, or else the only one whose title differs from it by case alone."""
    _refuse_unspeakable(title, "column")
    alike = [each for each in table.types if each.casefold() == title.casefold()]
    if title not in alike and len(alike) != 1:
        raise InputError(f"{listing(table)}, but no column {quoted(title)}; give {option(keyword)} one of them")
    return title if title in alike else alike[0]


def listing(table: Relation) -> str:
    return f"it has the columns {', '.join(map(quoted, table.types))}"


def _refuse_unspeakable(name: object, what: str) -> None:
    """Raise InputError for what no statement could contain."""
    if not isinstance(name, str) or not re.fullmatch("[^\0\ud800-\udfff]+", name):
        raise InputError(f"{quoted(name)} cannot be the name of a {what}")
