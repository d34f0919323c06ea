"""Updating an index: match the changed source with it by id, refuse what would mislead, and label it again."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import Column, lengths_and_bytes, take, to_numbers
from forebear._as_typed import is_spellings_name, spellings_name
from forebear._core.columns import ArrowColumn
from forebear._core.forest import Forest
from forebear._errors import InputError, option, quoted
from forebear._ids import as_integers, of_one_type
from forebear._index.changes import NO_ROW, rows_by_id
from forebear._index.file.columns import ids_of, plain_texts
from forebear._index.file.metadata import UPDATABLE_VERSION, Contents, Metadata
from forebear._index.file.types import type_name, uncoded
from forebear._index.id_rows import IdRows
from forebear._index.index import Index
from forebear._index.kept_values import differing, in_saved_type, source_names
from forebear._index.storage import contents_of
from forebear._kernels.engine import Array
from forebear._kernels.watch import Watch
from forebear._labeling.labeling import NO_LABEL, Labeling, relabeled
from forebear._readers.columns.matching import are_among
from forebear._readers.origin import Origin
from forebear._readers.reading import Reading

_LEAST_SHARED = 0.1
"""The share of the smaller side's ids that the index and the source must have in common."""

_OWN_KEYWORDS = ("id_column", "name_column")
"""They name a node's own columns. The other keywords name those that give the hierarchy."""

_AFRESH = "label the source afresh"


class Update(NamedTuple):
    labeling: Labeling
    old_rows: Array
    """The row that each node had in the old index, or NO_ROW."""


def update(index: Index | Labeling, forest: Forest | Sequence[int] | Array) -> Labeling:
    """Label a changed forest with the decoder of an index or labeling that was made with `bits`, keeping most labels.

    Nodes are matched by id; in a plain list of parents, a node's id is its number. Any nodes may have been added,
    removed, moved or renamed. If the old labels are still right, none changes. The result is checked as `label`'s is.

    Read the source with the same keywords as before, such as `keep`; only `integer_ids` carries over.
    `Index.changes_since` lists the differences. Time and memory are about linear in the size of the forest.

    Raises InputError if the index was made without `bits`, either side has no ids of its own or they share almost none,
    the names or a kept column are gone, a guess has taken the place of the columns that were named for the hierarchy,
    or the forest would not fit the decoder even if it were labeled afresh.

    >>> import forebear
    >>> old = forebear.label(forebear.Forest([-1, 0], ids=["tools", "saws"]), bits=31)
    >>> new = update(old, forebear.Forest([-1, 0, 0], ids=["tools", "axes", "saws"]))
    >>> new.decoder == old.decoder, new.labels[[0, 2]].tolist() == old.labels.tolist()
    (True, True)
    """
    if isinstance(index, Index):
        old = index._contents
    elif isinstance(index, Labeling):
        old = contents_of(index)
    else:
        raise InputError(f"update takes an Index or a Labeling, not {quoted(index)}; open a file with forebear.load")
    forest = forest if isinstance(forest, Forest) else Forest(forest)
    labeling = updated(old, forest, logging.getLogger("forebear").warning).labeling
    labeling._origin = index._origin
    return labeling


def updated(old: Contents, forest: Forest, note: Callable[[str], None]) -> Update:
    """`update`, with each thing that the user might not expect handed to `note`.

    The old labels need no certificate, since they are only wishes to the marker. The new ones get theirs.
    """
    refuse_unless_updatable(old.metadata)
    if has_only_positions(forest):
        raise InputError(
            "the source's nodes have no ids but their positions, which shift when it changes; "
            f"give each node an id of its own, or {_AFRESH}"
        )
    conformed, reading = forest._snapshot(), _reading_to_store(old.metadata.reading, Origin.of(forest).reading, note)
    if reading and reading.integer_ids:
        conformed.ids = ArrowColumn(as_integers(ids_of(forest), forest._describe))
    elif reading and isinstance(forest._ids, range):  # the caller's numbers, and no reader's
        conformed.ids = ArrowColumn(ids_of(forest))
    old_rows = _matched(old, conformed, note)
    _refuse_lost_names(old, forest, old_rows)
    Origin(kept=_same_columns(old, forest, note), reading=reading).attach(conformed)

    old_labels = np.append(to_numbers(old.columns["label"]), NO_LABEL)[old_rows]
    labeling = relabeled(conformed, old.metadata.decoder, old_labels, Watch(enabled=True))
    if labeling is None:
        raise InputError(
            f"the forest, now of {len(forest):,} nodes and depth {forest.depth:,}, no longer fits the index's labels "
            f"of {old.metadata.decoder.bits} bits; {_AFRESH}, with more {option('bits')} if it asks for them"
        )
    labeling.forest, labeling._previous_checksum = forest, old.metadata.checksum
    return Update(labeling, old_rows)


def refuse_unless_updatable(metadata: Metadata) -> None:
    """Raise InputError for an index that no source could update."""
    if metadata.is_xml:
        raise InputError(f"the index is of XML, whose only ids are positions, which shift when it changes; {_AFRESH}")
    if not metadata.is_updatable:
        raise InputError(
            f"the index was made without {option('bits')}, so its labels leave no room to grow; "
            f"{_AFRESH} with {option('bits', 31)}, and update that index from then on"
        )
    if metadata.is_numbered:
        raise InputError(
            "the index's source had no ids, so its nodes are numbered by their positions, which match no real ids; "
            f"give each node an id of its own, and {_AFRESH}"
        )


def has_only_positions(forest: Forest) -> bool:
    """Whether a reader found no ids, and numbered the nodes itself."""
    return isinstance(forest._ids, range) and (Origin.of(forest).is_xml or Origin.of(forest).reading is not None)


def _reading_to_store(old: Reading | None, new: Reading | None, note: Callable[[str], None]) -> Reading | None:
    """The source's reading, or the index's if it has none. Raises InputError if a guess overrules named columns."""
    if old is None or new is None:
        return new or old
    before, now = _by_role(old), _by_role(new)
    others = [role for role in before | now if before.get(role, "").casefold() != now.get(role, "").casefold()]
    named, named_now = ([each for each in one.given if each not in _OWN_KEYWORDS] for one in (old, new))
    if named and not named_now and (links := [role for role in others if role not in ("id", "name")]):
        raise InputError(
            f"the index was read with {_listed(before, links)} and the source, by a guess, with {_listed(now, links)}; "
            f"read it with {option(named[0])} too, or {_AFRESH}"
        )
    if others:
        note(f"the index was read with {_listed(before, others)}, and is now read with {_listed(now, others)}")
    return replace(new, integer_ids=old.integer_ids) if new.integer_ids is None else new


def _by_role(reading: Reading) -> dict[str, str]:
    columns = {role: column for role, column in reading.columns.items() if column is not None}
    return {role: " > ".join(map(quoted, each if isinstance(each, list) else [each])) for role, each in columns.items()}


def _listed(columns: dict[str, str], roles: list[str]) -> str:
    return ", ".join(f"{role} {columns[role]}" for role in roles if role in columns) or f"no {roles[0]} column"


def _matched(old: Contents, forest: Forest, note: Callable[[str], None]) -> Array:
    """The old row of each node. Raises InputError if an id is repeated, or hardly any is found."""
    saved, ids = old.columns["id"], ids_of(forest)
    old_rows = rows_by_id(saved, ids)
    found = old_rows[old_rows != NO_ROW]
    new_ids = take(ids, np.flatnonzero(old_rows == NO_ROW))
    if len(pc.unique(new_ids)) < len(new_ids) or np.bincount(found, minlength=1).max() > 1:
        _refuse_repeated(ids, "source")
    if len(saved) and len(found) < max(1, _LEAST_SHARED * min(len(saved), len(ids))):
        raise InputError(
            f"the source has {len(ids):,} ids and the index {len(saved):,}, but they share {len(found) or 'none'}; "
            f"see that it is the right file and that {option('id_column')} is as before, or {_AFRESH}"
        )
    if len(found) < len(saved):
        removed = take(saved, np.flatnonzero(np.bincount(found, minlength=len(saved)) == 0))
        if are_among(*of_one_type(removed, ids)).any():
            _refuse_repeated(saved, "index")
    if len(saved) and saved.type != ids.type:
        was, now = ("integers" if pa.types.is_integer(each.type) else "text" for each in (saved, ids))
        note(f"the ids were {was} and are now {now}; change the type of that column in your database")
    if old.metadata.version == UPDATABLE_VERSION and Origin.of(forest).reading and IdRows(saved).are_rows:
        note(f"the index's ids are 0, 1, 2, … in order; if its source had no ids, these are positions: {_AFRESH}")
    return old_rows


def _refuse_repeated(ids: Column, side: str) -> None:
    counts = pc.value_counts(ids)
    repeated = counts.field("values")[int(np.argmax(to_numbers(counts.field("counts"))))].as_py()
    raise InputError(f"the id {quoted(repeated)} is repeated in the {side}; an update needs each node to have its own")


def _refuse_lost_names(old: Contents, forest: Forest, old_rows: Array) -> None:
    """Raise InputError if the source has no names, or if a guess has put the ids or other values in their place."""
    saved = uncoded(old.columns["name"])
    if not lengths_and_bytes(saved)[0].any():
        return
    names, before, now = plain_texts(forest._names, len(forest)), old.metadata.reading, Origin.of(forest).reading
    are_lost = not lengths_and_bytes(names)[0].any()
    if now and "name_column" not in now.given and now.name != (before.name if before else None):
        is_doubtful = now.name is not None and (before is not None or now.name == now.id)
        found = old_rows != NO_ROW
        are_lost |= is_doubtful and np.mean(~differing(take(saved, old_rows), names)[found]) < _LEAST_SHARED
    if are_lost:
        raise InputError(
            f"the index has names and the source has none; say which column has them with {option('name_column')}, "
            f"or {_AFRESH}"
        )


def _same_columns(old: Contents, forest: Forest, note: Callable[[str], None]) -> dict[str, Column]:
    """The forest's values of the columns that the index keeps, and of no other. Raises InputError if one is gone."""
    kept, columns = Origin.of(forest).kept, {}
    names = source_names(old.metadata, kept)
    for name, title in old.metadata.kept.items():
        if is_spellings_name(name):  # it comes and goes with the values of its column
            continue
        if name not in names:
            raise InputError(
                f"the index keeps the column {quoted(name)} and the source, as read, has none; "
                f"restore it under that title (in Python, also read it with keep={quoted(name)}), or {_AFRESH}"
            )
        if names[name] != name:
            note(f"the source's column {quoted(names[name])} is kept as {quoted(name)}, as in the index")
        columns[name], spellings = in_saved_type(kept, names[name], kind := old.metadata.types[title])
        if spellings is not None:
            columns[spellings_name(name)] = spellings
        if (new_kind := type_name(columns[name].type)) != kind:
            note(f"{quoted(name)} was {kind} and is now {new_kind}; change the type of that column in your database")
    for name in kept:
        if name not in names.values() and not is_spellings_name(name):
            note(f"the index does not keep {quoted(name)}, and an update adds no column")
    return columns
