"""The condition, run in three databases and held against a recursive CTE."""

import random
import re
from contextlib import closing

import numpy as np
import pytest

import corpus
import forebear
from forebear._index.questions.ranges import ranges_within
from impl.index import engines
from impl.index.changing import changed, descendants, forest_of, labels_by_id, random_hierarchy
from impl.index.samples import SCHEMES, SHOP, index_of, random_parents, saved


def loaded(engine, folder, parents, scheme, **options):
    path = saved(folder / "index.parquet", parents, scheme, check="final", **options)
    engine.load_nodes(path)
    engine.load_edges(parents, folder)
    return forebear.load(path)


def assert_agree(engine, index, nodes):
    expected = engine.answers([engines.by_recursion(node) for node in nodes])
    assert engine.answers([engines.by_labels(index.sql(node)) for node in nodes]) == expected
    assert [index.descendants(node) for node in nodes] == expected
    assert any(expected)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_subtrees_of_every_size(engine, tmp_path, scheme):
    parents = random_parents(3_000, 5)
    assert_agree(engine, loaded(engine, tmp_path, parents, scheme), [0, 1, 2, 3, 5, 10, 30, 100, 300, 1_000, 2_999])


def test_a_real_file(engine, tmp_path, needs):
    [file] = needs(list(corpus.FOLDER.glob("mime/packages/freedesktop.org.xml")), corpus.MISSING)
    parents = forebear.read(file).parents.tolist()
    nodes = [0, *random.Random(0).sample(sorted(set(parents) - {-1}), 10)]
    assert_agree(engine, loaded(engine, tmp_path, parents, "tight"), nodes)


def test_labels_of_63_bits(engine, tmp_path):
    index = loaded(engine, tmp_path, random_parents(200, 8), "paper", max_nodes=2**44, max_depth=8)
    assert (index.decoder.bits, index.labels.max() > 2**53) == (63, True)
    assert_agree(engine, index, range(5))


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_deep_forest_stays_far_within_sqlites_limit_of_1000_terms(tmp_path, scheme):
    comb = [-1, *(node - 2 + node % 2 for node in range(1, 10_000))]
    with closing(engines.SQLite()) as sqlite:
        index = loaded(sqlite, tmp_path, comb, scheme)
        nodes = range(0, 10_000, 998)
        assert_agree(sqlite, index, nodes)
    assert index.depths.max() > 5_000
    assert max(index.sql(node).count(" OR ") for node in nodes) < 2 * len(index.decoder._universe.tiers) <= 128


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("engine", ["SQLite", "PostgreSQL"], indirect=True)
def test_the_b_tree_is_used(engine, tmp_path, scheme):
    parents = random_parents(10_000, 6)
    index = loaded(engine, tmp_path, parents, scheme)
    small = [node for node in range(30, 400) if 5 <= len(index.descendants(node)) <= 100]
    for node in (max(small, key=lambda node: len(index.sql(node))), 9_999):
        plan = engine.plan(engines.by_labels(index.sql(node)))
        assert re.search(r"SEARCH nodes USING .*nodes_by_label|Index (Only )?Scan (on|using) nodes_by_label", plan)
        assert not re.search("SCAN nodes|Seq Scan", plan)
    assert re.search("SCAN nodes|Seq Scan", engine.plan(engines.by_labels("label % 7 = 0")))


# Steps below and above the grid, a grid beyond its tier's lengths, and a last tier without rows.
LADDER = {"span": 60, "rungs": [[1, 1, 2], [1, 8, 2], [2, 8, 4], [16, 8, 2], [4, 32, 4], [64, 64, 1]]}


@pytest.mark.parametrize(
    "decoder",
    [
        forebear.decoder("paper", max_nodes=4, max_depth=2),
        forebear.decoder("compact", max_nodes=24, max_depth=4),
        forebear.decoder("interval", max_nodes=9, max_depth=3),
        forebear.label(random_parents(100, 30), "tight").decoder,
        forebear.Decoder("tight", {"max_nodes": 20, "max_depth": 9} | LADDER),
    ],
    ids=lambda decoder: decoder.scheme,
)
def test_ranges_hold_all_labels_inside_and_none_that_is_apart_or_above(decoder):
    intervals = {}
    for integer in range(2**decoder.bits):
        try:
            intervals[integer] = decoder.interval(integer)
        except forebear.InputError:
            continue
    labels, (starts, stops) = np.array(list(intervals)), np.array(list(intervals.values())).T
    for start, stop in {interval for interval in intervals.values() if interval[1] <= 3 * decoder.max_nodes}:
        found = [
            label for part in ranges_within(decoder._universe, start, stop) for label in part if label in intervals
        ]
        starts_inside = ((start < starts) & (starts < stop)) | ((starts == start) & (stops < stop))
        assert set(labels[starts_inside & (stops <= stop)]) <= set(found) <= set(labels[starts_inside])


def test_the_condition_holds_only_integers_and_the_column(tmp_path):
    index = index_of(tmp_path, SHOP)
    term = r"t\.code (= \d+|< 0|BETWEEN \d+ AND \d+)"
    for node in SHOP.ids:
        assert re.fullmatch(rf"\({term}( OR {term})*\)", index.sql(node, column="t.code"))
    for column in ("label; DROP TABLE nodes", "label\n", "1", ""):
        with pytest.raises(forebear.InputError, match="not a plain SQL name"):
            index.sql("shop", column=column)


def test_the_command(cli, tmp_path):
    path = saved(tmp_path / "shop.parquet", SHOP)
    for flags in ([], ["--dialect", "sqlite"]):
        result = cli("sql", path, "--under", "shop", "--column", "n.label", *flags)
        assert (result.code, result.out) == (0, forebear.load(path).sql("shop", column="n.label") + "\n")


def test_labels_beyond_bigint_are_refused(tmp_path):
    with pytest.raises(forebear.InputError, match="64 bits and SQL's BIGINT holds 63"):
        index_of(tmp_path, SHOP, max_nodes=2**45, max_depth=8).sql("shop")


@pytest.mark.parametrize("bits", [12, 31])
def test_the_decoder_and_the_condition_of_every_node_outlive_updates(tmp_path, bits):
    hierarchy = random_hierarchy(60, 5)
    first = index = index_of(tmp_path, forest_of(hierarchy), "tight", bits=bits)
    with closing(engines.SQLite()) as sqlite:
        for seed in range(5):
            hierarchy = changed(hierarchy, 10, seed)
            forebear.update(index, forest_of(hierarchy)).save(tmp_path / "later.parquet")
            sqlite.load_nodes(tmp_path / "later.parquet")
            index = forebear.load(tmp_path / "later.parquet")
            lasting = labels_by_id(first).items() & labels_by_id(index).items()
            answers = sqlite.answers([engines.by_labels(first.sql(node)) for node, _ in lasting])
            assert answers == [descendants(hierarchy, node) for node, _ in lasting]
            assert any(answers)
            assert index.sql_decoder("sqlite") == first.sql_decoder("sqlite")
