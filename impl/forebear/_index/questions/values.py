"""The values that a predicate looks at, and XPath 1.0's rules for comparing them."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, from_numbers, take
from forebear._errors import InputError, option, quoted
from forebear._index.file.columns import Columns
from forebear._index.file.types import as_text, is_text
from forebear._index.questions.flags import equals, filled, flags
from forebear._index.questions.paths import DIGITS
from forebear._index.questions.preorder import Preorder
from forebear._index.questions.text import TEXT_KEYS, ElementText
from forebear._kernels.engine import Array

_OPERATORS = {
    "=": np.equal,
    "!=": np.not_equal,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
}

_EXPONENT = "(?:[eE][-+]?[0-9]+)?"
_KEPT_SHOWN = 12


class Values:
    """An `attribute` is the name of a kept column, or None for the node itself, whose value is its text."""

    def __init__(self, columns: Columns, kept: Columns, preorder: Preorder, *, is_xml: bool | None) -> None:
        self._columns, self._kept, self._preorder, self._is_xml = columns, kept, preorder, is_xml

    def kept(self, name: str) -> Column:
        if name in self._kept:
            return self._kept[name]
        names = [quoted(name) for name in self._kept if name not in TEXT_KEYS]
        listed = ", ".join(names[:_KEPT_SHOWN]) + (" and more" if len(names) > _KEPT_SHOWN else "")
        raise InputError(
            f"the index does not keep {quoted(name)}{f', only {listed}' if names else ''}; "
            f"if the source has it, label that again with {option('keep', name)}"
        )

    def is_own_name(self, attribute: str | None) -> bool:
        return attribute == "name" and self._is_own(attribute)

    def exist(self, attribute: str | None, rows: Array) -> Array:
        if attribute is None:  # a node is there, whether or not its text was kept
            return np.ones(len(rows), bool)
        return self._test(attribute, rows, lambda values: flags(values.is_valid()))

    def compare(self, attribute: str | None, operator: str, literal: str | float, rows: Array) -> Array:
        """An absent value is neither equal nor unequal to anything."""

        def test(values: Column) -> Array:
            if isinstance(literal, str):
                answers = _OPERATORS[operator](equals(as_text(values), literal), True)
            else:
                answers = _OPERATORS[operator](self._as_numbers(attribute, values), literal)
                if self._is_xml and is_text(values.type):
                    _refuse_exponents(values.filter(from_numbers(answers != (operator == "!="))))
            return np.logical_and(answers, flags(values.is_valid()))

        return self._test(attribute, rows, test)

    def contain(self, attribute: str | None, text: str, rows: Array) -> Array:
        import pyarrow.compute as pc

        needle = text.encode(errors="surrogatepass")  # an argument that is not Unicode is in no text
        return self._test(attribute, rows, lambda values: flags(pc.match_substring(as_text(values), needle)))

    def _test(self, attribute: str | None, rows: Array, test: Callable[[Column], Array]) -> Array:
        if attribute is None:
            return self._text.test(rows, test)
        values = take(self._columns[attribute] if self._is_own(attribute) else self.kept(attribute), rows)
        if not self.is_own_name(attribute):
            return test(values)
        names = values.dictionary_decode()
        return np.logical_and(test(names), ~equals(names, ""))  # the empty name stands for none

    def _is_own(self, attribute: str) -> bool:
        """In XML, @id and @name are attributes like any other."""
        return attribute in ("id", "name") and attribute not in self._kept and self._is_xml is False

    @cached_property
    def _text(self) -> ElementText:
        if self._is_xml is False:
            raise InputError("only XML's elements have text; compare a table's nodes by @name, @id or a kept column")
        if not all(key in self._kept for key in TEXT_KEYS):
            raise InputError(f"the index does not keep the elements' text; label the source with {option('keep', '*')}")
        return ElementText(self._kept, self._columns["depth"], self._preorder)

    def _as_numbers(self, attribute: str | None, values: Column) -> Array:
        """XPath's numbers are doubles, and text that spells none is NaN."""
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
        numbers[flags(is_number)] = filled(pc.ascii_ltrim(texts.filter(is_number), "+").cast(pa.float64()), np.nan)
        return numbers


def _refuse_exponents(numerals: Column) -> None:
    """These are the texts whose answer depends on their being numbers."""
    import pyarrow.compute as pc

    if len(disputed := numerals.filter(pc.match_substring_regex(numerals, "[eE]"))):
        raise InputError(
            f"a comparison with the value {quoted(disputed[0].as_py())} is not supported: with its exponent it is a "
            "number to lxml and none to XPath 1.0; compare it as text, or leave it out by an earlier predicate"
        )
