"""A file that is not exactly what was saved gets a reason, never an answer or a traceback."""

import json
import random
from contextlib import suppress

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import forebear
from impl.index import from_the_page
from impl.index.kept_samples import kept_of
from impl.index.samples import FILE_TYPES, SHOP, keeping, saved


def refused(path, reason):
    with pytest.raises(forebear.InputError, match=reason) as error:
        forebear.load(path)
    return str(error.value).startswith(str(path))


def contents(index):
    columns = index.ids, index.names, index.depths, index.labels, index.files, index.lines
    return index.decoder, [list(column) for column in columns], kept_of(index)


def rewrite(path, change=lambda table: table, *, fields=None, checksum_anew=False, **options):
    """Change a Parquet index with pyarrow, and keep its metadata."""
    metadata = from_the_page.read(path)[0] | (fields or {})
    table = change(pq.ParquetFile(path).read())
    if checksum_anew:
        metadata["checksum"] = from_the_page.checksum(metadata, table.to_pydict())
    pq.write_table(table.replace_schema_metadata({"forebear": json.dumps(metadata)}), path, **options)
    return path


def with_cell(title, value, kind=None):
    def change(table):
        values = [value, *table[title].to_pylist()[1:]]
        return table.set_column(table.column_names.index(title), title, pa.array(values, kind or table[title].type))

    return change


def with_column(title, values):
    return lambda table: table.set_column(table.column_names.index(title), title, pa.array(values))


@pytest.fixture
def parquet(tmp_path):
    return saved(tmp_path / "shop.parquet", SHOP, "compact")


@pytest.mark.parametrize("suffix", FILE_TYPES)
def test_every_cut_is_refused(tmp_path, suffix):
    path = saved(tmp_path / f"shop.{suffix}", SHOP)
    whole = path.read_bytes()
    for length in range(len(whole)):
        path.write_bytes(whole[:length])
        assert refused(path, "cut off" if length > whole.find(b"forebear") + 8 else "cut off|not a Forebear index")


@pytest.mark.parametrize("suffix", FILE_TYPES)
def test_a_changed_byte_is_refused_or_changes_nothing(tmp_path, suffix):
    path = saved(tmp_path / f"shop.{suffix}", keeping(SHOP, note=["", None] * 4))
    whole, expected, rng, loaded = path.read_bytes(), contents(forebear.load(path)), random.Random(0), 0
    for place, byte in enumerate(whole):
        path.write_bytes(whole[:place] + bytes([byte ^ 1 << rng.randrange(8)]) + whole[place + 1 :])
        with suppress(forebear.InputError):
            assert contents(forebear.load(path)) == expected
            loaded += 1
    assert loaded < len(whole) / 2  # Parquet has bytes that a reader never looks at


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (with_cell("id", "x"), "checksum"),
        (with_cell("name", "item"), "checksum"),
        (with_cell("depth", 1), "checksum"),
        (with_cell("label", 1), "checksum"),
        (with_cell("file", "b.xml"), "checksum"),
        (with_cell("line", 9), "checksum"),
        (with_cell("name", None), "'name' has missing values"),
        (with_cell("label", None), "'label' has missing values"),
        (with_cell("label", 0.5, pa.float64()), "cannot be read"),
        (with_column("name", [[1]] * 8), "altered"),
        (with_column("name", [1] * 8), "altered"),
        (with_column("label", ["x"] * 8), "cannot be read"),
        (lambda table: table.sort_by("label"), "checksum"),
        (lambda table: table[1:], "7 rows and was saved with 8"),
        (lambda table: pa.concat_tables([table, table]), "16 rows and was saved with 8"),
        (lambda table: table.drop_columns("name"), "has the columns"),
        (lambda table: table.append_column("parent", table["id"]), "has the columns"),
        (lambda table: table.rename_columns({"depth": "line", "line": "depth"}), "has the columns"),
    ],
)
def test_a_rewritten_table_is_refused(parquet, change, reason):
    assert refused(rewrite(parquet, change), reason)


@pytest.mark.parametrize(
    ("change", "kind", "reason"),
    [
        (with_cell("size", 9), "int64", "checksum"),
        (with_cell("size", None), "int64", "checksum"),
        (with_cell("size", 0.5, pa.float64()), "int64", "cannot be read"),
        (lambda table: table.drop_columns("size"), "int64", "has the columns"),
        *((lambda table: table, kind, "checksum|cannot be read") for kind in ("text", "bool", "date", "time[us]")),
        *((lambda table: table, kind, "'columns'") for kind in ("list", "decimal(99,0)", "decimal(1,2)", ["text"])),
    ],
)
def test_a_rewritten_kept_column_is_refused(tmp_path, change, kind, reason):
    path = saved(tmp_path / "shop.parquet", keeping(SHOP, size=range(8)))
    columns = from_the_page.read(path)[0]["columns"] | {"size": kind}
    assert refused(rewrite(path, change, fields={"columns": columns}), reason)


def test_a_copy_with_the_same_contents_loads(parquet):
    expected = contents(forebear.load(parquet))
    assert contents(forebear.load(rewrite(parquet, compression="gzip", row_group_size=3))) == expected
    assert contents(forebear.load(rewrite(parquet, use_dictionary=False))) == expected


def test_a_csv_index_may_gain_a_byte_order_mark_and_windows_line_ends(tmp_path):
    path = saved(tmp_path / "index.csv", [-1, 0])
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert forebear.load(path).is_ancestor(0, 1)


def test_rows_of_two_indexes_do_not_load_together(tmp_path):
    first, second = saved(tmp_path / "first.csv", [-1, 0, 0]), saved(tmp_path / "second.csv", [-1, 0, 1])
    lines, other_lines = first.read_text().splitlines(keepends=True), second.read_text().splitlines(keepends=True)
    first.write_text("".join(lines + other_lines[1:]))
    assert refused(first, "two indexes are joined")
    first.write_text("".join(lines[:2] + other_lines[2:]))
    assert refused(first, "checksum")


PARAMETERS = {"max_nodes": 8, "max_depth": 3, "precision": 0, "span": 8}


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"version": 5, "scheme": None}, "newer format version 5.*upgrade"),
        ({"version": 0}, "'version'"),
        ({"version": "1"}, "'version'"),
        ({"scheme": "future"}, "scheme 'future'.*upgrade"),
        ({"scheme": ["paper"]}, "no scheme"),
        ({"scheme": "paper"}, "parameters"),
        ({"parameters": None}, "parameters"),
        ({"parameters": PARAMETERS | {"precision": 10**18}}, "impossible value for precision"),
        ({"parameters": PARAMETERS | {"span": 10**4000}}, "impossible value for span"),
        ({"parameters": PARAMETERS | {"span": 0}}, "impossible value for span"),
        ({"parameters": PARAMETERS | {"max_nodes": 10**4000}}, "impossible value for max_nodes"),
        ({"parameters": PARAMETERS | {"max_depth": -1}}, "impossible value for max_depth"),
        ({"parameters": PARAMETERS | {"max_depth": 3.0}}, "impossible value for max_depth"),
        ({"rows": 10**12}, "impossible value for rows"),
        ({"columns": {"id": ["text"]}}, "'columns'"),
        ({"tiers": [[0, 0, 0, 0]]}, "'tiers'"),
        ({"version": True}, "'version'"),
        ({"version": 1}, "'columns'"),
        ({"xml": "yes"}, "'xml'"),
        ({"xml": True}, "checksum"),
        ({"kept": None}, "'kept'"),
        ({"kept": [["a", "b", "c"]]}, "'kept'"),
        ({"kept": [["a", "Label"]]}, "'kept'"),
        ({"kept": [["a", "x"], ["b", "X"]]}, "'kept'"),
        ({"kept": [["a", "x"], ["a", "y"]]}, "'kept'"),
        ({"kept": [["a", "x"]]}, "'columns'"),
        ({"bits": 1}, "'bits'"),
        ({"surplus": None}, "'surplus'"),
        ({"checksum": None}, "checksum"),
    ],
)
def test_absurd_metadata_is_refused(parquet, fields, reason):
    assert refused(rewrite(parquet, fields=fields), reason)


@pytest.mark.parametrize("reading", [None, [], {}, {"shape": "rings"}, {"shape": "edges", "links": "parent"}])
def test_an_absurd_reading_is_refused(tmp_path, reading):
    path = saved(tmp_path / "index.parquet", forebear.read([("a", None)]), "tight", bits=31)
    assert refused(rewrite(path, fields={"reading": reading}, checksum_anew=True), "'reading'")


def test_the_checksum_covers_the_reading_with_any_keys_of_a_later_release(tmp_path):
    path = saved(tmp_path / "index.parquet", forebear.read([("a", None)]), "tight", bits=31)
    later = {"reading": from_the_page.read(path)[0]["reading"] | {"later": [1]}}
    assert refused(rewrite(path, fields=later), "checksum")
    assert forebear.load(rewrite(path, fields=later, checksum_anew=True)).ids == ("a",)


@pytest.mark.parametrize("text", [b"", b"[1]", b"\xff", b"[" * 100_000, b"9" * 100_000], ids=range(5))
def test_metadata_that_is_no_object_is_refused(parquet, text):
    pq.write_table(pq.ParquetFile(parquet).read().replace_schema_metadata({"forebear": text}), parquet)
    assert refused(parquet, "not a JSON object")


@pytest.mark.parametrize(("title", "value"), [("depth", 0), ("depth", 2**31 - 1), ("label", -1), ("label", 2**30 + 1)])
def test_a_new_checksum_does_not_pass_impossible_values(parquet, title, value):
    assert refused(rewrite(parquet, with_cell(title, value), checksum_anew=True), f"node 'tools' has a {title}")


def test_version_1_has_no_tier_with_a_step_of_its_own(tmp_path):
    path = saved(tmp_path / "shop.parquet", SHOP, "tight")
    saved_fields = from_the_page.read(path)[0]
    fields = {
        "tiers": [tier[:4] for tier in saved_fields["tiers"]],
        "columns": saved_fields["columns"] | {"label": "int64"},
    }
    assert refused(rewrite(path, fields=fields | {"version": 1}), "'tiers'")
