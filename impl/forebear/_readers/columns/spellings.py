"""The ways in which exports write "no parent", whole numbers and comments."""

import re
from collections.abc import Collection
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import Column, from_numbers, from_texts, text, to_numbers, to_texts
from forebear._kernels.engine import Array

EXACT_IN_A_FLOAT = 2**53

WORDS_FOR_NOTHING = frozenset(
    {"", "null", "(null)", "[null]", "<null>", "none", "(none)", "nil", "na", "n/a", "#n/a", "<na>", "nan", "\\n"}
)
_ROOT_MARKERS = WORDS_FOR_NOTHING | {"-1", "-", "–", "—"}
_ZEROS = re.compile(r"0+|\{?0{8}(-0{4}){3}-0{12}\}?")

# Three zeros would be a thousand in one country or another. R writes 100000 as 1e+05.
_ZERO_FRACTION = "[.,](?:0{1,2}|0{4,})"
_WHOLE = re.compile(rf"(-?[0-9]{{1,16}})(?:{_ZERO_FRACTION})?|([1-9])e\+(0[5-9]|1[0-5])")

FAILED_LOOKUP = "#N/A"
NO_SAVED_VALUE = "#UNSAVED!"
"""Stands for a formula that a workbook holds without its result."""
ERROR_VALUE = r"#(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|ERROR|BEZUG|WERT|VALEUR)!|#NAME\?|Err:5[0-9][0-9]"
"""What a spreadsheet shows for a formula that failed."""

FRACTION = "-?[0-9]+[.,][0-9]+"
LOSSY_FLOAT = r"-?([0-9]{16,}\.0|[0-9.,]+[eE]\+[0-9]+)"
COMMENT = re.compile(r"#([#\s].*)?", re.DOTALL)
"""As a first cell. One such as #fff or #12 is as likely an id."""


def whole_number(text: str) -> str | None:
    """The integer that a number stands for, as "1" for "1.0", unless a float may have lost some of its digits."""
    if not (match := _WHOLE.fullmatch(text)):
        return None
    digits = match[1] or match[2] + "0" * int(match[3])
    return digits if len(digits) < 16 or abs(int(digits)) < EXACT_IN_A_FLOAT else None


def whole_numbers(texts: Column) -> Column:
    """Each text as its `whole_number`, or else as it is."""
    usual = pc.replace_substring_regex(texts, f"^(-?[0-9]{{1,15}}){_ZERO_FRACTION}$", r"\1")
    is_rare = pc.match_substring_regex(usual, r"^-?[0-9]{16}[.,]|^[1-9]e\+")
    rare = [whole_number(text) or text for text in to_texts(usual.filter(is_rare))]
    return pc.replace_with_mask(usual, is_rare, from_texts(rare)) if rare else usual


def integers_in(texts: Column) -> tuple[Array, Array]:
    """Return the whole number that each text stands for, or else 0, and whether it stands for one."""
    with suppress(pa.ArrowInvalid):
        return to_numbers(texts.cast(pa.int64())), np.ones(len(texts), bool)
    is_integer = are_like(texts := whole_numbers(texts), "-?[0-9]{1,18}")
    return to_numbers(pc.if_else(from_numbers(is_integer), texts, text("0")).cast(pa.int64())), is_integer


def without_zero_fractions(ids: Column) -> Column:
    """A dataframe writes the ids 1, 2, … as 1.0, 2.0, … if their column holds floats."""
    if not are_like(ids[:1], FRACTION).any() or not are_like(ids, FRACTION).all():
        return ids
    numbers = whole_numbers(ids)
    return ids if are_like(numbers, FRACTION).any() else numbers


def is_root_marker(parent: str, given: Collection[str] = ()) -> bool:
    """Whether it means "no parent", provided that it is no row's id. `given` are the user's own markers."""
    word = whole_number(parent) or parent.strip().casefold()
    return parent in given or word in _ROOT_MARKERS or bool(_ZEROS.fullmatch(word))


def are_like(texts: Column, pattern: str) -> Array:
    """Whether each text matches the pattern whole."""
    return to_numbers(pc.match_substring_regex(texts, f"^(?:{pattern})$"))
