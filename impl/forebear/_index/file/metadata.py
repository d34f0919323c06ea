"""What an index says of itself, and the checksum that ties that to its rows. Nothing in it is trusted."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple, cast

from forebear._core.forest import MOST_NODES
from forebear._errors import InputError, quoted
from forebear._index.file.checksum import checksum_of
from forebear._index.file.columns import Columns, label_type
from forebear._index.file.kept import OUR_TITLES
from forebear._index.file.types import type_name, type_named
from forebear._labeling.decoder import Decoder
from forebear._readers.reading import Reading
from forebear._schemes import SCHEMES

VERSION = 2
"""An index is saved in the oldest version that holds it, so that as many releases as possible can read it."""
UPDATABLE_VERSION = 3
READING_VERSION = 4
"""The newest, for an index that can be updated and was read from tables."""

KEY = "forebear"
"""The key of the metadata in Parquet, and the title of its column in CSV."""


class Refusal(Exception):
    """Why a file does not load. The message follows the file's name."""


def foreign(evidence: str) -> Refusal:
    return Refusal(f"is not a Forebear index: {evidence}; make one with `forebear label INPUT -o INDEX`")


def damaged(evidence: str, how: str = "altered or damaged") -> Refusal:
    return Refusal(f"was {how}: {evidence}; restore the file or label its source again")


class Metadata(NamedTuple):
    version: int
    decoder: Decoder
    rows: int
    types: dict[str, str]
    """The type of each column, in the order of the columns."""
    kept: dict[str, str]
    """The title of the column for each kept name."""
    is_xml: bool | None
    """Whether the source was XML, where `@id` and `@name` are attributes. Version 1 does not say."""
    checksum: str
    previous_checksum: str | None = None
    """That of the index from which this one was updated."""
    stored_reading: Mapping[str, object] | None = None
    """As the file has it, since the checksum also covers keys that this release does not know."""
    is_numbered: bool = False
    """Whether the source had no ids, so that its reader numbered the nodes. Only version 4 says."""

    @property
    def reading(self) -> Reading | None:
        """How the source was read. Only version 4 says."""
        return None if self.stored_reading is None else Reading.from_json(self.stored_reading)

    @property
    def is_updatable(self) -> bool:
        """Whether the index was made with `--bits`."""
        return self.version >= UPDATABLE_VERSION


class Contents(NamedTuple):
    """All that a file holds."""

    metadata: Metadata
    columns: Columns


def describe(
    decoder: Decoder,
    columns: Columns,
    kept: dict[str, str],
    *,
    is_xml: bool,
    is_updatable: bool = False,
    previous_checksum: str | None = None,
    reading: Reading | None = None,
    is_numbered: bool = False,
) -> Metadata:
    """The metadata to save with these columns."""
    types = {title: str(type_name(column.type)) for title, column in columns.items()}
    version = UPDATABLE_VERSION if is_updatable else VERSION
    metadata = Metadata(version, decoder, len(columns["id"]), types, kept, is_xml, "", previous_checksum)
    if is_updatable and reading:
        metadata = metadata._replace(version=READING_VERSION, stored_reading=reading.to_json(), is_numbered=is_numbered)
    return metadata._replace(checksum=checksum_for(metadata, columns))


def checksum_for(metadata: Metadata, columns: Columns) -> str:
    return checksum_of(_as_json(_fields(metadata)), columns, set(metadata.kept.values()))


def to_text(metadata: Metadata) -> str:
    return _as_json(_fields(metadata) | {"checksum": metadata.checksum})


def parsed(text: str | bytes) -> dict[str, Any]:
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise damaged("its metadata is not a JSON object")
    return fields


def validated(fields: dict[str, Any]) -> Metadata:
    version = fields.get("version")
    if type(version) is not int or version < 1:
        raise _wrong("version")
    if version > READING_VERSION:
        raise Refusal(
            f"is of the newer format version {version}, and this release reads up to {READING_VERSION}; "
            "upgrade Forebear"
        )
    decoder, rows = _decoder(fields.get("scheme"), fields.get("parameters")), fields.get("rows")
    if type(rows) is not int or not 0 <= rows <= min(decoder.max_nodes, MOST_NODES):
        raise damaged("its metadata has an impossible value for rows")
    if version == 1:
        kept, is_xml, label = {}, None, label_type(decoder.bits).replace("int32", "int64")
    else:
        kept, is_xml, label = _kept(fields.get("kept")), bool(fields.get("xml")), label_type(decoder.bits)
    types = _types(fields.get("columns"), label, kept)
    previous = _previous_checksum(fields.get("previous_checksum"))
    metadata = Metadata(version, decoder, rows, types, kept, is_xml, str(fields.get("checksum")), previous)
    if metadata.is_updatable and (decoder.scheme != "tight" or not decoder._universe.fits_machine):
        raise _wrong("scheme")
    if version == READING_VERSION:
        reading, is_numbered = _stored_reading(fields.get("reading")), bool(fields.get("numbered"))
        metadata = metadata._replace(stored_reading=reading, is_numbered=is_numbered)
    expected = _fields(metadata)
    for name in expected | fields:
        if name != "checksum" and (name not in expected or fields.get(name) != expected[name]):
            raise _wrong(name)
    return metadata


def _fields(metadata: Metadata) -> dict[str, Any]:
    decoder, universe = metadata.decoder, metadata.decoder._universe
    fields = {
        "version": metadata.version,
        "scheme": decoder.scheme,
        "parameters": decoder.parameters,
        "bits": decoder.bits,
        "rows": metadata.rows,
        "columns": metadata.types,
        "lowest": universe.lowest,
        "limit": universe.limit,
        "span": universe.span,
    }
    if metadata.version == 1:  # it leaves out the step, which is the grid
        return fields | {"tiers": [list(tier[:4] if tier.step == tier.grid else tier) for tier in universe.tiers]}
    tiers, kept = list(map(list, universe.tiers)), list(map(list, metadata.kept.items()))
    fields |= {"tiers": tiers, "kept": kept, "xml": metadata.is_xml}
    if metadata.is_updatable:
        fields["previous_checksum"] = metadata.previous_checksum
    if metadata.version == READING_VERSION:
        fields |= {"reading": metadata.stored_reading, "numbered": metadata.is_numbered}
    return fields


def _as_json(fields: dict[str, Any]) -> str:
    return json.dumps(fields, separators=(",", ":"), sort_keys=True)


def _decoder(scheme: object, parameters: object) -> Decoder:
    if not isinstance(scheme, str):
        raise damaged("its metadata names no scheme")
    if scheme not in SCHEMES:
        raise Refusal(f"uses the scheme {quoted(scheme)}, which this release does not know; upgrade Forebear")
    try:
        return Decoder(scheme, cast(Mapping[str, Any], parameters))  # which checks them
    except InputError as error:
        raise damaged(f"its metadata is wrong ({error})") from None


def _previous_checksum(given: object) -> str | None:
    if given is None or (isinstance(given, str) and re.fullmatch("[0-9a-f]{64}", given)):
        return given
    raise _wrong("previous_checksum")


def _stored_reading(given: object) -> Mapping[str, object]:
    if isinstance(given, dict):
        with suppress(ValueError):
            Reading.from_json(given)
            return given
    raise _wrong("reading")


def _kept(given: object) -> dict[str, str]:
    if isinstance(given, list) and all(
        isinstance(pair, list) and list(map(type, pair)) == [str, str] for pair in given
    ):
        kept = dict(given)
        if len({title.casefold() for title in kept.values()} - OUR_TITLES) == len(given):
            return kept
    raise _wrong("kept")


def _types(given: object, label: str, kept: dict[str, str]) -> dict[str, str]:
    allowed = {"id": ["int64", "text"], "name": ["text"], "depth": ["int32"], "label": [label]}
    optional = {"file": ["text"], "line": ["int32", "int64"]}
    if isinstance(given, dict):
        allowed |= {title: kinds for title, kinds in optional.items() if title in given}
        are_ours_right = all(given.get(title) in kinds for title, kinds in allowed.items())
        if are_ours_right and all(type_named(str(given.get(title))) is not None for title in kept.values()):
            return {title: given[title] for title in [*allowed, *kept.values()]}
    raise _wrong("columns")


def _wrong(field: str) -> Refusal:
    return damaged(f"the field {quoted(field)} of its metadata is wrong")
