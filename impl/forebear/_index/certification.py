"""Recovers an index's parents from its labels and depths, and has the proved check judge all three.

Anyone can compute a checksum, so this is what ties an answer to the file. The recovery needs no proof: whatever it
gets wrong, the check refuses.
"""

from typing import NamedTuple

import numpy as np

from forebear._arrow import to_numbers, to_texts
from forebear._core.certificate import ACCEPTED
from forebear._core.certify import first_fault
from forebear._core.columns import sealed
from forebear._core.shape import NO_NODE, NODE
from forebear._errors import quoted
from forebear._index.file.metadata import Contents, damaged
from forebear._index.file.types import is_text
from forebear._index.questions.preorder import Preorder
from forebear._kernels.engine import Array


class Certified(NamedTuple):
    parents: Array
    depths: Array
    preorder: Preorder


def certified(contents: Contents, labels: Array) -> Certified:
    """The forest that an index's labels and depths stand for. If there is none, raises a Refusal that names a node."""

    def node(row: int) -> str:
        return f"node {quoted(contents.columns['id'][int(row)].as_py())}"

    decoder, depths = contents.metadata.decoder, to_numbers(contents.columns["depth"])
    _refuse_unlike_columns(contents, labels)
    if len(wrong := np.flatnonzero((depths < 1) | (depths > min(len(depths), decoder.max_depth)))):
        raise damaged(f"{node(wrong[0])} has the depth {depths[wrong[0]]:,}, which its forest cannot have")
    starts, stops, stray = decoder._universe.intervals_of(labels, narrow=True)
    if stray >= 0:
        raise damaged(f"{node(stray)} has the label {labels[stray]}, which is none of its decoder's")

    preorder = Preorder(decoder, labels, depths, starts, stops)
    parents, before = _parents_and_siblings(preorder.all.rows, preorder.all.depths)
    row = first_fault(parents, depths, labels, decoder._universe, before, decoder.max_depth)
    if row == ACCEPTED:
        return Certified(sealed(parents), depths, preorder)
    if len(bearers := np.flatnonzero(labels == labels[row])) > 1:
        raise damaged(f"{node(bearers[0])} and {node(bearers[1])} have the same label")
    if before[row] != NO_NODE and starts[row] < stops[before[row]]:
        raise damaged(f"{node(before[row])} and {node(row)} have the same depth, but their labels overlap")
    raise damaged(f"{node(row)} has the depth {depths[row]:,}, but its label does not put it under a node one level up")


def _refuse_unlike_columns(contents: Contents, labels: Array) -> None:
    """`load` sees to this, but a pickle holds the labels twice, and its columns can have any length and type."""
    columns, saved = contents.columns, contents.columns["label"]
    if {len(column) for column in columns.values()} != {len(labels)} or to_numbers(columns["depth"]).dtype != NODE:
        raise damaged("its columns differ in length, or its depths are no 32-bit integers")
    saved_labels = np.array(list(map(int, to_texts(saved))), object) if is_text(saved.type) else to_numbers(saved)
    if len(wrong := np.flatnonzero(saved_labels != labels)):
        raise damaged(f"node {quoted(columns['id'][int(wrong[0])].as_py())} has two different labels")


def _parents_and_siblings(rows: Array, depths: Array) -> tuple[Array, Array]:
    """Each row's parent and the sibling before it, or NO_NODE, from the rows in preorder and their depths.

    The parent is the nearest earlier node one level up.
    """
    count = len(rows)
    keys = np.sort(depths.astype(np.int64) * count + np.arange(count))
    by_level = np.append(rows[keys % count], NO_NODE)
    above = np.searchsorted(keys, keys - count) - 1
    is_first_child = np.diff(above, prepend=-2) != 0
    parents, before = np.empty(count, NODE), np.empty(count, NODE)
    parents[by_level[:-1]] = by_level[above]
    before[by_level[:-1]] = np.where(is_first_child, NO_NODE, np.roll(by_level, 1)[:-1])
    return parents, before
