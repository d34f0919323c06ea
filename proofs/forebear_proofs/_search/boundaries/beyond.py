"""The boundaries of the predicates that are not in the paper."""

from collections.abc import Callable

from forebear_proofs._search.boundaries.cases import Arguments, Boundary, boundary
from forebear_proofs._search.boundaries.paper import CHERRY, EDGE, PAIR, PATH
from forebear_spec import bounds, certificate, compact, inequality, ladders, lower_bound, questions, tight, updates
from forebear_spec.intervals import Interval as I
from forebear_spec.ladders import Ladder, Rung

_INEQUALITY = [boundary(inequality.at_most, (3, 3), (4, 3)), boundary(inequality.below, (2, 3), (3, 3))]

_CERTIFICATE = [
    boundary(
        certificate.nests_in_parent,
        (I(1, 4), I(1, 3)),
        *((I(1, 4), child) for child in (I(1, 4), I(0, 2), I(3, 5), I(2, 2))),
    ),
    boundary(certificate.follows_sibling, (3, I(3, 4)), (4, I(3, 5)), (3, I(3, 3))),
    boundary(certificate.depth_follows_parent, (3, 4), (3, 3), (3, 5), (3, 4 + 2**8), (3, 4 + 2**16)),
    boundary(
        certificate.is_certified,
        (CHERRY, [I(0, 3), I(0, 1), I(1, 3)]),
        (CHERRY, [I(0, 3), I(0, 2), I(1, 3)]),
        (CHERRY, [I(0, 3), I(0, 1), I(1, 4)]),
        (EDGE, [I(0, 3), I(0, 1), I(1, 3)]),
        (PAIR, [I(0, 2), I(1, 3)]),
        (PAIR, [I(0, 2), I(3, 3)]),
    ),
]

# The lengths 1 and 2 on a grid of 1, then 3 and 4 on a grid of 2, then 6 and 8 on a grid of 4.
_RUNGS = (Rung(1, 1, 2), Rung(1, 2, 2), Rung(2, 4, 2))
_THREE_ROOTS = (-1, -1, -1)

_LADDERS = [
    boundary(
        ladders.is_well_formed,
        (Ladder(_RUNGS, 8),),
        (Ladder(_RUNGS, 9),),
        (Ladder(_RUNGS, 0),),
        (Ladder((*_RUNGS, Rung(2, 6, 2)), 8),),
        (Ladder((*_RUNGS, Rung(2, 2, 2)), 8),),
        *((Ladder((*_RUNGS, rung), 8),) for rung in (Rung(0, 4, 2), Rung(2, 0, 2), Rung(2, 4, 0))),
    ),
    boundary(
        ladders.is_laid_out,
        (Ladder(_RUNGS, 8), _THREE_ROOTS, {0: I(7, 8), 1: I(0, 3), 2: I(4, 7)}, -1),
        (Ladder(_RUNGS, 7), _THREE_ROOTS, {0: I(7, 8), 1: I(0, 3), 2: I(4, 7)}, -1),
        (Ladder(_RUNGS, 8), _THREE_ROOTS, {0: I(6, 7), 1: I(0, 3), 2: I(3, 6)}, -1),
        (Ladder(_RUNGS, 8), _THREE_ROOTS, {0: I(7, 8), 1: I(4, 7), 2: I(0, 3)}, -1),
        (Ladder(_RUNGS, 8), PAIR, {0: I(0, 1), 1: I(2, 5)}, -1),
        (Ladder(_RUNGS, 8), PAIR, {0: I(0, 1), 1: I(1, 1)}, -1),
        *((Ladder(_RUNGS, 8), EDGE, {0: I(0, stop), 1: I(0, 4)}, 0) for stop in (4, 5, 8)),
    ),
    boundary(ladders.length_covers_need, (6, 6), (7, 6)),
    boundary(ladders.length_is_least, (5, 8, 4), (4, 8, 4)),
    boundary(ladders.length_is_on_ladder, (6, 2, 6, 6), (4, 2, 6, 10), (12, 2, 6, 10), (7, 2, 6, 10)),
    boundary(ladders.rounding_is_cheap, (4, 8, 10), (4, 7, 9)),
    boundary(ladders.roots_fit_span, (6, 6), (7, 6)),
    boundary(ladders.grid_is_no_coarser, (4, 4), (5, 4)),
    boundary(ladders.start_is_on_grid, (8, 4), (9, 4), (6, 4)),
    boundary(ladders.padding_is_least, (5, 8, 4), (4, 8, 4)),
    boundary(ladders.child_is_shorter, (3, 4), (4, 4)),
]

_COMPACT = [
    boundary(
        compact.is_best_fit,
        (compact.Ladder(0, 4), PATH, range(3)),
        (compact.Ladder(0, 5), PATH, [3]),
        (compact.Ladder(2, 3), PATH, range(3)),
    ),
    boundary(compact.length_is_on_ladder, (4, 12, 2), (4, 14, 2), (4, 4, 2), (4, 11, 2)),
    boundary(bounds.compact_universe_is_small, (90, 5, 3), (91, 5, 3)),
    boundary(bounds.compact_labels_are_short, (7, 5, 3), (8, 5, 3)),
    boundary(bounds.compact_universal_graph_is_linear, (270, 5, 3), (271, 5, 3)),
]

_TIGHT = [
    boundary(tight.universe_is_small, (240, 5, 3), (241, 5, 3)),
    boundary(tight.labels_are_short, (8, 5, 3), (9, 5, 3)),
    boundary(tight.universal_graph_is_linear, (720, 5, 3), (721, 5, 3)),
    boundary(lower_bound.has_enough_labels, (5 + 2 + 1, 5, 3), (7, 5, 3)),
]

# Its 8 labels: 2·i is [i, i + 1), and 2·i + 1 is [i, i + 2), which for i = 3 is beyond the span.
_SHORT = Ladder(_RUNGS[:1], 4)
_FIVE_ROOTS = (-1,) * 5

_UPDATES = [
    boundary(updates.fits_bits, (_SHORT, 3), (_SHORT._replace(span=5), 3)),
    boundary(
        updates.are_right,
        (_SHORT, EDGE, [1, 2]),
        *((_SHORT, EDGE, labels) for labels in ([1, 4], [1, None], [7, 6], [1, 2, None])),
    ),
    boundary(updates.fits_afresh, (_SHORT, _FIVE_ROOTS[:4]), (_SHORT, _FIVE_ROOTS), (_SHORT, PATH)),
    boundary(updates.result_is_right, (_SHORT, EDGE, [1, 2]), (_SHORT, EDGE, [2, 1])),
    boundary(
        updates.right_labels_stay,
        (_SHORT, EDGE, [1, 2], [1, 2]),
        (_SHORT, EDGE, [1, 2], [1, 0]),
        (_SHORT, EDGE, [1, 2], None),
    ),
    boundary(updates.refusal_is_forced, (_SHORT, _FIVE_ROOTS, None), (_SHORT, _FIVE_ROOTS[:4], None)),
    boundary(updates.subtree_has_room, (6, 6), (7, 6)),
]

# The root 0 has the child 1, which has the children 2 and 3. Node 4 is another root.
_TWO_TREES = (-1, 0, 1, 1, -1)


def _about_two_trees(predicate: Callable[..., object], *cases: Arguments) -> Boundary:
    return boundary(predicate, *((_TWO_TREES, *case) for case in cases))


_QUESTIONS = [
    _about_two_trees(questions.is_at_or_above, (2, 2), (2, 1), (2, 3), (4, -1), (-1, -1)),
    _about_two_trees(questions.is_lineage, (2, [0, 1, 2]), (2, [0, 1]), (2, [1, 2]), (2, [1, 0, 2]), (-1, [4])),
    _about_two_trees(questions.is_common_ancestor, ([2, 3], 1), ([2, 3], 0), ([2, 3], -1), ([2, 4], 0), ([], 2)),
    _about_two_trees(
        questions.is_nearest, ([0, 1, 3], 2, 1), ([0, 1], 2, 0), ([1, 2], 2, 1), ([3], 2, 3), ([0], 2, -1)
    ),
    _about_two_trees(
        questions.is_total, *(([0, 1, 2, 2, -1], [1, 2, 4, 8, 16], 1, total) for total in (14, 12, 15, 10))
    ),
    _about_two_trees(questions.are_descendants, (0, [3, 1, 2]), (0, [1]), (1, [1, 2, 3]), (1, [2, 3, 3])),
    _about_two_trees(questions.is_subtree, (1, [3, 1, 2]), (1, [2, 3]), (1, [0, 1, 2, 3]), (1, [1, 2, 3, 3])),
    _about_two_trees(questions.are_ancestors, (2, [1, 0]), (2, [1]), (2, [0, 1, 2]), (2, [0, 1, 1])),
]

BOUNDARIES = [*_INEQUALITY, *_CERTIFICATE, *_LADDERS, *_COMPACT, *_TIGHT, *_UPDATES, *_QUESTIONS]
