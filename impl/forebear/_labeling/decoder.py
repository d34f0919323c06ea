"""The decoder: from two labels, and nothing about the forest, to an answer."""

import json
from collections.abc import Mapping, Sequence
from functools import cache, cached_property, lru_cache
from numbers import Integral
from typing import TYPE_CHECKING, NoReturn, cast, overload

import numpy as np

from forebear._core.arithmetic import encloses
from forebear._core.decoding import TierTable, decode
from forebear._core.universe import Universe
from forebear._errors import InputError, quoted
from forebear._kernels.engine import Array, Mask, as_plain
from forebear._schemes import scheme_named
from forebear._schemes.interface import Parameters
from forebear._schemes.ladders.tight import is_usable_ladder

if TYPE_CHECKING:
    from forebear._labeling.adjacency import AdjacencyDecoder

Label = int | np.integer
Labels = Array | Sequence[int]

LARGEST_BOUND = 2**256

# Within these ranges, a decoder is built at once.
_RANGES = {
    "max_nodes": range(1, LARGEST_BOUND + 1),
    "max_depth": range(1, LARGEST_BOUND + 1),
    "precision": range(LARGEST_BOUND.bit_length() + 1),
    "span": range(1, 256 * LARGEST_BOUND),
}


class Decoder:
    """Answers from labels alone. Get one from a labeling, an index, `Decoder.from_json` or `forebear.decoder`.

    `scheme` is the scheme's name and `bits` the width that holds any label. Two decoders are equal if they have the
    same scheme and parameters. Every method raises InputError for an integer that is no label, and so does the
    constructor for parameters that the scheme does not allow.
    """

    def __init__(self, scheme: str, parameters: Mapping[str, object]) -> None:
        parameters = _validated(scheme, parameters)
        self.scheme = scheme
        self._parameters = tuple((name, _nested(value, tuple)) for name, value in parameters.items())
        self._universe = _universe_of(scheme, self._parameters)
        self.bits = self._universe.bits
        self.max_nodes: int = parameters["max_nodes"]
        self.max_depth: int = parameters["max_depth"]

    def __repr__(self) -> str:
        shown = (
            f"{len(value)} {name}" if isinstance(value, tuple) else f"{name}={value}"
            for name, value in self._parameters
        )
        return f"<Decoder {self.scheme}, {', '.join(shown)}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Decoder) and (self.scheme, self.parameters) == (other.scheme, other.parameters)

    def __hash__(self) -> int:
        return hash((self.scheme, frozenset(self._parameters)))

    def __reduce__(self) -> tuple[type["Decoder"], tuple[str, Parameters]]:
        return Decoder, (self.scheme, self.parameters)

    def to_json(self) -> str:
        """The decoder as one line of text, to store beside its labels. `Decoder.from_json` gives it back.

        >>> decoder("paper", max_nodes=1000, max_depth=8).to_json()
        '{"scheme": "paper", "parameters": {"max_nodes": 1000, "max_depth": 8}}'
        """
        return json.dumps({"scheme": self.scheme, "parameters": self.parameters})

    @staticmethod
    def from_json(text: str | bytes) -> "Decoder":
        """The decoder that `to_json` or `forebear label --json` wrote. Raises InputError for any other text."""
        try:
            fields = json.loads(text)
        except (TypeError, ValueError, RecursionError) as error:
            raise InputError(
                f"a stored decoder is the text that Decoder.to_json gives, and this is none: {error}"
            ) from None
        if not isinstance(fields, dict) or not {"scheme", "parameters"} <= fields.keys():
            raise InputError("a stored decoder is a JSON object with the keys 'scheme' and 'parameters'")
        return Decoder(fields["scheme"], fields["parameters"])

    @property
    def parameters(self) -> Parameters:
        """All that the decoder knows: `max_nodes` and `max_depth`; for `compact` also `precision` and `span`; for
        `tight` also `span` and `rungs`, which lists each tier's step, grid and width.
        """
        return cast(Parameters, {name: _nested(value, list) for name, value in self._parameters})

    @property
    def fitted(self) -> bool:
        """True if the decoder is fitted to one forest, False if it serves every forest within its bounds."""
        return self.parameters != scheme_named(self.scheme).for_family(self.max_nodes, self.max_depth)

    @cached_property
    def adjacency(self) -> "AdjacencyDecoder":
        """The decoder for `Labeling.adjacency_labels`."""
        from forebear._labeling.adjacency import AdjacencyDecoder

        return AdjacencyDecoder(self)

    @overload
    def interval(self, label: Label) -> tuple[int, int]: ...
    @overload
    def interval(self, label: Labels) -> tuple[Array, Array]: ...
    def interval(self, label: Label | Labels) -> tuple[int, int] | tuple[Array, Array]:
        """The half-open interval (start, stop) that a label stands for; for an array, the starts and the stops."""
        if is_integer(label):
            start, stop = decode(self._plain_table, int(label))  # type: ignore[arg-type]
            if stop <= start:
                self._refuse(label)
            return start, stop
        labels = as_labels(label)
        starts, stops, stray = self._universe.intervals_of(labels.ravel())
        if stray >= 0:
            self._refuse(labels.ravel()[stray], f" (at position {stray})")
        return starts.reshape(labels.shape), stops.reshape(labels.shape)

    @overload
    def is_ancestor(self, a: Label, b: Label) -> bool: ...
    @overload
    def is_ancestor(self, a: Labels, b: Label | Labels) -> Mask: ...
    @overload
    def is_ancestor(self, a: Label, b: Labels) -> Mask: ...
    def is_ancestor(self, a: Label | Labels, b: Label | Labels) -> bool | Mask:
        """Whether the node labeled `a` is an ancestor of the node labeled `b`. No node is its own ancestor.

        Arrays are compared pair by pair and broadcast as in numpy.
        """
        if is_integer(a) and is_integer(b):
            return encloses(*self.interval(a), *self.interval(b))
        outer, inner = paired(a, b)
        answers, are_labels = self._universe.compare(outer.ravel(), inner.ravel())
        if not are_labels:
            self.interval(outer)
            self.interval(inner)
        return answers.reshape(outer.shape)

    @cached_property
    def _plain_table(self) -> TierTable:
        return as_plain(self._universe.table)

    def _refuse(self, integer: object, place: str = "") -> NoReturn:
        raise InputError(
            f"{integer}{place} is no label of this decoder ({self.scheme}, at most {self.max_nodes:,} nodes, "
            f"depth {self.max_depth:,}); use the decoder that came with the labels"
        )


def decoder(scheme: str = "paper", *, max_nodes: int, max_depth: int) -> Decoder:
    """The decoder for all forests of at most `max_nodes` nodes and depth `max_depth`. It knows no forest.

    It reads the labels that `forebear.label` gives under the same scheme when it is given both bounds.

    Warning: it does NOT read the labels of "compact" or "tight" that were made without both bounds. Those are fitted to
    their forest, and this decoder would give wrong answers for them and no error, even with the same `max_nodes` and
    `max_depth`. Use `labeling.decoder` or `index.decoder`, or store one with `Decoder.to_json`.

    >>> decoder("compact", max_nodes=1000, max_depth=8).bits
    16
    """
    return Decoder(
        scheme, scheme_named(scheme).for_family(bound("max_nodes", max_nodes), bound("max_depth", max_depth))
    )


def _validated(scheme: str, parameters: object) -> Parameters:
    """The parameters in the scheme's order, as plain integers and lists. Raises InputError if no decoder has them."""
    scheme_named(scheme)
    names = _parameter_names(scheme)
    if not isinstance(parameters, Mapping) or set(parameters) != set(names):
        raise InputError(f"the parameters of the scheme {scheme} are {', '.join(names)}")
    plain = {name: _nested(parameters[name], list) for name in names}
    for name, value in plain.items():
        if not (
            is_usable_ladder(value, cast(int, plain["span"])) if name == "rungs" else _is_within(value, _RANGES[name])
        ):
            raise InputError(f"the parameters have an impossible value for {name}")
    return cast(Parameters, plain)


@cache
def _parameter_names(scheme: str) -> list[str]:
    return list(scheme_named(scheme).for_family(1, 1))


def _is_within(value: object, allowed: range) -> bool:
    return type(value) is int and value in allowed


def _nested(value: object, container: type, levels: int = 2) -> object:
    """The value with Python's integers for numpy's, and each list or tuple made anew as this type of container."""
    if isinstance(value, list | tuple) and levels:
        return container([_nested(entry, container, levels - 1) for entry in value])
    return int(value) if isinstance(value, np.integer) else value


def bound(name: str, value: object) -> int:
    """A user's `max_nodes` or `max_depth`, checked."""
    if not isinstance(value, Integral) or isinstance(value, bool) or not 1 <= int(value) <= LARGEST_BOUND:
        shown = "larger" if isinstance(value, int) and abs(value) > LARGEST_BOUND else quoted(value)
        raise InputError(f"{name} must be a whole number from 1 to 2^256, not {shown}")
    return int(value)


def is_integer(value: object) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool)


def as_labels(labels: object) -> Array:
    """An array of integers, with none rounded or wrapped on the way."""
    try:
        array = np.asarray(labels)
    except ValueError as error:
        raise InputError(f"labels are integers or arrays of integers: {error}") from None
    if array.dtype.kind in "iu":
        return array
    # numpy turns a list into floats if some integers need 64 unsigned bits and others do not.
    entries = np.asarray(labels, dtype=object)
    for entry in entries.flat:
        if not is_integer(entry):
            raise InputError(f"a label is an integer, not {quoted(entry)}")
    return np.array([int(entry) for entry in entries.flat], object).reshape(entries.shape)


def paired(a: object, b: object) -> tuple[Array, Array]:
    first, second = as_labels(a), as_labels(b)
    try:
        shape = np.broadcast_shapes(first.shape, second.shape)
    except ValueError:
        raise InputError(f"labels of the shapes {first.shape} and {second.shape} cannot be paired") from None
    return np.broadcast_to(first, shape), np.broadcast_to(second, shape)


@lru_cache(maxsize=1024)
def _universe_of(scheme: str, parameters: tuple[tuple[str, object], ...]) -> Universe:
    return scheme_named(scheme).universe(cast(Parameters, dict(parameters)))
