"""Trees that lxml or ElementTree has parsed."""

# ruff: noqa: ANN401 - lxml's trees are known here by their methods alone, and never imported

import re
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from forebear._errors import InputError, quoted
from forebear._readers.options import ReadOptions
from forebear._readers.xml.elements import Elements
from forebear._readers.xml.values import MARK

NO_LINE = 0

_LAST_SURE_LINE = 65_534
"""libxml2 has 16 bits for an element's line. Past them it gives 65,535, or the line of some text nearby."""

_XML_NAMESPACE = "{http://www.w3.org/XML/1998/namespace}"
_NO_XML = re.compile("[\0\ud800-\udfff]")


def read_tree(tree: Any, options: ReadOptions) -> Elements:
    """Read a tree's elements, or an element and all below it."""
    elements = Elements(options, "the tree")
    if (root := tree.getroot() if hasattr(type(tree), "getroot") else tree) is None:
        return elements
    is_lxml, values = hasattr(type(root), "getroottree"), elements.values
    if is_lxml and values.wants_text:
        _refuse_entities(root)
    depths, names, lines, pair_ends, text = [], [], [], [], []
    pairs: list[str] = []
    for depth, node, is_element, is_start in _walk(root, is_lxml):
        if is_element and is_start:
            depths.append(depth)
            local = str(node.tag).rpartition("}")[2]
            names.append(f"{node.prefix}:{local}" if is_lxml and node.prefix else local)
            line = (is_lxml and node.sourceline) or NO_LINE
            lines.append(line if line <= _LAST_SURE_LINE else NO_LINE)
            if values.wants_attributes:
                pairs += _attributes_of(node, is_lxml)
                pair_ends.append(len(pairs))
        if values.wants_text and (is_element or not is_start):
            following = node.text if is_start else node.tail if node is not root else None
            text.append((MARK if is_element else "") + _checked(following))
    values.add_attributes(0, np.array(pair_ends, np.int64), pairs, elements.place)
    values.add_text(text)
    file = root.getroottree().docinfo.URL if is_lxml else None
    elements.extend(file or "", np.array(depths), names, np.array(lines))
    return elements


def _walk(root: Any, is_lxml: bool) -> Iterator[tuple[int, Any, bool, bool]]:
    """Each node as it starts and as it ends: its depth, itself, whether it is an element, and whether it starts."""
    # Holding each open element keeps lxml from walking up to the root whenever it lets go of one.
    unfinished: list[tuple[Any, bool, Iterator[Any]]] = [(None, False, iter([root]))]
    while unfinished:
        if (node := next(unfinished[-1][2], None)) is not None:
            # lxml.objectify gives comments a tag of text, and iterating over one of its elements gives the siblings.
            is_element = next(node.iter("*"), None) is node if is_lxml else not callable(node.tag)
            yield len(unfinished), node, is_element, True
            unfinished.append((node, is_element, node.iterchildren() if is_lxml else iter(node)))
        else:
            node, is_element, _ = unfinished.pop()
            if unfinished:
                yield len(unfinished), node, is_element, False


def _attributes_of(element: Any, is_lxml: bool) -> Iterator[str]:
    """Names and values by turns."""
    for position, (key, value) in enumerate(element.items(), 1):
        name = str(key).replace(_XML_NAMESPACE, "xml:")
        if is_lxml and name.startswith("{"):  # a namespace may have several prefixes, and only XPath tells which
            name = element.xpath("name(@*[$position])", position=position, smart_strings=False)
        yield from (name, _checked(value))


def _refuse_entities(root: Any) -> None:
    if next(root.iter(sys.modules["lxml.etree"].Entity), None) is not None:
        raise InputError("the tree holds entities in place of their text; parse it with resolve_entities=True")


def _checked(value: object) -> str:
    """ElementTree lets a program put anything into a tree."""
    text = "" if value is None else str(value)
    if _NO_XML.search(text):
        raise InputError(f"the tree holds {quoted(text)}, with a character that XML cannot have; remove it")
    return text
