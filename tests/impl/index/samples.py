"""Forests and paths for the tests of the index, and the answers that parents alone give."""

import copy
import random
from dataclasses import replace
from pathlib import Path

import pyarrow as pa
from hypothesis import strategies as st

import forebear
from forebear import _schemes
from forebear._index import save
from forebear._readers.origin import Origin
from manual import blocks

SCHEMES = tuple(_schemes.SCHEMES)
FILE_TYPES = ("parquet", "csv")

# The forest of the files in version_*/. Neither it nor they may change.
SHOP = forebear.Forest(
    [3, 3, 0, -1, 0, 1, -1, 6],
    ids=["tools", "=garden", "007", "shop", "7", 'say "é",\nplease', "-1", "'@x"],
    names=["aisle", "aisle", "item", "shop", "x:item", "", "shop", "item"],
    files=["a.xml"] * 6 + ["b.xml"] * 2,
    lines=[2, 5, 3, 1, 4, 6, 1, 2],
)


def keeping(forest, /, **columns):
    """A copy of the forest with these kept columns, as a reader would give it."""
    forest = copy.copy(forest)
    arrow = pa.Array | pa.ChunkedArray
    replace(
        Origin.of(forest),
        kept={name: values if isinstance(values, arrow) else pa.array(values) for name, values in columns.items()},
    ).attach(forest)
    return forest


def as_xml(forest):
    """A copy of the forest as if it had been read from XML."""
    forest = copy.copy(forest)
    replace(Origin.of(forest), is_xml=True).attach(forest)
    return forest


def saved(path, forest, scheme="paper", **options):
    save(forebear.label(forest, scheme, **options), path)
    return path


def written(path, text):
    path.write_text(text)
    return path


def index_of(folder, forest, scheme="paper", **options):
    return forebear.load(saved(folder / "index.csv", forest, scheme, **options))


def afresh(index):
    """The index as if just loaded. It is yet to be certified, and has sorted no name's nodes."""
    return forebear.Index(index._metadata, index._columns, index.labels)


def random_parents(nodes, depth, seed=0):
    """Parents first, with subtrees of all sizes."""
    rng, parents, depths, open_nodes = random.Random(seed), [], {-1: 0}, [-1]
    for node in range(nodes):
        parents.append(open_nodes[int(len(open_nodes) * rng.random() ** 2)])
        depths[node] = depths[parents[node]] + 1
        if depths[node] < depth:
            open_nodes.append(node)
    return parents


@st.composite
def shuffled_parents(draw, most=30):
    order = draw(st.integers(1, most).flatmap(lambda nodes: st.permutations(range(nodes))))
    parents = [-1] * len(order)
    for rank, node in enumerate(order):
        back = draw(st.integers(0, rank))
        parents[node] = order[rank - 1 - back] if back < rank else -1
    return parents


def ancestors_of(parents, node):
    """From the root down."""
    above = []
    while (node := int(parents[node])) != -1:
        above.append(node)
    return above[::-1]


def assert_is_shop(index):
    assert (list(index.ids), list(index.names), list(index.files)) == (SHOP.ids, SHOP.names, SHOP.files)
    assert (index.depths.tolist(), index.lines.tolist()) == (SHOP.depths.tolist(), SHOP.lines)
    for v, inner in enumerate(SHOP.ids):
        above = ancestors_of(SHOP.parents, v)
        assert [u for u, outer in enumerate(SHOP.ids) if index.is_ancestor(outer, inner)] == sorted(above)
        assert index.ancestors(inner) == [SHOP.ids[u] for u in above]


def descendants_by_node(parents):
    below = [[] for _ in parents]
    for node in range(len(parents)):
        for ancestor in ancestors_of(parents, node):
            below[ancestor].append(node)
    return below


def book():
    """The forest of the manual's examples, from a file in the working folder."""
    Path("book.xml").write_text(*blocks("search.md", "xml"))
    return forebear.read("book.xml")
