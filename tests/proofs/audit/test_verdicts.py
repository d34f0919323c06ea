"""Statuses and exit codes follow from the findings, and nothing short of an answer passes."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest

from forebear_proofs._audit import evidence, report
from forebear_proofs._audit.claim import COQ, CROSSHAIR, SEARCH, TABLES, Z3
from forebear_proofs._audit.claims import PARTS
from forebear_proofs._audit.runner import CONTROL
from forebear_proofs._audit.tools import Tool
from forebear_proofs._audit.workers import Failure
from forebear_proofs._coq.tables import Comparison
from forebear_proofs._coq.theorems import ProofRun, stated_theorems
from forebear_proofs._faults.catalogue import FAULTS
from forebear_proofs._faults.planting import planted
from forebear_proofs._faults.trial import Reaction
from forebear_proofs._search.result import Result

FAULT = FAULTS["The decoder"][0]


def statuses(findings):
    return {claim["id"]: claim["status"] for claim in report.assembled(findings)["claims"]}


def set_verdict(findings, name, verdict):
    findings.evidence[name] = replace(findings.evidence[name], verdict=verdict)


def run_task(tool, name):
    task = next(each for each in evidence.tasks() if each.tool == tool and name in [e.name for e in each.expected])
    return {each.name: each for each in task.run(task.expected)}


@pytest.fixture
def complete(findings):
    """As if the missing tools had run and agreed."""
    for name in findings.evidence:
        set_verdict(findings, name, "holds")
    findings.tools = {name: Tool("1.0") for name in findings.tools}
    return findings


def test_a_missing_tool_is_not_run_and_says_what_to_install(findings, cli):
    run = cli("audit")
    assert run.code == 0
    assert "apt-get install coq" in run.out
    assert 'pip install ".[proofs]"' in run.out
    assert run.out.splitlines()[-1].startswith("Incomplete")
    assert cli("audit", "--require-tools").code == 1


def test_the_audit_loads_without_the_solvers():
    blocked = "import sys; sys.modules.update(z3=None, crosshair=None)"
    listing = "from forebear_proofs._audit import evidence, page, tools; evidence.tasks()"
    listing += "; print(*tools.installed()['Z3'])"
    run = subprocess.run([sys.executable, "-c", f"{blocked}; {listing}"], capture_output=True, text=True, check=True)
    assert run.stdout.startswith("None z3-solver not found")


def test_without_coq_no_theorem_is_called_proved(findings):
    found = statuses(findings)
    assert found["ancestry"] == found["induction"] == found["compact-ancestry"] == "checked up to n"
    assert found["blocks"] == found["size"] == "proved for all"
    assert found["python-certificate"] == found["python-paper"] == "checked up to n"
    assert found["python"] == "not run"


def test_with_every_tool_the_kinds_of_evidence_stay_apart(complete, cli):
    run = cli("audit", "--json", "--require-tools")
    facts = json.loads(run.out)
    assert (run.code, facts["verdict"], facts["problems"]) == (0, "passed", [])
    found = statuses(complete)
    assert {found[claim.id] for part in list(PARTS.values())[:-2] for claim in part} == {"proved for all"}
    unproved = {claim.id: found[claim.id] for claim in PARTS["The questions"] if found[claim.id] != "proved for all"}
    assert unproved == {"index-certified": "checked up to n", "index-answers": "checked up to n"}
    assert found["python-certificate"] == found["python-paper"] == found["python-ladder"] == "proved for all"
    assert found["fitted"] == "checked up to n"
    assert found["python"] == found["guarded"] == found["compiled"] == found["spec"] == "sampled"
    kinds = {
        f"{CROSSHAIR}: containment": "proved for all",
        f"{COQ}: example_forest": "proved for one case",
        f"{CROSSHAIR}: paper_marker_on_small_forests": "checked up to n",
        f"{TABLES}: tables": "sampled",
    }
    assert {name: facts["evidence"][name]["status"] for name in kinds} == kinds


def test_the_facts_come_from_the_run(findings, cli):
    facts = json.loads(cli("audit", "--json").out)
    assert {each["status"] for each in facts["errata"]} == {"witnessed"}
    assert facts["errata"][0]["witness"]["values"]["parents"] == [-1, 0, 1]
    assert [each["number"] for each in facts["errata"] if not each["claims"]] == ["E9"]
    assert 0 < facts["as_printed"]["wrong"] < facts["as_printed"]["forests"] == 20
    for steps in facts["steps"].values():
        assert 0 < steps["rounded"] < sum(steps["cases"].values())
    assert {each["status"] for each in facts["faults"]} == {"caught"}


@pytest.mark.parametrize("verdict", ["refuted", "undecided"])
def test_one_bad_piece_fails_its_claim_and_the_audit(complete, cli, verdict):
    set_verdict(complete, f"{Z3}: ancestry_labels_are_short", verdict)
    assert statuses(complete)["ancestry"] == verdict
    run = cli("audit")
    assert run.code == 1
    assert f"{verdict.capitalize()}: Z3: ancestry_labels_are_short" in run.out


FOUND_NOTHING = Result("nothing", instances=1)


@pytest.mark.parametrize(
    ("table", "key", "result", "status"),
    [
        ("trials", FAULT.title, {"Steps": Reaction("missed"), Z3: Reaction("untried")}, "survived"),
        ("trials", FAULT.title, Failure("stale"), "undecided"),
        ("trials", CONTROL, {"Steps": Reaction("caught", "blocks_fit")}, "false alarm"),
        ("errata", "E1", (FOUND_NOTHING, FOUND_NOTHING), "undecided"),
        ("errata", "E1", Failure("crashed"), "undecided"),
    ],
)
def test_a_check_of_the_checkers_can_fail_the_audit(complete, cli, tmp_path, table, key, result, status):
    getattr(complete, table)[key] = result
    run = cli("audit", "--json", "-o", tmp_path / "audit.html")
    assert run.code == 1
    assert [each["status"] for each in json.loads(run.out)["problems"]] == [status]
    assert f'"badge bad">{status}<' in (tmp_path / "audit.html").read_text(encoding="utf-8")


def test_a_repair_that_fails_is_refuted(complete):
    printed, _ = complete.errata["E2"]
    complete.errata["E2"] = printed, printed
    assert [(each["about"], each["status"]) for each in report.assembled(complete)["problems"]] == [
        ("Erratum E2", "refuted")
    ]


def test_a_fault_that_a_missing_tool_might_catch_is_neither_caught_nor_a_survivor(findings):
    findings.trials[FAULT.title] = {"Steps": Reaction("missed"), Z3: Reaction("not run")}
    facts = report.assembled(findings)
    assert [each["status"] for each in facts["faults"] if each["title"] == FAULT.title] == ["not run"]
    assert facts["verdict"] == "incomplete"


def test_a_fault_in_the_code_refutes_a_search_and_a_contract():
    with planted(FAULT):
        search = run_task(SEARCH, "paper_small_forests")["paper_small_forests"]
        contract = run_task(CROSSHAIR, "containment")["containment"]
    assert (search.verdict, contract.verdict) == ("refuted", "refuted")
    assert "forebear verify --replay" in search.detail


def test_only_a_theorem_that_coq_found_closed_holds(monkeypatch):
    closed, assumed, *unreached = stated_theorems()
    answers = replace(closed, closed=True), replace(assumed, detail="Axioms: cheat")
    monkeypatch.setattr(evidence, "check_proofs", lambda: ProofRun("failed", (*answers, *unreached), "broken"))
    found = run_task(COQ, closed.name)
    assert [name for name, each in found.items() if each.verdict == "holds"] == [closed.name]
    assert "cheat" in found[assumed.name].detail


@pytest.mark.parametrize(("failed", "verdict"), [([], "holds"), (["the tiers"], "refuted")])
def test_a_wrong_table_is_refuted(monkeypatch, failed, verdict):
    monkeypatch.setattr(evidence, "compare_tables", lambda: Comparison(9, failed))
    assert run_task(TABLES, "tables")["tables"].verdict == verdict


def test_a_bad_output_is_refused_before_any_work(cli, tmp_path):
    run = cli("audit", "-o", tmp_path / "absent" / "audit.html")
    assert run.code == 2
    assert run.err.splitlines() == [f"forebear: cannot write {tmp_path}/absent/audit.html: its folder does not exist"]
