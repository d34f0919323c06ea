"""The columns that the user keeps: which they are, and which types text gets."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from itertools import compress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import TEXT, Column, from_numbers, lengths_and_bytes, take, to_numbers, to_texts
from forebear._as_typed import as_decimals, is_spellings_name, lost_spellings, spellings_name, texts_of_decimals
from forebear._errors import InputError, option, quoted
from forebear._ids import INTEGER
from forebear._readers.columns.spellings import EXACT_IN_A_FLOAT, WORDS_FOR_NOTHING, are_like
from forebear._readers.columns.table import Table
from forebear._readers.columns.titles import called, listed, plain
from forebear._readers.columns.values import are_empty, as_text, joined
from forebear._readers.reading import Settings

_ALL = "*"
_DECIMAL = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+][0-9]{1,3})?"
_SURE_DIGITS = 15
"""A decimal of so many digits comes back from a float as it was."""


def wanted_columns(table: Table, settings: Settings) -> dict[str, int]:
    """The position of each column to keep, by the name that it is kept under."""
    if not settings.keep and not settings.keep_if_present:
        return {}
    keys = _keys(table.titles)
    positions = [position for wanted in settings.keep for position in _called(table, wanted)]
    positions += [keys.index(key) for key in respelled_keys(settings.keep_if_present, keys).values()]
    return {keys[position]: position for position in positions}


def respelled_keys(wanted: Collection[str], keys: Collection[str]) -> dict[str, str]:
    """For each wanted key that can be found, itself, or else the one key that differs from it as STOCK from stock."""
    found = {key: key for key in wanted if key in keys}
    for key in wanted:
        if key not in found and not is_spellings_name(key):
            alike = [other for other in keys if plain(other) == plain(key) != "" and other not in found.values()]
            found |= {key: alike[0]} if len(alike) == 1 else {}
    return found


def named_columns(table: Table, settings: Settings) -> dict[str, int]:
    """The `wanted_columns` that were asked for by name, and not just by `*`."""
    return wanted_columns(table, replace(settings, keep=tuple(wanted for wanted in settings.keep if wanted != _ALL)))


def joined_columns(parts: Sequence[tuple[Table, Mapping[str, Column], int]], settings: Settings) -> dict[str, Column]:
    """The kept columns of the whole forest. Each part is a table, its kept columns and its number of rows.

    A column is null in a table that lacks it.
    """
    tables = [table for table, _, _ in parts if table.titles]
    for wanted in settings.keep if tables else ():
        if wanted != _ALL and not any(_called(table, wanted) for table in tables):
            raise InputError(
                f"{tables[0].place}: there is no column {quoted(wanted)} to keep; give {option('keep')} one of "
                f"{listed(_keys(tables[0].titles), most=100)}"
            )
    columns = {}
    for key in dict.fromkeys(key for _, kept, _ in parts for key in kept):
        pieces = [kept[key] if key in kept else pa.nulls(rows) for _, kept, rows in parts]
        are_text = [table.encoding is not None and key in kept for table, kept, _ in parts]
        typed = [
            piece if is_text else texts_of_decimals(piece) for piece, is_text in zip(pieces, are_text, strict=True)
        ]
        columns[key] = _unified(pieces, are_text)
        if (spellings := _spellings(columns[key], pieces, typed)) is not None:
            columns[spellings_name(key)] = spellings
    return columns


def _keys(titles: Sequence[str]) -> list[str]:
    """The name that each column is kept under: its title, made distinct as in Labels_2, or else its number."""
    keys: dict[str, None] = {}
    titled = set(titles)
    for position, title in enumerate(titles):
        key = stem = title.encode(errors="backslashreplace").decode() or str(position + 1)
        copy = 1
        while key in keys or (key != title and key in titled) or is_spellings_name(key):
            key = f"{stem}_{(copy := copy + 1)}"
        keys[key] = None
    return list(keys)


def _called(table: Table, wanted: str) -> list[int]:
    """The positions of the columns that one value of `keep` stands for."""
    keys = _keys(table.titles)
    if wanted in keys and wanted not in table.titles:
        return [keys.index(wanted)]
    if wanted == _ALL and _ALL not in keys:  # but not a dataframe's row numbers
        return [position for position, title in enumerate(table.titles) if title or table.heading]
    return called(table.titles, wanted)


def _unified(pieces: list[Column], are_text: Sequence[bool]) -> Column:
    """The pieces as one column, of a type that holds them all: text at worst. All text files get one type."""
    typed = [piece if (texts := texts_of_decimals(piece)) is None else as_decimals(texts) for piece in pieces]
    if any(are_text):
        inferred = _inferred(joined(list(compress(pieces, are_text))))
        for number in np.flatnonzero(are_text):
            size = len(pieces[number])
            typed[number], inferred = inferred[:size], inferred[size:]
    with suppress(pa.ArrowException):
        schemas = [pa.schema([("value", piece.type)]) for piece in typed]
        common = pa.unify_schemas(schemas, promote_options="permissive").field(0).type
        return joined([piece if piece.type == common else piece.cast(common) for piece in typed])
    return _without_empty(joined(list(map(as_text, pieces))))


def _spellings(column: Column, pieces: list[Column], typed: Sequence[Column | None]) -> Column | None:
    """How the numbers of a column were typed, where they print otherwise; or None if they all print so.

    `typed` has the texts of each piece that came as such.
    """
    if all(texts is None for texts in typed) or not (
        pa.types.is_floating(column.type) or pa.types.is_decimal(column.type)
    ):
        return None
    texts = [pa.nulls(len(piece), TEXT) if each is None else each for piece, each in zip(pieces, typed, strict=True)]
    return lost_spellings(joined(texts).cast(TEXT), column)


def _inferred(texts: Column) -> Column:
    """The texts as numbers if they are meant as such, and else as they are.

    007 stays text, and so does 1.10 beside 1.2. Among numbers, a word such as NA is null.
    """
    coded = texts.dictionary_encode()
    spellings = coded.dictionary
    is_number = are_like(spellings, _DECIMAL)
    others = spellings.filter(from_numbers(~is_number))
    are_numbers = is_number.any() and all(word.as_py().casefold() in WORDS_FOR_NOTHING for word in others)
    if are_numbers and (numbers := _numbers(spellings.filter(from_numbers(is_number)))) is not None:
        return take(numbers, np.where(is_number, np.cumsum(is_number) - 1, -1)).take(coded.indices)
    return _without_empty(texts)


def _numbers(spellings: Column) -> Column | None:
    """The numerals as integers or as floats, or None if that would change or confuse some of them."""
    is_integer = are_like(spellings, INTEGER)
    if is_integer.all():
        with suppress(pa.ArrowInvalid):
            return spellings.cast(pa.int64())
        return None
    places, _ = lengths_and_bytes(pc.replace_substring_regex(spellings, r"^[^.]*\.?", ""))
    if are_like(spellings, r".*\.[0-9]+0").any() and places.min() < places.max():
        return None  # a last zero is padding in 12.50 beside 3.25, and else may be meant
    floats = spellings.cast(pa.float64())
    if (np.abs(to_numbers(floats)[is_integer]) >= EXACT_IN_A_FLOAT).any():
        return None
    is_sure = (lengths_and_bytes(spellings)[0] <= _SURE_DIGITS) & ~are_like(spellings, ".*[eE].*")
    unsure = to_texts(spellings.filter(from_numbers(~is_sure)))
    return floats if all(Decimal(spelling) == Decimal(repr(float(spelling))) for spelling in unsure) else None


def _without_empty(texts: Column) -> Column:
    """The texts with null for each empty one."""
    is_empty = are_empty(texts)
    return take(texts, np.where(is_empty, -1, np.arange(len(texts)))) if is_empty.any() else texts
