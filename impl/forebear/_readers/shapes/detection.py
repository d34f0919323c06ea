"""A table whose titles name no parent, and whose user names no shape: which readings it might have."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import Column
from forebear._errors import quoted
from forebear._readers.advice import Advice, Refusal
from forebear._readers.columns import separators
from forebear._readers.columns.matching import are_among, match
from forebear._readers.columns.spellings import are_like, integers_in, is_root_marker, whole_numbers
from forebear._readers.columns.structure import are_indented, first_titled, is_unmistakable, level_numbers, titled
from forebear._readers.columns.table import Cells, Table
from forebear._readers.columns.titles import Titles, listed, might_be_header, plain
from forebear._readers.columns.values import are_empty, are_mostly_distinct, as_text, is_list, is_text
from forebear._readers.guessing.headers import shows_edges
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.shapes import levels, non_rows, paths
from forebear._readers.shapes.column_reader import ColumnReader
from forebear._readers.shapes.outlines import may_be_sorted
from forebear._readers.shapes.path_forms import keys_of_steps, step_of
from forebear._readers.shapes.rows import TableRows

_SAMPLED = 1_000
_MOST_SORTED_BY_CHANCE = 8
"""An outline of more rows seldom has its levels in rising order."""
_COMPARED = 30
"""How many columns are compared with each other, in search of parents."""


def read(table: Table, options: ReadOptions, listener: Listener) -> TableRows:
    """Read the one column whose paths all have rows, or else refuse with each reading that is worth a trial."""
    reader = ColumnReader(table, options, listener)
    titles, named = reader.titles, titled("path", table.titles)
    cells = non_rows.paths_only(table, reader.read(*range(len(table.titles))), listener)
    if not len(cells) and (table.is_headerless or named):
        return paths.take_paths(reader, cells, next(iter(named), 0))

    texts = {position: as_text(column) for position, column in cells.columns.items() if is_text(column)}
    whole = [] if len(table.titles) == 1 and table.indented else _with_whole_paths(table, texts)
    if not (advice := list(_closures(titles))):
        advice = [*_nested_sets(titles, cells), *_outlines(table, titles, cells, texts)]
        if whole and not advice:
            return paths.take_paths(reader, cells, titles.the_one(whole, "path"))
        is_outranked = any(each.is_evident for each in advice)
        advice = [*_paths(reader, cells, texts, whole, is_outranked), *advice]
        if keys := table.nested_keys():
            advice.append(Advice(f"the children are under {listed(keys)}", {"children_keys": keys}))
        advice += [*_parent_columns(titles, cells), *_last_resorts(titles, texts, advice, len(whole) == 1)]
    reader.refuse_undecoded(cells, named if len(table.titles) > 1 or not advice else [0])
    raise _refusal(table, advice, options)


def _refusal(table: Table, advice: Sequence[Advice], options: ReadOptions) -> Refusal:
    if len(table.titles) > 1 or not table.delimiter:
        otherwise = "no other shape shows either, so add a column that gives each row's parent"
        return Refusal(
            f"{table.place}: no parent column is evident among {listed(table.titles)}", advice, "", otherwise
        )
    if not (delimiters := _delimiters(table, options)) and advice:
        return Refusal(f"{table.place}: it has one column, and so none that names a parent", advice)
    trouble = "it is neither XML nor a table with an id and a parent column, since no delimiter divides its rows"
    return Refusal(f"{table.place}: {trouble}", delimiters)


def _last_resorts(
    titles: Titles, texts: Mapping[int, Column], advice: Sequence[Advice], has_paths: bool
) -> Iterator[Advice]:
    """Propose the likeliest reading even if another column contradicts it, or else a column for each level."""
    if evident := [each for each in advice if each.is_evident]:
        yield Advice(evident[0].condition, evident[0].options, is_evident=has_paths, is_last_resort=True)
    elif likely := levels.titled_columns(titles.titles) or levels.likely_columns(titles.titles, texts):
        columns = tuple(map(titles.reference, likely))
        yield Advice("each level has a column", {"level_columns": columns}, is_last_resort=True)


def _with_whole_paths(table: Table, texts: Mapping[int, Column]) -> list[int]:
    """Return the columns of paths in which every prefix has a row: the titled ones, or else those that never repeat."""
    found = [
        position
        for position, column in texts.items()
        if are_mostly_distinct(column) and not are_empty(column).any() and separators.evident_separator(column)
    ]
    if len(found) < 2:
        return found
    named = [position for position in found if "path" in plain(table.titles[position])]
    named = named or [position for position in found if position in titled("path", table.titles)]
    return named or [position for position in found if not len(match(texts[position]).repeats)] or found


def _paths(
    reader: ColumnReader, cells: Cells, texts: Mapping[int, Column], whole: Sequence[int], is_outranked: bool
) -> Iterator[Advice]:
    """Propose the columns that look like paths. Those that leave a doubt come last if another shape is evident."""
    titles = reader.titles.titles
    named, of_levels = titled("path", titles), levels.titled_columns(titles)
    others = [at for at in texts if at not in of_levels]
    stepped = [at for at in others if not whole and _has_whole_steps(texts[at], titles[at])]
    share = 0.1 if len(titles) == 1 else 0.5  # a single column can be nothing else
    resembling = [at for at in others if separators.resemble_paths(texts[at], share)]
    lists = [at for at, column in cells.columns.items() if _may_list_paths(column)]
    for at in whole or dict.fromkeys(named + stepped) or resembling + lists:
        is_padded = at in stepped and bool(are_like(texts[at], "0.+").any())
        title = reader.titles.reference(at)
        if at in whole or is_padded or (at in named and _leave_no_doubt(reader, cells, at)):
            yield Advice(f"{quoted(title)} holds paths", {"path_column": title}, is_evident=True, is_guess=True)
        else:
            condition = f"{quoted(title)} holds paths, with a node for each prefix"
            yield Advice(condition, {"path_column": title}, is_guess=at not in named, is_last_resort=is_outranked)


def _may_list_paths(column: Column) -> bool:
    """Whether the column holds lists that share members, as paths do and lists of children do not."""
    if not is_list(column) or _is_nested(column.values):
        return False
    members = as_text(column[:_SAMPLED].flatten())
    return len(match(members).repeats) > 0 and not are_like(members, r"(?s)\{.*\}").any()


def _leave_no_doubt(reader: ColumnReader, cells: Cells, position: int) -> bool:
    """Whether a column's paths have a row for every prefix, or are the ids of each row's ancestors."""
    found = paths.paths_at(reader, cells, position)
    share = separators.share_with_rows(found.keys)
    return not found.doubts and (share == 1 or (found.are_ancestors and share > 0))


def _has_whole_steps(texts: Column, title: str) -> bool:
    """Whether the texts are codes such as 01 and 0102, each with a row for its prefix. Any count has steps of 1."""
    is_code = are_like(texts[:_SAMPLED], ".*[0-9].*").all() and are_mostly_distinct(texts)
    if not is_code or (step := step_of(texts)) < (1 if "code" in plain(title) else 2):
        return False
    return separators.share_with_rows(keys_of_steps(texts, step)) == 1


def _closures(titles: Titles) -> Iterator[Advice]:
    columns = first_titled(["ancestor", "descendant", "distance"], titles.titles)
    if {"ancestor", "descendant"} <= columns.keys():
        yield Advice("it is a closure table", {"closure_columns": tuple(map(titles.reference, columns.values()))}, True)


def _nested_sets(titles: Titles, cells: Cells) -> Iterator[Advice]:
    """Propose intervals. `left` and `right` leave no doubt only if the ends are counted through, without a gap."""
    columns = first_titled(["left", "right", "tree"], titles.titles)
    if {"left", "right"} <= columns.keys():
        left, right = (integers_in(as_text(cells.columns[columns[end]]))[0] for end in ("left", "right"))
        is_counted = len(cells) > 0 and right.max() - left.min() < 2 * len(cells) and (left < right).mean() > 0.5
        is_evident = bool(is_unmistakable(titles.titles[columns["left"]]) or is_counted)
        named = tuple(map(titles.reference, columns.values()))
        yield Advice(f"{listed(named[:2])} are right", {"nested_set_columns": named}, is_evident, is_guess=True)


def _outlines(table: Table, titles: Titles, cells: Cells, texts: Mapping[int, Column]) -> Iterator[Advice]:
    """Propose a column of level numbers, unless the rows may be sorted by it, and else one that is indented."""
    numbered = {at: level_numbers(as_text(cells.columns[at])) for at in titled("level", table.titles)}
    found = {
        at: not may_be_sorted(numbers)
        for at, (numbers, is_number) in numbered.items()
        if 2 * is_number.sum() > len(cells)
    }
    typed = [at for at, column in texts.items() if are_indented(column[:_SAMPLED].to_pylist())]
    for position, is_evident in (found or dict.fromkeys([*table.indented, *typed], True)).items():
        title = titles.reference(position)
        condition = f"the rows are an outline by {quoted(title)}, each after its parent"
        if is_evident or len(cells) <= _MOST_SORTED_BY_CHANCE:
            yield Advice(condition, {"outline_column": title}, is_evident, is_guess=True, is_last_resort=not is_evident)


def _parent_columns(titles: Titles, cells: Cells) -> Iterator[Advice]:
    """Propose each column most of whose values stand in a column of distinct ones."""
    flat = {at: column for at, column in list(cells.columns.items())[:_COMPARED] if not _is_nested(column)}
    ids = {at: as_text(column) for at, column in flat.items() if are_mostly_distinct(column)}
    others = {*first_titled(["left", "right", "level"], titles.titles).values(), *levels.titled_columns(titles.titles)}
    for position in sorted(flat.keys() - others):
        values = pc.unique(as_text(flat[position]))[:_SAMPLED]
        is_marker = np.array(list(map(is_root_marker, values.to_pylist())), bool)
        among = (are_among(whole_numbers(values), texts) for at, texts in ids.items() if at not in {position, *others})
        if any(is_id.any() and 2 * is_id.sum() >= (is_id | ~is_marker).sum() for is_id in among):
            title = titles.reference(position)
            yield Advice(f"{quoted(title)} holds the parents", {"parent_column": title}, is_guess=True)


def _is_nested(column: Column) -> bool:
    return bool(pa.types.is_nested(column.type))


def _delimiters(table: Table, options: ReadOptions) -> list[Advice]:
    """Propose each run of punctuation that divides the first row into a header, or the first rows into edges."""
    rows = [row for row in [table.heading.header, *table.sample] if row] if table.heading else []
    advice = []
    for mark in dict.fromkeys(re.findall(r'[^\w\s"]+', " ".join(cells[0] for _, cells in rows[:2]))):
        split = [(line, cells[0].split(mark)) for line, cells in rows]
        are_pairs = all(len(cells) == 2 for _, cells in split) and shows_edges(split)
        if mark not in "/>." and (are_pairs or might_be_header(split[0][1], options)):
            advice.append(Advice(f"{quoted(mark)} separates the cells", {"delimiter": mark}))
    return advice
