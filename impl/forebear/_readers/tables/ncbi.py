"""NCBI's nodes.dmp: the titles that its readme gives the columns, and the names from the names.dmp beside it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from forebear._arrow import Column, take, text
from forebear._errors import InputError
from forebear._kernels.engine import in_background
from forebear._readers.columns.matching import ABSENT, match
from forebear._readers.columns.table import Cells, Table
from forebear._readers.columns.values import joined
from forebear._readers.opening import encodings
from forebear._readers.opening.files import File
from forebear._readers.opening.folders import NCBI_NAMES, names_beside
from forebear._readers.options import Listener
from forebear._readers.tables.cells import NCBI_DELIMITER
from forebear._readers.tables.delimited import Body, Layout, Text

_TITLES = (
    *("tax_id", "parent_tax_id", "rank", "embl_code", "division_id", "inherited_div_flag", "genetic_code_id"),
    *("inherited_gc_flag", "mitochondrial_genetic_code_id", "inherited_mgc_flag", "genbank_hidden_flag"),
    *("hidden_subtree_root_flag", "comments", "plastid_genetic_code_id", "inherited_pgc_flag", "specified_species"),
    *("hydrogenosome_genetic_code_id", "inherited_hgc_flag"),
)
_NAME_TITLE = "scientific_name"
_LAYOUT_OF_NAMES = Layout(NCBI_DELIMITER, ["tax_id", "name_txt", "unique name", "name class"])
_TAX_ID, _NAME, _CLASS_OF_NAME = 0, 1, 3


def as_taxonomy(table: Table, path: Path | None, listener: Listener) -> Table:
    """Return the table of a dump with NCBI's titles. The names are one more column."""
    if path and path.name in NCBI_NAMES:
        raise InputError(f"{table.place}: it has only names; give nodes.dmp alone, and they are read from beside it")
    width = len(table.titles)
    titles = [*_TITLES[:width], *table.titles[len(_TITLES) :]]
    names_path = names_beside(path) if path else None
    if names_path is None:
        return replace(table, titles=titles)

    def parse(positions: Sequence[int], indented: int | None) -> Cells:
        if width not in positions:
            return table.parse(positions, indented)
        with in_background(lambda: _scientific_names(names_path, listener)) as scientific_names:
            cells = table.parse(sorted({_TAX_ID, *positions} - {width}), indented)
            pa.default_memory_pool().release_unused()
            ids, names = map(joined, scientific_names())
        if not ids.equals(taxa := cells.columns[_TAX_ID]):
            rows = match(ids, taxa).rows
            names = take(names, rows).fill_null(text(""))
            if len(ids) and (unnamed := int((rows == ABSENT).sum())):
                listener.note(f"{names_path}: it has no scientific name for {unnamed:,} of the {len(rows):,} taxa")
        return replace(cells, columns={**cells.columns, width: names})

    return replace(table, titles=[*titles, _NAME_TITLE], parse=parse)


def _scientific_names(path: Path, listener: Listener) -> tuple[list[Column], list[Column]]:
    """The nodes are of use without their names, so a fault here is only a note."""
    ids, names = [], []
    try:
        dump = Text(File(path, advance=listener.advance, given_encoding=encodings.UTF_8), listener)
        with dump.lines() as lines:
            body = Body(dump, lines, _LAYOUT_OF_NAMES)
            for (taxa, texts, classes), _ in body.batches([_TAX_ID, _NAME, _CLASS_OF_NAME]):
                is_scientific = pc.equal(classes, text("scientific name"))
                ids.append(taxa.filter(is_scientific))
                names.append(texts.filter(is_scientific))
        if not sum(map(len, ids)):
            listener.note(f"{dump.file.name}: it has no scientific names")
    except (InputError, OSError) as error:
        listener.note(f"the taxa are left without names: {error}")
        ids, names = [], []
    return ids, names
