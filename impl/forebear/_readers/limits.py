"""The limits on input. Each lies well above real files, and keeps a broken one from taking all memory or time."""

from forebear._core.forest import MOST_NODES
from forebear._errors import InputError

MIB = 2**20

DEEPEST_XML = 1_000_000

LONGEST_MARKUP = 64 * MIB
"""One tag or comment, which the parser must hold whole. Text and CDATA sections stream, and have no limit."""

DEEPEST_ENTITIES = 40
"""Expat before 2.7 expands entities by recursion, so a long chain of them would overflow the C stack."""

MOST_ENTITY_ELEMENTS = 1_000_000
"""How many elements a document's entities may add, beyond as many as its bytes could spell out."""

MOST_INCLUSIONS = 10_000
"""How many times one document may read another file."""

MOST_KEPT_ATTRIBUTES = 1_000
"""How many names of attributes "*" may stand for. Each is a column with an entry for every element."""

LONGEST_ROW = 16 * MIB
MOST_COLUMNS = 20_000

MOST_PARTS = 1_000
LONGEST_PATH = 2**16

FREE_PREFIXES = 64 * MIB
PREFIX_RATIO = 16
"""The ids of the prefixes that have no row may take so many times the bytes of the paths, or else FREE_PREFIXES."""

LONGEST_REPLAY = 128 * MIB
"""How much of a piped table is held, in case another layout is tried or more of its columns are needed."""

LARGEST_JSON = 256 * MIB
"""It is parsed whole, into objects of about ten times its size."""

LARGEST_WORKBOOK = 1024 * MIB
"""Once unpacked."""

MOST_CELLS = 100_000_000
"""In the rectangle around a sheet's values. python-calamine holds it whole, and sets this limit."""

MOST_EMPTY_CELLS = 16_000_000
"""In those rectangles of a workbook together, beyond three for each value. An empty cell takes 32 bytes."""

HIGHEST_COMPRESSION = 500
FREE_EXPANSION = 128 * MIB
"""A compressed file may expand to this size at any ratio."""


def check_size(nodes: int, place: str) -> None:
    if nodes > MOST_NODES:
        raise InputError(f"{place}: the input has more than the limit of {MOST_NODES:,} nodes; label it in parts")


def check_width(columns: int, place: str) -> None:
    if columns > MOST_COLUMNS:
        raise InputError(
            f"{place}: a row has more than the limit of {MOST_COLUMNS:,} cells; leave out the unused columns"
        )
