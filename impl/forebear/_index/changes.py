"""The difference between two indexes, as the rows that a database must delete, update and insert."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import TEXT, Column, from_numbers, from_texts, take, to_numbers
from forebear._as_typed import is_spellings_name
from forebear._errors import InputError
from forebear._ids import of_one_type
from forebear._index.file.columns import Columns
from forebear._index.file.metadata import Contents
from forebear._index.file.types import is_text, uncoded
from forebear._index.kept_values import differing
from forebear._kernels.engine import Array, Mask
from forebear._readers.columns.matching import ABSENT, match

NO_ROW = ABSENT


def rows_by_id(saved: Column, ids: Column) -> Array:
    """For each of the ids, its row among the saved ones, or NO_ROW. The integer 7 and the text "7" are one id."""
    saved, ids = of_one_type(saved, ids)
    if saved.equals(ids):
        return np.arange(len(ids))
    if is_text(ids.type):
        return match(saved.cast(TEXT), ids.cast(TEXT)).rows
    rows = pc.index_in(ids, value_set=saved)
    return np.where(to_numbers(rows.is_valid()), to_numbers(rows), NO_ROW)


class Changes:
    """How one index differs from an earlier one. Files and lines are not compared, since one new row moves them all."""

    def __init__(self, old: Contents, new: Contents, old_rows: Array | None = None) -> None:
        """`old_rows` is the result of `rows_by_id`, if the caller has it."""
        self._old, self._new, self._titles = old.columns, new.columns, _compared_titles(new)
        if old.metadata.decoder != new.metadata.decoder or _compared_titles(old) != self._titles:
            raise InputError(
                "the two indexes differ in their decoders or columns, so neither is an update of the other"
            )
        self._old_rows = rows_by_id(old.columns["id"], new.columns["id"]) if old_rows is None else old_rows

        is_old = self._old_rows != NO_ROW
        has_stayed = np.zeros(old.metadata.rows, bool)
        has_stayed[self._old_rows[is_old]] = True
        is_relabeled, is_altered = is_old & self._differs("label"), np.zeros(len(is_old), bool)
        for title in set(self._titles) - {"label"}:
            is_altered |= self._differs(title)
        self._deleted, self._inserted = np.flatnonzero(~has_stayed), np.flatnonzero(~is_old)
        self._updated = np.flatnonzero(is_old & (is_relabeled | is_altered))

        self.added, self.removed, self.relabeled = len(self._inserted), len(self._deleted), int(is_relabeled.sum())
        self.untouched = new.metadata.rows - self.added - self.relabeled
        """The nodes that keep their labels."""
        self.altered = len(self._updated) - self.relabeled
        """Those of them that have another name, depth or kept value."""

    def columns(self) -> Columns:
        """`change`, `id`, and each compared column as `old_…` and `new_…`, with null where the node does not exist."""
        rows = {"delete": self._deleted, "update": self._updated, "insert": self._inserted}
        kinds = np.repeat(np.arange(len(rows)), list(map(len, rows.values())))
        present = np.concatenate([self._updated, self._inserted])
        old_rows = np.concatenate([self._deleted, self._old_rows[present]])
        new_rows = np.concatenate([np.full(self.removed, NO_ROW), present])
        ids = of_one_type(take(self._old["id"], self._deleted), take(self._new["id"], present))
        columns = {"change": from_texts(list(rows)).take(from_numbers(kinds)), "id": pa.concat_arrays(ids)}
        for title in self._titles:
            columns[f"old_{title}"] = uncoded(take(self._old[title], old_rows))
            columns[f"new_{title}"] = uncoded(take(self._new[title], new_rows))
        return columns

    def _differs(self, title: str) -> Mask:
        return differing(take(self._old[title], self._old_rows), self._new[title])


def _compared_titles(contents: Contents) -> list[str]:
    kept = contents.metadata.kept
    return ["name", "depth", "label", *(title for name, title in kept.items() if not is_spellings_name(name))]
