"""Containers in files: delimited text, Parquet, workbooks and JSON. None guesses, or knows a shape."""

from forebear._errors import InputError, option
from forebear._readers.columns.table import Table
from forebear._readers.opening.files import File
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.records import Values
from forebear._readers.tables.delimited import Text
from forebear._readers.tables.json_files import read_json
from forebear._readers.tables.parquet import read_parquet
from forebear._readers.tables.workbooks import Workbook


def opened(file: File, format: str, options: ReadOptions, listener: Listener) -> Text | Values | Workbook | Table:
    if format != "workbook" and options.sheet not in (None, options.recalled and options.recalled.sheet):
        raise InputError(f"{file.name}: {option('sheet')} is for workbooks, and this is none; leave it out")
    match format:
        case "csv":
            return Text(file, listener)
        case "json":
            return read_json(file)
        case "workbook":
            with file.opener()() as stream:
                return Workbook(file.name, stream)
        case _:
            return read_parquet(file.name, file.opener())
