"""How delimited text is laid out, seen from its first lines: the delimiter, the header and the columns."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from forebear._errors import InputError, quoted
from forebear._readers import limits
from forebear._readers.options import Options
from forebear._readers.tables.cells import NCBI_DELIMITER, Row, rows_of
from forebear._readers.tables.spellings import is_root_marker, whole_number
from forebear._readers.tables.titles import Titles, listed, might_be_header

LINES_SAMPLED = 200

_DELIMITERS = (NCBI_DELIMITER, "\t", ",", ";", "|", " ")
_SPELLED = {"tab": "\t", "\\t": "\t", "space": " "}
_NCBI_TITLES = ("tax_id", "parent_tax_id", "rank")


@dataclass(frozen=True)
class Layout:
    delimiter: str
    titles: Titles
    header: Row | None = None
    above_header: Sequence[Row] = ()


def layout_of(lines: Sequence[str], options: Options, place: str) -> Layout | None:
    """None if there is no row at all."""
    delimiters = [_SPELLED.get(options.delimiter, options.delimiter)] if options.delimiter else _DELIMITERS
    samples = {delimiter: _sample(lines, delimiter) for delimiter in delimiters}
    if not all(samples.values()) and not any('"' in line for line in lines):
        return None
    # A space is within too many titles and names to be believed while another delimiter divides the rows.
    dividing = [delimiter for delimiter in delimiters if _widths(samples[delimiter])]
    ranked = sorted(
        [delimiter for delimiter in dividing if delimiter != " "] or dividing,
        key=lambda delimiter: -max(_widths(samples[delimiter]).values()),
    )
    if not ranked:
        for _ in rows_of(lines, delimiters[-1] if options.delimiter else ",", place):  # reports an open quote
            pass
        raise InputError(
            f"{place}: it is neither XML nor a table with an id and a parent column, since no delimiter divides its "
            "rows; name one with --delimiter"
        )
    delimiter, rows = ranked[0], samples[ranked[0]]
    if max(_widths(rows)) > limits.MOST_COLUMNS:
        raise InputError(
            f"{place}: a row has more than the limit of {limits.MOST_COLUMNS:,} cells; leave out the unused columns"
        )
    if options.header is not False:
        for candidate in ranked:
            if (header := _known_header(samples[candidate], options)) is not None:
                return _with_header(samples[candidate], header, candidate, options, place)
        first = next((position for position, (_, cells) in enumerate(rows) if sum(map(bool, cells)) > 1), 0)
        if options.header or _stands_out(rows[first][1], rows[first + 1 :]):
            return _with_header(rows, first, delimiter, options, place)
    return _without_header(rows, delimiter, options, place)


def _sample(lines: Sequence[str], delimiter: str) -> list[Row]:
    """The rows that are not empty, as far as the quotes make sense with this delimiter."""
    rows = []
    with suppress(InputError):
        for line, cells in rows_of(lines, delimiter, ""):
            if any(stripped := [cell.strip() for cell in cells[: limits.MOST_COLUMNS + 1]]):
                rows.append((line, stripped))
    return rows


def _widths(rows: Sequence[Row]) -> Counter[int]:
    """How many rows have each number of cells above one."""
    return Counter(len(cells) for _, cells in rows if len(cells) > 1)


def _known_header(rows: Sequence[Row], options: Options) -> int | None:
    """A title above the header may mention a parent too, and a node may be a manager, so evident columns go first."""
    candidates = [position for position, (_, cells) in enumerate(rows) if might_be_header(cells, options)]
    for position in candidates:
        with suppress(InputError):
            is_evident = Titles(rows[position][1], options, "").are_evident
            if is_evident and (position == 0 or not _is_node(position, rows)):
                return position
    candidates = [position for position in candidates if not _is_node(position, rows)]
    width = _widths(rows).most_common(1)[0][0]

    def unlike_a_header(position: int) -> tuple[bool, bool]:
        cells = rows[position][1]
        return cells[0].endswith(":"), len(cells) < width or not cells[-1]

    return min(candidates, key=unlike_a_header, default=None)


def _is_node(position: int, rows: Sequence[Row]) -> bool:
    """Whether the row, read as an id and a parent, has a number for an id, is a child, or is a root with children."""
    node, parent = rows[position][1][:2]
    others = [cells for _, cells in rows if len(cells) > 1 and cells is not rows[position][1]]
    if is_root_marker(parent) or parent == node:
        return bool(node) and (bool(whole_number(node)) or any(node == cells[1] for cells in others))
    return bool(whole_number(node)) or any(parent == cells[0] for cells in others)


def _stands_out(first: Sequence[str], rest: Sequence[Row]) -> bool:
    """Whether a row of unknown titles is a header all the same: words above two columns of numbers."""
    below = [cell for _, cells in rest for cell in cells[:2] if not is_root_marker(cell)]
    are_words = not any(whole_number(cell) or is_root_marker(cell) for cell in first[:2])
    return are_words and len(set(first[:2])) == 2 and bool(below) and all(map(whole_number, below))


def _with_header(rows: Sequence[Row], header: int, delimiter: str, options: Options, place: str) -> Layout:
    line, titles = rows[header]
    return Layout(delimiter, Titles(titles, options, f"{place}, line {line}"), rows[header], rows[:header])


def _without_header(rows: Sequence[Row], delimiter: str, options: Options, place: str) -> Layout:
    """The id comes first and the parent second, unless another column could be the parent as well."""
    width = _widths(rows).most_common(1)[0][0]
    numbers = [str(number) for number in range(1, width + 1)]
    if delimiter == NCBI_DELIMITER:
        numbers[: len(_NCBI_TITLES)] = _NCBI_TITLES[:width]
    for role in ("id", "parent", "name"):
        if (title := getattr(options, f"{role}_column") or "1") not in numbers and not title.isdecimal():
            raise InputError(
                f"{place}: no header has the column {quoted(title)}, and the first row is {listed(rows[0][1])}; "
                f"give --{role}-column a title, or a number from 1"
            )
    id_column = options.id_column or ("2" if options.parent_column == "1" else "1")
    parent_column = options.parent_column or ("1" if id_column == "2" else "2")
    titles = Titles(numbers, replace(options, id_column=id_column, parent_column=parent_column), place)
    if options.parent_column is None and delimiter != NCBI_DELIMITER:
        full = [cells for _, cells in rows if len(cells) == width]
        columns = titles.columns(titles.ids[0])
        ids = {cells[columns.id] for cells in full}
        for column in range(width):
            if column not in columns and _might_be_parents({cells[column] for cells in full}, ids):
                raise InputError(
                    f"{place}: the first row, {listed(rows[0][1])}, is no known header, and column {column + 1} might "
                    "hold the parents; give --id-column and --parent-column a title, or a number from 1"
                )
    return Layout(delimiter, titles)


def _might_be_parents(values: set[str], ids: set[str]) -> bool:
    values = {value for value in values if not is_root_marker(value)}
    return bool(values & ids) or (bool(values) and all(map(whole_number, values | ids)))
