import shutil
import subprocess

import pytest

from forebear_proofs._coq import check_proofs
from forebear_proofs._coq.toolchain import SOURCES

HONEST = "Theorem honest : 1 + 1 = 2.\nProof. reflexivity. Qed.\n"
CHEAT = "Theorem cheat : False.\nProof. exact ({}). Qed.\n"

ESCAPES = {
    "axiom": "Axiom oracle : False.\n" + CHEAT.format("oracle"),
    "admitted": "Theorem cheat : False.\nProof. Admitted.\n",
    "parameter": "Parameter oracle : False.\n" + CHEAT.format("oracle"),
    "hypothesis outside a section": "Hypothesis oracle : False.\n" + CHEAT.format("oracle"),
    "unguarded recursion": "Unset Guard Checking.\nFixpoint loop (n : nat) : False := loop n.\n"
    + CHEAT.format("loop 0"),
}


@pytest.fixture
def coq(needs):
    needs(shutil.which("coqc") and shutil.which("make"), "Coq 8.16 and make (apt-get install coq make)")


@pytest.fixture
def development(tmp_path):
    """A development of one file, under the real Makefile."""

    def write(text):
        sources = tmp_path / "coq"
        sources.mkdir()
        shutil.copy(SOURCES / "Makefile", sources)
        (sources / "Theorems.v").write_text(text)
        return sources

    return write


def make(sources, *targets):
    command = ["make", "-C", sources, f"BUILD={sources.parent / 'build'}", *targets]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


def test_every_theorem_is_closed(coq):
    run = check_proofs()
    assert run.status == "proved", run.detail
    assert run.coq_version in subprocess.check_output(["coqc", "--version"], text=True)
    assert len(run.theorems) == (SOURCES / "Theorems.v").read_text().count("\nTheorem ")
    statements = {theorem.name: theorem.statement for theorem in run.theorems if theorem.closed}
    assert statements.keys() >= {
        "composition",
        "induction_on_levels",
        "observations",
        "separators",
        "spine_decomposes",
        "schemes_are_graphs",
        "certificate_suffices",
        "checker_is_right",
        "compact_fitted",
        *(f"{scheme}_{part}" for scheme in ("paper", "compact") for part in ("ancestry", "size", "adjacency")),
        *(f"{scheme}_universal_graph" for scheme in ("paper", "compact")),
        *(f"erratum_{number}" for number in (*range(1, 7), 8)),
    }
    assert statements["compact_size"] == "forall n d, 1 <= n -> 1 <= d -> Compact.family_limit n d <= 6 * n * d"


def test_without_coq_nothing_counts_as_proved(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    run = check_proofs()
    assert (run.status, run.coq_version) == ("not run", None)
    assert "apt-get install coq" in run.detail
    assert {theorem.closed for theorem in run.theorems} == {False}


@pytest.mark.parametrize("escape", ["axiom", "admitted", "unguarded recursion"])
def test_a_theorem_that_assumes_is_not_closed(coq, development, escape):
    run = check_proofs(development(HONEST + ESCAPES[escape]))
    assert run.status == "failed"
    assert {theorem.name: theorem.closed for theorem in run.theorems} == {"honest": True, "cheat": False}


@pytest.mark.parametrize(("text", "detail"), [(HONEST + CHEAT.format("I"), "Theorems.v"), ("", "no theorem")])
def test_a_wrong_or_empty_development_proves_nothing(coq, development, text, detail):
    run = check_proofs(development(text))
    assert run.status == "failed"
    assert detail in run.detail
    assert not any(theorem.closed for theorem in run.theorems)


def test_the_gate_passes_an_honest_proof(coq, development):
    done = make(development(HONEST))
    assert done.returncode == 0, done.stderr
    assert "1 of 1 theorems are closed" in done.stdout
    assert "coqchk accepts" in done.stdout


@pytest.mark.parametrize("escape", ESCAPES)
def test_the_gate_refuses_each_escape(coq, development, escape):
    done = make(development(HONEST + ESCAPES[escape]))
    assert done.returncode != 0
    assert "A proof is missing or assumed" in done.stderr or "local-declaration" in done.stderr


@pytest.mark.parametrize("stage", ["no-escapes", "closed", "recheck"])
def test_each_stage_of_the_gate_finds_an_axiom_alone(coq, development, stage):
    done = make(development(HONEST + ESCAPES["axiom"]), stage)
    assert done.returncode != 0
    assert "oracle" in done.stderr
