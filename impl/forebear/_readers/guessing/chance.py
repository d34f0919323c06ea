"""Tells signs of a hierarchy from what ratings, dates and unrelated columns would show by chance."""

import re
from typing import NamedTuple

import numpy as np

from forebear._arrow import Column, lengths_and_bytes, to_texts
from forebear._kernels.engine import Array, Mask
from forebear._readers.columns.spellings import integers_in

_MONTH = r"(\d\d?|[^\W\d]{3,9}\.?)"
_DATE = rf"\d{{4}}[-/.]{_MONTH}[-/.]\d\d?|(\d\d?[-/. ]+{_MONTH}|{_MONTH}[-/ ]\d\d?)[-/., ]+\d{{2,4}}"
_DATE_OR_TIME = re.compile(rf"({_DATE})([T ].*)?|\d\d?:\d\d.*|")
_TOP_OF_A_SCALE = 10
_SAMPLED = 100


def are_dates(texts: Column) -> bool:
    """Whether the texts are dates or times, which have parts and recur in other columns anyway."""
    return all(map(_DATE_OR_TIME.fullmatch, to_texts(texts[:_SAMPLED])))


def is_a_scale(ids: Column, values: Column) -> bool:
    """Whether the values are a few small numbers in no order, as ratings are, and not likely to be parents."""
    (own, are_numbers), (numbers, is_number) = integers_in(ids), integers_in(values)
    top = numbers.max(initial=0)
    if not are_numbers.all() or numbers.min(initial=0) < 0 or top > min(_TOP_OF_A_SCALE, len(numbers) / 3):
        return False
    is_shuffled = 5 * (np.diff(numbers[is_number]) < 0).sum() >= len(numbers) >= _TOP_OF_A_SCALE
    return bool(is_shuffled and ((numbers > own).any() or _chance_of_order(own, numbers[numbers > 0]) > 1 / 50))


def are_unlikely_parents(ids: Column, values: Column, has_row: Mask) -> bool:
    """Whether values that are mostly among the ids might be so, and form a forest, by chance.

    `has_row` tells for each value whether it is an id. The ids may be only the first of their column.
    """
    (own, are_numbers), (numbers, _) = integers_in(ids), integers_in(values)
    parents, is_blank = numbers[has_row], lengths_and_bytes(values)[0] == 0
    if not are_numbers.all():  # short codes fill their range
        density = len(ids) / 26.0 ** min(lengths_and_bytes(values)[0].max(), 10)
        return bool(density ** min(len(values.unique()) - 1, 10) > 1e-4 and density > 1e-2)
    has_roots = is_blank.any() or ((~has_row).sum() == 1 and len(np.unique(parents)) < len(parents))
    if not has_roots and (np.diff(numbers) >= 0).all():
        return True  # the rows are counted, or sorted by the number of a group
    is_below = (own <= parents.max()) & (own >= 0)
    chance = min(1, is_below.sum() / (1 + max(parents.max(), 0))) ** len(np.unique(parents))
    is_spread = is_blank.any() and is_below.mean() >= 1 / 3 and not (parents == own[has_row]).any()
    if (parents <= own[has_row]).all():
        chance *= _chance_of_order(own, parents)
    elif is_spread and parents.max() > _TOP_OF_A_SCALE:
        chance *= (~has_row).mean()  # by Cayley's formula, of parents drawn at random forming no cycle
    return bool(chance > (1 / 50 if is_spread else 1e-4))


def _chance_of_order(ids: Array, parents: Array) -> float:
    """Return the chance that no parent exceeds its row's id, if the parents were dealt to the rows at random."""
    dealt = np.arange(len(parents))
    open_rows = len(ids) - np.searchsorted(np.sort(ids), np.sort(parents)[::-1]) - dealt
    return float(np.prod(np.maximum(open_rows, 0) / (len(ids) - dealt)))


class Grouping(NamedTuple):
    """How one column groups the values of another, in the rows that have both."""

    groups: int
    members: int
    misfits: int
    """The rows that put their member in another group than its first row does."""
    expected: float
    """How many would, if the columns had nothing to do with each other."""

    @property
    def fits(self) -> bool:
        """A few members may be in two groups, as towns of the same name are."""
        return self.misfits <= self.expected / 10


def grouping(upper: Array, lower: Array) -> Grouping:
    """Measure it for two columns of small numbers that stand for the values, and are negative for an empty cell."""
    is_full, shares = (upper >= 0) & (lower >= 0), np.bincount(upper[upper >= 0]) / max((upper >= 0).sum(), 1)
    upper, lower = upper[is_full], lower[is_full]
    group_of = np.full(lower.max(initial=0) + 1, -1)
    group_of[lower[::-1]] = upper[::-1]  # of several assignments the last one stays
    members, misfits = int((group_of >= 0).sum()), int((group_of[lower] != upper).sum())
    return Grouping(
        int((np.bincount(upper) > 0).sum()), members, misfits, (len(lower) - members) * (1 - shares @ shares)
    )
