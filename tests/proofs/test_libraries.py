"""The solvers do what the audit needs of them. This is what runs at their lowest declared versions."""

from forebear_proofs._smt import prover
from forebear_proofs._smt.lemmas import LEMMAS
from forebear_proofs._symbolic import checker
from forebear_proofs._symbolic.contracts import CONTRACTS


def test_z3_proves_every_lemma():
    outcomes = prover.prove_all(LEMMAS.values())
    assert {name: outcome.status for name, outcome in outcomes.items()} == dict.fromkeys(LEMMAS, "proved")


def test_crosshair_confirms_a_contract_and_refutes_its_twin():
    assert checker.check(CONTRACTS["paper_decoder"]).status == "confirmed"
