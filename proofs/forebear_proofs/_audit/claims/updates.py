"""Updates, whose marker is searched and not proved."""

from forebear._schemes.lasting import marker
from forebear_proofs._audit.assertions import Assertions
from forebear_proofs._audit.claim import OURS, SEARCH, Claim
from forebear_spec import certificate, composition, ladders, updates

_OF_THE_MARKER = (
    ladders.start_is_on_grid,
    ladders.length_is_on_ladder,
    ladders.roots_fit_span,
    certificate.nests_in_parent,
    composition.part_follows_the_last,
    updates.subtree_has_room,
)

CLAIMS = (
    Claim(
        "updates",
        "Updates",
        OURS,
        "Labels made with $B$ bits are below $2^B$. An update returns labels that are right under the old decoder, "
        "changes none if the old ones are still right, and refuses only a forest that would not fit afresh.",
        spot=(6, 10),
        rests_on="python-certificate",
        spec=(
            updates.fits_bits,
            updates.are_right,
            updates.fits_afresh,
            updates.result_is_right,
            updates.right_labels_stay,
            updates.refusal_is_forced,
            updates.subtree_has_room,
        ),
        evidence={SEARCH: "updates"},
        limits="The marker that leaves gaps and keeps old labels has no theorem. It is compiled with bounds checks, "
        "and each of its results passes the proved check before it is returned. So a mistake in it could move labels, "
        "refuse a forest or give an error, but give no wrong answer. Each update also asserts that it changes no "
        "label if the old ones are still right.",
        assertions=Assertions(marker.place, _OF_THE_MARKER, "tight", bits=31),
    ),
)
