"""Finds texts among ids, a whole column at a time."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import Column, coded, from_numbers, to_mask, to_numbers, whole
from forebear._ids import plain_integers
from forebear._kernels.engine import Array, Mask

ABSENT = -1

_SPARSEST = 8
"""Numbers below this many times their count index a table directly, which is many times quicker than hashing."""


class Matches(NamedTuple):
    rows: Array
    """For each wanted text, the first row that has it as its id, or ABSENT."""
    firsts: Array
    """For each row, the first row with the same id."""

    @property
    def is_first(self) -> Mask:
        return np.equal(self.firsts, np.arange(len(self.firsts), dtype=np.int32))

    @property
    def repeats(self) -> Array:
        return np.flatnonzero(~self.is_first)


def match(ids: Column, wanted: Column | None = None) -> Matches:
    """Both are text without nulls."""
    own, sought = _codes(ids, ids[:0] if wanted is None else wanted)
    size = int(own.max(initial=0)) + 1
    row_of = np.full(size + 1, ABSENT, np.int32)
    row_of[own[::-1]] = np.arange(len(own), dtype=np.int32)[::-1]  # of several assignments the last one stays
    return Matches(row_of[np.minimum(sought, size)], row_of[own])


def are_among(wanted: Column, ids: Column) -> Mask:
    """For few wanted texts and many ids: only the few are hashed."""
    found = ids.filter(pc.is_in(ids, value_set=wanted))
    return to_mask(pc.is_in(wanted, value_set=found))


def _codes(ids: Column, wanted: Column) -> tuple[Array, Array]:
    """Small numbers that are equal where the texts are. A wanted text that is no id may get -1."""
    if len(ids) and _naturals(ids[-1:])[0] >= 0 and (numbers := _naturals(ids)).min() >= 0:
        if numbers.max() < _SPARSEST * len(ids):
            return numbers, _naturals(wanted)
        ids, wanted = from_numbers(numbers), from_numbers(_naturals(wanted))
    chunks = pa.chunked_array([ids, wanted]).dictionary_encode().chunks
    codes = to_numbers(whole(pa.chunked_array([coded(chunk).indices for chunk in chunks], pa.int32())))
    return codes[: len(ids)], codes[len(ids) :]


def _naturals(texts: Column) -> Array:
    """The number from 0 up that each text is the one plain spelling of, or -1."""
    numbers, is_plain = plain_integers(texts)
    is_natural = is_plain & (numbers >= 0)
    return numbers if is_natural.all() else np.where(is_natural, numbers, ABSENT)
