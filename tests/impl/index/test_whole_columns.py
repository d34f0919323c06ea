"""`to_index`, `lineages`, `common_ancestors` and `nearest`, judged by the spec."""

import random

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import forebear
import shapes
from forebear._kernels.engine import forced
from forebear_spec import questions
from impl.index.samples import FILE_TYPES, SCHEMES, SHOP, ancestors_of, keeping, shuffled_parents

UNKNOWN = questions.NO_NODE


@pytest.fixture(scope="module")
def index():
    """10 is above 20 and 30, 40 is under 20, and 50 is another root. The ids are text, as a reader gives them."""
    forest = forebear.Forest([-1, 0, 0, 1, -1], ids=["10", "20", "30", "40", "50"], names=list("abbca"))
    return forebear.label(keeping(forest, rate=[5, None, 7, None, None])).to_index()


def rows(column):
    return [UNKNOWN if node is None else node for node in column.to_pylist()]


@pytest.mark.parametrize("suffix", FILE_TYPES)
@pytest.mark.parametrize("options", [{}, {"bits": 20}, {"max_nodes": 2**70, "max_depth": 9}], ids=str)
def test_an_index_without_a_file_equals_the_saved_one(tmp_path, suffix, options):
    labeling = forebear.label(keeping(SHOP, price=[1.5, None] * 4), **options)
    suffix = "csv" if labeling.bits > 64 else suffix
    labeling.save(tmp_path / f"shop.{suffix}")
    index, loaded = labeling.to_index(), forebear.load(tmp_path / f"shop.{suffix}")
    assert (index.checksum, index.to_arrow().to_pylist()) == (loaded.checksum, loaded.to_arrow().to_pylist())
    assert index.find("//aisle[@price]/*") == loaded.find("//aisle[@price]/*") == ["007", "7"]
    assert index.parents.tolist() == SHOP.parents.tolist()


def test_a_dataframe_is_questioned_without_a_file():
    staff = pd.DataFrame({"id": [7, 8, 9], "parent": [None, 7, 8]})
    index = forebear.label(forebear.read(staff)).to_index()
    assert index.lineages(staff["id"]).to_pylist() == [[7], [7, 8], [7, 8, 9]]


@settings(max_examples=60)
@given(parents=shuffled_parents(14), scheme=st.sampled_from(SCHEMES), data=st.data())
def test_the_answers_meet_the_spec(parents, scheme, data):
    names = data.draw(st.lists(st.sampled_from("ab"), min_size=len(parents), max_size=len(parents)))
    index = forebear.label(forebear.Forest(parents, names=names), scheme).to_index()
    nodes, chosen = range(UNKNOWN, len(parents)), [node for node, name in enumerate(names) if name == "a"]
    groups = data.draw(st.lists(st.lists(st.sampled_from(nodes), max_size=4), max_size=8))
    for node, lineage, nearest in zip(nodes, index.lineages(nodes), rows(index.nearest(nodes, "//a")), strict=True):
        assert questions.is_lineage(parents, node, lineage.as_py() or [])
        assert questions.is_nearest(parents, chosen, node, nearest)
    for group, ancestor in zip(groups, rows(index.common_ancestors(groups)), strict=True):
        assert questions.is_common_ancestor(parents, group, ancestor)


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("depth", [12, 300])
def test_larger_forests_plain_and_compiled(compiled, depth):
    parents = shapes.shuffled(shapes.random_forest(2_000, depth, seed=4), seed=5)
    index, rng = forebear.label(parents, "interval").to_index(), random.Random(6)
    lineages = [[*ancestors_of(parents, node), node] for node in range(2_000)]
    groups = [rng.sample(range(2_000), rng.randint(1, 3)) for _ in range(300)]
    shared = [
        [node for node in lineages[group[0]] if all(node in lineages[each] for each in group)] for group in groups
    ]
    with forced(compiled=compiled):
        assert index.lineages(index.ids).to_pylist() == lineages
        assert index.common_ancestors(groups).to_pylist() == [(nodes or [None])[-1] for nodes in shared]
        assert index.nearest(index.ids, "//*[@depth<4]").to_pylist() == [nodes[:3][-1] for nodes in lineages]
        assert np.array_equal(index.rollup([1] * 2_000), np.bincount(np.concatenate(lineages)))


def test_no_answer_on_a_long_path_takes_a_walk_for_each_entry():
    """Walks from the nodes of these two paths would take 10¹⁰ steps and more."""
    nodes, half = np.arange(300_000), 150_000
    parents = np.where(nodes == half, 0, nodes - 1)
    index = forebear.label(parents, "interval", check="final").to_index()
    with forced(compiled=True):
        pairs = np.column_stack([nodes[:half], nodes[half:]])
        assert not index.common_ancestors(pairs).to_numpy().any()
        assert not index.nearest(nodes, "/*").to_numpy().any()
        assert index.common_ancestor(nodes[half:][::-1]) == half
        assert index.is_under(nodes, nodes).sum() == len(nodes) - 1
        assert index.lineages([half - 1]).to_pylist() == [nodes[:half].tolist()]


@pytest.mark.parametrize(
    "container", [list, np.array, pa.array, pd.Series, pl.Series, lambda ids: pa.chunked_array([ids])]
)
@pytest.mark.parametrize("kind", [int, str])
def test_ids_come_back_as_they_were_given(index, container, kind):
    ids = container([kind(40), kind(50)])
    assert index.lineages(ids).to_pylist() == [list(map(kind, [10, 20, 40])), [kind(50)]]
    assert index.nearest(ids, "//b").to_pylist() == [kind(20), None]


def test_dataframes_take_the_answers(index):
    lineages, ancestors = index.lineages([40, None]), index.common_ancestors([[30, 40], [10, 50]])
    lineages.validate(full=True)
    assert pl.DataFrame({"a": lineages, "b": ancestors}).rows() == [([10, 20, 40], 10), (None, None)]
    assert lineages.to_pandas()[0].tolist() == [10, 20, 40]


def test_a_missing_or_unknown_id_gives_null_and_one_warning(index, caplog):
    ids = pd.Series([40, None, 41, 41])
    assert index.lineages(ids).to_pylist() == [[10, 20, 40], None, None, None]
    assert index.nearest(ids, "//*[@rate]").to_pylist() == [10, None, None, None]
    assert index.common_ancestors([[40], [40, None], None, [41, 40], [41]]).to_pylist() == [40, None, None, None, None]
    assert len(caplog.messages) == 3
    assert all("the id 41" in message and "2 unknown and 1 missing" in message for message in caplog.messages)


def test_nothing_asked_and_nothing_to_ask(index):
    for asked, ids in (index, []), (forebear.label([]).to_index(), [1]):
        answers = asked.lineages(ids), asked.nearest(ids, "//*"), asked.common_ancestors([ids] * len(ids))
        assert [column.to_pylist() for column in answers] == [[None] * len(ids)] * 3


def test_what_is_no_column_is_refused(index):
    for ask in index.lineages, index.common_ancestors, lambda ids: index.nearest(ids, "/*"):
        for ids in 40, "40", {40}, None:
            with pytest.raises(forebear.InputError, match="must be a list"):
                ask(ids)
    with pytest.raises(forebear.InputError, match="each group must be a list"):
        index.common_ancestors([30, 40])
    with pytest.raises(forebear.InputError, match="relative path"):
        index.nearest([40], "b")


def test_a_total_skips_unknown_ids_only_if_asked_to(index, caplog):
    values, ids = [1, 2, 4, 8], pd.Series([40, 41, None, 30])
    with pytest.raises(forebear.InputError, match=r"no node with the id 41.* skip_unknown=True"):
        index.rollup(values, ids=ids)
    with pytest.raises(forebear.InputError, match=r"position 1 is missing.* skip_unknown=True"):
        index.rollup([1, 2], ids=[40, None])
    for kind in int, float:
        assert index.rollup(list(map(kind, values)), ids=ids, skip_unknown=True).tolist() == [9, 1, 8, 1, 0]
    assert [message.endswith("(1 unknown and 1 missing of 4)") for message in caplog.messages] == [True, True]
