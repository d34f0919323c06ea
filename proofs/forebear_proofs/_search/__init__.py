"""Searches for counterexamples. Each takes its bounds, runs in this process, and returns a `Result`.

Each also takes `first_only=True`, to stop at the first counterexample. The implementation is looked up at every call,
so a search sees a function that has been patched. Only `sweep`, `scale` and `guards` run compiled code.
"""

from forebear_proofs._search.boundaries import search_boundaries
from forebear_proofs._search.claims import search_composition, search_induction, search_observations, search_spines
from forebear_proofs._search.guards import search_damage, search_hints, search_wrong_markers
from forebear_proofs._search.ladders import (
    search_coarse_ladders,
    search_fitted,
    search_large_fits,
    search_paths,
    search_precisions,
)
from forebear_proofs._search.lower_bound import search_decoders, search_forced_labels
from forebear_proofs._search.result import Counterexample, Result
from forebear_proofs._search.scale import search_answers, search_both_ways
from forebear_proofs._search.schemes import search_adjacency, search_ancestry, search_certificate, search_numbering
from forebear_proofs._search.skeletons import search_skeletons
from forebear_proofs._search.theorems import search_bounds, search_lemma

__all__ = [
    "Counterexample",
    "Result",
    "search_adjacency",
    "search_ancestry",
    "search_answers",
    "search_both_ways",
    "search_boundaries",
    "search_bounds",
    "search_certificate",
    "search_coarse_ladders",
    "search_composition",
    "search_damage",
    "search_decoders",
    "search_fitted",
    "search_forced_labels",
    "search_hints",
    "search_induction",
    "search_large_fits",
    "search_lemma",
    "search_numbering",
    "search_observations",
    "search_paths",
    "search_precisions",
    "search_skeletons",
    "search_spines",
    "search_wrong_markers",
]
