"""Arrow's answers as numpy's, which have no nulls."""

import numpy as np

from forebear._arrow import Column, text, to_numbers
from forebear._errors import InputError
from forebear._kernels.engine import Array, Mask


def filled(column: Column, missing: float) -> Array:
    """A column of numbers or booleans as an array, with `missing` for each null."""
    numbers = to_numbers(column)
    return np.where(to_numbers(column.is_valid()), numbers, missing) if column.null_count else numbers


def as_mask(column: Column) -> Mask:
    """A column of booleans as an array, with false for each null."""
    return filled(column, False).view(np.bool_)


def equals(texts: Column, wanted: str) -> Mask:
    """For each text, whether it is the wanted one."""
    import pyarrow.compute as pc

    try:
        return as_mask(pc.equal(texts, text(wanted)))
    except InputError:  # not Unicode, so in no index
        return np.zeros(len(texts), bool)
