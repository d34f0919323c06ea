"""The paper's argument, one claim for each step, with the repairs of the errata."""

from forebear_proofs._audit.claim import COQ, CROSSHAIR, SEARCH, Z3, Claim
from forebear_spec import adjacency, bounds, composition, induction, schemes, spines, step, universe

CLAIMS = (
    Claim(
        "baseline",
        "Plain intervals",
        "The introduction",
        "Numbered in preorder, each node and its descendants make an interval. These decide ancestry at any depth "
        "with $n^2$ labels, which is $2·log n$ bits.",
        spot=(2.5, 6),
        rests_on="",
        spec=(),
        evidence={COQ: "interval_ancestry", SEARCH: "interval_small_forests"},
        settled_by=(COQ,),
    ),
    Claim(
        "stretch",
        "The room of a node",
        "Section 3, the definition of $c_i$",
        "At level $k$ a node is given $c_k = 1 + 1/1^2 + … + 1/k^2$ points of room. Always $1 ≤ c_k < 3$, so the "
        "$⌊c_k·|F|⌋$ points of a forest of at most $n$ nodes fit on the line $[1, 3n)$.",
        spot=(2, 0),
        rests_on="",
        spec=(
            universe.stretch,
            universe.budget,
            bounds.stretch_leaves_room,
            bounds.stretch_is_below_three,
            step.interval_ends_on_line,
        ),
        evidence={
            COQ: "stretch_is_bounded",
            Z3: "stretch_is_at_least_one stretch_leaves_room stretch_is_below_three forest_fits_on_line",
            CROSSHAIR: "scaled_is_the_floor",
            SEARCH: "paper_sizes induction",
        },
        settled_by=(Z3,),
    ),
    Claim(
        "numbering",
        "The numbering of U",
        "Section 3, the triplets and their intervals",
        "Each integer $ν$ of $U$ is the number of exactly one triplet $(i, h, j)$: $ν = Γ_{i−1} + h·J_i + j$, and at "
        "level 0, $ν = h$. With $j ≥ 1$ it stands for the interval $[x_i·h, x_i·(h + j))$, and at level 0 for the "
        "point $h$. Neither is empty.",
        spot=(0, 0),
        rests_on="",
        spec=(
            universe.start_count,
            universe.length_count,
            universe.grid_step,
            universe.level_end,
            universe.is_triplet,
            universe.label_of,
            universe.interval_of,
        ),
        evidence={
            COQ: "numbering",
            Z3: "grid_is_positive triplets_name_points triplets_stay_in_their_level triplets_have_their_own_numbers",
            CROSSHAIR: "numbering_is_undone numbering_leaves_no_gap interval_is_on_its_grid paper_decoder",
            SEARCH: "paper_numbering paper_sizes",
        },
        settled_by=(COQ,),
    ),
    Claim(
        "observations",
        "The four observations",
        "Section 3, before Claim 3.1",
        "$U_k(I)$ holds the triplets of level at most $k$ whose interval lies in $I$. Disjoint intervals share no "
        "triplet, and a triplet stays in the set when $I$ widens, when it is joined with any other interval, or when "
        "$k$ grows.",
        spot=(0, 1),
        rests_on="numbering",
        spec=(
            universe.is_within,
            composition.disjoint_intervals_share_no_label,
            composition.union_keeps_labels,
            composition.wider_interval_keeps_labels,
            composition.higher_level_keeps_labels,
        ),
        evidence={
            COQ: "observations observations_apply",
            Z3: "disjoint_intervals_share_no_label wider_and_higher_keep_labels",
            SEARCH: "observations",
        },
        settled_by=(COQ,),
    ),
    Claim(
        "composition",
        "Claim 3.1: composition",
        "Section 3, Definition 1 and the first claim (3.2 in the typeset paper)",
        "An ancestry mapping gives $u$ an interval that properly contains that of $v$ exactly when $u$ is an ancestor "
        "of $v$. If separate forests $F_1, …, F_t$ have such mappings into $U_k(I_1), …, U_k(I_t)$, and the $I_i$ are "
        "disjoint parts of $I$, then together they are one into $U_k(I)$.",
        spot=(0, 2),
        rests_on="observations",
        spec=(
            composition.is_ancestry_mapping,
            composition.maps_into,
            composition.are_composable,
            composition.composition_holds,
            composition.part_follows_the_last,
            composition.part_ends_in_time,
        ),
        evidence={
            COQ: "composition",
            Z3: "parts_in_order_are_disjoint separate_parts_are_unrelated",
            SEARCH: "composition induction",
        },
        settled_by=(COQ,),
    ),
    Claim(
        "splitting",
        "Splitting a forest",
        "Section 3, the base and the two cases of the induction",
        "At level 0 a forest is one node, and has a point. The rooms of two forests add up to no more "
        "than the room of both together, and no room shrinks as the level grows. If, at level $k + 1$, one tree "
        "has more than $2^k$ nodes, the rest has at most $2^k$, and fits beside it at level $k$.",
        spot=(1, 2),
        rests_on="",
        spec=(step.size_fits_level, step.interval_has_room, step.tree_is_big, step.floors_add_up),
        evidence={
            Z3: "one_node_has_a_point floors_add_up big_tree_leaves_room lower_level_needs_less",
            SEARCH: "induction",
        },
        settled_by=(Z3,),
    ),
    Claim(
        "spine",
        "Separator and spine",
        "Section 3, the decomposition of $T$",
        "Each tree $T$ has a node whose removal leaves pieces of at most $|T|/2$ nodes; if it has two, take the upper. "
        "The spine is the path $v_1, …, v_{d′}$ from there to the root. If $1 < |T| ≤ 2^{k+1}$, then $d′ < d$, and "
        "each tree of the forest $F_i$ that hangs from $v_i$ has at most $2^k$ nodes.",
        spot=(1, 0),
        rests_on="",
        spec=(
            spines.is_separator,
            spines.has_one_separator_or_two_adjacent,
            spines.spine,
            spines.spine_decomposes,
            step.piece_is_at_most_half,
            step.separator_is_the_upper_one,
            step.spine_is_short,
            step.spine_and_forests_make_the_tree,
        ),
        evidence={COQ: "separators spine_decomposes spine_is_heavy", Z3: "pieces_are_small", SEARCH: "spines"},
        settled_by=(COQ,),
    ),
    Claim(
        "blocks",
        "The blocks fit in I",
        "Section 3, the intervals $I_1, …, I_{d′}$",
        "On the grid of step $x = x_{k+1}$, start at the first cell $h_1$ within $I$ and give each $F_i$ a block of "
        "$h̄_i$ cells, the fewest that exceed its room. Each block keeps up the bound "
        "$ĥ_i·x ≤ i·(x − 1) + ⌊c_k·|T_i|⌋$, where $T_i$ is the subtree of $v_i$. If it holds at the root and "
        "$d′ < d$, at most $d·(x − 1)$ points are wasted. A tree of more than $2^k$ nodes gains at least that much "
        "from $c_k$ to $c_{k+1}$, so the blocks end within $I$.",
        spot=(1.5, 1),
        rests_on="spine stretch",
        spec=(
            step.first_cell_is_inside,
            step.first_cell_is_least,
            step.block_exceeds_its_forest,
            step.block_is_least,
            step.rounding_wastes_little,
            step.waste_is_within_slack,
            step.slack_pays_for_waste,
            step.blocks_fit,
        ),
        evidence={
            Z3: "marker_rounds_as_specified blocks_stay_tight rounding_wastes_little waste_is_within_slack "
            "slack_pays_for_waste blocks_fit",
            CROSSHAIR: "first_cell block_cells paper_marker_where_it_rounds",
            SEARCH: "skeletons",
        },
        settled_by=(Z3,),
    ),
    Claim(
        "triplets",
        "The spine's labels",
        "Section 3, the end of the induction",
        "The spine node $v_i$ gets the triplet $(k + 1, h_1, ĥ_i)$, where $ĥ_i = h̄_1 + … + h̄_i$. Given $d′ < d$ "
        "and that bound on $ĥ_i$, it is in $U$, since $h_1 < H_{k+1}$ and $ĥ_i < J_{k+1}$. Each block makes "
        "$ĥ_i$ grow.",
        spot=(2, 2),
        rests_on="blocks",
        spec=(
            step.interval_starts_on_line,
            step.first_cell_is_numbered,
            step.cells_are_numbered,
            step.spine_intervals_nest,
        ),
        evidence={
            COQ: "spine_labels",
            Z3: "block_holds_its_forest grid_is_coarse_enough starts_are_whole first_cell_is_numbered "
            "room_takes_few_cells cells_are_numbered",
            CROSSHAIR: "paper_marker_where_it_rounds",
            SEARCH: "skeletons",
        },
        settled_by=(Z3,),
    ),
    Claim(
        "induction",
        "Claim 3.2: induction",
        "Section 3, the second claim (3.3 in the typeset paper)",
        "Let $k ≤ log n$. A forest of at most $2^k$ nodes and depth at most $d$ has an ancestry mapping into $U_k(I)$, "
        "for every interval $I ⊆ [1, 3n)$ of at least $⌊c_k·|F|⌋$ points. By the stronger claim, it is enough that "
        "each tree has at most $2^k$ nodes.",
        spot=(1, 3),
        rests_on="composition splitting triplets",
        spec=(
            step.depth_is_bounded,
            induction.case_of,
            induction.has_room,
            induction.claim_applies,
            induction.stronger_claim_applies,
            induction.is_embedded,
            induction.induction_holds,
        ),
        evidence={
            COQ: "induction_on_levels stronger_claim",
            CROSSHAIR: "paper_marker_on_small_forests",
            SEARCH: "induction paper_ordered_forests skeletons",
        },
        settled_by=(COQ,),
    ),
    Claim(
        "size",
        "The size of U",
        "Section 3, after the definition of $Γ_i$, without the constant",
        f"With $N$ the next power of two from $n$, every label is below $Γ ≤ {bounds.PAPER_CONSTANT}·N·d^2$.",
        spot=(3, 1),
        rests_on="stretch",
        spec=(universe.universe, bounds.universe_is_small),
        evidence={
            COQ: "paper_size",
            Z3: "few_lengths few_starts products_keep_order level_is_small room_is_handed_on levels_leave_room "
            "universe_is_small",
            SEARCH: "paper_sizes",
        },
        settled_by=(COQ, Z3),
    ),
    Claim(
        "ancestry",
        "The main theorem",
        "Section 3, its theorem",
        "One decoder, which knows only $n$ and $d$, tells from two labels whether one node is an ancestor of the "
        "other, in every forest of at most $n$ nodes and depth at most $d$. A label takes $log n + 2·log d + O(1)$ "
        "bits.",
        spot=(2, 4),
        rests_on="induction size",
        spec=(
            schemes.decides_ancestry,
            schemes.is_ancestry_scheme,
            schemes.label_size,
            bounds.ancestry_labels_are_short,
        ),
        evidence={
            COQ: "paper_ancestry paper_bits example_forest",
            Z3: "ancestry_labels_are_short",
            CROSSHAIR: "containment",
            SEARCH: "paper_ordered_forests paper_small_forests paper_larger_forests paper_sizes",
        },
        settled_by=(COQ,),
    ),
    Claim(
        "adjacency",
        "Adjacency labels",
        "Section 4, its theorem",
        "A parent is an ancestor that is one level higher. So a label that also holds the depth tells neighbours, in "
        "$log n + 3·log d + O(1)$ bits.",
        spot=(1.5, 5),
        rests_on="ancestry",
        spec=(
            adjacency.is_parent,
            adjacency.parent_is_nearest_ancestor,
            adjacency.adjacency_label,
            adjacency.decides_adjacency,
            bounds.adjacency_labels_are_short,
        ),
        evidence={
            COQ: "adjacency_from_ancestry any_scheme_gives_adjacency paper_adjacency paper_bits",
            Z3: "adjacency_label_splits adjacency_labels_are_short",
            SEARCH: "paper_adjacency paper_sizes",
        },
        settled_by=(COQ,),
    ),
    Claim(
        "lemma",
        "Schemes are graphs",
        "Section 4, the lemma of Kannan, Naor and Rudich",
        "A family of graphs has an adjacency scheme with distinct labels of $k$ bits exactly when some graph of $2^k$ "
        "vertices holds each of them as an induced subgraph.",
        spot=(0.5, 5),
        rests_on="",
        spec=(
            adjacency.is_adjacency_scheme,
            adjacency.is_universal,
            adjacency.graph_from_scheme,
            adjacency.scheme_from_graph,
        ),
        evidence={COQ: "schemes_are_graphs", SEARCH: "lemma"},
        settled_by=(COQ,),
    ),
    Claim(
        "universal-graph",
        "The universal graph",
        "Section 4, the corollary",
        "For constant $d$, one graph of $O(n)$ vertices holds every forest of at most $n$ nodes and depth at most $d$ "
        "as an induced subgraph.",
        spot=(1, 6),
        rests_on="adjacency lemma",
        spec=(adjacency.is_induced_by, bounds.universal_graph_is_linear),
        evidence={
            COQ: "paper_universal_graph",
            Z3: "universal_graph_is_linear",
            SEARCH: "paper_adjacency paper_sizes",
        },
        settled_by=(COQ,),
    ),
)
