"""What `verify` prints: which sizes got which checks, and each counterexample with its replay."""

import textwrap
from collections import Counter
from typing import Any

from forebear._cli.terminal import counted
from forebear_proofs._search.result import Result
from forebear_proofs._search.sweep import COMPILED
from forebear_proofs._verify.runner import Verification

_INDENT = " " * 8

_TOO_SMALL_TO_ROUND = (
    "The forests that the next line counts are all too small to round, which takes at least 257 nodes. "
    "Rounding was tried on the blown-up trees above, and `forebear audit` checks its proof."
)


def as_json(outcome: Verification) -> dict[str, Any]:
    return {
        "scheme": outcome.scheme,
        "up_to": outcome.up_to,
        "forests": outcome.forests.total(),
        "counterexamples": [found._asdict() for found in outcome.counterexamples],
        "complete": outcome.is_complete,
        "cases": dict(sorted(_cases(outcome).items())),
        "rounded": sum(search.rounded for search in outcome.searches),
        "padded": sum(search.padded for search in outcome.searches),
        "shards": outcome.shards,
        "resumed_shards": outcome.resumed_shards,
        "searches": [search.as_json() for search in outcome.searches],
    }


def print_outcome(outcome: Verification) -> None:
    shown: set[str] = set()
    for search in outcome.searches:
        print_search(search, shown)
    print()
    if cases := _cases(outcome):
        by_case = ", ".join(f"{count:,} {case}" for case, count in sorted(cases.items()))
        rounded = sum(search.rounded for search in outcome.searches)
        print(_wrapped(f"Steps of the plain marker: {by_case}. {rounded:,} of them rounded to a grid."))
    if outcome.scheme == "paper" and outcome.is_complete:
        print(_wrapped(_TOO_SMALL_TO_ROUND))
    found = counted(len(outcome.counterexamples), "counterexample") if outcome.counterexamples else "no counterexample"
    if outcome.is_complete:
        forests = f"{counted(outcome.forests.total(), 'forest')} of up to {counted(outcome.up_to, 'node')}"
        print(f"Scheme {outcome.scheme}: checked all {forests}; {found}.")
    else:
        print(f"Scheme {outcome.scheme}: stopped early, at {found}.")


def print_search(search: Result, shown: set[str]) -> None:
    """Print one search's result. `shown` has the replays that were already printed, and gains this search's."""
    status = "FAILED" if search.counterexamples else "ok"
    print(_wrapped(search.covered, status.ljust(len(_INDENT)), _INDENT))
    counts = [counted(search.instances, "instance")]
    counts += [f"{search.failures:,} failed"] if search.failures else []
    counts += [counted(search.steps, "step")] if search.steps else []
    counts += [f"{search.rounded:,} rounded"] if search.steps and COMPILED not in search.cases else []
    if search.padded:
        counts += [f"{search.padded:,} padded; {counted(search.padded_and_rounded, 'instance')} had both"]
    print(_INDENT + ", ".join(counts))
    for found in search.counterexamples:
        if found.replay not in shown:
            shown.add(found.replay)
            print(_wrapped(found.message, _INDENT, _INDENT))
            print(f"{_INDENT}$ {found.replay}")


def _cases(outcome: Verification) -> Counter[str]:
    cases = sum((search.cases for search in outcome.searches), Counter[str]())
    del cases[COMPILED]
    return cases


def _wrapped(text: str, first: str = "", rest: str = "") -> str:
    return textwrap.fill(text, 100, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False)
