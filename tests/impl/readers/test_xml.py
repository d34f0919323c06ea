import gzip
import io
import socket

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree, objectify

import forebear
from forebear._readers.opening.files import File
from forebear._readers.xml.feed import for_expat
from impl.readers.outcomes import outline, refusal

MIB = 2**20


@pytest.mark.parametrize(
    ("declared", "codec", "name"),
    [
        ("UTF-8", "utf-8-sig", "é"),
        ("UTF-16", "utf-16", "木"),
        ("UTF-16", "utf-16-be", "木"),
        ("UTF-16", "utf-8", "木"),  # as .NET writes it
        ("UTF-32", "utf-32", "木"),
        ("ISO-8859-1", "latin-1", "é"),
        ("windows-1251", "cp1251", "ж"),
        ("Shift_JIS", "shift_jis", "表"),
        ("ISO-2022-JP", "iso2022_jp", "表"),
        ("GB2312", "gbk", "樹"),
        ("ebcdic-cp-us", "cp037", "é"),
        ("IBM01140", "cp1140", "é"),
        ("IBM1026", "cp1026", "ş"),
    ],
)
def test_encodings(write, declared, codec, name):
    text = f'<?xml version="1.0" encoding="{declared}"?>\n<a><!-- c --><{name}/></a>'
    assert outline(write(text.encode(codec), "a.xml")) == [("a", -1), (name, 0)]


def test_a_wrong_encoding_names_its_flag(write, cli):
    path = write(b"<a>\n<caf\xe9/></a>", "a.xml")
    assert "line 2: the byte 0xE9 is not valid UTF-8; name the file's encoding with --encoding" in (
        cli("label", path).err
    )
    assert "with encoding, such as" in refusal(path)
    for given_encoding in ("utf-8", "ascii"):
        assert refusal(path, encoding=given_encoding).endswith("has another encoding than the one given")
    assert outline(path, encoding="cp1252") == [("a", -1), ("café", 0)]


def test_only_elements_are_nodes_and_names_are_as_written():
    text = '\n<?xml version="1.0"?><a xmlns="u" xmlns:p="v" b=">"><?pi <x/>?><!--<x/>--><![CDATA[<x/>]]><p:b/></a>'
    assert outline(io.StringIO(text)) == [("a", -1), ("p:b", 0)]


GAPS = st.sampled_from(["", "\n", "\r\n", "é &amp;", "<!--\n<x>-->", "<![CDATA[\n</a>]]>"])
DOCUMENTS = st.recursive(
    st.just("<leaf/>"),
    lambda inner: st.builds(
        "<{0}>{1}</{0}>".format, st.sampled_from("abc"), st.lists(inner | GAPS, max_size=5).map("".join)
    ),
)


@given(DOCUMENTS)
def test_agrees_with_lxml(text):
    elements = list(etree.fromstring(text).iter("*"))
    parents = [-1, *(elements.index(element.getparent()) for element in elements[1:])]
    forest = forebear.read(io.StringIO(text))
    assert (forest.parents.tolist(), list(forest.names)) == (parents, [element.tag for element in elements])
    assert forest.lines.tolist() == [element.sourceline for element in elements]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("chunk", [5, 6, 7, 64])
def test_lines_wherever_a_chunk_ends(write, monkeypatch, end, chunk):
    monkeypatch.setattr("forebear._readers.opening.files._CHUNK", chunk)
    text = "\n<a>\n" + '<b\nc="\n"/>\n<!--\n--><![CDATA[\n]]>\n' * 20 + "</a>\n"
    assert forebear.read(write(text.replace("\n", end), "a.xml")).lines.tolist() == [2, *range(3, 123, 6)]


def test_deep_nesting_and_long_text(write):
    forest = forebear.read(write("<a>\n" * 20_000 + "text " * 3 * MIB + "<b/>" + "</a>" * 20_000, "a.xml"))
    assert (len(forest), forest.depth, forest.lines[-1]) == (20_001, 20_001, 20_001)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "line 1, column 1: the document has no complete element"),
        ("<a>\n<b>\n<c/>", "the file ends inside the element 'b' that starts on line 2"),
        ("<a>\n<b></a>", "line 2, column 6: broken XML: this end tag does not match the element 'b'"),
        ("<a/>\n<b/>", "line 2, column 1: something follows the end of the root element"),
        ("<a>R&D </a>", "write & as &amp;"),
        ("<a>&nbsp;</a>", "the entity '&nbsp;' is not declared"),
        ('<!DOCTYPE a SYSTEM "a.dtd"><a>&part;&ch1;</a>', "'&ch1;' is not declared, and the DTD 'a.dtd' is missing"),
        ("<a>5 &€ </a>", "write & as &amp;"),
        ("<a>\x0c</a>", "the character U+000C is not allowed anywhere"),
        ('<?xml version="1.0" encoding="elvish"?><a/>', "unknown encoding 'elvish'"),
    ],
)
def test_broken_documents(write, text, words):
    path = write(text, "a.xml")
    assert (message := refusal(path)).startswith(str(path))
    assert words in message


@pytest.mark.parametrize("name", ["ሀ", "aា", "a€", "😀", "٣", "a⁰", "a‿", "é\u200d", "𠀀"])
@pytest.mark.parametrize(
    "form",
    ["<{0}/>", "<a {0}='1'/>", "<a><?{0} ?></a>", "<!DOCTYPE {0}><a/>", "<!DOCTYPE a [<!ENTITY {0} ''>]><a>&{0};</a>"],
)
def test_names_of_the_fifth_edition_are_sent_to_lxml(name, form):
    assert "parse the file with lxml" in refusal(io.StringIO(form.format(name)))
    assert len(forebear.read(etree.fromstring(form.format(name)))) == 1


@pytest.mark.parametrize("text", ["<a×/>", "<‿/>", "<a b='1'é='2'/>", "<a>R&é </a>", "<a/>é"])
def test_what_lxml_refuses_too_is_not_sent_there(text):
    assert "lxml" not in refusal(io.StringIO(text))
    with pytest.raises(etree.XMLSyntaxError):
        etree.fromstring(text)


def test_an_objectified_tree():
    root = objectify.fromstring("<a><b>1</b><!--c--><b><c/></b><?pi?><comment/></a>")
    assert outline(root) == [("a", -1), ("b", 0), ("b", 0), ("c", 2), ("comment", 0)]
    assert outline(root.b[1]) == [("b", -1), ("c", 0)]


def test_a_tree_has_the_line_on_which_a_tag_closes_and_none_that_lxml_only_guesses():
    text = "<a\n>" + "\n" * 65_532 + "<b/>\n\n<c/>\n\n<d/><e/></a>"
    assert forebear.read(io.StringIO(text)).lines.tolist() == [1, 65_534, 65_536, 65_538, 65_538]
    assert forebear.read(etree.fromstring(text)).lines.tolist() == [2, 65_534, 0, 0, 0]


def test_internal_entities_bring_their_elements(write):
    forest = forebear.read(write('<!DOCTYPE a [<!ENTITY e "<b><c/></b>">]>\n<a>&e;\n&e;</a>', "a.xml"))
    assert (forest.parents.tolist(), forest.lines.tolist()) == ([-1, 0, 1, 0, 3], [2, 2, 2, 3, 3])


def test_a_dtd_beside_the_file(write):
    write('<!ENTITY % more SYSTEM "sets/more.ent">%more;<!ENTITY uuml "&#252;">', "dblp.dtd")
    write('<!ENTITY note "<note/>">', "sets/more.ent")
    path = write('<!DOCTYPE dblp SYSTEM "dblp.dtd"><dblp><author>M&uuml;ller&note;</author></dblp>', "dblp.xml")
    assert outline(path) == [("dblp", -1), ("author", 0), ("note", 1)]


def test_included_elements_have_their_own_file_and_line(write):
    part = write('<?xml version="1.0" encoding="latin1"?>\n\n<é/>'.encode("latin-1"), "parts/one two.xml")
    book = write('<!DOCTYPE a [<!ENTITY e SYSTEM "parts/one%20two.xml">]><a>&e;\n<b/></a>', "book.xml")
    forest = forebear.read(book)
    assert forest.parents.tolist() == [-1, 0, 0]
    places = list(zip(forest.names, forest.files, forest.lines, strict=True))
    assert places == [("a", str(book), 1), ("é", str(part), 3), ("b", str(book), 2)]


@pytest.mark.parametrize("start", [b"", b"text", b"\xef\xbb\xbf", b"\n"])
@pytest.mark.parametrize("rest", [b"", b"<b/>"])
def test_an_included_file_may_begin_with_anything(write, start, rest):
    write(start + rest, "part.ent")
    path = write('<!DOCTYPE a [<!ENTITY e SYSTEM "part.ent">]><a>&e;</a>', "a.xml")
    chunks = list(for_expat(File(io.BytesIO(start + rest))))
    assert all(chunk or is_last for chunk, is_last in chunks)  # or Expat 2.6 would crash
    assert len(forebear.read(path)) == 1 + bool(rest)


@pytest.mark.parametrize("address", ["absent.ent", "http://localhost/a.ent"])
def test_declarations_after_a_missing_file_count(write, address):
    text = f'<!DOCTYPE a [<!ENTITY % p SYSTEM "{address}">%p;<!ENTITY part "<b/>"><!ENTITY e "<c/>">]><a>&part;&e;</a>'
    for source in (write(text, "a.xml"), io.StringIO(text)):
        assert outline(source) == [("a", -1), ("b", 0), ("c", 0)]


@pytest.mark.parametrize("use", ["%inner;", '<!ENTITY e "%inner;">'])
def test_a_declaration_that_expat_ignores_is_not_taken_for_a_character(write, use):
    write(f'<!ENTITY % p SYSTEM "absent.ent">%p;{use}<!ENTITY part "<b/>">', "a.dtd")
    assert outline(write('<!DOCTYPE a SYSTEM "a.dtd"><a>&uuml;</a>', "a.xml")) == [("a", -1)]
    message = refusal(write('<!DOCTYPE a SYSTEM "a.dtd"><a>&part;</a>', "a.xml"))
    assert "'&part;' is declared after a parameter entity that is not, and the DTD 'absent.ent' is missing" in message


@pytest.mark.parametrize("stored", [bytes, gzip.compress])
def test_a_short_document_may_include_a_long_one(write, stored):
    write(stored(f"<entry>{'x' * MIB}</entry>\n".encode() * 12), "log.txt")
    forest = forebear.read(
        write('<?xml version="1.0"?>\n<!DOCTYPE a [<!ENTITY e SYSTEM "log.txt">]><a>&e;</a>', "a.xml")
    )
    assert forest.lines.tolist() == [2, *range(1, 13)]


def documents_that_name(address):
    return [
        f'<!DOCTYPE a [<!ENTITY e SYSTEM "{address}">]><a>&e;</a>',
        f'<!DOCTYPE a SYSTEM "{address}"><a>&e;</a>',
        f'<!DOCTYPE a [<!ENTITY % p SYSTEM "{address}">%p;]><a>&e;</a>',
    ]


@pytest.mark.parametrize("address", ["../other/b.ent", "%2E%2E/other/b.ent", "link.ent", "{}", "file://{}"])
def test_an_entity_reads_nothing_outside_the_folder(write, tmp_path, address):
    outside = write('<!ENTITY e "<b/>">', "other/b.ent")
    for text in documents_that_name(address.format(outside)):
        path = write(text, "input/a.xml")
        if not (link := tmp_path / "input/link.ent").is_symlink():
            link.symlink_to(outside)
        assert "lies outside the input's folder" in refusal(path)


def test_a_stream_has_no_folder(write, tmp_path, monkeypatch):
    monkeypatch.chdir(write("<b/>", "b.ent").parent)
    assert "beside a stream" in refusal(io.StringIO(documents_that_name("b.ent")[0]))


def test_the_network_is_never_used(write):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/a.dtd"
        for text in documents_that_name(address):
            assert "the network is never used" in refusal(write(text, "a.xml"))
        assert "the network is never used" in refusal(address)
        assert outline(write(f'<!DOCTYPE a SYSTEM "{address}"><a>&nbsp;</a>', "a.xml")) == [("a", -1)]
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
