"""Holding an index against its source. The marker is not run again: the saved labels themselves are certified."""

from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc

from forebear._arrow import Column, coded, from_numbers, lengths_and_bytes, take, to_numbers
from forebear._as_typed import is_spellings_name, spellings_name
from forebear._core.certify import certify
from forebear._core.forest import Forest
from forebear._errors import InvariantError, quoted
from forebear._index.changes import rows_by_id
from forebear._index.file.columns import ids_of, plain_texts
from forebear._index.file.kept import kept_column
from forebear._index.file.types import type_name, uncoded
from forebear._index.index import Index
from forebear._index.kept_values import differing, in_saved_type, shown, source_names
from forebear._kernels.engine import Array, Mask
from forebear._readers.origin import Origin


class Mismatch(Exception):
    """The first way in which the source is not what the index says."""


def compare(index: Index, forest: Forest) -> Sequence[str]:
    """Raise Mismatch unless the index has the forest's nodes and depths, and labels that are right for it.

    Returns the differences that change no answer.
    """
    rows = matched_rows(index, forest)
    if (node := _first(pc.not_equal(from_numbers(index.depths[rows]), from_numbers(forest.depths)))) is not None:
        raise Mismatch(
            f"{forest._describe(node)} has depth {forest.depths[node]:,} in the source "
            f"and {index.depths[rows[node]]:,} in the index"
        )
    try:
        certify(forest, index.labels[rows], index.decoder._universe, max_depth=index.decoder.max_depth)
    except InvariantError as error:
        raise Mismatch(f"the label of {error.step} is wrong for its place ({error.invariant} fails)") from None
    return remarks(index, forest, rows)


def matched_rows(index: Index, forest: Forest) -> Array:
    """The row of each node. Raises Mismatch unless ids, names and kept values agree. It looks at no label or depth."""
    if len(index) != len(forest):
        raise Mismatch(f"the index has {len(index):,} nodes and the source has {len(forest):,}")
    rows = _rows_of(index, forest)
    saved, names = uncoded(take(index._columns["name"], rows)), plain_texts(forest._names, len(forest))
    is_compared = from_numbers(~_has_unread_name(index)[rows])
    if (node := _first(pc.and_(pc.not_equal(saved, names), is_compared))) is not None:
        raise Mismatch(f"{forest._describe(node)} has the name {quoted(saved[node].as_py())} in the index")
    values = _kept_as_saved(index, forest)
    for name, title in index._metadata.kept.items():
        _match_kept(name, take(index._columns[title], rows), values.get(name), forest)
    return rows


def remarks(index: Index, forest: Forest, rows: Array) -> Sequence[str]:
    """The differences that are no mismatch."""
    found, metadata = [], index._metadata
    if not np.array_equal(rows, np.arange(len(rows))):
        found.append("the source lists its nodes in another order")
    if index.lines is not None and forest.lines is not None and not np.array_equal(index.lines[rows], forest.lines):
        found.append("some nodes are now on other lines than the index says")
    is_unread = _has_unread_name(index)[rows]
    if is_unread.any() and _is_named(plain_texts(forest._names, len(forest)))[is_unread].any():
        found.append("the source has names that the index was saved without; label it again to search by them")
    kept = Origin.of(forest).kept
    names = source_names(metadata, kept)
    for name, theirs in names.items():
        if (kind := type_name(kept_column(name, kept[theirs]).type)) != (saved := metadata.types[metadata.kept[name]]):
            found.append(f"{quoted(name)} has the same values, but as {kind} in the source and {saved} in the index")
    others = [name for name in kept if name not in names.values() and not is_spellings_name(name)]
    return found + [f"the index does not keep {quoted(name)}" for name in others]


def _has_unread_name(index: Index) -> Mask:
    """For each row, whether it is from an input in which the release of version 1 found no name. We find more."""
    if index._metadata.version > 1:
        return np.zeros(len(index), bool)
    columns = index._columns
    files = to_numbers(coded(columns["file"]).indices) if "file" in columns else np.zeros(len(index), np.int32)
    return ~np.isin(files, files[_is_named(columns["name"])])


def _is_named(names: Column) -> Mask:
    return lengths_and_bytes(uncoded(names))[0] > 0


def _kept_as_saved(index: Index, forest: Forest) -> dict[str, Column | None]:
    """The source's kept columns and their spellings, under the index's names and in its types where they allow."""
    metadata, kept, columns = index._metadata, Origin.of(forest).kept, dict[str, Column | None]()
    for name, theirs in source_names(metadata, kept).items():
        columns[name], columns[spellings_name(name)] = in_saved_type(kept, theirs, metadata.types[metadata.kept[name]])
    return columns


def _match_kept(name: str, saved: Column, values: Column | None, forest: Forest) -> None:
    """Raise Mismatch unless the source has the saved values under this name."""
    if values is None:
        if saved.null_count < len(saved):
            raise Mismatch(f"the index keeps {quoted(name)}, and the source has no such column or attribute")
    elif (node := _first(from_numbers(differing(saved, values)))) is not None:
        texts = (shown(column[node : node + 1])[0] for column in (saved, values))
        was, now = (quoted(text.as_py()) if text.is_valid else "no value" for text in texts)
        raise Mismatch(f"for {quoted(name)}, {forest._describe(node)} has {now} in the source and {was} in the index")


def _rows_of(index: Index, forest: Forest) -> Array:
    """The row of each node of the forest, by id: a table may be exported again in another order."""
    rows = rows_by_id(index._columns["id"], ids_of(forest))
    if (node := _first(from_numbers(rows < 0))) is not None:
        raise Mismatch(f"{forest._describe(node)} is not in the index")
    return rows


def _first(is_wrong: Column) -> int | None:
    return next((position.as_py() for position in pc.indices_nonzero(is_wrong)), None)
