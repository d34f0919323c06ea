"""Each question has one right answer, wherever its nodes stand in the numbering."""

import pytest

from forebear_spec import questions
from forebear_spec.questions import NO_NODE


@pytest.mark.parametrize(("path", "top", "leaf"), [((-1, 0, 1), 0, 2), ((1, 2, -1), 2, 0)])
def test_the_first_and_the_last_node_count(path, top, leaf):
    assert questions.is_common_ancestor(path, [top, leaf], top)
    assert questions.is_total(path, [0, 1, 2], [1, 2, 4], top, 7)
    assert questions.are_descendants(path, top, [1, leaf])
    assert questions.is_subtree(path, top, [0, 1, 2])
    assert questions.are_ancestors(path, leaf, [top, 1])


def test_an_unknown_node_has_an_empty_lineage():
    assert questions.is_lineage((-1, 0), NO_NODE, [])
