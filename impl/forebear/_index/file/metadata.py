"""What an index says of itself, and the checksum that ties that to its rows. Nothing in it is trusted."""

import hashlib
import json
from typing import Any, NamedTuple

import pyarrow as pa

from forebear._core.forest import MOST_NODES
from forebear._errors import quoted
from forebear._index.file.arrays import Column, lengths_and_bytes, to_numbers
from forebear._index.file.columns import Columns, label_type, type_name
from forebear._labeling.decoder import LARGEST_BOUND, Decoder
from forebear._schemes import SCHEMES

VERSION = 1

KEY = "forebear"
"""The key of the metadata in Parquet, and the title of its column in CSV."""

# The least and the greatest value of each parameter. Within these, a decoder is built at once.
_PARAMETERS = {
    "max_nodes": (1, LARGEST_BOUND),
    "max_depth": (1, LARGEST_BOUND),
    "precision": (0, LARGEST_BOUND.bit_length()),
    "span": (1, 8 * LARGEST_BOUND),
}


class Refusal(Exception):
    """Why a file does not load. The message follows the file's name."""


def foreign(evidence: str) -> Refusal:
    return Refusal(f"is not a Forebear index: {evidence}; make one with `forebear label INPUT -o INDEX`")


def damaged(evidence: str, how: str = "altered or damaged") -> Refusal:
    return Refusal(f"was {how}: {evidence}; restore the file or label its source again")


class Metadata(NamedTuple):
    decoder: Decoder
    rows: int
    types: dict[str, str]
    checksum: str


def describe(decoder: Decoder, columns: Columns) -> Metadata:
    """The metadata that these columns must have."""
    types = {title: type_name(column) for title, column in columns.items()}
    metadata = Metadata(decoder, len(columns["id"]), types, "")
    digest = hashlib.sha256(_as_json(_fields(metadata)).encode())
    for column in columns.values():
        _add_column(digest, column)
    return metadata._replace(checksum=digest.hexdigest())


def to_text(metadata: Metadata) -> str:
    return _as_json(_fields(metadata) | {"checksum": metadata.checksum})


def from_text(text: str | bytes) -> Metadata:
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise damaged("its metadata is not a JSON object")
    version = fields.get("version")
    if type(version) is int and version > VERSION:
        raise Refusal(
            f"is of the newer format version {version}, and this release reads up to {VERSION}; upgrade Forebear"
        )
    decoder = _decoder(fields.get("scheme"), fields.get("parameters"))
    rows = _whole_number("rows", fields.get("rows"), 0, min(decoder.max_nodes, MOST_NODES))
    metadata = Metadata(decoder, rows, _types(fields.get("columns"), decoder), str(fields.pop("checksum", "")))
    expected = _fields(metadata)
    for name in expected | fields:
        if name not in expected or fields.get(name) != expected[name]:
            raise damaged(f"the field {quoted(name)} of its metadata is wrong")
    return metadata


def _fields(metadata: Metadata) -> dict[str, Any]:
    decoder, universe = metadata.decoder, metadata.decoder._universe
    return {
        "version": VERSION,
        "scheme": decoder.scheme,
        "parameters": decoder.parameters,
        "bits": decoder.bits,
        "rows": metadata.rows,
        "columns": metadata.types,
        "lowest": universe.lowest,
        "limit": universe.limit,
        "span": universe.span,
        "tiers": [list(tier) for tier in universe.tiers],
    }


def _as_json(fields: dict[str, Any]) -> str:
    return json.dumps(fields, separators=(",", ":"), sort_keys=True)


def _add_column(digest: "hashlib._Hash", column: Column) -> None:
    if pa.types.is_dictionary(column.type):
        _add_column(digest, column.indices)
        _add_column(digest, column.dictionary)
        return
    for part in [to_numbers(column)] if pa.types.is_integer(column.type) else lengths_and_bytes(column):
        digest.update(part.astype(part.dtype.newbyteorder("<"), copy=False).data)


def _decoder(scheme: object, parameters: object) -> Decoder:
    if not isinstance(scheme, str):
        raise damaged("its metadata names no scheme")
    if scheme not in SCHEMES:
        raise Refusal(f"uses the scheme {quoted(scheme)}, which this release does not know; upgrade Forebear")
    names = list(SCHEMES[scheme].for_family(1, 1))
    if not isinstance(parameters, dict) or set(parameters) != set(names):
        raise damaged(f"the parameters in its metadata are not {', '.join(names)}")
    return Decoder(scheme, {name: _whole_number(name, parameters[name], *_PARAMETERS[name]) for name in names})


def _whole_number(name: str, value: object, least: int, greatest: int) -> int:
    if type(value) is not int or not least <= value <= greatest:
        raise damaged(f"its metadata has an impossible value for {name}")
    return value


def _types(given: object, decoder: Decoder) -> dict[str, str]:
    """The type of each column, in the order of the columns."""
    allowed = {"id": ["int64", "text"], "name": ["text"], "depth": ["int32"], "label": [label_type(decoder.bits)]}
    optional = {"file": ["text"], "line": ["int32", "int64"]}
    if isinstance(given, dict):
        allowed |= {title: kinds for title, kinds in optional.items() if title in given}
        if all(given.get(title) in kinds for title, kinds in allowed.items()):
            return {title: given[title] for title in allowed}
    raise damaged("the field 'columns' of its metadata is wrong")
