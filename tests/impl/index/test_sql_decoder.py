"""The decoder as SQL, run in three databases and held against Python's."""

import random
from contextlib import closing, suppress

import pytest

import forebear
from forebear._core.universe import Tier, Universe
from forebear._index.questions.sql import select_list
from impl.index import engines
from impl.index.samples import SCHEMES, SHOP, random_parents, saved

each_scheme = pytest.mark.parametrize("scheme", SCHEMES)


def interval_or_nulls(decoder, integer):
    with suppress(forebear.InputError):
        return decoder.interval(integer)
    return None, None


def assert_decodes(engine, decoder, integers, kind="BIGINT"):
    integers = [*sorted(set(integers)), None]
    engine.create("numbers", place=("BIGINT", range(len(integers))), label=(kind, integers))
    found = engine.rows(f"SELECT place, {select_list(decoder, engine.dialect)} FROM numbers")
    expected = [(place, *interval_or_nulls(decoder, integer)) for place, integer in enumerate(integers)]
    assert repr(found) == repr(expected)  # SQLite turns to floating point instead of overflowing, and 1.0 == 1
    assert 0 < sum(start is None for _, start, _ in found) < len(found)


def telling_integers(decoder, bits):
    """Those of this many bits and a sign, at the ends of each tier, of its rows and of the span, and some at random."""
    universe, rng = decoder._universe, random.Random(0)
    centres = [-(2**bits), 0, 2**31, 2**32, 2**53, 2**bits - 1, universe.limit]
    for tier, end in zip(universe.tiers, universe.tier_ends, strict=True):
        centres += [tier.first_label, tier.first_label + tier.width, rng.randint(tier.first_label, end)]
        for column in (0, rng.randrange(tier.width), tier.width - 1):
            last_row = (universe.span - tier.step * (tier.shortest + column)) // tier.grid
            centres += [tier.first_label + row * tier.width + column for row in (0, last_row, last_row + 1)]
    return [centre + offset for centre in centres for offset in (-1, 0, 1) if -(2**bits) <= centre + offset < 2**bits]


def widest(scheme, depth, bits):
    """The decoder for the most nodes whose labels have this many bits."""
    nodes = 0
    for bit in reversed(range(bits)):
        if forebear.decoder(scheme, max_nodes=nodes + 2**bit, max_depth=depth).bits <= bits:
            nodes += 2**bit
    return forebear.decoder(scheme, max_nodes=nodes, max_depth=depth)


@each_scheme
def test_every_integer_around_a_small_universe(engine, scheme):
    decoder = forebear.decoder(
        scheme, max_nodes=4 if scheme == "paper" else 50, max_depth=2 if scheme == "paper" else 50
    )
    assert_decodes(engine, decoder, range(-3, decoder._universe.limit + 3))


@each_scheme
@pytest.mark.parametrize(("bits", "kind"), [(31, "INTEGER"), (63, "BIGINT")])
def test_the_widest_labels_that_a_column_holds(engine, scheme, bits, kind):
    for depth in (1, 40):
        decoder = widest(scheme, depth, bits)
        assert decoder.bits >= bits - 1
        assert_decodes(engine, decoder, telling_integers(decoder, bits), kind)


@each_scheme
def test_a_fitted_decoder(engine, scheme):
    labeling = forebear.label(random_parents(600, 40), scheme, check="final")
    assert_decodes(engine, labeling.decoder, labeling.labels.tolist() + telling_integers(labeling.decoder, 63))


@pytest.mark.parametrize(("bits", "kind"), [(31, "INTEGER"), (63, "BIGINT")])
def test_intervals_that_would_end_far_beyond_the_column_type(engine, bits, kind):
    """A table that no scheme makes: some rows start beyond 2^63, and some columns are longer than that."""
    decoder = forebear.decoder("interval", max_nodes=1, max_depth=1)
    tiers = [Tier(0, 1, 1, 1, 1), Tier(5, 1, 1, 2, 2**30), Tier(9, 5, 2**61, 0, 3), Tier(99, 9, 7, 1, 2**61)]
    tiers += [Tier(900, 1, 1, 2**40, 2**40), Tier(999, 1, 2**40, 2**22, 2**40)]
    decoder._universe = Universe(tiers, lowest=2, limit=2**63, span=2**63 - 1)
    assert_decodes(engine, decoder, [*range(1_010), *telling_integers(decoder, bits)], kind)


def test_unsigned_columns_in_duckdb_and_imported_text_in_sqlite():
    decoder = widest("compact", 8, 63)
    integers = [integer for integer in telling_integers(decoder, 64) if integer >= 0]
    with closing(engines.DuckDB()) as duckdb, closing(engines.SQLite()) as sqlite:
        assert_decodes(duckdb, decoder, integers, "UBIGINT")
        assert_decodes(duckdb, decoder, range(-128, 128), "TINYINT")
        assert_decodes(sqlite, decoder, telling_integers(decoder, 63), "TEXT")


def test_the_command(cli, tmp_path):
    path = saved(tmp_path / "shop.parquet", SHOP)
    result = cli("sql", path, "--decode", "--dialect", "duckdb", "--column", "t.code", "--prefix", "a_")
    expected = forebear.load(path).sql_decoder("duckdb", column="t.code", prefix="a_")
    assert (result.code, result.out) == (0, expected + "\n")
    assert all(part in expected for part in ("t.code", "END AS a_start,\n", "END AS a_stop"))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ([], "either --under NODE"),
        (["--under", "shop", "--decode", "--dialect", "sqlite"], "either --under NODE"),
        (["--decode"], "needs --dialect"),
        (["--decode", "--dialect", "mysql"], "no dialect 'mysql'; choose one of duckdb, postgresql, sqlite"),
        (["--under", "shop", "--dialect", "mysql"], "no dialect 'mysql'"),
        (["--under", "shop", "--prefix", "a_"], "--prefix names the columns of --decode"),
        (["--decode", "--dialect", "sqlite", "--prefix", "1"], "prefix '1'"),
        (["--decode", "--dialect", "sqlite", "--column", "a b"], "not a plain SQL name"),
    ],
)
def test_wrong_flags_are_refused(cli, tmp_path, flags, cause):
    result = cli("sql", saved(tmp_path / "shop.parquet", SHOP), *flags)
    assert (result.code, result.out) == (2, "")
    assert cause in result.err


def test_labels_beyond_bigint_are_refused():
    with pytest.raises(forebear.InputError, match=r"64 bits and SQL's BIGINT holds 63.*tight"):
        select_list(widest("compact", 8, 64), "duckdb")
