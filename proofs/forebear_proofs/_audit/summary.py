"""The audit in a terminal: a row for each claim, then whatever went wrong or did not run."""

from collections import Counter
from collections.abc import Iterable

from forebear._cli.terminal import print_table
from forebear._errors import printable
from forebear_proofs._audit.claim import ASSERTIONS, COQ, CROSSHAIR, SEARCH, TABLES, Z3
from forebear_proofs._audit.notation import as_text
from forebear_proofs._audit.report import Facts

_COLUMNS = {COQ: (COQ, TABLES), Z3: (Z3,), CROSSHAIR: (CROSSHAIR,), SEARCH: (SEARCH, ASSERTIONS)}

VERDICTS = {
    "passed": "Passed: all the evidence ran, and none of it failed.",
    "incomplete": "Incomplete: nothing failed, but some evidence was not run.",
    "failed": "Failed: some of the evidence is refuted or undecided.",
}


def print_summary(facts: Facts) -> None:
    def row(claim: Facts) -> list[str]:
        evidence = [facts["evidence"][name] for name in claim["evidence"]]
        cells = (_tally([each for each in evidence if each["tool"] in tools]) for tools in _COLUMNS.values())
        return [claim["title"], claim["status"], *cells]

    print_table(["Claim", "Status", *_COLUMNS], [row(claim) for claim in facts["claims"]])
    faults = ", ".join(each["number"] for each in facts["errata"] if each["kind"] == "fault")
    print(f"\nErrata: {by_status(facts['errata'])}. Only {faults} change a label or an answer.")
    print(f"Planted faults: {by_status(facts['faults'])}.")
    for scheme, steps in facts["steps"].items():
        padded = f" and {steps['padded']:,} padded" if steps["padded"] else ""
        print(f"Steps of {scheme}: {sum(steps['cases'].values()):,}, of which {steps['rounded']:,} rounded{padded}.")
    for name, tool in facts["tools"].items():
        if tool["install"]:
            print(f"Not run: {name}: {tool['install']}")
    _print_problems(facts["problems"])
    print(VERDICTS[facts["verdict"]])


def _print_problems(problems: list[Facts]) -> None:
    """Print each problem. A detail stands only once, since one error of Coq's leaves many theorems undecided."""
    shown = set()
    for problem in problems:
        detail = "" if problem["detail"] in shown else problem["detail"]
        shown.add(detail)
        print(printable(": ".join(filter(None, [problem["status"].capitalize(), as_text(problem["about"]), detail]))))


def by_status(items: Iterable[Facts]) -> str:
    return ", ".join(f"{count} {status}" for status, count in Counter(each["status"] for each in items).most_common())


def _tally(evidence: list[Facts]) -> str:
    verdicts = [each["verdict"] for each in evidence]
    if not verdicts:
        return "-"
    return "not run" if set(verdicts) == {"not run"} else f"{verdicts.count('holds')}/{len(verdicts)}"
