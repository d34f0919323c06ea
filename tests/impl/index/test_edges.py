"""Each narrowed type and each conversion to a float in the answers, on both sides of its edge."""

from decimal import Decimal

import numpy as np
import pyarrow as pa
import pytest

import forebear
from forebear._index.questions.ids import Ids
from forebear._index.questions.names import Names
from forebear._index.questions.paths import Name
from forebear._readers.origin import Origin
from impl.index.samples import as_xml, index_of, keeping, written

LARGEST, EXACT = 2**63 - 1, 2**53


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    """Node 0 is the parent of node 1."""
    return index_of(tmp_path_factory.mktemp("pair"), [-1, 0], "interval")


def with_values(folder, values):
    return index_of(folder, keeping(forebear.Forest([-1] + [0] * (len(values) - 1)), x=values), "interval")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("count", [2, 8, 64])
@pytest.mark.parametrize("beyond", [-1, 0, 1])
def test_a_total_is_exact_however_many_values_one_node_has(pair, sign, count, beyond):
    values = np.full(count, sign * (2**63 // count + beyond))
    expected = sum(values.tolist())
    result = pair.rollup(values, ids=[1] * count)
    assert (result.tolist(), result.dtype == np.int64) == ([expected] * 2, -(2**63) <= expected <= LARGEST)


@pytest.mark.parametrize("kind", [np.int8, np.uint8, np.int16, np.uint16, np.int32, np.uint32, np.int64, np.uint64])
def test_a_total_outgrows_the_type_of_its_values(pair, kind):
    for extreme in np.iinfo(kind).min, np.iinfo(kind).max:
        assert pair.rollup(np.full(2, extreme, kind)).tolist() == [2 * extreme, extreme]
        assert pair.rollup(pa.array([None, extreme], pa.from_numpy_dtype(kind))).tolist() == [extreme, extreme]


@pytest.mark.parametrize("value", [2**31 - 1, 2**31, EXACT + 1, LARGEST, LARGEST + 1, -(2**63), -(2**63) - 1])
def test_integers_in_a_list_or_in_text_never_pass_through_a_float(tmp_path, pair, value):
    assert pair.rollup([None, value]).tolist() == [value, value]
    assert with_values(tmp_path, [None, str(value)]).rollup("x").tolist() == [value, value]
    assert pair.rollup([Decimal("0.5"), np.int64(EXACT + 1)]).tolist() == [EXACT + Decimal("1.5"), EXACT + 1]
    assert pair.rollup([np.int64(LARGEST), np.int64(1), Decimal(0)], ids=[1, 1, 0]).tolist() == [2**63] * 2


def test_floats_are_totalled_as_doubles(tmp_path, pair):
    for values in [2.0**24, 1], np.array([2**24, 1], np.float32):
        assert pair.rollup(values).tolist() == [2**24 + 1, 1]
    assert pair.rollup([0.1, 0.2]).tolist() == pair.rollup(np.array([0.1, 0.2])).tolist() == [0.1 + 0.2, 0.2]
    assert with_values(tmp_path, ["0.1", "0.2"]).rollup("x").tolist() == [0.1 + 0.2, 0.2]
    assert pair.rollup([0.0, 2**1023]).tolist() == [2.0**1023] * 2
    with pytest.raises(forebear.InputError, match="too large"):
        pair.rollup([0.0, 2**1024])


@pytest.mark.filterwarnings("error")
def test_a_total_of_floats_may_be_infinite_and_one_of_decimals_is_never_rounded(pair):
    assert pair.rollup(np.full(2, 1e308))[0] == np.inf
    assert pair.rollup([Decimal(10**40), Decimal("0.5")])[0] == Decimal(f"{10**40}.5")


@pytest.mark.parametrize("kind", [int, float, Decimal, str])
@pytest.mark.parametrize("value", [2**24, 2**31, 2**32, EXACT - 2])
def test_a_comparison_tells_neighbours_apart_up_to_2_to_the_53(tmp_path, kind, value):
    index = with_values(tmp_path, [kind(value - 1), kind(value), kind(value + 1)])
    found = [index.find(f"//*[@x {operator} {value}]") for operator in ("<", "<=", "=", "!=", ">=", ">")]
    assert found == [[0], [0, 1], [1], [0, 2], [1, 2], [2]]


@pytest.mark.parametrize("sign", [1, -1])
def test_from_2_to_the_53_only_text_is_compared_for_equality(tmp_path, sign):
    index = with_values(tmp_path, [sign * (EXACT - 1), sign * EXACT, sign * (EXACT + 1)])
    assert index.find(f"//*[@x = {sign * (EXACT - 1)}]") == [0]
    assert index.find(f"//*[@x = '{sign * (EXACT + 1)}']") == [2]
    for operator in "=", "!=":
        with pytest.raises(forebear.InputError, match=r"2\^53"):
            index.find(f"//*[@x {operator} {sign * EXACT}]")


@pytest.mark.parametrize(("kind", "bits"), [(np.float16, 11), (np.float32, 24), (np.float64, 53)])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_float_is_an_id_only_while_it_cannot_have_been_rounded(tmp_path, kind, bits, sign):
    last = sign * (2**bits - 1)
    index = index_of(tmp_path, forebear.Forest([-1, 0, 0], ids=[0, last, last + sign]), "interval")
    for container in list, np.array:
        assert index.is_under(container([kind(last), kind(0)]), 0).tolist() == [True, False]
        with pytest.raises(forebear.InputError, match="too large to have kept all its digits"):
            index.is_under(container([kind(last + sign)]), 0)


@pytest.mark.parametrize("last", [2**31 - 1, 2**31, EXACT + 1, LARGEST, LARGEST + 1, 2**64 - 1])
def test_neighbouring_ids_are_told_apart_at_any_width(last):
    ids = Ids(pa.array([last - 1, last]) if last <= LARGEST else pa.array([str(last - 1), str(last)], "large_string"))
    for column in [last, last - 1], np.array([last, last - 1], np.uint64):
        assert ids.rows_of(column).tolist() == [1, 0]
        assert ids.rows_of(np.tile(np.array(column, np.uint64), 20)).tolist() == [1, 0] * 20
        assert ids.find(column).rows.tolist() == [1, 0]
    assert ids.rows_with(str(last - 2**64)) == ids.rows_with(str(last + 2**64)) == []


@pytest.mark.parametrize("count", [2**bits + more for bits in (7, 8, 15, 16) for more in (-1, 0, 1)])
def test_the_last_name_is_not_confused_with_the_first(count):
    names = Names(pa.array(np.arange(count)).cast(pa.large_string()).dictionary_encode(), have_prefixes=False)
    for row in 0, count - 1:
        assert (names.at(row), names.rows_of(Name(str(row), is_whole=True)).tolist()) == (str(row), [row])


@pytest.mark.parametrize(
    ("cells", "kind"),
    [
        ([str(LARGEST), str(-(2**63))], int),
        ([str(LARGEST + 1)], str),
        ([str(-(2**63) - 1)], str),
        (["0.5", str(EXACT - 1), str(1 - EXACT)], float),
        (["0.5", str(EXACT)], str),
        (["0.5", str(-EXACT)], str),
        (["16777217.5"], float),
        (["0.1234567890123", "8.000000000000002"], float),
        (["8.000000000000001"], str),
        (["1e+308", "5e-324"], float),
        (["1e+309"], str),
        (["1e-400"], str),
    ],
)
def test_kept_text_becomes_a_number_only_if_that_holds_its_value(tmp_path, cells, kind):
    rows = "".join(f"n{node},,{cell}\n" for node, cell in enumerate(cells))
    column = Origin.of(forebear.read(written(tmp_path / "a.csv", "id,parent,x\n" + rows), keep="x")).kept["x"]
    assert list(map(repr, column.to_pylist())) == [repr(kind(cell)) for cell in cells]


def test_the_text_of_an_element_may_be_longer_than_a_narrow_offset(tmp_path):
    texts = {"text()": ["x" * 2**16, "y"], "tail()": [None, "z"]}
    index = index_of(tmp_path, as_xml(keeping(forebear.Forest([-1, 0]), **texts)), "interval")
    assert index.find("//*[contains(., 'xyz')]") == [0]
