"""Reads one sheet of an Excel or OpenDocument workbook."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import IO, Any

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from forebear._errors import InputError, option, quoted
from forebear._readers import limits
from forebear._readers.advice import Advice, Refusal
from forebear._readers.columns.structure import suggest_other_shape
from forebear._readers.columns.table import Table
from forebear._readers.columns.titles import Titles, listed, might_be_header
from forebear._readers.grids import grid_table
from forebear._readers.guessing.headers import shows_edges, shows_paths
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.tables.sheet_markup import with_errors_shown

_MAIN_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


def read_workbook(place: str, stream: IO[bytes], options: ReadOptions, listener: Listener) -> Table:
    """Read the sheet that the user names; else the only visible one that is not empty, or that shows a hierarchy."""
    with _blaming(place):
        is_markup = stream.read(2) == b"PK" and _check_archive(place, stream)
        stream = with_errors_shown(place, stream) if is_markup else stream
        stream.seek(0)
        book = CalamineWorkbook.from_filelike(stream)
    return replace(_chosen_sheet(place, book, options, listener), hides_errors=not is_markup)


def _chosen_sheet(place: str, book: Any, options: ReadOptions, listener: Listener) -> Table:
    if options.sheet is not None:
        return _sheet(place, book, _named(place, book.sheet_names, options.sheet), options)
    worksheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in worksheets if sheet.visible == SheetVisibleEnum.Visible]
    tables = {name: table for name in names if (table := _sheet(place, book, name, options)).titles}
    if len(tables) < 2:
        return next(iter(tables.values()), None) or grid_table(place, list, options)
    signs = {name: _signs_of_a_hierarchy(table, options) for name, table in tables.items()}
    likely = [name for name in tables if signs[name] == max(signs.values()) > 0]
    if len(likely) != 1:
        raise Refusal(
            f"{place}: the nodes could be in any of the sheets {listed(likely or list(tables))}",
            [Advice(f"they are in {quoted(name)}", {"sheet": name}) for name in likely or tables],
        )
    listener.note(f"{place}: reading only the sheet {quoted(likely[0])}, of {listed(list(tables))}")
    return tables[likely[0]]


def _check_archive(place: str, stream: IO[bytes]) -> bool:
    """Refuse an archive that is no workbook, or declares too large a size. Return whether its sheets are XML."""
    with zipfile.ZipFile(stream) as archive:
        parts = archive.infolist()
    if _MAIN_PARTS.isdisjoint(part.filename.lower().replace("\\", "/") for part in parts):
        raise InputError(f"{place}: it is a ZIP archive, and no workbook; unpack it, and name the file to read")
    if sum(part.file_size for part in parts) > limits.LARGEST_WORKBOOK:
        raise InputError(
            f"{place}: it unpacks to more than the limit of {limits.LARGEST_WORKBOOK // limits.MIB:,} MiB; "
            "save the sheet as CSV"
        )
    return not any(part.filename.lower().endswith("workbook.bin") for part in parts)


def _named(place: str, names: list[str], wanted: str) -> str:
    """A sheet is found as a column is."""
    if len(found := Titles(names, place).called(wanted)) == 1:
        return names[found[0]]
    raise InputError(
        f"{place}: there is no sheet {quoted(wanted)} among {listed(names)}; "
        f"give {option('sheet')} one of these, or a number from 1"
    )


def _sheet(file: str, book: Any, name: str, options: ReadOptions) -> Table:
    place = f"{file}, sheet {quoted(name)}"
    with _blaming(place):
        sheet = book.get_sheet_by_name(name)
    limits.check_width(sheet.width, place)

    def rows() -> Iterator[list[Any]]:
        """They are numbered as in the sheet, while the columns count from the first that is in use."""
        with _blaming(place):
            yield from sheet.iter_rows() if sheet.start else ()

    return grid_table(place, rows, options)


def _signs_of_a_hierarchy(table: Table, options: ReadOptions) -> int:
    """Return 2 for a sheet with parents or paths, 1 for one with the weaker signs of another shape, and else 0."""
    rows = table.sample
    if might_be_header(table.titles, options) or (table.is_headerless and shows_edges(rows)) or shows_paths(rows):
        return 2
    return int(bool(table.indented) or suggest_other_shape(table.titles))


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise InputError(f"{place}: the workbook has a password; save it without one") from None
    except BaseException as error:
        is_panic = type(error).__name__ == "PanicException"  # Rust's, which cannot be imported
        if not is_panic and not isinstance(
            error, CalamineError | zipfile.BadZipFile | zlib.error | NotImplementedError | EOFError
        ):
            raise
        if "limit exceeded" in str(error):
            raise InputError(
                f"{place}: its cells span more than the limit of {limits.MOST_CELLS:,}; "
                "delete what lies far from the table"
            ) from None
        raise InputError(
            f"{place}: it is no workbook, or is cut off or damaged ({error}); save it again, or the sheet as CSV"
        ) from None
