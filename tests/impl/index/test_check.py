"""`forebear check` passes the source of an index, and names the first difference of any other."""

import pyarrow as pa
import pytest

import forebear
from forebear._index.comparison import Mismatch, compare
from forebear._index.file import metadata
from impl.index.kept_samples import KEPT
from impl.index.samples import FILE_TYPES, SCHEMES, SHOP, index_of, keeping, saved, written

TABLE = "id,parent,name\nr,,root\na,r,left\nb,r,right\nc,a,leaf\n"


@pytest.mark.parametrize("suffix", FILE_TYPES)
@pytest.mark.parametrize("scheme", SCHEMES)
def test_check_passes_the_source(cli, tmp_path, scheme, suffix):
    sources = [written(tmp_path / "a.xml", "<a><b><c/></b><b/></a>"), written(tmp_path / "b.xml", "<d/>")]
    path = saved(tmp_path / f"index.{suffix}", forebear.read(sources), scheme)
    result = cli("check", path, *sources)
    assert (result.code, result.err) == (0, "")
    assert "5 nodes are certified" in result.out
    assert forebear.load(path).checksum in result.out


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("c,a,leaf\n", "", "the index has 4 nodes and the source has 3"),
        ("c,a", "d,a", "is not in the index"),
        ("leaf", "twig", "has the name 'leaf' in the index"),
        ("c,a", "c,r", "has depth 2 in the source and 3 in the index"),
        ("c,a", "c,b", "the label of node 'c'"),
    ],
)
def test_check_fails_a_changed_source(cli, tmp_path, old, new, cause):
    path = saved(tmp_path / "index.csv", forebear.read(written(tmp_path / "table.csv", TABLE)))
    result = cli("check", path, written(tmp_path / "table.csv", TABLE.replace(old, new)))
    assert (result.code, result.out) == (1, "")
    assert cause in result.err


def test_check_remarks_on_changes_that_leave_the_labels_right(cli, tmp_path):
    header, *rows = TABLE.splitlines(keepends=True)
    for name, before, after, remark in [
        ("table.csv", TABLE, "".join([header, *rows[::-1]]), "another order"),
        ("tree.xml", "<a><b/></a>", "<a>\n<b/></a>", "other lines"),
    ]:
        path = saved(tmp_path / "index.csv", forebear.read(written(tmp_path / name, before)))
        result = cli("check", path, written(tmp_path / name, after))
        assert (result.code, remark in result.err) == (0, True)


def test_check_takes_the_flags_of_label_and_integer_ids(cli, tmp_path):
    path = saved(tmp_path / "index.parquet", forebear.Forest([-1, 0], ids=[7, 8]))
    source = written(tmp_path / "staff.csv", "boss,badge\n,7\n7,8\n")
    assert cli("check", path, source, "--id-column", "badge", "--parent-column", "boss").code == 0


def test_a_changed_value_of_any_type_is_found(tmp_path):
    index = index_of(tmp_path, keeping(SHOP, **KEPT))
    assert compare(index, keeping(SHOP, **KEPT)) == []
    for name, column in KEPT.items():
        others = [column.take([7, *range(1, 8)]), column.take([*range(7), 0])]
        for other in others if column[0].is_valid else [pa.array([""] * 8)]:
            with pytest.raises(Mismatch, match=r"tools|@x") as error:
                compare(index, keeping(SHOP, **KEPT | {name: other}))
            assert f"for {name!r}" in str(error.value)


def test_a_new_type_is_a_mismatch_only_where_a_value_is_new(tmp_path):
    index = index_of(tmp_path, keeping(SHOP, size=[*range(7), None]))
    [remark] = compare(index, keeping(SHOP, size=[*"0123456", None]))
    assert remark == "'size' has the same values, but as text in the source and int64 in the index"
    with pytest.raises(Mismatch, match=r"'007'.* has 'n/a' in the source and '2' in the index"):
        compare(index, keeping(SHOP, size=[*"01", "n/a", *"3456", None]))


def test_only_version_1_may_lack_the_names_of_an_input(tmp_path, monkeypatch):
    def named(*names):
        return forebear.Forest([-1, 0, -1], names=names, files=["a.csv", "a.csv", "nodes.dmp"])

    with pytest.raises(Mismatch, match="has the name '' in the index"):
        compare(index_of(tmp_path, named("a", "", "")), named("a", "", "found"))
    monkeypatch.setattr(metadata, "VERSION", 1)
    index = index_of(tmp_path, named("a", "", ""), max_nodes=2**20, max_depth=8)  # wide enough for int64
    assert compare(index, named("a", "", "")) == []
    [remark] = compare(index, named("a", "", "found"))
    assert "names that the index was saved without" in remark
    for renamed in (named("b", "", ""), named("", "", ""), named("a", "b", "")):
        with pytest.raises(Mismatch, match="has the name"):
            compare(index, renamed)
