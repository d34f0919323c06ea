"""`forebear check` passes the source of an index, and names the first difference of any other."""

from dataclasses import replace

import pyarrow as pa
import pytest

import forebear
from forebear._index.comparison import Mismatch, compare
from forebear._index.file import metadata
from forebear._readers.origin import Origin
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
    assert "5 nodes are right for every pair" in result.out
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
        forest = forebear.Forest([-1, 0, -1], names=names, files=["a.csv", "a.csv", "nodes.dmp"])
        replace(Origin.of(forest), is_xml=None if metadata.VERSION == 1 else False).attach(forest)
        return forest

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


@pytest.mark.parametrize("suffix", FILE_TYPES)
@pytest.mark.parametrize(
    ("name", "source", "changes"),
    [
        (
            "tree.xml",
            '<a id="r" xml:lang="en">x<b ID="">y</b>z</a>',
            {'"r"': '"s"', ' ID=""': "", "<b ": '<b id="" ', "xml:lang": "lang", "y": "Y", "z": " z"},
        ),
        (
            "table.csv",
            "id,parent,Depth,weight,code,2\nr,,7,0.5,007,x\na,r,,nan,8,y\n",
            {",7,": ",8,", ",,nan": ",0,nan", "0.5": "", "007": "7", "code": "kind", "y": "z"},
        ),
    ],
)
def test_check_knows_what_was_kept(cli, tmp_path, suffix, name, source, changes):
    path = tmp_path / f"index.{suffix}"
    assert cli("label", written(tmp_path / name, source), "--keep", "*", "-o", path).code == 0
    for flags in ([], ["--keep", "*"]):
        result = cli("check", path, tmp_path / name, *flags)
        assert (result.code, result.err) == (0, "")
    for old, new in changes.items():
        result = cli("check", path, written(tmp_path / name, source.replace(old, new)))
        assert (result.code, "does not match its source" in result.err) == (1, True)


def test_what_was_not_kept_is_not_compared(cli, tmp_path):
    path, source = tmp_path / "index.csv", written(tmp_path / "tree.xml", '<a x="1" y="2"/>')
    assert cli("label", source, "--keep", "x", "-o", path).code == 0
    result = cli("check", path, written(source, '<a x="1" y="3"/>'), "--keep", "y")
    assert (result.code, result.err) == (0, "note: the index does not keep 'y'\n")
    result = cli("check", path, written(source, '<a y="2"/>'))
    assert (result.code, "keeps 'x', and the source has no such" in result.err) == (1, True)
