"""The totals in a drawing: exact sums of the numbers as they were typed, which floats would round."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, as_text, lengths_and_bytes, to_numbers
from forebear._index import Index
from forebear._index.file.types import is_text
from forebear._index.questions.masks import filled
from forebear._index.questions.totals import adding
from forebear._kernels.engine import Array

_LONGEST_PLAIN_TOTAL = 26
_SAFE_DIGITS = 18
"""An int64 holds any number of so many."""


class Totals(NamedTuple):
    """A column of the drawing. Each row's total is an integer or a Decimal, with its point to be moved left."""

    title: str
    numbers: Array
    places: int = 0

    def written(self, rows: Array) -> str:
        """The sum of these rows' totals with all its digits. Only a long run of zeros becomes an exponent."""
        with adding():
            summed = sum(self.numbers[rows].tolist())
            total = Decimal(summed).scaleb(-self.places)
            if not total.is_finite():
                return str(float(total))
            plain = f"{total:,f}"
            is_plain = isinstance(summed, int) or len(plain) <= _LONGEST_PLAIN_TOTAL
            return plain if is_plain else f"{total.normalize():,g}"


def totals_of(index: Index, name: str) -> Totals:
    """The totals of a kept column. Integers are summed many times as fast as Decimals, so they serve if they can."""
    column = index._values.typed(name)
    if (is_text(column.type) or pa.types.is_decimal(column.type)) and (scaled := _scaled(column)):
        return Totals(name, index.rollup(scaled[0]), scaled[1])
    return Totals(name, index._totals_of_kept(name, column, exact=True))


def _scaled(column: Column) -> tuple[Array, int] | None:
    """The numbers in units of the last decimal place that any has, and that place; if all are short and plain."""
    import pyarrow.compute as pc

    texts = as_text(column)
    if not pc.all(pc.match_substring_regex(texts, r"^-?[0-9]+(\.[0-9]+)?$")).as_py():
        return None
    lengths, points = lengths_and_bytes(texts)[0], filled(pc.find_substring(texts, "."), -1)
    own_places = np.where(points < 0, 0, lengths - points - 1)
    places = int(own_places.max())
    if (lengths + places - own_places)[to_numbers(texts.is_valid())].max() > _SAFE_DIGITS:
        return None
    return filled(pc.replace_substring(texts, ".", "").cast(pa.int64()), 0) * 10 ** (places - own_places), places
