"""How delimited text is laid out, seen from its first lines: the delimiter, the header and the columns."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from forebear._errors import InputError, quoted
from forebear._readers.cells import NCBI_DELIMITER, Row, rows_of
from forebear._readers.options import Options
from forebear._readers.table import is_root_marker, whole_number
from forebear._readers.titles import Columns, choose_columns, is_header, listed

LINES_SAMPLED = 200

_DELIMITERS = (NCBI_DELIMITER, "\t", ",", ";", "|", " ")
_SPELLED = {"tab": "\t", "\\t": "\t", "space": " "}
_NCBI_TITLES = ("tax_id", "parent_tax_id", "rank")


@dataclass(frozen=True)
class Layout:
    delimiter: str
    columns: Columns
    width: int
    header: Row | None = None
    above_header: Sequence[Row] = ()


def layout_of(lines: Sequence[str], options: Options, place: str) -> Layout | None:
    """None if there is no row at all."""
    delimiters = [_SPELLED.get(options.delimiter, options.delimiter)] if options.delimiter else _DELIMITERS
    samples = {delimiter: _sample(lines, delimiter) for delimiter in delimiters}
    if not all(samples.values()) and not any('"' in line for line in lines):
        return None
    ranked = sorted(samples, key=lambda delimiter: -_regularity(samples[delimiter], delimiter))
    if options.header is not False:
        # A space is within too many titles and names to be believed while another delimiter divides the rows.
        for delimiter in (delimiter for delimiter in ranked if delimiter != " " or ranked[0] == " "):
            rows = samples[delimiter]
            if (header := _find_header(rows, options, place)) is not None:
                return _with_header(rows, header, delimiter, options, place)
    delimiter, rows = ranked[0], samples[ranked[0]]
    if not _regularity(rows, delimiter):
        for _ in rows_of(lines, delimiter, place):  # an open quote, if that is the cause, is reported here
            pass
        raise InputError(
            f"{place}: it is neither XML nor a table with an id and a parent column, since no delimiter divides its "
            "rows; name one with --delimiter"
        )
    if options.header:
        header = next(
            position
            for position, (_, cells) in enumerate(rows)
            if sum(map(bool, cells)) > 1 or position == len(rows) - 1
        )
        return _with_header(rows, header, delimiter, options, place)
    return _without_header(rows, delimiter, options, place)


def _sample(lines: Sequence[str], delimiter: str) -> list[Row]:
    """The rows that are not empty, as far as the quotes make sense with this delimiter."""
    rows = []
    with suppress(InputError):
        for line, cells in rows_of(lines, delimiter, ""):
            if any(stripped := [cell.strip() for cell in cells]):
                rows.append((line, stripped))
    return rows


def _regularity(rows: Sequence[Row], delimiter: str) -> float:
    """How many rows have the commonest number of cells above one. A space counts only if nothing else does."""
    widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
    return (
        max(widths.values(), default=0)
        / (LINES_SAMPLED if delimiter == " " else 1.0)
        * (0.9 if delimiter == " " else 1)
    )


def _find_header(rows: Sequence[Row], options: Options, place: str) -> int | None:
    """A title above the header may mention parents too, so a row whose columns are evident goes first."""
    candidates = [position for position, (_, cells) in enumerate(rows) if is_header(cells, options)]
    for position in candidates:
        with suppress(InputError):
            choose_columns(rows[position][1], options, place)
            return position
    return candidates[0] if candidates else None


def _with_header(rows: Sequence[Row], header: int, delimiter: str, options: Options, place: str) -> Layout:
    line, titles = rows[header]
    columns = choose_columns(titles, options, f"{place}, line {line}")
    return Layout(delimiter, columns, len(titles), rows[header], rows[:header])


def _without_header(rows: Sequence[Row], delimiter: str, options: Options, place: str) -> Layout:
    """The id comes first and the parent second, unless another column could be the parent as well."""
    width = Counter(len(cells) for _, cells in rows if len(cells) > 1).most_common(1)[0][0]
    titles = [str(number) for number in range(1, width + 1)]
    if delimiter == NCBI_DELIMITER:
        titles[: len(_NCBI_TITLES)] = _NCBI_TITLES[:width]
    for role in ("id", "parent", "name"):
        if (title := str(getattr(options, f"{role}_column") or "1")) not in titles and not title.isdecimal():
            raise InputError(
                f"{place}: no header has the column {quoted(title)}, and the first row is {listed(rows[0][1])}; "
                f"give --{role}-column a title, or a number from 1"
            )
    by_position = replace(options, id_column=options.id_column or "1", parent_column=options.parent_column or "2")
    columns = choose_columns(titles, by_position, place)
    if options.parent_column is None and delimiter != NCBI_DELIMITER:
        full = [cells for _, cells in rows if len(cells) == width]
        ids = {cells[columns.id] for cells in full}
        for column in range(width):
            if column not in columns and _might_be_parents({cells[column] for cells in full}, ids):
                raise InputError(
                    f"{place}: the first row, {listed(rows[0][1])}, is no known header, and column {column + 1} might "
                    "hold the parents; give --id-column and --parent-column a title, or a number from 1"
                )
    return Layout(delimiter, columns, width)


def _might_be_parents(values: set[str], ids: set[str]) -> bool:
    values = {value for value in values if not is_root_marker(value)}
    return bool(values & ids) or (bool(values) and all(map(whole_number, values | ids)))
