"""Holds the verdicts against the explanations, and prints the counts."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping

from mutants import forks
from mutants.forks import Ending
from mutants.generation import Mutant

Explanations = Mapping[tuple[str, str], str]
"""Why a mutant may survive, by its place and its change."""

_EXPLAINED, _UNEXPLAINED = "explained", "unexplained"
_LIMITS = (forks.CRASHED, forks.OUT_OF_TIME, forks.OUT_OF_MEMORY)
_COLUMNS = (forks.KILLED, *_LIMITS, _EXPLAINED, _UNEXPLAINED)


def complaints(verdicts: Mapping[Mutant, Ending], explanations: Explanations) -> Iterator[str]:
    """Survivors, as lines for the file of explanations, and explanations that have no survivor."""
    endings = {_name(mutant): ending for mutant, ending in verdicts.items()}
    last_place = None
    for (place, change), ending in endings.items():
        if ending.outcome == forks.PASSED and not explanations.get((place, change)):
            heading, last_place = f'["{place}"]  # survived\n' if place != last_place else "", place
            yield f'{heading}{json.dumps(change, ensure_ascii=False)} = ""'
    for name in explanations:
        if name not in endings:
            yield f"Stale explanation, of no mutant: {': '.join(name)}"
        elif endings[name].outcome != forks.PASSED:
            yield f"Stale explanation, {endings[name].outcome} in {endings[name].test}: {': '.join(name)}"


def stopped(verdicts: Mapping[Mutant, Ending]) -> Iterator[str]:
    """The mutants that were stopped by something other than a failing test."""
    for mutant, ending in verdicts.items():
        if ending.outcome in _LIMITS:
            yield f"{ending.outcome.capitalize()}: {': '.join(_name(mutant))}"


def table(groups: Mapping[str, Mapping[Mutant, Ending]], explanations: Explanations) -> Iterator[str]:
    def column_of(mutant: Mutant, ending: Ending) -> str:
        if ending.outcome != forks.PASSED:
            return ending.outcome
        return _EXPLAINED if explanations.get(_name(mutant)) else _UNEXPLAINED

    counts = {title: Counter(map(column_of, verdicts, verdicts.values())) for title, verdicts in groups.items()}
    counts["all"] = sum(counts.values(), Counter())
    yield f"| | mutants | {' | '.join(_COLUMNS)} |"
    yield "|---|" + "--:|" * (1 + len(_COLUMNS))
    for title, count in counts.items():
        yield f"| {title} | {count.total():,} | {' | '.join(f'{count[column]:,}' for column in _COLUMNS)} |"


def _name(mutant: Mutant) -> tuple[str, str]:
    return mutant.unit.place, mutant.change
