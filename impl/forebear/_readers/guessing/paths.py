"""Which column holds paths, and what speaks for that."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import Column, from_texts, lengths_and_bytes, take, to_numbers, to_texts
from forebear._errors import option, quoted
from forebear._readers.columns.matching import are_among, match
from forebear._readers.columns.spellings import are_like, integers_in
from forebear._readers.columns.titles import plain
from forebear._readers.columns.values import are_empty, are_mostly_distinct, as_text, is_list
from forebear._readers.guessing import outlines, stored
from forebear._readers.guessing.advice import Advice, Refusal
from forebear._readers.guessing.chance import are_dates
from forebear._readers.guessing.separators import (
    FILE_NAME,
    evident_separator,
    in_steps_of,
    likely_separators,
    separated_by,
    step_of,
    with_form,
)
from forebear._readers.guessing.survey import Survey
from forebear._readers.guessing.titles import is_key, level_titles, titled
from forebear._readers.reading import Reading
from forebear._readers.shapes.path_forms import (
    JOINT,
    first_parts,
    keys_of,
    keys_of_steps,
    last_parts,
    paths_in,
    prefixes_of,
    share_with_rows,
)

_SAMPLED = 10_000
_DIVIDED = r".*[^\x00-@].*(>|»|›|→|/|\\).+|[^;]+;\S.*|[^;]+;[^;]+;.+|.+(\||::).+|[A-Za-z]\w*(\.\w+){2,}"
"""A text with a separator that is seldom anything else."""
_OTHER_SHAPES = (stored.titled_intervals, outlines.titled_levels, outlines.few_rising_levels, outlines.indents)
_GROUPING_TITLE = re.compile(".*(categor(y|ies)|folder|directory|tree)")


def reading(survey: Survey, path: int | None = None) -> Reading:
    """Return the reading by this column, or else by the user's, or else by the one that has the user's separator."""
    table = survey.table
    path = survey.chosen("path_column") if path is None else path
    path = _most_divided(survey) if path is None else path
    found, doubts = _understood(survey, path)
    if doubts:
        raise Refusal(f"{table.place}: it is open how the column {quoted(found.links[0])} divides its paths", doubts)
    column = survey.rows(path).columns[path]
    if table.is_headerless and survey.options.header is None and len(column) > 1:
        _note_lone_first_row(survey, column, found)
    # Paths of one part each are a misreading, unless the column is plainly meant for paths, and is flat.
    is_meant = len(table.titles) == 1 or path in titled("path", table.titles) or is_list(column)
    are_codes = not found.are_ancestors and are_like(as_text(column[:100]), "[0-9][0-9A-Z]{4,}").all()
    return replace(
        found,
        has_links=not is_meant or bool(are_codes) or any(_other_forms(column[:1000], survey.options.path_separator)),
    )


def whole_alone(survey: Survey) -> Iterator[Reading]:
    table = survey.table
    if len(table.titles) == 1 and table.indented:  # before the cells are read without their indents
        return
    if not len(survey.cells) and (table.is_headerless or "path" in survey.witnesses):
        yield reading(survey, survey.witnesses.get("path", 0))
    elif (found := with_whole_paths(survey)) and not any(chain(*(find(survey) for find in _OTHER_SHAPES))):
        yield reading(survey, survey.the_one(found, "path"))


def whole(survey: Survey) -> Iterator[Advice]:
    return (_holding_paths(survey, at) for at in with_whole_paths(survey))


def with_whole_paths(survey: Survey) -> list[int]:
    """Return the columns of paths in which every prefix has a row: the titled ones, or else those that never repeat."""
    titles = survey.table.titles
    if len(titles) == 1 and survey.table.indented:
        return []
    found, named = [], titled("path", titles)
    for at, texts in survey.texts.items():
        if are_mostly_distinct(texts) and not are_empty(texts).any() and (mark := evident_separator(texts)):
            is_stray = to_numbers(pc.match_substring(texts, mark)).mean() < 0.1 and len(titles) > 1
            found += [at] if at in named or not is_stray else []
    if len(found) < 2:
        return found
    named = [at for at in found if "path" in plain(titles[at])] or [at for at in found if at in named]
    return named or [at for at in found if not len(match(survey.texts[at]).repeats)] or found


def titled_and_linked(survey: Survey) -> Iterator[Advice]:
    for at in [] if with_whole_paths(survey) else titled("path", survey.table.titles):
        found, doubts = _understood(survey, at)
        ids = None if survey.node is None else as_text(survey.cells.columns[survey.node])
        share = share_with_rows(paths_in(survey.cells.columns[at], ids, found).keys)
        if not doubts and (share == 1 or (found.are_ancestors and share > 0)):
            yield _holding_paths(survey, at)


def padded_codes(survey: Survey) -> Iterator[Advice]:
    for at, texts, step, share in [] if with_whole_paths(survey) else _codes(survey):
        if share == 1 and (step > 1 or "code" in plain(survey.table.titles[at])) and are_like(texts, "0.+").any():
            yield _holding_paths(survey, at)


def codes_under_prefixes(survey: Survey) -> Iterator[Advice]:
    for at, texts, step, share in _codes(survey):
        numbers, is_number = integers_in(texts)
        is_count = is_number.all() and not are_like(texts, "0.+").any() and 3 * len(numbers) >= 2 * np.median(numbers)
        prefixes = len(prefixes_of(keys_of_steps(texts[:_SAMPLED], step)).unique()) - 1
        if share >= 0.75 and not is_count and prefixes >= (1 if is_key(survey.table.titles[at]) else 3):
            flag = survey.flag(at)
            yield Advice(f"each code in {quoted(flag)} is under its prefix", {"path_column": flag, "path_step": step})


def titled_alone(survey: Survey) -> Iterator[Advice]:
    return (_holding_paths(survey, at, ", with a node for each prefix") for at in titled("path", survey.table.titles))


def branching(survey: Survey) -> Iterator[Advice]:
    titles = survey.table.titles
    for at in sorted(survey.cells.columns.keys() - {*titled("path", titles), *level_titles(titles)}):
        column = survey.cells.columns[at]
        if isinstance(column, pa.ListArray | pa.LargeListArray) and not pa.types.is_nested(column.type.value_type):
            is_likely = _branch(paths_in(column[:_SAMPLED], None, Reading(shape="paths")).keys)
        else:
            is_likely = at in survey.texts and _resemble_paths(survey.texts[at][:_SAMPLED], titles, at)
        if is_likely:
            yield _holding_paths(survey, at, ", with a node for each prefix")


def parents_titled_as_paths(survey: Survey) -> Iterator[Advice]:
    are_paths = are_like(from_texts(survey.fault.values), r".*\w *[/>|;,.\\].*").mean() > 0.5
    at = survey.links[0]
    if "path" in plain(survey.table.titles[at]) and are_paths and len(survey.sample(at).unique()) > 1:
        yield _holding_paths(survey, at)


def parents_that_list_ancestors(survey: Survey) -> Iterator[Advice]:
    at, node = survey.links[0], survey.node
    if node is not None and not survey.table.roles:
        cells = survey.read(at, node)
        column, ids = cells.columns[at][:_SAMPLED], as_text(cells.columns[node][:_SAMPLED])
        form, _ = with_form(Reading(shape="paths"), column, "", ids)
        if form.are_ancestors and (form.path_separator or form.are_lists or is_list(column)):
            yield Advice(f"{quoted(survey.flag(at))} holds each row's ancestors", {"path_column": survey.flag(at)})


def other_separators(survey: Survey) -> Iterator[Advice]:
    if survey.options.path_column or survey.options.path_separator or survey.options.path_step:
        column = survey.rows(at := survey.links[0]).columns[at]
        yield from _other_forms(column[:_SAMPLED], survey.options.path_separator)


def names_as_ids(survey: Survey) -> Iterator[Advice]:
    if survey.options.id_column is None and (name := survey.name_for(survey.node, survey.links)) is not None:
        yield Advice("the paths name the ancestors alone", {"id_column": survey.flag(name)})


def items_that_share_paths(survey: Survey) -> Iterator[Advice]:
    if survey.options.id_column is None:
        flag = survey.flag(survey.links[0])
        yield Advice("the rows are items that share their paths, and no nodes", {"id_column": flag})


def _holding_paths(survey: Survey, column: int, how: str = "") -> Advice:
    return Advice(f"{quoted(survey.flag(column))} holds paths{how}", {"path_column": survey.flag(column)})


def _understood(survey: Survey, path: int) -> tuple[Reading, list[Advice]]:
    """Return the reading by a column of paths, and the forms to choose from if that is open."""
    table, node = survey.table, _id_column(survey, path)
    cells = survey.rows(path, node, survey.name_for(node, [path]))
    if node is not None and table.is_headerless and survey.options.id_column is None:
        node = None if len(match(as_text(cells.columns[path])).repeats) else node  # it names items that share paths
    name = survey.name_for(node, [path])
    found = survey.reading("paths", [path], node, None if name == path else name)
    separator = "\t" if survey.options.path_separator == "tab" else survey.options.path_separator
    found = replace(found, path_separator=separator, path_step=survey.options.path_step)
    ids = None if node is None else as_text(cells.columns[node])
    return with_form(found, cells.columns[path], table.titles[path], ids)


def _id_column(survey: Survey, path: int) -> int | None:
    """Return the column of the ids that go with these paths, if there is one."""
    table = survey.table
    if survey.options.id_column is not None or "ancest" in plain(table.titles[path]):
        return survey.likely_id([path])
    if table.is_headerless:
        firsts = [cells[0] for _, cells in table.sample if len(cells) > 1]
        return 0 if path == 1 and len(table.titles) == 2 and len(set(firsts)) == len(firsts) else None
    found = [column for column in survey.titles.evident_ids(None) if column != path]
    return found[0] if len(found) == 1 else None


def _most_divided(survey: Survey) -> int:
    """Return the column that has the user's separator most often. Among several, one that is titled so goes first."""
    given, titles = survey.options.path_separator or "", survey.table.titles
    counts = {at: to_numbers(pc.match_substring(paths, given)).sum() for at, paths in survey.texts.items()}
    found = [at for at, count in counts.items() if 2 * count > max(counts.values())] or list(counts)
    return survey.the_one([at for at in found if "path" in plain(titles[at])] or found, "path")


def _other_forms(column: Column, given: str | None) -> Iterator[Advice]:
    """Propose what would divide paths that the reading left whole."""
    found, doubts = with_form(Reading(shape="paths"), column, "", None)
    if doubts or to_numbers(pc.match_substring(paths_in(column, None, found).keys, JOINT)).any():
        step, separator = found.path_step, found.path_separator or "/"
        yield from doubts or [in_steps_of(step) if step else separated_by(separator)]
    elif not given:  # some punctuation with which one path goes on after another
        pairs = pairwise(sorted(to_texts(as_text(column))))
        rests = (longer.removeprefix(shorter) for shorter, longer in pairs if shorter and longer.startswith(shorter))
        if mark := next(filter(None, map(re.compile(r"\s*([^\w\s(]+)").match, rests)), None):
            yield separated_by(mark[1])


def _note_lone_first_row(survey: Survey, column: Column, found: Reading) -> None:
    first = paths_in(column[:1], None, found).keys[0].as_py()
    if first and JOINT not in first and to_numbers(pc.starts_with(as_text(column), first)).sum() == 1:
        survey.note(
            f"{survey.table.where(survey.rows(*survey.links).lines[0])}: {quoted(first)} is taken for a node; "
            f"if it is the header, pass {option('header', True)}"
        )


def _codes(survey: Survey) -> Iterator[tuple[int, Column, int, float]]:
    """Yield each column of codes such as 01 and 0102, their step, and the share of their prefixes that have rows."""
    for at, column in survey.cells.columns.items():
        if (at in survey.texts or pa.types.is_integer(column.type)) and are_mostly_distinct(column):
            is_code = are_like(as_text(column[:100]), "[A-Za-z]*[0-9][0-9A-Za-z]*").all()
            if is_code and (step := step_of(texts := as_text(column))):
                shortest = take(texts, np.argsort(lengths_and_bytes(texts)[0], kind="stable")[:_SAMPLED])
                yield at, shortest, step, share_with_rows(keys_of_steps(shortest, step))


def _resemble_paths(texts: Column, titles: Sequence[str], column: int) -> bool:
    is_divided, is_alone = are_like(texts, _DIVIDED), len(titles) == 1
    if not is_divided.any() or is_divided.mean() < (0.1 if is_alone else 0.5) or are_dates(texts):
        return False
    if are_like(texts, r"\w+://.*").mean() > 0.5 and not is_alone:  # links that describe the rows
        return False
    are_files = are_like(texts, FILE_NAME).mean() >= 0.5 and are_like(texts, r".*\w[/\\]\w.*").any()
    if are_files or _GROUPING_TITLE.fullmatch(plain(titles[column])) or are_like(texts, ".+ > .+").mean() >= 0.5:
        return True
    return any(_branch(keys_of(texts, mark)) for mark in likely_separators(texts))


def _branch(keys: Column) -> bool:
    """Whether the paths have few first parts, and most last parts have one prefix. Tags come in any order."""
    keys = pc.utf8_ltrim(keys, JOINT).unique()
    tops, lasts = first_parts(keys).unique(), last_parts(keys.filter(pc.match_substring(keys, JOINT)))
    counts = np.bincount(match(lasts).firsts)
    are_apart = 2 * (counts == 1).sum() > (counts > 0).sum() and are_among(lasts, tops).mean() < 0.25
    return bool(are_apart and 2 * len(tops) <= len(keys))
