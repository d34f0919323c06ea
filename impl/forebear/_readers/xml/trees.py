"""Trees that lxml or ElementTree has parsed."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from forebear._readers.xml.elements import Elements

NO_LINE = 0


def read_tree(tree: Any, elements: Elements) -> None:
    """Add a tree's elements, or an element and all below it."""
    if (root := tree.getroot() if hasattr(type(tree), "getroot") else tree) is None:
        return
    is_lxml = hasattr(root, "getroottree")
    depths, names, lines = [], [], []
    # Holding each open element keeps lxml from walking up to the root whenever it lets go of one.
    unfinished: list[tuple[Any, Iterator[Any]]] = [(None, iter([root]))]
    while unfinished:
        if (element := next(unfinished[-1][1], None)) is None:
            unfinished.pop()
        elif not callable(element.tag):  # the tag of a comment or an instruction is a function
            depths.append(len(unfinished))
            local = str(element.tag).rpartition("}")[2]
            names.append(f"{element.prefix}:{local}" if is_lxml and element.prefix else local)
            lines.append((is_lxml and element.sourceline) or NO_LINE)
            unfinished.append((element, iter(element)))
    file = root.getroottree().docinfo.URL if is_lxml else None
    elements.extend(file or "", np.array(depths), names, np.array(lines))
