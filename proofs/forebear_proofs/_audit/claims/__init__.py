"""Every claim, by its id, each after those that it rests on."""

from forebear_proofs._audit.claims import certificate, ladders, paper, program, questions, updates

PARTS = {
    "The paper's scheme": paper.CLAIMS,
    "Any ladder": ladders.ANY_LADDER,
    "The compact scheme": ladders.COMPACT,
    "The tight scheme": ladders.TIGHT,
    "The certificate": certificate.CLAIMS,
    "The program": (*program.CLAIMS, *updates.CLAIMS),
    "The questions": questions.CLAIMS,
}

CLAIMS = {claim.id: claim for claims in PARTS.values() for claim in claims}
