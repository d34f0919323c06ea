"""An index that a release saved opens in every later one. The files in version_*/ never change."""

from pathlib import Path

import pytest

import forebear
from forebear._readers.reading import Reading
from impl.index import from_the_page
from impl.index.kept_samples import KEPT, exactly, kept_of
from impl.index.samples import FILE_TYPES, SHOP, assert_is_shop, keeping


def of_each_type(*stems):
    return [f"{stem}.{suffix}" for stem in stems for suffix in FILE_TYPES]


def opened(version, name):
    path = Path(__file__).with_name(f"version_{version}") / name
    index, (metadata, _) = forebear.load(path), from_the_page.read(path)
    assert_is_shop(index)
    assert (metadata["version"], metadata["checksum"]) == (version, index.checksum)
    return index


@pytest.mark.parametrize("name", [*of_each_type("paper", "compact", "interval"), "wide.csv"])
def test_version_1(name):
    assert opened(1, name)._metadata.kept == {}


@pytest.mark.parametrize("name", of_each_type("paper", "compact", "interval", "tight_family", "tight_fitted", "wide"))
def test_version_2(name):
    index = opened(2, name)
    assert exactly(kept_of(index)) == exactly({} if "wide" in name else KEPT)
    assert index._metadata.is_xml == ("interval" in name)
    assert any(tier.step != tier.grid for tier in index.decoder._universe.tiers) == (index.decoder.scheme == "tight")


@pytest.mark.parametrize("suffix", FILE_TYPES)
def test_version_3(suffix):
    first, updated = opened(3, f"first.{suffix}"), opened(3, f"updated.{suffix}")
    assert (first.previous_checksum, updated.previous_checksum) == (None, first.checksum)
    assert exactly(kept_of(first)) == exactly(kept_of(updated)) == exactly(KEPT)
    assert forebear.update(updated, keeping(SHOP, **KEPT)).labels.tolist() == first.labels.tolist()


READINGS = {
    "first": Reading(shape="edges", links=("coach",), id="id", name=3, given=("parent_column",), delimiter=";"),
    "updated": Reading(
        shape="paths",
        links=("trail",),
        given=("path_column", "path_separator"),
        path_separator=" > ",
        root_marker=("top",),
        null_marker=("n/a", "?"),
        missing_parents="root",
        children_keys=("items",),
        sheet="2",
        header=False,
        encoding="cp1252",
        format="workbook",
    ),
}


@pytest.mark.parametrize("suffix", FILE_TYPES)
def test_version_4(suffix):
    first, updated = opened(4, f"first.{suffix}"), opened(4, f"updated.{suffix}")
    assert (first.previous_checksum, updated.previous_checksum) == (None, first.checksum)
    assert [first._metadata.reading, updated._metadata.reading] == list(READINGS.values())
    assert exactly(kept_of(first)) == exactly(kept_of(updated)) == exactly(KEPT)
    assert forebear.update(updated, keeping(SHOP, **KEPT)).labels.tolist() == first.labels.tolist()
