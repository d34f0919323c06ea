"""A reader and a decoder that follow docs/index-format.md and use nothing of Forebear."""

import csv
import hashlib
import json
import re
import struct

import pyarrow.parquet as pq

GUARDED = re.compile(r"'+(?:[\t\r\n]|[ \t\r\n]*(?:[=+@＝＋－＠]|-[0-9]*[^0-9]))")
ORDER = ("id", "name", "depth", "label", "file", "line")


def read(path):
    """The metadata, and a list for each column."""
    if path.read_bytes().startswith(b"PAR1"):
        return json.loads(pq.read_metadata(path).metadata[b"forebear"]), pq.ParquetFile(path).read().to_pydict()
    with path.open(newline="", encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    metadata = json.loads(rows[0][-1] if rows else header[-1].removeprefix("forebear "))
    return metadata, {
        title: [_cell(row[place], metadata["columns"][title]) for row in rows]
        for place, title in enumerate(header[:-1])
    }


def _cell(text, kind):
    if kind != "text":
        return int(text)
    return text[1:] if GUARDED.match(text) else text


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
        if title in ("name", "file"):
            numbers = {text: number for number, text in enumerate(dict.fromkeys(values))}
            content += _integers([numbers[text] for text in values], "int32") + _texts(numbers)
        else:
            content += _texts(values) if kind == "text" else _integers(values, kind)
    return hashlib.sha256(content).hexdigest()


def _integers(values, kind):
    return struct.pack(f"<{len(values)}{ {'int32': 'i', 'int64': 'q', 'uint64': 'Q'}[kind] }", *values)


def _texts(texts):
    encoded = [text.encode() for text in texts]
    return _integers([len(text) for text in encoded], "int64") + b"".join(encoded)
