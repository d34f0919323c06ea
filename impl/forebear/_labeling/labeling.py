"""Labeling a forest: choose the decoder, run the marker under watch, and certify the result."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from forebear._core.certify import certify, certify_adjacency
from forebear._core.columns import frozen, sealed
from forebear._core.forest import Forest
from forebear._core.numbering import NO_LABEL as NO_LABEL
from forebear._errors import InputError, InvariantError, option, quoted
from forebear._kernels.engine import Array, Ints
from forebear._kernels.proved import reporting_wrong_sizes
from forebear._kernels.watch import Step, Watch
from forebear._labeling.decoder import Decoder, as_labels, bound
from forebear._labeling.renumbering import Renumbered, is_scattered
from forebear._labeling.stability import require_right_labels_to_stay
from forebear._output import SeenFile
from forebear._schemes import scheme_named
from forebear._schemes.ladders.tight import ladder_of
from forebear_spec import schemes, updates

if TYPE_CHECKING:
    from forebear._index import Index

CHECKS = ("final", "steps", "full")
MOST_NODES_FOR_FULL = 2_000

_MOST_BITS = 256


class Labeling:
    """The checked labels of one forest, as `forebear.label` returns them.

    `labels` has one non-negative integer for each node of `forest`, in input order: a read-only array of the narrowest
    unsigned type that holds `bits` bits, or of Python integers beyond 64. `decoder` reads them. `steps_checked` counts
    the marker's steps at which the spec was asserted. What is saved is the forest as it was when it was labeled.

    `room_left` is None unless the labels were made with `bits`, for `forebear.update`. Then it is the share of the
    decoder's line, from 0 to 1, that would be free if the forest were packed without gaps.
    """

    room_left: float | None = None
    _previous_checksum: str | None = None
    """That of the index from which these labels were updated."""
    _origin: SeenFile | None = None
    """The file from which that index was loaded."""

    def __init__(
        self, forest: Forest, labels: Array, decoder: Decoder, steps_checked: int, *, _before: Ints | None = None
    ) -> None:
        self._certified = forest._snapshot()
        self._labels: Array = frozen(as_labels(labels))
        self._decoder = decoder
        certify(self._certified, self._labels, decoder._universe, _before, max_depth=decoder.max_depth)
        self.forest = forest
        self.steps_checked = steps_checked

    def __repr__(self) -> str:
        return f"<Labeling of {len(self.labels):,} nodes, {self.decoder.scheme}, {self.bits} bits>"

    def __getstate__(self) -> dict[str, Any]:
        return {
            "forest": self._certified,
            "labels": self.labels,
            "decoder": self.decoder,
            "steps_checked": self.steps_checked,
            "room_left": self.room_left,
            "previous_checksum": self._previous_checksum,
        }

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        """A copy is certified again."""
        Labeling.__init__(self, state["forest"]._snapshot(), state["labels"], state["decoder"], state["steps_checked"])
        self.room_left, self._previous_checksum = state.get("room_left"), state.get("previous_checksum")

    @property
    def labels(self) -> Array:
        return self._labels

    @property
    def decoder(self) -> Decoder:
        return self._decoder

    @property
    def bits(self) -> int:
        return self.decoder.bits

    @property
    def adjacency_labels(self) -> Array:
        """Labels that also hold the depth, so that `decoder.adjacency` can tell parents from other ancestors."""
        return self._adjacency_labels

    @cached_property
    def _adjacency_labels(self) -> Array:
        joined = sealed(self.decoder.adjacency._join(self.labels, self._certified.depths))
        certify_adjacency(self._certified, self.labels, self.decoder.max_depth, joined)
        return joined

    def to_index(self) -> "Index":
        """The index that `save` would write and `forebear.load` return, with no file.

        >>> label([-1, 0, 0, 1]).to_index().ancestors(3)
        [0, 1]
        """
        from forebear._index import index_of

        return index_of(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write an index, as `.parquet` or `.csv`, for `forebear.load`. An old file is replaced whole or not at all.

        Raises InputError if the format cannot hold labels this wide, or if these labels are an update of that very file
        and another program has replaced it since it was loaded.
        """
        from forebear._index import save

        save(self, Path(path))


def label(
    forest: Forest | Sequence[int] | Array,
    scheme: str | None = None,
    *,
    check: str = "steps",
    max_nodes: int | None = None,
    max_depth: int | None = None,
    bits: int | None = None,
) -> Labeling:
    """Give each node one integer, such that two of them alone tell whether one node is an ancestor of the other.

    `forest` is a Forest, or the parent of each node with -1 for a root. `scheme` is "paper" (the default), "compact",
    "tight" (the shortest labels) or "interval". Given both `max_nodes` and `max_depth`, the labels are for
    `forebear.decoder` with the same bounds. A missing bound is taken from the forest, and "compact" and "tight" are
    then fitted to it. Only `labeling.decoder` reads fitted labels rightly, so store its `to_json()` beside them.

    With `bits`, the labels are below 2^bits and leave gaps, so that `forebear.update` can keep most of them when the
    forest changes. It implies "tight" and takes no bounds. 31 bits fit SQL's INTEGER, and 63, the most used, a BIGINT.

    `check` is "final" (a certificate that implies every answer), "steps" (also the proof's invariants at every step) or
    "full" (also the definitions, literally; at most 2,000 nodes). But for "full", time and memory are about linear.

    Raises InputError for a bad forest or argument, and InvariantError if a check fails.

    >>> labeling = label([-1, 0, 0, 1])
    >>> root, left, right, grandchild = labeling.labels
    >>> labeling.decoder.is_ancestor(root, grandchild), labeling.decoder.is_ancestor(right, grandchild)
    (True, False)
    """
    limits = {"max_nodes": max_nodes, "max_depth": max_depth, "bits": bits}
    return label_observed(forest, scheme, check=check, **limits, observer=None)


def label_observed(
    forest: Forest | Sequence[int] | Array,
    scheme: str | None,
    *,
    check: str = "steps",
    max_nodes: int | None = None,
    max_depth: int | None = None,
    bits: int | None = None,
    observer: Callable[[Step], None] | None,
) -> Labeling:
    """`label`, with each finished step handed to the observer. An observed marker runs as plain Python."""
    scheme = scheme_meant(scheme, check=check, max_nodes=max_nodes, max_depth=max_depth, bits=bits)
    if not isinstance(forest, Forest):
        forest = Forest(forest)
    if check == "full" and len(forest) > MOST_NODES_FOR_FULL:
        raise InputError(
            f"the check 'full' tries all pairs at every step, so it takes at most {MOST_NODES_FOR_FULL:,} nodes, "
            f"and this forest has {len(forest):,}; the check 'steps' implies the same answers"
        )
    steps: list[Step] = []

    def keep(step: Step) -> None:
        steps.append(step)
        if observer:
            observer(step)

    watch = Watch(enabled=check != "final", observer=keep if check == "full" else observer)
    if bits is None:
        labeling = _marked(forest, decoder_for(forest, scheme, max_nodes, max_depth), watch)
    else:
        labeling = _spread_out(forest, int(bits), watch)
    if check == "full":
        _check_literally(labeling, steps)
    return labeling


def scheme_meant(
    scheme: str | None, *, check: str, max_nodes: int | None, max_depth: int | None, bits: int | None
) -> str:
    """The scheme that these arguments of `label` ask for. Raises InputError if one is unknown or they conflict."""
    if scheme is None:
        scheme = "paper" if bits is None else "tight"
    scheme_named(scheme)
    if check not in CHECKS:
        raise InputError(f"there is no check {quoted(check)}; choose one of {', '.join(CHECKS)}")
    if bits is None:
        return scheme
    if not isinstance(bits, Integral) or isinstance(bits, bool) or not 1 <= int(bits) <= _MOST_BITS:
        raise InputError(f"{option('bits')} is a whole number from 1 to {_MOST_BITS}, such as 31, not {quoted(bits)}")
    if scheme != "tight":
        raise InputError(f"{option('bits')} works only with the scheme tight; leave out {option('scheme', scheme)}")
    if max_nodes is not None or max_depth is not None:
        raise InputError(
            f"{option('bits')} sets how far the forest can grow; "
            f"leave out {option('max_nodes')} and {option('max_depth')}"
        )
    return scheme


def _marked(forest: Forest, decoder: Decoder, watch: Watch) -> Labeling:
    marker = _labels_by_way_of_a_copy if is_scattered(forest) and not watch.observer else _labels_and_hint
    labels, before = marker(forest, decoder, watch)
    return Labeling(forest, sealed(labels), decoder, watch.steps if watch.enabled else 0, _before=before)


def _labels_and_hint(forest: Forest, decoder: Decoder, watch: Watch) -> tuple[Array, Ints]:
    placement = scheme_named(decoder.scheme).mark(forest, decoder.parameters, watch)
    return decoder._universe.labels_of(placement), placement.before


def _labels_by_way_of_a_copy(forest: Forest, decoder: Decoder, watch: Watch) -> tuple[Array, Ints]:
    copy = Renumbered(forest)
    try:
        labels, before = _labels_and_hint(copy.forest, decoder, watch)
    except InvariantError:
        _labels_and_hint(forest, decoder, Watch(enabled=watch.enabled))  # to name the node by its own number
        raise
    return copy.in_input_order(labels), copy.in_input_order(copy.old_numbers(before))


def _spread_out(forest: Forest, bits: int, watch: Watch) -> Labeling:
    from forebear._schemes.lasting.ladder import parameters_for

    decoder = Decoder("tight", parameters_for(forest, bits))
    if not updates.fits_bits(ladder_of(decoder.parameters), bits):
        raise InvariantError(updates.CLAIM, "fits_bits", "the start", {"bits": bits, **decoder.parameters})
    labeling = relabeled(forest, decoder, np.full(len(forest), NO_LABEL), watch)
    if labeling is None:
        raise InvariantError(updates.CLAIM, "fits_afresh", "the start", decoder.parameters)
    return labeling


def relabeled(forest: Forest, decoder: Decoder, old_labels: Array, watch: Watch) -> Labeling | None:
    """Labels for a decoder of `tight` that keep as many old ones as they can, or None if the forest does not fit.

    `old_labels` has an entry for each node, and NO_LABEL for a new one. If they are still right and any would change,
    that is an InvariantError.
    """
    from forebear._schemes.lasting.marker import mark

    ladder, universe = ladder_of(decoder.parameters), decoder._universe
    old_starts, old_stops, _ = universe.intervals_of(old_labels, narrow=True)
    with reporting_wrong_sizes(mark):
        marking = mark(forest, ladder, old_starts, old_stops, watch)
    if marking is None:
        require_right_labels_to_stay(forest, universe, old_labels, None)
        return None
    labels = sealed(np.asarray(marking.labels).astype(universe.dtype))
    labeling = Labeling(forest, labels, decoder, watch.steps if watch.enabled else 0, _before=marking.before)
    require_right_labels_to_stay(forest, universe, old_labels, labeling.labels)
    labeling.room_left = max(0.0, 1 - marking.least_span / ladder.span)
    return labeling


def decoder_for(forest: Forest, scheme: str, max_nodes: int | None, max_depth: int | None) -> Decoder:
    """The decoder that `label` would use. Raises InputError if the forest is outside a bound."""
    n = max(1, len(forest)) if max_nodes is None else bound("max_nodes", max_nodes)
    d = max(1, forest.depth) if max_depth is None else bound("max_depth", max_depth)
    if len(forest) > n:
        raise InputError(
            f"the forest has {len(forest):,} nodes, more than {option('max_nodes')} {n:,}; the first too many is "
            f"{forest._describe(n)}. Raise the bound or leave it out"
        )
    if forest.depth > d:
        raise InputError(
            f"the forest has depth {forest.depth:,}, more than {option('max_depth')} {d:,}; the first node too deep "
            f"is {forest._describe(int(np.argmax(forest.depths > d)))}. Raise the bound or leave it out"
        )
    if max_nodes is None or max_depth is None:
        return Decoder(scheme, scheme_named(scheme).for_forest(forest, n, d))
    return Decoder(scheme, scheme_named(scheme).for_family(n, d))


def _check_literally(labeling: Labeling, steps: Sequence[Step]) -> None:
    parents, labels, decoder = labeling.forest.parents.tolist(), labeling.labels.tolist(), labeling.decoder
    if labeling.room_left is None:
        scheme_named(decoder.scheme).check_literally(parents, decoder.parameters, labels, steps)
    elif not updates.are_right(ladder_of(decoder.parameters), parents, labels):
        raise InvariantError(updates.CLAIM, "are_right", "the end", decoder.parameters)
    answers = decoder.is_ancestor(labeling.labels[:, None], labeling.labels[None, :]).tolist()
    wrong = schemes.wrong_pair(parents, range(len(parents)), lambda u, v: answers[u][v])
    if wrong:
        raise InvariantError("The main theorem", "decides_ancestry", "the end", dict(zip("uv", wrong, strict=True)))
