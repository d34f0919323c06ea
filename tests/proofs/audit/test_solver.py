"""Z3 proves the lemmas, and nothing false, empty or circular."""

from fractions import Fraction

import pytest

from forebear_proofs._audit.claim import Z3
from forebear_proofs._faults.planting import Fault, planted
from forebear_proofs._smt import prover
from forebear_proofs._smt.lemma import Implication, Lemma, by_induction
from forebear_proofs._smt.lemmas import LEMMAS, constants
from forebear_spec import bounds, step
from forebear_spec.universe import budget, stretch


def outcome_of(lemma):
    return prover.prove_all([lemma])[lemma.name]


def test_every_lemma_is_proved(findings):
    assert {each.name: each.verdict for each in findings.evidence.values() if each.tool == Z3} == dict.fromkeys(
        LEMMAS, "holds"
    )


def test_a_false_lemma_is_refuted_by_an_instance_that_python_confirms():
    @Lemma
    def floors_are_additive(k, first, second):
        return Implication([k >= 0, first >= 1], [budget(k, first) + budget(k, second) == budget(k, first + second)])

    outcome = outcome_of(floors_are_additive)
    assert outcome.status == "refuted"
    instance = floors_are_additive(*outcome.instance.values())
    assert all(instance.given)
    assert not all(instance.then)


@Lemma
def contradictory_hypotheses(size):
    return Implication([size > 1, size < 1], [size == 7])


@by_induction("k")
def step_without_a_base(k):
    return Implication([k >= 0], [stretch(k) > 1])


@Lemma
def false_beyond_the_instances_tried(k):
    return Implication([k >= 0], [100 * stretch(k) < 264])


@Lemma
def on_a_false_premise(size):
    return Implication([size >= 0], [size < 5], using=[premise(size)])


@Lemma
def premise(size):
    return Implication([size >= 0], [size < 5])


@Lemma
def endless(size):
    while size > 0:
        size = size - 1
    return Implication([], [size <= 0])


@Lemma
def on_a_raw_premise(n):
    return Implication([n >= 1], [n <= 5000], using=[Implication([], [n <= 5000])])


@Lemma
def positive_is_at_least_one(a):
    return Implication([a > 0], [a >= 1])


@Lemma
def on_a_lemma_about_integers_at_a_fraction(a):
    return Implication([a >= 1], [a >= 2], using=[positive_is_at_least_one(Fraction(a, 2))])


@Lemma
def a_power_is_never_a_half(a):
    return Implication([], [2 * 2**a != 1])


@Lemma
def a_hypothesis_that_only_a_fraction_meets(a):
    return Implication([a >= 0 or 2 * 2**a == 1], [a >= 0])


@Lemma
def a_sum_of_powers_is_whole(a):
    return Implication([a >= 0], [2 * sum(2 ** (j - 1) for j in range(a)) != 1])


@Lemma
def a_root_of_two_is_whole(a):
    return Implication([a >= 0], [(2 ** Fraction(a, 2)) ** 2 != 2])


@Lemma
def a_sum_of_halves_is_whole(a):
    return Implication([a >= 0], [2 * sum(Fraction(1, 2) for _ in range(a)) != 1])


@Lemma
def one_branch_for_every_index(a):
    return Implication([a >= 0], [sum(1 if j > 5 else 0 for j in range(a)) != 3])


@Lemma
def no_conclusion(a):
    return Implication([a >= 0], [])


@pytest.mark.parametrize(
    ("lemma", "status", "detail"),
    [
        (contradictory_hypotheses, "undecided", "no instance meets the hypotheses"),
        (step_without_a_base, "refuted", "the conclusion does not"),
        (false_beyond_the_instances_tried, "undecided", "neither a proof nor a counterexample"),
        (on_a_false_premise, "undecided", "rests on the unproved premise"),
        (endless, "undecided", "loops on a symbolic value"),
        (on_a_raw_premise, "undecided", "other than the call of a lemma"),
        (on_a_lemma_about_integers_at_a_fraction, "undecided", "positive_is_at_least_one is no integer"),
        (a_power_is_never_a_half, "undecided", "exponent from being negative"),
        (a_hypothesis_that_only_a_fraction_meets, "undecided", "exponent from being negative"),
        (a_sum_of_powers_is_whole, "undecided", "exponent from being negative"),
        (a_root_of_two_is_whole, "undecided", "an exponent is no integer"),
        (a_sum_of_halves_is_whole, "refuted", "the conclusion does not"),
        (one_branch_for_every_index, "undecided", "a summand branches"),
        (no_conclusion, "undecided", "concludes nothing"),
    ],
)
def test_a_bad_lemma_is_never_proved(lemma, status, detail):
    outcome = prover.prove_all([positive_is_at_least_one, lemma])[lemma.name]
    assert outcome.status == status
    assert detail in outcome.detail


def test_a_proved_lemma_does_not_vouch_for_its_namesake():
    @Lemma
    def premise(size):
        return Implication([size >= 0], [size < size + 5])

    outcomes = prover.prove_all([premise, on_a_false_premise])
    assert [each.status for each in outcomes.values()] == ["proved", "undecided"]


def test_a_solver_that_gives_up_proves_nothing(monkeypatch):
    monkeypatch.setattr(prover, "_WORK", 1)
    assert outcome_of(LEMMAS["waste_is_within_slack"]).status == "undecided"


def test_the_solver_reads_the_specs_own_formulas():
    lemma = LEMMAS["waste_is_within_slack"]
    assert outcome_of(lemma).status == "proved"
    with planted(Fault("", step.waste_is_within_slack, "d * (x - 1),", "d * x,")):
        assert outcome_of(lemma).status == "refuted"


def test_the_induction_does_not_reach_a_smaller_constant(monkeypatch):
    monkeypatch.setattr(bounds, "PAPER_CONSTANT", bounds.PAPER_CONSTANT - 1)
    assert outcome_of(constants.levels_leave_room).status == "refuted"
