"""Records that hold a list of their children."""

from collections.abc import Sequence

import numpy as np

from forebear._kernels.engine import Array
from forebear._readers.columns.matching import match
from forebear._readers.columns.values import are_empty
from forebear._readers.shapes import edges
from forebear._readers.shapes.faults import Note
from forebear._readers.shapes.rows import Nodes, Rows
from forebear_spec.forests import NO_PARENT


def link(rows: Rows, note: Note) -> Nodes:
    """Give each record the one that holds it as its parent. A record at the top may still name a parent by its id."""
    parents = numbered_through([np.asarray(part.table.enclosing) for part in rows.parts])
    if rows.have("parent") and rows.have("id"):
        links, is_top = rows.texts("parent"), parents == NO_PARENT
        named, orphans, _ = edges.resolved(rows, links, match(rows.ids, links).rows, note)
        if rows.reading.links or (named == parents)[~is_top].all():
            if rows.reading.missing_parents == "error" and len(orphans):
                raise edges.unknown_parent(rows, links, orphans, "add a record for it")
            names_another = (named >= 0) & (named != np.arange(len(rows))) & ~are_empty(links)
            parents = np.where(names_another, named, parents)
    return identified(rows, parents, note)


def numbered_through(parents: Sequence[Array]) -> Array:
    """Join the parents of several tables, in each of which the rows count from 0."""
    sizes, each = list(map(len, parents)), np.concatenate(parents)
    return np.where(each < 0, NO_PARENT, each + np.repeat(np.cumsum([0, *sizes[:-1]]), sizes))


def identified(rows: Rows, parents: Array, note: Note) -> Nodes:
    """Make a node of each row. The ids are the rows' own if each has a distinct one, and else their positions."""
    if not any("id" in part.roles for part in rows.parts):
        return Nodes(parents, None, rows.names)
    faulty = np.union1d(np.flatnonzero(are_empty(rows.ids)), match(rows.ids).repeats)
    if not faulty.size:
        return Nodes(parents, rows.ids, rows.names)
    trouble = f"the id {rows.id(faulty[0])} is repeated" if rows.ids[faulty[0]].as_py() else "the record has no id"
    if "id_column" in rows.reading.given:
        raise rows.fault(faulty[0], trouble, "give each record its own")
    note(f"{rows.where(faulty[0])}: {trouble}, so the nodes are numbered in document order")
    return Nodes(parents, None, rows.names)
