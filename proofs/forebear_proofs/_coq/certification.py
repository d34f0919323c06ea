"""Puts a saved index and its source before the proved checker, and words what it finds.

`columns_of` is trusted to copy the parents, the table, the labels and the depths. The rest may be wrong: the checker
tests the intervals and the hints before it relies on them.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from forebear._core.forest import Forest
from forebear._errors import InputError
from forebear._index.comparison import Mismatch, matched_rows, remarks
from forebear._index.index import Index
from forebear._kernels.engine import Array
from forebear._labeling.decoder import Decoder
from forebear_proofs._coq.checker import Checker, Columns


class PythonAtFault(Exception):
    """The checker refuses what Python computed, and has not judged the index."""


def compare(checker: Checker, index: Index, saved: Mapping[str, Any], forest: Forest) -> Sequence[str]:
    """Do what `comparison.compare` does, but leave labels and depths to the checker. `saved` is the file's metadata."""
    rows = matched_rows(index, forest)
    columns = columns_of(index, saved, forest.parents, rows)
    name = forest._describe
    match checker.answer(columns):
        case "Passed", [nodes] if nodes == len(forest):
            return remarks(index, forest, rows)
        case "NoLabel", [node]:
            raise Mismatch(f"{name(node)} has {columns.labels[node]}, which is no label")
        case "OutsideParent", [node]:
            parent = name(columns.parents[node])
            raise Mismatch(f"the label of {name(node)} does not put it under its parent, {parent}")
        case "NotBefore", [node, sibling]:
            raise Mismatch(f"the labels of {name(node)} and its sibling {name(sibling)} overlap")
        case "WrongDepth", [node]:
            parent_depth = columns.depths[columns.parents[node]] if columns.parents[node] >= 0 else None
            place = "is a root" if parent_depth is None else f"its parent has depth {parent_depth:,}"
            raise Mismatch(f"{name(node)} has depth {columns.depths[node]:,} in the index, but {place}")
        case "DecodesTo", [node, start, stop]:
            raise PythonAtFault(
                f"the label {columns.labels[node]} of {name(node)} stands for [{start}, {stop}), "
                f"but Python decodes it as [{columns.starts[node]}, {columns.stops[node]})"
            )
        case word, integers:
            raise PythonAtFault(f"the checker answers {word} {integers} to the columns that Python gave it")


def columns_of(index: Index, saved: Mapping[str, Any], parents: Array, rows: Array) -> Columns:
    """Copy what the checker reads from the index and its source. `rows` has the index's row for each node."""
    tiers = [[*tier, tier[2]] for tier in saved["tiers"]] if saved["version"] == 1 else saved["tiers"]
    labels, depths = (np.asarray(index._columns[title])[rows].tolist() for title in ("label", "depth"))
    starts, stops = _intervals(index.decoder, index.labels[rows])
    order = np.lexsort((starts, parents))
    return Columns(
        [saved["lowest"], saved["limit"], saved["span"]],
        [number for tier in tiers for number in tier],
        parents.tolist(),
        list(map(int, labels)),  # beyond 64 bits they are saved as text
        depths,
        *(column.tolist() for column in (starts, stops, order, np.argsort(order))),
    )


def _intervals(decoder: Decoder, labels: Array) -> tuple[Array, Array]:
    """Decode the labels. From the first integer that is no label the intervals are empty, which never passes."""
    try:
        return decoder.interval(labels)
    except InputError:
        starts, stops, stray = decoder._universe.intervals_of(labels)
        starts[stray:] = stops[stray:] = 0
        return starts, stops
