"""Which searches `verify --up-to N` runs, at which sizes, and how they are cut into shards."""

from collections.abc import Callable
from functools import partial
from math import ceil
from typing import Any, NamedTuple, Unpack

from forebear._errors import InputError, quoted
from forebear._schemes import SCHEMES
from forebear_proofs import _errata, _search
from forebear_proofs._search import Result, sweep
from forebear_proofs._search.driver import Options, Share
from forebear_proofs._search.enumeration import forest_count
from forebear_proofs._search.schemes import PADDED

AS_PRINTED = "as-printed"
LARGEST = 30

# The largest size that gets each kind of check.
_EVERY_ORDER, _EVERY_D_PLAIN, _PLAIN, _EVERY_D_COMPILED = 6, 8, 12, 16

# Effort is a rough guess in milliseconds. It only sizes the shards and paces the progress bar.
_SHARD_EFFORT, _COMPILED_INSTANCE = 2_000, 0.002
_MOST_SHARDS = 10_000


class Search(NamedTuple):
    run: Callable[..., Result]
    effort: float


class Shard(NamedTuple):
    """One share of the plan's search number `row`."""

    row: int
    run: Callable[..., Result]
    share: Share
    effort: int


def shards_for(scheme: str, up_to: int) -> list[Shard]:
    if scheme not in (*SCHEMES, AS_PRINTED):
        raise InputError(f"there is no scheme {quoted(scheme)}; choose one of {', '.join(SCHEMES)}, {AS_PRINTED}")
    if not 1 <= up_to <= LARGEST:
        raise InputError(f"--up-to takes a number of nodes from 1 to {LARGEST}, not {up_to}")
    searches = _as_printed(up_to) if scheme == AS_PRINTED else _repaired(scheme, up_to)
    shards = []
    for row, (run, effort) in enumerate(searches):
        parts = min(ceil(effort / _SHARD_EFFORT), _MOST_SHARDS)
        shards += [Shard(row, run, Share(part, parts), ceil(effort / parts)) for part in range(parts)]
    return shards


def _repaired(scheme: str, up_to: int) -> list[Search]:
    def exhaustive(search: Callable[..., Result], largest: int, effort_each: float, **how: Any) -> list[Search]:
        sizes = range(how.get("smallest", 1), min(up_to, largest) + 1)
        forms = [scheme, PADDED] if scheme == "tight" and search is not _search.search_adjacency else [scheme]
        return [
            Search(partial(search, form, sizes[-1], **how), _forests(sizes) * effort_each) for form in forms if sizes
        ]

    larger = _EVERY_D_PLAIN + 1
    # The agreement comes early, so that one worker compiles the sweep while the others run plain code.
    return [
        *exhaustive(_search.search_ancestry, _EVERY_ORDER, 12, orders="all", check="full"),
        *(exhaustive(sweep.search_agreement, _EVERY_ORDER, 10) if up_to >= larger else []),
        *exhaustive(_search.search_ancestry, _EVERY_D_PLAIN, 10),
        *exhaustive(_search.search_ancestry, _PLAIN, 1.2, smallest=larger, orders="one", every_d=False),
        *exhaustive(_search.search_adjacency, 3 + up_to // 5, 25),
        *_OF_THE_PROOF[scheme](up_to),
        *_of_any_scheme(up_to),
        *exhaustive(sweep.search_compiled, _EVERY_D_COMPILED, 20 * _COMPILED_INSTANCE, smallest=larger, every_d=True),
        *exhaustive(
            sweep.search_compiled, LARGEST, 2 * _COMPILED_INSTANCE, smallest=_EVERY_D_COMPILED + 1, every_d=False
        ),
    ]


def _of_paper(up_to: int) -> list[Search]:
    points, tree, skeleton = min(2 + up_to // 10, 4), max(2, min(up_to, 5 + up_to // 4)), 1 + min(up_to, 15) // 5
    size, level, starts = min(up_to, 3 + up_to // 6), min(2 + up_to // 2, 12), 1 + up_to // 4
    return [
        Search(partial(_search.search_observations, 1 + (up_to >= 6), points), 10 * points**4),
        Search(partial(_search.search_composition, 3, 2, points + 1), 10 * points**3),
        Search(partial(_search.search_induction, size, level, starts), 6 * _forests(range(size + 1)) * level * starts),
        Search(partial(_search.search_spines, tree), 5 * _forests(range(tree))),
        Search(partial(_search.search_skeletons, skeleton, (8, 9) if up_to >= 10 else (8,)), 25 * 6**skeleton),
        *_of_the_universe("paper", up_to),
    ]


def _of_compact(up_to: int) -> list[Search]:
    size = min(up_to, 5 + up_to // 4)
    return [
        Search(partial(_search.search_precisions, size), 10 * _forests(range(size + 1))),
        Search(partial(_search.search_fitted, size), _forests(range(size + 1))),
        *_of_the_universe("compact", up_to),
    ]


def _of_tight(up_to: int) -> list[Search]:
    size = min(up_to, 5 + up_to // 4)
    return [
        Search(partial(_search.search_coarse_ladders, size), 30 * _forests(range(size + 1))),
        Search(partial(_search.search_fitted, size, "tight"), 5 * _forests(range(size + 1))),
        Search(partial(_search.search_paths, 2 * up_to), up_to**3 / 4),
        Search(partial(_search.search_numbering, PADDED, up_to, 3), 3 * up_to**2),
        *_of_the_universe("tight", up_to),
    ]


def _of_the_universe(scheme: str, up_to: int) -> list[Search]:
    return [
        Search(partial(_search.search_numbering, scheme, up_to, 3), 3 * up_to**2),
        Search(partial(_search.search_bounds, scheme, up_to, 3 * up_to), 3 * up_to**2),
    ]


def _of_any_scheme(up_to: int) -> list[Search]:
    points = 3 + (up_to >= 10)
    return [
        Search(partial(_search.search_certificate, min(up_to, 3), points), 2 * points**4),
        Search(partial(_search.search_lemma), 100),
        Search(partial(_search.search_decoders, min(up_to, 3)), 100),
        Search(partial(_search.search_forced_labels, min(up_to, 12)), 5 * up_to**2),
    ]


_OF_THE_PROOF: dict[str, Callable[[int], list[Search]]] = {
    "paper": _of_paper,
    "compact": _of_compact,
    "tight": _of_tight,
    "interval": lambda up_to: [],
}


def _as_printed(up_to: int) -> list[Search]:
    return [
        *(Search(partial(_erratum, position), 10) for position in range(len(_errata.ERRATA))),
        *(
            Search(partial(_errata.search_as_printed, size, smallest=size), 0.5 * forest_count(size))
            for size in range(1, up_to + 1)
        ),
    ]


def _erratum(position: int, **options: Unpack[Options]) -> Result:
    erratum = _errata.ERRATA[position]
    result = erratum.search()
    result.covered = f"{erratum.number}, {erratum.kind}. {erratum.place}. {erratum.statement} {erratum.repair}"
    result.forests.clear()  # its bounds are its own, and it stops at the witness
    return result


def _forests(sizes: range) -> int:
    return sum(map(forest_count, sizes))
