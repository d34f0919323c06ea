"""The manual's page on the format: its rules are enough to read an index without Forebear."""

from pathlib import Path

import pytest

import forebear
from impl.index import from_the_page
from impl.index.samples import FILE_TYPES, SCHEMES, SHOP, ancestors_of, random_parents, saved
from manual import blocks


def test_the_sample_file_is_what_forebear_writes(tmp_path):
    forest = forebear.Forest([-1, 0, 1, 1, 0], names=["book", "part", "chapter", "chapter", "index"])
    path = saved(tmp_path / "book.csv", forest, "compact")
    assert [path.read_text()] == blocks("index-format.md", "csv")
    metadata, _ = from_the_page.read(path)
    assert (from_the_page.interval(metadata, 4), from_the_page.interval(metadata, 1)) == ((0, 2), (1, 2))
    assert [from_the_page.GUARDED.pattern + "\n"] == blocks("index-format.md", "regex")


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("version_*/*")), ids=lambda path: "/".join(path.parts[-2:])
)
def test_the_page_reads_every_version(path):
    metadata, columns = from_the_page.read(path)
    assert (columns["id"], columns["name"]) == (SHOP.ids, SHOP.names)
    assert from_the_page.checksum(metadata, columns) == metadata["checksum"]
    labels = list(map(int, columns["label"]))
    for v, inner in enumerate(labels):
        above = [u for u, outer in enumerate(labels) if from_the_page.is_ancestor(metadata, outer, inner)]
        assert above == sorted(ancestors_of(SHOP.parents, v))


@pytest.mark.parametrize("suffix", FILE_TYPES)
def test_the_page_reads_an_empty_index(tmp_path, suffix):
    metadata, columns = from_the_page.read(saved(tmp_path / f"empty.{suffix}", []))
    assert from_the_page.checksum(metadata, columns) == metadata["checksum"]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_page_decodes_every_integer_as_forebear_does(tmp_path, scheme):
    path = saved(tmp_path / "index.parquet", random_parents(3_000, 3), scheme)
    (metadata, columns), decoder = from_the_page.read(path), forebear.load(path).decoder
    edges = [*(tier[0] for tier in metadata["tiers"]), metadata["limit"]]
    for integer in [*columns["label"], *(edge + offset for edge in edges for offset in range(-20, 20))]:
        try:
            expected = decoder.interval(integer)
        except forebear.InputError:
            expected = None
        assert from_the_page.interval(metadata, integer) == expected
