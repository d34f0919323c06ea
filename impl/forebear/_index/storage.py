"""From a labeling to an index, in memory or in a file."""

import os
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from forebear._errors import InputError, InvariantError, option, printable
from forebear._index.file import parquet_file
from forebear._index.file.columns import Columns, columns_of, integers_of, refuse_invalid
from forebear._index.file.kept import titles_for
from forebear._index.file.metadata import Contents, Metadata, describe
from forebear._index.index import Index
from forebear._index.loading import FileType, file_type, index_from
from forebear._kernels.engine import Array, in_background
from forebear._labeling.decoder import Decoder
from forebear._output import refuse_as_output, replacing, sole_writer
from forebear._readers.origin import Origin
from forebear_spec import certificate

if TYPE_CHECKING:
    from forebear._labeling.labeling import Labeling


def refuse_unsavable(path: str | os.PathLike[str], decoder: Decoder | None = None) -> None:
    """Raise InputError if the path names no type of index, or one that cannot hold the decoder's labels."""
    name, suffix = printable(str(path)), Path(path).suffix.lower()
    if suffix not in (".parquet", ".csv"):
        raise InputError(f"cannot tell how to save {name}; end its name with .parquet or .csv")
    if suffix == ".parquet" and decoder is not None and decoder.bits > parquet_file.MOST_BITS:
        raise InputError(
            f"cannot save {name}: the labels need {decoder.bits} bits and a Parquet integer holds "
            f"{parquet_file.MOST_BITS}; save as .csv, or get shorter labels with {option('scheme', 'tight')} "
            "or smaller bounds"
        )


def save(labeling: "Labeling", path: str | os.PathLike[str]) -> None:
    """Write the index as Parquet or CSV, by the path's suffix. An old file stays whole until the new one is."""
    path = Path(path)
    refuse_unsavable(path, labeling.decoder)
    refuse_as_output(path, [])
    columns = _columns_to_save(labeling)
    updated_file = origin if (origin := labeling._origin) and origin.path == path.resolve() else None
    with (
        sole_writer(path) if updated_file else nullcontext(),
        in_background(lambda: _described(labeling, columns), items=len(labeling.labels)) as described,
    ):
        with replacing(path) as stream:
            file_type_of(path).write(stream, described, columns)
            if updated_file:
                updated_file.refuse_if_replaced()
        if updated_file:
            updated_file.look_again()


def contents_of(labeling: "Labeling") -> Contents:
    """What an index of the labeling holds."""
    columns = _columns_to_save(labeling)
    return Contents(_described(labeling, columns), columns)


def _columns_to_save(labeling: "Labeling") -> Columns:
    """Raises InputError for a value that `load` would refuse."""
    forest, kept = labeling._certified, titles_for(Origin.of(labeling._certified).kept)
    columns = columns_of(forest, labeling.labels, labeling.bits, kept)
    for name, title in [("id", "id"), ("name", "name"), *kept.items()]:
        refuse_invalid(name, columns[title])
    # The checksum is taken of these very columns, so whatever goes wrong after this makes a file that does not load.
    _require_certified("label", integers_of(columns["label"]), labeling.labels)
    _require_certified("depth", integers_of(columns["depth"]), forest.depths)
    return columns


def _described(labeling: "Labeling", columns: Columns) -> Metadata:
    origin = Origin.of(labeling._certified)
    return describe(
        labeling.decoder,
        columns,
        titles_for(origin.kept),
        is_xml=origin.is_xml,
        is_updatable=labeling.room_left is not None,
        previous_checksum=labeling._previous_checksum,
        reading=origin.reading,
        is_numbered=isinstance(labeling._certified._ids, range),
    )


def index_of(labeling: "Labeling") -> Index:
    """The index that saving and loading the labeling would give."""
    return index_from(contents_of(labeling))


def file_type_of(path: Path) -> FileType:
    """The module that writes a file with this suffix."""
    return file_type(is_parquet=path.suffix.lower() == ".parquet")


def _require_certified(title: str, saved: Array, certified: Array) -> None:
    if not np.array_equal(saved, certified):
        raise InvariantError(certificate.CLAIM, "is_certified", "saving", {"column": title})
