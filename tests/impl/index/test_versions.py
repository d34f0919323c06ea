"""An index that a release saved opens in every later one. The files in version_*/ never change."""

from pathlib import Path

import pytest

import forebear
from impl.index import from_the_page
from impl.index.samples import FILE_TYPES, assert_is_shop

VERSION_1 = [
    *(f"{scheme}.{suffix}" for scheme in ("paper", "compact", "interval") for suffix in FILE_TYPES),
    "wide.csv",
]


def opened(version, name):
    path = Path(__file__).with_name(f"version_{version}") / name
    index, (metadata, _) = forebear.load(path), from_the_page.read(path)
    assert_is_shop(index)
    assert (metadata["version"], metadata["checksum"]) == (version, index.checksum)
    return index


@pytest.mark.parametrize("name", VERSION_1)
def test_version_1(name):
    assert opened(1, name)._metadata.kept == {}
