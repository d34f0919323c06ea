"""One digest of an index's contents, whatever their encoding in a file."""

import hashlib
from collections.abc import Collection, Iterator, Mapping

import numpy as np
import pyarrow as pa

from forebear._arrow import TEXT, Column, lengths_and_bytes, to_numbers
from forebear._index.file.types import is_text, uncoded
from forebear._kernels.engine import Array


def checksum_of(metadata: str, columns: Mapping[str, Column], kept_titles: Collection[str]) -> str:
    digest = hashlib.sha256(metadata.encode())
    for title, column in columns.items():
        for part in (_parts_with_nulls if title in kept_titles else _parts)(column):
            digest.update(part.astype(part.dtype.newbyteorder("<"), copy=False).data)
    return digest.hexdigest()


def _parts_with_nulls(column: Column) -> Iterator[Array]:
    yield np.packbits(to_numbers(column.is_valid()), bitorder="little")
    yield from _parts(uncoded(column.drop_null()))


def _parts(column: Column) -> Iterator[Array]:
    kind = column.type
    if isinstance(column, pa.DictionaryArray):
        yield from _parts(column.indices)
        yield from _parts(column.dictionary)
    elif is_text(kind):
        yield from lengths_and_bytes(column if kind == TEXT else column.cast(TEXT))
    elif pa.types.is_boolean(kind):
        yield to_numbers(column)
    elif pa.types.is_floating(kind):  # text has one NaN, and memory has many
        numbers = to_numbers(column)
        yield np.where(np.isnan(numbers), np.nan, numbers)
    else:
        yield to_numbers(column, f"{'V' if pa.types.is_decimal(kind) else 'i'}{kind.byte_width}")
