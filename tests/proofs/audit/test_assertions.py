"""The audit fails if a marker stops requiring a predicate that its claim names."""

import ast
import inspect
import sys
from contextlib import contextmanager
from types import FunctionType

import pytest

from forebear._kernels.proved import is_proved
from forebear._kernels.sources import reached_from
from forebear_proofs._audit import assertions, evidence
from forebear_proofs._audit.claim import ASSERTIONS
from forebear_proofs._audit.claims import CLAIMS
from forebear_proofs._search.result import name_of
from forebear_proofs._translator import KERNELS

TIED = {claim.id: claim.assertions for claim in CLAIMS.values() if claim.assertions}


@contextmanager
def rewritten(marker, predicate, statement, folder):
    """Put a statement in the place of each `require` of the predicate, in a copy of the source, which then runs."""

    class Rewriter(ast.NodeTransformer):
        def visit_Expr(self, node):
            text = ast.unparse(node)
            is_meant = text.startswith(f"require(watch, {name_of(predicate)},")
            return ast.parse(statement.format(text)).body[0] if is_meant else node

    with pytest.MonkeyPatch.context() as patch:
        for module in {sys.modules[each.__module__] for each in reached_from(marker) if "require" in each.__globals__}:
            source = ast.unparse(Rewriter().visit(ast.parse(inspect.getsource(module))))
            (path := folder / f"{module.__name__}.{predicate.__name__}.py").write_text(source, encoding="utf-8")
            for code in filter(inspect.iscode, compile(source, path, "exec").co_consts):
                if isinstance(function := getattr(module, code.co_name, None), FunctionType):
                    patch.setattr(function, "__code__", code)
        yield


@pytest.mark.parametrize("claim", TIED)
def test_each_claim_names_just_what_its_marker_requires(claim):
    tied = TIED[claim]
    assert assertions.lapses(tied) == []
    assert assertions.required_in_a_run(tied) == set(tied.predicates)
    assert not is_proved(tied.marker) or assertions.required_in_translation(tied.marker) == set(tied.predicates)


def test_each_proved_kernel_that_asserts_anything_is_tied_to_a_claim():
    asserting = {kernel for kernel in KERNELS if assertions.required_in_translation(kernel)}
    assert asserting == set(filter(is_proved, (tied.marker for tied in TIED.values())))


@pytest.mark.parametrize("claim", TIED)
def test_no_predicate_can_be_dropped(tmp_path, claim):
    tied = TIED[claim]
    for predicate in tied.predicates:
        with rewritten(tied.marker, predicate, "pass", tmp_path):
            found = assertions.lapses(tied)
        assert len(found) == 1 + is_proved(tied.marker)
        assert all(f" does not require {name_of(predicate)} " in sentence for sentence in found)


def test_a_requirement_that_is_never_reached_fails_the_audit(findings, cli, tmp_path):
    tied = TIED["python-paper"]
    assert cli("audit").code == 0
    with rewritten(tied.marker, tied.predicates[-1], "if 0 > 1: {}", tmp_path):
        for task in (task for task in evidence.tasks() if task.tool == ASSERTIONS):
            findings.evidence |= {each.id: each for each in task.run(task.expected)}
    run = cli("audit")
    assert run.code == 1
    assert f"paper.marker.mark does not require {name_of(tied.predicates[-1])} on the forest" in run.out
    assert [line for line in run.out.splitlines() if "Claim: " in line] == ["Refuted: Claim: The paper's marker"]
