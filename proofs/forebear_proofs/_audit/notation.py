"""The little markup of claims and titles: $…$ holds a formula, and _ and ^ lower and raise a letter or a {group}."""

import re
from unicodedata import normalize

from markupsafe import Markup, escape

_SCRIPT = r"(?P<mark>[_^])(?:\{(?P<group>[^{}]*)\}|\((?P<bracketed>[^()]*)\)|(?P<single>\d+|[^\W_]))"
_SMALL_LETTERS = re.compile("([ᵢⱼ₀-₉₊₋]+)|²")
_TOKEN = re.compile(rf"{_SCRIPT}|(?P<word>log|span)|(?P<letter>[^\W\d_]\u0304?)|.", re.DOTALL)
# Outside a formula only a lone letter or a digit takes a script, which leaves names like blocks_fit alone.
_IN_PROSE = re.compile(r"\$([^$]*)\$|(?<!\w)([^\W_]\u0304?[_^](?:\{[^{}]*\}|\([^()]*\)|\d+|[^\W_](?!\w)))")


def as_html(text: str) -> Markup:
    prose = _IN_PROSE.split(text)
    html = escape(prose[0])
    for formula, symbol, after in zip(prose[1::3], prose[2::3], prose[3::3], strict=True):
        html += Markup('<span class="math">{}</span>').format(_formula(formula or symbol or "")) + after
    return html


def as_text(text: str) -> str:
    return text.replace("$", "")


def _formula(formula: str) -> Markup:
    # Ready-made small letters come from whatever font has them, so they are set like any other script.
    spelled = _SMALL_LETTERS.sub(lambda small: f"_{{{normalize('NFKC', small[1])}}}" if small[1] else "^2", formula)
    return Markup().join(map(_token, _TOKEN.finditer(spelled)))


def _token(token: re.Match[str]) -> Markup:
    if token["mark"]:
        script = _formula(token["group"] or token["bracketed"] or token["single"] or "")
        return Markup("<sub>{}</sub>" if token["mark"] == "_" else "<sup>{}</sup>").format(script)
    if letter := token["letter"]:
        # Few fonts place a combining bar well over an italic letter.
        return Markup('<i class="bar">{}</i>' if letter.endswith("\u0304") else "<i>{}</i>").format(letter[0])
    return escape(token[0])
