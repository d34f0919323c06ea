"""Which column makes the rows an outline, and what speaks for that."""

from collections.abc import Iterator

import numpy as np

from forebear._arrow import to_texts
from forebear._errors import quoted
from forebear._kernels.engine import Array
from forebear._readers.columns.values import as_text
from forebear._readers.guessing.advice import Advice
from forebear._readers.guessing.headers import are_indented
from forebear._readers.guessing.survey import Survey
from forebear._readers.guessing.titles import titled
from forebear._readers.reading import Reading
from forebear._readers.shapes.outlines import level_numbers

_SAMPLED = 1_000
_MOST_SORTED_BY_CHANCE = 8
"""An outline of more rows seldom has its levels in rising order."""


def reading(survey: Survey) -> Reading:
    table, outline = survey.table, survey.given(str(survey.options.outline_column), "outline_column")
    node, (_, is_number) = survey.likely_id([outline]), level_numbers(sample := survey.sample(outline))
    is_indented = outline in table.indented or are_indented(to_texts(sample))
    if not is_number.all() and (is_indented or 2 * is_number.sum() < len(sample)):
        return survey.reading("indents", [outline], node, outline if survey.given_name is None else survey.given_name)
    if (name := survey.name_for(node, [outline])) is None:
        name = next((column for column in range(len(table.titles)) if column not in (outline, node)), node)
        name = node if node is not None and len(table.titles) > 2 else name
    return survey.reading("outline", [outline], node, name)


def titled_levels(survey: Survey) -> Iterator[Advice]:
    return (_outline_by(survey, at) for at, levels in _numbered(survey).items() if not _may_be_sorted(levels))


def few_rising_levels(survey: Survey) -> Iterator[Advice]:
    for at, levels in _numbered(survey).items():
        if _may_be_sorted(levels) and len(levels) <= _MOST_SORTED_BY_CHANCE:
            yield _outline_by(survey, at)


def untitled_levels(survey: Survey) -> Iterator[Advice]:
    for at in (0, 1) if survey.table.is_headerless and len(survey.table.titles) > 1 else ():
        levels, is_number = level_numbers(survey.sample(at))
        if is_number.all() and len(np.unique(levels)) > 2 and levels[0] < 2 and (np.diff(levels) < 0).any():
            yield _outline_by(survey, at)


def levels_given_as_columns(survey: Survey) -> Iterator[Advice]:
    if len(survey.options.level_columns) == 1:
        yield _outline_by(survey, survey.links[0])


def indents(survey: Survey) -> Iterator[Advice]:
    found = list(survey.table.indented)
    if len(survey.table.titles) > len(found):
        found += [
            at for at, texts in survey.texts.items() if at not in found and are_indented(to_texts(texts[:_SAMPLED]))
        ]
    return (_outline_by(survey, at) for at in ([] if _numbered(survey) else found))


def _numbered(survey: Survey) -> dict[int, Array]:
    """Return the levels in each column that is titled so, and has mostly numbers."""
    found = {at: level_numbers(as_text(survey.cells.columns[at])) for at in titled("level", survey.table.titles)}
    return {at: levels for at, (levels, is_number) in found.items() if 2 * is_number.sum() > len(levels)}


def _may_be_sorted(levels: Array) -> bool:
    """Whether the rows might as well be sorted by level, and so do not show which row is whose parent."""
    above_last = levels[levels < levels.max(initial=0)]
    return bool((np.diff(levels) >= 0).all()) and len(np.unique(above_last)) < len(above_last)


def _outline_by(survey: Survey, column: int) -> Advice:
    flag = survey.flag(column)
    return Advice(f"the rows are an outline by {quoted(flag)}, each after its parent", {"outline_column": flag})
