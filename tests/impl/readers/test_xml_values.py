"""The attributes and text that `keep` takes from XML."""

import io
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree, objectify

import corpus
import forebear
from forebear._readers.opening import files
from forebear._readers.options import Listener, ReadOptions
from forebear._readers.origin import Origin
from forebear._readers.sources import read_sources
from impl.readers.outcomes import refusal

ATTRIBUTES = st.dictionaries(
    st.sampled_from(["x", "id", "p:x", "q:y", "xml:lang"]),
    st.sampled_from(["u", "é木", "a\n\tb", "&#10;&lt;", "&word;", "'>"]),
    max_size=3,
).map(lambda values: "".join(f' {name}="{value}"' for name, value in values.items()))
GAPS = st.sampled_from(["t", " \r\n", "é &amp;", "<!--c-->", "<?pi c?>", "<![CDATA[</a>]]>", "&word;", "&mixed;"])
ELEMENTS = st.recursive(
    ATTRIBUTES.map('<leaf xmlns:r="u"{}/>'.format),
    lambda inner: st.builds("<a{}>{}</a>".format, ATTRIBUTES, st.lists(inner | GAPS, max_size=5).map("".join)),
    max_leaves=12,
)
DOCUMENT = """<!DOCTYPE r [<!ENTITY word "wörd"><!ENTITY mixed "1<m x='&word;'>2</m>3">]>
<r xmlns:p="same" xmlns:q="same" empty="">{}</r>
"""


def kept(*sources, **keywords):
    return {name: values.to_pylist() for name, values in Origin.of(forebear.read(*sources, **keywords)).kept.items()}


def by_xpath(root):
    """What XPath says, element by element."""
    elements, values = root.xpath("//*"), {}
    for row, element in enumerate(elements):
        for position, value in enumerate(element.xpath("@*"), 1):
            values.setdefault(element.xpath(f"name(@*[{position}])"), [None] * len(elements))[row] = value
    values["text()"] = [text_up_to_an_element(element.xpath("node()")) for element in elements]
    values["tail()"] = [text_up_to_an_element(element.xpath("following-sibling::node()")) for element in elements]
    return values


def text_up_to_an_element(nodes):
    text = ""
    for node in nodes:
        if isinstance(node, str):
            text += node
        elif isinstance(node.tag, str):
            break
    return text or None


@given(ELEMENTS, st.sampled_from([7, 2**20]))
def test_streams_and_trees_agree_with_xpath(inner, chunk):
    text = DOCUMENT.format(inner)
    root = etree.fromstring(text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(files, "_CHUNK", chunk)
        assert kept(io.StringIO(text), keep="*") == by_xpath(root)
    assert kept(root, keep="*") == by_xpath(root)


def test_a_real_file_agrees_with_its_tree(needs):
    path = corpus.INPUTS["freedesktop.org.xml"]
    needs(path.exists(), corpus.MISSING)
    tree, values = etree.parse(path), Origin.of(forebear.read(path, keep="*")).kept
    assert values == Origin.of(forebear.read(tree, keep="*")).kept
    assert values["weight"].drop_null().to_pylist() == tree.xpath("//@weight")


def test_other_trees():
    text = '<a xmlns:p="u" x="1" p:x="2" xml:lang="en">s<!--c-->t<b>5</b>u<?pi c?>v<b>6</b></a>'
    common = {"x": ["1", None, None], "xml:lang": ["en", None, None]}
    common |= {"text()": ["st", "5", "6"], "tail()": [None, "uv", None]}
    assert kept(objectify.fromstring(text), keep="*") == common | {"p:x": ["2", None, None]}
    with_comments = ElementTree.XMLParser(target=ElementTree.TreeBuilder(insert_comments=True))
    for root in (ElementTree.fromstring(text), ElementTree.fromstring(text, with_comments)):
        assert kept(root, keep="*") == common | {"{u}x": ["2", None, None]}
    assert kept(etree.fromstring(text).find("b"), keep="*") == {"text()": ["5"], "tail()": [None]}


def test_trees_whose_text_cannot_be_kept():
    assert "a character that XML cannot have" in refusal(ElementTree.Element("a", x="\0"), keep="x")
    unresolved = etree.fromstring('<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', etree.XMLParser(resolve_entities=False))
    assert "entities in place of their text" in refusal(unresolved, keep="*")


def test_only_what_is_named_is_kept(write):
    paths = write('<a x="1" y="2">t</a>', "a.xml"), write('<a z="3"><b x=""/></a>', "b.xml")
    assert kept(paths) == {}
    assert list(kept(paths, keep=["z", "@x"]).items()) == [("z", [None, "3", None]), ("x", ["1", None, ""])]
    assert kept(paths, keep="text()") == {"text()": ["t", None, None], "tail()": [None] * 3}
    assert list(Origin.of(read_sources(paths, ReadOptions(keep_if_present=("y", "gone")), Listener())).kept) == ["y"]


def test_an_attribute_that_no_element_has():
    message = refusal(io.StringIO('<a xmlns="u" x="1" xml:lang="en"/>'), keep="lang")
    assert message.startswith("no element has the attribute 'lang'; keep some of 'xml:lang', 'x', or the text with")
    assert "there are none at all" in refusal(io.StringIO('<a xmlns="u"/>'), keep="xmlns")


@pytest.mark.parametrize("distinct", [127, 128, 129, 32_769])
def test_many_distinct_values(distinct):
    values = list(map(str, range(distinct)))
    text = "".join(["<a>", *map('<b x="{}"/>'.format, values), "</a>"])
    assert kept(io.StringIO(text), keep="x") == {"x": [None, *values]}


def test_too_many_names():
    text = "".join(["<a>", *map('<b x{}=""/>'.format, range(1_001)), "</a>"])
    assert "more than the limit of 1,000 different names" in refusal(io.StringIO(text), keep="*")
    assert list(kept(io.StringIO(text), keep="x1000")) == ["x1000"]


def test_defaults_are_left_out_with_a_note(caplog):
    text = '<!DOCTYPE a [<!ATTLIST b x CDATA "50" y CDATA #IMPLIED z CDATA "1">]><a><b/><b x="1" y="2"/></a>'
    assert kept(io.StringIO(text), keep=["x", "y"]) == {"x": [None, None, "1"], "y": [None, None, "2"]}
    assert caplog.text.endswith("without the DTD's defaults for 'x'\n")


def test_a_document_that_is_read_again_for_its_dtd_keeps_each_value_once(write, monkeypatch):
    monkeypatch.setattr(files, "_CHUNK", 16)
    write('<!ENTITY uuml "ue"><!ENTITY part SYSTEM "part.ent">', "a.dtd")
    write('\ufeff\n<c x="in"/>é', "part.ent")
    first = write('<z x="0">z</z>', "z.xml")
    path = write('<!DOCTYPE a SYSTEM "a.dtd"><a x="1">one<b x="M&uuml;ller"/>two&part;</a>', "a.xml")
    assert kept(first, path, keep="*") == {
        "x": ["0", "1", "Mueller", "in"],
        "text()": ["z", "one", None, None],
        "tail()": [None, None, "two\n", "é"],
    }


def test_without_the_dtd_html_names_give_their_characters(write):
    text = '<!DOCTYPE a SYSTEM "gone.dtd" [<!ENTITY copy "(c)">]><a x="&uuml;&LT;&amp;">&copy;&nbsp;<!--&other;--></a>'
    for source in (write(text, "a.xml"), io.StringIO(text)):
        assert kept(source, keep="*") == {"x": ["ü<&"], "text()": ["(c)\xa0"], "tail()": [None]}


@pytest.mark.parametrize("inner", ['<b y=">" x="&own;"/>', '<b x="&word;"/>', "&tag;"])
def test_an_unknown_entity_is_never_dropped_from_an_attribute(write, inner):
    entities = """<!ENTITY word "a &own;"><!ENTITY tag "<b x='&own;'/>">"""
    path = write(f'<!DOCTYPE a SYSTEM "gone.dtd" [{entities}]>\n<a>\n{inner}</a>', "a.xml")
    assert len(forebear.read(path)) == 2
    assert "line 3: the entity '&own;' is not declared, and the DTD 'gone.dtd' is missing" in refusal(path, keep="x")
