"""The values that a predicate looks at, and XPath 1.0's rules for comparing them."""

import logging
import re
from collections.abc import Callable
from functools import cached_property
from typing import cast

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, from_numbers, take
from forebear._as_typed import is_spellings_name, respelled, spellings_name
from forebear._errors import InputError, option, quoted
from forebear._index.file.columns import Columns
from forebear._index.file.types import as_text, is_text, uncoded
from forebear._index.questions.joins import Nodes
from forebear._index.questions.masks import as_mask, equals, filled
from forebear._index.questions.paths import DIGITS
from forebear._index.questions.text import TEXT_KEYS, ElementText
from forebear._kernels.engine import Array, Mask

_OPERATORS = {
    "=": np.equal,
    "!=": np.not_equal,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
}

_EXPONENT = "(?:[eE][-+]?[0-9]+)?"
_OWN_COLUMNS = ("id", "name", "depth")
_KEPT_SHOWN = 12


class Values:
    """Tests the values of rows. An `attribute` is the name after `@`, or None for the text of the node itself."""

    def __init__(self, columns: Columns, kept: Columns, nodes: Nodes, *, is_xml: bool | None) -> None:
        self._columns, self._kept, self._nodes, self._is_xml = columns, kept, nodes, is_xml

    def kept(self, name: str) -> Column:
        """The kept column of this name. Raises InputError, with the flag that would keep it, if there is none."""
        if name in self._kept:
            return self._kept[name]
        names = [quoted(name) for name in self._kept if name not in TEXT_KEYS and not is_spellings_name(name)]
        listed = ", ".join(names[:_KEPT_SHOWN]) + (" and more" if len(names) > _KEPT_SHOWN else "")
        raise InputError(
            f"the index does not keep {quoted(name)}{f', only {listed}' if names else ''}; "
            f"if the source has it, label that again with {option('keep', name)}"
        )

    def typed(self, name: str) -> Column:
        """The same, with floats as the text that was typed for them, or else the shortest that gives them back."""
        column = self.kept(name)
        return self._as_typed(name, column, np.arange(len(column))) if pa.types.is_floating(column.type) else column

    def is_own_name(self, attribute: str | None) -> bool:
        """Whether the attribute stands for the node's name."""
        return attribute == "name" and self._is_own(attribute)

    def exist(self, attribute: str | None, rows: Array) -> Mask:
        """For each row, whether it has a value."""
        if attribute is None:  # a node is there, whether or not its text was kept
            return np.ones(len(rows), bool)
        return self._test(attribute, rows, lambda values: as_mask(values.is_valid()))

    def compare(self, attribute: str | None, operator: str, literal: str | float, rows: Array) -> Mask:
        """For each row, whether its value compares so with the literal. An absent value never does, even by `!=`."""

        def test(values: Column) -> Mask:
            if isinstance(literal, str):
                is_equal = equals(self._as_typed(attribute, values, rows), literal)
                if not is_equal.any():
                    self._warn_of_lost_spelling(attribute, values, literal)
                answers = _OPERATORS[operator](is_equal, True)
            else:
                answers = _OPERATORS[operator](self._as_numbers(attribute, values), literal)
                if self._is_xml and is_text(values.type):
                    _refuse_exponents(values.filter(from_numbers(answers != (operator == "!="))))
            return np.logical_and(answers, as_mask(values.is_valid()))

        return self._test(attribute, rows, test)

    def contain(self, attribute: str | None, text: str, rows: Array) -> Mask:
        """For each row, whether its value has the text in it."""
        import pyarrow.compute as pc

        needle = cast(str, text.encode(errors="surrogatepass"))  # as bytes, what is not Unicode is just in no text

        def test(values: Column) -> Mask:
            return as_mask(pc.match_substring(self._as_typed(attribute, values, rows), needle))

        return self._test(attribute, rows, test)

    def _test(self, attribute: str | None, rows: Array, test: Callable[[Column], Mask]) -> Mask:
        if attribute is None:
            return self._text.test(rows, test)
        values = take(self._columns[attribute] if self._is_own(attribute) else self.kept(attribute), rows)
        if not self.is_own_name(attribute):
            return test(values)
        names = uncoded(values)
        return np.logical_and(test(names), ~equals(names, ""))  # the empty name stands for none

    def _is_own(self, attribute: str) -> bool:
        """Whether the attribute is one of the index's own columns. In XML, none is: `@id` is a real attribute there."""
        return attribute in _OWN_COLUMNS and attribute not in self._kept and self._is_xml is False

    @cached_property
    def _text(self) -> ElementText:
        if self._is_xml is False:
            raise InputError("only XML's elements have text; in a table, use @name, @id, @depth or a kept column")
        if not all(key in self._kept for key in TEXT_KEYS):
            raise InputError(f"the index does not keep the elements' text; label the source with {option('keep', '*')}")
        return ElementText(self._kept, self._columns["depth"], self._nodes)

    def _as_typed(self, attribute: str | None, values: Column, rows: Array) -> Column:
        """The values of these rows as text, with each number spelled as its source had it."""
        spellings = self._spellings_of(attribute)
        return as_text(values) if spellings is None else respelled(as_text(values), take(spellings, rows))

    def _spellings_of(self, attribute: str | None) -> Column | None:
        return self._kept.get(spellings_name(attribute)) if attribute in self._kept else None

    def _warn_of_lost_spelling(self, attribute: str | None, values: Column, literal: str) -> None:
        """Log it if a text such as '2.0' equals no float only because the index does not know how they were typed."""
        is_unspelled = pa.types.is_floating(values.type) and self._spellings_of(attribute) is None
        is_numeral = re.fullmatch(f"-?{DIGITS}", literal)
        if is_unspelled and is_numeral and (self._as_numbers(attribute, values) == float(literal)).any():
            logging.getLogger("forebear").warning(
                "no value of %s is written %s, but some equal that number; leave out the quotes to compare numbers",
                quoted(attribute),
                quoted(literal),
            )

    def _as_numbers(self, attribute: str | None, values: Column) -> Array:
        """The values as XPath's numbers, which are doubles. Text that spells no number is NaN."""
        import pyarrow.compute as pc

        kind = values.type
        if pa.types.is_integer(kind) or kind == pa.float64():
            return filled(values.cast(pa.float64(), safe=False), np.nan)
        if pa.types.is_floating(kind) or pa.types.is_decimal(kind):  # by way of their digits, so that 0.1 equals 0.1
            return filled(as_text(values).cast(pa.float64()), np.nan)
        if not is_text(kind):
            raise InputError(f"{quoted(attribute)} is of the type {kind} and no number; compare it with text in quotes")
        texts, numbers = pc.ascii_trim(values, " \t\r\n"), np.full(len(values), np.nan)
        is_number = pc.match_substring_regex(texts, f"^{'-' if self._is_xml else '[-+]'}?{DIGITS}{_EXPONENT}$")
        numbers[as_mask(is_number)] = filled(pc.ascii_ltrim(texts.filter(is_number), "+").cast(pa.float64()), np.nan)
        return numbers


def _refuse_exponents(numerals: Column) -> None:
    """Raise InputError if one of these texts, each of which decides an answer as a number, has an exponent."""
    import pyarrow.compute as pc

    if len(disputed := numerals.filter(pc.match_substring_regex(numerals, "[eE]"))):
        raise InputError(
            f"a comparison with the value {quoted(disputed[0].as_py())} is not supported: with its exponent it is a "
            "number to lxml and none to XPath 1.0; compare it as text, or leave it out by an earlier predicate"
        )
