"""A reader and a decoder that follow docs/index-format.md and use nothing of Forebear."""

import csv
import hashlib
import json
import re
import struct
from datetime import date
from decimal import Context, Decimal

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

GUARDED = re.compile(r"'+(?:[\t\r\n]|[ \t\r\n]*(?:[=+@＝＋－＠]|-[0-9]*[^0-9]))")
ORDER = ("id", "name", "depth", "label", "file", "line")


def read(path):
    """The metadata, and a list for each column. Dates and times are numbers."""
    if path.read_bytes().startswith(b"PAR1"):
        table = pq.ParquetFile(path).read()
        return json.loads(pq.read_metadata(path).metadata[b"forebear"]), {
            title: (
                column.cast(f"int{column.type.bit_width}") if pa.types.is_temporal(column.type) else column
            ).to_pylist()
            for title, column in zip(table.column_names, table.columns, strict=True)
        }
    # Python's reader does not tell null from the empty text, so each null is marked first.
    marked = re.sub(r'("[^"]*")|(?<=,)(?=[,\n])', lambda found: found[1] or "∅", path.read_bytes().decode())
    header, *rows = csv.reader(marked.splitlines(keepends=True))
    metadata = json.loads(rows[0][-1] if rows else header[-1].removeprefix("forebear "))
    return metadata, {
        title: [None if row[place] == "∅" else _cell(row[place], metadata["columns"][title]) for row in rows]
        for place, title in enumerate(header[:-1])
    }


def _cell(text, kind):
    match re.split(r"[\[\](,]", kind):
        case ["text"]:
            return text[1:] if GUARDED.match(text) else text
        case ["bool"]:
            return {"true": True, "false": False}[text]
        case ["float32" | "float64"]:
            return float(text)
        case ["decimal", *_]:
            return Decimal(text)
        case ["date"]:
            return (date.fromisoformat(text) - date(1970, 1, 1)).days
        case ["timestamp" | "time" as what, unit, *_]:
            return int(np.datetime64("1970-01-01 " * (what == "time") + text.removesuffix("Z"), unit).astype(int))
    return int(text)


def interval(metadata, label):
    if not metadata["lowest"] <= label < metadata["limit"]:
        return None
    first, width, grid, shortest, *step = [tier for tier in metadata["tiers"] if tier[0] <= label][-1]
    row, column = divmod(label - first, width)
    start, stop = grid * row, grid * row + (step or [grid])[0] * (shortest + column)
    return (start, stop) if start < stop <= metadata["span"] else None


def is_ancestor(metadata, a, b):
    outer, inner = interval(metadata, a), interval(metadata, b)
    return outer[0] <= inner[0] and inner[1] <= outer[1] and outer != inner


def checksum(metadata, columns):
    fields = {key: value for key, value in metadata.items() if key != "checksum"}
    content = json.dumps(fields, sort_keys=True, separators=(",", ":")).encode()
    for title in (title for title in ORDER if title in metadata["columns"]):
        values, kind = columns[title], metadata["columns"][title]
        if title == "file" or (title == "name" and metadata.get("xml", True)):
            numbers = {text: number for number, text in enumerate(dict.fromkeys(values))}
            content += _integers([numbers[text] for text in values], 4) + _texts(numbers)
        else:
            content += _values(values, kind)
    for _, title in metadata.get("kept", []):
        bits = sum(1 << row for row, value in enumerate(columns[title]) if value is not None)
        content += bits.to_bytes((metadata["rows"] + 7) // 8, "little")
        content += _values([value for value in columns[title] if value is not None], metadata["columns"][title])
    return hashlib.sha256(content).hexdigest()


def _values(values, kind):
    if kind == "text":
        return _texts(values)
    if kind.startswith("float"):
        return struct.pack(f"<{len(values)}{'f' if kind == 'float32' else 'd'}", *values)
    if kind.startswith("decimal"):
        digits, scale = map(int, re.findall("[0-9]+", kind))
        return _integers([int(value.scaleb(scale, Context(76))) for value in values], 16 if digits <= 38 else 32)
    narrow = {"bool": 1, "int8": 1, "int16": 2, "int32": 4, "date": 4, "time[ms]": 4}
    return _integers(values, narrow.get(kind.removeprefix("u"), 8))


def _integers(values, width):
    return b"".join(value.to_bytes(width, "little", signed=value < 0) for value in values)


def _texts(texts):
    encoded = [text.encode() for text in texts]
    return _integers([len(text) for text in encoded], 8) + b"".join(encoded)
