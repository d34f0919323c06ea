"""Tables whose cells have types: Parquet, dataframes and pairs."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cache
from numbers import Integral, Real
from typing import Any

from forebear._errors import InputError, quoted
from forebear._readers import limits
from forebear._readers.options import Options
from forebear._readers.tables.id_column import choose_columns
from forebear._readers.tables.spellings import EXACT_IN_A_FLOAT
from forebear._readers.tables.table import Table
from forebear._readers.tables.titles import Titles, might_be_header


def read_parquet(place: str, source: Any, options: Options) -> Table:
    """`source` is an open file that can seek."""
    import pyarrow
    from pyarrow.parquet import ParquetFile

    def values_of(column: int) -> list[Any]:
        if column >= len(stored):
            return list(ranges[column - len(stored)][1])
        return list(parquet.read([stored[column]]).column(0).to_pylist())

    try:
        parquet = ParquetFile(source)
        limits.check_size(parquet.metadata.num_rows, place)
        stored, ranges = parquet.schema_arrow.names, _index_ranges(parquet)
        return _typed(place, [*stored, *(title for title, _ in ranges)], values_of, options, is_file=True)
    except MemoryError:
        raise
    except (pyarrow.ArrowException, OSError, UnicodeError) as error:
        raise InputError(f"{place}: the Parquet file is cut off or damaged ({error}); write it again") from None


def _index_ranges(parquet: Any) -> list[tuple[str, range]]:
    """pandas stores an index of evenly spaced integers in the metadata alone."""
    with suppress(AttributeError, KeyError, TypeError, ValueError):  # there is none, or it is another program's
        indexes = [index for index in parquet.schema_arrow.pandas_metadata["index_columns"] if isinstance(index, dict)]
        ranges = [(str(index["name"] or ""), range(index["start"], index["stop"], index["step"])) for index in indexes]
        return [(title, values) for title, values in ranges if len(values) == parquet.metadata.num_rows]
    return []


def read_arrow(table: Any, options: Options) -> Table:
    """Anything that offers itself as an Arrow stream, such as a table, a batch or a DuckDB relation."""
    import pyarrow

    table = pyarrow.table(table)
    return _typed("the table", table.column_names, lambda column: table.column(column).to_pylist(), options)


def read_polars(frame: Any, options: Options) -> Table:
    frame = frame.lazy().collect()
    return _typed("the table", frame.columns, lambda column: frame.to_series(column).to_list(), options)


def read_pandas(frame: Any, options: Options) -> Table:
    """The ids may be in the index, whose levels count as further columns."""
    columns = [(str(title), values) for title, values in frame.items()]
    columns += [
        ("" if title is None else str(title), frame.index.get_level_values(level))
        for level, title in enumerate(frame.index.names)
        if title is None or title not in frame.columns
    ]
    titles = [title for title, _ in columns] if len(frame.columns) else []
    return _typed("the table", titles, lambda column: columns[column][1].tolist(), options)


def read_records(records: Sequence[Any], options: Options) -> Table:
    """A dict for each row."""
    keys = list(dict.fromkeys(key for record in records for key in record))
    titles = [str(key) for key in keys]
    return _typed("the records", titles, lambda column: [record.get(keys[column]) for record in records], options)


def read_dict(mapping: Mapping[Any, Any], options: Options) -> Table:
    """The parent of each id, or a list for each column."""
    titles, values = [str(key) for key in mapping], list(mapping.values())
    if not any(isinstance(value, list | set | Mapping) for value in values):
        return read_pairs(list(mapping.items()))
    if not (all(isinstance(value, list) for value in values) and might_be_header(titles, options)):
        raise InputError("a dict gives the one parent of each id, not its children; list (id, parent) pairs instead")
    if len(set(map(len, values))) > 1:
        raise InputError("the dict's columns differ in length; give each a value for every row")
    return _typed("the dict", titles, values.__getitem__, options)


def read_pairs(pairs: Sequence[Any]) -> Table:
    ids, parents = [], []
    for row, pair in enumerate(pairs, 1):
        try:
            node, parent = [] if isinstance(pair, str | bytes | Mapping | set | frozenset) else pair
        except (TypeError, ValueError):
            cure = "a list of the parents' positions goes to forebear.Forest instead"
            raise InputError(
                f"the pairs, row {row}: {quoted(pair)} is not an (id, parent) pair; "
                + (cure if isinstance(pair, Real) else "give two values for each node")
            ) from None
        ids.append(node)
        parents.append(parent)
    return Table("the pairs", _texts(ids), _texts(parents), is_file=False, integers=typed_ids(ids))


def typed_ids(values: Sequence[Any]) -> list[int] | None:
    """The values as Python's integers, if they are all integers or whole floats."""
    kinds = set(map(type, values))
    if bool not in kinds and all(issubclass(kind, Integral) for kind in kinds):
        return list(map(int, values))
    return list(map(int, values)) if all(map(_is_whole, values)) else None


def text_of(value: Any) -> str:
    """A value as it would be typed in a text file; empty if it is missing."""
    if isinstance(value, str):
        return value
    if value is None or type(value).__name__ in ("NAType", "NaTType"):  # pandas' missing values refuse comparison
        return ""
    if isinstance(value, bytes):  # Hive and Impala store text so, and others a UUID
        text = value.decode(errors="surrogateescape")
        return text if text.isprintable() else value.hex()
    if _is_whole(value):
        return str(int(value))
    return "" if isinstance(value, Real | Decimal) and value != value else str(value)


def _is_whole(value: Any) -> bool:
    """Whether it stands for one integer. A large float stands for several."""
    if isinstance(value, float):
        return value.is_integer() and abs(value) < EXACT_IN_A_FLOAT
    if isinstance(value, Decimal):
        return value.is_finite() and value == value.to_integral_value()
    if isinstance(value, Integral):
        return not isinstance(value, bool)
    return isinstance(value, Real) and _is_whole(float(value))


def _texts(values: Sequence[Any]) -> list[str]:
    return [str(value) if type(value) in (int, str) else text_of(value) for value in values]


def _typed(
    place: str, titles: Sequence[str], values_of: Callable[[int], list[Any]], options: Options, *, is_file: bool = False
) -> Table:
    if not titles:
        return Table(place, [], [], is_file=is_file)
    values_of = cache(values_of)
    texts_of = cache(lambda column: _texts(values_of(column)))
    node, parent, name = choose_columns(Titles(titles, options, place), texts_of, options.root_marker)
    names = None if name is None else texts_of(name)
    return Table(place, texts_of(node), texts_of(parent), names, is_file=is_file, integers=typed_ids(values_of(node)))
