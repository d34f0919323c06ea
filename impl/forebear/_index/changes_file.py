"""The file of changes. It may be the only record of an update, so the next update sets it aside."""

import filecmp
import re
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from forebear._index.changes import Changes
from forebear._index.storage import file_type_of
from forebear._output import Drafts

_FIRST_TITLES = ["change", "id", "old_name"]


def draft_changes(drafts: Drafts, path: Path, changes: Changes) -> Path | None:
    """Write the changes for the path. Returns where the other changes that are there will stay, if there are any."""
    with drafts.writing(path) as stream:
        file_type_of(path).write_table(stream, changes.columns())
    # After a kill, the file may already be this update's own, or already be set aside.
    if path not in drafts.by_path or not _lists_changes(path) or _are_equal(path, drafts.by_path[path]):
        return None
    numbered = re.compile(rf"{re.escape(path.stem)}\.([1-9][0-9]*){re.escape(path.suffix)}")
    last = max((int(found[1]) for each in path.parent.iterdir() if (found := numbered.fullmatch(each.name))), default=0)
    if last and _are_equal(path, _numbered(path, last)):
        return _numbered(path, last)
    drafts.set_aside(path, _numbered(path, last + 1))
    return _numbered(path, last + 1)


def _numbered(path: Path, number: int) -> Path:
    return path.with_suffix(f".{number}{path.suffix}")


def _lists_changes(path: Path) -> bool:
    """Whether an update wrote this file, and it has a row."""
    if not path.exists():
        return False
    with path.open("rb") as stream:
        if path.suffix.lower() == ".csv":
            return stream.readline(2**24).startswith(",".join(_FIRST_TITLES).encode()) and bool(stream.read(1))
        try:
            footer = pq.read_metadata(stream)
        except (pa.ArrowException, OSError):
            return False
    return footer.schema.names[: len(_FIRST_TITLES)] == _FIRST_TITLES and footer.num_rows > 0


def _are_equal(first: Path, second: Path) -> bool:
    filecmp.clear_cache()
    return filecmp.cmp(first, second, shallow=False)
