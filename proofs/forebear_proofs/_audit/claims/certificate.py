"""The certificate, and the checker that is proved to test it."""

from forebear_proofs._audit.claim import COQ, OURS, SEARCH, Z3, Claim
from forebear_spec import certificate

CLAIMS = (
    Claim(
        "certificate",
        "The certificate",
        OURS,
        "If each interval is non-empty and properly inside its parent's, and siblings and roots are disjoint, then "
        "all $n^2$ answers are right. The markers, as Coq defines them, always meet this.",
        spot=(5, 6),
        rests_on="",
        spec=(certificate.nests_in_parent, certificate.follows_sibling, certificate.is_certified),
        evidence={
            COQ: "certificate_suffices certificate_suffices_in_forest paper_certified ladder_certified "
            "compact_certified example_certificate",
            Z3: "nesting_is_a_strict_order siblings_in_order_are_disjoint",
            SEARCH: "certificate",
        },
        settled_by=(COQ,),
    ),
    Claim(
        "checker",
        "The proved checker",
        "Not in the paper; forebear certify runs this checker, extracted to OCaml",
        "If Coq's checker passes an index, with any table and any hints, then the index is right about every pair and "
        "every depth, and its labels are distinct.",
        spot=(6, 7),
        rests_on="certificate",
        spec=(),
        evidence={COQ: "checker_is_right example_index"},
        settled_by=(COQ,),
    ),
)
