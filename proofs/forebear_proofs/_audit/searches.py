"""The searches that the audit runs, by name. Each takes a few seconds; `forebear verify` goes further."""

from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple

from forebear_proofs import _search
from forebear_proofs._search.schemes import PADDED


class Search(NamedTuple):
    scheme: str
    title: str
    run: Callable[..., _search.Result]
    scope: Literal["bounded", "sampled"] = "bounded"
    compiles: bool = False


def _of_the_program(runs: str, forests: list[str], to_damage: list[str], schemes: list[str]) -> dict[str, Search]:
    """All schemes share one certificate, so large forests are damaged under only some."""
    searches = {
        "answers": ("Answers, depths and adjacency labels.", partial(_search.search_answers, runs, *forests)),
        "damage": ("One wrong entry at a time.", partial(_search.search_damage, runs, *to_damage, schemes=schemes)),
        "wrong_markers": ("A wrong marker, and a false step.", partial(_search.search_wrong_markers, runs, *to_damage)),
    }
    return {
        f"{runs}_{name}": Search("any", title, search, "sampled", compiles=runs == "compiled")
        for name, (title, search) in searches.items()
    }


def _of_a_scheme(scheme: str) -> dict[str, Search]:
    ancestry = partial(_search.search_ancestry, scheme)
    searches = {
        "ordered_forests": ("Every ordered forest, taken literally.", partial(ancestry, 6, orders="all", check="full")),
        "small_forests": ("Every small forest, at every depth bound.", partial(ancestry, 8)),
        "larger_forests": ("Every larger forest.", partial(ancestry, 10, smallest=9, orders="one", every_d=False)),
        "numbering": ("The decoder against the spec's numbering.", partial(_search.search_numbering, scheme, 12, 3)),
        "sizes": ("The decoders that are really built.", partial(_search.search_bounds, scheme, 12, 40)),
        "adjacency": ("Adjacency labels of real forests.", partial(_search.search_adjacency, scheme, 6)),
    }
    return {f"{scheme}_{name}": Search(scheme, *search) for name, search in searches.items()}


SEARCHES = {
    **_of_a_scheme("paper"),
    "observations": Search("paper", "The sets $U_k(I)$, listed in full.", partial(_search.search_observations, 2, 4)),
    "composition": Search(
        "paper", "All mappings, not only the marker's.", partial(_search.search_composition, 3, 2, 5)
    ),
    "spines": Search("paper", "The marker's spine against the definition.", partial(_search.search_spines, 9)),
    "induction": Search("paper", "The marker, at each level and start.", partial(_search.search_induction, 6, 5, 3)),
    "skeletons": Search("paper", "Trees large enough to round.", partial(_search.search_skeletons, 3)),
    **_of_a_scheme("compact"),
    "precisions": Search(
        "compact", "Ladders so coarse that tiny forests round.", partial(_search.search_precisions, 7)
    ),
    "fitted": Search("compact", "The fitted ladder against its rivals.", partial(_search.search_fitted, 9)),
    "tight_forests": Search(
        "tight", "Every small forest.", partial(_search.search_ancestry, "tight", 10, orders="one", every_d=False)
    ),
    "padded_forests": Search(
        "tight",
        "The ladder that deep families get, at every depth.",
        partial(_search.search_ancestry, PADDED, 6, check="full"),
    ),
    "paths": Search("tight", "Forests that it pads.", partial(_search.search_paths, 35)),
    "tight_numbering": Search(
        "tight", "The decoder against the spec's numbering.", partial(_search.search_numbering, PADDED, 12, 3)
    ),
    "tight_sizes": Search(
        "tight", "The decoders that are really built.", partial(_search.search_bounds, "tight", 12, 40)
    ),
    "tight_adjacency": Search(
        "tight", "Adjacency labels of real forests.", partial(_search.search_adjacency, "tight", 5)
    ),
    "coarse_ladders": Search(
        "tight",
        "Ladders so coarse that tiny forests are padded and rounded.",
        partial(_search.search_coarse_ladders, 6),
    ),
    "tight_fitted": Search(
        "tight", "The fitted ladder against its promises.", partial(_search.search_fitted, 8, "tight")
    ),
    "large_fits": Search(
        "tight",
        "The same where there is more to choose.",
        partial(_search.search_large_fits, "small", "deep", "shallow"),
        "sampled",
    ),
    "interval_small_forests": Search(
        "interval", "Every small forest.", partial(_search.search_ancestry, "interval", 8, every_d=False)
    ),
    "all_decoders": Search("any", "Every scheme there is, for tiny families.", partial(_search.search_decoders, 3)),
    "forced_labels": Search("any", "The proof, run on our markers.", partial(_search.search_forced_labels, 10)),
    "certificate": Search("any", "Right labels and wrong ones.", partial(_search.search_certificate, 3, 4)),
    "hints": Search("any", "False hints for the certificate.", partial(_search.search_hints, 5)),
    "lemma": Search("any", "From graph to scheme and back.", _search.search_lemma),
    "boundaries": Search("any", "Cases on either side of each predicate.", _search.search_boundaries, "sampled"),
    **_of_the_program("plain", ["small", "deep"], ["small", "deep"], []),
    "both_ways": Search("any", "Plain beside compiled.", partial(_search.search_both_ways, "shallow"), "sampled", True),
    **_of_the_program("compiled", ["huge", "abyssal"], ["huge"], ["paper", "tight"]),
}
