"""Why the program may be believed. Here only a theorem about the Python settles a claim for Coq."""

from forebear._core import arithmetic, decoding, numbering, shape
from forebear._core.certificate import check_labels, first_loose, first_unchained
from forebear._schemes import interval
from forebear._schemes.ladders import marker as ladder_marker
from forebear._schemes.paper import marker as paper_marker
from forebear_proofs._audit.assertions import Assertions
from forebear_proofs._audit.claim import COQ, CROSSHAIR, OURS, SEARCH, TABLES, Claim
from forebear_spec import certificate, compact, composition, ladders, step, universe

_AS_A_KERNEL = (
    "Like every theorem about a kernel, this assumes that an array which it writes shares no memory with another of "
    "its arguments, which is not checked. It also assumes that compiled code computes in signed 64-bit words, which "
    "is checked at each compilation, and that the arguments fit those words."
)
_LIMITS_OF_A_MARKER = (
    "A forest has at most 500 million nodes, as everywhere in the program. The Python that builds the tables is only "
    "sampled. That the decoder accepts the scheme's table is not proved, but checked whenever a table is built. "
    "The invariants are the predicates that are listed below. The audit fails unless the marker requires each of them "
    "somewhere, but it does not count the places."
)
_AROUND_A_MARKER = "python-forest python-numbering python-certificate"

_OF_EVERY_MARKER = composition.part_follows_the_last, composition.part_ends_in_time
_OF_THE_PAPERS_MARKER = (
    *_OF_EVERY_MARKER,
    step.depth_is_bounded,
    step.size_fits_level,
    step.interval_has_room,
    step.interval_starts_on_line,
    step.interval_ends_on_line,
    step.tree_is_big,
    step.floors_add_up,
    step.piece_is_at_most_half,
    step.separator_is_the_upper_one,
    step.first_cell_is_inside,
    step.first_cell_is_least,
    step.first_cell_is_numbered,
    step.block_exceeds_its_forest,
    step.block_is_least,
    step.spine_intervals_nest,
    step.spine_is_short,
    step.spine_and_forests_make_the_tree,
    step.rounding_wastes_little,
    step.waste_is_within_slack,
    step.slack_pays_for_waste,
    step.blocks_fit,
    step.cells_are_numbered,
)
_OF_THE_LADDERS_MARKER = (
    *_OF_EVERY_MARKER,
    ladders.length_is_least,
    ladders.length_is_on_ladder,
    ladders.rounding_is_cheap,
    ladders.length_covers_need,
    ladders.start_is_on_grid,
    ladders.padding_is_least,
    ladders.roots_fit_span,
    ladders.grid_is_no_coarser,
    ladders.child_is_shorter,
)

CLAIMS = (
    Claim(
        "arithmetic",
        "The arithmetic",
        OURS,
        "As plain Python, the functions without a loop that round by division, number a row and a column, give them "
        "their interval and compare two non-empty intervals do so rightly, on integers of any size.",
        spot=(0, 8),
        rests_on="",
        spec=(universe.scaled,),
        evidence={
            CROSSHAIR: "first_cell block_cells scaled_is_the_floor numbering_is_undone "
            "numbering_leaves_no_gap interval_is_on_its_grid containment"
        },
        settled_by=(CROSSHAIR,),
        kernels=(
            arithmetic.cells_covering,
            arithmetic.cells_exceeding,
            arithmetic.label_at,
            arithmetic.row_and_column,
            arithmetic.start_and_stop,
            arithmetic.encloses,
        ),
    ),
    Claim(
        "python-decoder",
        "The Python decoder",
        OURS,
        "On any table that they accept, and with arrays of wide enough types, the decoder's kernels give each label "
        "the interval that the index format's rule gives it, and take no other integer for a label. Given two labels, "
        "they answer “ancestor” exactly when the first interval properly contains the second.",
        spot=(0, 9),
        rests_on="arithmetic",
        spec=(universe.is_label, universe.triplet_of),
        evidence={
            COQ: "python_decoding_is_the_rule example_decoding",
            CROSSHAIR: "paper_decoder compact_decoder tight_decoder",
            SEARCH: "paper_numbering compact_numbering tight_numbering",
        },
        settled_by=(COQ,),
        kernels=(decoding.compare_all, decoding.decode_all),
        limits="The comparison, encloses, is proved only on the intervals of real labels. An array that holds any "
        "other integer is refused, but the position that the error names is not proved.",
    ),
    Claim(
        "python-forest",
        "Cycles are found",
        OURS,
        "Given up to 500 million parents, each a node or −1, and arrays that are large enough, the survey lists all "
        "the nodes exactly when they form no cycle, and then it finds their true depths.",
        spot=(2.5, 8),
        rests_on="",
        spec=(),
        evidence={COQ: "python_finds_cycles example_cycle"},
        settled_by=(COQ,),
        kernels=(shape.survey,),
    ),
    Claim(
        "python-numbering",
        "No marker is trusted",
        OURS,
        "Whatever tier, row and column a marker gives a node, the numbering either refuses them, or gives the integer "
        "in which the format's rule finds exactly those three, provided that the array of labels can hold it.",
        spot=(3.7, 8),
        rests_on="",
        spec=(),
        evidence={COQ: "python_numbering_trusts_no_marker example_numbering", SEARCH: "preconditions"},
        settled_by=(COQ,),
        kernels=(numbering.number_all,),
    ),
    Claim(
        "python-certificate",
        "The Python certificate",
        OURS,
        "Take any table, labels, parents, depths and hint, and arrays of wide enough types to work in. If the check "
        "accepts them, then the depths are true and within their bound, and the decoder's kernel answers “ancestor” "
        "for exactly the ancestor pairs. The same holds if the check's parts all accept, each in a thread of its own.",
        spot=(5, 8),
        rests_on="certificate",
        spec=(certificate.depth_follows_parent,),
        evidence={
            COQ: "python_labels_are_right example_check python_check_in_parts example_parts",
            CROSSHAIR: "certificate_is_sound",
            SEARCH: "certificate hints preconditions",
        },
        settled_by=(COQ,),
        kernels=(check_labels, first_loose, first_unchained, decoding.compare_all),
        limits=f"{_AS_A_KERNEL} When the check refuses, the node and the condition that the error names are not "
        "proved.",
    ),
    Claim(
        "python-paper",
        "The paper's marker",
        "Claim 3.2, for the Python that runs",
        "Given tables that hold the paper's constants, and integers and arrays that are wide enough, the marker "
        "labels every forest of at most $n$ nodes and depth at most $d$. No asserted invariant fails, each node gets a "
        "triplet of $U_k(I)$, and if the decoder accepts the table, the labels pass the check.",
        spot=(2, 9),
        rests_on=_AROUND_A_MARKER,
        spec=(),
        evidence={COQ: "python_paper_marker example_paper_marker", SEARCH: "paper_small_forests skeletons"},
        settled_by=(COQ,),
        kernels=(paper_marker.mark, shape.add_up_sizes, shape.link_children),
        limits=_LIMITS_OF_A_MARKER,
        assertions=Assertions(paper_marker.mark, _OF_THE_PAPERS_MARKER, "paper"),
    ),
    Claim(
        "python-ladder",
        "The ladders' marker",
        OURS,
        "Take a well-formed ladder whose steps and grids are powers of two, and 1 in the first tier. Given its tables, "
        "a true bound on what rounding costs, and integers and arrays that are wide enough, the marker labels every "
        "forest that the span holds. No asserted invariant fails, and if the decoder accepts the table, the labels "
        "pass the check. The compact and tight families have such ladders and bounds, and hold each of their forests.",
        spot=(3.1, 9),
        rests_on=_AROUND_A_MARKER,
        spec=(),
        evidence={
            COQ: "python_ladder_marker python_ladders_qualify example_ladder_marker",
            SEARCH: "compact_small_forests tight_forests coarse_ladders",
        },
        settled_by=(COQ,),
        kernels=(ladder_marker.mark, shape.count_children),
        limits=_LIMITS_OF_A_MARKER,
        assertions=Assertions(ladder_marker.mark, _OF_THE_LADDERS_MARKER, "tight"),
    ),
    Claim(
        "python-interval",
        "The interval marker",
        OURS,
        "Given its table, and arrays that are wide enough, the classic marker labels every forest of at most $n$ "
        "nodes, for any $n$. No asserted invariant fails, and if the decoder accepts the table, the labels pass the "
        "check.",
        spot=(4.2, 9),
        rests_on=_AROUND_A_MARKER,
        spec=(),
        evidence={COQ: "python_interval_marker example_interval_marker", SEARCH: "interval_small_forests"},
        settled_by=(COQ,),
        kernels=(interval.place, shape.add_up_sizes),
        limits=_LIMITS_OF_A_MARKER,
        assertions=Assertions(interval.place, _OF_EVERY_MARKER, "interval"),
    ),
    Claim(
        "python",
        "The tables",
        OURS,
        "The tiers, levels, rungs and family ladders that the Python builds are those that the theorems about the "
        "markers assume, and the arrays of the ladders' marker are wide enough.",
        spot=(0, 10),
        rests_on="",
        spec=(universe.has_same_floors,),
        evidence={TABLES: "tables"},
    ),
    Claim(
        "compiled",
        "Large and compiled",
        OURS,
        "Compiled, the loops give what the same source gives as plain Python. Answers, depths and adjacency labels "
        "stay right in forests of hundreds of thousands of nodes, and at depths beyond $2^8$ and $2^{16}$.",
        spot=(1.1, 10),
        rests_on="",
        spec=(),
        evidence={SEARCH: "plain_answers both_ways compiled_answers"},
    ),
    Claim(
        "fitted",
        "The fitted forms",
        OURS,
        "Fitted to one forest, the compact scheme picks the precision with the fewest labels. The tight scheme has "
        "no more labels than that, or than its family form, though it may not find the fewest.",
        spot=(2.2, 10),
        rests_on="",
        spec=(compact.is_best_fit,),
        evidence={SEARCH: "fitted tight_fitted large_fits"},
    ),
    Claim(
        "guarded",
        "Bad labels are refused",
        OURS,
        "No labels, depths or adjacency labels are returned before they have passed the certificate, whole. One wrong "
        "entry anywhere, or a wrong marker, gives an error, plain or compiled and at each level of checking.",
        spot=(5.4, 9),
        rests_on="python-certificate",
        spec=(),
        evidence={SEARCH: "plain_damage plain_wrong_markers compiled_damage compiled_wrong_markers"},
    ),
    Claim(
        "spec",
        "The spec can say no",
        OURS,
        "Each predicate of the spec accepts a case at its boundary, and refuses cases that narrowly miss it.",
        spot=(3.3, 10),
        rests_on="",
        spec=(),
        evidence={SEARCH: "boundaries"},
    ),
)
