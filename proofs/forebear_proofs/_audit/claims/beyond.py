"""The claims that are not in the paper: the compact scheme, and why the program may be believed."""

from forebear_proofs._audit.claim import COQ, CROSSHAIR, LINK, SEARCH, Z3, Claim
from forebear_spec import bounds, certificate, compact, universe

_OURS = "Not in the paper"

COMPACT = (
    Claim(
        "ladder",
        "The ladder of lengths",
        _OURS,
        "With $t$ a power of two, tier 0 holds the lengths 1 to $t$, tier 1 the next $t$ multiples of 2, tier 2 the "
        "next $t$ multiples of 4, and so on. A need that is rounded up to the grid of the first tier that reaches it "
        "is a length of that tier, and has grown by a factor of at most $1 + 1/t$.",
        spot=(4.5, 0),
        rests_on="",
        spec=(
            compact.shortest,
            compact.tier_of,
            compact.length_covers_need,
            compact.length_is_least,
            compact.length_is_on_ladder,
            compact.rounding_is_cheap,
        ),
        evidence={
            Z3: "first_tier_is_exact tiers_adjoin rounding_meets_the_need rounding_lands_on_ladder quotient_is_unique "
            "rounding_is_cheap_on_fine_grids rounding_is_cheap_on_coarse_grids",
            CROSSHAIR: "rounded_length tier_is_the_first_that_fits",
            SEARCH: "precisions",
        },
        settled_by=(Z3,),
    ),
    Claim(
        "layout",
        "The compact layout",
        _OURS,
        "A node's length covers its children, and is longer than each. Laid side by side from its start, coarsest "
        "grid first, they all start on their own grids. So at any precision, and in any span that holds the roots, "
        "each interval has a label, and the labels decide ancestry.",
        spot=(4, 1),
        rests_on="ladder",
        spec=(
            compact.need_of,
            compact.is_laid_out,
            compact.child_is_shorter,
            compact.grid_is_no_coarser,
            compact.start_is_on_grid,
            compact.label_of,
            compact.interval_of,
        ),
        evidence={
            COQ: "compact_fitted",
            Z3: "parent_is_longer starts_stay_on_grid",
            CROSSHAIR: "compact_marker_on_small_forests compact_decoder",
            SEARCH: "precisions compact_numbering",
        },
        settled_by=(COQ,),
    ),
    Claim(
        "compact-size",
        "Few compact labels",
        _OURS,
        "A span of $s$ points has at most $2t·s$ labels. Each level above the leaves costs one factor $1 + 1/t$ of "
        f"span, so with $t$ near $d$ there are at most ${bounds.COMPACT_CONSTANT}·n·d$ labels.",
        spot=(5, 1),
        rests_on="ladder",
        spec=(compact.row_count, compact.universe_size, compact.family_ladder, bounds.compact_universe_is_small),
        evidence={
            COQ: "compact_fitted_size compact_size",
            Z3: "each_level_costs_one_factor tier_has_few_rows tiers_leave_room compact_universe_is_few_spans",
            SEARCH: "compact_sizes",
        },
        settled_by=(COQ,),
    ),
    Claim(
        "compact-ancestry",
        "The compact theorem",
        _OURS,
        "One ladder serves every forest of at most $n$ nodes and depth at most $d$. Its labels decide ancestry in "
        "$log n + log d + 2.59$ bits, rounded up.",
        spot=(4.5, 2),
        rests_on="layout compact-size",
        spec=(compact.roots_fit_span, bounds.compact_labels_are_short),
        evidence={
            COQ: "compact_ancestry compact_size",
            Z3: "compact_labels_are_short",
            SEARCH: "compact_ordered_forests compact_small_forests compact_larger_forests compact_sizes",
        },
        settled_by=(COQ,),
    ),
    Claim(
        "compact-graph",
        "The compact graph",
        _OURS,
        "With the depth joined to them, compact labels tell neighbours, and are the vertices of a universal graph of "
        f"order at most ${bounds.COMPACT_CONSTANT}·n·d^2$.",
        spot=(4, 3),
        rests_on="compact-ancestry",
        spec=(bounds.compact_universal_graph_is_linear,),
        evidence={
            COQ: "compact_adjacency compact_universal_graph",
            Z3: "compact_universal_graph_is_linear",
            SEARCH: "compact_adjacency compact_sizes",
        },
        settled_by=(COQ,),
    ),
    Claim(
        "fitted",
        "The best fit",
        _OURS,
        "Fitted to one forest, the scheme picks the precision with the fewest labels. Only their number depends on "
        "this claim: any precision gives right answers.",
        spot=(5, 3),
        rests_on="compact-ancestry",
        spec=(compact.span_of, compact.is_best_fit),
        evidence={SEARCH: "fitted"},
    ),
)

PROGRAM = (
    Claim(
        "certificate",
        "The certificate",
        _OURS,
        "If each interval is non-empty and properly inside its parent's, and siblings and roots are disjoint, then "
        "all $n^2$ answers are right. Both markers always meet this, and no labeling is returned before it has passed.",
        spot=(5, 5),
        rests_on="",
        spec=(certificate.nests_in_parent, certificate.follows_sibling, certificate.is_certified),
        evidence={
            COQ: "certificate_suffices certificate_suffices_in_forest paper_certified compact_certified "
            "example_certificate",
            Z3: "nesting_is_a_strict_order siblings_in_order_are_disjoint",
            CROSSHAIR: "certificate_is_sound",
            SEARCH: "certificate",
        },
        settled_by=(COQ,),
    ),
    Claim(
        "python",
        "The Python is right",
        _OURS,
        "The Python markers and decoders compute what the theorems speak of: the same integers as the Coq functions, "
        "with a fraction in place of $c_k$ that has the same floors. This is tested and not proved, so each result is "
        "also certified.",
        spot=(4.5, 6),
        rests_on="ancestry compact-ancestry certificate",
        spec=(universe.scaled, universe.has_same_floors),
        evidence={LINK: "small_forests large_forests"},
    ),
)
