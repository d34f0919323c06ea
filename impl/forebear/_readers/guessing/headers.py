"""Finds the header among the first rows of a grid, be it text, a sheet or a list of lists."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise, zip_longest

from forebear._arrow import Column, from_texts, to_texts
from forebear._readers.columns.spellings import COMMENT, are_like, is_root_marker, whole_number
from forebear._readers.columns.table import ROWS_SAMPLED, Heading, Row
from forebear._readers.columns.titles import called, plain
from forebear._readers.guessing.separators import evident_separator, likely_separators
from forebear._readers.guessing.titles import Titles, are_ends, are_on_a_ladder, first_titled, might_be_header, titled
from forebear._readers.options import ReadOptions
from forebear._readers.shapes.outlines import INDENT, LEVEL_NUMBER, widths_of

_LONGEST_TITLE = 30
"""In rows."""

_MOST_COLUMNS_INDENTED = 20

_INDENT = re.compile(INDENT)
_COMMON_TITLE = re.compile(r"(.*(path|level|tier|category)|l|lvl)[0-9]*|id|name|title|label|code|wbs|outline|lineage")
_KEY_TITLE = re.compile(r"(.*[ _])?(id|key|code)", re.IGNORECASE)
_WORDS = re.compile(r"#?[\w ]+")
_LINEAGE = re.compile(r"[^;|]+([;|])[^;|]+\1")
_AMOUNT = re.compile(r"[-+($€£]*[0-9][-0-9.,/:Ee+ ]*[%)€]?")
_NUMBER = re.compile(r"-?[0-9]+([.,][0-9]+)*")


def heading_of(rows: Sequence[Row], options: ReadOptions) -> Heading:
    """Find the header, if there is one. The rows are not empty, and their cells have no space around them."""
    header = known_header(rows, options)
    if header is None and options.header is not False and rows:
        body = without_comments(rows)
        first = next((row for row in body if sum(map(bool, row[1])) > 1), body[0])
        if (header := plain_header(rows)) is None:
            header = _header_of_other_shape(rows)
        if header is None and (options.header or _are_titles(body, body.index(first), options)):
            header = rows.index(first)
    if header is None:
        return Heading(None, [], rows)
    return Heading(rows[header], rows[:header], rows[header + 1 :])


def plain_header(rows: Sequence[Row]) -> int | None:
    """Return the position of the first row if it is plainly a header, whatever a later row says of parents.

    It is as wide as the table, and has two common titles, or one and a further title above numbers.
    """
    if len(body := without_comments(rows)) < 2:
        return None
    cells, below = body[0][1], [cells for _, cells in body[1:]]
    if len(cells) != usual_width(rows) or len(cells) < 2 or not all(cells[1:]) or any(map(_NUMBER.fullmatch, cells)):
        return None
    common = [
        bool(_COMMON_TITLE.fullmatch(plain(cell)) or _KEY_TITLE.fullmatch(cell) or titled("path", [cell]))
        for cell in cells
    ]
    counted = (
        _stands_above_numbers([title or "index"], [row[position] for row in below if position < len(row)])
        for position, title in enumerate(cells)
        if not common[position]
    )
    is_node = any(cells[1] == row[0] for row in below) and not any(map(_KEY_TITLE.fullmatch, cells))
    is_plain = sum(common) > 1 or (any(common) and any(counted))
    return rows.index(body[0]) if is_plain and not is_node and not cells[0].endswith(":") else None


def titles_of(heading: Heading) -> list[str]:
    """Without a header, the columns are known by their numbers."""
    return heading.header[1] if heading.header else [str(number + 1) for number in range(usual_width(heading.below))]


def without_comments(rows: Sequence[Row]) -> Sequence[Row]:
    """The rows that show the form of the table. If all begin with #, then that may be how the ids are spelled."""
    unmarked = [row for row in rows if not row[1][0].startswith("#")]
    has_columns = any(len(cells) > 1 for _, cells in unmarked)
    return unmarked if has_columns else [row for row in rows if not COMMENT.fullmatch(row[1][0])] or rows


def widths(rows: Sequence[Row]) -> Counter[int]:
    """How many rows have each number of cells above one."""
    return Counter(len(cells) for _, cells in rows if len(cells) > 1)


def usual_width(rows: Sequence[Row]) -> int:
    return next((width for width, _ in widths(without_comments(rows)).most_common(1)), min(len(rows), 1))


def known_header(rows: Sequence[Row], options: ReadOptions) -> int | None:
    """Find the row that names a parent, or has the titles that the user gave.

    A title above the header may mention a parent too, and a node may be a manager, so evident columns go first.
    """
    if options.header is False:
        return None
    width = usual_width(rows)
    comments = {position for position, (_, cells) in enumerate(rows) if COMMENT.fullmatch(cells[0])}
    candidates = [position for position, (_, cells) in enumerate(rows) if might_be_header(cells, options)]
    if (first := plain_header(rows)) is not None:
        may_be_title = first not in candidates  # then a later row without numbers may still be the header
        candidates = [
            position
            for position in candidates
            if position <= first or (may_be_title and not any(map(_NUMBER.fullmatch, rows[position][1])))
        ]
    for position in sorted(candidates, key=comments.__contains__):
        is_wide_enough = position not in comments or len(rows[position][1]) >= width
        if is_wide_enough and _are_evident(rows[position][1], options) and not (position and _is_node(position, rows)):
            return position

    def unlike_a_header(position: int) -> tuple[bool, ...]:
        cells = rows[position][1]
        return position in comments, cells[0].endswith(":"), len(cells) < width or not cells[-1]

    candidates = [position for position in candidates if position not in comments or len(rows[position][1]) == width]
    candidates = [position for position in candidates if first is None or position <= first]
    return min((position for position in candidates if not _is_node(position, rows)), key=unlike_a_header, default=None)


def shows_edges(rows: Sequence[Row]) -> bool:
    """Whether a value of the second column stands in the first as well."""
    return not {cells[0] for _, cells in rows if cells[0]}.isdisjoint(cells[1] for _, cells in rows if len(cells) > 1)


def shows_only_roots(rows: Sequence[Row], options: ReadOptions) -> bool:
    return all(len(cells) > 1 and is_root_marker(cells[1], options.root_marker) for _, cells in without_comments(rows))


def shows_paths(rows: Sequence[Row]) -> bool:
    """Whether a column looks like paths, as far as its first rows can show."""
    rows = without_comments(rows)
    columns = (_column(rows, position) for position in range(min(usual_width(rows), ROWS_SAMPLED)))
    return any(evident_separator(texts, 0.5) or are_like(texts, ".+ > .+").mean() > 0.5 for texts in columns)


def indented_columns(rows: Sequence[Sequence[str]]) -> list[int]:
    """Return the columns whose cells, in these first rows, are indented as in an outline."""
    columns = islice(zip_longest(*rows, fillvalue=""), _MOST_COLUMNS_INDENTED)
    return [position for position, cells in enumerate(columns) if are_indented(cells)]


def are_indented(cells: Sequence[str], *, is_vouched_for: bool = False) -> bool:
    """Whether texts, as typed, are indented as in an outline. A stray indent or a few single spaces are slips."""
    indents = [
        found[0].expandtabs() for cell in cells if (found := _INDENT.match(cell)) and cell[found.end() :].strip()
    ]
    width_of = dict(zip(distinct := list(dict.fromkeys(indents)), widths_of(distinct), strict=True))
    extra = [width_of[indent] - width_of[indents[0]] for indent in indents if width_of[indent] != width_of[indents[0]]]
    if not extra or min(extra) < 0 or not any(letter.isalpha() for cell in cells for letter in cell):
        return False
    numbers = [re.match(r" *[0-9]+(?= )", cell) for cell in cells]
    if all(numbers) and len({number.end() for number in numbers if number}) == 1:
        return False  # they are aligned to the right
    is_drawn = all(map(str.strip, distinct))
    is_stray = not is_drawn and 5 * len(extra) < len(indents) and (len(extra) < 2 or len(extra) < 2 * len(set(extra)))
    is_wide = max(extra) > 1 or 2 * len(extra) >= len(indents) or any(map(str.strip, distinct))
    return is_wide and (is_vouched_for or not is_stray)


def sampled_column(rows: Sequence[Row], position: int) -> Column:
    return _column(without_comments(rows), position)


def _column(rows: Sequence[Row], position: int) -> Column:
    cells = (cells[position] if position < len(cells) else "" for _, cells in rows)
    return from_texts([cell.encode(errors="replace").decode() for cell in cells])


def _header_of_other_shape(rows: Sequence[Row]) -> int | None:
    """Find a header that names no parent, but nested sets, a closure table, levels or paths.

    It may stand below a title, or be the last of the comments at the top.
    """
    width = usual_width(rows)
    for position, (_, cells) in enumerate(rows[:_LONGEST_TITLE]):
        below = [row for row in without_comments(rows[position + 1 :]) if len(row[1]) > 1]
        if len(cells) < max(width, 2) or not below or any(map(_NUMBER.fullmatch, cells)):
            continue
        roles = first_titled(["left", "right", "ancestor", "descendant", "level", "path"], cells)
        if {"left", "right"} <= roles.keys() or {"ancestor", "descendant"} <= roles.keys():
            return position if not _is_node(position, rows) else None
        if "level" in roles and are_like(sampled_column(below, roles["level"]), LEVEL_NUMBER).mean() > 0.5:
            return position if not _is_node(position, rows) else None
        if "path" in roles and not shows_edges(rows[position:]):
            paths, title = sampled_column(below, roles["path"]), cells[roles["path"]]
            is_path = not _WORDS.fullmatch(title) or any(title in path for path in to_texts(paths))
            if likely_separators(paths) and not is_path and (position == 0 or _is_set_apart(position, rows)):
                return position
    return None


def _is_set_apart(position: int, rows: Sequence[Row]) -> bool:
    """Whether all that stands above the row is a comment, or has fewer cells filled."""
    filled = sum(map(bool, rows[position][1]))
    return all(cells[0].startswith("#") or sum(map(bool, cells)) < filled for _, cells in rows[:position])


def _are_evident(cells: Sequence[str], options: ReadOptions) -> bool:
    """Whether the row has the titles of one column of parents and of one of ids."""
    nodes, parents = (
        None if each is None else called(cells, each) for each in (options.id_column, options.parent_column)
    )
    if nodes is not None and len(nodes) != 1:
        return False
    parents = Titles(cells).parents(nodes[0] if nodes else None) if parents is None else parents
    return len(parents) == 1 and bool(nodes or Titles(cells).evident_ids(parents[0]))


def _is_node(position: int, rows: Sequence[Row]) -> bool:
    """Whether the row, read as an id and a parent, has a number for an id, is a child, or is a root with children."""
    node, parent = rows[position][1][:2]
    others = [cells for _, cells in rows if len(cells) > 1 and cells is not rows[position][1]]
    if is_root_marker(parent) or parent == node:
        return bool(node) and (bool(whole_number(node)) or any(node == cells[1] for cells in others))
    return bool(whole_number(node)) or any(parent == cells[0] for cells in others)


def _are_titles(rows: Sequence[Row], candidate: int, options: ReadOptions) -> bool:
    """Whether a row that names no parent is a header all the same."""
    first, rest = rows[candidate][1], rows[candidate + 1 :]
    if are_ends(first) or _stands_above_numbers(first[:2], [cell for _, cells in rest for cell in cells[:2]]):
        return True
    if (shows_edges(rows) or shows_only_roots(rows, options)) and not options.names_other_shape:
        return False
    years = [int(title) for title in first if re.fullmatch("(19|20)[0-9][0-9]", title)]
    if are_on_a_ladder(*first) or {abs(one - other) for one, other in pairwise(years)} == {1}:
        return True
    if any(_NUMBER.fullmatch(title) or (title and is_root_marker(title)) for title in first):
        return False
    named = {
        plain(title)
        for title in (options.name_column, options.path_column, options.outline_column, *options.keep)
        if title
    }
    for position, title in enumerate(first):
        below = [cells[position] for _, cells in rest if position < len(cells)]
        if any(cell.startswith(title) for cell in below if title):
            return False
        if _COMMON_TITLE.fullmatch(plain(title)) or plain(title) in named - {""}:
            return True
        if _stands_above_numbers([title], below) or (len(first) > 1 and _stands_above_values(title, below)):
            return True
    repeats = len({cells[0] for _, cells in rest}) < len(rest)  # so it holds no ids, and may be a level
    return repeats and len(first) > 2 and not options.asks_for_paths


def _stands_above_numbers(titles: Sequence[str], below: Sequence[str]) -> bool:
    numbers = [cell for cell in below if not is_root_marker(cell)]
    are_words = not any(whole_number(title) or is_root_marker(title) for title in titles)
    return are_words and len(set(titles)) == len(titles) and bool(numbers) and all(map(whole_number, numbers))


def are_amounts(cells: Sequence[str]) -> bool:
    """Whether most of those that are filled are numbers, sums of money, dates or times."""
    return 3 * sum(bool(_AMOUNT.fullmatch(cell)) for cell in cells) > 2 * sum(map(bool, cells))


def _stands_above_values(title: str, below: Sequence[str]) -> bool:
    """Whether it is a word above lineages or above amounts."""
    are_alike = all(map(_LINEAGE.match, below)) or are_amounts(below)
    return bool(_WORDS.fullmatch(title)) and len(below) > 1 and are_alike
