"""The audit as one page, which needs no network and no script."""

from forebear._pages.templates import templates_of
from forebear_proofs._audit import notation, summary
from forebear_proofs._audit.claims import CLAIMS
from forebear_proofs._audit.report import Facts

_TONES = {
    "proved for all": "proved",
    "proved for one case": "proved",
    "checked up to n": "checked",
    "sampled": "sampled",
    **dict.fromkeys(["witnessed", "caught", "quiet", "passed"], "good"),
    **dict.fromkeys(["harmless", "not run", "incomplete"], "absent"),
}


def rendered(facts: Facts) -> str:
    environment = templates_of("forebear_proofs._audit")
    environment.filters |= {
        "math": notation.as_html,
        "tone": lambda status: _TONES.get(status, "bad"),
        "by_status": summary.by_status,
    }
    return environment.get_template("page.html").render(
        facts,
        by_id={claim["id"]: claim for claim in facts["claims"]},
        spots={claim.id: claim.spot for claim in CLAIMS.values()},
        conclusion=summary.VERDICTS[facts["verdict"]],
    )
