"""Generated forests, written in every shape and container, come back the same or are refused, and never differ.

Run with -s to see the share that is refused. FOREBEAR_ROUND_TRIPS sets the number of forests for each pairing.
"""

import json
import os
import random
import re
from ast import literal_eval
from collections import Counter

import pytest

import forebear
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.origin import Origin
from forebear._readers.reading import Reading
from forebear._readers.sources import read_sources
from impl.readers import writers

ROUNDS = int(os.environ.get("FOREBEAR_ROUND_TRIPS", "4"))
SETTING = re.compile(r"""(\w+)=('(?:[^'\\]|\\.)*'|"[^"]*"|\w+)""")


def lineages_of(forest, by):
    labels = [str(label) for label in getattr(forest, by) or forest.ids]

    def lineage(node):
        return () if node < 0 else (*lineage(forest.parents[node]), labels[node])

    return sorted(map(lineage, range(len(forest))))


def advice_in(message):
    """The options of each way out that a message offers."""
    ways = [part.partition(", or if")[0] for part in message.split(", pass ")[1:]]
    return [{keyword: literal_eval(value) for keyword, value in SETTING.findall(way)} for way in ways]


def round_trip(written, container):
    """Returns how it went, and the lineages if it was read. A user takes lone advice unseen, and else what is true."""
    try:
        return "read", lineages_of(forebear.read(writers.source_of(written, container)), written.by)
    except forebear.InputError as error:
        ways = advice_in(str(error))
    true = [way for way in ways if len(ways) == 1 or way.items() <= written.settings.items()]
    if not true:
        return "refused", None
    return "advised", lineages_of(forebear.read(writers.source_of(written, container), **true[0]), written.by)


@pytest.mark.parametrize("shape", writers.SHAPES, ids=lambda shape: shape.__name__)
def test_the_same_forest_or_a_refusal(shape):
    outcomes = Counter()
    for container in writers.CONTAINERS:
        for number in range(ROUNDS):
            written = shape(random.Random(seed := f"{shape.__name__} {container} {number}"))
            outcome, lineages = round_trip(written, container)
            assert lineages in (None, written.lineages), f"{seed}: {outcome} as another forest: {written.content}"
            outcomes[outcome] += 1
    shares = ", ".join(
        f"{outcomes[outcome] / outcomes.total():.1%} {outcome}" for outcome in ("read", "advised", "refused")
    )
    print(f"\n{shape.__name__}: of {outcomes.total():,}, {shares}")
    assert outcomes["refused"] <= 0.1 * outcomes.total()


@pytest.mark.parametrize(
    ("shape", "container", "number"),
    [
        (writers.edge_list, "pandas", 30),
        (writers.paths_to_leaves, "Arrow", 54),
        (writers.paths_to_leaves, "tabs", 96),
        (writers.steps, "tabs", 126),
        (writers.ancestors, "Polars", 68),
        (writers.levels, "tabs", 83),
        (writers.levels, "JSON Lines", 30),
    ],
)
def test_rare_forests_that_invite_another_reading(shape, container, number):
    written = shape(random.Random(f"{shape.__name__} {container} {number}"))
    assert round_trip(written, container)[1] in (None, written.lineages)


@pytest.mark.parametrize("shape", writers.SHAPES, ids=lambda shape: shape.__name__)
def test_a_stored_reading_gives_the_same_forest_and_is_stored_again(shape):
    for container in ("text", "records", "Arrow"):
        written = shape(random.Random(f"stored {shape.__name__} {container}"))
        for settings in ({}, written.settings):
            try:
                forest = forebear.read(writers.source_of(written, container), **settings)
            except forebear.InputError:
                assert not settings
                continue
            stored = Origin.of(forest).reading.to_json()
            options = ReadOptions(recalled=Reading.from_json(json.loads(json.dumps(stored))))
            again = read_sources([writers.source_of(written, container)], options, Listener())
            assert (list(again.ids), again.names, *again.parents) == (list(forest.ids), forest.names, *forest.parents)
            assert Origin.of(again).reading.to_json() == stored


def test_a_wrong_reading_would_show():
    written = writers.edges(random.Random(1))
    _, lineages = round_trip(written, "text")
    written.content["name"].reverse()
    assert lineages == written.lineages != round_trip(written, "text")[1]
