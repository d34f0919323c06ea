"""The checks of the proofs, on tiny developments. `make coq` and the audit run them on the real one."""

import inspect
import linecache
import re
import shutil
from pathlib import Path

import pytest

from forebear._core import shape
from forebear_proofs._coq import theorems
from forebear_proofs._coq.theorems import OF_THE_PYTHON, STATEMENT_FILES, add_translation, check_proofs, stated_theorems
from forebear_proofs._coq.toolchain import SOURCES, ToolError, build, copy_of, dependencies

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
def development(tmp_path):
    """Writes a development with an honest theorem about the mathematics, and this text about the Python."""

    def write(text):
        sources = tmp_path / "coq"
        sources.mkdir(exist_ok=True)
        (sources / "Theorems.v").write_text(HONEST)
        for file in OF_THE_PYTHON:
            (sources / file).write_text(text)
        return sources

    return write


@pytest.fixture
def edit_fill(monkeypatch):
    """Changes the source of the kernel `fill`, as the translator reads it."""
    file, sound = inspect.getsourcefile(shape), inspect.getsource(shape.fill)

    def edit(right, wrong):
        assert right in sound
        lines = Path(file).read_text().replace(sound, sound.replace(right, wrong)).splitlines(keepends=True)
        monkeypatch.setitem(linecache.cache, file, (0, None, lines, file))

    return edit


def closed_files(run):
    return {theorem.file for theorem in run.theorems if theorem.closed}


def test_every_theorem_is_read_with_its_statement():
    stated = {theorem.name: theorem for theorem in stated_theorems()}
    assert len(stated) == sum((SOURCES / file).read_text().count("Theorem ") for file in STATEMENT_FILES)
    assert stated["compact_size"].statement == "forall n d, 1 <= n -> 1 <= d -> Compact.family_limit n d <= 6 * n * d"
    assert stated["python_labels_are_right"].file == "PythonTheorems.v"


def test_every_file_is_needed_by_a_theorem_and_so_is_checked(coq):
    with copy_of(SOURCES) as folder:
        add_translation(folder)
        files = {path.relative_to(folder).as_posix() for path in folder.rglob("*.v")}
        assert files - set(dependencies(folder, *STATEMENT_FILES)) == {"checker/ExtractChecker.v"}


def test_without_coq_nothing_counts_as_proved(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    run = check_proofs()
    assert (run.status, closed_files(run)) == ("not run", set())
    assert "apt-get install coq" in run.detail
    assert "8.16 and 8.20 were tried, and Rocq 9 was not" in run.detail


@pytest.mark.parametrize(("version", "is_blamed"), [("8.16.1", False), ("8.20.1", False), ("9.0.0", True)])
def test_a_failure_under_an_untried_version_says_so(coq, development, monkeypatch, version, is_blamed):
    monkeypatch.setattr("forebear_proofs._coq.toolchain.coq_version", lambda: version)
    run = check_proofs(development(HONEST + CHEAT.format("I")))
    assert run.status == "failed"
    assert (f"This is version {version}; Coq 8.16 and 8.20 were tried" in run.detail) == is_blamed


@pytest.mark.parametrize("escape", ESCAPES)
def test_each_escape_is_refused(coq, development, escape):
    sources = development(ESCAPES[escape])
    (sources / "Theorems.v").write_text(ESCAPES[escape])
    run = check_proofs(sources)
    assert (run.status, closed_files(run)) == ("failed", set())
    reasons = ["a proof is missing or assumed", "local-declaration", "declaration-outside-section"]  # ours, 8.16, 8.20
    assert any(reason in run.detail for reason in reasons)


@pytest.mark.parametrize("escape", ["axiom", "unguarded recursion"])
@pytest.mark.parametrize(("blinded", "detail"), [("recheck", "rests on an"), ("refuse_assumptions", "coqchk finds")])
def test_print_assumptions_and_coqchk_each_refuse_alone(coq, development, monkeypatch, escape, blinded, detail):
    monkeypatch.setattr(theorems, "refuse_escapes", lambda sources: None)
    monkeypatch.setattr(theorems, blinded, lambda *_: None)
    run = check_proofs(development(ESCAPES[escape]))
    assert (run.status, closed_files(run)) == ("failed", set())
    assert detail in run.detail


def test_each_file_that_is_loaded_is_rechecked_once(coq, development, monkeypatch):
    shares = []
    monkeypatch.setattr(theorems, "recheck", lambda libraries, folder: shares.append(libraries))
    check_proofs(development("From Coq Require List.\n" + HONEST))
    rechecked = [library for share in shares for library in share]
    assert len(shares) > 1
    assert len(rechecked) == len(set(rechecked))
    assert {"Forebear.Theorems", "Forebear.PythonTheorems", "Coq.Lists.List", "Coq.Init.Logic"} <= set(rechecked)


@pytest.mark.parametrize(("text", "detail"), [(HONEST + CHEAT.format("I"), "Error"), ("", "states no theorem")])
def test_a_wrong_or_empty_file_proves_nothing(coq, development, text, detail):
    run = check_proofs(development(text))
    assert run.status == "failed"
    assert "PythonTheorems.v" not in closed_files(run)
    assert all(words in run.detail for words in (detail, "PythonTheorems.v"))


def test_a_pass_is_remembered_only_for_the_same_proofs_and_translation(coq, development, edit_fill, monkeypatch):
    sources = development(HONEST)
    assert check_proofs(sources).status == "proved"

    def refuse(*_):
        raise ToolError("checked again")

    monkeypatch.setattr(theorems, "compiling", refuse)
    edit_fill("position", "place")
    assert check_proofs(sources).status == "proved"
    assert check_proofs(sources, use_cache=False).detail == "checked again"
    edit_fill("= value", "= value + 1")
    assert [check_proofs(sources).detail for _ in range(2)] == ["checked again"] * 2
    edit_fill("position", "place")
    assert check_proofs(development(HONEST + "\n")).detail == "checked again"


def test_untranslatable_source_fails_the_theorems_about_the_python(coq, development, edit_fill):
    sources = development(HONEST)
    assert check_proofs(sources).status == "proved"
    edit_fill("= value", "= value ** 1")
    run = check_proofs(sources)
    assert (run.status, closed_files(run)) == ("failed", {"Theorems.v"})
    assert re.search(r"cannot be translated.*shape\.py:\d+", run.detail)


def test_a_fault_in_a_kernel_breaks_its_proof(coq, edit_fill):
    """Only the lemma on `fill` is built. `make coq` shows that it holds of the sound source."""
    edit_fill("range(len(array))", "range(len(array) - 1)")
    with copy_of(SOURCES) as folder:
        add_translation(folder)
        with pytest.raises(ToolError, match=r'File "\./python/lemmas/Fill\.v", line \d+'):
            build(folder, "python/lemmas/Fill.v")


def test_what_an_editor_has_compiled_is_not_copied(tmp_path):
    sources = shutil.copytree(SOURCES / "checker", tmp_path / "coq")
    (sources / "Stale.vo").touch()
    with copy_of(sources) as folder:
        assert sorted(path.name for path in folder.iterdir()) == ["ExtractChecker.v", "main.ml"]
