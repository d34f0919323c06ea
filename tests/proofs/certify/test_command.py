"""`forebear certify` on saved files, and what it refuses though Python would not."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import corpus
import forebear
import manual
import shapes
from forebear._core import decoding
from forebear._index import comparison
from forebear._index.loading import load_as_saved
from forebear._kernels import engine
from forebear._schemes import SCHEMES
from forebear_proofs._coq import certification
from forebear_proofs._coq.checker import Answer, Checker
from impl.index.samples import SHOP, saved
from impl.index.test_refusals import rewrite, with_cell

REAL = corpus.INPUTS["Gtk-3.0.gir"]
RELEASED = sorted((manual.ROOT / "tests/impl/index").glob("version_*/*.*"))
PASSED = "certified for every pair by the checker that is proved in Coq"

pytestmark = pytest.mark.usefixtures("checker")


def table(path, parents):
    rows = (f"n{node},{'' if parent < 0 else f'n{parent}'}\n" for node, parent in enumerate(parents))
    path.write_text("id,parent\n" + "".join(rows))
    return path


@pytest.fixture
def small(tmp_path):
    """An index and its source."""
    source = table(tmp_path / "source.csv", [3, 3, 0, -1, 1, 0])
    return saved(tmp_path / "index.parquet", forebear.read(source), "compact"), source


@pytest.fixture(scope="module")
def real_forest(needs):
    needs(REAL.exists(), corpus.MISSING)
    return forebear.read(REAL)


@pytest.fixture
def real(real_forest):
    """Labeled and decoded by compiled code, also where none is cached yet."""
    with engine.forced(compiled=True):
        yield real_forest


def refusal(cli, *arguments, code=1):
    done = cli("certify", *arguments)
    assert (done.code, done.out) == (code, "")
    return done.err


def test_the_manuals_example(cli, tmp_path, monkeypatch):
    shutil.copytree(manual.ROOT / "docs/examples", tmp_path / "docs/examples")
    monkeypatch.chdir(tmp_path)
    assert cli("label", "docs/examples/catalog.xml", "-o", "catalog.parquet").code == 0
    command, printed = manual.blocks("trust.md", "console")[0].removeprefix("$ forebear ").split("\n", 1)
    assert cli(*command.split()).out == printed.replace("…", forebear.load("catalog.parquet").checksum)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_real_index_of_each_scheme(cli, tmp_path, real, scheme):
    done = cli("certify", saved(tmp_path / "index.parquet", real, scheme), REAL)
    assert (done.code, done.err) == (0, "")
    assert f"87,794 nodes are {PASSED} ({scheme}," in done.out


def test_one_moved_node_is_refused(cli, tmp_path, real):
    """It is the last leaf, and keeps its depth, so that only its label can tell."""
    parents, source = real.parents.copy(), tmp_path / "source.csv"
    index = saved(tmp_path / "index.parquet", forebear.read(table(source, parents)), "compact")
    uncle = parents[-1] = np.argmax(real.depths == real.depths[-1] - 1)
    message = refusal(cli, index, table(source, parents))
    assert "does not match its source: the label of node 'n87793'" in message
    assert f"does not put it under its parent, node 'n{uncle}'" in message


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_the_files_of_each_format_version(checker, path):
    index, metadata = load_as_saved(path)
    assert f"version_{metadata['version']}" == path.parent.name
    columns = certification.columns_of(index, metadata, SHOP.parents, np.arange(len(SHOP)))
    assert checker.answer(columns) == ("Passed", [len(SHOP)])
    assert checker.answer(columns._replace(parents=[3, 3, 1, *SHOP.parents[3:]])) == ("OutsideParent", [2])


def test_these_tests_meet_both_format_versions(small):
    assert {load_as_saved(path)[1]["version"] for path in (*RELEASED, small[0])} >= {1, 2}


@pytest.mark.parametrize(
    ("parents", "options"),
    [([], {}), (shapes.path(300), {}), ([1, -1, 1, 0], {"max_nodes": 2**100, "max_depth": 2**20})],
    ids=["empty", "deep", "wide labels"],
)
@pytest.mark.parametrize("scheme", SCHEMES)
def test_forests_at_the_edges(checker, tmp_path, scheme, parents, options):
    forest = forebear.Forest(parents)
    index, metadata = load_as_saved(saved(tmp_path / "index.csv", forest, scheme, **options))
    assert certification.compare(checker, index, metadata, forest) == []


def test_it_reads_and_matches_as_check_does(cli, small):
    index, source = small
    rows = source.read_text().splitlines()[1:]
    source.write_text("\n".join(";".join(row.split(",")[::-1]) for row in reversed(rows)))
    done = cli("certify", index, source, "--no-header", "--id-column", 2, "--parent-column", 1)
    assert (done.code, PASSED in done.out, "in another order" in done.err) == (0, True, True)
    assert "the index has 6 nodes and the source has 1" in refusal(cli, index, table(source, [-1]))
    index.write_bytes(index.read_bytes()[:-9])
    assert "cut off" in refusal(cli, index, source, code=2)


@pytest.mark.parametrize(
    ("title", "value", "reason"),
    [
        ("depth", lambda index: 3, "has depth 3 in the index, but its parent has depth 1"),
        ("label", lambda index: int(index.labels[3]), "does not put it under its parent"),
    ],
    ids=["depth", "label"],
)
def test_a_wrong_cell_under_a_fresh_checksum(cli, small, monkeypatch, title, value, reason):
    index, source = small
    monkeypatch.setattr(comparison, "certify", lambda *_: None)
    rewrite(index, with_cell(title, value(forebear.load(index))), checksum_anew=True)
    assert reason in refusal(cli, index, source)


@pytest.mark.parametrize(("label", "reason"), [(0, "has 0, which is no label"), (None, "and its sibling node")])
def test_roots_with_wrong_labels(cli, tmp_path, label, reason):
    source = table(tmp_path / "source.csv", [-1, -1, 1])
    index = saved(tmp_path / "index.parquet", forebear.read(source), "paper")
    label = int(forebear.load(index).labels[2]) if label is None else label
    assert reason in refusal(cli, rewrite(index, with_cell("label", label), checksum_anew=True), source)


def test_a_wrong_python_decoder_is_refused(cli, small, monkeypatch):
    right = decoding.start_and_stop
    monkeypatch.setattr(decoding, "start_and_stop", lambda *numbers: tuple(max(0, end - 1) for end in right(*numbers)))
    assert "the fault is in Forebear" in refusal(cli, *small)


def test_a_compiled_decoder_that_errs_on_one_label_is_refused(cli, tmp_path, real, monkeypatch):
    index, right, compiled = saved(tmp_path / "index.parquet", real, "paper"), engine.run_compiled, set()

    def wrong(kernel, *arguments):
        compiled.add(kernel)
        result = right(kernel, *arguments)
        if kernel is decoding.decode_all:
            arguments[-1][0] += 1  # the root grows, which changes no answer
        return result

    monkeypatch.setattr(engine, "run_compiled", wrong)
    assert "but Python decodes it as" in refusal(cli, index, REAL)
    assert compiled == {decoding.decode_all}  # and no loop of the reader
    assert cli("check", index, REAL).code == 0


def test_a_python_decoder_that_disowns_a_label_is_refused(cli, small, monkeypatch):
    monkeypatch.setattr(decoding, "start_and_stop", lambda *_: (0, 0))
    assert "but Python decodes it as [0, 0)" in refusal(cli, *small)


def test_the_table_is_the_files_own(checker, small):
    index, metadata = load_as_saved(small[0])
    with pytest.raises(comparison.Mismatch, match="which is no label"):
        certification.compare(checker, index, metadata | {"span": 1}, forebear.read(small[1]))


@pytest.mark.parametrize("verdict", [Answer("Passed", [5]), Answer("NotInOrder", [0])])
def test_only_a_pass_of_all_the_nodes_is_a_pass(cli, small, monkeypatch, verdict):
    monkeypatch.setattr(Checker, "answer", lambda *_: verdict)
    assert "is not certified" in refusal(cli, *small)


@pytest.mark.parametrize("program", ["true", "false"])
def test_a_program_that_gives_no_verdict(cli, small, monkeypatch, program):
    monkeypatch.setattr("forebear_proofs._coq.cache.find", lambda recipe: Path(shutil.which(program)))
    assert "could not be built or run" in refusal(cli, *small, code=2)


def test_without_coq_it_says_how_to_install_it(cli, small, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "apt-get install coq" in refusal(cli, *small, code=2)
