"""The questions that an index answers. Only a theorem of QuestionTheorems.v settles one of these claims."""

from forebear._core import shape
from forebear._index.questions import ranges, walks
from forebear_proofs._audit.claim import COQ, CROSSHAIR, OURS, SEARCH, Claim
from forebear_spec import questions

_ACCEPTED = "Take a forest of at most 500 million nodes whose labels and depths the check has accepted."
_WITH_ARRAYS = f"{_ACCEPTED} Given arrays of the right lengths and of wide enough types,"
_IN_A_DATABASE = "The SQL that spells these ranges is only tested, against these functions and recursive queries."

CLAIMS = (
    Claim(
        "index-certified",
        "An index is certified",
        OURS,
        "An index recovers its parents from its labels and depths. If the three do not pass the check, it answers no "
        "question beyond the verdict on two labels.",
        spot=(4.65, 10),
        rests_on="python-certificate",
        spec=(),
        evidence={SEARCH: "forgeries"},
        limits="The recovery has no theorem. A mistake in it could refuse a right index, but the proved check judges "
        "whatever it finds.",
    ),
    Claim(
        "lineages",
        "Lineages",
        OURS,
        f"{_WITH_ARRAYS} the kernel lists for each node just its ancestors, from its root down, and then the node.",
        spot=(0.25, 11),
        rests_on="index-certified",
        spec=(questions.is_lineage,),
        evidence={COQ: "python_lineages example_accepted example_lineages", SEARCH: "lineages"},
        settled_by=(COQ,),
        kernels=(walks.fill_lineages,),
    ),
    Claim(
        "common-ancestors",
        "Common ancestors",
        OURS,
        f"{_WITH_ARRAYS} the kernel finds for each group of nodes the deepest node at or above all of them, or says "
        "that there is none. It may go up by single steps, or by the jumps that another kernel prepares.",
        spot=(1.35, 11),
        rests_on="index-certified",
        spec=(questions.is_at_or_above, questions.is_common_ancestor),
        evidence={COQ: "python_common_ancestors example_common_ancestors", SEARCH: "common_ancestors"},
        settled_by=(COQ,),
        kernels=(walks.fill_common_ancestors, walks.fill_jumps, shape.survey),
        limits="That the jumps make the walk logarithmic in the depth is not proved.",
    ),
    Claim(
        "nearest",
        "The nearest node",
        OURS,
        f"{_WITH_ARRAYS} and any chosen nodes, the kernel finds for each node the deepest chosen one at or above it, "
        "or says that there is none.",
        spot=(2.45, 11),
        rests_on="index-certified",
        spec=(questions.is_nearest,),
        evidence={COQ: "python_nearest example_nearest", SEARCH: "nearest"},
        settled_by=(COQ,),
        kernels=(walks.fill_nearest, shape.survey),
        limits="Which nodes a path chooses is only tested, against lxml's XPath.",
    ),
    Claim(
        "totals",
        "Totals",
        OURS,
        f"{_WITH_ARRAYS} and integers that each belong to a node, the kernel gives each node the sum of those in its "
        "subtree. Compiled, it needs the largest magnitude times their number to be below $2^{63}$.",
        spot=(3.55, 11),
        rests_on="index-certified",
        spec=(questions.is_total,),
        evidence={COQ: "python_totals example_totals", SEARCH: "totals"},
        settled_by=(COQ,),
        kernels=(walks.fill_totals, shape.survey),
        limits="Sums of floats and of decimals are only tested.",
    ),
    Claim(
        "descendant-ranges",
        "Ranges of descendants",
        OURS,
        f"{_ACCEPTED} Each label lies in one tier. In each tier, a node's descendants are just the nodes whose labels "
        "lie in two ranges. Its subtree is just the nodes in one range that stop no later than it does, and also just "
        "those in that range that are no higher.",
        spot=(4.65, 11),
        rests_on="index-certified",
        spec=(questions.are_descendants, questions.is_subtree),
        evidence={
            COQ: "python_descendant_ranges python_nodes_have_tiers example_ranges",
            CROSSHAIR: "first_label_is_least ranges_stay_in_their_tier ranges_of_descendants range_of_a_subtree",
            SEARCH: "ranges coarse_ranges",
        },
        settled_by=(COQ,),
        kernels=(ranges.descendant_ranges, ranges.subtree_range),
        limits=f"{_IN_A_DATABASE} So is the code that joins neighbouring ranges into fewer.",
    ),
    Claim(
        "ancestor-ranges",
        "Ranges of ancestors",
        OURS,
        f"{_ACCEPTED} In each tier, the nodes at or above a node are just those in one range of labels that stop no "
        "earlier than it does.",
        spot=(5.75, 11),
        rests_on="index-certified",
        spec=(questions.is_lineage,),
        evidence={
            COQ: "python_ancestor_range python_nodes_have_tiers example_ranges",
            CROSSHAIR: "first_label_is_least ranges_stay_in_their_tier range_of_ancestors",
            SEARCH: "ranges coarse_ranges",
        },
        settled_by=(COQ,),
        kernels=(ranges.ancestor_range,),
        limits=_IN_A_DATABASE,
    ),
    Claim(
        "index-answers",
        "An index's answers",
        OURS,
        "The methods of an index turn ids into rows, call the kernels, and turn their results into ids. The "
        "lineages, descendants, common ancestors, nearest nodes and totals of integers that they return are right.",
        spot=(2.45, 12),
        rests_on="lineages common-ancestors nearest totals descendant-ranges",
        spec=(questions.are_ancestors,),
        evidence={SEARCH: "indexes plain_indexes compiled_indexes"},
        limits="Large and deep indexes, and compiled kernels, are only sampled.",
    ),
)
