"""The views against a recursive query on all pairs, and their arithmetic against the Python that is proved."""

import random
import re

import pytest

import forebear
from forebear._databases.engines import engine_for
from forebear._databases.views import TIER_COLUMNS, Arithmetic, tier_rows
from forebear._index.questions import ranges
from impl.databases.databases import differences
from impl.index.changing import forest_of, random_hierarchy
from impl.index.samples import SCHEMES

LABELINGS = [
    *({"scheme": scheme} for scheme in SCHEMES),
    *({"bits": bits} for bits in (14, 31, 63)),
    {"scheme": "paper", "max_nodes": 2**44, "max_depth": 8},
    {"scheme": "compact", "max_nodes": 2**50, "max_depth": 8},
]


def test_all_pairs_under_every_scheme(database):
    hierarchy = random_hierarchy(300, 8)
    database.create(hierarchy)
    for options in LABELINGS:
        database.sync("copy", index=forebear.label(forest_of(hierarchy), **options))
        assert database.rows(differences("copy", edges="tree")) == [], options
    assert database.rows("SELECT count(*) FROM copy_ancestors")[0][0] > 1_000


@pytest.mark.parametrize(
    "hierarchy",
    [{}, {7: None}, dict.fromkeys(range(40)), {0: None} | {node: node - 1 for node in range(1, 90)}],
    ids=["empty", "one node", "roots", "path"],
)
def test_all_pairs_of_extreme_forests(database, hierarchy):
    database.create(hierarchy)
    assert database.sync()["nodes"] == len(hierarchy)
    assert database.rows(differences()) == []
    assert not database.sync()["changed"]


def test_the_comparison_notices_a_wrong_label_and_a_wrong_depth(database):
    database.create(random_hierarchy(30, 4))
    for fault in ("forebear_label = 0", "forebear_depth = 9"):
        database.sync()
        database.run(f"UPDATE tree SET {fault} WHERE id = 20")
        assert database.rows(differences()) != []


@pytest.mark.parametrize("options", LABELINGS, ids=str)
def test_the_ranges_are_those_that_are_proved(database, options):
    labeling = forebear.label(forest_of(random_hierarchy(60, 8)), **options)
    decoder, span, rng = labeling.decoder, labeling.decoder._universe.span, random.Random(0)
    spans = {decoder.interval(label) for label in labeling.labels.tolist()[:20]} | {(0, 1), (0, span), (span - 1, span)}
    spans |= {(start, rng.randint(start + 1, span)) for start in (rng.randrange(span) for _ in range(10))}
    database.run(f"CREATE TABLE tiers ({', '.join(f'{title} bigint' for title in TIER_COLUMNS)})")
    database.run("CREATE TABLE spans (start bigint, stop bigint)")
    database.insert("tiers", tier_rows(decoder))
    database.insert("spans", spans)

    math, span = Arithmetic(engine_for(database.connection).divided_by), ("start", "stop")
    bounds = [
        math.may_lie_in(*span),
        *math.subtree_range(*span),
        math.may_lie_around(*span),
        *math.ancestor_range(*span),
    ]
    rows = database.rows(f"SELECT first_label, start, stop, {', '.join(bounds)} FROM tiers, spans")
    tiers = {
        tier.first_label: (tier, end)
        for tier, end in zip(decoder._universe.tiers, decoder._universe.tier_ends, strict=True)
    }
    assert len(rows) == len(tiers) * len(spans)
    for first, start, stop, may_lie_in, low, high, may_lie_around, upper_low, upper_high in rows:
        tier, end = tiers[first]
        assert ((low, high) if may_lie_in else (end, end)) == ranges.subtree_range(tier, end, start, stop)
        assert (upper_low, upper_high) == ranges.ancestor_range(tier, end, start, stop)
        assert may_lie_around or upper_low >= upper_high


@pytest.mark.parametrize("database", ["postgresql", "sqlite"], indirect=True)
def test_a_bound_id_scans_neither_the_tree_nor_a_table_that_is_joined(database):
    database.create(random_hierarchy(3_000, 8))
    database.run("CREATE UNIQUE INDEX by_id ON tree (id)", "CREATE TABLE goods (node bigint, price bigint)")
    database.run("INSERT INTO goods SELECT tree.id, twenty.id FROM tree, tree AS twenty WHERE twenty.id < 20")
    database.run("CREATE INDEX by_node ON goods (node)", "ANALYZE goods")
    database.sync()
    explain = "EXPLAIN" if database.placeholder == "%s" else "EXPLAIN QUERY PLAN"

    def plan(view, given, found):
        query = f"{explain} SELECT sum(price) FROM {view} JOIN goods ON node = {found} WHERE {given} = 9"
        return "\n".join(row[-1] for row in database.rows(query))

    whole_scan = "SCAN (source|goods)|Seq Scan on (tree|goods) "
    for each in plan("tree_descendants", "ancestor", "descendant"), plan("tree_ancestors", "descendant", "ancestor"):
        assert "tree_forebear_index" in each
        assert not re.search(whole_scan, each)
    assert re.search(whole_scan, plan("tree_descendants", "descendant", "ancestor"))
