"""The Coq development, seen from Python: `check_proofs` builds it, and `compare_with_python` ties it to the code.

Both work in a temporary folder, and answer "not run" where Coq is missing.
"""

from forebear_proofs._coq.link import Comparison, Mismatch, compare_with_python
from forebear_proofs._coq.theorems import ProofRun, Theorem, check_proofs

__all__ = ["Comparison", "Mismatch", "ProofRun", "Theorem", "check_proofs", "compare_with_python"]
