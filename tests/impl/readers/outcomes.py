"""What reading a source comes to, in a form that a test can compare."""

import pytest

import forebear
from forebear._readers.origin import Origin


def parents_of(*sources, **keywords):
    """The id of each id's parent, or None."""
    forest = forebear.read(*sources, **keywords)
    return {node: None if up < 0 else forest.ids[up] for node, up in zip(forest.ids, forest.parents, strict=True)}


def outline(*sources, **keywords):
    """Each element's name and parent, in document order."""
    forest = forebear.read(*sources, **keywords)
    return list(zip(forest.names, forest.parents.tolist(), strict=True))


def refusal(*sources, **keywords):
    with pytest.raises(forebear.InputError) as refused:
        forebear.read(*sources, **keywords)
    return str(refused.value)


def lineages(*sources, **keywords):
    """Each node as the names from its root down to it, such as "A/B", sorted."""
    forest = forebear.read(*sources, **keywords)

    def lineage(node):
        above = forest.parents[node]
        return ("" if above < 0 else lineage(above) + "/") + forest.names[node]

    return sorted(map(lineage, range(len(forest))))


def kept(*sources, **keywords):
    return {key: column.to_pylist() for key, column in Origin.of(forebear.read(*sources, **keywords)).kept.items()}
