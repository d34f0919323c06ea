"""A row for each node, with its id and its parent's: which row a parent means, and what a parent without a row is."""

import unicodedata

import numpy as np
import pyarrow.compute as pc

from forebear._arrow import Column, coded, from_numbers, from_texts, take, to_numbers, to_texts
from forebear._errors import quoted
from forebear._kernels.engine import Array
from forebear._readers.columns.matching import ABSENT, are_among, match
from forebear._readers.columns.spellings import (
    FAILED_LOOKUP,
    FRACTION,
    LOSSY_FLOAT,
    are_like,
    is_root_marker,
    whole_number,
    whole_numbers,
)
from forebear._readers.columns.titles import listed
from forebear._readers.columns.values import are_empty, joined, rows_with
from forebear._readers.reading import Settings
from forebear._readers.shapes.faults import Fault, Kind, Note
from forebear._readers.shapes.parts import Part
from forebear._readers.shapes.rows import Nodes, Rows, blanks
from forebear_spec.forests import NO_PARENT

_ROOTS_NAMED = 5
_VALUES_REPORTED = 100


def link(rows: Rows, note: Note) -> Nodes:
    """Find each row's parent among the ids. A parent that has no row becomes a root, or is an error."""
    links = rows.texts("parent")
    matches = match(rows.ids, links)
    if (empty := np.flatnonzero(are_empty(rows.ids))).size:
        raise rows.fault(empty[0], "the row has no id", "give it one, or remove it")
    if (repeats := matches.repeats).size:
        row, first = repeats[0], matches.firsts[repeats[0]]
        fix = "a graph with several parents for a node is not read, so remove a row"
        fix = "a node has one row, so remove one" if links[row] == links[first] else fix
        raise rows.fault(row, f"the id {rows.id(row)} is repeated from {rows.where(first)}", fix, "repeated id")

    parents, orphans, missing = resolved(rows, links, matches.rows, note)
    _make_own_parents_roots(rows, parents, orphans, note)
    if not len(orphans):
        _refuse_rootless(rows, links, parents)
        return Nodes(parents, rows.ids, rows.names)

    _refuse_orphans(rows, links, parents, orphans)
    roots, codes, mentions = added_roots(rows, orphans, missing, note)
    parents[orphans] = len(parents) + codes
    if (names := rows.names) is not None:
        names = joined([names, roots if names.equals(rows.ids) else blanks(len(roots))])
    return Nodes(np.append(parents, [NO_PARENT] * len(roots)), joined([rows.ids, roots]), names, added=mentions)


def marks_root(parent: str, settings: Settings, *, is_edge_list: bool = False) -> bool:
    """Whether a parent that is no row's id means "no parent". In a list of edges a root has no row, and may be 0."""
    if settings.null_marker or (is_edge_list and set(whole_number(parent) or "") == {"0"}):
        return parent in ("", *settings.null_marker, *settings.root_marker)
    return is_root_marker(parent, settings.root_marker)


def resolved(rows: Rows, links: Column, parents: Array, note: Note) -> tuple[Array, Array, Column]:
    """Complete the rows that the links match as typed.

    Returns each link's row; the rows whose link has none and marks no root; and the ids that those links mean.
    """
    unknown = np.flatnonzero(parents == ABSENT)
    encoded = coded(take(links, unknown))
    spellings, codes = encoded.dictionary, to_numbers(encoded.indices)
    # Among ids such as 1.1 and 1.10, the parent 1.0 is an id that is missing, not a way to write 1.
    is_exact = are_like(spellings, FRACTION).any() and are_like(rows.ids, FRACTION).any()
    meant = spellings if is_exact else whole_numbers(spellings)
    found = np.full(len(meant), ABSENT) if meant.equals(spellings) else match(rows.ids, meant).rows

    given = from_texts(rows.reading.root_marker)
    is_given = are_among(spellings, given) | are_among(meant, given)
    found[is_given] = NO_PARENT
    is_unmatched = (found == ABSENT) & ~is_given
    is_marker = np.zeros(len(meant), bool)
    words = to_texts(spellings.filter(from_numbers(is_unmatched)))
    is_edge_list = any(part.reading.is_edge_list for part in rows.parts)
    is_marker[is_unmatched] = [marks_root(word, rows.reading, is_edge_list=is_edge_list) for word in words]
    markers = {spellings[code].as_py(): unknown[codes == code] for code in np.flatnonzero(is_marker)[:2]}
    _note_markers(rows, markers, note)

    parents[unknown] = found[codes]
    if len(given):
        parents[to_numbers(pc.is_in(links, value_set=given))] = NO_PARENT
    is_orphan = (is_unmatched & ~is_marker)[codes]
    return parents, unknown[is_orphan], take(meant, codes[is_orphan])


def added_roots(rows: Rows, orphans: Array, missing: Column, note: Note) -> tuple[Column, Array, Array]:
    """Return the distinct ids among the missing ones, which of them each orphan has, and the first row with each."""
    encoded = coded(missing)
    roots, codes = encoded.dictionary, to_numbers(encoded.indices)
    named = listed(to_texts(roots[: _ROOTS_NAMED + 1]), most=_ROOTS_NAMED)
    if len(roots) == 1:
        note(f"{rows.where(orphans[0])}: the parent {named} has no row, and becomes a root")
    elif len(roots):
        note(f"{rows.where(orphans[0])}: {len(roots):,} parents have no row, and become roots: {named}")
    return roots, codes, orphans[np.unique(codes, return_index=True)[1]]


def unknown_parent(rows: Rows, links: Column, orphans: Array, fix: str, kind: Kind | None = None) -> Fault:
    others = f" ({len(orphans):,} rows have an unknown parent)" if len(orphans) > 1 else ""
    trouble = f"the parent {quoted(links[orphans[0]].as_py())} of {rows.id(orphans[0])} is no row's id{others}"
    return rows.fault(orphans[0], trouble, fix, kind, to_texts(take(links, orphans[:_VALUES_REPORTED])))


def _make_own_parents_roots(rows: Rows, parents: Array, orphans: Array, note: Note) -> None:
    """A row that is its own parent is a root. Beside roots that have no parent it may be a slip, as levels can show."""
    own = np.flatnonzero(parents == np.arange(len(parents), dtype=parents.dtype))
    if own.size and (roots := np.setdiff1d(np.flatnonzero(parents == NO_PARENT), orphans)).size:
        is_top = are_empty(rows.texts("second level"))
        if is_top[roots].all() and (slips := own[~is_top[own]]).size:
            raise rows.fault(
                slips[0], f"{rows.id(slips[0])} is its own parent, but has a second level", "mend its parent"
            )
        others = f" ({len(own):,} such rows in all)" if len(own) > 1 else ""
        fact = f"{rows.id(own[0])} is its own parent, and is taken for a root, though other roots have no parent"
        note(f"{rows.where(own[0])}: {fact}{others}")
    parents[own] = NO_PARENT


def _note_markers(rows: Rows, rows_of: dict[str, Array], note: Note) -> None:
    """Note marks of a root that may be meant otherwise: NA may be a region without a row, and 0 a node."""
    part = rows.parts[0]
    may_lack_rows = part.reading.is_edge_list or ("child" in str(part.reading.id).casefold() and part.links == [0])
    if len(rows_of) > 1:
        where = rows.where(list(rows_of.values())[-1][0])
        note(f"{where}: both {' and '.join(map(quoted, rows_of))} are taken to mean that there is no parent")
        return
    for marker, marked in rows_of.items():
        is_doubtful = may_lack_rows or marker == FAILED_LOOKUP
        if marker not in ("", *part.reading.null_marker) and len(marked) > 1 and is_doubtful:
            note(f"{rows.where(marked[0])}: {quoted(marker)} is taken to mean that there is no parent")


def _refuse_rootless(rows: Rows, links: Column, parents: Array) -> None:
    """Refuse rows of which none is a root, if a usual mark of one is an id here. Other cycles are found later."""
    if not (parents == NO_PARENT).any() and (marker := next(filter(is_root_marker, to_texts(links.unique())), None)):
        trouble = "no row is a root, so the parents form a cycle"
        raise rows.fault(rows_with(links, marker)[0], trouble, "make one of them a root", "no root", [marker])


def _refuse_orphans(rows: Rows, links: Column, parents: Array, orphans: Array) -> None:
    """Refuse parents without a row, unless the user makes them roots, or no row is one and yet the columns fit."""
    missing = take(links, orphans)
    if (lossy := orphans[are_like(missing, LOSSY_FLOAT)]).size:
        fix = "it was saved as a float, which loses digits, so export it as integers or text"
        raise unknown_parent(rows, links, lossy, fix)
    if rows.reading.missing_parents == "root":
        return
    has_roots, has_links = (parents == NO_PARENT).sum() > len(orphans), (parents >= 0).any()
    if has_links and _may_be_header(rows, links, orphans[0]):
        raise unknown_parent(rows, links, orphans, "", "doubtful header")
    if misspelling := _misspelling(rows.ids, missing):
        fix = f"ids are matched as typed, so write {quoted(misspelling[1])} if that is meant"
        raise unknown_parent(rows, links, np.roll(orphans, -misspelling[0]), fix)
    if not has_links or has_roots or rows.reading.missing_parents or _may_have_shifted(rows.locate(orphans[0])[0]):
        kind: Kind = "unknown parent" if has_links else "no parent found"
        raise unknown_parent(rows, links, orphans, "add a row for it", kind)


def _may_have_shifted(part: Part) -> bool:
    """Whether spaces divide the cells, and some rows have fewer: the cells after a blank one move left."""
    width = len(part.table.titles)
    counts = {sum(map(bool, row[:width])) for _, row in part.table.sample if not row[0].startswith("#")}
    return part.table.delimiter == " " and (
        len(counts) > 1 or not part.cells.suspects.keys().isdisjoint(part.cells.lines)
    )


def _may_be_header(rows: Rows, links: Column, row: int) -> bool:
    """Whether it is a first row of two words that no other row has."""
    part, row_in_part = rows.locate(row)
    node, parent = rows.ids[row].as_py(), links[row].as_py()
    if row_in_part or not part.table.is_headerless or part.reading.header is not None:
        return False
    is_alone = len(rows_with(links, node)) + len(rows_with(links, parent)) == 1
    return is_alone and not whole_number(node) and not whole_number(parent)


def _misspelling(ids: Column, missing: Column) -> tuple[int, str] | None:
    """Return the position of a missing parent that is nearly an id or an earlier missing parent, and that other one."""
    wanted = _loosely(missing)
    known = joined([ids.filter(pc.is_in(_loosely(ids), value_set=wanted)), missing])
    nearest = take(known, match(_loosely(known), wanted).rows)
    differing = np.flatnonzero(to_numbers(pc.not_equal(nearest, missing)))
    return (int(differing[0]), nearest[differing[0]].as_py()) if differing.size else None


def _loosely(texts: Column) -> Column:
    """Without regard to case, width, accents' form, and space or zeros in front."""
    if not to_numbers(pc.string_is_ascii(texts)).all():
        texts = from_texts([unicodedata.normalize("NFKC", text).casefold() for text in to_texts(texts)])
    return pc.ascii_ltrim(pc.ascii_trim_whitespace(pc.ascii_lower(texts)), "0")
