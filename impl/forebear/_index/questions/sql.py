"""Labels in a database: a subtree as a condition, and the decoder as a select list. docs/sql.md has the recipes."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from forebear._core.universe import Tier, Universe
from forebear._errors import InputError, quoted
from forebear._kernels.engine import Array
from forebear._labeling.decoder import Decoder

_BIGINT_BITS = 63

_NAME = r"[^\W\d]\w*"


class _Dialect(NamedTuple):
    divided_by: str
    """The operator that divides integers and drops the remainder."""
    may_hold_text: bool = False
    """SQLite imports numbers as text unless told otherwise, and would compare them letter by letter."""


_DIALECTS = {"duckdb": _Dialect("//"), "postgresql": _Dialect("/"), "sqlite": _Dialect("/", may_hold_text=True)}


class _Case(NamedTuple):
    """The labels of one tier, up to `last`. The others are expressions in the label."""

    last: int
    is_label: str
    start: str
    length: str


def condition(decoder: Decoder, column: str, runs: Sequence[Array]) -> str:
    """SQL that is true for the labels from the first to the last of each run."""
    _refuse_beyond_sql(decoder, column)
    terms = [f"{column} = {run[0]}" if len(run) == 1 else f"{column} BETWEEN {run[0]} AND {run[-1]}" for run in runs]
    return f"({' OR '.join(terms or [f'{column} < 0'])})"


def select_list(decoder: Decoder, dialect: str, column: str = "label", prefix: str = "") -> str:
    """`… AS start, … AS stop`: the interval of the label in a column, or two NULLs if it holds no label."""
    refuse_unknown_dialect(dialect)
    _refuse_beyond_sql(decoder, column)
    if not isinstance(prefix, str) or not re.fullmatch(_NAME, f"{prefix}start"):
        raise InputError(f"the prefix {quoted(prefix)} does not begin a plain SQL name; give one such as a_")
    universe, (divided_by, may_hold_text) = decoder._universe, _DIALECTS[dialect]
    label = f"CAST({column} AS BIGINT)"  # an interval may need more bits than the column has
    compared, cases = label if may_hold_text else column, list(_cases(universe, label, divided_by))

    def chosen(value: Callable[[_Case], str]) -> str:
        # The finest tiers come first, and have most of the nodes.
        arms = [
            f"WHEN {compared} <= {case.last} THEN CASE WHEN {case.is_label} THEN {value(case)} END" for case in cases
        ]
        return "\n  ".join([f"CASE WHEN {compared} < {universe.lowest} THEN NULL", *arms]) + "\nEND"

    start, stop = chosen(lambda case: case.start), chosen(lambda case: f"{case.start} + {case.length}")
    return f"{start} AS {prefix}start,\n{stop} AS {prefix}stop"


def refuse_unknown_dialect(dialect: object) -> None:
    if not isinstance(dialect, str) or dialect not in _DIALECTS:
        raise InputError(f"there is no dialect {quoted(dialect)}; choose one of {', '.join(_DIALECTS)}")


def _cases(universe: Universe, label: str, divided_by: str) -> Iterator[_Case]:
    for tier, end in zip(universe.tiers, universe.tier_ends, strict=True):
        if tier.first_label < end:
            yield _case(tier, end - 1, universe.span, label, divided_by)


def _case(tier: Tier, last: int, span: int, label: str, divided_by: str) -> _Case:
    offset = f"({label} - {tier.first_label})" if tier.first_label else label
    row = f"({offset} {divided_by} {tier.width})" if tier.width > 1 else offset
    steps = f"({offset} % {tier.width} + {tier.shortest})"
    start, length = _times(tier.grid, row), _times(tier.step, steps)
    if tier.width == 1 and tier.step * tier.shortest <= span:
        length = str(tier.step * tier.shortest)

    # Whether the interval ends within the span is asked without a sum, which could overflow. So could a product, in
    # the last rows and columns of the widest universes: there the factors are tested first.
    is_label = f"{length} BETWEEN 1 AND {span} - {start}"
    last_row, most_steps = (last - tier.first_label) // tier.width, tier.shortest + tier.width - 1
    if max(tier.grid * last_row, tier.step * most_steps).bit_length() > _BIGINT_BITS:
        is_label = f"CASE WHEN {row} <= {span // tier.grid} AND {steps} <= {span // tier.step} THEN {is_label} END"
    return _Case(last, is_label, start, length)


def _times(factor: int, expression: str) -> str:
    return expression if factor == 1 else f"{factor} * {expression}"


def _refuse_beyond_sql(decoder: Decoder, column: str) -> None:
    bits = max(decoder.bits, decoder._universe.span.bit_length())
    if bits > _BIGINT_BITS:
        raise InputError(
            f"the labels need {bits} bits and SQL's BIGINT holds {_BIGINT_BITS}, so a database "
            "could round them; label the source again with --scheme tight or tighter bounds"
        )
    if not isinstance(column, str) or not re.fullmatch(rf"{_NAME}(?:\.{_NAME})*", column):
        raise InputError(f"the column {quoted(column)} is not a plain SQL name such as label or nodes.label")
