"""Reads JSON and JSON Lines."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from forebear._errors import InputError, quoted
from forebear._readers import limits
from forebear._readers.opening.files import File
from forebear._readers.records import Values

_START = re.compile(r"[^\s\ufeff\x1a\x1e]")  # past the marks of joined files, of DOS and of JSON text sequences


def read_json(file: File) -> Values:
    """Return one value, or else the list of those that follow each other."""
    place, text = file.name, "".join(file.texts(_within_limit(file.chunks(), file.name)))
    values, lines = _values(text, place)
    if len(values) == 1 and not isinstance(values[0], list | dict):
        raise InputError(f"{place}: it holds only {quoted(values[0])}; give a list of records")
    if len(values) == 1:
        return Values(place, values[0], lines if isinstance(values[0], dict) else [])
    return Values(place, values, lines)


def _within_limit(chunks: Iterable[bytes], place: str) -> Iterator[bytes]:
    size = 0
    for chunk in chunks:
        if (size := size + len(chunk)) > limits.LARGEST_JSON:
            raise InputError(
                f"{place}: it is larger than the limit of {limits.LARGEST_JSON // limits.MIB} MiB for JSON; "
                "split it, or convert it to CSV or Parquet"
            )
        yield chunk


def _values(text: str, place: str) -> tuple[list[Any], list[int]]:
    """Each value at the top, and the line on which it starts."""
    latest: list[tuple[str, object]] = []

    def remembered(pairs: list[tuple[str, object]]) -> dict[str, object]:
        nonlocal latest
        return dict(latest := pairs)

    plain, watchful = json.JSONDecoder(), json.JSONDecoder(object_pairs_hook=remembered)
    values, lines = list[Any](), list[int]()
    line, start, end = 1, 0, 0
    try:
        while following := _START.search(text, end):
            line, start = line + text.count("\n", start, following.start()), following.start()
            value, end = (plain if values or text[start] != "{" else watchful).raw_decode(text, start)
            values.append(value)
            lines.append(line)
    except json.JSONDecodeError as error:
        fix = "it is cut off; fetch it again" if error.pos >= len(text.rstrip()) else "mend it there"
        raise InputError(
            f"{place}, line {error.lineno}, column {error.colno}: it is not valid JSON ({error.msg}); {fix}"
        ) from None
    except RecursionError:
        raise InputError(
            f"{place}, line {line}: it nests deeper than the limit of Python's JSON parser; "
            "list the nodes as records with an id and a parent"
        ) from None
    except ValueError:
        raise InputError(
            f"{place}, line {line}: a number has more digits than Python reads; put it in quotes"
        ) from None
    # Where the keys are ids, the parser would keep the last of two nodes in silence.
    if len(values) == 1 and len(latest) > len(dict(latest)) and not any(isinstance(part, list) for _, part in latest):
        key = Counter(key for key, _ in latest).most_common(1)[0][0]
        raise InputError(f"{place}: the key {quoted(key)} is repeated; a node has one parent, so remove one")
    return values, lines
