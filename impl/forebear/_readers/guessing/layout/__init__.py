"""Where in a container its table lies: the delimiter, the header, the sheet or the list of records."""

from dataclasses import dataclass, field, replace

from forebear._readers.columns.table import Roles, Table
from forebear._readers.grids import Grid
from forebear._readers.guessing.layout.records import frame_table, values_table
from forebear._readers.guessing.layout.sheets import grid_table, workbook_table
from forebear._readers.guessing.layout.text import text_table
from forebear._readers.guessing.titles import parent_titles, suggest_other_shape
from forebear._readers.objects.rows import TitledPairs
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.records import Values
from forebear._readers.tables.delimited import Text
from forebear._readers.tables.workbooks import Workbook


@dataclass(frozen=True)
class Container:
    """One input, opened once, and the tables that were found in it."""

    content: Text | Workbook | Grid | Values | TitledPairs | Table
    file: str | None = None
    tables: dict[object, Table] = field(default_factory=dict)


def table_of(container: Container, options: ReadOptions, listener: Listener) -> Table:
    """Return the table that these options lead to. Calls that find the same layout share its parsed columns."""
    table = container.tables.get(options.children_keys) or _laid_out(container, options, listener)
    if table.heading is None and not options.linking_columns:  # a search through all the records is not repeated
        container.tables[options.children_keys] = table
    header = table.heading.header[0] if table.heading and table.heading.header else 0
    layout = (
        table.place,
        table.delimiter,
        header,
        tuple(table.titles),
        table.roles,
        table.enclosing is None,
        options.children_keys,
    )
    return container.tables.setdefault(layout, replace(table, file=container.file))


def _laid_out(container: Container, options: ReadOptions, listener: Listener) -> Table:
    match container.content:
        case Text() as text:
            return text_table(text, options)
        case Workbook() as book:
            return workbook_table(book, options, listener)
        case Grid() as grid:
            return grid_table(grid, options)
        case Values() as values:
            return values_table(values, options)
        case TitledPairs(table):  # they are an id and its parent, unless their titles or the user say otherwise
            parents = parent_titles(table.titles)
            is_said = options.linking_columns or (parents == [0] if parents else suggest_other_shape(table.titles))
            return table if is_said else replace(table, roles=Roles(0, 1))
        case Table() as table:
            return frame_table(table, options)
