"""Predicates in `find`: XPath's answers on XML, their meaning on tables, and what is refused."""

import datetime
import random
import re
from decimal import Decimal
from pathlib import Path

import pyarrow as pa
import pytest

import forebear
from forebear._index.questions import text
from forebear._schemes import SCHEMES
from impl.index import xpath
from impl.index.samples import as_xml, index_of, keeping

TEXTS = ["", "", "", "x", "y", "1", "2", " ", "\n", ".5", "-", "é", "&amp;", "<![CDATA[<]]>", "x<!--c-->y", "1<?p?>2"]


def random_xml(rng, depth):
    """Few names and short texts, in mixed content, so that a wrong node or a wrong piece of text changes an answer."""
    name = rng.choice(["a", "a", "b", "b", "p:a", "and", "not"])
    values = ["", "x", "xy", "1", "2", " 2 ", "02.0", "-1", "+1", "1.", "0x1", "NaN"]
    attributes = "".join(f' {key}="{rng.choice(values)}"' for key in ("id", "name", "p:id") if rng.random() < 0.5)
    children = [random_xml(rng, depth - 1) + rng.choice(TEXTS) for _ in range(rng.randint(0, min(3, depth)))]
    return f'<{name} xmlns:p="urn:p"{attributes}>{rng.choice(TEXTS)}{"".join(children)}</{name}>'


def xml_index(folder, content, keep="*"):
    (folder / "a.xml").write_text(content)
    return index_of(folder, forebear.read(folder / "a.xml", keep=keep))


@pytest.mark.parametrize("bounds", [{}, {"max_nodes": 2**70, "max_depth": 40}], ids=["narrow", "wide"])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_generated_documents_give_what_lxml_gives_for_the_path_as_written(tmp_path, monkeypatch, scheme, bounds):
    monkeypatch.setattr(text, "_BYTES_AT_ONCE", 200)
    rng, files = random.Random(f"{scheme} {bounds}"), [tmp_path / f"{number}.xml" for number in range(6)]
    for file in files:
        file.write_text(random_xml(rng, 6))
    index, documents = index_of(tmp_path, forebear.read(files, keep="*"), scheme, **bounds), xpath.parse(files)
    elements = xpath.elements_of(documents)
    queries, answered = xpath.Queries(elements, rng), 0
    for query in (queries.draw() for _ in range(100)):
        found = [elements[node] for node in index.find(query.path)]
        assert found == [element for document in documents for element in document.xpath(query.xpath)], query.path
        answered += bool(found) and "[" in query.path
    assert answered >= 20


def test_contains_looks_only_at_the_first_node_in_document_order(tmp_path):
    """The marker puts the larger second child first."""
    index = xml_index(tmp_path, "<r><b>x</b><b k='1'>y<c/><c/><c/></b><b k='2'/></r>")
    for path in "b", ".//b":
        assert (index.find(f"/r[contains({path}, 'x')]"), index.find(f"/r[contains({path}, 'y')]")) == ([0], [])
        assert (index.find(f"/r[contains({path}/@k, '1')]"), index.find(f"/r[contains({path}/@k, '2')]")) == ([0], [])


def test_numbers_are_those_of_xpath_1(tmp_path):
    values = ["1", " 1.\t", "01.0", "e", "+1", "1 1", "١", "Infinity", "", "1" * 400]
    index = xml_index(tmp_path, "<r>" + "".join(f"<a>{value}</a>" for value in values) + "<a>1\u00a0</a></r>")
    assert index.find("//a[. = 1]") == [1, 2, 3]
    assert index.find("//a[. > - 1]") == [1, 2, 3, 10]
    assert index.find("//a[. != 1]") == [4, 5, 6, 7, 8, 9, 10, 11]


def test_an_exponent_is_refused_where_lxml_and_xpath_1_would_answer_differently(tmp_path):
    index = xml_index(tmp_path, "<r><a>7</a><a>1e3</a></r>")
    assert index.find("//a[. < 9]") == index.find("//a[not(contains(., 'e'))][. > 0]") == [1]
    assert index.find("//a[. != 7]") == [2]
    for predicate in ". > 0", ". = 1000", ". != 1000":
        with pytest.raises(forebear.InputError, match=r"'1e3' .* exponent"):
            index.find(f"//a[{predicate}]")


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    forest = keeping(
        forebear.Forest([-1, 0, 0, 1], names=["2024", "Homo sapiens", "x:Homo sapiens", ""]),
        count=[7, 2**53 + 1, None, -1],
        share=pa.array([0.1, 2.0, float("nan"), None], pa.float32()),
        price=[Decimal("0.10"), Decimal("1.15"), None, None],
        p=["1e-05", "+.01", "NA", "1E999"],
        alive=[True, False, None, None],
        born=[datetime.date(2020, 1, 2), None, None, None],
        depth=["deep", "", None, "it's"],
        **{"mass in kg": [0.5, 70.0, None, None]},
    )
    return index_of(tmp_path_factory.mktemp("table"), forest)


@pytest.mark.parametrize(
    ("path", "found"),
    [
        ("//*[@name='Homo sapiens']", [1]),
        ("//'Homo sapiens'", [1]),
        ('/2024/"Homo sapiens"/*', [3]),
        ("//*[./'Homo sapiens']", [0]),
        ("//'*'", []),
        ("//*[not(@name)]", [3]),
        ("//*[@name!='2024']", [1, 2]),
        ("//*[@name>2000]", [0]),
        ("//*[contains(@name, 'sap')]", [1, 2]),
        ("//*[@id=3 or @id='1']", [1, 3]),
        ("//*[@count>0]", [0, 1]),
        ("//*[@count!=7]", [1, 3]),
        ("//*[@count=-1or@count=7and@alive]", [0, 3]),
        (f"//*[@count='{2**53 + 1}']", [1]),
        ("//*[@share=0.1]", [0]),
        ("//*[@share!=2]", [0, 2]),
        ("//*[@price=1.15 or @price='0.10']", [0, 1]),
        ("//*[@p<0.05]", [0, 1]),
        ("//*[@alive]", [0, 1]),
        ("//*[@alive='false']", [1]),
        ("//*[contains(@born, '2020-01')]", [0]),
        ("//*[@depth='']", [1]),
        ('//*[@depth="it\'s"]', [3]),
        ("//*[@'mass in kg' < .6]", [0]),
        ("//*[.//@count<0]", [0, 1, 3]),
        ("//*[@depth='\udcff' or contains(@depth, '\udcff') or ./\udcff]", []),
        ("//*[" + " or ".join(["@id=2"] * 1_100) + "]", [2]),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_a_table(table, path, found):
    assert table.find(path) == found


def test_names_that_look_like_numbers_or_words_of_xpath(tmp_path):
    index = index_of(tmp_path, forebear.Forest([-1, 0, 1, 0, 0, 0], names=["text", "2024", "3D", "or", "not", "1.5"]))
    assert index.find("/text[./2024/3D and or or not][./1.5]") == [0]


def test_a_kept_column_goes_before_the_nodes_own_name(tmp_path):
    index = index_of(tmp_path, keeping(forebear.Forest([-1, 0], names=["a", "b"]), name=["b", "a"]))
    assert index.find("//*[@name='a']") == index.find("//b") == [1]


def test_only_xml_has_prefixes(tmp_path):
    forest = forebear.Forest([-1, 0, 0], names=["Shop", "Fiction", "Non:Fiction"])
    paths = ["//Fiction", "//Non:Fiction", "//'Fiction'"]
    assert list(map(index_of(tmp_path, forest).find, paths)) == [[1], [2], [1]]
    assert list(map(index_of(tmp_path, as_xml(forest)).find, paths)) == [[1, 2], [2], [1]]


def test_depth_is_a_tables_own_and_an_attribute_in_xml(tmp_path):
    index = index_of(tmp_path, [-1, 0, 1, -1])
    assert (index.find("//*[@depth=1]"), index.find("//*[@depth<=2]")) == ([0, 3], [0, 1, 3])
    assert index.find("//*[*/@depth='3']") == [1]
    assert xml_index(tmp_path, "<a><b depth='1'/></a>").find("//*[@depth=1]") == [1]


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("//a[@id='0']", "does not keep 'id', only 'k'; .* keep='id'"),
        ("//a[@depth=1]", "does not keep 'depth'"),
        ("//a[@name]", "does not keep 'name'"),
        ("//none[b[@k or contains(@x, '')]]", "does not keep 'x'"),
        ("//none[b='x']", r"does not keep the elements' text; .* keep='\*'"),
        ("//a[contains(., 'x')]", "does not keep the elements' text"),
    ],
)
def test_a_value_that_was_not_kept_is_refused_even_where_no_node_needs_it(tmp_path, path, cause):
    with pytest.raises(forebear.InputError, match=cause):
        xml_index(tmp_path, "<a id='7' k='1'><b>x</b></a>", keep="k").find(path)


@pytest.mark.parametrize(("count", "ending"), [(0, "'y'"), (12, "'x10', 'x11'"), (13, "'x10', 'x11' and more")])
def test_a_refusal_lists_a_few_of_the_kept_names(tmp_path, count, ending):
    names = [*text.TEXT_KEYS, *(f"x{number}" for number in range(count))]
    with pytest.raises(forebear.InputError, match=f"{ending}; if the source has it"):
        index_of(tmp_path, keeping(forebear.Forest([-1]), **{name: ["a"] for name in names})).find("/*[@y]")


@pytest.mark.parametrize("key", text.TEXT_KEYS)
def test_half_of_the_text_is_not_enough(tmp_path, key):
    with pytest.raises(forebear.InputError, match="does not keep the elements' text"):
        index_of(tmp_path, as_xml(keeping(forebear.Forest([-1]), **{key: ["a"]}))).find("/*[.='a']")


def test_a_table_in_format_version_1_has_its_ids_and_names():
    index = forebear.load(Path(__file__).with_name("version_1") / "paper.csv")
    assert index.find("//*[@id='007' or @name='x:item']") == ["007", "7"]


def test_text_out_of_document_order_is_refused(tmp_path):
    forest = keeping(forebear.Forest([-1, 0, 0, 1]), **dict.fromkeys(text.TEXT_KEYS, tuple("wxyz")))
    with pytest.raises(forebear.InputError, match="not in document order"):
        index_of(tmp_path, as_xml(forest)).find("/*[.='x']")


@pytest.mark.parametrize(
    ("predicate", "named"),
    [
        ("@born<2021", "'born' is of the type date"),
        ("@alive=1", "'alive' is of the type bool"),
        (".='x'", "only XML's elements have text"),
    ],
)
def test_a_comparison_that_the_values_do_not_allow_is_refused(table, predicate, named):
    with pytest.raises(forebear.InputError, match=re.escape(named)):
        table.find(f"//a[{predicate}]")
