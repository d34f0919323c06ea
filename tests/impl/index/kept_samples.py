"""Kept columns of every type, with the values that a file is likeliest to get wrong."""

from datetime import date, datetime, time
from decimal import Decimal
from math import inf, nan

import pyarrow as pa

from impl.index.samples import SHOP


def _padded(values, kind):
    return pa.array([*values, *[None] * (len(SHOP) - len(values))], kind)


# Those of the files in version_2/ and later. Neither they nor the files may change.
KEPT = {
    "rank": _padded(["species", "", None, "=1+1", "NULL", 'a "b",\nc', "007"], pa.string()),
    "id": _padded([-(2**63), None, 2**63 - 1, 2**53 + 1], pa.int64()),
    "Label": _padded([2**64 - 1, 0], pa.uint64()),
    "kept_id": _padded([-128, None, 127], pa.int8()),
    'weight, "net"': _padded([nan, None, -0.0, inf, -inf, 0.1, 5e-324], pa.float64()),
    "share": _padded([0.1, nan, None, -3.4e38], pa.float32()),
    "xml:sold": _padded([True, None, False], pa.bool_()),
    "born": _padded([date(1, 1, 1), None, date(9999, 12, 31), date(1969, 12, 31)], pa.date32()),
    "seen": _padded([datetime(2024, 2, 29, 1, 2, 3, 4), None, datetime(1900, 1, 1)], pa.timestamp("us")),
    "sent": _padded([1_700_000_000_123_456_789, None, -1], pa.timestamp("ns", "Europe/Paris")),
    "opens": _padded([time(0), None, time(23, 59, 59, 999_999)], pa.time64("us")),
    "took": _padded([-1, None, 86_400_001], pa.duration("ms")),
    "price": _padded([Decimal("-0.10"), None, Decimal("12345678.90")], pa.decimal128(10, 2)),
    "exact": _padded([Decimal("1e-30"), Decimal("-9" + "0" * 19)], pa.decimal256(50, 30)),
    "text()": _padded([], pa.string()),
}


def kept_of(index):
    return {name: index._columns[title] for name, title in index._metadata.kept.items()}


def exactly(columns):
    """A form in which NaN equals NaN, and -0.0 differs from 0.0."""
    return [(name, column.type, repr(_plain(column).to_pylist())) for name, column in columns.items()]


def _plain(column):
    return column.view(f"int{column.type.bit_width}") if pa.types.is_temporal(column.type) else column
