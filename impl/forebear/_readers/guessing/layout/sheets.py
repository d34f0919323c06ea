"""Which sheet of a workbook is the table, and which of its rows is the header."""

from dataclasses import replace

from forebear._errors import InputError, option, quoted
from forebear._readers.columns.table import Table
from forebear._readers.columns.titles import called, listed
from forebear._readers.grids import Grid
from forebear._readers.guessing.advice import Advice, Refusal
from forebear._readers.guessing.headers import heading_of, indented_columns, shows_edges, shows_paths, titles_of
from forebear._readers.guessing.titles import might_be_header, suggest_other_shape
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.tables.workbooks import Workbook


def grid_table(grid: Grid, options: ReadOptions) -> Table:
    heading = heading_of([(number, [cell.strip() for cell in row]) for number, row in grid.first_rows], options)
    below = grid.first_rows[len(grid.first_rows) - len(heading.below) :]
    return replace(grid.table(titles_of(heading), heading), indented=indented_columns([row for _, row in below]))


def workbook_table(book: Workbook, options: ReadOptions, listener: Listener) -> Table:
    """Read the sheet that the user names; else the only visible one that is not empty, or that shows a hierarchy."""
    place = book.place
    if options.sheet is not None:
        if len(found := called(book.names, options.sheet)) != 1:
            raise InputError(
                f"{place}: there is no sheet {quoted(options.sheet)} among {listed(book.names)}; "
                f"give {option('sheet')} one of these, or a number from 1"
            )
        return grid_table(book.sheet(book.names[found[0]]), options)
    tables = {name: table for name in book.visible if (table := grid_table(book.sheet(name), options)).titles}
    if len(tables) < 2:
        return next(iter(tables.values()), None) or grid_table(Grid(place, list), options)
    signs = {name: _signs_of_a_hierarchy(table, options) for name, table in tables.items()}
    likely = [name for name in tables if signs[name] == max(signs.values()) > 0]
    if len(likely) != 1:
        raise Refusal(
            f"{place}: the nodes could be in any of the sheets {listed(likely or list(tables))}",
            [Advice(f"they are in {quoted(name)}", {"sheet": name}) for name in likely or tables],
        )
    listener.note(f"{place}: reading only the sheet {quoted(likely[0])}, of {listed(list(tables))}")
    return tables[likely[0]]


def _signs_of_a_hierarchy(table: Table, options: ReadOptions) -> int:
    """Return 2 for a sheet with parents or paths, 1 for one with the weaker signs of another shape, and else 0."""
    rows = table.sample
    if might_be_header(table.titles, options) or (table.is_headerless and shows_edges(rows)) or shows_paths(rows):
        return 2
    return int(bool(table.indented) or suggest_other_shape(table.titles))
