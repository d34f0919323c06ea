"""The translator and the semantics, against CPython and compiled code."""

from itertools import product

import numpy as np
import pytest

import forebear
import shapes
from forebear._core import certify
from forebear._index.questions import ranges
from forebear._index.questions.walker import Walker
from forebear._kernels import engine
from forebear._kernels.watch import CompiledCheckError, Watch
from forebear_proofs._translator import KERNELS
from forebear_proofs._translator.program import Program
from proofs.translator import sample_kernels as sample
from proofs.translator.replay import SEMANTICS, Call, copied, in_coq, in_python, run_coq

pytestmark = pytest.mark.usefixtures("coq")

WATCH = Watch(enabled=True)
OF_QUESTIONS = {kernel for kernel in KERNELS if ".questions." in kernel.__module__}
SMALL, LARGE = [-7, -1, 0, 2, 63], [-(2**63), 64, 2**62, 2**63 - 1]


def cells(*values, dtype=np.int32):
    return np.array(values, dtype)


def assert_all_agree(calls, answers):
    for call, answer in zip(calls, answers, strict=True):
        assert in_python(call, compiled=False) == answer, call
        assert call.bits > 63 or in_python(call, compiled=True) == answer, call


@pytest.fixture
def recorded(monkeypatch):
    """The calls of the proved kernels that the test causes."""
    calls, run_plain = [], engine.run_plain

    def record(kernel, *arguments):
        if kernel in KERNELS:
            calls.append(Call(kernel, tuple(map(copied, arguments))))
        return run_plain(kernel, *arguments)

    monkeypatch.setattr(engine, "run_plain", record)
    return calls


def test_the_calls_of_real_labelings(recorded, tmp_path, monkeypatch):
    forests = [[], shapes.path(9), shapes.shuffled(shapes.random_forest(40, 6, seed=1), seed=2)]
    for scheme, parents in product(["paper", "compact", "tight", "interval"], forests):
        labeling = forebear.label(parents, scheme)
        labeling.decoder.is_ancestor(labeling.labels[:8, None], labeling.labels[None, :8])
    for labels in labeling.labels[::-1], labeling.labels + 60_000:
        with pytest.raises(forebear.InvariantError):
            forebear.Labeling(labeling.forest, labels, labeling.decoder, 0)
    with pytest.raises(forebear.InputError):
        forebear.Forest([-1, 2, 1, 2])
    monkeypatch.setattr(certify, "_WORTH_PARTS", 1)
    forebear.label(forests[-1])
    calls = recorded[:]
    assert {call.kernel for call in calls} >= set(KERNELS) - OF_QUESTIONS
    assert_all_agree(calls, in_coq(calls, tmp_path))


def test_the_calls_of_real_questions(recorded, tmp_path):
    labeling = forebear.label(shapes.shuffled(shapes.random_forest(40, 9, seed=1), seed=2), "tight")
    walker, rows = Walker(labeling.forest.parents, labeling.forest.depths), np.array([3, 17, 39, 8, 8, -1, 25])
    walker.lineages(rows), walker.nearest(rows), walker.totals(rows, np.arange(-3, 4)), walker._jumps
    walker.common_ancestors(np.array([0, 2, 2, 5, 7]), rows)
    calls, universe = [call for call in recorded if call.kernel in OF_QUESTIONS], labeling.decoder._universe
    starts, stops, _ = universe.intervals_of(labeling.labels[:4])
    for kernel in ranges.descendant_ranges, ranges.subtree_range, ranges.ancestor_range:
        tiers, intervals = zip(universe.tiers, universe.tier_ends, strict=True), np.c_[starts, stops].tolist()
        calls += [Call(kernel, (*tier, *interval)) for tier, interval in product(tiers, intervals)]
    assert {call.kernel for call in calls} == OF_QUESTIONS
    assert_all_agree(calls, in_coq(calls, tmp_path))


def test_labels_beyond_the_machines_word_need_a_wider_one(recorded, tmp_path):
    forebear.label([-1, 0, 1, 0], max_nodes=2**66, max_depth=3)
    calls = [call for call in recorded if call.kernel.__name__ in ("mark", "number_all", "check_labels")]
    wide = [call._replace(bits=400) for call in calls]
    *answers, refusal = in_coq([*wide, calls[-1]], tmp_path)
    assert_all_agree(wide, answers)
    assert refusal == "Overflow"


def test_each_operator_at_the_edges_of_the_word(tmp_path):
    operands = list(product(SMALL + LARGE, repeat=2))
    calls = [Call(sample.operate, (operator, *pair)) for operator in range(len(sample.OPERATORS)) for pair in operands]
    failures = set()
    for call, answer in zip(calls, in_coq(calls, tmp_path), strict=True):
        operator, a, b = sample.OPERATORS[call.arguments[0]], *call.arguments[1:]
        if operator in ("<<", ">>") and not 0 <= b < 64:
            assert answer == "BadShift"
        elif operator in ("//", "%") and b == 0:
            assert answer == "ZeroDivision"
        elif (operator, a, b) == ("%", -(2**63), -1) or not -(2**63) <= sample.operate(*call.arguments) < 2**63:
            assert answer == "Overflow"  # a processor finds the remainder together with the quotient
        else:
            assert_all_agree([call], [answer])
            continue
        failures.add((operator, answer))
    assert {operator for operator, why in failures if why == "Overflow"} == {"+", "-", "*", "//", "%", "<<"}


SUCCEEDING = [
    *(Call(sample.operate, (operator, a, b)) for operator in (3, 4) for a, b in [(-7, 2), (7, -2)]),
    Call(sample.operate, (6, -7, 1)),
    *(Call(sample.copy_cell, (cells(5, 6, 7), at, cells(0, 0), to)) for at, to in [(0, 1), (-1, -2), (-3, -1)]),
    *(Call(sample.copy_cell, (cells(value), 0, cells(9, dtype=np.uint8), 0)) for value in (0, 255)),
    *(
        Call(sample.operate_on_cells, (operator, cells(a), cells(b)))
        for operator, a, b in [(0, 2**31 - 1, 1), (1, 0, -(2**31)), (2, 2**30, -8), (3, -(2**31), -1), (5, 2**30, 32)]
    ),
    *(Call(sample.stop_early, (cells(-4, 3), at)) for at in range(3)),
    Call(sample.in_order, (sample.Pair(cells(1, 2, 3, 4), 10, cells(5, 6, 7, 8)), 2, 1)),
    *(Call(sample.loops, (given, wanted)) for given in (cells(), cells(4, 1, 6)) for wanted in (-1, 0, 3, 5, 20)),
    Call(sample.insist, (WATCH, 3, 4)),
    Call(sample.positive, (1,)),
]


def test_each_construct(tmp_path):
    answers = in_coq(SUCCEEDING, tmp_path)
    assert_all_agree(SUCCEEDING, answers)


def test_each_failure_is_one_that_python_reports_or_compiled_code_hides(tmp_path):
    too_large, negative = (Call(sample.copy_cell, (cells(each), 0, cells(9, dtype=np.uint8), 0)) for each in (256, -1))
    raising = [
        (Call(sample.copy_cell, (cells(5, 6), 2, cells(0), 0)), "IndexOutOfRange", forebear.InvariantError),
        (Call(sample.copy_cell, (cells(5, 6), -3, cells(0), 0)), "IndexOutOfRange", forebear.InvariantError),
        (Call(sample.copy_cell, (cells(5, 6), 0, cells(0), 1)), "IndexOutOfRange", forebear.InvariantError),
        (too_large, "StoreOutOfRange", ValueError),
        (negative, "StoreOutOfRange", ValueError),
        (Call(sample.operate, (3, 1, 0)), "ZeroDivision", ZeroDivisionError),
        (Call(sample.operate, (5, 1, -1)), "BadShift", ValueError),
        (Call(sample.insist, (WATCH, 5, 4)), "RequireFailed", forebear.InvariantError),
        (Call(sample.insist, (WATCH, 4, 4)), "RequireFailed", forebear.InvariantError),
    ]
    wrapping = {"Overflow": Call(sample.operate, (2, 2**62, 2)), "BadShift": Call(sample.operate, (5, 1, 64))}
    wide = [call._replace(bits=400) for call in wrapping.values()]
    others = [Call(sample.positive, (0,)), *wrapping.values(), *wide]
    answers = in_coq([*(call for call, _, _ in raising), *others], tmp_path)
    assert answers[:-2] == [*(why for _, why, _ in raising), "NoResult", *wrapping]

    for call, why, error in raising:
        with pytest.raises(error):
            in_python(call, compiled=False)
        if why == "RequireFailed":
            with pytest.raises(CompiledCheckError):
                in_python(call, compiled=True)
    assert [in_python(call, compiled=True) for call in (too_large, negative)] == [[[], [0]], [[], [255]]]
    assert_all_agree(wide, answers[-2:])
    assert all(in_python(call, compiled=True) != in_python(call, compiled=False) for call in wide)


def test_a_loop_that_does_not_end_is_a_failure(tmp_path):
    """It would take Coq as long as Python to find out, so this one is proved."""
    program = Program()
    proof = f"""
        Lemma spins : forall machine, @{program.signature_of(sample.spin).name} machine 1 = Fail Endless.
        Proof.
          intros. cbv beta delta [{program.signature_of(sample.spin).name} while].
          assert (forever : forall n, @repeat_for unit unit n (fun _ => Next (0 <? 1)) (fun _ => Next tt) tt
                                      = Next (true, tt)).
          {{ induction n as [ | n IH]; cbn [repeat_for]; [reflexivity | now rewrite IH; cbn [bind]]. }}
          now rewrite forever.
        Qed.
        Print Assumptions spins."""
    assert "Closed under the global context" in run_coq(program, proof, tmp_path)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("fitted (a / b)", "fitted (Z.quot a b)"), ("then i + len a", "then - i - 1"), ("(first + 1))", "first)")],
)
def test_a_wrong_semantics_is_noticed(tmp_path, right, wrong):
    assert right in SEMANTICS
    with pytest.raises(AssertionError, match="Call"):
        assert_all_agree(SUCCEEDING, in_coq(SUCCEEDING, tmp_path, SEMANTICS.replace(right, wrong)))
