"""The program as a user runs it, on large and deep forests, plain and compiled: are its answers right?"""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from itertools import product
from typing import Unpack

import numpy as np

import forebear
from forebear._errors import InvariantError
from forebear._kernels import engine
from forebear._kernels.engine import Array, Mask
from forebear._schemes import SCHEMES
from forebear_proofs._search.driver import SearchOptions, assume, search
from forebear_proofs._search.notation import Check, Values
from forebear_proofs._search.result import Result
from forebear_proofs._search.schemes import ADJACENCY_THEOREM, MAIN_THEOREM
from forebear_proofs._search.specimens import SPECIMENS, grown
from forebear_spec import adjacency, forests

AGREEMENT = "Agreement of plain and compiled code"


def search_specimens(
    check: Check, what: str, runs: str, names: Sequence[str], schemes: Sequence[str], **options: Unpack[SearchOptions]
) -> Result:
    """Run the check on each named forest under each scheme. `runs` is "plain" or "compiled"."""

    def instances() -> Iterator[Values]:
        return ({"scheme": scheme, "forest": name, "runs": runs} for name, scheme in product(names, schemes))

    sizes = "; ".join(str(SPECIMENS[name]) for name in names)
    return search(
        check, f"seeded forests ({sizes}), {runs}, under {', '.join(schemes)}: {what}", instances(), **options
    )


def running(scheme: str, forest: str, runs: str) -> AbstractContextManager[None]:
    assume(scheme in SCHEMES, f"the scheme is one of {', '.join(SCHEMES)}")
    assume(forest in SPECIMENS, f"the forest is one of {', '.join(SPECIMENS)}")
    assume(runs in ("plain", "compiled"), "it runs plain or compiled")
    return engine.forced(compiled=runs == "compiled")


def search_answers(runs: str, *names: str, schemes: Sequence[str] = (), **options: Unpack[SearchOptions]) -> Result:
    what = "every depth, adjacency label, parent and grandparent, and all the ancestors of a few nodes"
    return search_specimens(answers, what, runs, names, schemes or list(SCHEMES), **options)


def answers(result: Result, scheme: str, forest: str, runs: str) -> None:
    with running(scheme, forest, runs):
        parents, depths = grown(forest)
        labeling = forebear.label(parents, scheme)
        labels, joined, decoder = labeling.labels, labeling.adjacency_labels, labeling.decoder
        _require_equal(ADJACENCY_THEOREM, "node_depth", labeling.forest.depths, depths)
        expected = adjacency.adjacency_label(decoder.max_depth, labels.astype(object), depths.astype(object))  # type: ignore[arg-type]
        _require_equal(ADJACENCY_THEOREM, "adjacency_label", joined, expected)

        for levels_up in (1, 2):
            lower = np.flatnonzero(depths > levels_up)
            upper = parents[lower] if levels_up == 1 else parents[parents[lower]]
            _require_equal(MAIN_THEOREM, "is_ancestor", decoder.is_ancestor(labels[upper], labels[lower]), True)
            are_adjacent = decoder.adjacency.is_adjacent(joined[lower], joined[upper])
            _require_equal(ADJACENCY_THEOREM, "is_parent", are_adjacent, levels_up == 1)

        listed, places = parents.tolist(), SPECIMENS[forest].places
        for v in [depths.argmax(), *np.linspace(len(parents) - 1, 0, places - 1, dtype=int)]:
            is_above = np.isin(np.arange(len(parents)), forests.ancestors(listed, int(v)))
            _require_equal(MAIN_THEOREM, "is_ancestor", decoder.is_ancestor(labels, labels[v]), is_above)


def search_both_ways(*names: str, **options: Unpack[SearchOptions]) -> Result:
    what = "the labels and steps are those of plain Python, and the loops really run as machine code"
    return search_specimens(both_ways, what, "compiled", names, list(SCHEMES), **options)


def both_ways(result: Result, scheme: str, forest: str, runs: str) -> None:
    with running(scheme, forest, runs):
        parents, _ = grown(forest)
        found = forebear.label(parents, scheme)
        calls = _python_calls(lambda: forebear.label(parents, scheme))
    with engine.forced(compiled=False):
        plain = forebear.label(parents, scheme)
    _require_equal(AGREEMENT, "labels", found.labels, plain.labels)
    _require_equal(AGREEMENT, "steps_checked", found.steps_checked, plain.steps_checked)
    if calls >= len(parents):  # plain kernels make several calls for each node
        raise InvariantError(AGREEMENT, "is_compiled", "the end", {"nodes": len(parents), "calls in Python": calls})


def _python_calls(work: Callable[[], object]) -> int:
    calls, before = 0, sys.getprofile()

    def count(frame: object, event: str, argument: object) -> None:
        nonlocal calls
        calls += event == "call"

    sys.setprofile(count)
    try:
        work()
    finally:
        sys.setprofile(before)
    return calls


def _require_equal(claim: str, name: str, found: Array | Mask | int, expected: Array | Mask | int) -> None:
    if len(wrong := np.flatnonzero(np.not_equal(found, expected))):
        raise InvariantError(claim, name, f"position {wrong[0]}", {"wrong": len(wrong)})
