"""CrossHair confirms the arithmetic, and nothing false, empty or unfinished. The audit runs the slow contracts."""

import inspect
import sys

import pytest

from forebear._core.arithmetic import cells_covering
from forebear_proofs._symbolic import checker
from forebear_proofs._symbolic.contract import contract
from forebear_proofs._symbolic.contracts import CONTRACTS

QUICK = [name for name, each in CONTRACTS.items() if not each.bounds] + ["paper_decoder"]

EXAMPLES = {
    "compact_decoder": (30_000,),
    "paper_marker_on_small_forests": (0, 1, -1, 7),
    "paper_marker_where_it_rounds": (300, 301, 99, 5),
    "tier_is_the_first_that_fits": (2, 100),
    "tight_decoder": (200_000,),
    "mask_moves_up": (9, 2),
    "ladder_marker_on_small_forests": (0, 1, 0, 2, 50),
    "first_label_is_least": (1, 55, 2, 0, 12),
    "ranges_stay_in_their_tier": (1, 55, 99),
    "ranges_of_descendants": (1, 55, 2, 0, 12, 20),
    "range_of_a_subtree": (1, 55, 2, 0, 12, 20),
    "range_of_ancestors": (1, 55, 2, 0, 13, 15),
    "certificate_is_sound": (0, 0, (0, 0, 2), (4, 1, 3), (1, 2, 2), (-1, -1, 1)),
}


@pytest.mark.parametrize("name", QUICK)
def test_a_contract_is_confirmed_and_its_twin_falls(name):
    outcome = checker.check(CONTRACTS[name])
    assert outcome.status == "confirmed"
    assert outcome.detail.startswith(f"false when calling {name}(")


@pytest.mark.parametrize("name", [name for name in CONTRACTS if name not in QUICK])
def test_a_slow_contract_still_fits_the_code_and_runs_what_it_says(name):
    function, called = CONTRACTS[name].function, set()
    postcondition = function.__doc__.split("post:")[1].strip()
    arguments = inspect.signature(function).bind(*EXAMPLES[name]).arguments
    sys.setprofile(lambda frame, event, _: called.add(frame.f_code))
    try:
        returned = function(*EXAMPLES[name])
    finally:
        sys.setprofile(None)
    assert eval(postcondition, {**function.__globals__, **arguments, "_": returned})
    assert [each.__name__ for each in CONTRACTS[name].exercises if each.__code__ not in called] == []


@contract(cells_covering)
def false(start: int) -> int:
    """
    post: _ * 4 != 1000
    post: False
    """
    return cells_covering(start, 4)


@contract(cells_covering)
def never_met(start: int) -> int:
    """
    pre: start < start
    post: _ == 1
    post: _ == 2
    """
    return cells_covering(start, 4)


@contract(cells_covering)
def true_twin(start: int) -> int:
    """
    post: _ * 4 >= start
    post: _ * 4 < start + 4
    """
    return cells_covering(start, 4)


@contract(cells_covering)
def no_twin(start: int) -> int:
    """
    post: _ * 4 >= start
    """
    return cells_covering(start, 4)


@contract()
def endless_paths(size: int) -> int:
    """
    post: _ <= 0
    post: _ == 0
    """
    while size > 0:
        size -= 1
    return size


@pytest.mark.parametrize(
    ("bad", "status", "detail"),
    [
        (false, "refuted", "false when calling"),
        (never_met, "undecided", "Unable to meet precondition"),
        (true_twin, "undecided", "twin was not refuted"),
        (no_twin, "undecided", "two postconditions"),
    ],
)
def test_a_bad_contract_is_never_confirmed(bad, status, detail):
    outcome = checker.check(bad)
    assert outcome.status == status
    assert detail in outcome.detail


def test_running_out_of_time_confirms_nothing(monkeypatch):
    monkeypatch.setattr(checker, "_MOST_SECONDS", 0.2)
    monkeypatch.setattr(checker, "_MOST_SECONDS_A_PATH", 0.2)
    assert checker.check(endless_paths).status == "undecided"
