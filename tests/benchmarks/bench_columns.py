"""Questions for whole columns, against a walk through a dict of parents; and the same on a path of a million nodes.

Both sides get the same list of ids, and are ready: the dict is built, and the index has answered once. The walk returns
Python's lists, and the index an Arrow array. Each time is the best of five, and the answers are compared.
"""

import random
from functools import partial

import numpy as np
from measuring import against, best_times, print_header, print_row, taxonomy

import forebear
import shapes
from impl.index.samples import afresh

ASKED = 100_000
TARGET = 5


def lineages_by_dict(parent_of, ids):
    lineages = []
    for node in ids:
        lineage = []
        while node is not None:
            lineage.append(node)
            node = parent_of[node]
        lineage.reverse()
        lineages.append(lineage)
    return lineages


def common_ancestors_by_dict(parent_of, groups):
    """Walk up from the first node, and from each other one until it meets that way. The forest is one tree."""
    ancestors = []
    for node, *others in groups:
        heights = {}
        while node is not None:
            heights[node] = len(heights)
            node = parent_of[node]
        highest = 0
        for other in others:
            while other not in heights:
                other = parent_of[other]
            highest = max(highest, heights[other])
        ancestors.append(list(heights)[highest])
    return ancestors


def dict_of(ids, parents):
    return {node: ids[parent] if parent >= 0 else None for node, parent in zip(ids, parents, strict=True)}


def on_the_taxonomy():
    forest, rng = taxonomy(), random.Random(1)
    index, parents = forebear.label(forest, "tight").to_index(), forest.parents.tolist()
    title = f"A walk through a dict ÷ the index, for {ASKED:,} random taxa or groups of four (≥ {TARGET})"
    print_header(title, "Question", "Ids", "Dict", "Index", "Ratio")
    for kind, word in (int, "integers"), (str, "text"):
        ids = list(map(kind, forest.ids))
        parent_of, asked = dict_of(ids, parents), rng.choices(ids, k=ASKED)
        groups = [rng.choices(ids, k=4) for _ in range(ASKED)]
        for method, walk, given in [
            (index.lineages, lineages_by_dict, asked),
            (index.common_ancestors, common_ancestors_by_dict, groups),
        ]:
            assert method(given).to_pylist() == walk(parent_of, given)
            peer, ours = best_times(partial(walk, parent_of, given), partial(method, given), rounds=5)
            ratio = against(peer / ours, at_least=TARGET)
            print_row(f"`{method.__name__}`", word, f"{peer * 1000:.0f} ms", f"{ours * 1000:.0f} ms", ratio)
    building, certifying = best_times(partial(dict_of, ids, parents), lambda: afresh(index).parents, rounds=3)
    print(f"\nOnce, before these: {building * 1000:.0f} ms for the dict, and {certifying * 1000:.0f} ms to certify.")


def questions_on_a_path(count):
    index, nodes = forebear.label(shapes.path(count), "interval").to_index(), np.arange(count)
    return {
        "certifying": lambda: afresh(index).parents,
        "the lineage of the leaf": partial(index.lineages, [count - 1]),
        "`common_ancestors` of each node and its mirror": partial(
            index.common_ancestors, np.column_stack([nodes, nodes[::-1]])
        ),
        "`nearest` root of each node": partial(index.nearest, nodes, "/*"),
        "`under` all nodes": partial(index.under, nodes),
        "`descendants` of the root": partial(index.descendants, 0),
        "`rollup`": partial(index.rollup, nodes),
    }


def on_a_path():
    print_header("On a path (a quadratic cost would grow 100 times)", "Question", "A million nodes", "÷ 100,000 nodes")
    short, long = map(questions_on_a_path, [100_000, 1_000_000])
    for title in long:
        long[title]()  # compiles
        on_short, on_long = best_times(short[title], long[title], rounds=3)
        print_row(title, f"{on_long * 1000:.0f} ms", against(on_long / on_short, at_most=25))


if __name__ == "__main__":
    on_the_taxonomy()
    on_a_path()
