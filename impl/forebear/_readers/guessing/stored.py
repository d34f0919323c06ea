"""The shapes in which programs store a tree: nested sets, closure tables and nested records."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from forebear._arrow import take, to_numbers
from forebear._errors import quoted
from forebear._readers.columns.matching import are_among
from forebear._readers.columns.spellings import integers_in
from forebear._readers.columns.titles import listed
from forebear._readers.columns.values import as_text
from forebear._readers.guessing.advice import Advice
from forebear._readers.guessing.survey import Survey
from forebear._readers.guessing.titles import are_ends, first_titled, is_unmistakable
from forebear._readers.reading import Reading
from forebear._readers.shapes.path_forms import glued

_SAMPLED = 100_000

# Nested sets


def nested_sets(survey: Survey) -> Reading:
    links = survey.listed("nested_set_columns")
    node = survey.likely_id(links)
    return survey.reading("nested sets", links, node, survey.name_for(node, links))


def counted_intervals(survey: Survey) -> Iterator[Advice]:
    for advice in titled_intervals(survey):
        ends = [survey.witnesses[end] for end in ("left", "right")]
        left, right = (integers_in(as_text(survey.cells.columns[end]))[0] for end in ends)
        is_counted = len(left) > 0 and right.max() - left.min() < 2 * len(left) and (left < right).mean() > 0.5
        if is_counted or is_unmistakable(survey.table.titles[ends[0]]):
            yield advice


def titled_intervals(survey: Survey) -> Iterator[Advice]:
    if {"left", "right"} <= survey.witnesses.keys():
        named = tuple(
            survey.flag(survey.witnesses[role]) for role in ("left", "right", "tree") if role in survey.witnesses
        )
        yield Advice(f"{listed(named[:2])} are nested sets", {"nested_set_columns": named})


def column_of_trees(survey: Survey) -> Iterator[Advice]:
    if len(survey.links) > 2:
        return
    left, _ = integers_in(as_text(survey.rows(*survey.links).columns[survey.links[0]]))
    if len(starts := np.flatnonzero(left == left.min())) > 1:
        for at in sorted(survey.cells.columns.keys() - {survey.node, *survey.links}):
            column = survey.cells.columns[at]
            if len(as_text(take(column, starts)).unique()) == len(starts) == len(as_text(column).unique()):
                named = tuple(map(survey.flag, [*survey.links, at]))
                yield Advice(f"they start again for each {quoted(named[-1])}", {"nested_set_columns": named})


# Closure tables


def closure(survey: Survey, columns: list[int] | None = None) -> Reading:
    above, node, *distance = columns or survey.listed("closure_columns")
    of_ancestor = [column for column, title in enumerate(survey.table.titles) if "ancestor" in title.casefold()]
    name = survey.name_for(node, [node, above, *distance, *of_ancestor])
    return replace(survey.reading("closure table", [above, *distance], node, name), is_edge_list=True)


def titled_closure(survey: Survey) -> Iterator[Reading]:
    columns = first_titled(["ancestor", "descendant", "distance"], survey.table.titles)
    if {"ancestor", "descendant"} <= columns.keys():
        yield closure(survey, list(columns.values()))


def each_paired_with_itself(survey: Survey) -> Iterator[Advice]:
    if survey.node is not None and not survey.table.roles and not survey.options.parent_column:
        columns = survey.read(survey.node, *survey.links).columns
        ids, parents = as_text(columns[survey.node]), as_text(columns[survey.links[0]])
        if 1 < to_numbers(pc.equal(ids, parents)).sum() == len(ids.unique()):
            yield _closure_of(survey, survey.links[0], survey.node)


def pairs_that_follow(survey: Survey) -> Iterator[Advice]:
    """The trial shows whether all pairs do. Some can only if a node has two ancestors, and one is a descendant too."""
    if survey.node is None or survey.table.roles:
        return
    columns = survey.read(survey.node, above := survey.links[0]).columns
    ids, parents = as_text(columns[survey.node][:_SAMPLED]), as_text(columns[above][:_SAMPLED])
    pairs = len(glued([ids, parents]).unique())
    if 4 * pairs >= 3 * len(ids) and pairs > len(ids.unique()) and are_among(parents, ids).any():
        yield _closure_of(survey, above, survey.node)
        if survey.table.is_headerless or are_ends(survey.table.titles):
            yield replace(
                _closure_of(survey, survey.node, above),
                condition="it is a closure table that gives the ancestors first",
            )


def parents_alone(survey: Survey) -> Iterator[Advice]:
    if survey.node is not None:
        flags = {"parent_column": survey.flag(survey.links[0]), "id_column": survey.flag(survey.node)}
        yield Advice("each row names only the parent", flags)


def _closure_of(survey: Survey, above: int, below: int) -> Advice:
    columns = [above, below, *first_titled(["distance"], survey.table.titles).values()]
    return Advice("it is a closure table", {"closure_columns": tuple(map(survey.flag, columns))})


# Nested records


def nested_records(survey: Survey) -> Iterator[Reading]:
    if survey.table.enclosing is not None:
        node = survey.chosen("id_column")
        node = next(iter(survey.titles.evident_ids(None)), None) if node is None else node
        links = [survey.witnesses["parent"]] if survey.options.parent_column and "parent" in survey.witnesses else []
        yield survey.reading("nested records", links, node, survey.name_for(node, []))


def lists_within_lists(survey: Survey) -> Iterator[Advice]:
    if keys := survey.table.nested_keys():
        yield Advice(f"the children are under {listed(keys)}", {"children_keys": keys})
