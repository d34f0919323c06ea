"""Which columns hold the ids and the parents, and what speaks for that."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import Column, from_texts, take, to_texts
from forebear._errors import InputError, option, quoted
from forebear._readers.columns.matching import are_among, match
from forebear._readers.columns.spellings import are_like, is_root_marker, whole_number
from forebear._readers.columns.table import Cells
from forebear._readers.columns.titles import listed
from forebear._readers.columns.values import are_empty, are_mostly_distinct, as_text
from forebear._readers.guessing.advice import Advice, Refusal, Weight
from forebear._readers.guessing.chance import are_dates, is_a_scale
from forebear._readers.guessing.headers import shows_edges, shows_only_roots, shows_paths, without_comments
from forebear._readers.guessing.survey import Survey
from forebear._readers.guessing.titles import are_ends, is_key, might_be_header, parent_titles, suggest_other_shape
from forebear._readers.reading import Reading
from forebear._readers.shapes import non_rows
from forebear._readers.shapes.edges import marks_root
from forebear._readers.shapes.parts import with_parent_ids

_SAMPLED = 1_000
_MOST_RIVALS = 10


def titled_parent(survey: Survey) -> Iterator[Reading]:
    if survey.table.roles or parent_titles(survey.table.titles):
        yield reading(survey)


def untitled_pair(survey: Survey) -> Iterator[Reading]:
    table, rows = survey.table, survey.table.sample
    if not (ends := _untitled_ends(survey)) or suggest_other_shape(table.titles):
        return
    is_possible = (
        shows_edges(rows) or shows_only_roots(rows, survey.options) or not (shows_paths(rows) or table.indented)
    )
    if is_possible and not is_a_scale(*map(survey.sample, ends)):
        yield reading(survey)


def reading(survey: Survey) -> Reading:
    """Return the reading of a table that is known to have edges."""
    table, options = survey.table, survey.options
    ids, parent, is_by_order = _candidates(survey)
    survey.node, survey.links = ids[0], [parent]
    cells = survey.read(parent, *ids, *(survey.name_for(node, [parent]) for node in ids[:_MOST_RIVALS]))
    node = ids[0] if len(ids) == 1 else _id_among(survey, ids, parent, with_parent_ids(table, cells, ids[0], parent))
    name, is_reversed = survey.name_for(node, [parent]), False
    if is_by_order:
        cells = non_rows.edges_only(table, cells, node, parent, options, lambda note: None)
        is_reversed = _are_reversed(survey, cells, node, parent)
    node, parent = (parent, node) if is_reversed else (node, parent)
    return replace(survey.reading("edges", [parent], node, name), is_edge_list=is_reversed or are_ends(table.titles))


def other_ids(survey: Survey) -> Iterator[Advice]:
    if survey.options.id_column is not None or survey.table.roles or are_ends(survey.table.titles):
        return
    columns = survey.read(*range(len(survey.table.titles))).columns
    parents = _named_parents(survey, columns[survey.links[0]])
    for at, column in columns.items():
        if at not in (survey.node, *survey.links) and parents and _might_be_ids(column, parents):
            yield Advice(f"the ids are in the column {quoted(survey.flag(at))}", {"id_column": survey.flag(at)})


def roots_without_rows(survey: Survey) -> Iterator[Advice]:
    table, options, missing = survey.table, survey.options, from_texts(survey.fault.values)
    if options.missing_parents or survey.node is None:
        return
    if survey.fault.kind == "unknown parent":
        is_linking = are_like(missing, r".*\w *[/>|;,.\\].*").mean() <= 0.5  # and no column of paths
    elif are_ends(table.titles):
        is_linking = len(missing.unique()) < len(missing) or len(missing) == 1
    else:
        is_linking = bool(table.roles or options.parent_column or parent_titles(table.titles))
    ids = as_text(survey.read(survey.node).columns[survey.node])[: 100 * _SAMPLED]
    ends = pc.replace_substring_regex(ids, r"^.*[^\pL\pN]", "")  # as 01 is the end of QA-01
    if is_linking and not (len(missing) > 1 and are_among(missing, ends).mean() > 0.5):
        yield Advice("it is a root", {"missing_parents": "root"})


def marker_that_is_an_id(survey: Survey) -> Iterator[Advice]:
    for marker in survey.fault.values:
        yield Advice(f"{quoted(marker)} marks a root, though it is an id too", {"root_marker": (marker,)})


def header_or_not(survey: Survey) -> Iterator[Advice]:
    """A title does not recur below itself, and a node is not the only one whose first cell starts with no digit."""
    rows = survey.table.sample if survey.table.is_headerless else []
    recurs = any(cell and cell in cells[at : at + 1] for _, cells in rows[1:] for at, cell in enumerate(rows[0][1]))
    if survey.options.header is None and not recurs:
        yield Advice("it is the header", {"header": True})
    if not survey.options.header and [at for at, (_, cells) in enumerate(rows) if not cells[0][:1].isdigit()] != [0]:
        yield Advice("there is no header", {"header": False})


def other_delimiters(survey: Survey) -> Iterator[Advice]:
    table = survey.table
    rows = (
        [row for row in [table.heading.header, *table.sample] if row] if table.heading and not table.titles[1:] else []
    )
    for mark in dict.fromkeys(re.findall(r'[^\w\s"]+', " ".join(cells[0] for _, cells in rows[:2]))):
        split = [(line, cells[0].split(mark)) for line, cells in rows]
        are_pairs = all(len(cells) == 2 for _, cells in split) and shows_edges(split)
        if table.delimiter and mark not in "/>." and (are_pairs or might_be_header(split[0][1], survey.options)):
            yield Advice(f"{quoted(mark)} separates the cells", {"delimiter": mark})


def _untitled_ends(survey: Survey) -> list[int]:
    """Return the two columns to take for the id and the parent if no title names a parent, or none."""
    if survey.table.is_headerless:
        return [0, 1] if len(survey.table.titles) > 1 else []
    return survey.titles.pair(is_vouched_for=bool(survey.options.header))


def _candidates(survey: Survey) -> tuple[list[int], int, bool]:
    """Return the columns that might hold the ids, that of the parents, and whether only their order says so."""
    table, titles = survey.table, survey.titles
    if table.roles:
        return [table.roles.id], table.roles.parent, False
    node, parent = survey.chosen("id_column"), survey.chosen("parent_column")
    if node is not None and node == parent:
        raise InputError(
            f"{table.place}: {option('id_column')} and {option('parent_column')} name the same column; give two"
        )
    if len(table.titles) == 1:
        raise InputError(f"{table.place}: there is no id column beside {listed(table.titles)}; add one")
    is_by_order = node is None and parent is None
    if table.is_headerless:
        node = int(parent == 0) if node is None else node
        if parent is None:
            parent = int(node != 1)
            _refuse_other_parents(survey, node, parent)
    elif parent is None and (found := titles.parents(node)):
        parent, is_by_order = survey.the_one(found, "parent"), False
    elif parent is None:
        ends = [column for column in _untitled_ends(survey) if column != node]
        parent = survey.the_one(ends[-1:], "parent")
        node = ends[0] if node is None and are_ends(table.titles) else node
    if node is not None:
        return [node], parent, is_by_order
    ends = titles.pair(is_vouched_for=False)
    others = ends if parent in ends and are_ends(table.titles) else range(len(table.titles))
    ids = titles.evident_ids(parent) or [column for column in others if column != parent]
    return (
        ids + [child for child in [titles.child(parent)] if child is not None and child not in ids],
        parent,
        is_by_order,
    )


def _refuse_other_parents(survey: Survey, node: int, parent: int) -> None:
    """Without a header the id comes first and the parent second, unless another column could be the parent as well."""
    table = survey.table
    if not table.titles[parent].isdecimal():  # the format gives the titles
        return
    rows = without_comments(table.sample)
    full = [cells for _, cells in rows if len(cells) == len(table.titles)]
    ids, rivals = {cells[node] for cells in full}, []
    for at in sorted(set(range(len(table.titles))) - {node, parent, survey.given_name}):
        values = {cells[at] for cells in full if not is_root_marker(cells[at])}
        rivals += [at] if values & ids or (values and all(map(whole_number, values | ids))) else []
    if rivals:
        likely = [at for at in rivals[:_MOST_RIVALS] if not is_a_scale(survey.sample(node), survey.sample(at))]
        advice = [Advice(f"they are in column {at + 1}", {"parent_column": str(at + 1)}) for at in [*likely, parent]]
        advice[-1] = replace(advice[-1], weight=Weight.SUGGESTS)
        if len(table.titles) == 3:
            advice.append(Advice("it is a closure table", {"closure_columns": ("1", "2", "3")}, Weight.SUGGESTS))
        trouble = f"the first row, {listed(rows[0][1])}, is no known header, and column {rivals[0] + 1}"
        raise Refusal(f"{table.place}: {trouble} might hold the parents", advice)


def _id_among(survey: Survey, among: Sequence[int], parent: int, cells: Cells) -> int:
    """Return the column whose values the parents refer to.

    It need not fit in full. If it had to, one faulty row would hand the choice to a serial number.
    """
    titles, parents = survey.titles, _named_parents(survey, cells.columns[parent])
    if (child := titles.child(parent)) is not None and parents and _are_children(cells.columns[child], parents):
        return child  # any other id is the row's own
    zeros = (
        [] if parents else [each for each in to_texts(as_text(cells.columns[parent]).unique()) if {*each[1:]} == {"0"}]
    )
    fitting = [column for column in among if _might_be_ids(cells.columns[column], parents or zeros)]  # 000 may be an id
    if not fitting:
        keyed = [column for column in among if is_key(survey.table.titles[column]) or len(cells) == 0]
        fitting = keyed or [column for column in among if _might_be_ids(cells.columns[column], [])] or list(among)
    best = titles.likeliest_ids(fitting, parent)
    first = as_text(cells.columns[best[0]])
    if not parents or all(as_text(cells.columns[column]).equals(first) for column in best[1:]):
        return best[0]  # the forest is the same whichever is taken
    return survey.the_one(best, "id")


def _named_parents(survey: Survey, column: Column) -> list[str]:
    named = (cell.as_py() for cell in as_text(column).unique())
    return list(islice((cell for cell in named if not is_root_marker(cell, survey.options.root_marker)), _SAMPLED))


def _might_be_ids(column: Column, parents: Sequence[str]) -> bool:
    return (
        not pa.types.is_nested(column.type) and are_mostly_distinct(column) and _has_half_of(as_text(column), parents)
    )


def _are_children(column: Column, parents: Sequence[str]) -> bool:
    """Whether each row names a node there. A first child is empty in a leaf, and a count has few values."""
    texts = as_text(column)
    has_leaves = sum(map(is_root_marker, to_texts(texts[:_SAMPLED]))) > 1 or are_empty(texts).any()
    return not has_leaves and len(texts.unique()) >= max(len(parents), 3) and _has_half_of(texts, parents)


def _has_half_of(ids: Column, parents: Sequence[str]) -> bool:
    numbers = [whole_number(parent) or parent for parent in parents]
    spellings = from_texts([*parents, *numbers, *(f"{number}.0" for number in numbers)])
    return bool(2 * are_among(spellings, ids).reshape(3, -1).any(axis=0).sum() >= len(parents))


def _are_reversed(survey: Survey, cells: Cells, node: int, parent: int) -> bool:
    """Whether the first of two columns holds the parents: it repeats, or has empty cells, and the second does not."""
    first, second = as_text(cells.columns[node]), as_text(cells.columns[parent])
    if _repeats(second):
        return False
    if _repeats(first):
        return True
    lone = to_texts(take(second, np.flatnonzero(match(first, second).rows < 0)))
    is_edge_list = are_ends(survey.table.titles)
    if any(marks_root(word, survey.options, is_edge_list=is_edge_list) for word in lone):
        return False
    if are_empty(first).any():
        return True
    if lone and is_edge_list:
        ends = survey.flag(node), survey.flag(parent)
        raise Refusal(
            f"{survey.table.place}: either of {listed(ends)} could hold the parents, since neither repeats a value",
            [] if are_dates(first) else [Advice(f"it is {quoted(end)}", {"parent_column": end}) for end in ends],
        )
    return False


def _repeats(texts: Column) -> bool:
    return any(len(match(sample).repeats) for sample in (texts[:_SAMPLED], texts))
