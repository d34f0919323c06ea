"""The schemes, by name."""

from forebear._errors import InputError, quoted
from forebear._schemes import interval, paper
from forebear._schemes.interface import Scheme
from forebear._schemes.ladders import compact, tight

SCHEMES: dict[str, Scheme] = {"paper": paper, "compact": compact, "interval": interval, "tight": tight}


def scheme_named(name: str) -> Scheme:
    if not isinstance(name, str) or name not in SCHEMES:
        raise InputError(f"there is no scheme {quoted(name)}; choose one of {', '.join(SCHEMES)}")
    return SCHEMES[name]
