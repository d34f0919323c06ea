"""Tries each flag before a message suggests it.

A reader that cannot go on raises a Refusal with the options that might help. The input is then read again under each.
Only those that give a forest are named, and one that the input leaves no doubt about is followed without asking.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from forebear._core.forest import Forest
from forebear._errors import InputError, option
from forebear._readers.options import Listener, ReadOptions, displaced_by, listing_of

Read = Callable[[ReadOptions, Listener], Forest]

_MOST_QUESTIONS = 2
"""An answer may raise a further question, and that one no more."""
_MOST_TRIED = 8


@dataclass(frozen=True)
class Advice:
    """Options that settle a refusal, provided that the condition holds."""

    condition: str
    """It follows "if", as in "it is the header"."""
    options: Mapping[str, Any]
    is_evident: bool = False
    """It is followed without asking, unless other advice gives another forest. If it fails, its error is reported."""
    is_guess: bool = False
    """It passes only if each column that repeats the structure agrees with it, and its failure goes unmentioned."""
    is_last_resort: bool = False
    """It is tried only if all other advice fails, since it would pass on almost any table."""


class Refusal(InputError):
    """An error that options might settle.

    `fix` is what the user can do to the input instead. `otherwise` is said only if no advice works.
    """

    def __init__(self, trouble: str, advice: Sequence[Advice], fix: str = "", otherwise: str = "") -> None:
        super().__init__(trouble)
        self.advice = advice
        self.fix = fix
        self.otherwise = otherwise


def header_or_not(trouble: str) -> Refusal:
    """Ask whether the first row is the header."""
    return Refusal(trouble, [Advice("it is the header", {"header": True}), Advice("it is a node", {"header": False})])


@dataclass(frozen=True)
class _Outcome:
    """A forest; or else the trouble, and what is known to help."""

    notes: Sequence[str]
    forest: Forest | None = None
    trouble: str = ""
    fix: str = ""
    working: Sequence[Advice] = ()


def read_or_advise(read: Read, options: ReadOptions, listener: Listener) -> Forest:
    """Return what `read` gives, or raise an InputError that names only options under which it gave a forest."""
    outcome = _attempt(read, options.recalling(with_guesses=True), listener, _MOST_QUESTIONS)
    if options.recalled and " column " in outcome.trouble:
        outcome = _attempt(read, options.recalling(with_guesses=False), listener, _MOST_QUESTIONS)
    for note in outcome.notes:
        listener.note(note)
    if outcome.forest is not None:
        return outcome.forest
    ways = [f"if {advice.condition}, pass {_spelled(advice, options)}" for advice in outcome.working]
    raise InputError("; ".join(filter(None, [outcome.trouble, ", or ".join(filter(None, [outcome.fix, *ways]))])))


def _attempt(read: Read, options: ReadOptions, listener: Listener, questions: int) -> _Outcome:
    """Read under the options, and after a refusal try its advice, to a depth of so many questions."""
    notes: list[str] = []
    try:
        return _Outcome(notes, read(options, replace(listener, note=notes.append)))
    except Refusal as error:
        refusal = error.with_traceback(None)  # which holds all the rows
    except InputError as error:
        return _Outcome(notes, trouble=str(error))

    trials: list[tuple[Advice, _Outcome]] = []
    for is_last_resort in (False, True):
        proposed = [advice for advice in refusal.advice if advice.is_last_resort == is_last_resort and questions]
        for advice in proposed[:_MOST_TRIED]:
            changed = options.changed({**advice.options, "is_guess": advice.is_guess or options.is_guess})
            trials.append((advice, _attempt(read, changed, listener, questions - 1)))
        if any(_ways(*trial) for trial in trials):
            break
    return _followed(trials) or _explained(refusal, trials, notes)


def _followed(trials: Sequence[tuple[Advice, _Outcome]]) -> _Outcome | None:
    """Return the outcome of evident advice, provided that all advice that works gives the same forest."""
    working = [(advice, outcome) for advice, outcome in trials if _ways(advice, outcome)]
    for advice, outcome in working:
        if advice.is_evident and (forest := outcome.forest) is not None:
            others = (other.forest for _, other in working)
            if all(other is not None and np.array_equal(other.parents, forest.parents) for other in others):
                return outcome
    return None


def _explained(refusal: Refusal, trials: Sequence[tuple[Advice, _Outcome]], notes: Sequence[str]) -> _Outcome:
    """Return the refusal with the advice that works, and with the fault that stopped advice that should have."""
    working = [way for trial in trials for way in _ways(*trial)]
    for outcome in [outcome for advice, outcome in trials if advice.is_evident][:1]:
        if outcome.forest is None:
            return _Outcome(notes, None, outcome.trouble, outcome.fix, working)
    trouble, failed = str(refusal), [trial for trial in trials if not trial[0].is_guess and not _ways(*trial)]
    if failed and not refusal.fix:  # of two answers to a question, the right one may be the one that meets a fault
        advice, outcome = failed[0]
        trouble = "; ".join(filter(None, [trouble, f"if {advice.condition}, then {outcome.trouble}", outcome.fix]))
    return _Outcome(notes, None, trouble, refusal.fix or ("" if working or failed else refusal.otherwise), working)


def _ways(advice: Advice, outcome: _Outcome) -> list[Advice]:
    """Return the advice if it gave a forest, or else joined with each answer that settles the question it raised."""
    if outcome.forest is not None:
        return [advice]
    ways = []
    for further in outcome.working:
        if not displaced_by(further.options).isdisjoint(advice.options):
            ways += [further] if advice.is_evident else []
        elif not (advice.is_guess and further.is_last_resort):
            condition = further.condition if advice.is_evident else f"{advice.condition} and {further.condition}"
            ways.append(Advice(condition, {**advice.options, **further.options}))
    return ways


def _spelled(advice: Advice, given: ReadOptions) -> str:
    """Write the advice as the user would type it."""
    flags = " ".join(
        option(keyword, listing_of(value) if isinstance(value, tuple) else value)
        for keyword, value in advice.options.items()
    )
    dropped = [option(keyword) for keyword in given.given_for_tables if keyword in displaced_by(advice.options)]
    return flags + (f" in place of {' and '.join(dropped)}" if dropped else "")
