"""Labels in a database: a subtree as a condition, and the decoder as a select list. docs/sql.md describes both."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from forebear._core.universe import Tier
from forebear._errors import InputError, option, quoted
from forebear._labeling.decoder import Decoder

_BIGINT_BITS = 63

_NAME = r"[^\W\d]\w*"


class _Dialect(NamedTuple):
    divided_by: str
    """The operator that divides integers and drops the remainder."""
    may_hold_text: bool = False
    """SQLite imports numbers as text unless told otherwise, and would compare them letter by letter."""


_DIALECTS = {"duckdb": _Dialect("//"), "postgresql": _Dialect("/"), "sqlite": _Dialect("/", may_hold_text=True)}


class _Arm(NamedTuple):
    """The integers above the arm before, up to `last`. The rest is SQL, in terms of the integer."""

    last: int
    start: str
    length: str
    is_label: str | None


def condition(decoder: Decoder, column: str, ranges: Sequence[range]) -> str:
    """SQL that is true for the labels in these ranges, of which none is empty."""
    _refuse_beyond_sql(decoder, column)
    ends = [(labels[0], labels[-1]) for labels in ranges]
    terms = [f"{column} = {first}" if first == last else f"{column} BETWEEN {first} AND {last}" for first, last in ends]
    return f"({' OR '.join(terms or [f'{column} < 0'])})"


def select_list(decoder: Decoder, dialect: str, column: str = "label", prefix: str = "") -> str:
    """`… AS start, … AS stop`: the interval of the label in a column, or two NULLs if it holds no label."""
    refuse_unknown_dialect(dialect)
    _refuse_beyond_sql(decoder, column)
    if not isinstance(prefix, str) or not re.fullmatch(_NAME, f"{prefix}start"):
        raise InputError(f"the prefix {quoted(prefix)} does not begin a plain SQL name; give one such as a_")
    universe, (divided_by, may_hold_text) = decoder._universe, _DIALECTS[dialect]
    label = f"CAST({column} AS BIGINT)"  # an interval may need more bits than the column has
    compared = label if may_hold_text else column
    starts, stops = ([f"CASE WHEN {compared} < {universe.lowest} THEN NULL"] for _ in range(2))
    for tier, end in zip(universe.tiers, universe.tier_ends, strict=True):  # the first have most of the nodes
        for last, start, length, is_label in _arms(tier, end, universe.span, label, divided_by):
            for lines, value in (starts, start), (stops, f"{start} + {length}"):
                lines.append(f"  WHEN {compared} <= {last} THEN {_only_if(is_label, value)}")
    return "\n".join([*starts, f"END AS {prefix}start,", *stops, f"END AS {prefix}stop"])


def refuse_unknown_dialect(dialect: object) -> None:
    if not isinstance(dialect, str) or dialect not in _DIALECTS:
        raise InputError(f"there is no dialect {quoted(dialect)}; choose one of {', '.join(_DIALECTS)}")


def _arms(tier: Tier, end: int, span: int, label: str, divided_by: str) -> Iterator[_Arm]:
    """First the rows in which every integer is a label, then the rest. Testing them all would triple the time."""
    offset = f"({label} - {tier.first_label})" if tier.first_label else label
    row = f"({offset} {divided_by} {tier.width})" if tier.width > 1 else offset
    steps = f"({offset} % {tier.width} + {tier.shortest})"
    start, length = _times(tier.grid, row), _times(tier.step, steps)
    longest = tier.step * (tier.shortest + tier.width - 1)

    full_rows = max(0, (span - longest) // tier.grid + 1) if tier.shortest > 0 else 0
    full_end = min(end, tier.first_label + full_rows * tier.width)
    if tier.first_label < full_end:
        yield _Arm(full_end - 1, start, length if tier.width > 1 else str(longest), None)
    if full_end < end:
        # Whether the interval ends within the span is asked without a sum, which could overflow. So could a product,
        # in the last rows and columns of the widest universes: there the factors are tested first.
        is_label = f"{length} BETWEEN 1 AND {span} - {start}"
        if max(tier.grid * ((end - 1 - tier.first_label) // tier.width), longest).bit_length() > _BIGINT_BITS:
            is_label = _only_if(f"{row} <= {span // tier.grid} AND {steps} <= {span // tier.step}", is_label)
        yield _Arm(end - 1, start, length, is_label)


def _only_if(test: str | None, value: str) -> str:
    """Unlike AND, a CASE is sure to leave the value alone when the test fails."""
    return value if test is None else f"CASE WHEN {test} THEN {value} END"


def _times(factor: int, expression: str) -> str:
    return expression if factor == 1 else f"{factor} * {expression}"


def _refuse_beyond_sql(decoder: Decoder, column: str) -> None:
    bits = max(decoder.bits, decoder._universe.span.bit_length())
    if bits > _BIGINT_BITS:
        raise InputError(
            f"the labels need {bits} bits and SQL's BIGINT holds {_BIGINT_BITS}, so a database "
            f"could round them; label the source again with {option('scheme', 'tight')} or smaller bounds"
        )
    if not isinstance(column, str) or not re.fullmatch(rf"{_NAME}(?:\.{_NAME})*", column):
        raise InputError(f"the column {quoted(column)} is not a plain SQL name such as label or nodes.label")
