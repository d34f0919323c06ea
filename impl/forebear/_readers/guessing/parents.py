"""Columns whose values, and not their titles, say that they hold parents."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import coded, from_numbers, to_numbers, to_texts
from forebear._errors import quoted
from forebear._readers.columns.matching import are_among
from forebear._readers.columns.spellings import is_root_marker, whole_numbers
from forebear._readers.columns.values import are_mostly_distinct, as_text, joined
from forebear._readers.guessing.advice import Advice
from forebear._readers.guessing.chance import are_dates, are_unlikely_parents, is_a_scale
from forebear._readers.guessing.survey import Survey
from forebear._readers.guessing.titles import SUPERIORS, first_titled, is_key, level_titles, words

_ABOVE = {"up", "upper", "above", "under", "sup", "super", "mother", "chief", "lead", "belongs", "within", "container"}
_ABOVE |= {"padre", "pai", "père", "vater", "eltern", "chef", "ouder", "partof", "belongsto", *SUPERIORS}
_SAMPLED = 2_000
_COMPARED = 30
"""How many columns are compared with each other."""


def among_the_ids(survey: Survey) -> Iterator[Advice]:
    titles = survey.table.titles
    others = {*first_titled(["left", "right", "level"], titles).values(), *level_titles(titles)}
    columns = {at: column for at, column in list(survey.cells.columns.items())[:_COMPARED] if at not in others}
    flat = {at: column for at, column in columns.items() if not pa.types.is_nested(column.type)}
    samples = {at: whole_numbers(as_text(column[:_SAMPLED])) for at, column in flat.items()}
    distinct = {at: coded(sample) for at, sample in samples.items() if not are_dates(sample)}
    wanted = joined([each.dictionary for each in distinct.values()])
    starts = np.cumsum([len(each.dictionary) for each in distinct.values()])
    found = set[int]()
    for node in [at for at in distinct if are_mostly_distinct(samples[at]) and len(distinct) > 1]:
        for at, is_id in zip(distinct, np.split(are_among(wanted, as_text(flat[node])), starts), strict=False):
            if at == node or not is_id.any() or to_numbers(pc.equal(samples[at], samples[node])).mean() > 0.5:
                continue
            unknown = sum(
                not is_root_marker(value) for value in to_texts(distinct[at].dictionary.filter(from_numbers(~is_id)))
            )
            if not _says_above(titles[at]) or is_a_scale(samples[node], samples[at]):
                has_row = is_id[to_numbers(distinct[at].indices)]
                if unknown > min(1, is_id.sum() - 1) or are_unlikely_parents(samples[node], samples[at], has_row):
                    continue
            found |= {at} if is_id.sum() >= unknown else set()
    for flag in map(survey.flag, sorted(found)):
        yield Advice(f"{quoted(flag)} holds the parents", {"parent_column": flag})


def _says_above(title: str) -> bool:
    """Whether it is a title such as `up` or `superior_unit_id`, and not `is_lead` or `lead_time`."""
    said = [word for word in words(title) if word not in ("to", "name")]
    return not _ABOVE.isdisjoint(said) and said[0] not in ("is", "has") and (said[-1] in _ABOVE or is_key(title))
