"""The rule for ids, value by value, and the ways through whole columns against it."""

import re
from datetime import time
from decimal import Decimal
from fractions import Fraction
from uuid import UUID

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from forebear import InputError, _ids
from forebear._arrow import TEXT

A_UUID = UUID("01234567-89ab-cdef-0123-456789abcdef")
DAY = 86_400
EDGES = [sign * 2**63 + more for sign in (1, -1) for more in (-1, 0, 1)]

SPELLINGS = [
    *[(value, "7") for value in ("7", 7, np.uint8(7), 7.0, np.float16(7), Decimal("7.00"), Fraction(7), b"7")],
    *[(value, "7") for value in (np.array(7.0), pa.scalar(7.0), bytearray(b"7"), memoryview(b"7"))],
    *[(value, None) for value in (None, np.nan, np.float32("nan"), Decimal("NaN"), np.datetime64("NaT"))],
    *[(value, None) for value in (pd.NA, pd.NaT, pa.scalar(None, pa.time32("s")))],
    (True, "True"),
    (b"\xff", "ff"),
    (np.array([7]), "[7]"),
    (np.timedelta64(7, "s"), "7 seconds"),
    (Fraction(1, 2), "1/2"),
    (Decimal("7.50"), "7.50"),
    (Decimal("Infinity"), "Infinity"),
    (Decimal("1E+4299"), "1" + "0" * 4299),
    (Decimal("1E+4300"), "1E+4300"),
    (1 - 2.0**53, "-9007199254740991"),
    (-(2.0**53), "-9007199254740992.0"),
    (np.float32(2**24 - 1), "16777215"),
    (np.float32(2**24), "1.67772160e+07"),
    (np.float16(2**11), "2.04800000e+03"),
    (np.float32(0.1), "0.10000000149011612"),
    (pa.scalar(2**31 - 1, pa.int32()).cast(pa.date32()), "2147483647 date32[day]"),
]

COLUMNS = [
    pa.array([7, None, -7, 0], pa.int8()),
    pa.array([2**63 - 1, 2**63, None], pa.uint64()),
    pa.array([7.0, None, np.nan, 0.5, 2.0**53 - 1, -(2.0**53), np.inf]),
    pa.array([7.0, None]),
    pa.array([2**24 - 1, 2**24, 0.1], pa.float32()),
    pa.array([Decimal("7.00"), Decimal("7.50"), None]),
    pa.array([Decimal("7.0")]),
    pa.array([Decimal("7E+1")], pa.decimal128(5, -1)),
    pa.array([Decimal(7), Decimal(2**70)]),
    pa.array([b"7", b"\xff", None]),
    pa.array([True, None]),
    pa.array([1], pa.int8()).cast(pa.bool8()),
    pa.array([bytes(16), None, A_UUID.bytes], pa.binary(16)).cast(pa.uuid()),
    pa.ExtensionArray.from_storage(pa.opaque(pa.float32(), "real", "vendor"), pa.array([2**24], pa.float32())),
    pa.array([7.0, None, 0.5, 7.0]).dictionary_encode(),
    pa.array(
        [*map(str, EDGES), str(10**19), str(10**18 - 1), "0", "7", "-7", "07", "-0", "+7", "0x1", "٣", "-", "--1"]
    ),
    pa.array(["7", "", None]),
    pa.Array.from_buffers(pa.string(), 1, [pa.py_buffer(b"\0"), *pa.array(["7"]).buffers()[1:]]),  # a null over "7"
    pa.nulls(1),
]


def test_the_spelling_of_each_kind_of_value():
    assert [_ids.spelling(value) for value, _ in SPELLINGS] == [text for _, text in SPELLINGS]


def test_other_spellings():
    for value, others in [
        ("7", []),
        (None, []),
        (pa.scalar("7"), []),
        (0.5, ["0.5"]),
        (pa.scalar(7), ["7", "7.0"]),
        (Fraction(7), ["7", "7.0"]),
        (A_UUID, [str(A_UUID), A_UUID.hex]),
        (A_UUID.bytes, [str(A_UUID.bytes), str(A_UUID)]),
        (tuple(range(16)), [str(tuple(range(16)))]),
        (b"a", ["b'a'"]),
    ]:
        assert _ids.other_spellings(value) == others


def test_a_float_has_lost_digits_once_it_stands_for_two_integers():
    assert all(map(_ids.has_lost_digits, [2.0**53, -(2.0**53), np.float32(2**24), np.longdouble(2**53)]))
    assert not any(map(_ids.has_lost_digits, [2.0**53 - 1, np.float32(2**24 - 1), 2**70]))


@pytest.mark.parametrize(("unit", "ticks"), [("s", 1), ("ms", 10**3), ("us", 10**6), ("ns", 10**9)])
def test_a_time_of_day_does_not_wrap_around(unit, ticks):
    kind, storage = (pa.time32(unit), pa.int32()) if ticks < 10**6 else (pa.time64(unit), pa.int64())
    times = pa.array([(DAY - 1) * ticks, DAY * ticks, DAY * ticks + 1, None], storage).view(kind)
    assert _ids.python_values(times) == [time(23, 59, 59), "24:00:00", f"{DAY * ticks + 1} {kind}", None]


def test_a_list_that_python_cannot_hold_is_spelled_as_arrow_prints_it():
    dates = pa.array([[2**31 - 1], []], pa.list_(pa.int32())).view(pa.list_(pa.date32()))
    assert _ids.python_values(dates) == ["[ [ <value out of range: 2147483647> ] ]", []]


@pytest.mark.parametrize("column", COLUMNS, ids=lambda column: str(column.type))
def test_a_column_is_spelled_and_counted_as_its_entries_are(column):
    plain = column.storage if isinstance(column.type, pa.OpaqueType) else column
    values = [np.float32(each) for each in plain.to_pylist()] if plain.type == pa.float32() else plain.to_pylist()
    texts = list(map(_ids.spelling, values))
    assert _ids.spellings(column) == pa.array(texts, TEXT)
    assert _ids.spellings(pa.chunked_array([column, column])) == pa.array(texts * 2, TEXT)
    fit = [bool(re.fullmatch(_ids.INTEGER, text or "")) and -(2**63) <= int(text) < 2**63 for text in texts]
    numbers, is_integer = _ids.plain_integers(column)
    assert (is_integer.tolist(), numbers.dtype) == (fit, np.int64)
    assert numbers.tolist() == [int(text) if fits else 0 for text, fits in zip(texts, fit, strict=True)]


def test_categories_keep_the_width_of_their_floats():
    assert _ids.spellings(pa.array([2**24], pa.float32()).dictionary_encode()).to_pylist() == ["1.67772160e+07"]


def test_which_columns_are_of_integers():
    assert all(_ids.are_integers(pa.array(ids)) for ids in ([7], [7.0, None, np.nan], [Decimal("7.0")]))
    assert not any(_ids.are_integers(pa.array(ids)) for ids in (["7"], [7.0, 0.5], [np.nan], [Decimal("0.5")]))


def test_the_column_for_a_list_of_values():
    for values, kind in [
        *[(values, TEXT) for values in (["7", "é"], ["7", None], ["a\0b"], [None], ["7", 8], [b"7", 8], [8, 0.5])],
        *[(values, TEXT) for values in ([2, True], [False, 2], [0, True], [2**63], [2**63, None])],
        *[(values, pa.int64()) for values in ([0, 2**40], [2**40, None], [np.int32(1), 0], [7, 8.0, np.nan])],
        ([7.0, 0.1], pa.float64()),
    ]:
        column = _ids.column_of_ids(values)
        assert (column.type, _ids.spellings(column).to_pylist()) == (kind, list(map(_ids.spelling, values)))


def test_an_index_saves_its_ids_as_int64_or_as_text():
    widest = [-(2**63), 2**63 - 1]
    for ids in range(2), range(1, 3), [], widest, np.array(widest), [np.uint8(7)]:
        assert _ids.id_column(ids) == _ids.id_column(pa.array(ids)) == pa.array(ids, pa.int64())
    for ids in ["7"], [7, "8"], [True], [7.0], [0, 2**63], [0, -(2**63) - 1], [b"a"]:
        assert _ids.id_column(ids) == pa.array(map(str, ids), TEXT)
    assert _ids.id_column(np.array([0.1], np.float32)) == pa.array(["0.10000000149011612"], TEXT)
    for ids, kind, texts in [
        ([7, 2**63], pa.uint64(), ["7", str(2**63)]),
        ([7], "double", ["7"]),
        ([None], "int8", ["None"]),
    ]:
        assert _ids.id_column(pa.chunked_array([pa.array(ids, kind)])) == pa.array(texts, TEXT)


def test_an_id_that_would_change_as_an_integer_is_refused():
    assert _ids.as_integers(pa.array(["-7", "0"]), str).to_pylist() == [-7, 0]
    for reason, wrongs in {
        "is no integer": ["x1", "٣", None],
        "would be written otherwise": ["007", f"+{10**17}"],
        "does not fit": [str(2**63)],
    }.items():
        for wrong in wrongs:
            message = f"^row 1: the id '{re.escape(wrong or '')}' {reason}.* with integer_ids=False$"
            with pytest.raises(InputError, match=message):
                _ids.as_integers(pa.array(["7", wrong, "8"]), lambda row: f"row {row}")


def test_ids_are_compared_as_text_unless_they_have_one_type():
    numbers, texts = pa.array([7]), pa.array(["7"], TEXT)
    assert _ids.of_one_type(numbers, numbers) == (numbers, numbers)
    assert _ids.of_one_type(numbers, texts) == _ids.of_one_type(texts, numbers) == (texts, texts)
