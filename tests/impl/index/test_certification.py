"""An index whose labels and depths fit no forest gives no answer, even with a right checksum."""

import copy
import itertools
import pickle
import subprocess
import sys

import numpy as np
import pyarrow as pa
import pytest

import forebear
import shapes
from forebear._index import certification
from forebear._kernels.engine import forced
from impl.index.samples import SCHEMES, afresh, keeping, saved
from impl.index.test_refusals import rewrite, with_column

# The root r has the children a and c, which have the children b and d.
FOREST = keeping(forebear.Forest([-1, 0, 1, 0, 3], ids=list("rabcd"), names=list("xyzyz")), stock=[1, 2, 3, 4, 5])
INTERVALS, DEPTHS = [(0, 5), (1, 3), (2, 3), (3, 5), (4, 5)], [1, 2, 3, 2, 3]

FORGERIES = {
    "depths swapped": (INTERVALS, [1, 3, 2, 2, 3], "node 'a' has the depth 3, but the labels put it at the depth 2"),
    "a level skipped": (INTERVALS, [1, 2, 4, 2, 3], "node 'b' has the depth 4"),
    "no root": (INTERVALS, [2, 3, 4, 3, 4], "node 'r' has the depth 2"),
    "a root inside another": (INTERVALS, [1, 2, 3, 1, 2], "node 'c' has the depth 1"),
    "a label of two siblings": ([(0, 5), (1, 3), (2, 3), (1, 3), (4, 5)], DEPTHS, "'a' and node 'c' have the same lab"),
    "a label of parent and child": ([(0, 5), (1, 3), (1, 3), (3, 5), (4, 5)], DEPTHS, "'a' and node 'b' have the same"),
    "siblings that cross": ([(0, 5), (1, 4), (2, 3), (3, 5), (4, 5)], DEPTHS, "'a' and node 'c' cross"),
    "a child that crosses": ([(0, 5), (1, 3), (2, 4), (3, 5), (4, 5)], DEPTHS, "'a' and node 'b' cross"),
    "no label": ([(0, 5), (1, 3), (2, 3), (3, 5), (7, 15)], DEPTHS, "node 'd' has the label 63"),
}

QUESTIONS = {
    "ancestors": lambda index: index.ancestors("d"),
    "changes_since": lambda index: index.changes_since(index),
    "common_ancestor": lambda index: index.common_ancestor("d"),
    "common_ancestors": lambda index: index.common_ancestors([["d"]]),
    "depths": lambda index: index.depths,
    "descendants": lambda index: index.descendants("r"),
    "find": lambda index: index.find("//y"),
    "is_under": lambda index: index.is_under(["d"], "r"),
    "lineages": lambda index: index.lineages([]),
    "nearest": lambda index: index.nearest(["d"], "/*"),
    "parents": lambda index: index.parents,
    "rollup": lambda index: index.rollup([0.5] * 5),
    "sql": lambda index: index.sql("r"),
    "sql_decoder": lambda index: index.sql_decoder("sqlite"),
    "to_arrow": pa.table,
    "under": lambda index: index.under([]),
}
NO_QUESTIONS = {"checksum", "decoder", "files", "ids", "is_ancestor", "labels", "lines", "names", "row"}


def forged(folder, intervals, depths):
    path = saved(folder / "forged.parquet", FOREST, "interval", max_nodes=8, max_depth=8)
    rewrite(path, with_column("label", np.array([8 * start + stop - start - 1 for start, stop in intervals], np.int32)))
    return rewrite(path, with_column("depth", np.array(depths, np.int32)), checksum_anew=True)


def altered(index, labels, depths):
    """The index with other labels and depths, as a pickle could have it."""
    labels = np.array(labels, index.labels.dtype)
    columns = index._columns | {"label": pa.array(labels), "depth": pa.array(depths, pa.int32())}
    return forebear.Index(index._metadata, columns, labels)


def test_every_member_of_an_index_is_a_question_or_known_to_be_none(tmp_path):
    index = forebear.load(forged(tmp_path, INTERVALS, DEPTHS))
    assert {name for name in dir(index) if name[0] != "_"} == {*QUESTIONS, *NO_QUESTIONS, "previous_checksum"}
    assert index.parents.tolist() == FOREST.parents.tolist()
    assert not index.parents.flags.writeable


@pytest.mark.parametrize(("intervals", "depths", "cause"), FORGERIES.values(), ids=FORGERIES)
def test_no_method_answers(tmp_path, intervals, depths, cause):
    loaded = forebear.load(forged(tmp_path, intervals, depths))
    for index in loaded, pickle.loads(pickle.dumps(loaded)), copy.deepcopy(loaded):
        for ask in QUESTIONS.values():
            with pytest.raises(forebear.InputError, match=cause):
                ask(index)


@pytest.mark.parametrize(
    "command",
    [
        ["find", "//y", "--count"],
        ["show"],
        ["query", "r", "d"],
        ["lineage", "/dev/null"],
        ["sql", "--under", "r"],
        ["sql", "--decode", "--dialect", "sqlite"],
        ["explain", "-o", "page.html"],
    ],
    ids=" ".join,
)
def test_no_command_answers(cli, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    result = cli(command[0], forged(tmp_path, *FORGERIES["a level skipped"][:2]), *command[1:])
    assert (result.code, result.out) == (2, "")
    assert "forged.parquet was altered or damaged: node 'b' has the depth 4" in result.err


def test_changes_need_both_indexes_to_pass_and_the_refusal_names_the_file(tmp_path):
    sound = forebear.label(FOREST, "interval", max_nodes=8, max_depth=8).to_index()
    wrong = forebear.load(forged(tmp_path, *FORGERIES["no root"][:2]))
    for old, new in (sound, wrong), (wrong, sound):
        with pytest.raises(forebear.InputError, match=r"forged\.parquet was altered"):
            new.changes_since(old)


def test_a_pickle_does_not_carry_the_verdict():
    index = forebear.label(FOREST).to_index()
    right, wrong = index.depths.tobytes(), np.array([1, 3, 2, 2, 3], np.int32).tobytes()
    with pytest.raises(forebear.InputError, match="the index was altered or damaged: node"):
        pickle.loads(pickle.dumps(index).replace(right, wrong)).descendants("a")


def test_a_pickle_must_agree_with_itself():
    index = forebear.label(FOREST).to_index()
    for columns, labels, cause in [
        ({}, index.labels[[0, 3, 4, 1, 2]], "node 'a' has two different labels"),
        ({"id": pa.array(["r"])}, index.labels, "differ in length"),
        ({"stock": pa.array([1])}, index.labels, "differ in length"),
        ({"depth": pa.array([2**32 + 1, 2, 3, 2, 3])}, index.labels, "no 32-bit integers"),
    ]:
        with pytest.raises(forebear.InputError, match=cause):
            forebear.Index(index._metadata, index._columns | columns, labels).ancestors("r")


@pytest.mark.parametrize(
    ("intervals", "depths", "cause"),
    [
        (INTERVALS, [1, 0, 3, 2, -1], "node 'a' has the depth 0, which its forest cannot have"),
        (INTERVALS, [1, 2, 6, 2, 3], "node 'b' has the depth 6, which its forest cannot have"),
        ([(7, 15), *INTERVALS[1:]], DEPTHS, "node 'r' has the label 63"),
        ([(0, 5), (0, 3), (0, 1), (3, 5), (4, 5)], [1, 2, 3, 2, 2], "node 'd' has the depth 2"),
    ],
)
def test_a_refusal_names_the_first_node_at_fault(intervals, depths, cause):
    index = forebear.label(FOREST, "interval", max_nodes=8, max_depth=8).to_index()
    with pytest.raises(forebear.InputError, match=cause):
        altered(index, [8 * start + stop - start - 1 for start, stop in intervals], depths).ancestors("r")


def test_the_labels_of_a_wide_decoder_are_compared_exactly_with_their_text():
    """These lie on both sides of 2^63, where numpy would turn a list into floats."""
    index = forebear.label([-1, 0, 1, 2], "interval", max_nodes=2**62, max_depth=8).to_index()
    assert afresh(index).ancestors(2) == [0, 1]
    with pytest.raises(forebear.InputError, match="node 0 has two different labels"):
        forebear.Index(index._metadata, index._columns, index.labels + 1).ancestors(2)


def test_a_wrong_recovery_of_the_parents_is_not_blamed_on_the_index(monkeypatch):
    index = afresh(forebear.label(FOREST).to_index())
    monkeypatch.setattr(certification, "_parents_and_siblings", lambda *_: np.full((2, 5), -1, np.int32))
    with pytest.raises(forebear.InvariantError, match="the recovery of the parents"):
        index.ancestors("b")


def test_the_parents_of_a_path_whose_depth_times_its_length_is_beyond_32_bits():
    rows = np.arange(70_000, dtype=np.int32)
    assert np.array_equal(certification._parents_and_siblings(rows, rows + 1)[0], rows - 1)


def test_three_nodes_pass_exactly_if_some_forest_has_their_labels_and_depths():
    index = forebear.label([-1, 0, 1], "interval", max_nodes=4, max_depth=3).to_index()
    forests = [parents for parents in shapes.numbered_forests(3) if len(parents) == 3]
    labels, passed = [4 * start + length for start in range(4) for length in range(4 - start)], 0
    for chosen in itertools.combinations_with_replacement(labels, 3):
        starts, stops = index.decoder.interval(list(chosen))
        answers = index.decoder.is_ancestor(np.array(chosen)[:, None], list(chosen))
        is_tidy = ((starts[:, None] >= stops) | (stops[:, None] <= starts) | answers | answers.T).sum() == 6
        fitting = [each for each in forests if is_tidy and np.array_equal(shapes.ancestor_matrix(each), answers)]
        expected = {tuple(forebear.Forest(each).depths.tolist()): list(each) for each in fitting}
        for depths in itertools.product([1, 2, 3], repeat=3):
            try:
                parents = altered(index, chosen, depths).parents.tolist()
            except forebear.InputError:
                parents = None
            assert parents == expected.get(depths)
            passed += parents is not None
    assert passed > 30


@pytest.mark.parametrize("scheme", SCHEMES)
def test_compiled_code_recovers_the_parents_and_finds_one_wrong_node(scheme):
    parents = shapes.shuffled(shapes.random_forest(3_000, 9, seed=2), seed=3)
    index = forebear.label(parents, scheme).to_index()
    leaf = int(np.argmax(index.depths))
    with forced(compiled=True):
        assert np.array_equal(altered(index, index.labels, index.depths).parents, parents)
        with pytest.raises(forebear.InputError, match=f"node {leaf} has the depth"):
            altered(index, index.labels, index.depths - (np.arange(3_000) == leaf)).ancestors(0)


def test_a_small_index_never_loads_the_compiler(tmp_path):
    program = """if True:
        import sys, forebear
        index = forebear.load(sys.argv[1])
        ids = list(index.ids)
        for _ in range(12):
            index.lineages(ids[:99]), index.common_ancestors([ids[:99]]), index.nearest(ids[:9], "/*")
            index.under(1), index.rollup(ids), index.descendants(1), index.find("//*/*")
        sys.exit("numba" in sys.modules)"""
    path = saved(tmp_path / "index.parquet", shapes.complete(9_000, 3), "interval")
    assert subprocess.run([sys.executable, "-c", program, path], timeout=120).returncode == 0


def test_an_update_takes_forged_labels_for_wishes_and_gives_right_ones():
    index = forebear.label(FOREST, bits=31).to_index()
    forgery = altered(index, index.labels[[1, 0, 2, 2, 4]], [1, 3, 2, 2, 3])
    with pytest.raises(forebear.InputError, match="altered or damaged"):
        forgery.ancestors("b")
    assert forebear.update(forgery, FOREST).to_index().parents.tolist() == FOREST.parents.tolist()
