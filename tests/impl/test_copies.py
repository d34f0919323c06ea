"""Nothing that a caller does to its own objects, or to a copy of ours, changes an answer."""

import copy
import json
import pickle
from array import array
from pathlib import Path

import numpy as np
import pytest

import forebear
from forebear import Decoder, InputError, InvariantError
from forebear._schemes import SCHEMES

COPIES = [lambda original: original, copy.copy, copy.deepcopy, lambda original: pickle.loads(pickle.dumps(original))]


def saved(labeling, folder):
    labeling.save(folder / "index.csv")
    return forebear.load(folder / "index.csv")


@pytest.mark.parametrize("container", [list, np.array, lambda ids: np.array(ids, object), lambda ids: array("q", ids)])
def test_the_callers_columns_may_change_afterwards(tmp_path, container):
    parents, ids, names = np.array([-1, 0, 1], np.int32), container([30, 20, 10]), ["c", "b", "a"]
    lines = array("q", [30, 20, 10])
    labeling = forebear.label(forebear.Forest(parents, ids=ids, names=names, lines=lines))
    ids[0], ids[2], parents[2], lines[0] = 10, 30, -1, 7
    names.sort()
    index = saved(labeling, tmp_path)
    assert (index.ancestors(10), list(index.names), index.lines.tolist()) == ([30, 20], ["c", "b", "a"], [30, 20, 10])
    assert (list(labeling.forest.ids), labeling.forest.parents.tolist()) == ([30, 20, 10], [-1, 0, 1])


def test_what_is_saved_is_the_forest_as_it_was_labeled(tmp_path):
    forest = forebear.Forest([-1, 0, 1])
    forest.ids = ["c", "b", "a"]
    labeling = forebear.label(forest)
    forest.ids, forest.depths = ["a", "b", "c"], np.ones(3, np.int32)
    assert saved(labeling, tmp_path).ancestors("a") == ["c", "b"]
    assert labeling.decoder.adjacency.is_parent(*labeling.adjacency_labels[1:])


def test_labels_that_a_caller_brings_are_copied():
    sound = forebear.label([-1, 0, 0])
    labels = sound.labels.copy()
    labeling = forebear.Labeling(sound.forest, labels[:], sound.decoder, 0)
    labels[:] = labels[::-1]
    assert labeling.labels.tolist() == sound.labels.tolist()


@pytest.mark.parametrize("max_nodes", [3, 2**70])
@pytest.mark.parametrize("copied", COPIES)
def test_no_part_of_a_labeling_or_its_copy_can_be_written(copied, max_nodes):
    forest = forebear.Forest([-1, 0, 1], ids=["c", "b", "a"], lines=np.arange(3))
    labeling = copied(forebear.label(copied(forest), max_nodes=max_nodes))
    forest = labeling.forest
    for numbers in labeling.labels, labeling.adjacency_labels, forest.parents, forest.depths, forest.lines:
        with pytest.raises(ValueError, match="read-only"):
            numbers[0] = 1
        with pytest.raises(ValueError, match="WRITEABLE"):
            numbers.flags.writeable = True
    with pytest.raises(TypeError, match="read-only"):
        forest.ids.sort()
    for name in "labels", "adjacency_labels", "decoder", "bits":
        with pytest.raises(AttributeError):
            setattr(labeling, name, None)
    with pytest.raises(AttributeError):
        forest.parents = [-1, 7, -2]
    assert json.dumps(forest.ids) == '["c", "b", "a"]'


@pytest.mark.parametrize("copied", COPIES)
def test_no_array_of_an_index_or_its_copy_can_be_written(tmp_path, copied):
    index = copied(saved(forebear.label(forebear.Forest([-1, 0, 1], lines=[4, 5, 6]), "tight"), tmp_path))
    assert index.ancestors(2) == [0, 1]
    assert not any(numbers.flags.writeable for numbers in (index.labels, index.depths, index.lines))


def test_a_copy_is_certified_again():
    labeling = forebear.label([-1, 0], "interval", max_nodes=16)
    stored = pickle.dumps(labeling)
    assert stored.count(b"C\x02" + labeling.labels.tobytes()) == 1
    with pytest.raises(InvariantError, match="nests_in_parent"):
        pickle.loads(stored.replace(b"C\x02" + labeling.labels.tobytes(), b"C\x02" + labeling.labels[::-1].tobytes()))


def test_what_the_release_of_format_version_1_pickled_still_loads():
    old = pickle.loads((Path(__file__).parent / "released/objects.pickle").read_bytes())
    fresh = forebear.label([-1, 0, 1, 0], "compact")
    assert old["decoder"] == old["labeling"].decoder == fresh.decoder
    assert old["paper"] == forebear.decoder(max_nodes=9, max_depth=3)
    assert old["labeling"].labels.tolist() == fresh.labels.tolist() == [6, 4, 0, 2]
    assert old["adjacency"].is_parent(18, old["labeling"].adjacency_labels).tolist() == [False, True, False, True]
    assert (list(old["forest"].names), old["forest"].depth) == (["a", "b", "c", "b"], 3)
    assert len(old["graph"].edges()) == 12


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("bounds", [{}, {"max_nodes": 2**256, "max_depth": 2**256}])
def test_a_stored_decoder_comes_back(scheme, bounds):
    labeling = forebear.label([-1, *range(30), 3, 3, 7], scheme, **bounds)
    for decoder in Decoder.from_json(labeling.decoder.to_json()), pickle.loads(pickle.dumps(labeling.decoder)):
        assert decoder == labeling.decoder
        assert hash(decoder) == hash(labeling.decoder)
        assert np.array_equal(decoder.interval(labeling.labels), labeling.decoder.interval(labeling.labels))


def test_the_summary_in_json_is_a_stored_decoder(cli, tmp_path):
    (tmp_path / "in.xml").write_text("<a><b><c/></b><b/></a>")
    summary = cli("label", tmp_path / "in.xml", "--scheme", "tight", "--json", "-o", tmp_path / "index.csv").out
    assert Decoder.from_json(summary) == forebear.load(tmp_path / "index.csv").decoder


def test_the_parameters_are_a_copy():
    decoder = forebear.decoder("tight", max_nodes=100, max_depth=100)
    decoder.parameters["rungs"][0][2] *= 2
    assert decoder == forebear.decoder("tight", max_nodes=100, max_depth=100)


def tight(span=4, rungs=([1, 1, 2], [2, 2, 1]), max_depth=3):
    parameters = {"max_nodes": 4, "max_depth": max_depth, "span": span, "rungs": rungs}
    return json.dumps({"scheme": "tight", "parameters": parameters})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "to_json"),
        (None, "to_json"),
        ("[]", "'scheme' and 'parameters'"),
        ('{"scheme": [], "parameters": {}}', "no scheme"),
        ('{"scheme": "compact", "parameters": {"max_nodes": 1, "max_depth": 1}}', "precision, span"),
        (tight(max_depth=True), "max_depth"),
        (tight(span=0), "span"),
        (tight(span=5), "rungs"),
        (tight(rungs=[[1, 2, 4]]), "rungs"),
        (tight(rungs=[[1, 1, 5]]), "rungs"),
        (tight(rungs=[[1, 1, 1], [1, 4, 1], [2, 2, 1]]), "rungs"),
        (tight(rungs=[[1, 1]]), "rungs"),
        (tight(rungs=[[1, 1, 1]] * 301), "rungs"),
        (tight(rungs=7), "rungs"),
    ],
)
def test_other_text_is_no_decoder(text, message):
    assert Decoder.from_json(tight()).bits == 4
    with pytest.raises(InputError, match=message):
        Decoder.from_json(text)
