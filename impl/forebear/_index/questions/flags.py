"""Arrow's answers as numpy's, which have no nulls."""

import numpy as np

from forebear._arrow import Column, text, to_numbers
from forebear._errors import InputError
from forebear._kernels.engine import Array


def filled(column: Column, missing: float) -> Array:
    """A column of numbers or booleans, with this for null."""
    numbers = to_numbers(column)
    return np.where(to_numbers(column.is_valid()), numbers, missing) if column.null_count else numbers


def flags(column: Column) -> Array:
    return filled(column, False)


def equals(texts: Column, wanted: str) -> Array:
    import pyarrow.compute as pc

    try:
        return flags(pc.equal(texts, text(wanted)))
    except InputError:  # not Unicode, so in no index
        return np.zeros(len(texts), bool)
