"""Reading on several cores gives what reading on one gives, errors included."""

import sys

import pytest

import forebear
from forebear import InputError
from forebear._readers import sources
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.origin import Origin
from forebear._readers.xml import shares


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(shares, "SMALLEST_SHARE", 10)
    (tmp_path / "names.dtd").write_text('<!ENTITY pair "<left/><right/>">')
    (tmp_path / "inner").mkdir()
    for number in range(6):
        inner = f'<é k{number}="v" k="{number}"/>\n<b{number}>é{number}&pair;</b{number}>'
        text = f'<!DOCTYPE a SYSTEM "../names.dtd">\n<a{number % 4}>{inner}</a{number % 4}>'
        (tmp_path / f"inner/{number}.xml").write_text(text, "cp1252")
    return tmp_path


@pytest.fixture
def read_here(monkeypatch):
    """The files that this process reads itself."""
    names, read = [], sources.read_xml
    monkeypatch.setattr(sources, "read_xml", lambda file, options: names.append(file.path.name) or read(file, options))
    return names


def shared(folder, advance=lambda amount: None, **options):
    return sources.read_sources([folder], ReadOptions(encoding="cp1252", **options), Listener(advance), processes=3)


def columns(forest):
    return [list(column) for column in (forest.parents, forest.names, forest.files, forest.lines)]


def test_the_forest_is_the_same(folder, read_here):
    amounts = []
    forest = shared(folder, amounts.append)
    assert read_here == ["0.xml", "1.xml", "2.xml"]
    assert len(forest) == 30
    assert columns(forest) == columns(forebear.read(folder, encoding="cp1252"))
    assert sum(amounts) == sum(file.stat().st_size for file in folder.rglob("*.xml"))


@pytest.mark.parametrize("keep", [("*",), ("k5", "k")])
def test_the_kept_values_are_the_same(folder, read_here, keep):
    values = Origin.of(shared(folder, keep=keep)).kept
    assert read_here == ["0.xml", "1.xml", "2.xml"]
    assert values["k"].to_pylist()[1::5] == list("012345")
    assert list(values.items()) == list(Origin.of(forebear.read(folder, encoding="cp1252", keep=keep)).kept.items())


@pytest.mark.parametrize("broken", [["5.xml"], ["3.xml", "5.xml"], ["0.xml", "4.xml"]])
def test_the_first_fault_is_named(folder, broken):
    for name in broken:
        (folder / "inner" / name).write_text("<a>\n" + "<b/>" * 20 + "</c>")
    with pytest.raises(InputError, match=f"{broken[0]}, line 2"):
        shared(folder)


@pytest.mark.parametrize("python", ["missing", "false"])
def test_a_share_whose_process_fails_is_read_here(folder, read_here, monkeypatch, python):
    monkeypatch.setattr(sys, "executable", python)
    assert len(shared(folder)) == 30
    assert read_here == [f"{number}.xml" for number in range(6)]
