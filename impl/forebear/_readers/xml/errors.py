"""Expat's errors in a user's terms."""

import codecs
import re
from xml.parsers import expat

from forebear._errors import InputError, quoted
from forebear._readers.opening import encodings

_CORRECT_IT = "correct it, or export the document again"
_ADVICE = {
    "amplification": "entities expand beyond the limit of 100 times the document; if that is meant, expand them first",
    "junk after document element": "something follows the end of the root element; put one root around it all",
    "invalid token": "broken XML: this character is not allowed here; in text, write & as &amp; and < as &lt;",
    "declaration not at start": "broken XML: a declaration belongs at the start, so give each document its own file",
}


def explained(error: expat.ExpatError, file: str, rest: bytes, innermost: tuple[str, int] | None) -> InputError:
    """`rest` is the input from the place of the error on; `innermost` is the open element's name and line."""
    reason = expat.ErrorString(error.code) or "unknown error"
    place = f"{file}, line {error.lineno}"
    try:
        letter = codecs.utf_8_decode(rest[:4])[0][:1]
    except UnicodeDecodeError as undecodable:
        return encodings.wrong_encoding(place, rest[undecodable.start], encodings.UTF_8)
    entity = re.search(r"&(?!#|(amp|lt|gt|apos|quot);)[^;]*;", rest.decode(errors="replace"))
    element = innermost and f"the element {quoted(innermost[0])} that starts on line {innermost[1]}"
    if reason == expat.errors.XML_ERROR_UNDEFINED_ENTITY and entity:
        return InputError(f"{place}: {undeclared(entity[0])}")
    if reason == expat.errors.XML_ERROR_TAG_MISMATCH:
        advice = f"broken XML: this end tag does not match {element}; close that first"
    elif reason.startswith(("no element", "unclosed", "partial")):
        trouble = f"broken XML: the file ends inside {element}" if element else "the document has no complete element"
        advice = f"{trouble}; see that the file is complete"
    elif reason == expat.errors.XML_ERROR_INVALID_TOKEN and letter.isalpha() and not letter.isascii():
        advice = (
            f"the letter {quoted(letter)} is not allowed here; if it is in a name, which only the fifth edition of "
            "XML 1.0 permits, parse the file with lxml and give the tree to forebear.read"
        )
    else:
        known = (text for words, text in _ADVICE.items() if words in reason)
        advice = next(known, f"broken XML: {reason}; {_CORRECT_IT}")
    return InputError(f"{place}, column {error.offset + 1}: {advice}")


def undeclared(entity: str) -> str:
    return f"the entity {quoted(entity)} is not declared; declare it in a DTD, or write its text out"
