"""The compiled sweep: the product's own kernels on every forest, and the search that holds its checker to the spec."""

from collections.abc import Iterator
from itertools import product
from typing import Unpack

import numpy as np

from forebear._core.numbering import empty_placement
from forebear._core.shape import NODE, empty_links
from forebear._errors import InputError, InvariantError
from forebear._kernels import engine
from forebear._kernels.watch import CompiledCheckError, CompiledWatch
from forebear._labeling import decoder as _decoder
from forebear._labeling import labeling as _labeling
from forebear_proofs._search import driver
from forebear_proofs._search.driver import SearchOptions, Share, assume
from forebear_proofs._search.enumeration import Parents, mirrored, parents_of
from forebear_proofs._search.notation import Values
from forebear_proofs._search.result import Counterexample, Result
from forebear_proofs._search.scale import AGREEMENT
from forebear_proofs._search.schemes import (
    ancestry,
    assume_family,
    depth_bounds,
    depths_in_words,
    family_decoder,
    in_product,
)
from forebear_proofs._search.sweep_kernels import FORESTS, INSTANCES, Batch, Workspace, answers_are_right
from forebear_proofs._search.sweep_markers import SWEEPS
from forebear_spec import forests, schemes

COMPILED = "compiled"
"""The case under which the sweep counts steps, since compiled code does not tell them apart."""

# A run of forests differs only in its last few nodes. Short runs make even shares, and long ones are quick to skip.
_FREE_NODES = 6


def search_compiled(
    scheme: str, up_to: int, *, smallest: int, every_d: bool, **options: Unpack[SearchOptions]
) -> Result:
    """Try all pairs of every forest and its mirror image, compiled and with steps checked, up to a counterexample."""
    sizes, share = range(smallest, up_to + 1), options.get("share", Share())
    result = Result(
        f"every forest of {driver.sizes_in_words(sizes)}, {depths_in_words(scheme, every_d=every_d)}, "
        "in two child orders, compiled: the marker's steps, and all pairs by the sweep's checker"
    )
    for size, d in ((n, d) for n in sizes for d in range(1, n + 1)):
        # The forests come by falling depth, so those of depth d start here, and keep their first d depths.
        work = _workspace([min(depth, d) for depth in range(1, size + 1)])
        batch = Batch(0 if every_d else d, max(0, size - _FREE_NODES), *share, d=d, orders=2)
        is_right, steps = _run(scheme, batch, work)
        result.forests[size] += int(work.counts[FORESTS])
        result.instances += int(work.counts[INSTANCES])
        result.cases[COMPILED] += steps
        if not is_right:
            result.failures += 1
            result.counterexamples.append(_explained(scheme, d, work))
            break
    return result


def search_agreement(scheme: str, up_to: int, **options: Unpack[SearchOptions]) -> Result:
    """Hold the sweep to plain code and the spec, which entitles it to stand in for them at the larger sizes."""

    def variants(parents: Parents) -> Iterator[Values]:
        return ({"scheme": scheme, "n": len(parents), "d": d, "parents": parents} for d in depth_bounds(parents))

    covered = (
        f"{depths_in_words(scheme, every_d=True)}: the sweep gives the plain marker's labels, "
        "and its checker gives the spec's verdict on them and on damaged ones"
    )
    return driver.search_forests(agreement, covered, range(1, up_to + 1), variants, **options)


def agreement(result: Result, scheme: str, n: int, d: int, parents: Parents) -> None:
    assume_family(scheme, n, d, parents)
    depths = [forests.node_depth(parents, node) for node in forests.nodes(parents)]
    assume(d <= n == len(parents) <= 100 and parents_of(depths) == parents, "d ≤ n = |F| ≤ 100, numbered in preorder")
    plain_steps = 0
    for orders, arranged in enumerate([parents, mirrored(parents)], 1):
        with in_product(scheme) as name:
            labeling = _labeling.label(arranged, name, max_nodes=n, max_depth=d)
        plain_steps += labeling.steps_checked
        labels, work = labeling.labels.tolist(), _workspace(depths)
        is_right, steps = _run(scheme, Batch(fixed=n, prefix=0, part=0, parts=1, d=d, orders=orders), work)
        compiled = np.asarray(work.labels).tolist()
        if not is_right or compiled != labels or steps != plain_steps:
            values = {"plain": labels, "compiled": compiled, "accepted": is_right, "steps": steps}
            raise InvariantError(AGREEMENT, "sweep", "the end", values)

    decoder = labeling.decoder
    for damaged in [labels, *_damaged(labels)]:
        arguments = decoder._universe.table, work.parents, np.array(damaged), work.starts, work.stops
        verdict = engine.run_compiled(answers_are_right, *arguments)
        if _are_labels(decoder, damaged):
            result.compare(AGREEMENT, verdict, schemes.decides_ancestry, arranged, damaged, decoder.is_ancestor)
        elif verdict:
            raise InvariantError(AGREEMENT, "is_label", "the end", {"labels": damaged})


def _damaged(labels: list[int]) -> Iterator[list[int]]:
    """Yield the labels with one at a time moved by one, or replaced by the one before it."""
    for node, change in product(range(len(labels)), (-1, 1, None)):
        yield [*labels[:node], labels[node] + change if change else labels[node - 1], *labels[node + 1 :]]


def _are_labels(decoder: _decoder.Decoder, integers: list[int]) -> bool:
    try:
        decoder.interval(integers)
    except InputError:
        return False
    return True


def _workspace(depths: list[int]) -> Workspace:
    size = len(depths)
    parents, order = (np.zeros(size, NODE) for _ in range(2))
    labels, starts, stops = (np.zeros(size, np.int64) for _ in range(3))
    links, counts = empty_links(size), np.zeros(2, np.int64)
    placement = empty_placement(size)
    return Workspace(np.array(depths), parents, order, links, placement, labels, starts, stops, counts)


def _run(scheme: str, batch: Batch, work: Workspace) -> tuple[bool, int]:
    """Run the compiled sweep. Returns whether every check held, and how many steps the marker took."""
    size, (kernel, setup_for) = len(work.depths), SWEEPS[scheme]
    decoder = family_decoder(scheme, size, batch.d)
    watch = CompiledWatch(enabled=True, steps=np.zeros(1, np.int64))
    try:
        setup = setup_for(size, decoder.parameters)
        is_right = engine.run_compiled(kernel, watch, setup, decoder._universe.table, batch, work)
    except CompiledCheckError:
        is_right = False
    return is_right, int(watch.steps[0])


def _explained(scheme: str, d: int, work: Workspace) -> Counterexample:
    """Turn a failure of compiled code into a counterexample. Plain code says why it failed, unless it disagrees."""
    values = {
        "scheme": scheme,
        "check": "steps",
        "n": len(work.depths),
        "d": d,
        "parents": tuple(np.asarray(work.parents).tolist()),
    }
    if error := driver.error_of(ancestry, values):
        return driver.smallest_counterexample(ancestry, values, error)
    values = {"scheme": scheme, "n": len(work.depths), "d": d, "parents": parents_of(np.asarray(work.depths).tolist())}
    error = driver.error_of(agreement, values) or InvariantError(AGREEMENT, "sweep", "this forest, after others", {})
    return driver.counterexample(agreement, values, error)
