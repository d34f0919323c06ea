"""The total of a value over every subtree."""

import decimal
import math
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from numbers import Integral, Real
from typing import Any

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, to_numbers
from forebear._errors import InputError, quoted
from forebear._index.file.types import is_text
from forebear._index.questions.given import entries_of
from forebear._index.questions.joins import Nodes, fold, spans_under
from forebear._index.questions.masks import filled
from forebear._index.questions.walker import Walker
from forebear._kernels.engine import Array

_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN, traps=[])
_MISSING = ("NoneType", "NAType")


def totals(walker: Walker, nodes: Nodes, numbers: Array, rows: Array) -> Array:
    """For every node, the sum of the numbers whose rows are at or under it. The row -1 is under no node."""
    with adding():
        if numbers.dtype.kind != "f":
            return _narrowed(walker.totals(rows, numbers))
        own, sums = np.zeros(len(nodes) + 1, numbers.dtype), np.empty(len(nodes), numbers.dtype)
        np.add.at(own, rows, numbers)
        sums[nodes.rows] = fold(np.add, own[nodes.rows], *spans_under(nodes, nodes, inclusive=True), empty=0)
        return sums


@contextmanager
def adding() -> Iterator[None]:
    """Within it, Decimals add up exactly, and floats reach infinity or NaN without a warning."""
    with np.errstate(over="ignore", invalid="ignore"), decimal.localcontext(_EXACT):
        yield


def given_numbers(values: object, ids: object) -> tuple[Array, object]:
    """A caller's values as numbers, with 0 for a missing one; and their ids, or None if they go by row."""
    if isinstance(values, set | frozenset) or isinstance(ids, set | frozenset):
        raise InputError("the values and their ids must be in an order, which a set has not")
    if isinstance(values, Mapping):
        if ids is not None:
            raise InputError("a mapping has its own ids; leave out ids")
        keys = list(values)
        return _numbers(list(values.values()), lambda position: f"the value of {quoted(keys[position])}"), keys
    numbers = _numbers(entries_of(values, "the values"), lambda position: f"the value at position {position:,}")
    if "pandas" not in sys.modules or not isinstance(values, sys.modules["pandas"].Series):
        return numbers, ids
    # Whether pandas tells NaN from a missing value depends on its version and on the type of the Series.
    return np.where(numbers == numbers, numbers, np.zeros_like(numbers)), _ids_in(values.index) if ids is None else ids


def _ids_in(index: Any) -> object:  # noqa: ANN401 (pandas is no dependency)
    """The ids in the index of a pandas Series, or None if it only numbers the rows.

    A filter or a sort leaves row numbers behind that look like ids, so an index that could be either is refused.
    """
    if index.name is not None or index.dtype.kind not in "iu":
        return index.to_series()
    if not np.array_equal(index, np.arange(len(index))):
        raise InputError("the unnamed index of this Series could hold ids or row numbers; say whose values with ids=…")
    return None


def kept_numbers(column: Column, place: Callable[[int], str], *, exact: bool) -> Array:
    """A kept column as numbers, with 0 for a missing one. Text is read as floats or, if `exact`, as Decimals."""
    if not is_text(column.type):
        return _numbers(column, place)
    texts = column.dictionary_encode(null_encoding="encode")
    codes, distinct = to_numbers(texts.indices), [_number_in(text, exact) for text in texts.dictionary.to_pylist()]
    return _numbers(distinct, lambda code: place(int(np.argmax(codes == code)))).take(codes)


def _number_in(text: str | None, exact: bool) -> object:
    """The number that a text spells; None if it is blank, and the text itself if it spells none."""
    if text is None or not text.strip():
        return None
    if text.isascii() and "_" not in text:  # Python alone would read 1_2 as 12
        for kind in int, _decimal_in if exact else float:
            with suppress(ValueError):
                return kind(text)
    return text


def _decimal_in(text: str) -> decimal.Decimal:
    """The number as typed, if it is within the range of floats. An exact sum with 1e999999999 would fill the memory."""
    return decimal.Decimal(text if 0 < abs(float(text)) < math.inf else float(text))


def _numbers(entries: Column | list[Any], place: Callable[[int], str]) -> Array:
    """The entries as integers, doubles or Decimals. `place` says where an entry is, for a refusal."""
    if not isinstance(entries, list):
        if pa.types.is_floating(entries.type):
            return filled(entries.cast(pa.float64()), 0)
        if pa.types.is_integer(entries.type) or pa.types.is_boolean(entries.type):
            return filled(entries, 0)
        entries = entries.to_pylist()
    entries = [0 if type(entry).__name__ in _MISSING else entry for entry in entries]
    kinds = set(map(type, entries))
    if strangers := {kind for kind in kinds if not issubclass(kind, Real | np.bool_ | decimal.Decimal)}:
        position = next(position for position, entry in enumerate(entries) if type(entry) in strangers)
        raise InputError(f"{place(position)} is {quoted(entries[position])}, and only numbers can be totalled")
    inexact = {kind for kind in kinds if not issubclass(kind, Integral | np.bool_)}
    if inexact <= {decimal.Decimal}:
        return _narrowed(np.array([each if type(each) is decimal.Decimal else int(each) for each in entries], object))
    try:
        return np.array(entries, np.float64)
    except OverflowError:
        raise InputError("the values mix floats with an integer that is too large for one") from None


def _narrowed(numbers: Array) -> Array:
    """Python's numbers as int64, if they are all integers that fit."""
    if numbers.dtype == object and set(map(type, numbers)) <= {int}:
        with suppress(OverflowError):
            return numbers.astype(np.int64)
    return numbers
