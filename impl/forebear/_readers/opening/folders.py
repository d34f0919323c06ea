"""Which files a folder stands for."""

import os
import re
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple, NoReturn

from forebear._errors import InputError, option, quoted
from forebear._readers.opening import encodings

STANDARD_INPUT = "-"
NCBI_NAMES = ("names.dmp", "names.dmp.gz", "names.dmp.bz2", "names.dmp.xz")


def _ending(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"({pattern})(\.(gz|bz2|xz))?$", re.IGNORECASE)


XML_NAME = _ending(r"\.\w*xml")
TEXT_TABLE_NAME = _ending(r"\.csv|\.tsv|\bnodes\.dmp")
PARQUET_NAME = re.compile(r"\.parquet$", re.IGNORECASE)
JSON_NAME = _ending(r"\.(json|jsonl|ndjson)")
WORKBOOK_NAME = re.compile(r"\.(xls[xmb]?|ods)$", re.IGNORECASE)
_PLAIN_XML_NAME = _ending(r"\.xml")
_TEXT_NAME = _ending(r"\.txt|\.tab")
_TABLE_NAMES = (TEXT_TABLE_NAME, PARQUET_NAME, _TEXT_NAME, JSON_NAME, WORKBOOK_NAME)

_XML_START = re.compile(r"\s*<(\?xml\s|(?!(!doctype\s+)?html)(!--|!doctype\s|[^\W\d]))", re.IGNORECASE)
_PAGE_NAME = _ending(r"\.(html?|md|markdown)")  # these may begin with a tag, and are seldom XML

_LOOK = 2**16
"""How many bytes of a file are looked at, to see what it is."""

_DWARFING_RATIO, _DWARFING_SIZE = 10, 2**20


def is_document(file: Path) -> bool:
    """Whether a file is XML, by its name or else by how it begins."""
    if XML_NAME.search(file.name):
        return True
    is_other = any(name.search(file.name) for name in (*_TABLE_NAMES, _PAGE_NAME))
    return not is_other and _XML_START.match(_start_of(file)) is not None


def names_beside(file: Path) -> Path | None:
    """The file that names the nodes of NCBI's nodes.dmp."""
    return next(filter(Path.is_file, map(file.with_name, NCBI_NAMES)), None) if "nodes.dmp" in file.name else None


class _Kind(NamedTuple):
    format: str
    title: str
    name: re.Pattern[str] | None
    """None for XML under any name, which is known by how it begins."""

    def includes(self, file: Path) -> bool:
        return bool(self.name.search(file.name)) if self.name else is_document(file)


_KINDS = (
    _Kind("xml", "XML", _PLAIN_XML_NAME),
    _Kind("csv", "table", TEXT_TABLE_NAME),
    _Kind("parquet", "Parquet", PARQUET_NAME),
    _Kind("xml", "XML", XML_NAME),
    _Kind("json", "JSON", JSON_NAME),
    _Kind("workbook", "workbook", WORKBOOK_NAME),
    _Kind("xml", "XML", None),
    _Kind("csv", "text", _TEXT_NAME),
)
"""A folder stands for its files of the first kind that it has, and for the last kind only under its format."""


def files_in(folder: Path, format: str | None) -> list[Path]:
    """The files to read, at any depth, sorted."""
    return _choose(folder, _visible_files(folder, lambda message: None), format)[1]


def files_to_read(folder: Path, format: str | None, note: Callable[[str], None]) -> list[Path]:
    """The same files, with a note of what is left out, and a refusal if the user may have meant that instead."""
    files = _visible_files(folder, note)
    kind, chosen = _choose(folder, files, format)
    if left_out := sorted(set(files).difference(chosen, map(names_beside, chosen))):
        if kind.format == "xml" and format is None:
            _refuse_metadata(folder, chosen, left_out)
        note(f"{folder}: reading only its {kind.title} files, {len(files) - len(left_out):,} of {len(files):,}")
        if kind.format == "xml" and (other := next((file for file in left_out if XML_NAME.search(file.name)), None)):
            note(f"{other}: beside .xml files, those of other suffixes are left out; name them as inputs to read them")
    return chosen


def _choose(folder: Path, files: Sequence[Path], format: str | None) -> tuple[_Kind, list[Path]]:
    asked = [kind for kind in _KINDS if kind.format == format]
    # Where no file is named as the format suggests, the format says what the usual ones are.
    for kind in asked + [kind for kind in _KINDS if kind.name is not _TEXT_NAME and kind not in asked]:
        chosen = list(filter(kind.includes, files))
        if not all(map(is_index, chosen)):
            return kind, chosen
    raise InputError(
        f"{folder}: the folder has no .xml or other XML file, and no .csv, .tsv, nodes.dmp, Parquet, JSON or workbook "
        "file; name the files to read"
    )


def _refuse_metadata(folder: Path, documents: Sequence[Path], others: Sequence[Path]) -> None:
    """XML may only describe a larger table beside it: one that speaks of parents, or one that dwarfs it."""
    weight = sum(map(_size_of, documents))
    tables = [file for file in others if any(name.search(file.name) for name in _TABLE_NAMES)]
    for table in sorted(tables, key=_size_of, reverse=True):
        if _size_of(table) <= weight:
            return
        has_parents = "parent" in _titles_of(table) or table.name.startswith("nodes.dmp")
        dwarfs = _size_of(table) > max(_DWARFING_RATIO * weight, _DWARFING_SIZE)
        if (has_parents or dwarfs) and not is_index(table):
            raise InputError(
                f"{folder}: {quoted(str(table.relative_to(folder)))} is larger than all the XML beside it; name that "
                f"file to read it as a table, or give {option('format', 'xml')} to read the XML"
            )


def is_index(file: Path) -> bool:
    """One may have been saved among its sources, and does not make theirs a folder of tables."""
    titles = _titles_of(file) if file.suffix.lower() in (".csv", ".parquet") else ""
    return all(word in titles for word in ("depth", "label", "forebear"))


def _titles_of(table: Path) -> str:
    """Text that holds the titles of the columns, in lower case: the first line, or Parquet's footer."""
    if not PARQUET_NAME.search(table.name):
        return _start_of(table).partition("\n")[0].lower()
    if size := _size_of(table):  # a pipe has none, and a look would use it up
        with suppress(OSError), table.open("rb") as stream:
            stream.seek(max(0, size - _LOOK))
            return stream.read().decode("latin-1").lower()
    return ""


def _start_of(file: Path) -> str:
    """Empty for a file that cannot be read: it may be none of our business."""
    from forebear._readers.opening.files import File  # it imports numpy, which the command's help does without

    try:
        with closing(File(file, chunk_size=_LOOK)) as opened:
            return encodings.start_of_text(opened.head, opened.encoding) if opened.path else ""
    except (OSError, InputError):
        return ""


def _size_of(file: Path) -> int:
    return file.stat().st_size if file.is_file() else 0


def _visible_files(folder: Path, note: Callable[[str], None]) -> list[Path]:
    visible = []
    for place, folders, files in os.walk(folder, onerror=_give_up):
        folders[:] = [name for name in folders if not name.startswith(".")]
        here = Path(place)
        for link in filter(Path.is_symlink, (here / name for name in folders)):
            note(f"{link}: a link to a folder is not followed; name it as an input to read it")
        is_lock = re.compile(r"~\$.*\.xls.?$", re.IGNORECASE).match  # Excel's, while a workbook is open
        visible += [here / name for name in files if not name.startswith(".") and not is_lock(name)]
    return sorted(visible, key=lambda file: file.parts)


def _give_up(error: OSError) -> NoReturn:
    raise error
