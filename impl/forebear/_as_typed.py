"""How a kept number remembers its spelling.

A text file's `2.0` is kept as a float, so that databases can compare and total it. But a float prints as `2`, and a
search for the text `2.0` must still find it. So such a column gets a second kept column, of text, which holds each
spelling that the number does not give back, and null for the others.
"""

from collections.abc import Mapping
from decimal import Decimal

import pyarrow as pa

from forebear._arrow import TEXT, Column, to_texts

_SUFFIX = " (as typed)"
_DIGITS_IN_128_BITS, _DIGITS_IN_256_BITS = 38, 76
_DECIMALS = pa.opaque(TEXT, "decimal", "forebear")


def spellings_name(name: str) -> str:
    """The name of the kept column that holds the spellings of this one."""
    return name + _SUFFIX


def is_spellings_name(name: str) -> bool:
    return name.endswith(_SUFFIX)


def lost_spellings(typed: Column, numbers: Column) -> Column | None:
    """Each typed text that its number would print otherwise, and null for the rest; or None if there is none."""
    import pyarrow.compute as pc

    lost: Column = pc.if_else(pc.not_equal(typed, numbers.cast(TEXT)), typed, pa.nulls(len(typed), TEXT))
    return lost if lost.null_count < len(lost) else None


def respelled(printed: Column, spellings: Column) -> Column:
    """The texts as they were typed, from the numbers as they print and the result of `lost_spellings`."""
    import pyarrow.compute as pc

    return pc.coalesce(spellings.cast(TEXT), printed)


def titles_of_spellings(kept: Mapping[str, str]) -> dict[str, str]:
    """For the title of each kept column that has spellings, the title of those. `kept` gives the titles by name."""
    return {title: kept[spellings_name(name)] for name, title in kept.items() if spellings_name(name) in kept}


def typed_decimals(texts: Column) -> Column:
    """Mark texts as Decimals of mixed scale. As ids, 1.1 and 1.10 stay apart; if they are kept, they are numbers."""
    return pa.ExtensionArray.from_storage(_DECIMALS, texts)


def as_decimals(texts: Column) -> Column:
    """Printed Decimals as decimals of the greatest scale among them. They stay text if no such type holds them."""
    numbers = list(map(Decimal, to_texts(texts.drop_null())))
    if all(number.is_finite() for number in numbers):
        scale = max([0, *(-int(number.as_tuple().exponent) for number in numbers)])
        digits = scale + max([0, *(number.adjusted() + 1 for number in numbers)])
        if digits <= _DIGITS_IN_128_BITS:
            return texts.cast(pa.decimal128(_DIGITS_IN_128_BITS, scale))
        if digits <= _DIGITS_IN_256_BITS:
            return texts.cast(pa.decimal256(_DIGITS_IN_256_BITS, scale))
    return texts


def texts_of_decimals(column: Column) -> Column | None:
    """The texts that `typed_decimals` has marked, or None for any other column."""
    return column.storage if isinstance(column, pa.ExtensionArray) and column.type.equals(_DECIMALS) else None
