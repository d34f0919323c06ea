"""lxml as the judge of `find`: queries drawn from real documents, and their answers by XPath."""

import re
from typing import NamedTuple

from lxml import etree

NAMESPACES = {"http://www.w3.org/XML/1998/namespace": "xml"}


class Query(NamedTuple):
    """Each step is its slashes, and a name with its predicates. Names stand between the characters 0 and 1."""

    steps: list[tuple[str, str]]
    is_dotted: bool

    @property
    def path(self):
        return re.sub("[\0\1]", "", self._marked)

    @property
    def xpath(self):
        return _with_tests(self._marked)

    def step_by_step(self, document):
        """The matches, with each step tested by lxml. Asked all at once, libxml2 can take minutes to merge its sets."""
        context = {None}
        for slashes, test in [("/", "*")] * self.is_dotted + self.steps:
            above = (
                (lambda node: [node.getparent()]) if slashes == "/" else (lambda node: [*node.iterancestors(), None])
            )
            found = document.xpath(_with_tests(f"/descendant::{test}")) if context else []
            found = [node for node in found if not context.isdisjoint(above(node))]
            context = set(found)
        return found

    @property
    def _marked(self):
        return "." * self.is_dotted + "".join(map("".join, self.steps))


def _with_tests(marked):
    """XPath 1.0 has no name test by local name, nor by the prefix as written."""
    marked = re.sub("@\0(.*?)\1", r"@*[name()='\1']", marked)
    return re.sub("\0(.*?)\1", lambda name: f"*[{'name' if ':' in name[1] else 'local-name'}()='{name[1]}']", marked)


def parse(files):
    parser = etree.XMLParser(huge_tree=True, resolve_entities=False)
    return [etree.parse(file, parser) for file in files]


def elements_of(documents):
    return [element for document in documents for element in document.iter(etree.Element)]


class Queries:
    """Each follows the way to some element, with steps left out, blurred to * or changed to another name.

    Its predicates are drawn from what stands near, so that they are often true and often false.
    """

    def __init__(self, elements, rng):
        self.elements, self.rng = elements, rng
        self._is_small = (
            len(elements) < 2_000
        )  # else a // after many nodes, within a predicate, is too slow for libxml2

    def draw(self, *, predicates=True):
        target = self.rng.choice(self.elements)
        steps = self._steps([*reversed(list(target.iterancestors())), target], 4, nesting=2 if predicates else 0)
        return Query(steps, is_dotted=self._chance(0.1))

    def _steps(self, way, most, nesting):
        kept = sorted(self.rng.sample(range(len(way)), self.rng.randint(1, min(most, len(way)))))
        steps = []
        for before, place in zip([-1, *kept], kept, strict=False):
            test = self._name(way[place] if self._chance(0.93) else self.rng.choice(self.elements))
            while nesting and self._chance(0.25 * nesting if "[" not in test else 0.1):
                test += f"[{self._condition(way[place], nesting - 1)}]"
            steps.append(("/" if self._chance(0.7 if place == before + 1 else 0.1) else "//", test))
        return steps

    def _name(self, element):
        name = etree.QName(element).localname
        name = f"{element.prefix}:{name}" if element.prefix and self._chance(0.5) else name
        return "*" if self._chance(0.2) else f"\0{name}\1"

    def _condition(self, element, nesting):
        if self._chance(0.12):
            return f"not({self._condition(element, nesting)})"
        if self._chance(0.2):
            parts = self._condition(element, nesting), self._condition(self.rng.choice(self.elements), nesting)
            return self.rng.choice(["{} and {}", "{} or {}", "{1} or {0}", "({} or {})"]).format(*parts)
        operand, value = self._operand(element, nesting)
        kind = self.rng.choice(["exists", "contains", "text", "number"])
        if kind == "exists":
            return operand
        if kind == "contains" or len(value) > 200:
            start = self.rng.randrange(len(value) + 1)
            return f"contains({operand}, {_string(value[start : start + self.rng.randint(0, 9)])})"
        if kind == "text":
            sides, operator = [operand, _string(value)], self.rng.choice(["=", "=", "!="])
        else:
            number = (
                value.strip() if re.fullmatch(r"\s*-?[0-9]{1,9}(\.[0-9]*)?\s*", value) else self.rng.randint(-1, 60)
            )
            sides = [operand, f"'{number}'" if self._chance(0.2) else str(number)]
            operator = self.rng.choice(["=", "!=", "<", "<=", ">", ">="])
        return self.rng.choice([operator, f" {operator} "]).join(sides[:: self.rng.choice([1, 1, -1])])

    def _operand(self, element, nesting):
        way = []
        while (children := list(element.iterchildren(etree.Element))) and self._chance(0.7):
            way.append(element := self.rng.choice(children))
        steps = self._steps(way, 2, nesting) if way else []
        steps[1:] = [(slashes if self._is_small else "/", test) for slashes, test in steps[1:]]
        path = "." + "".join(map("".join, steps))
        value = element.xpath("string()")
        if element.attrib and self._chance(0.6):
            key, value = self.rng.choice(element.items())
            prefixes, name = {uri: prefix for prefix, uri in element.nsmap.items()} | NAMESPACES, etree.QName(key)
            prefix = f"{prefixes[name.namespace]}:" if name.namespace else ""
            path += f"{'//' if self._is_small and self._chance(0.15) else '/'}@\0{prefix}{name.localname}\1"
        return re.sub(r"^\./(?!/)", "" if self._chance(0.8) else "./", path), value

    def _chance(self, probability):
        return self.rng.random() < probability


def _string(text):
    """XPath 1.0 cannot spell a text with both quotes."""
    return f"'{text}'" if "'" not in text else '"' + text.replace('"', "") + '"'
