"""Saving and loading, whatever the type of file."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, Protocol

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, to_numbers, to_texts
from forebear._core.columns import sealed
from forebear._errors import InputError, InvariantError, option, printable, quoted
from forebear._index.file import parquet_file
from forebear._index.file.columns import Columns, canonical, coded_titles, columns_of, refuse_invalid
from forebear._index.file.kept import titles_for
from forebear._index.file.metadata import Contents, Metadata, Refusal, checksum_for, damaged, describe, foreign
from forebear._index.index import Index
from forebear._kernels.engine import Array
from forebear._labeling.decoder import Decoder
from forebear._output import SeenFile, refuse_as_output, replacing, sole_writer
from forebear._readers.origin import Origin
from forebear_spec import certificate

if TYPE_CHECKING:
    from forebear._labeling.labeling import Labeling


class FileType(Protocol):
    """The module for Parquet, or that for CSV."""

    def write(self, stream: BinaryIO, metadata: Metadata, columns: Columns) -> None: ...
    def write_table(self, stream: BinaryIO, columns: Columns) -> None: ...
    def read(self, stream: BinaryIO) -> tuple[dict[str, Any], Metadata, pa.Table]: ...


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
    contents, origin = contents_of(labeling), labeling._origin
    if origin is None or origin.path != path.resolve():
        with replacing(path) as stream:
            file_type_of(path).write(stream, *contents)
        return
    with sole_writer(path):  # an update in place
        with replacing(path) as stream:
            file_type_of(path).write(stream, *contents)
            origin.refuse_if_replaced()
        origin.look_again()


def contents_of(labeling: "Labeling") -> Contents:
    """What an index of the labeling holds. Raises InputError for a value that `load` would refuse."""
    forest, decoder, origin = labeling._certified, labeling.decoder, Origin.of(labeling._certified)
    kept = titles_for(origin.kept)
    columns = columns_of(forest, labeling.labels, decoder.bits, kept)
    for name, title in [("id", "id"), ("name", "name"), *kept.items()]:
        refuse_invalid(name, columns[title])
    # The checksum is taken of these very columns, so whatever goes wrong after this makes a file that does not load.
    _require_certified("label", _integers(columns["label"]), labeling.labels)
    _require_certified("depth", _integers(columns["depth"]), forest.depths)
    metadata = describe(
        decoder,
        columns,
        kept,
        is_xml=origin.is_xml,
        is_updatable=labeling.room_left is not None,
        previous_checksum=labeling._previous_checksum,
        reading=origin.reading,
        is_numbered=isinstance(forest._ids, range),
    )
    return Contents(metadata, columns)


def index_of(labeling: "Labeling") -> Index:
    """The index that saving and loading the labeling would give."""
    return _index_of(*contents_of(labeling))


def _index_of(metadata: Metadata, columns: Columns) -> Index:
    return Index(metadata, columns, _labels(metadata.decoder, columns["label"]))


def file_type_of(path: Path) -> FileType:
    """The module that writes a file with this suffix."""
    return _file_type(is_parquet=path.suffix.lower() == ".parquet")


def load(path: str | os.PathLike[str]) -> Index:
    """Open an index that `Labeling.save` or `forebear label` wrote. The source is not needed.

    Raises InputError, with the reason, for a file that is cut off, altered, no index, or of a newer format.
    """
    origin, index = SeenFile(Path(path)), load_as_saved(path)[0]
    index._origin = origin
    return index


def load_as_saved(path: str | os.PathLike[str]) -> tuple[Index, dict[str, Any]]:
    """The index, and its metadata just as the file has it: for a checker that trusts none of our decoders."""
    with _naming(path):
        fields, metadata, columns = _read_and_check(Path(path))
        return _index_of(metadata, columns), fields


def load_contents(path: Path) -> Contents:
    """What the file holds, with no preparation for questions."""
    with _naming(path):
        return Contents(*_read_and_check(path)[1:])


@contextmanager
def _naming(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise InputError(f"{printable(str(path))} {refusal}") from None


def _read_and_check(path: Path) -> tuple[dict[str, Any], Metadata, Columns]:
    with path.open("rb") as stream:
        fields, metadata, columns = _read(stream if stream.seekable() else io.BytesIO(stream.read()))
    if checksum_for(metadata, columns) != metadata.checksum:
        raise damaged("its contents do not match its checksum")
    _refuse_impossible_depths(metadata, to_numbers(columns["depth"]))
    return fields, metadata, columns


def _require_certified(title: str, saved: Array, certified: Array) -> None:
    if not np.array_equal(saved, certified):
        raise InvariantError(certificate.CLAIM, "is_certified", "saving", {"column": title})


def _file_type(*, is_parquet: bool) -> FileType:
    if is_parquet:
        return parquet_file
    from forebear._index.file import csv_file

    return csv_file


def _read(stream: BinaryIO) -> tuple[dict[str, Any], Metadata, Columns]:
    head = stream.read(len(parquet_file.MAGIC))
    if not head:
        raise foreign("it is empty")
    stream.seek(0)
    try:
        fields, metadata, table = _file_type(is_parquet=head == parquet_file.MAGIC).read(stream)
        _refuse_other_shape(metadata, table)
        kept, coded = set(metadata.kept.values()), coded_titles(metadata.is_xml)
        columns = {
            title: canonical(table[title], kind, is_kept=title in kept, is_coded=title in coded)
            for title, kind in metadata.types.items()
        }
        return fields, metadata, columns
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        if isinstance(error, OSError) and error.errno is not None:  # the system's error, not the file's
            raise
        raise damaged(f"it cannot be read ({quoted(str(error).strip())})", "cut off or altered") from None


def _refuse_other_shape(metadata: Metadata, table: pa.Table) -> None:
    if table.column_names != list(metadata.types):
        found = quoted(", ".join(table.column_names))
        raise damaged(f"it has the columns {found} and was saved with {quoted(', '.join(metadata.types))}")
    if len(table) != metadata.rows:
        how = "cut off or altered" if len(table) < metadata.rows else "altered"
        raise damaged(f"it has {len(table):,} rows and was saved with {metadata.rows:,}", how)
    table.validate(full=True)
    for title in metadata.types:
        if title not in metadata.kept.values() and table[title].null_count:
            raise damaged(f"its column '{title}' has missing values")


# Anyone can compute a checksum, so what the answers rely on is checked apart from it.


def _refuse_impossible_depths(metadata: Metadata, depths: Array) -> None:
    if metadata.rows and not 1 <= depths.min() <= depths.max() <= min(metadata.rows, metadata.decoder.max_depth):
        raise damaged("it has a depth that its forest cannot have")


def _labels(decoder: Decoder, column: Column) -> Array:
    """The labels in the type that the labeling had."""
    try:
        labels = _integers(column)
    except ValueError:
        raise damaged("it has a label that is no integer") from None
    if len(labels) and not 0 <= int(labels.min()) <= int(labels.max()) < decoder._universe.limit:
        raise damaged("it has a label outside its decoder's range")
    return sealed(labels.astype(decoder._universe.dtype))


def _integers(column: Column) -> Array:
    if pa.types.is_integer(column.type):
        return to_numbers(column)
    return np.array(list(map(int, to_texts(column))), np.dtype(object))
