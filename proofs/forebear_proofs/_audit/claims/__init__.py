"""Every claim, by its id, each after those that it rests on."""

from forebear_proofs._audit.claims import beyond, paper

PARTS = {"The paper's scheme": paper.CLAIMS, "The compact scheme": beyond.COMPACT, "The program": beyond.PROGRAM}

CLAIMS = {claim.id: claim for claims in PARTS.values() for claim in claims}
