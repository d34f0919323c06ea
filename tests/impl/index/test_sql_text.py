"""The SQL itself: it holds no test, factor or division that it can do without."""

import numpy as np
import pytest

import forebear
from forebear._core.universe import Tier, Universe
from forebear._index.questions.sql import condition, select_list


def decoder_of(*tiers, limit, span):
    decoder = forebear.decoder("interval", max_nodes=1, max_depth=1)
    decoder._universe = Universe([Tier(0, 1, 1, 1, 1), *tiers], lowest=0, limit=limit, span=span)
    return decoder


def test_a_run_of_one_label_is_an_equation():
    runs = [np.array([3]), np.array([5, 6, 8])]
    assert condition(decoder_of(limit=9, span=9), "x", runs) == "(x = 3 OR x BETWEEN 5 AND 8)"


def test_only_rows_that_may_hold_other_integers_are_tested():
    decoder = decoder_of(Tier(3, 2, 4, 2, 1), Tier(9, 2, 1, 0, 3), Tier(11, 2, 1, 1, 9), limit=13, span=9)
    text = select_list(decoder, "postgresql", "x").replace("CAST(x AS BIGINT)", "x")
    assert text.partition("END AS start,\n")[2].splitlines() == [
        "CASE WHEN x < 0 THEN NULL",
        "  WHEN x <= 2 THEN x + 1",
        "  WHEN x <= 6 THEN 4 * ((x - 3) / 2) + ((x - 3) % 2 + 2)",
        *(
            f"  WHEN x <= {last} THEN CASE WHEN {length} BETWEEN 1 AND 9 - {start} THEN {start} + {length} END"
            for last, start, length in [
                (8, "4 * ((x - 3) / 2)", "((x - 3) % 2 + 2)"),
                (10, "((x - 9) / 2)", "3 * ((x - 9) % 2 + 0)"),
                (12, "((x - 11) / 2)", "9 * ((x - 11) % 2 + 1)"),
            ]
        ),
        "END AS stop",
    ]


@pytest.mark.parametrize(("labels", "can_overflow"), [(8, False), (9, True)])
def test_factors_are_tested_just_where_a_product_can_overflow(labels, can_overflow):
    decoder = decoder_of(Tier(1, 2, 2**61, 1, 1), limit=1 + labels, span=9)
    assert ("CASE WHEN CASE" in select_list(decoder, "sqlite")) == can_overflow


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["mysql"], "no dialect"),
        ([["sqlite"]], "no dialect"),
        (["sqlite", 7], "column"),
        (["sqlite", "x", None], "prefix"),
    ],
)
def test_a_dialect_is_known_and_names_are_text(arguments, cause):
    with pytest.raises(forebear.InputError, match=cause):
        select_list(decoder_of(limit=9, span=9), *arguments)


def test_a_span_beyond_bigint_is_refused_with_its_cure():
    with pytest.raises(forebear.InputError, match=r"need 64 bits .* scheme='tight'"):
        condition(decoder_of(limit=9, span=2**63), "x", [])
