"""From tables, each with a complete Reading, to a forest. A shape follows the reading, and never guesses or advises."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from forebear._core.forest import Forest
from forebear._errors import InputError
from forebear._readers.reading import Shape
from forebear._readers.shapes import checks, closure, edges, levels, nested, nested_sets, outlines, paths
from forebear._readers.shapes.faults import Note
from forebear._readers.shapes.parts import Part
from forebear._readers.shapes.rows import Nodes, Rows

_LINKERS: Mapping[Shape, Callable[[Rows, Note], Nodes]] = {
    "edges": edges.link,
    "paths": paths.link,
    "levels": levels.link,
    "outline": outlines.link,
    "indents": outlines.link,
    "nested sets": nested_sets.link,
    "closure table": closure.link,
    "nested records": nested.link,
}


def forest_of(parts: Sequence[Part], note: Note) -> tuple[Forest, list[checks.Disagreement]]:
    """Link the rows of all the tables into one forest, and tell where other columns contradict it."""
    if not parts:
        return Forest([], ids=[]), []
    rows = Rows(parts)
    link = _LINKERS[rows.reading.shape]
    for part in rows.parts:
        if _LINKERS[part.reading.shape] != link:
            raise InputError(
                f"{rows.parts[0].table.place} is read as {rows.reading.shape} and {part.table.place} as "
                f"{part.reading.shape}, and their ids do not mix; label them apart"
            )
    nodes = link(rows, note) if len(rows) else Nodes(np.empty(0, np.int32), rows.ids, rows.names)
    forest = rows.forest(nodes)
    checks.check(rows, forest, note)
    return forest, list(checks.disagreements(rows, nodes, forest, note))
