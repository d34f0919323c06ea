"""Tables whose cells have types: Parquet, dataframes and pairs."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from forebear._errors import InputError, quoted
from forebear._readers import limits
from forebear._readers.options import Options
from forebear._readers.table import Table
from forebear._readers.titles import choose_columns


def read_parquet(place: str, source: Any, options: Options) -> Table:
    """`source` is an open file that can seek."""
    import pyarrow
    from pyarrow.parquet import ParquetFile

    try:
        parquet = ParquetFile(source)
        limits.check_size(parquet.metadata.num_rows, place)
        titles = parquet.schema_arrow.names
        return _typed(
            place, titles, lambda column: parquet.read([titles[column]]).column(0).to_pylist(), options, is_file=True
        )
    except MemoryError:
        raise
    except (pyarrow.ArrowException, OSError, UnicodeError) as error:
        raise InputError(f"{place}: the Parquet file is cut off or damaged ({error}); write it again") from None


def read_arrow(table: Any, options: Options) -> Table:
    """Anything that offers itself as an Arrow stream, such as a table, a batch or a DuckDB relation."""
    import pyarrow

    table = pyarrow.table(table)
    return _typed("the table", table.column_names, lambda column: table.column(column).to_pylist(), options)


def read_polars(frame: Any, options: Options) -> Table:
    frame = frame.lazy().collect()
    return _typed("the table", frame.columns, lambda column: frame.to_series(column).to_list(), options)


def read_pandas(frame: Any, options: Options) -> Table:
    if any(title is not None and title not in frame.columns for title in frame.index.names):
        frame = frame.reset_index()  # the ids may be in a named index
    titles = [str(title) for title in frame.columns]
    return _typed("the table", titles, lambda column: frame.iloc[:, column].tolist(), options)


def read_records(records: Sequence[Mapping[Any, Any]], options: Options) -> Table:
    keys = list(dict.fromkeys(key for record in records for key in record))
    titles = [str(key) for key in keys]
    return _typed("the records", titles, lambda column: [record.get(keys[column]) for record in records], options)


def read_pairs(pairs: Sequence[Any]) -> Table:
    ids, parents = [], []
    for row, pair in enumerate(pairs, 1):
        try:
            node, parent = () if isinstance(pair, str | bytes | Mapping | set | frozenset) else pair
        except (TypeError, ValueError):
            raise InputError(
                f"the pairs, row {row}: {quoted(pair)} is not an (id, parent) pair; "
                "a list of the parents' positions goes to forebear.Forest instead"
            ) from None
        ids.append(node)
        parents.append(parent)
    return _table("the pairs", ids, parents, None, is_file=False)


def typed_ids(values: Sequence[Any]) -> list[int] | None:
    """The values as Python's integers, if they are all integers or whole floats."""
    kinds = set(map(type, values))
    if bool not in kinds and all(issubclass(kind, Integral) for kind in kinds):
        return list(map(int, values))
    return list(map(int, values)) if all(map(_is_whole, values)) else None


def text_of(value: object) -> str:
    """A value as it would be typed in a text file; empty if it is missing."""
    if isinstance(value, str):
        return value
    if value is None or type(value).__name__ in ("NAType", "NaTType"):  # pandas' missing values refuse comparison
        return ""
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, Real | Decimal) and not isinstance(value, Integral):
        return "" if value != value else str(int(value)) if _is_whole(value) else str(value)
    return str(value)


def _is_whole(value: Any) -> bool:
    """Whether it stands for one integer. A large float stands for several."""
    if isinstance(value, Decimal):
        return value.is_finite() and value == value.to_integral_value()
    return isinstance(value, Real) and not isinstance(value, bool) and abs(float(value)) < 2**53 and value % 1 == 0


def _texts(values: Sequence[Any]) -> list[str]:
    return [str(value) if type(value) in (int, str) else text_of(value) for value in values]


def _typed(
    place: str, titles: Sequence[str], values_of: Callable[[int], list[Any]], options: Options, *, is_file: bool = False
) -> Table:
    if not titles:
        return Table(place, [], [], is_file=is_file)
    columns = choose_columns(titles, options, place)
    names = None if columns.name is None else values_of(columns.name)
    return _table(place, values_of(columns.id), values_of(columns.parent), names, is_file=is_file)


def _table(place: str, ids: list[Any], parents: list[Any], names: list[Any] | None, *, is_file: bool) -> Table:
    return Table(
        place,
        _texts(ids),
        _texts(parents),
        None if names is None else _texts(names),
        is_file=is_file,
        integers=typed_ids(ids),
    )
