"""Updating an index: match the changed source with it by id, refuse what would mislead, and label it again."""

import logging
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import Column, lengths_and_bytes, take, to_numbers
from forebear._as_typed import is_spellings_name, spellings_name
from forebear._core.forest import Forest
from forebear._errors import InputError, option, quoted
from forebear._index.changes import NO_ROW, differing, of_one_type, rows_by_id
from forebear._index.file.columns import ids_of
from forebear._index.file.kept import kept_column
from forebear._index.file.metadata import Contents, Metadata
from forebear._index.file.types import as_type, type_name, type_named, uncoded
from forebear._index.index import Index
from forebear._index.storage import contents_of
from forebear._kernels.engine import Array
from forebear._kernels.watch import Watch
from forebear._labeling.labeling import NO_LABEL, Labeling, relabeled
from forebear._readers.columns.matching import are_among
from forebear._readers.origin import Origin

_LEAST_SHARED = 0.1
"""The share of the smaller side's ids that the index and the source must have in common."""

_AFRESH = "label the source afresh"


class Update(NamedTuple):
    labeling: Labeling
    old_rows: Array
    """The row that each node had in the old index, or NO_ROW."""


def update(index: Index | Labeling, forest: Forest | Sequence[int] | Array) -> Labeling:
    """Label a changed forest with the decoder of an index or labeling that was made with `bits`, keeping most labels.

    Nodes are matched by id; in a plain list of parents, a node's id is its number. Any nodes may have been added,
    removed, moved or renamed. If the old labels are still right, none changes. The result is checked as `label`'s is.

    The new index keeps the same columns, so read the source with the same `keep`. `Index.changes_since` lists the
    differences. Time and memory are about linear in the size of the forest, however little has changed.

    Raises InputError if the index was made without `bits`, the source has no ids of its own or shares almost none with
    the index, a kept column is gone, or the forest would not fit the decoder even if it were labeled afresh.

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
    """`update`, with each thing that the user might not expect handed to `note`."""
    refuse_unless_updatable(old.metadata)
    if has_only_positions(forest):
        raise InputError(
            "the source's nodes have no ids but their positions, which shift when it changes; "
            f"give each node an id of its own, or {_AFRESH}"
        )
    old_rows = _matched(old, forest, note)
    conformed = forest._snapshot()
    replace(Origin.of(forest), kept=_same_columns(old, forest, note)).attach(conformed)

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


def has_only_positions(forest: Forest) -> bool:
    """Whether a reader found no ids, and numbered the nodes itself."""
    return isinstance(forest._ids, range) and (Origin.of(forest).is_xml or Origin.of(forest).reading is not None)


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
    if len(saved) and pa.types.is_integer(saved.type) and not pa.types.is_integer(ids.type):
        note("the ids were integers and are now text; change the type of that column in your database")
    return old_rows


def _refuse_repeated(ids: Column, side: str) -> None:
    counts = pc.value_counts(ids)
    repeated = counts.field("values")[int(np.argmax(to_numbers(counts.field("counts"))))].as_py()
    raise InputError(f"the id {quoted(repeated)} is repeated in the {side}; an update needs each node to have its own")


def _same_columns(old: Contents, forest: Forest, note: Callable[[str], None]) -> dict[str, Column]:
    """The forest's values of the columns that the index keeps, and of no other. Raises InputError if one is gone."""
    if forest._names is None and lengths_and_bytes(uncoded(old.columns["name"]))[0].any():
        raise InputError(
            f"the index has names and the source has none; say which column has them with {option('name_column')}, "
            f"or {_AFRESH}"
        )
    columns = {}
    for name, title in old.metadata.kept.items():
        if is_spellings_name(name):  # it comes and goes with the values of its column
            continue
        if name not in Origin.of(forest).kept:
            raise InputError(
                f"the index keeps the column {quoted(name)} and the source, as read, has none; "
                f"restore it and read it with {option('keep', name)}, or {_AFRESH}"
            )
        columns[name], kind = kept_column(name, Origin.of(forest).kept[name]), old.metadata.types[title]
        if spellings_name(name) in Origin.of(forest).kept:
            columns[spellings_name(name)] = Origin.of(forest).kept[spellings_name(name)]
        else:
            columns[name] = _in_type_if_possible(columns[name], kind)
        if (new_kind := type_name(columns[name].type)) != kind:
            note(f"{quoted(name)} was {kind} and is now {new_kind}; change the type of that column in your database")
    for name in Origin.of(forest).kept:
        if name not in columns and not is_spellings_name(name):
            note(f"the index does not keep {quoted(name)}, and an update adds no column")
    return columns


def _in_type_if_possible(column: Column, kind: str) -> Column:
    """A text file's column gets its type from its values, so the loss of one row can change it."""
    if type_name(column.type) != kind:
        with suppress(pa.ArrowException):
            converted = as_type(uncoded(column), type_named(kind))
            if not differing(converted, column).any():
                return converted
    return column
