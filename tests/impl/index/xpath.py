"""lxml as the judge of `find`: paths drawn from real documents, and their answers by XPath."""

import re

from lxml import etree


def parse(files):
    parser = etree.XMLParser(huge_tree=True, resolve_entities=False)
    return [etree.parse(file, parser) for file in files]


def elements_of(documents):
    return [element for document in documents for element in document.iter(etree.Element)]


def as_xpath(path):
    return re.sub(r"[^/]+", lambda name: _test(name[0]), path)


def as_linear_xpath(path):
    """The same question asked upwards from the match. Asked downwards, libxml2 can take minutes to merge its sets."""
    (axis, name), *steps = re.findall(r"(//?)([^/]+)", path)
    upwards = _test(name) + ("[not(parent::*)]" if axis == "/" else "")
    for axis, name in steps:
        upwards = f"{_test(name)}[{'parent' if axis == '/' else 'ancestor'}::{upwards}]"
    return f"/descendant::{upwards}"


def _test(name):
    """XPath 1.0 has no name test by local name, nor by the prefix as written."""
    return name if name == "*" else f"*[{'name' if ':' in name else 'local-name'}()='{name}']"


def random_path(elements, rng):
    """Follows the way to some element, with steps left out, blurred to * or changed to another name."""
    target = rng.choice(elements)
    way = [*reversed(list(target.iterancestors())), target]
    kept = sorted(rng.sample(range(len(way)), rng.randint(1, min(4, len(way)))))
    path = ""
    for before, place in zip([-1, *kept], kept, strict=False):
        element = way[place] if rng.random() < 0.9 else rng.choice(elements)
        name = etree.QName(element).localname
        if element.prefix and rng.random() < 0.5:
            name = f"{element.prefix}:{name}"
        path += "/" if rng.random() < (0.7 if place == before + 1 else 0.1) else "//"
        path += "*" if rng.random() < 0.2 else name
    return path
