"""Every search, with the bounds at which `audit`, `verify` and the trials of planted faults run it.

To add a search, add one entry here. `verify` runs the entries in this order.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, cast

from forebear_proofs._search import (
    boundaries,
    claims,
    guards,
    indexes,
    ladders,
    lower_bound,
    preconditions,
    questions,
    scale,
    schemes,
    skeletons,
    sweep,
    theorems,
    updates,
)
from forebear_proofs._search.enumeration import forest_count
from forebear_proofs._search.schemes import PADDED, search_adjacency, search_ancestry, search_numbering
from forebear_proofs._search.uses import AgainstFaults, InAudit, InVerify, Run, Search

LARGEST = 30
"""The most nodes that `verify` takes."""

# The largest size that gets each kind of check in `verify`.
_EVERY_ORDER, _EVERY_D_PLAIN, _PLAIN, _EVERY_D_COMPILED = 6, 8, 12, 16
_COMPILED_EFFORT = 0.002

_WITH_A_PROOF = ("paper", "compact", "tight")
_ONE_WAY: dict[str, Any] = {"orders": "one", "every_d": False}


def _forests(largest: int, smallest: int = 0) -> int:
    return sum(map(forest_count, range(smallest, largest + 1)))


def _exhaustive(search: Run, scheme: str, largest: int, effort_each: float, **how: object) -> list[InVerify]:
    """Plan a search through all forests of up to this size, if there are any. `tight` also runs padded."""
    smallest, forms = cast(int, how.get("smallest", 1)), [scheme, PADDED] if scheme == "tight" else [scheme]
    effort = _forests(largest, smallest) * effort_each
    return [InVerify(partial(search, form, largest, **how), effort) for form in forms if smallest <= largest]


def _under(wanted: str, plan: Callable[[int], InVerify]) -> Callable[[str, int], Sequence[InVerify]]:
    """Plan a search for one scheme alone."""
    return lambda scheme, up_to: [plan(up_to)] if scheme == wanted else []


def _small(up_to: int) -> int:
    """The size for searches that cost much for each forest."""
    return min(up_to, 5 + up_to // 4)


def _points(up_to: int) -> int:
    return min(2 + up_to // 10, 4)


def _induction(up_to: int) -> InVerify:
    size, level, starts = min(up_to, 3 + up_to // 6), min(2 + up_to // 2, 12), 1 + up_to // 4
    return InVerify(partial(claims.search_induction, size, level, starts), 6 * _forests(size) * level * starts)


def _skeletons(up_to: int) -> InVerify:
    size = 1 + min(up_to, 15) // 5
    return InVerify(partial(skeletons.search_skeletons, size, (8, 9) if up_to >= 10 else (8,)), 25 * 6**size)


def _updates(up_to: int) -> InVerify:
    size = min(up_to, 3 + up_to // 5)
    return InVerify(partial(updates.search_updates, size), 12 * size**2 * _forests(size))


def _walks(scheme: str, up_to: int) -> list[InVerify]:
    size = min(up_to, 7 + up_to // 20)
    return [InVerify(partial(questions.search_walks, size), 2**size / 16 * _forests(size))]


def _certificate(scheme: str, up_to: int) -> list[InVerify]:
    points = 3 + (up_to >= 10)
    return [InVerify(partial(schemes.search_certificate, min(up_to, 3), points), 2 * points**4)]


def _plain_and_compiled(name: str, title: str, plain: Run, compiled: Run) -> list[InAudit]:
    return [
        InAudit(f"plain_{name}", "any", title, plain, "sampled"),
        InAudit(f"compiled_{name}", "any", title, compiled, "sampled", compiles=True),
    ]


_ALL_PAIRS = (
    Search(
        [schemes.ancestry],
        audit=[
            InAudit(name, scheme, title, partial(search_ancestry, form, 6, orders=orders, check="full"))
            for name, scheme, form, orders, title in [
                ("paper_ordered_forests", "paper", "paper", "all", "Every ordered forest, taken literally."),
                ("compact_ordered_forests", "compact", "compact", "all", "Every ordered forest, taken literally."),
                ("padded_forests", "tight", PADDED, "some", "The ladder that deep families get, at every depth."),
            ]
        ],
        verify=lambda scheme, n: _exhaustive(
            search_ancestry, scheme, min(n, _EVERY_ORDER), 12, orders="all", check="full"
        ),
    ),
    # This comes early, so that one worker compiles the sweep while the others run plain code.
    Search(
        [sweep.agreement],
        verify=lambda scheme, n: (
            _exhaustive(sweep.search_agreement, scheme, _EVERY_ORDER, 10) if n > _EVERY_D_PLAIN else []
        ),
    ),
    Search(
        [schemes.ancestry],
        audit=[
            InAudit(f"{scheme}_{name}", scheme, title, partial(search_ancestry, scheme, size, **how))
            for names, name, title, size, how in [
                (["paper", "compact"], "small_forests", "Every small forest, at every depth bound.", 8, {}),
                (["paper", "compact"], "larger_forests", "Every larger forest.", 10, {"smallest": 9, **_ONE_WAY}),
                (["tight"], "forests", "Every small forest.", 10, _ONE_WAY),
                (["interval"], "small_forests", "Every small forest.", 8, {"every_d": False}),
            ]
            for scheme in names
        ],
        verify=lambda scheme, n: [
            *_exhaustive(search_ancestry, scheme, min(n, _EVERY_D_PLAIN), 10),
            *_exhaustive(search_ancestry, scheme, min(n, _PLAIN), 1.2, smallest=_EVERY_D_PLAIN + 1, **_ONE_WAY),
        ],
        faults=[
            AgainstFaults(detector, part, partial(search_ancestry, scheme, 6, orders="one", check=check))
            for detector, check in [("Certificate", "final"), ("Steps", "steps")]
            for part, scheme in [("paper", "paper"), ("ladders", "compact")]
        ],
    ),
    Search(
        [schemes.adjacency],
        audit=[
            InAudit(f"{each}_adjacency", each, "Adjacency labels of real forests.", partial(search_adjacency, each, n))
            for each, n in [("paper", 6), ("compact", 6), ("tight", 5)]
        ],
        verify=lambda scheme, n: _exhaustive(search_adjacency, scheme, min(n, 3 + n // 5), 25)[:1],  # never padded
        faults=[AgainstFaults("Other searches", "checks", partial(search_adjacency, "paper", 3))],
    ),
)

_THE_PAPERS_PROOF = (
    Search(
        [claims.observations],
        audit=[
            InAudit(
                "observations", "paper", "The sets $U_k(I)$, listed in full.", partial(claims.search_observations, 2, 4)
            )
        ],
        verify=_under(
            "paper",
            lambda n: InVerify(partial(claims.search_observations, 1 + (n >= 6), _points(n)), 10 * _points(n) ** 4),
        ),
    ),
    Search(
        [claims.side_by_side],
        audit=[
            InAudit(
                "composition",
                "paper",
                "All mappings, not only the marker's.",
                partial(claims.search_composition, 3, 2, 5),
            )
        ],
        verify=_under(
            "paper", lambda n: InVerify(partial(claims.search_composition, 3, 2, _points(n) + 1), 10 * _points(n) ** 3)
        ),
    ),
    Search(
        [claims.induction_step],
        audit=[
            InAudit(
                "induction", "paper", "The marker, at each level and start.", partial(claims.search_induction, 6, 5, 3)
            )
        ],
        verify=_under("paper", _induction),
        faults=[AgainstFaults("Other searches", "paper", partial(claims.search_induction, 3, 3, 1))],
    ),
    Search(
        [claims.spine],
        audit=[
            InAudit("spines", "paper", "The marker's spine against the definition.", partial(claims.search_spines, 9))
        ],
        verify=_under(
            "paper",
            lambda n: InVerify(partial(claims.search_spines, max(2, _small(n))), 5 * _forests(max(1, _small(n) - 1))),
        ),
    ),
    Search(
        [skeletons.rounding],
        audit=[InAudit("skeletons", "paper", "Trees large enough to round.", partial(skeletons.search_skeletons, 3))],
        verify=_under("paper", _skeletons),
        faults=[AgainstFaults("Large trees", "paper", partial(skeletons.search_skeletons, 2, (8,)))],
    ),
)

_THE_LADDERS = (
    Search(
        [ladders.ladder],
        audit=[
            InAudit(
                "precisions",
                "compact",
                "Ladders so coarse that tiny forests round.",
                partial(ladders.search_precisions, 7),
            )
        ],
        verify=_under(
            "compact", lambda n: InVerify(partial(ladders.search_precisions, _small(n)), 10 * _forests(_small(n)))
        ),
        faults=[AgainstFaults("Steps", "ladders", partial(ladders.search_precisions, 4))],
    ),
    Search(
        [ladders.coarse_ladder],
        audit=[
            InAudit(
                "coarse_ladders",
                "tight",
                "Ladders so coarse that tiny forests are padded and rounded.",
                partial(ladders.search_coarse_ladders, 6),
            )
        ],
        verify=_under(
            "tight", lambda n: InVerify(partial(ladders.search_coarse_ladders, _small(n)), 30 * _forests(_small(n)))
        ),
        faults=[AgainstFaults("Steps", "ladders", partial(ladders.search_coarse_ladders, 4))],
    ),
    Search(
        [ladders.fitted],
        audit=[
            InAudit("fitted", "compact", "The fitted ladder against its rivals.", partial(ladders.search_fitted, 9))
        ],
        verify=_under("compact", lambda n: InVerify(partial(ladders.search_fitted, _small(n)), _forests(_small(n)))),
        faults=[AgainstFaults("Other searches", "ladders", partial(ladders.search_fitted, 6))],
    ),
    Search(
        [ladders.tight_fit],
        audit=[
            InAudit(
                "tight_fitted",
                "tight",
                "The fitted ladder against its promises.",
                partial(ladders.search_fitted, 8, "tight"),
            )
        ],
        verify=_under(
            "tight", lambda n: InVerify(partial(ladders.search_fitted, _small(n), "tight"), 5 * _forests(_small(n)))
        ),
    ),
    Search(
        [ladders.large_fit],
        audit=[
            InAudit(
                "large_fits",
                "tight",
                "The same where there is more to choose.",
                partial(ladders.search_large_fits, "small", "deep", "shallow"),
                "sampled",
            )
        ],
        faults=[AgainstFaults("Other searches", "ladders", partial(ladders.search_large_fits, "small", "deep"))],
    ),
    Search(
        [schemes.ancestry],
        audit=[InAudit("paths", "tight", "Forests that it pads.", partial(ladders.search_paths, 35))],
        verify=_under("tight", lambda n: InVerify(partial(ladders.search_paths, 2 * n), n**3 / 4)),
        faults=[AgainstFaults("Large trees", "ladders", partial(ladders.search_paths, 11))],
    ),
)

_THE_THEOREMS = (
    Search(
        [schemes.numbering],
        audit=[
            InAudit(
                f"{scheme}_numbering",
                scheme,
                "The decoder against the spec's numbering.",
                partial(search_numbering, PADDED if scheme == "tight" else scheme, 12, 3),
            )
            for scheme in _WITH_A_PROOF
        ],
        verify=lambda scheme, n: [
            InVerify(partial(search_numbering, form, n, 3), 3 * n**2)
            for form in {"tight": [PADDED, "tight"], "interval": []}.get(scheme, [scheme])
        ],
        faults=[
            AgainstFaults("Other searches", part, partial(search_numbering, form, 3, 2))
            for part, form in [("paper", "paper"), ("ladders", "compact"), ("ladders", PADDED)]
        ],
    ),
    Search(
        [theorems.sizes],
        audit=[
            InAudit(
                f"{each}_sizes",
                each,
                "The decoders that are really built.",
                partial(theorems.search_bounds, each, 12, 40),
            )
            for each in _WITH_A_PROOF
        ],
        verify=lambda scheme, n: (
            [InVerify(partial(theorems.search_bounds, scheme, n, 3 * n), 3 * n**2)] if scheme in _WITH_A_PROOF else []
        ),
        faults=[
            AgainstFaults("Other searches", part, partial(theorems.search_bounds, scheme, 3, 6))
            for part, scheme in [("paper", "paper"), ("ladders", "compact"), ("ladders", "tight")]
        ],
    ),
    Search(
        [schemes.certificate],
        audit=[
            InAudit("certificate", "any", "Right labels and wrong ones.", partial(schemes.search_certificate, 3, 4))
        ],
        verify=_certificate,
        faults=[AgainstFaults("Other searches", "checks", partial(schemes.search_certificate, 2, 3))],
    ),
    Search(
        [theorems.lemma],
        audit=[InAudit("lemma", "any", "From graph to scheme and back.", theorems.search_lemma)],
        verify=lambda scheme, n: [InVerify(theorems.search_lemma, 100)],
    ),
    Search(
        [lower_bound.any_decoder],
        audit=[
            InAudit(
                "all_decoders",
                "any",
                "Every scheme there is, for tiny families.",
                partial(lower_bound.search_decoders, 3),
            )
        ],
        verify=lambda scheme, n: [InVerify(partial(lower_bound.search_decoders, min(n, 3)), 100)],
    ),
    Search(
        [lower_bound.forced],
        audit=[
            InAudit(
                "forced_labels", "any", "The proof, run on our markers.", partial(lower_bound.search_forced_labels, 10)
            )
        ],
        verify=lambda scheme, n: [InVerify(partial(lower_bound.search_forced_labels, min(n, 12)), 5 * n**2)],
    ),
)

_THE_PROGRAM = (
    Search(
        [updates.single_changes],
        audit=[InAudit("updates", "any", "Every single change.", partial(updates.search_updates, 5))],
        verify=_under("tight", _updates),
        faults=[AgainstFaults("Steps", "updates", partial(updates.search_updates, 3))],
    ),
    Search(
        [boundaries.says_no],
        audit=[
            InAudit(
                "boundaries", "any", "Cases on either side of each predicate.", boundaries.search_boundaries, "sampled"
            )
        ],
        faults=[AgainstFaults("Boundaries", "spec", boundaries.search_boundaries)],
    ),
    Search(
        [preconditions.malformed],
        audit=[InAudit("preconditions", "any", "Malformed arguments.", preconditions.search_preconditions, "sampled")],
        faults=[AgainstFaults("Guards", "preconditions", preconditions.search_preconditions)],
    ),
    Search(
        [guards.wrong_marker],
        audit=_plain_and_compiled(
            "wrong_markers",
            "A wrong marker, and a false step.",
            partial(guards.search_wrong_markers, "plain", "small", "deep"),
            partial(guards.search_wrong_markers, "compiled", "huge"),
        ),
        faults=[AgainstFaults("Guards", "checks", partial(guards.search_wrong_markers, "plain", "small"))],
    ),
    Search(
        [guards.false_hint],
        audit=[InAudit("hints", "any", "False hints for the certificate.", partial(guards.search_hints, 5))],
        faults=[AgainstFaults("Guards", "checks", partial(guards.search_hints, 5))],
    ),
    Search(
        [scale.answers],
        audit=_plain_and_compiled(
            "answers",
            "Answers, depths and adjacency labels.",
            partial(scale.search_answers, "plain", "small", "deep"),
            partial(scale.search_answers, "compiled", "huge", "abyssal"),
        ),
        faults=[AgainstFaults("Guards", "checks", partial(scale.search_answers, "plain", "small", "deep"))],
    ),
    # All schemes share one certificate, so large forests are damaged under only some.
    Search(
        [guards.damage],
        audit=_plain_and_compiled(
            "damage",
            "One wrong entry at a time.",
            partial(guards.search_damage, "plain", "small", "deep"),
            partial(guards.search_damage, "compiled", "huge", schemes=["paper", "tight"]),
        ),
        faults=[
            AgainstFaults(
                "Guards",
                "checks",
                partial(guards.search_damage, "plain", "small", "deep", "large", schemes=["interval"]),
            )
        ],
    ),
    Search(
        [scale.both_ways],
        audit=[
            InAudit(
                "both_ways",
                "any",
                "Plain beside compiled.",
                partial(scale.search_both_ways, "shallow"),
                "sampled",
                compiles=True,
            )
        ],
    ),
)

_THE_QUESTIONS = (
    Search(
        [questions.walk],
        audit=[
            InAudit(name, "any", "The kernel against the spec.", partial(questions.search_walks, 8, name))
            for name in questions.WALKS
        ],
        verify=_walks,
        faults=[AgainstFaults("Other searches", "walks", partial(questions.search_walks, 6))],
    ),
    Search(
        [questions.ranges],
        audit=[
            InAudit("ranges", "compact", "The ranges against the spec.", partial(questions.search_ranges, "compact", 8))
        ],
        verify=lambda scheme, n: _exhaustive(questions.search_ranges, scheme, min(n, 7 + n // 10), 3),
    ),
    Search(
        [questions.coarse_ranges],
        audit=[
            InAudit("coarse_ranges", "tight", "The same on coarse grids.", partial(questions.search_coarse_ranges, 6))
        ],
        verify=_under(
            "tight", lambda n: InVerify(partial(questions.search_coarse_ranges, min(n, 7)), 8 * _forests(min(n, 7)))
        ),
        faults=[AgainstFaults("Other searches", "ranges", partial(questions.search_coarse_ranges, 4))],
    ),
    Search(
        [indexes.small_index],
        audit=[InAudit("indexes", "tight", "An index's methods.", partial(indexes.search_indexes, "tight", 6))],
        verify=lambda scheme, n: _exhaustive(indexes.search_indexes, scheme, min(n, 5 + n // 6), 8)[:1],
    ),
    Search(
        [indexes.large_index],
        audit=_plain_and_compiled(
            "indexes",
            "The same, large or deep.",
            partial(indexes.search_large_indexes, "plain", "small", "deep"),
            partial(indexes.search_large_indexes, "compiled", "deep", "shallow", "large"),
        ),
    ),
    Search(
        [indexes.forgery],
        audit=[InAudit("forgeries", "tight", "One forged node.", partial(indexes.search_forgeries, "tight", 4))],
        faults=[AgainstFaults("Guards", "indexes", partial(indexes.search_forgeries, "tight", 2))],
    ),
)

# It takes longest, so it comes last.
_THE_SWEEP = Search(
    [schemes.ancestry, sweep.agreement],
    verify=lambda scheme, n: [
        run
        for smallest, largest, every_d, effort in [
            (_EVERY_D_PLAIN + 1, min(n, _EVERY_D_COMPILED), True, 20 * _COMPILED_EFFORT),
            (_EVERY_D_COMPILED + 1, n, False, 2 * _COMPILED_EFFORT),
        ]
        for run in _exhaustive(sweep.search_compiled, scheme, largest, effort, smallest=smallest, every_d=every_d)
    ],
)

SEARCHES = (*_ALL_PAIRS, *_THE_PAPERS_PROOF, *_THE_LADDERS, *_THE_THEOREMS, *_THE_PROGRAM, *_THE_QUESTIONS, _THE_SWEEP)

AUDITED = {use.name: use for search in SEARCHES for use in search.audit}
