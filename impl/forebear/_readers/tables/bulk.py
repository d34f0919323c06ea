"""Splits a block of delimited text with Arrow, provided that the result is the one that `cells` would give."""

import codecs
from collections.abc import Sequence
from typing import IO, NamedTuple, cast

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from forebear._arrow import TEXT, Column, to_numbers, whole
from forebear._kernels.engine import Array
from forebear._readers.columns.values import are_empty
from forebear._readers.tables.cells import NCBI_DELIMITER

_SPACE = "".join(filter(str.isspace, map(chr, range(0x3001))))
_ASCII_SPACE = "".join(filter(str.isascii, _SPACE))
_QUOTE, _LF, _CR = b'"\n\r'


class Block(NamedTuple):
    columns: list[Column]
    starts: Array
    """The line on which each row starts, from 0, and lastly the number of lines."""


def split(
    block: bytes, delimiter: str, width: int, positions: Sequence[int], indented: int | None = None
) -> Block | None:
    """Return the cells at these positions, without the space around them. The column `indented` keeps its indent.

    Returns None if a row needs a closer look: it is uneven, blank, a comment, loosely quoted, or not valid UTF-8.
    """
    is_ncbi = delimiter == NCBI_DELIMITER
    mark = "|" if is_ncbi else delimiter  # the tabs around it are trimmed like any space
    is_quoted, is_ascii = not is_ncbi and b'"' in block, block.isascii()
    if len(mark.encode()) > 1 or mark == " " or block.startswith(codecs.BOM_UTF8):
        return None
    if is_quoted and not _is_strictly_quoted(block, ord(mark)):
        return None
    titles = [str(position) for position in range(width + is_ncbi)]
    needed = {*positions, *([0] if b"#" in block else []), *([width] if is_ncbi else [])}
    types = {titles[position]: TEXT for position in needed}
    try:
        table = csv.read_csv(
            cast(IO[bytes], pa.BufferReader(block)),  # the stubs do not know that it is a file
            csv.ReadOptions(column_names=titles, use_threads=False, block_size=len(block) + 1),
            csv.ParseOptions(
                delimiter=mark, quote_char=is_quoted and '"', newlines_in_values=is_quoted, ignore_empty_lines=False
            ),
            csv.ConvertOptions(column_types=types, include_columns=list(types), check_utf8=not is_ascii),
        )
    except pa.ArrowInvalid:
        return None
    trim, space = (pc.ascii_trim, _ASCII_SPACE) if is_ascii else (pc.utf8_trim, _SPACE)
    columns = {position: trim(whole(table[titles[position]]), space) for position in needed}
    if 0 in columns and to_numbers(pc.starts_with(columns[0], "#")).any():
        return None
    if is_ncbi and not are_empty(columns[width]).all():
        return None
    if np.logical_and.reduce([are_empty(columns[position]) for position in positions]).any():
        return None
    if indented in columns:
        columns[indented] = pc.utf8_rtrim(whole(table[titles[indented]]), space)
    starts = _starts_of_rows(block) if is_quoted else np.arange(len(table) + 1)
    return Block([columns[position] for position in positions], starts) if len(starts) == len(table) + 1 else None


def _is_strictly_quoted(block: bytes, delimiter: int) -> bool:
    """Whether each quote opens a cell, closes one, or is one of a doubled pair."""
    letters = np.frombuffer(b"\n" + block + b"\n", np.uint8)
    quotes = np.flatnonzero(letters == _QUOTE)
    neighbours = np.concatenate([letters[quotes[0::2] - 1], letters[quotes[1::2] + 1]])
    return len(quotes) % 2 == 0 and bool(np.isin(neighbours, [delimiter, _QUOTE, _LF, _CR], kind="table").all())


def _starts_of_rows(block: bytes) -> Array:
    """A line ends a row if an even number of quotes stand before its end."""
    letters = np.frombuffer(block if block.endswith(b"\n") else block + b"\n", np.uint8)
    is_end = letters == _LF
    if b"\r" in block:
        is_end[:-1] |= (letters[:-1] == _CR) & ~is_end[1:]
    quotes_before = np.searchsorted(np.flatnonzero(letters == _QUOTE), np.flatnonzero(is_end))
    return np.concatenate([[0], np.flatnonzero(quotes_before % 2 == 0) + 1])
