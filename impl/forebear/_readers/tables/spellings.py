"""The ways in which exports write "no parent" and whole numbers."""

import re

_ROOT_MARKERS = frozenset(
    {"", "0", "-1", "-", "–", "—", "00000000-0000-0000-0000-000000000000"}
    | {"null", "(null)", "[null]", "<null>", "none", "(none)", "nil", "na", "n/a", "#n/a", "<na>", "nan", "\\n"}
)

# Three zeros would be a thousand in one country or another. R writes 100000 as 1e+05.
_WHOLE = re.compile(r"(-?[0-9]{1,16})(?:[.,](?:0{1,2}|0{4,}))?|([1-9])e\+(0[5-9]|1[0-5])")
EXACT_IN_A_FLOAT = 2**53


def whole_number(text: str) -> str | None:
    """The integer that a number stands for, as "1" for "1.0", unless a float may have lost some of its digits."""
    if not (match := _WHOLE.fullmatch(text)):
        return None
    digits = match[1] or match[2] + "0" * int(match[3])
    return digits if len(digits) < 16 or abs(int(digits)) < EXACT_IN_A_FLOAT else None


def is_root_marker(parent: str) -> bool:
    """Whether it means "no parent", provided that it is no row's id."""
    return (whole_number(parent) or parent.strip().casefold()) in _ROOT_MARKERS
