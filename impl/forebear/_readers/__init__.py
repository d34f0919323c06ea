"""From files and objects in memory to a Forest. Each reader, and what it needs, is imported when it is used."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from forebear._errors import printable
from forebear._readers.options import Format, Listener, MissingParents, ReadOptions, titles_in

if TYPE_CHECKING:
    import pyarrow as pa

    from forebear._core.forest import Forest


def read(
    source: object,
    *more_sources: object,
    id_column: str | int | None = None,
    parent_column: str | int | None = None,
    name_column: str | int | None = None,
    root_marker: str | int | Iterable[str | int] | None = None,
    missing_parents: MissingParents | None = None,
    path_column: str | int | None = None,
    path_separator: str | None = None,
    level_columns: str | Iterable[str | int] | None = None,
    sheet: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    format: Format | None = None,
    keep: str | int | Iterable[str | int] | None = None,
    path_step: int | None = None,
    outline_column: str | int | None = None,
    nested_set_columns: str | Iterable[str | int] | None = None,
    closure_columns: str | Iterable[str | int] | None = None,
    children_keys: str | Iterable[str] | None = None,
    null_marker: str | Iterable[str] | None = None,
    integer_ids: bool | None = None,
) -> "Forest":
    """Read one forest from XML documents, or from tables that hold a hierarchy.

    A table may have ids and parents, paths, a column for each level, an outline, nested sets, the pairs of a closure
    table, or nested records.

    A source is a path (a file, a folder, or "-" for standard input), an open file, a list of sources, or an object in
    memory: (id, parent) pairs, longer rows, dicts, a database cursor, an Arrow, pandas or Polars table, an lxml or
    ElementTree tree or element, or a networkx graph with edges from parent to child. A file is XML, delimited text
    (CSV, TSV, NCBI's nodes.dmp), Parquet, a workbook or JSON, and may be compressed. An XML node is an element, and its
    id is its position in document order.

    `keep` names the columns or XML attributes whose values go with the nodes into a saved index; "*" is all of them.
    Ids from text stay text, unless `integer_ids` makes them integers; an id that is no integer is then an error.

    The other keywords are needed only where the input is ambiguous, and the error names the one that settles it. A
    column or a sheet is given by its title, or its number from 1.

    - `id_column`, `parent_column`, `name_column`: the columns of a table with a row for each node;
    - `root_marker`: one or more parent values that mean "no parent", beside the usual ones;
    - `null_marker`: the only values that stand for an empty level or parent, in place of the usual ones such as NULL;
    - `missing_parents`: whether a parent that has no row is always a "root", or always an "error";
    - `path_column`, `path_separator`: the column of paths such as "A > B > C", and what stands between their parts;
    - `path_step`: how many characters each part has, in paths with no separator;
    - `level_columns`: a column for each level, from the top;
    - `outline_column`: the column of level numbers or of indented text, where each row follows its parent;
    - `nested_set_columns`: the columns of left and right ends, and perhaps of the tree;
    - `closure_columns`: the columns of ancestors and descendants, and perhaps of their distance;
    - `children_keys`: the keys under which nested records hold their children;
    - `sheet`: which sheet of a workbook;
    - `header`, `delimiter`: whether there is a header row, and what separates the cells of text;
    - `encoding`, `format` ("xml", "csv", "parquet", "json" or "workbook"): what to read every file as.

    Raises InputError for bad input, with the cause and the place, and OSError for a file that cannot be opened. What
    is skipped, such as a title row, is a warning of the logger "forebear". Takes linear time, streams XML, and never
    uses the network.

    >>> forest = read([("leaf", "stem"), ("stem", None)])
    >>> forest.ids, forest.parents.tolist()
    (['leaf', 'stem'], [1, -1])
    """
    from forebear._readers.sources import read_sources

    options = ReadOptions(
        id_column=_text(id_column),
        parent_column=_text(parent_column),
        name_column=_text(name_column),
        root_marker=_texts(root_marker),
        null_marker=_texts(null_marker),
        missing_parents=missing_parents,
        path_column=_text(path_column),
        path_separator=path_separator,
        path_step=path_step,
        level_columns=_titles(level_columns),
        outline_column=_text(outline_column),
        nested_set_columns=_titles(nested_set_columns),
        closure_columns=_titles(closure_columns),
        children_keys=_titles(children_keys),
        sheet=_text(sheet),
        header=header,
        delimiter=delimiter,
        encoding=encoding,
        format=format,
        keep=_texts(keep),
        integer_ids=integer_ids,
    )
    return read_sources([source, *more_sources], options, Listener(note=_log))


def id_and_parent(rows: "pa.Table", place: str, id_column: str | None, parent_column: str | None) -> tuple[str, str]:
    """Return the titles of the columns of ids and of parents, of which the user may have named one or both.

    Raises InputError if the titles and values leave them open. It does not check that the rows form a forest.
    """
    from forebear._arrow import whole
    from forebear._readers.columns.table import typed_table
    from forebear._readers.guessing import edges
    from forebear._readers.guessing.survey import Survey

    table = typed_table(place, rows.column_names, rows.num_rows, lambda column: whole(rows.column(column)))
    survey = Survey(table, ReadOptions(id_column=id_column, parent_column=parent_column), lambda note: None)
    edges.reading(survey)
    return table.titles[survey.node or 0], table.titles[survey.links[0]]


def _text(value: str | int | None) -> str | None:
    return None if value is None else str(value)


def _texts(values: str | int | Iterable[str | int] | None) -> tuple[str, ...]:
    """Return one value, or several, as a tuple of texts."""
    if values is None:
        return ()
    return tuple(map(str, values)) if isinstance(values, Iterable) and not isinstance(values, str) else (str(values),)


def _titles(titles: str | Iterable[str | int] | None) -> tuple[str, ...]:
    return titles_in(titles) if isinstance(titles, str) else _texts(titles)


def _log(note: str) -> None:
    import logging

    logging.getLogger("forebear").warning("%s", printable(note))
