"""How delimited text is laid out, seen from its first lines: the delimiter and the header."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice, zip_longest

from forebear._errors import InputError
from forebear._readers import limits
from forebear._readers.columns.spellings import COMMENT, whole_number
from forebear._readers.columns.table import ROWS_SAMPLED, Heading, Row, Table
from forebear._readers.guessing.headers import (
    are_amounts,
    are_indented,
    heading_of,
    indented_columns,
    known_header,
    plain_header,
    sampled_column,
    shows_edges,
    shows_paths,
    titles_of,
    usual_width,
    widths,
    without_comments,
)
from forebear._readers.guessing.separators import evident_separator
from forebear._readers.options import ReadOptions
from forebear._readers.records import records_table
from forebear._readers.tables.cells import AFTER_KEY, KEY_MARK, NCBI_DELIMITER, NO_DELIMITER, WORD, Alignment, rows_of
from forebear._readers.tables.delimited import Layout, Text
from forebear._readers.tables.ncbi import as_taxonomy

_DELIMITERS = (NCBI_DELIMITER, "\t", ",", ";", "|", " ")
_BETWEEN_PARTS = frozenset([">", ">>", "->", "»", "›", "→", "::", "/"])
_CAPITAL_TITLES = re.compile(r"[A-Z:%-]+  +[A-Z:% -]+")
"""As programs print them above a drawn tree."""
_SPELLED = {"tab": "\t", "\\t": "\t", "space": " ", "none": NO_DELIMITER}


def text_table(text: Text, options: ReadOptions) -> Table:
    lines, place = text.first_lines, text.file.name
    if (found := _delimiter_and_heading(lines, options, place)) is None:
        with text.lines() as rest:
            if any(map(str.strip, rest)):
                raise InputError(f"{place}: the table starts after more than {ROWS_SAMPLED} empty rows; remove them")
        return records_table(place, [])
    delimiter, heading = found
    table = text.table(Layout(delimiter, titles_of(heading), heading, _alignment(lines, delimiter, heading)))
    if delimiter == NCBI_DELIMITER and table.is_headerless:
        return as_taxonomy(table, text.file.path, text.listener)
    return replace(table, indented=_indented_in(lines, delimiter, heading))


def _delimiter_and_heading(lines: Sequence[str], options: ReadOptions, place: str) -> tuple[str, Heading] | None:
    """Return None if there is no row at all."""
    delimiters = [_SPELLED.get(options.delimiter, options.delimiter)] if options.delimiter else _DELIMITERS
    if not options.delimiter and lines and all(NCBI_DELIMITER in line for line in lines):
        delimiters = [NCBI_DELIMITER]
    samples = {each: _sample(lines, each) for each in delimiters if each == delimiters[-1] or each in "".join(lines)}
    if not all(samples.values()) and not any('"' in line for line in lines):
        return None
    delimiter = delimiters[0] if len(delimiters) == 1 else _delimiter(lines, samples, options, place)
    if options.delimiter in (None, "none") and (
        outline := _outline(lines, delimiter, samples.get(delimiter, []), options)
    ):
        return NO_DELIMITER, outline
    rows = samples.get(delimiter) or _sample(lines, delimiter)
    limits.check_width(max(widths(rows), default=0), place)
    if not rows:
        for _ in rows_of(lines, delimiter, place):  # reports an open quote
            pass
        return None
    return delimiter, heading_of(rows, options)


def _alignment(lines: Sequence[str], delimiter: str, heading: Heading) -> Alignment | None:
    """Return where the titles stand, for a table that is laid out with spaces under a header."""
    if delimiter != " " or heading.header is None:
        return None
    line, titles = heading.header
    spans = [title.span() for title in WORD.finditer(lines[line - 1])]
    counts = [sum(map(bool, cells)) for _, cells in without_comments(heading.below)]
    has_stray_end = not titles[-1] and set(counts) != {len(titles)}  # the header ends with a space
    width = len(titles) - has_stray_end
    return Alignment(width, spans if len(spans) == width <= max(counts, default=0) else [])  # a title may be two words


def _indented_in(lines: Sequence[str], delimiter: str, heading: Heading) -> list[int]:
    """Return the columns whose cells are indented in these first lines."""
    body = {line for line, _ in without_comments(heading.below)} if delimiter != " " else set()
    with suppress(InputError):
        rows = islice(rows_of(lines, delimiter, "", keeps_indents=True), max(body, default=0))
        return indented_columns([cells for line, cells, _ in rows if line in body])
    return []


def _outline(lines: Sequence[str], delimiter: str, rows: Sequence[Row], options: ReadOptions) -> Heading | None:
    """Return the first rows if each whole line is an item of an indented outline, whatever `delimiter` makes of it."""
    whole = without_comments(_sample(lines, NO_DELIMITER))
    typed = [lines[line - 1] for line, _ in whole]
    is_other_shape = options.parent_column or (options.names_other_shape and not options.outline_column)
    if is_other_shape or not are_indented(typed, is_vouched_for=bool(options.outline_column)):
        return None
    if _is_table(rows, delimiter, options):
        return None
    is_first_a_parent = options.header is None and are_indented(typed[:2])
    is_titled = options.header is None and _CAPITAL_TITLES.fullmatch(whole[0][1][0])
    return heading_of(
        whole, replace(options, header=not is_first_a_parent) if is_first_a_parent or is_titled else options
    )


def _is_table(rows: Sequence[Row], delimiter: str, options: ReadOptions) -> bool:
    """Whether lines with indents have columns all the same: they may be aligned to the right, or have blank cells."""
    counts = [sum(map(bool, cells)) for _, cells in without_comments(rows)]
    if max(counts, default=0) < 2:
        return False
    header = known_header(rows, options)
    if delimiter != " ":
        is_report = are_amounts([cells[-1] for _, cells in rows if len(cells) > 1]) and heading_of(rows, options).header
        return min(counts) > 1 or header is not None or shows_edges(rows) or bool(is_report)
    body = [cells for _, cells in without_comments(rows[0 if header is None else header + 1 :])]
    if header is not None:  # "Sales Manager" would pass for one, so the rows must have numbers or refer to each other
        numbered = sum(any(map(whole_number, cells)) for cells in body)
        columns = [set(cells) - {None, ""} for cells in islice(zip_longest(*body), len(rows[header][1]))]
        return 2 * numbered > len(body) or (header == 0 and any(one & other for one, other in combinations(columns, 2)))
    parents = {cells[1] for cells in body if len(cells) > 1 and cells[0][:1].isalnum()}
    return 2 * len(parents & {cells[0] for cells in body}) >= len(parents) > 0


def _delimiter(lines: Sequence[str], samples: Mapping[str, Sequence[Row]], options: ReadOptions, place: str) -> str:
    """One that reveals a header; else one that divides the rows into edges, or evenly; else the lines are paths."""
    whole = [(number, [line.strip()]) for number, line in enumerate(lines, 1) if line.strip()]
    if _have_keys(lines, whole, options):
        return AFTER_KEY
    has_body = any(not COMMENT.fullmatch(cells[0]) for _, cells in whole)
    bodies = {
        delimiter: without_comments([row for row in rows if not (has_body and COMMENT.fullmatch(row[1][0]))])
        for delimiter, rows in samples.items()
    }
    votes = {delimiter: max(widths(rows).values(), default=0) for delimiter, rows in bodies.items()}
    for rows in (rows for mark, rows in samples.items() if mark != " "):
        limits.check_width(max(widths(rows), default=0), place)

    def rank(delimiter: str) -> tuple[bool, bool, int]:
        """A space is within too many titles and names to be believed while another delimiter divides the rows."""
        is_even = votes[delimiter] == len(bodies[delimiter])
        return delimiter == " ", not (is_even and _spans_lines(bodies[delimiter])), -votes[delimiter]

    ranked = sorted((delimiter for delimiter in samples if votes[delimiter]), key=rank)
    if not ranked:
        return NO_DELIMITER
    best, rows = ranked[0], bodies[ranked[0]]
    is_rare = 2 * widths(rows).total() < len(rows)
    for delimiter in ranked:
        is_even = delimiter != " " and votes[delimiter] == len(bodies[delimiter])
        if is_even and options.header is not False and plain_header(samples[delimiter]) is not None:
            return delimiter
    for delimiter in ranked:
        if (delimiter != " " or best == " " or is_rare) and known_header(samples[delimiter], options) is not None:
            return delimiter
    if " " in ranked and is_rare and shows_edges(bodies[" "]) and not shows_paths(whole):
        return " "
    marks = [sum(cell in _BETWEEN_PARTS for cell in cells) for _, cells in rows] if best == " " else [0]
    if max(marks) > 1 and 2 * marks.count(0) < len(marks) and not options.parent_column:
        return NO_DELIMITER
    splits_at_arrows = best == " " and any(">" in cells for _, cells in rows)
    if shows_edges(rows) and not options.asks_for_paths and not splits_at_arrows:
        return best
    if best != " " and votes[best] == len(rows):
        return best
    is_list = is_rare or shows_paths(whole) or (options.asks_for_paths and (best == " " or len(rows[0][1]) == 1))
    return NO_DELIMITER if is_list else best


def _spans_lines(rows: Sequence[Row]) -> bool:
    """Only with the right delimiter does a quote open a cell, whose lines may be full of other delimiters."""
    return any("\n" in cell for _, cells in rows for cell in cells[1:])


def _have_keys(lines: Sequence[str], whole: Sequence[Row], options: ReadOptions) -> bool:
    """Whether each line is a key, a mark such as " - " and a path. A key that is a root's first word would repeat."""
    starts = [re.match(rf"([^\s,;|]+) *{KEY_MARK}", cells[0]) for _, cells in without_comments(whole)]
    if not starts or len(keys := [start[1] for start in starts if start]) < len(starts):
        return False
    rows = _sample(lines, AFTER_KEY)
    if all(map(str.isdecimal, keys)):
        return options.asks_for_paths or shows_paths(rows) or any(" > " in cells[0] for _, cells in whole)
    return len(set(keys)) == len(keys) and bool(evident_separator(sampled_column(rows, 1), 0.5))


def _sample(lines: Sequence[str], delimiter: str) -> list[Row]:
    """The rows that are not empty, as far as the quotes make sense with this delimiter."""
    rows = []
    with suppress(InputError):
        for line, cells, _ in rows_of(lines, delimiter, ""):
            if any(stripped := [cell.strip() for cell in cells[: limits.MOST_COLUMNS + 1]]):
                rows.append((line, stripped))
    if delimiter == " ":  # the mark before a header is no title
        width = usual_width(rows) + 1
        return [
            (line, [f"# {cells[1]}", *cells[2:]] if cells[0] == "#" and len(cells) == width > 2 else cells)
            for line, cells in rows
        ]
    return rows
