"""The boundaries of the predicates that are not in the paper."""

from forebear_proofs._search.boundaries.cases import boundary
from forebear_proofs._search.boundaries.paper import CHERRY, EDGE, PAIR, PATH
from forebear_spec import bounds, certificate, compact, inequality
from forebear_spec.intervals import Interval as I

_INEQUALITY = [boundary(inequality.at_most, (3, 3), (4, 3)), boundary(inequality.below, (2, 3), (3, 3))]

_CERTIFICATE = [
    boundary(
        certificate.nests_in_parent,
        (I(1, 4), I(1, 3)),
        *((I(1, 4), child) for child in (I(1, 4), I(0, 2), I(3, 5), I(2, 2))),
    ),
    boundary(certificate.follows_sibling, (3, I(3, 4)), (4, I(3, 5)), (3, I(3, 3))),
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

_COMPACT = [
    boundary(
        compact.is_laid_out,
        (compact.Ladder(1, 2), CHERRY, {0: I(0, 2), 1: I(0, 1), 2: I(1, 2)}, 0),
        (compact.Ladder(1, 2), CHERRY, {0: I(0, 2), 1: I(1, 2), 2: I(0, 1)}, 0),
        (compact.Ladder(1, 4), CHERRY, {0: I(0, 4), 1: I(0, 1), 2: I(1, 2)}, 0),
        (compact.Ladder(1, 1), CHERRY, {0: I(0, 2), 1: I(0, 1), 2: I(1, 2)}, -1),
    ),
    boundary(
        compact.is_best_fit,
        (compact.Ladder(0, 4), PATH, range(3)),
        (compact.Ladder(0, 5), PATH, [3]),
        (compact.Ladder(2, 3), PATH, range(3)),
    ),
    boundary(compact.length_covers_need, (6, 6), (7, 6)),
    boundary(compact.length_is_least, (5, 8, 4), (4, 8, 4)),
    boundary(compact.length_is_on_ladder, (4, 12, 2), (4, 14, 2), (4, 4, 2), (4, 11, 2)),
    boundary(compact.rounding_is_cheap, (4, 8, 10), (4, 7, 9)),
    boundary(compact.roots_fit_span, (6, 6), (7, 6)),
    boundary(compact.grid_is_no_coarser, (4, 4), (5, 4)),
    boundary(compact.start_is_on_grid, (8, 4), (9, 4), (6, 4)),
    boundary(compact.child_is_shorter, (3, 4), (4, 4)),
    boundary(bounds.compact_universe_is_small, (90, 5, 3), (91, 5, 3)),
    boundary(bounds.compact_labels_are_short, (7, 5, 3), (8, 5, 3)),
    boundary(bounds.compact_universal_graph_is_linear, (270, 5, 3), (271, 5, 3)),
]

BOUNDARIES = [*_INEQUALITY, *_CERTIFICATE, *_COMPACT]
