"""The part of XPath that an index answers: steps of / and //, each with a name or *."""

import re
from typing import NamedTuple, NoReturn

from forebear._errors import InputError, quoted

ANY = "*"

# XML's name characters, but a name may start with a digit, since names in tables do.
_PART = r"[\w\u00c0-\U000effff][\w.\-\u00b7\u00c0-\U000effff]*+"
_NAME = rf"{_PART}(?::{_PART})?+"
_STEP = rf"\s*(//?)\s*(\*|{_NAME})(?!\s*[(:])\s*"  # compiled at first use: such wide ranges take milliseconds

# What can stand where a path stops being supported. The first that matches names it.
_UNSUPPORTED = {
    r"\[": "a predicate",
    r"\|": "a union",
    r"@": "an attribute",
    r"\.\.": "the parent step",
    r"\.": "the context step",
    r"\$": "a variable",
    r"\(": "a parenthesis",
    r"(?:Q?\{)": "a namespace URI",
    rf"{_PART}\s*::": "the axis",
    r"(?:text|node|comment|processing-instruction)\s*\(": "the node test",
    rf"{_NAME}\s*\(": "the function",
    rf"\*:|{_PART}:\*": "a namespace wildcard",
    r"[=<>+,]|!=|(?<=\s)(?:and|or|div|mod|-|\*)(?=\s)": "the operator",
}


class Step(NamedTuple):
    is_child: bool
    """True for /, false for //."""
    name: str


def parse(path: str) -> list[Step]:
    """Raises InputError that names the first thing not supported."""
    if not isinstance(path, str):
        raise InputError(f"a path is text such as '//a//b', not {quoted(path)}")
    steps, position = list[Step](), 0
    while found := re.compile(_STEP).match(path, position):
        steps.append(Step(found[1] == "/", found[2]))
        position = found.end()
    if position < len(path) or not steps:
        _refuse(path, position)
    return steps


def _refuse(path: str, position: int) -> NoReturn:
    rest = re.sub(r"^\s*/{0,2}\s*", "", path[position:])
    place = len(path) - len(rest)
    for pattern, construct in _UNSUPPORTED.items():
        if found := re.compile(pattern).match(path, place):
            problem = f"{construct} {quoted(found[0])} is not supported"
            break
    else:
        if not rest:
            problem = "a name or * is missing"
        elif not path[:place].strip():
            problem = "a relative path is not supported, so begin with / or //"
        else:
            problem = f"{quoted(rest)} is not supported"
    raise InputError(
        f"in the path {quoted(path)}, at character {place + 1}: {problem}; "
        "a path is made of / and // steps, each with a name or *, as in //a/b"
    )
