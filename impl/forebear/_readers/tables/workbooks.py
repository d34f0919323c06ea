"""The sheets of an Excel or OpenDocument workbook."""

import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import IO

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from forebear._errors import InputError, quoted
from forebear._readers import limits
from forebear._readers.grids import Grid
from forebear._readers.tables.sheet_markup import Merges, merges_of_open_document, with_errors_shown

_MAIN_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


class Workbook:
    """Each sheet is parsed when it is first asked for, and then held."""

    def __init__(self, place: str, stream: IO[bytes]) -> None:
        self.place = place
        with _blaming(place):
            self._is_markup, self._merges = False, Merges()
            if stream.read(2) == b"PK":
                with zipfile.ZipFile(stream) as archive:
                    self._is_markup = _check_archive(place, archive.infolist())
                    self._merges = merges_of_open_document(archive)
                    stream = with_errors_shown(place, archive) or stream
            stream.seek(0)
            self._book = CalamineWorkbook.from_filelike(stream)
        self.names = self._book.sheet_names
        worksheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.visible = [sheet.name for sheet in worksheets if sheet.visible == SheetVisibleEnum.Visible]
        self.sheet = cache(self._sheet)

    def _sheet(self, name: str) -> Grid:
        """Its rows are numbered as in the sheet, while the columns count from the first that is in use."""
        place = f"{self.place}, sheet {quoted(name)}"
        with _blaming(place):
            sheet = self._book.get_sheet_by_name(name)
            ranges = sheet.merged_cell_ranges or self._merges.get(self.names.index(name), [])
        limits.check_width(sheet.width, place)

        def rows() -> Iterator[Sequence[object]]:
            with _blaming(place):
                yield from sheet.iter_rows() if sheet.start else ()

        _, margin = sheet.start or (0, 0)
        merges: dict[int, dict[int, int]] = defaultdict(dict)
        for (top, left), (bottom, _) in ranges:
            if 0 <= left - margin < sheet.width:
                merges[top + 1][left - margin] = bottom + 1
        return Grid(place, rows, merges, hides_errors=not self._is_markup)


def _check_archive(place: str, parts: Sequence[zipfile.ZipInfo]) -> bool:
    """Refuse an archive that is no workbook, or declares too large a size. Return whether its sheets are XML."""
    if _MAIN_PARTS.isdisjoint(part.filename.lower().replace("\\", "/") for part in parts):
        raise InputError(f"{place}: it is a ZIP archive, and no workbook; unpack it, and name the file to read")
    if sum(part.file_size for part in parts) > limits.LARGEST_WORKBOOK:
        raise InputError(
            f"{place}: it unpacks to more than the limit of {limits.LARGEST_WORKBOOK // limits.MIB:,} MiB; "
            "save the sheet as CSV"
        )
    return not any(part.filename.lower().endswith("workbook.bin") for part in parts)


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
