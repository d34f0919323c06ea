"""A row for each path, such as A > B > C or a/b/c. A node's parent is its path without the last part."""

import numpy as np
import pyarrow.compute as pc

from forebear._arrow import Column, from_numbers, lengths_and_bytes, take, to_numbers
from forebear._errors import InputError, quoted
from forebear._kernels.engine import Array
from forebear._readers import limits
from forebear._readers.columns.matching import ABSENT, Matches, are_among, match
from forebear._readers.columns.spellings import without_zero_fractions
from forebear._readers.columns.values import are_empty, as_text, joined
from forebear._readers.shapes.faults import Note
from forebear._readers.shapes.path_forms import JOINT, Paths, joints_in, last_parts, paths_in, prefixes_of
from forebear._readers.shapes.rows import Nodes, Rows


def link(rows: Rows, note: Note) -> Nodes:
    found = [paths_in(part.column("path"), part.texts("id"), part.reading) for part in rows.parts]
    typed = joined([paths.typed for paths in found])
    if not rows.reading.are_ancestors and (empty := np.flatnonzero(are_empty(typed))).size:
        raise rows.fault(empty[0], "the row has no path", "give it one, or remove it", "no path")
    return link_paths(rows, Paths(joined([paths.keys for paths in found]), typed, found[0].separator), note)


def link_paths(rows: Rows, paths: Paths, note: Note) -> Nodes:
    """Link each path to its prefix. A repeated path is the same node, and a prefix without a row becomes one."""
    keys, are_ancestors = paths.keys, rows.reading.are_ancestors and rows.reading.shape == "paths"
    _refuse_long_paths(rows, keys)
    ids, names = _ids(rows, paths.typed), last_parts(keys)
    names = names if rows.names is None else pc.if_else(from_numbers(are_empty(rows.names)), names, rows.names)
    matches, own = match(keys, prefixes_of(keys)), None
    if len(matches.repeats):
        own = _distinct_rows(rows, matches, note)
        keys, ids, names = take(keys, own), take(ids, own), take(names, own)
        matches = match(keys, prefixes_of(keys))

    parents, distinct = matches.rows, np.arange(len(rows)) if own is None else own
    implied, mentions = _implied(rows, keys, orphans := np.flatnonzero(parents == ABSENT))
    if len(implied):
        added = last_parts(implied) if are_ancestors else pc.replace_substring(implied, JOINT, paths.separator)
        keys, names, ids = joined([keys, implied]), joined([names, last_parts(implied)]), joined([ids, added])
        orphans, parents = np.append(orphans, np.arange(len(parents), len(keys))), np.resize(parents, len(keys))
        wanted = prefixes_of(take(keys, orphans))
        inner = np.append(np.flatnonzero(to_numbers(pc.is_in(keys, value_set=wanted.unique()))), ABSENT)
        parents[orphans] = inner[match(take(keys, inner[:-1]), wanted).rows]  # only those few keys are hashed
    parents[are_empty(keys)] = ABSENT  # the path "/" is its own prefix

    origins = np.append(distinct, distinct[mentions])
    if (empty := np.flatnonzero(are_empty(ids))).size:
        raise rows.fault(origins[empty[0]], "the row has no id", "give it one, or remove it")
    if (matches := match(ids)).repeats.size:
        node = matches.repeats[0]
        repeated, other = quoted(ids[node].as_py()), rows.where(origins[matches.firsts[node]])
        if are_ancestors and node >= len(distinct):
            raise rows.fault(origins[node], f"the ancestors of {repeated} differ from those at {other}", "mend one row")
        trouble = f"the id {repeated} is repeated from {other}, with another path"
        raise rows.fault(origins[node], trouble, "give each node its own")
    if len(implied):
        row, lacking = origins[len(distinct)], f"the ancestor {quoted(ids[len(distinct)].as_py())} has no row"
        if rows.reading.missing_parents == "error":
            raise rows.fault(row, lacking, "add a row for it")
        if are_ancestors:
            others = f", as do {len(implied) - 1:,} more" if len(implied) > 1 else ""
            note(f"{rows.where(row)}: {lacking}, and becomes a node{others}")
    return Nodes(parents, ids, names, own, distinct[mentions])


def _ids(rows: Rows, typed: Column) -> Column:
    """Return each row's id, which is its path as typed in a table that has no column of ids."""
    if not any(has_ids := ["id" in part.roles for part in rows.parts]):
        return without_zero_fractions(typed)
    return as_text(pc.if_else(from_numbers(np.repeat(has_ids, list(map(len, rows.parts)))), rows.ids, typed))


def _refuse_long_paths(rows: Rows, keys: Column) -> None:
    """Refuse a path beyond the limits, since each missing prefix would get an id about as long as the path."""
    is_long = joints_in(keys) >= limits.MOST_PARTS
    is_long |= lengths_and_bytes(keys)[0] > limits.LONGEST_PATH
    if is_long.any():
        limit = f"{limits.MOST_PARTS:,} parts or {limits.LONGEST_PATH // 1024} KiB"
        trouble = f"the path is longer than the limit of {limit}"
        raise rows.fault(int(np.argmax(is_long)), trouble, "give ids and parents instead")


def _distinct_rows(rows: Rows, matches: Matches, note: Note) -> Array:
    """Return the first row of each path. A later row with the same path must have nothing to add."""
    firsts, repeats = matches.firsts, matches.repeats
    differ = to_numbers(pc.not_equal(take(rows.ids, repeats), take(rows.ids, firsts[repeats])))
    if differ.any():
        row = repeats[np.argmax(differ)]
        trouble = f"the path is repeated from {rows.where(firsts[row])}, with another id"
        raise rows.fault(row, trouble, "remove a row", "repeated path")
    if difference := rows.first_difference(repeats, firsts[repeats]):
        key, row = difference
        trouble = f"the path is repeated from {rows.where(firsts[row])}, with another value of {quoted(key)}"
        raise rows.fault(row, f"{trouble}, and a node keeps only one", "total the rows of each path first")
    others = f", and {len(repeats) - 1:,} more" if len(repeats) > 1 else ""
    note(f"{rows.where(repeats[0])}: skipped a row that repeats an earlier path{others}")
    return np.flatnonzero(matches.is_first)


def _implied(rows: Rows, keys: Column, orphans: Array) -> tuple[Column, Array]:
    """Return the prefixes that have no row, each after its own prefix, and for each the first row below it."""
    room = max(limits.FREE_PREFIXES, limits.PREFIX_RATIO * len(lengths_and_bytes(keys)[1]))
    depths = joints_in(take(keys, orphans))
    found, mentions, frontier, below = [], [], keys[:0], orphans[:0]
    for depth in range(int(depths.max(initial=0)), 0, -1):  # the deepest first, so that each prefix comes once
        joining = orphans[depths == depth]
        frontier, below = prefixes_of(joined([frontier, take(keys, joining)])), np.append(below, joining)
        frontier, below = take(frontier, order := np.argsort(below, kind="stable")), below[order]
        stays = match(frontier).is_first & ~are_empty(frontier)
        frontier, below = frontier.filter(from_numbers(stays)), below[stays]
        found.append(frontier)
        mentions.append(below)
        if (room := room - len(lengths_and_bytes(frontier)[1])) < 0:
            raise InputError(
                f"{rows.parts[0].table.place}: the prefixes that have no row would take more than the limit of "
                f"{limits.FREE_PREFIXES // limits.MIB} MiB and {limits.PREFIX_RATIO} times the size of the paths; "
                "give ids and parents instead"
            )
    prefixes, below = joined(found), np.concatenate([orphans[:0], *mentions])
    if not len(prefixes):
        return prefixes, below
    order = np.lexsort([lengths_and_bytes(prefixes)[0], below])
    order = order[~are_among(prefixes, keys)[order]]
    return take(prefixes, order), below[order]
