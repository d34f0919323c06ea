"""`find`, `descendants` and `ancestors`, against the parents and against lxml."""

import json
import random
from collections import Counter

import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import corpus
import forebear
from forebear._index.questions import joins
from forebear._readers.origin import Origin
from impl.index import xpath
from impl.index.samples import (
    SCHEMES,
    ancestors_of,
    as_xml,
    descendants_by_node,
    index_of,
    keeping,
    random_parents,
    saved,
    shuffled_parents,
)
from manual import ROOT

INPUTS = ROOT / "tests/inputs"
EXAMPLES = [
    case for case in json.loads((INPUTS / "expected.json").read_text()) if "queries" in case and case["expect"] == "ok"
]

each_scheme = pytest.mark.parametrize("scheme", SCHEMES)
steps = st.tuples(st.sampled_from(["/", "//", "//"]), st.sampled_from(["a", "b", "p:a", "*", "*"]))


def relabeled(index, labeling):
    """Spares saving the same kept columns for each scheme."""
    columns = index._columns | {"label": pa.array(labeling.labels)}
    return forebear.Index(index._metadata._replace(decoder=labeling.decoder), columns, labeling.labels)


def matches_by_walking(forest, path):
    context = {-1}
    for axis, name in path:
        context = {
            node
            for node, full in enumerate(forest.names)
            if name in ("*", full, full.split(":")[-1] if Origin.of(forest).is_xml else full)
            and context & ({forest.parents[node]} if axis == "/" else {-1, *ancestors_of(forest.parents, node)})
        }
    return sorted(context)


@each_scheme
@settings(max_examples=40)
@given(parents=shuffled_parents(), is_wide=st.booleans(), data=st.data())
def test_small_forests_in_any_order(tmp_path_factory, scheme, parents, is_wide, data):
    forest = forebear.Forest(parents, names=[data.draw(st.sampled_from(["a", "b", "p:a", "q:a"])) for _ in parents])
    forest = as_xml(forest) if data.draw(st.booleans()) else forest
    bounds = {"max_nodes": 2**70, "max_depth": 40} if is_wide else {}
    index = index_of(tmp_path_factory.getbasetemp(), forest, scheme, **bounds)
    for path in data.draw(st.lists(st.lists(steps, min_size=1, max_size=4), min_size=3, max_size=6)):
        text = "".join(map("".join, path))
        assert index.find(text) == index.find(text) == matches_by_walking(forest, path)
    assert [index.descendants(node) for node in index.ids] == descendants_by_node(parents)
    for node in index.ids:
        assert index.ancestors(node) == ancestors_of(parents, node)


@each_scheme
def test_a_forest_large_enough_for_coarse_grids(tmp_path, scheme):
    parents = random_parents(5_000, 4)
    index = index_of(tmp_path, parents, scheme)
    coarse = [tier.first_label for tier in index.decoder._universe.tiers if tier.grid > 1]
    assert scheme == "interval" or index.labels.max() >= coarse[0]
    assert [index.descendants(node) for node in index.ids] == descendants_by_node(parents)
    assert [index.ancestors(node) for node in index.ids] == [ancestors_of(parents, node) for node in index.ids]
    for node in range(0, len(parents), 97):
        assert index.find(f"//*[@id={node}]//*") == index.descendants(node)


@pytest.mark.parametrize("case", EXAMPLES, ids=lambda case: case["file"])
def test_the_examples(tmp_path, case):
    index = index_of(tmp_path, forebear.read(INPUTS / case["file"]))
    assert {path: len(index.find(path)) for path in case["queries"]} == case["queries"]


@pytest.mark.parametrize("name", ["nested_same_name.xml", "default_namespace.xml"])
def test_small_files_give_what_lxml_gives_for_the_path_as_written(tmp_path, name):
    [document], index = xpath.parse([INPUTS / name]), index_of(tmp_path, forebear.read(INPUTS / name))
    elements = xpath.elements_of([document])
    queries = xpath.Queries(elements, random.Random(0))
    for query in (queries.draw(predicates=False) for _ in range(200)):
        found = [elements[node] for node in index.find(query.path)]
        assert found == document.xpath(query.xpath) == query.step_by_step(document), query.path


@pytest.mark.parametrize(
    "pattern",
    ["mime/packages/freedesktop.org.xml", "khronos-api/gl.xml", "gir-1.0/Gtk-3.0.gir", "unicode/cldr/common/*/ka*.xml"],
)
def test_real_files_give_what_lxml_gives(tmp_path, needs, pattern):
    files = needs(sorted(corpus.FOLDER.glob(pattern)), corpus.MISSING)
    forest, documents = forebear.read(files, keep="*"), xpath.parse(files)
    loaded = forebear.load(saved(tmp_path / "index.parquet", forest, SCHEMES[0], check="final"))
    indexes = [loaded, *(relabeled(loaded, forebear.label(forest, scheme, check="final")) for scheme in SCHEMES[1:])]
    elements = xpath.elements_of(documents)
    positions = {element: position for position, element in enumerate(elements)}
    queries, answered = xpath.Queries(elements, random.Random(pattern)), Counter()
    for query in (queries.draw() for _ in range(16)):
        expected = [positions[element] for document in documents for element in query.step_by_step(document)]
        assert [index.find(query.path) for index in indexes] == [expected] * len(SCHEMES), query.path
        answered["[" in query.path] += bool(expected)
    assert answered[True] >= 3
    assert answered[False] >= 1


def test_unknown_names_take_no_memory_and_no_warning(caplog):
    index = forebear.label(forebear.Forest([-1, 0], names=["a", "b"])).to_index()
    assert index.find("//none") == index.find("//*/none") == []
    assert (list(index._matcher._sorted), caplog.text) == ([(None, None)], "")


def test_the_nodes_of_a_name_are_sorted_once():
    index = forebear.label(forebear.Forest([-1, 0], names=["a", "b"])).to_index()
    assert index.find("//b") == [1]
    index._matcher._preorder = None
    assert index.find("//b") == [1]


def test_a_condition_on_a_nodes_own_values_narrows_the_join_of_an_earlier_one(monkeypatch):
    index, contexts, join = forebear.label([-1, 0, 1]).to_index(), [], joins.children_among
    monkeypatch.setattr(joins, "children_among", lambda *nodes: contexts.append(len(nodes[1])) or join(*nodes))
    assert (index.find("//*[not(not(*))][@depth=2]"), contexts) == ([1], [1])


def test_only_a_search_for_a_name_that_no_node_can_have_is_a_warning(caplog):
    assert forebear.label([]).to_index().find("//a") == []
    assert forebear.label(keeping(forebear.Forest([-1]), name=["a"])).to_index().find("//*[@name='a']") == [0]
    assert not caplog.text
    assert forebear.label([-1]).to_index().find("//a") == []
    assert "has no names" in caplog.text


def test_a_name_has_one_prefix_at_most():
    assert forebear.label(as_xml(forebear.Forest([-1, 0], names=["a:b:c", "b:c"]))).to_index().find("//c") == [1]


def test_names_beyond_ascii_and_spaces_between_steps(tmp_path):
    index = index_of(tmp_path, forebear.Forest([-1, 0, 1, 2], names=["книга", "a.b-c_d", "3D", "नाम"]))
    assert index.find(" /книга / a.b-c_d//3D/नाम ") == [3]


@pytest.mark.parametrize("ids", [None, [7, 0, -2], ["7", "0", "007"]])
def test_an_id_is_found_as_text_or_integer_however_often_it_is_asked_for(tmp_path, ids):
    index = index_of(tmp_path, forebear.Forest([-1, 0, 0], ids=ids))
    for _ in range(10):
        assert [index.row(node) for node in index.ids] == [index.row(str(node)) for node in index.ids] == [0, 1, 2]
        assert index.row(0) == index.row("0")
        for unknown in (3, -1, "00", " 0", 0.5, None, "٠", "\udcff", 2**63, "9" * 5_000):
            with pytest.raises(forebear.InputError, match="no node with the id"):
                index.row(unknown)


def test_a_repeated_id_is_never_guessed(tmp_path):
    index = index_of(tmp_path, forebear.Forest([-1, 0, 0], ids=["a", 7, "7"]))
    for _ in range(40):
        with pytest.raises(forebear.InputError, match="2 nodes of the index have the id 7"):
            index.descendants(7)
