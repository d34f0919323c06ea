"""The core's kernels, given arguments that break their preconditions: do they refuse, and not crash or carry on?"""

from collections.abc import Callable
from typing import Any, Unpack

import forebear
from forebear._core import certificate, decoding, numbering
from forebear._core.certificate import ACCEPTED, Labeled, Scratch
from forebear._core.decoding import TierTable
from forebear._errors import InvariantError
from forebear._kernels.engine import Ints, as_plain
from forebear_proofs._search.driver import SearchOptions, assume, search
from forebear_proofs._search.guards import CLAIM
from forebear_proofs._search.result import Result

_PARENTS, _DEPTHS, _HINT = [-1, 0, 1], [1, 2, 3], [-1, -1, -1]

_WRONG_TABLES: dict[str, Callable[[TierTable], dict[str, Any]]] = {
    "short_column": lambda table: {"steps": list(table.steps)[:-1]},
    "other_limit": lambda table: {"limit": table.limit - 1},
    "extra_row": lambda table: {"row_counts": _ending_in(table.row_counts, table.row_counts[-1] + 1)},
    "zero_step": lambda table: {"steps": _ending_in(table.steps, 0)},
    "beyond_reach": lambda table: {"shortest": _ending_in(table.shortest, table.reach)},
    "long_first_tier": lambda table: {"shortest": [2, *list(table.shortest)[1:]]},
    "other_finest_bits": lambda table: {"finest_bits": table.finest_bits + 1},
    "few_hints": lambda table: {"hints": list(table.hints)[:-1]},
}
_WRONG_PLACES: dict[str, Callable[[TierTable], tuple[int, int, int]]] = {
    "tier_below": lambda table: (-1, 0, 0),
    "tier_beyond": lambda table: (len(table.widths), 0, 0),
    "row_below": lambda table: (1, -1, 0),
    "row_beyond": lambda table: (0, table.row_counts[0], 0),
    "column_below": lambda table: (0, 1, -1),
    "column_beyond": lambda table: (0, 0, table.widths[0]),
}
_WRONG_FORESTS: dict[str, Callable[[Labeled], dict[str, Any]]] = {
    "too_deep": lambda labeled: {"max_depth": max(_DEPTHS) - 1},
    "parent_below": lambda labeled: {"parents": [-2, *_PARENTS[1:]]},
    "parent_beyond": lambda labeled: {"parents": [*_PARENTS[:-1], len(_PARENTS)]},
    "extra_depth": lambda labeled: {"depths": [*_DEPTHS, 1]},
    "no_label": lambda labeled: {"labels": _ending_in(labeled.labels, -1)},
}
_CASES = [*_WRONG_TABLES, *_WRONG_PLACES, *_WRONG_FORESTS]


def search_preconditions(**options: Unpack[SearchOptions]) -> Result:
    """Hand the kernels one malformed argument at a time."""
    covered = (
        f"{len(_WRONG_TABLES)} malformed tables, {len(_WRONG_PLACES)} places outside a table and "
        f"{len(_WRONG_FORESTS)} malformed forests: the core's kernels refuse each"
    )
    return search(malformed, covered, ({"case": case} for case in _CASES), **options)


def malformed(result: Result, case: str) -> None:
    """Check that the kernels accept the sound arguments, and that each one that takes the wrong argument refuses it."""
    assume(case in _CASES, f"the case is one of {', '.join(_CASES)}")
    labeling = forebear.label(_PARENTS, "paper", check="final")
    table, labels = as_plain(labeling.decoder._universe.table), labeling.labels.tolist()
    labeled = Labeled(_PARENTS, _DEPTHS, labels, max(_DEPTHS))
    if not (_checks(table, labeled) and _compares(table, labels) and _numbers(table, 0, 1, 0)):
        raise InvariantError(CLAIM, "is_accepted", "sound arguments", {})

    if case in _WRONG_TABLES:
        table = table._replace(**_WRONG_TABLES[case](table))
        is_accepted = _checks(table, labeled) or _compares(table, labels) or _numbers(table, 0, 1, 0)
    elif case in _WRONG_PLACES:
        is_accepted = _numbers(table, *_WRONG_PLACES[case](table))
    else:
        labeled = labeled._replace(**_WRONG_FORESTS[case](labeled))
        is_accepted = _checks(table, labeled) or (labeled.parents != _PARENTS and _passes_a_half(table, labeled))
    if is_accepted:
        raise InvariantError(CLAIM, "is_refused", "the start", {"accepted": case})


def _ending_in(column: Ints, last: int) -> list[int]:
    return [*list(column)[:-1], last]


def _scratch() -> Scratch:
    nodes = len(_PARENTS)
    return Scratch([0] * nodes, [0] * nodes, [0] * nodes, [0] * (nodes + 1))


def _checks(table: TierTable, labeled: Labeled) -> bool:
    return certificate.check_labels(table, labeled, _HINT, _scratch()) == ACCEPTED


def _passes_a_half(table: TierTable, labeled: Labeled) -> bool:
    """Threads run the halves of the check side by side, so each must refuse a parent that is no node by itself."""
    scratch = _scratch()
    decoding.decode_all(table, labeled.labels, scratch.starts, scratch.stops)
    loose = certificate.first_loose(labeled, scratch)
    return ACCEPTED in (loose, certificate.first_unchained(labeled.parents, _HINT, scratch))


def _compares(table: TierTable, labels: list[int]) -> bool:
    return decoding.compare_all(table, labels, labels, [0] * len(labels))


def _numbers(table: TierTable, tier: int, row: int, column: int) -> bool:
    labels = [0]
    return numbering.number_all(table, [tier], [row], [column], labels) and labels != [numbering.NO_LABEL]
