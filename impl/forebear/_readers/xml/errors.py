"""Expat's errors in a user's terms."""

import codecs
import re
from xml.parsers import expat

from forebear._errors import InputError, quoted
from forebear._readers.opening import encodings
from forebear._readers.xml.dtd import Dtd
from forebear._readers.xml.feed import Feed

_BAD_CHARACTER = (expat.errors.XML_ERROR_INVALID_TOKEN, expat.errors.XML_ERROR_SYNTAX)
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_CORRECT_IT = "correct it, or export the document again"
_ADVICE = {
    "amplification": "entities expand beyond the limit of 100 times the document; if that is meant, expand them first",
    "junk after document element": "something follows the end of the root element; put one root around it all",
    "invalid token": "broken XML: this character is not allowed here; in text, write & as &amp; and < as &lt;",
    "declaration not at start": "broken XML: a declaration belongs at the start, so give each document its own file",
}


# The characters beyond ASCII that the fifth edition of XML 1.0 allows at the start of a name, and within one.
_NAME_START = (
    "\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff"
    "\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
_NAME_PART = _NAME_START + "\xb7\u0300-\u036f\u203f\u2040"


def explained(error: expat.ExpatError, feed: Feed, innermost: tuple[str, int] | None) -> InputError:
    """`innermost` is the open element's name and line."""
    before, rest = feed.text_around_error()
    reason = expat.ErrorString(error.code) or "unknown error"
    place = f"{feed.name}, line {error.lineno}"
    try:
        letter = codecs.utf_8_decode(rest[:4])[0][:1]
    except UnicodeDecodeError as undecodable:
        return encodings.wrong_encoding(
            place, rest[undecodable.start], encodings.UTF_8, is_given=feed.has_given_encoding
        )
    entity = re.search(r"&(?!#|(amp|lt|gt|apos|quot);)[^;]*;", rest.decode(errors="replace"))
    element = innermost and f"the element {quoted(innermost[0])} that starts on line {innermost[1]}"
    if reason == expat.errors.XML_ERROR_UNDEFINED_ENTITY and entity:
        return InputError(f"{place}: {Dtd().why_unknown(entity[0][:-1])}")
    if reason == expat.errors.XML_ERROR_TAG_MISMATCH:
        advice = f"broken XML: this end tag does not match {element}; close that first"
    elif reason.startswith(("no element", "unclosed", "partial")):
        trouble = f"broken XML: the file ends inside {element}" if element else "the document has no complete element"
        advice = f"{trouble}; see that the file is complete"
    elif reason in _BAD_CHARACTER and _is_in_newer_name(before.decode(errors="replace"), rest.decode(errors="replace")):
        advice = (
            f"only the fifth edition of XML 1.0 allows {quoted(letter)} (U+{ord(letter):04X}) at this place in a name; "
            "parse the file with lxml and give the tree to forebear.read"
        )
    elif reason in _BAD_CHARACTER and _FORBIDDEN.match(letter):
        advice = f"broken XML: the character U+{ord(letter):04X} is not allowed anywhere; remove it"
    else:
        known = (text for words, text in _ADVICE.items() if words in reason)
        advice = next(known, f"broken XML: {reason}; {_CORRECT_IT}")
    return InputError(f"{place}, column {error.offset + 1}: {advice}")


def _is_in_newer_name(before: str, rest: str) -> bool:
    """Whether the next character is one that the fifth edition allows there, and Expat does not."""
    name = f"[{_NAME_PART}A-Za-z0-9_:.-]*"
    start = re.sub(rf"{name}\Z", "", before)
    is_first = start == before
    if not re.match(f"[{_NAME_START if is_first else _NAME_PART}]", rest):
        return False
    if start.endswith("&") and not re.match(f"{name};", rest):  # a bare & in text
        return False
    try:
        expat.ParserCreate().Parse(f"<{'' if is_first else 'a'}{rest[0]}/>", True)
    except expat.ExpatError:
        return True
    return False
