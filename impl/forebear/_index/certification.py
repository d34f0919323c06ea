"""Recovers an index's parents from its labels and depths, and has the proved check judge all three.

Anyone can compute a checksum, so this is what ties an answer to the file. The recovery needs no proof: whatever it
gets wrong, the check refuses.
"""

from collections.abc import Callable
from contextlib import nullcontext
from typing import NamedTuple

import numpy as np

from forebear._arrow import to_numbers, to_texts
from forebear._core.certificate import ACCEPTED
from forebear._core.certify import first_fault
from forebear._core.columns import sealed
from forebear._core.shape import NO_NODE, NODE
from forebear._errors import InvariantError, quoted
from forebear._index.file.metadata import Contents, damaged
from forebear._index.file.types import is_text
from forebear._index.questions.preorder import Preorder
from forebear._kernels.engine import Array, forced, is_small
from forebear_spec import certificate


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
    # The check decodes them again, and the two passes over a small index must not add up to loading the compiler.
    with forced(compiled=False) if is_small(len(labels)) else nullcontext():
        starts, stops, stray = decoder._universe.intervals_of(labels, narrow=True)
    if stray >= 0:
        raise damaged(f"{node(stray)} has the label {labels[stray]}, which is none of its decoder's")

    preorder = Preorder(decoder, labels, depths, starts, stops)
    parents, before = _parents_and_siblings(preorder.all.rows, preorder.all.depths)
    if first_fault(parents, depths, labels, decoder._universe, before, decoder.max_depth) != ACCEPTED:
        raise damaged(_first_misfit(starts.tolist(), stops.tolist(), depths.tolist(), node))
    return Certified(sealed(parents), depths, preorder)


def _first_misfit(starts: list[int], stops: list[int], depths: list[int], node: Callable[[int], str]) -> str:
    """Say which node, from left to right, is the first that does not fit those before it.

    The check stops at a node too, but that may be a sound one, to which a misfit has given a wrong parent.
    """
    around: list[int] = []
    for row in sorted(range(len(depths)), key=lambda row: (starts[row], -stops[row])):
        while around and stops[around[-1]] <= starts[row]:
            around.pop()
        if around and (starts[around[-1]], stops[around[-1]]) == (starts[row], stops[row]):
            return f"{node(around[-1])} and {node(row)} have the same label, or labels of the same interval"
        if around and stops[around[-1]] < stops[row]:
            return f"the intervals of {node(around[-1])} and {node(row)} cross"
        around.append(row)
        if depths[row] != len(around):
            return f"{node(row)} has the depth {depths[row]:,}, but the labels put it at the depth {len(around):,}"
    raise InvariantError(certificate.CLAIM, "is_certified", "the recovery of the parents", {})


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
