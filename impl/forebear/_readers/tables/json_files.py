"""Reads JSON and JSON Lines."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from forebear._errors import InputError, quoted
from forebear._readers import limits
from forebear._readers.columns.spellings import is_root_marker
from forebear._readers.columns.table import Cells, Table
from forebear._readers.columns.titles import might_be_header
from forebear._readers.grids import grid_table
from forebear._readers.guessing.children import are_records
from forebear._readers.opening import encodings
from forebear._readers.options import ReadOptions
from forebear._readers.records import mapping_table, records_table, refuse_other_than_records

_SPACE = re.compile(r"[\s\ufeff\x1a\x1e]*")  # with the marks of joined files, of DOS and of JSON text sequences


def read_json(place: str, chunks: Iterable[bytes], encoding: str, options: ReadOptions) -> Table:
    """One value, or a record after another."""
    is_given = options.encoding is not None
    text = "".join(encodings.decoded(_within_limit(chunks, place), encoding, place, is_given=is_given))
    values, lines = _values(text, place)
    if len(values) != 1 or _is_one_record(values[0], options):
        table = _list_table(place, values, options)
        return table if table.enclosing is not None else _by_line(table, lines)
    if isinstance(values[0], list):
        return _list_table(place, values[0], options)
    if not isinstance(values[0], dict):
        raise InputError(f"{place}: it holds only {quoted(values[0])}; give a list of records")
    mapping = values[0]
    _refuse_repeated_keys(text, mapping, place)
    is_split = mapping.keys() - {"index"} == {"columns", "data"}  # as pandas writes a frame with orient="split"
    if is_split and all(isinstance(part, list) for part in mapping.values()):
        return _list_table(place, [mapping["columns"], *mapping["data"]], replace(options, header=True))
    return mapping_table(place, mapping, options)


def _within_limit(chunks: Iterable[bytes], place: str) -> list[bytes]:
    held, size = [], 0
    for chunk in chunks:
        held.append(chunk)
        if (size := size + len(chunk)) > limits.LARGEST_JSON:
            raise InputError(
                f"{place}: it is larger than the limit of {limits.LARGEST_JSON // limits.MIB} MiB for JSON; "
                "split it, or convert it to CSV or Parquet"
            )
    return held


def _values(text: str, place: str) -> tuple[list[Any], list[int]]:
    """Each value at the top, and the line on which it starts."""
    decode, values, lines = json.JSONDecoder().raw_decode, [], []
    line, start, end = 1, 0, 0
    try:
        while (following := _after_space(text, end)) < len(text):
            line, start = line + text.count("\n", start, following), following
            value, end = decode(text, start)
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
    return values, lines


def _after_space(text: str, position: int) -> int:
    space = _SPACE.match(text, position)
    return space.end() if space else position


def _is_one_record(value: Any, options: ReadOptions) -> bool:
    """Whether it is JSON Lines with a single line, as opposed to the parent of each id."""
    if not isinstance(value, dict) or all(isinstance(field, list | dict) for field in value.values()):
        return False
    if not value.keys().isdisjoint(fields := list(map(str, value.values()))):
        return False
    is_nested = any(isinstance(field, dict) or are_records(field) for field in value.values())
    has_roots = len(set(fields)) < len(fields) or any(is_root_marker(field, options.root_marker) for field in fields)
    has_titles = might_be_header(list(value), options) or all(key.casefold().startswith("level") for key in value)
    return has_titles or not (is_nested or has_roots or options.missing_parents)


def _list_table(place: str, values: Sequence[Any], options: ReadOptions) -> Table:
    if values and not isinstance(values[0], dict):
        rows = [value if isinstance(value, list) else [value] for value in values]
        return grid_table(place, lambda: rows, options)
    refuse_other_than_records(place, values)
    return records_table(place, values, options)


def _by_line(table: Table, lines: Sequence[int]) -> Table:
    def read(positions: Sequence[int]) -> Cells:
        cells = table.read(positions)
        return replace(cells, lines=np.array(lines, np.int64)[cells.lines - 1])

    return table if table.heading else replace(table, read=read, unit="line")


def _refuse_repeated_keys(text: str, mapping: dict[str, Any], place: str) -> None:
    """Where the keys are ids, the parser would keep the last of two nodes in silence."""
    if not any(isinstance(value, list) for value in mapping.values()):
        pairs, _ = json.JSONDecoder(object_pairs_hook=list).raw_decode(text, _after_space(text, 0))
        if len(pairs) > len(mapping):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise InputError(f"{place}: the key {quoted(key)} is repeated; a node has one parent, so remove one")
