"""From opened containers to a forest. Advice is tried before it is followed or suggested.

A trial reads the containers under the advised options, as the user would, and shares the columns that are parsed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice

import numpy as np

from forebear._core.forest import Forest
from forebear._errors import InputError, option
from forebear._readers import limits
from forebear._readers.guessing import rules
from forebear._readers.guessing.advice import Advice, Refusal, Weight
from forebear._readers.guessing.layout import Container, table_of
from forebear._readers.guessing.survey import Survey
from forebear._readers.options import Listener, ReadOptions, displaced_by, listing_of
from forebear._readers.origin import Origin
from forebear._readers.shapes import forest_of
from forebear._readers.shapes.checks import Disagreement
from forebear._readers.shapes.faults import Fault
from forebear._readers.shapes.parts import Part

_MOST_QUESTIONS = 2
"""An answer may raise a further question, and that one no more."""
_MOST_TRIED = 8
_ROUNDS = ((Weight.READS, Weight.RIVALS), (Weight.ANSWERS, Weight.SUGGESTS), (Weight.LAST_RESORT,))
"""The weights that are tried together. A round is tried only if no earlier one had advice that works."""
_WITHOUT_ADVICE = {
    "no shape": "nor do the values show paths, levels, an outline, nested sets or a closure table, so name the columns "
    "of one of these shapes, or add a column that gives each row's parent",
    "only roots": "check that the column holds the hierarchy",
}


@dataclass(frozen=True)
class _Outcome:
    """A forest; or else the fault, and the advice that is known to give one."""

    notes: Sequence[str]
    forest: Forest | None = None
    disagreements: Sequence[Disagreement] = ()
    fault: Fault = field(default_factory=lambda: Fault(""))
    ways: Sequence[tuple[Advice, Forest]] = ()


def forest_from(containers: Sequence[Container], options: ReadOptions, listener: Listener) -> Forest:
    """Return the forest in the containers, or raise an InputError that names only options under which they gave one."""
    given = options.recalling(with_guesses=False)
    outcome = _attempt(containers, options.recalling(with_guesses=True), listener, _MOST_QUESTIONS)
    if options.recalled and outcome.fault.kind == "unknown column":
        outcome = _attempt(containers, given, listener, _MOST_QUESTIONS)
    for note in dict.fromkeys(outcome.notes):
        listener.note(note)
    if (forest := outcome.forest) is not None:
        origin = Origin.of(forest)
        return replace(origin, reading=origin.reading and replace(origin.reading, given=given.named)).attach(forest)
    fault, ways = outcome.fault, [_spelled(advice, forest, options) for advice, forest in outcome.ways]
    fix = fault.fix or ("" if ways else _WITHOUT_ADVICE.get(str(fault.kind), ""))
    raise InputError("; ".join(filter(None, [fault.trouble, ", or ".join(filter(None, [fix, *ways]))])))


def _attempt(containers: Sequence[Container], options: ReadOptions, listener: Listener, questions: int) -> _Outcome:
    """Read under the options, and after a fault try the advice for it, to a depth of so many questions."""
    notes: list[str] = []
    surveys: list[Survey] = []
    try:
        parts, rows = [], 0
        for container in containers:
            table = table_of(container, options, replace(listener, note=notes.append))
            if has_columns := bool(table.titles) or table.enclosing is not None:
                surveys.append(Survey(table, options, notes.append))
                parts.append(Part(table, rules.reading_of(surveys[-1]), notes.append))
                limits.check_size(rows := rows + len(parts[-1]), table.place)
                listener.count(rows)
            if not has_columns or not len(parts[-1]):
                notes.append(f"{table.place}: it has no rows")
        return _Outcome(notes, *forest_of(parts, notes.append))
    except InputError as error:
        fault = error.with_traceback(None) if isinstance(error, Fault) else Fault(str(error))  # it holds all the rows

    trials: list[tuple[Advice, _Outcome]] = []
    for weights in _ROUNDS if questions else ():
        answers = [
            advice for advice in (fault.advice if isinstance(fault, Refusal) else ()) if advice.weight in weights
        ]
        found = (rules.advice_after(fault, survey, weights) for survey in surveys if survey.table is fault.table)
        for advice in islice(chain(answers, *found), _MOST_TRIED):
            if all(advice.options != tried.options for tried, _ in trials):
                trials.append((advice, _attempt(containers, options.changed(advice.options), listener, questions - 1)))
        if any(_ways(*trial) for trial in trials):
            break
    return _followed(trials) or _explained(fault, trials, notes)


def _followed(trials: Sequence[tuple[Advice, _Outcome]]) -> _Outcome | None:
    """Return the outcome of advice that reads, provided that all advice that works gives the same forest.

    If none works, paths are followed even against a column that disagrees, as a column of parents is.
    """
    working = [outcome.forest for advice, outcome in trials if _ways(advice, outcome)]
    for advice, outcome in trials:
        if advice.weight is Weight.READS and (forest := outcome.forest) is not None:
            is_sound = _ways(advice, outcome) or ("path_column" in advice.options and not working)
            if is_sound and all(
                other is not None and np.array_equal(other.parents, forest.parents) for other in working
            ):
                return outcome
    return None


def _explained(fault: Fault, trials: Sequence[tuple[Advice, _Outcome]], notes: Sequence[str]) -> _Outcome:
    """Return the fault with the advice that works, or with the fault that stopped advice that should have."""
    ways = [way for trial in trials for way in _ways(*trial)]
    advice, outcome = next((trial for trial in trials if trial[0].weight is Weight.READS), (None, None))
    if advice and outcome and outcome.forest is None:
        return _Outcome(notes, fault=outcome.fault, ways=ways)
    if advice and outcome and outcome.forest is not None and not _ways(advice, outcome):
        return _Outcome(notes, fault=Fault(outcome.disagreements[0].trouble), ways=ways or [(advice, outcome.forest)])
    for advice, outcome in trials:  # of two answers to a question, the right one may be the one that meets a fault
        if advice.weight is Weight.ANSWERS and outcome.forest is None and not outcome.ways and not fault.fix:
            return _Outcome(
                notes, fault=Fault(f"{fault.trouble}; if {advice.condition}, then {outcome.fault}"), ways=ways
            )
    return _Outcome(notes, fault=fault, ways=ways)


def _ways(advice: Advice, outcome: _Outcome) -> list[tuple[Advice, Forest]]:
    """Return the advice if it gave a forest, or else joined with each answer that settles the question it raised.

    A guess at the columns counts only if it finds a hierarchy, and if the columns that repeat the structure agree.
    """
    is_guess = advice.weight is not Weight.ANSWERS and any("column" in keyword for keyword in advice.options)
    if (forest := outcome.forest) is not None:
        is_wary = "parent_column" in advice.options
        is_contradicted = any(is_wary or each.is_telling for each in outcome.disagreements)
        is_flat = (
            forest.depth < 2 and advice.weight is not Weight.READS and (is_guess or "path_column" in advice.options)
        )
        return [] if is_flat or (is_guess and is_contradicted) else [(advice, forest)]
    ways, is_evident = [], advice.weight is Weight.READS
    for further, forest in outcome.ways:
        if not displaced_by(further.options).isdisjoint(advice.options):
            ways += [(further, forest)] if is_evident else []
        elif not ((is_guess or advice.options.get("header") is False) and further.weight is Weight.LAST_RESORT):
            condition = further.condition if is_evident else f"{advice.condition} and {further.condition}"
            ways.append((Advice(condition, {**advice.options, **further.options}), forest))
    return ways


def _spelled(advice: Advice, forest: Forest, given: ReadOptions) -> str:
    """Write the advice as the user would type it, after the counts that it leads to."""
    values = {key: listing_of(value) if isinstance(value, tuple) else value for key, value in advice.options.items()}
    flags = " ".join(option(key, value if isinstance(value, int) else str(value)) for key, value in values.items())
    dropped = " and ".join(option(key) for key in given.given_for_tables if key in displaced_by(advice.options))
    nodes, trees = len(forest), len(forest.roots)
    counts = f"{nodes:,} node{'s' * (nodes != 1)} in {trees:,} tree{'s' * (trees != 1)}"
    return f"if {advice.condition} ({counts}), pass {flags}" + (f" in place of {dropped}" if dropped else "")
