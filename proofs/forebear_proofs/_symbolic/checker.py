"""Runs CrossHair on a contract and on its false twin."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal
from unittest.mock import patch

from crosshair.core import Checkable
from crosshair.core_and_libs import AnalysisKind, MessageType, analyze_function, run_checkables
from crosshair.options import AnalysisOptionSet
from crosshair.tracers import NoTracing

from forebear_proofs._symbolic.contract import Contract
from forebear_spec import universe
from forebear_spec.inequality import Inequality

# CrossHair counts processor time, so a busy machine changes no verdict. No contract comes near these limits.
_MOST_SECONDS = 120
_MOST_SECONDS_A_PATH = 60

_FAILURES = (MessageType.POST_FAIL, MessageType.EXEC_ERR)


@dataclass(frozen=True)
class Outcome:
    """What came of one contract. `detail` is CrossHair's message, which is about the twin if it is confirmed."""

    status: Literal["confirmed", "refuted", "undecided"]
    paths: int
    detail: str


def check(contract: Contract) -> Outcome:
    """Run CrossHair on a contract. Only "Confirmed over all paths", with the twin refuted, is a confirmation."""
    counts = Counter[str]()
    conditions = _conditions(contract, counts)
    if len(conditions) != 2:
        return Outcome("undecided", 0, "it must have two postconditions: the contract and its false twin")
    state, message = _analyze(conditions[0])
    paths = counts["num_paths"]
    if state != MessageType.CONFIRMED:
        return Outcome("refuted" if state in _FAILURES else "undecided", paths, message)
    state, message = _analyze(conditions[1])
    if state != MessageType.POST_FAIL:
        return Outcome("undecided", paths, f"its false twin was not refuted: {message}")
    return Outcome("confirmed", paths, message)


def is_refuted(contract: Contract) -> bool:
    state, _ = _analyze(_conditions(contract, Counter())[0])
    return state in _FAILURES


def _conditions(contract: Contract, counts: Counter[str]) -> list[Checkable]:
    options = AnalysisOptionSet(
        analysis_kind=[AnalysisKind.PEP316],
        per_condition_timeout=_MOST_SECONDS,
        per_path_timeout=_MOST_SECONDS_A_PATH,
        stats=counts,
    )
    return list(analyze_function(contract.function, options))


def _analyze(condition: Checkable) -> tuple[MessageType | None, str]:
    # Python wants a real bool from __bool__, so a symbolic comparison must take its branch before it is returned.
    holds = Inequality.__bool__
    with (
        patch.object(Inequality, "__bool__", lambda inequality: holds(inequality).__bool__()),
        patch.object(universe, "level_end", _untraced_if_concrete(universe.level_end)),
        patch.object(universe, "length_count", _untraced_if_concrete(universe.length_count)),
    ):
        messages = run_checkables([condition])
    if len(messages) != 1:
        return None, "; ".join(each.message for each in messages) or "CrossHair checked nothing"
    return messages[0].state, messages[0].message


def _untraced_if_concrete(constant: Callable[..., int]) -> Callable[..., int]:
    """Wrap a function so that CrossHair does not trace it on concrete values, which is slow and explores nothing."""

    def call(*arguments: int) -> int:
        with NoTracing():
            if all(type(argument) is int for argument in arguments):
                return constant(*arguments)
        return constant(*arguments)

    return call
