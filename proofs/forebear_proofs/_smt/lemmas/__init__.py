"""Every lemma, by name, each after those that it uses. They can be listed and run on integers without Z3."""

from forebear_proofs._smt.lemma import Lemma
from forebear_proofs._smt.lemmas import compact, constants, inductive_step, labels, ladders, tight

LEMMAS = {
    lemma.name: lemma
    for module in (constants, inductive_step, labels, ladders, compact, tight)
    for lemma in vars(module).values()
    if isinstance(lemma, Lemma)
}
