"""How a kept number remembers its spelling.

A text file's `2.0` is kept as a float, so that databases can compare and total it. But a float prints as `2`, and a
search for the text `2.0` must still find it. So such a column gets a second kept column, of text, which holds each
spelling that the number does not give back, and null for the others.
"""

from collections.abc import Mapping

import pyarrow as pa

from forebear._arrow import TEXT, Column

_SUFFIX = " (as typed)"


def spellings_name(name: str) -> str:
    """The name of the kept column that holds the spellings of this one."""
    return name + _SUFFIX


def is_spellings_name(name: str) -> bool:
    return name.endswith(_SUFFIX)


def lost_spellings(typed: Column, numbers: Column) -> Column:
    """Each typed text that its number would print otherwise, and null for the rest."""
    import pyarrow.compute as pc

    return pc.if_else(pc.not_equal(typed, numbers.cast(TEXT)), typed, pa.nulls(len(typed), TEXT))


def respelled(printed: Column, spellings: Column) -> Column:
    """The texts as they were typed, from the numbers as they print and the result of `lost_spellings`."""
    import pyarrow.compute as pc

    return pc.coalesce(spellings.cast(TEXT), printed)


def titles_of_spellings(kept: Mapping[str, str]) -> dict[str, str]:
    """For the title of each kept column that has spellings, the title of those. `kept` gives the titles by name."""
    return {title: kept[spellings_name(name)] for name, title in kept.items() if spellings_name(name) in kept}


def typed_decimals(texts: Column) -> Column:
    """Mark texts as Decimals of mixed scale. As ids, 1.1 and 1.10 must stay apart; if they are kept, they are numbers."""
    return pa.ExtensionArray.from_storage(pa.opaque(TEXT, "decimal", "forebear"), texts)
