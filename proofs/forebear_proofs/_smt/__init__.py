"""Z3 on the arithmetic of both proofs, for all integers. `lemmas` states it and `prover` decides it."""
