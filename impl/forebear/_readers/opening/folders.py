"""Which files a folder stands for."""

import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NoReturn

from forebear._errors import InputError

STANDARD_INPUT = "-"

_COMPRESSED = r"(\.(gz|bz2|xz))?$"
XML_NAME = re.compile(r"\.xml" + _COMPRESSED, re.IGNORECASE)
TEXT_TABLE_NAME = re.compile(r"(\.csv|\.tsv|\bnodes\.dmp)" + _COMPRESSED, re.IGNORECASE)
PARQUET_NAME = re.compile(r"\.parquet$", re.IGNORECASE)


def files_in(folder: Path, note: Callable[[str], None] = lambda message: None) -> list[Path]:
    """The XML files at any depth, or failing those the text tables, or failing those the Parquet files; sorted."""
    files = sorted(_visible_files(folder, note), key=lambda file: file.parts)
    for kind, pattern in (("XML", XML_NAME), ("table", TEXT_TABLE_NAME), ("Parquet", PARQUET_NAME)):
        if chosen := [file for file in files if pattern.search(file.name)]:
            if len(chosen) < len(files):
                note(f"{folder}: reading only its {kind} files, {len(chosen):,} of {len(files):,}")
            return chosen
    raise InputError(
        f"{folder}: the folder has no .xml, .csv, .tsv, .parquet or nodes.dmp file; name the files to read"
    )


def _visible_files(folder: Path, note: Callable[[str], None]) -> Iterator[Path]:
    for place, folders, files in os.walk(folder, onerror=_give_up):
        folders[:] = [name for name in folders if not name.startswith(".")]
        here = Path(place)
        for link in filter(Path.is_symlink, (here / name for name in folders)):
            note(f"{link}: a link to a folder is not followed; name it as an input to read it")
        yield from (here / name for name in files if not name.startswith("."))


def _give_up(error: OSError) -> NoReturn:
    raise error
