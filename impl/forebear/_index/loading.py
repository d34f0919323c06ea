"""From a file of either type to an index."""

import io
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, Protocol

import numpy as np
import pyarrow as pa

from forebear._arrow import to_numbers, to_texts
from forebear._core.columns import sealed
from forebear._errors import InputError, printable, quoted
from forebear._index.file import parquet_file
from forebear._index.file.columns import Columns, canonical, coded_titles, integers_of
from forebear._index.file.metadata import Contents, Metadata, Refusal, checksum_for, damaged, foreign
from forebear._index.index import Index
from forebear._kernels.engine import Array, Mask
from forebear._output import SeenFile


class FileType(Protocol):
    """The module for Parquet, or that for CSV."""

    def write(self, stream: BinaryIO, described: Callable[[], Metadata], columns: Columns) -> None: ...
    def write_table(self, stream: BinaryIO, columns: Columns) -> None: ...
    def read(self, stream: BinaryIO) -> tuple[dict[str, Any], Metadata, Callable[[], pa.Table]]: ...


def file_type(*, is_parquet: bool) -> FileType:
    if is_parquet:
        return parquet_file
    from forebear._index.file import csv_file

    return csv_file


class OpenIndex(NamedTuple):
    """A file whose rows may be yet to be read. Until then, the checksum does not vouch for the metadata."""

    fields: dict[str, Any]
    """The metadata just as the file has it."""
    metadata: Metadata
    load: Callable[[], Index]


def load(path: str | os.PathLike[str]) -> Index:
    """Open an index that `Labeling.save` or `forebear label` wrote. The source is not needed.

    Raises InputError, with the reason, for a file that is cut off, altered, no index, or of a newer format.
    """
    return load_as_saved(path)[0]


def load_as_saved(path: str | os.PathLike[str]) -> tuple[Index, dict[str, Any]]:
    """The index, and its metadata just as the file has it: for a checker that trusts none of our decoders."""
    with opened(path) as file:
        return file.load(), file.fields


@contextmanager
def opened(path: str | os.PathLike[str]) -> Iterator[OpenIndex]:
    def load_rows() -> Index:
        with _refusing(path):
            index = index_from(_checked(metadata, read_table()))
        index._origin = origin
        return index

    origin = SeenFile(Path(path))
    with Path(path).open("rb") as file:
        stream = file if file.seekable() else io.BytesIO(file.read())
        with _refusing(path):
            if not (head := stream.read(len(parquet_file.MAGIC))):
                raise foreign("it is empty")
            stream.seek(0)
            fields, metadata, read_table = file_type(is_parquet=head == parquet_file.MAGIC).read(stream)
        yield OpenIndex(fields, metadata, load_rows)


@contextmanager
def _refusing(path: str | os.PathLike[str]) -> Iterator[None]:
    """Turn each fault of the file into an InputError that names it."""
    try:
        yield
    except MemoryError:
        raise
    except (Refusal, pa.ArrowException, OSError, UnicodeDecodeError) as error:
        if isinstance(error, OSError) and error.errno is not None:  # the system's error, not the file's
            raise
        unreadable = damaged(f"it cannot be read ({quoted(str(error).strip())})", "cut off or altered")
        raise InputError(f"{printable(str(path))} {error if isinstance(error, Refusal) else unreadable}") from None


def _checked(metadata: Metadata, table: pa.Table) -> Contents:
    _refuse_other_shape(metadata, table)
    kept, coded = set(metadata.kept.values()), coded_titles(metadata.is_xml)
    columns = {
        title: canonical(table[title], kind, is_kept=title in kept, is_coded=title in coded)
        for title, kind in metadata.types.items()
    }
    if checksum_for(metadata, columns) != metadata.checksum:
        raise damaged("its contents do not match its checksum")
    return Contents(metadata, columns)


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


def index_from(contents: Contents) -> Index:
    """Raises a Refusal for a depth or a label that is out of range, since anyone can compute a checksum."""
    metadata, columns = contents
    decoder, depths = metadata.decoder, to_numbers(columns["depth"])
    is_impossible = (depths < 1) | (depths > min(metadata.rows, decoder.max_depth))
    _refuse_any(is_impossible, columns, "a depth that its forest cannot have")
    labels = _labels(columns)
    _refuse_any((labels < 0) | (labels >= decoder._universe.limit), columns, "a label outside its decoder's range")
    return Index(metadata, columns, sealed(labels.astype(decoder._universe.dtype)))


def _labels(columns: Columns) -> Array:
    try:
        return integers_of(columns["label"])
    except ValueError:
        is_other = np.array([not re.fullmatch("[0-9]{1,999}", each) for each in to_texts(columns["label"])])
        _refuse_any(is_other, columns, "a label that is no integer")
        raise


def _refuse_any(is_wrong: Mask, columns: Columns, trouble: str) -> None:
    if is_wrong.any():
        raise damaged(f"node {quoted(columns['id'][int(is_wrong.argmax())].as_py())} has {trouble}")
