"""The attributes and the text that `keep` asks for, gathered without a Python object for each."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np

from forebear._core import shape
from forebear._core.forest import Forest
from forebear._errors import InputError, option, quoted
from forebear._kernels.engine import Array
from forebear._readers import limits
from forebear._readers.options import ReadOptions

if TYPE_CHECKING:
    from forebear._arrow import Column

EVERYTHING = "*"
TEXT, TAIL = "text()", "tail()"
"""The keys of the text after an element's start tag and after its end tag, each up to the next tag."""

MARK = "\0"
"""It stands before each value, and in the text for each tag. XML has no such character."""

_UNWANTED = -1
_NAMES_SHOWN = 12


class Values:
    """An attribute takes 9 bytes beside its own, so an element pays nothing for those that it lacks."""

    def __init__(self, options: ReadOptions) -> None:
        self._required = [name.removeprefix("@") for name in options.keep]
        asked = dict.fromkeys([*self._required, *options.keep_if_present])
        self._wants_all = EVERYTHING in self._required
        self._named = [name for name in asked if name not in (EVERYTHING, TEXT, TAIL)]
        self.wants_text = self._wants_all or TEXT in asked or TAIL in asked
        self.wants_attributes = self._wants_all or bool(self._named)
        self.defaulted: dict[str, None] = {}
        """The wanted attributes that a DTD has a default for."""

        self._code_of: dict[str, int] = {}
        self._owners, self._codes, self._attributes = array("i"), array("i"), bytearray()
        self._text = bytearray()

    def wants(self, attribute: str) -> bool:
        is_namespace = attribute == "xmlns" or attribute.startswith("xmlns:")  # no attribute, to XPath
        return not is_namespace and (self._wants_all or attribute in self._named)

    def add_attributes(self, first: int, ends: Array, pairs: Sequence[str], place: str) -> None:
        """`pairs` has names and values by turns. Those of element `first + i` end at `ends[i]`."""
        names = pairs[0::2]
        self._number(dict.fromkeys(names), place)
        codes = np.fromiter(map(self._code_of.__getitem__, names), shape.NODE, len(names))
        owners = np.repeat(np.arange(first, first + len(ends), dtype=shape.NODE), np.diff(ends, prepend=0) // 2)
        wanted = codes != _UNWANTED
        self._owners.frombytes(owners[wanted].tobytes())
        self._codes.frombytes(codes[wanted].tobytes())
        self._attributes += MARK.join(["", *compress(pairs[1::2], wanted.tolist())]).encode()

    def add_text(self, pieces: Iterable[str]) -> None:
        """The character data in document order, with a MARK for each start tag and each end tag."""
        self._text += "".join(pieces).encode()

    def join(self, later: "Values", first: int, place: str) -> None:
        """`first` is the number that the first of the later elements gets."""
        self._number(later._code_of, place)
        codes = np.array([self._code_of[name] for name in later._code_of], shape.NODE)
        self._owners.frombytes((np.asarray(later._owners) + first).tobytes())
        self._codes.frombytes(codes[np.asarray(later._codes)].tobytes())
        self._attributes += later._attributes
        self._text += later._text
        self.defaulted |= later.defaulted

    def columns(self, forest: Forest) -> dict[str, "Column"]:
        """An Arrow array for each kept name, null where an element has no such value. It can be called once."""
        found = [name for name, code in self._code_of.items() if code != _UNWANTED]
        for name in self._required:
            if name in self._named and name not in found:
                raise self._absent(name)
        names = found if self._wants_all else [name for name in self._named if name in found]
        text = self._text_columns(forest) if self.wants_text else {}  # first, since it needs the most room to work
        return (self._attribute_columns(names, len(forest)) if names else {}) | text

    def _number(self, names: Iterable[str], place: str) -> None:
        """A wanted name's code is its place among all names."""
        for name in names:
            if name not in self._code_of:
                self._code_of[name] = len(self._code_of) if self.wants(name) else _UNWANTED
        if self._wants_all and len(self._code_of) > limits.MOST_KEPT_ATTRIBUTES:
            raise InputError(
                f"{place}: attributes have more than the limit of {limits.MOST_KEPT_ATTRIBUTES:,} different names; "
                f"in place of {option('keep', EVERYTHING)}, name those to keep"
            )

    def _attribute_columns(self, names: Sequence[str], count: int) -> dict[str, "Column"]:
        from forebear._arrow import take

        values, owners, codes = _drained(self._attributes), np.asarray(self._owners), np.asarray(self._codes)
        entries = ((name, np.flatnonzero(codes == self._code_of[name])) for name in names)
        return {name: _spread(take(values, own), owners[own], count) for name, own in entries}

    def _text_columns(self, forest: Forest) -> dict[str, "Column"]:
        from forebear._arrow import lengths_and_bytes, take

        # Before an element's start tag come those of all earlier elements, and the end tags of all but its ancestors.
        start_tags = 2 * np.arange(len(forest), dtype=shape.NODE) - (forest.depths - 1)
        end_tags = start_tags + 2 * shape.sizes_of(forest.parents, forest._order) - 1
        texts = _drained(self._text)
        has_text = lengths_and_bytes(texts)[0] > 0
        tags_of = {TEXT: start_tags, TAIL: end_tags}
        return {key: take(texts, np.where(has_text[tags], tags, -1)) for key, tags in tags_of.items()}

    def _absent(self, name: str) -> InputError:
        others = [other for other in self._code_of if other.partition(":")[0] != "xmlns"]
        others.sort(key=lambda other: other.rpartition(":")[2].casefold() != name.casefold())
        listed = ", ".join(map(quoted, others[:_NAMES_SHOWN])) + (" and more" if len(others) > _NAMES_SHOWN else "")
        return InputError(
            f"no element has the attribute {quoted(name)}; "
            + (f"keep some of {listed}, or the text" if others else "there are none at all, so keep only the text")
            + f" with {option('keep', TEXT)}"
        )


def _drained(marked: bytearray) -> "Column":
    """What follows each mark, as an Arrow array. The bytes move there, to be held only once."""
    import pyarrow as pa

    mark = MARK.encode()
    offsets, letters, done = np.empty(marked.count(mark) + 1, np.int64), bytearray(), 0
    while piece := marked[: limits.MIB]:
        del marked[: limits.MIB]
        marks = np.flatnonzero(np.frombuffer(piece, np.uint8) == ord(mark))
        offsets[done : done + len(marks)] = len(letters) + marks - np.arange(len(marks))
        letters += piece.replace(mark, b"")
        done += len(marks)
    offsets[done] = len(letters)
    return pa.Array.from_buffers(pa.large_string(), done, [None, pa.py_buffer(offsets.data), pa.py_buffer(letters)])


def _spread(values: "Column", owners: Array, count: int) -> "Column":
    """A column of `count` entries with these values at these rows. Each distinct value is held once."""
    import pyarrow as pa

    from forebear._arrow import from_numbers, to_numbers

    coded = values.dictionary_encode()
    # The system gives memory only to those pages of zeros that are written to.
    codes, present = np.zeros(count, np.min_scalar_type(-len(coded.dictionary))), np.zeros(count, bool)
    codes[owners], present[owners] = to_numbers(coded.indices), True
    return pa.DictionaryArray.from_arrays(from_numbers(codes, present), coded.dictionary, safe=False)
