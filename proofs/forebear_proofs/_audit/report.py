"""Judges the findings. The result is the object that `--json` prints, and all that the page and the summary know."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict
from importlib import metadata
from typing import Any

from forebear_proofs._audit.claim import COQ, SEARCH, Claim, evidence_id
from forebear_proofs._audit.claims import CLAIMS, PARTS
from forebear_proofs._audit.evidence import Evidence
from forebear_proofs._audit.runner import CONTROL, Findings, Reactions
from forebear_proofs._audit.sources import Site, is_predicate, site_of, sites_in, source_of, with_callees
from forebear_proofs._audit.workers import Failure
from forebear_proofs._errata import BACKGROUND, ERRATA, Erratum
from forebear_proofs._faults.catalogue import FAULTS
from forebear_proofs._faults.planting import Fault
from forebear_proofs._faults.trial import DETECTORS
from forebear_proofs._search.result import name_of

Facts = dict[str, Any]

FAILING = ("refuted", "undecided", "survived", "false alarm")
"""The statuses that fail the audit."""


def assembled(findings: Findings) -> Facts:
    sites = sites_in()
    searches = [each for each in findings.evidence.values() if each.tool == SEARCH and each.counts]
    assertions = _total(each.counts["predicates"] for each in searches)
    facts: Facts = {
        "forebear": metadata.version("forebear"),
        "tools": {name: tool._asdict() for name, tool in findings.tools.items()},
        "claims": [
            _claim(claim, part, findings.evidence)
            | {"spec": [_spec(each, sites, assertions) for each in claim.whole_spec]}
            for part, claims in PARTS.items()
            for claim in claims
        ],
        "evidence": {
            each.id: {"status": each.status, "version": findings.tools[each.tool].version, **asdict(each)}
            for each in findings.evidence.values()
        },
        "errata": [_erratum(erratum, findings) for erratum in ERRATA],
        "as_printed": _as_printed(findings),
        "steps": {scheme: _steps(searches, scheme) for scheme in ("paper", "compact", "tight")},
        "detectors": [{"name": each.name, "description": each.description} for each in DETECTORS],
        "control": _control(findings.trials[CONTROL]),
        "faults": [
            _fault(fault, part, findings.trials[fault.title]) for part, faults in FAULTS.items() for fault in faults
        ],
    }
    problems = [
        {"about": about, "status": each["status"], "detail": each.get("detail", "")}
        for about, each in _judged(facts).items()
        if each["status"] in FAILING
    ]
    is_incomplete = any(each["status"] == "not run" for each in _judged(facts).values())
    verdict = "failed" if problems else "incomplete" if is_incomplete else "passed"
    return {"verdict": verdict, "problems": problems, **facts}


def status_of(claim: Claim, evidence: Mapping[str, Evidence]) -> str:
    """Judge a claim: by its worst verdict if there is a bad one, and else by the strongest evidence for all of it."""
    pieces = [evidence[name] for name in claim.evidence_ids]
    for verdict in ("refuted", "undecided"):
        if any(each.verdict == verdict for each in pieces):
            return verdict
    if any({each.verdict for each in pieces if each.tool == tool} == {"holds"} for tool in claim.settled_by):
        return "proved for all"
    statuses = [each.status for each in pieces]
    return next((status for status in ("checked up to n", "sampled", "not run") if status in statuses), "undecided")


def _judged(facts: Facts) -> dict[str, Facts]:
    """Collect all that has a status, by what a person would call it."""
    return {
        **facts["evidence"],
        **{f"Claim: {each['title']}": each for each in facts["claims"]},
        **{f"Erratum {each['number']}": each for each in facts["errata"]},
        "The construction as printed": facts["as_printed"],
        "The control without a fault": facts["control"],
        **{f"Fault: {each['title']}": each for each in facts["faults"]},
    }


def _claim(claim: Claim, part: str, evidence: Mapping[str, Evidence]) -> Facts:
    return {
        "id": claim.id,
        "part": part,
        "title": claim.title,
        "status": status_of(claim, evidence),
        "statement": claim.statement,
        "limits": claim.limits,
        "place": claim.place,
        "rests_on": claim.rests_on.split(),
        "errata": [erratum.number for erratum in ERRATA if _concerns(erratum, claim)],
        "evidence": claim.evidence_ids,
        "settled_by": list(claim.settled_by),
        "python": [{**site_of(each)._asdict(), "source": source_of(each)} for each in with_callees(claim.kernels)],
    }


def _concerns(erratum: Erratum, claim: Claim) -> bool:
    # Background shares a predicate with the main theorem, and nothing else.
    return erratum.kind != BACKGROUND and erratum.concerns in map(name_of, claim.spec)


def _spec(function: Callable[..., object], sites: Mapping[str, list[Site]], assertions: Mapping[str, int]) -> Facts:
    name = name_of(function)
    return {
        "name": name,
        "is_predicate": is_predicate(function),
        "source": source_of(function),
        "sites": [site._asdict() for site in sites.get(name, [])],
        "assertions": assertions.get(name, 0),
    }


def _erratum(erratum: Erratum, findings: Findings) -> Facts:
    theorem = evidence_id(COQ, f"erratum_{erratum.number.removeprefix('E')}")
    facts: Facts = {
        "number": erratum.number,
        "kind": erratum.kind,
        "status": "undecided",
        "place": erratum.place,
        "statement": erratum.marked_statement,
        "repair": erratum.marked_repair,
        "claims": [claim.id for claim in CLAIMS.values() if _concerns(erratum, claim)],
        "evidence": [theorem] if theorem in findings.evidence else [],
        "witness": None,
    }
    searches = findings.errata[erratum.number]
    if isinstance(searches, Failure):
        return facts | {"detail": searches.reason}
    printed, repaired = searches
    if not printed.counterexamples:
        return facts | {"detail": f"The printed text did not fail on {printed.covered}."}
    witness = printed.counterexamples[0]
    facts["witness"] = {"values": dict(witness.values), "message": witness.message, "replay": witness.replay}
    if not repaired.passed:
        failures = " ".join(each.replay for each in repaired.counterexamples)
        return facts | {"status": "refuted", "detail": f"The repaired text does not pass either. {failures}"}
    if not repaired.predicates[erratum.concerns]:
        return facts | {"detail": f"The check of the repaired text never asked {erratum.concerns}."}
    detail = f"Repaired, it passes all {repaired.instances:,} instances: {repaired.covered}."
    return facts | {"status": "witnessed", "detail": detail}


def _as_printed(findings: Findings) -> Facts:
    result = findings.as_printed
    if isinstance(result, Failure):
        return {"status": "undecided", "detail": result.reason}
    counts = {"nodes": max(result.forests), "forests": result.instances, "wrong": result.failures}
    detail = (
        "As printed, the scheme answers some pair wrongly on {wrong:,} of the {forests:,} forests of {nodes} nodes."
    )
    return {"status": "witnessed" if result.failures else "undecided", "detail": detail.format(**counts), **counts}


def _steps(searches: Iterable[Evidence], scheme: str) -> Facts:
    counts = [each.counts for each in searches if each.counts["scheme"] == scheme]
    sums = {name: sum(each[name] for each in counts) for name in ("rounded", "padded", "padded_and_rounded")}
    return {"cases": _total(each["cases"] for each in counts), **sums}


def _total(counts: Iterable[Mapping[str, int]]) -> dict[str, int]:
    return dict(sum(map(Counter, counts), Counter[str]()).most_common())


def _fault(fault: Fault, part: str, reactions: Reactions | Failure) -> Facts:
    facts = {"title": fault.title, "part": part, "function": fault.place, "right": fault.right, "wrong": fault.wrong}
    if isinstance(reactions, Failure):
        return facts | _failed_trial(reactions)
    seen = {each.status for each in reactions.values()}
    if "caught" in seen:
        status = "caught"
    elif "not run" in seen:
        status = "not run"
    else:
        status = "harmless" if fault.harmless else "survived"
    detail = {"harmless": fault.harmless, "survived": "No evidence notices this fault."}.get(status, "")
    return facts | {"status": status, "detail": detail, "reactions": _listed(reactions)}


def _control(reactions: Reactions | Failure) -> Facts:
    if isinstance(reactions, Failure):
        return _failed_trial(reactions)
    alarms = ", ".join(f"{name} ({each.by})" for name, each in reactions.items() if each.status == "caught")
    return {"status": "false alarm" if alarms else "quiet", "detail": alarms, "reactions": _listed(reactions)}


def _failed_trial(failure: Failure) -> Facts:
    return {"status": "undecided", "detail": failure.reason, "reactions": {}}


def _listed(reactions: Reactions) -> Facts:
    return {name: reaction._asdict() for name, reaction in reactions.items()}
