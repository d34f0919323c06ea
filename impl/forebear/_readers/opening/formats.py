"""What a file is: the content decides, and the name only where the content could be either."""

import re

from forebear._errors import InputError, option
from forebear._readers.opening import encodings, folders
from forebear._readers.opening.files import File

_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_JSON = re.compile(r'\s*(\[\s*)*\{\s*"[^"]*"\s*:|\s*\[\s*\[\s*["0-9]|\s*\[\s*"[^"]*"\s*[,\]]')
_TO_A_TABLE = "which is not read; convert it to a table with an id and one parent for each node"

_FOREIGN_BYTES = {
    rb"(?s:.{257})ustar[\0 ]": "a tar archive; unpack it, and name the file to read",
    rb"\x28\xb5\x2f\xfd": "compressed with Zstandard; pipe it through zstdcat, and read -",
    rb"ARROW1\0": "an Arrow file; save it as Parquet",
    rb"SQLite format 3\0": "an SQLite database; export the table as CSV",
}
_NEWICK = r"\s*(\[[^]\n]*\]\s*)?(\(\s*\([^\n]{1000}|\([^,]*,.*\)[^\n,()]*;\s*$)"
"""Perhaps a comment; then a long line that opens two groups, or a group that ends with a semicolon."""
_FOREIGN_TEXT = {
    _NEWICK: f"a Newick tree, {_TO_A_TABLE}",
    r"\s*format-version: |(.*\n)?\[Term\]\s*\nid: ": f"an OBO ontology, {_TO_A_TABLE}",
}


def format_of(file: File) -> str:
    name, head, start = file.name, file.head, encodings.start_of_text(file.head, file.encoding)
    is_named_a_table = folders.TEXT_TABLE_NAME.search(name)
    if head.startswith(b"PAR1") and (folders.PARQUET_NAME.search(name) or b"\0" in head):
        return "parquet"
    if head.startswith(_WORKBOOK):
        return "workbook"
    for magic, what in _FOREIGN_BYTES.items():
        if re.match(magic, head):
            raise InputError(f"{name}: it is {what}")
    if _JSON.match(start) or (folders.JSON_NAME.search(name) and start.lstrip().startswith(("[", "{", "/", "`"))):
        return "json"
    if folders.PARQUET_NAME.search(name):
        return "parquet"
    if start.lstrip().startswith("<?xml" if is_named_a_table else "<"):
        return "xml"
    if "\0" in start:
        raise InputError(f"{name}: it is not text, so neither XML nor a table; if it is, name its {option('encoding')}")
    for pattern, what in _FOREIGN_TEXT.items() if not is_named_a_table else ():
        if re.match(pattern, start, re.DOTALL):
            raise InputError(f"{name}: it is {what}")
    return "xml" if folders.XML_NAME.search(name) else "csv"
