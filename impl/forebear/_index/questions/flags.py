"""Arrow's answers as numpy's. A Python value is never passed to Arrow as a scalar, which would import pandas."""

import numpy as np
import pyarrow as pa

from forebear._errors import InputError
from forebear._index.file.arrays import Column, from_texts, to_numbers
from forebear._kernels.engine import Array


def flags(column: Column) -> Array:
    """A column of booleans, with False for null."""
    return filled(column.cast(pa.uint8()), 0).view(bool)


def filled(column: Column, missing: float) -> Array:
    """A copy of a column of integers or doubles, with this for null."""
    numbers = to_numbers(column).copy()
    if column.null_count:
        numbers[flags(column.is_null())] = missing
    return numbers


def equals(texts: Column, text: str) -> Array:
    import pyarrow.compute as pc

    try:
        wanted = from_texts([text])[0]
    except InputError:  # not Unicode, so in no index
        return np.zeros(len(texts), bool)
    return flags(pc.equal(texts, wanted))


def pattern(text: str) -> bytes:
    """A text for Arrow to search for. If it is not Unicode, as an argument of a command can be, it is found nowhere."""
    return text.encode(errors="surrogatepass")
