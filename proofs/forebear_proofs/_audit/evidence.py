"""Runs each tool, and puts what it found into one form."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Literal

from forebear._kernels.proved import is_proved
from forebear_proofs._audit.assertions import SAMPLE, Assertions, lapses
from forebear_proofs._audit.claim import ASSERTIONS, COQ, CROSSHAIR, SEARCH, TABLES, Z3, evidence_id
from forebear_proofs._audit.claims import CLAIMS
from forebear_proofs._audit.sources import source_without_title
from forebear_proofs._coq.tables import SAMPLES, compare_tables
from forebear_proofs._coq.theorems import check_proofs, stated_theorems
from forebear_proofs._search.registry import AUDITED
from forebear_proofs._search.result import name_of
from forebear_proofs._smt.lemmas import LEMMAS
from forebear_proofs._symbolic.contracts import CONTRACTS

Verdict = Literal["holds", "refuted", "undecided", "not run"]
Scope = Literal["all", "instance", "bounded", "sampled"]

_WORDS = {
    "all": "proved for all",
    "instance": "proved for one case",
    "bounded": "checked up to n",
    "sampled": "sampled",
}
_ABOUT_ONE_CASE = ("example_", "erratum_")


@dataclass(frozen=True)
class Evidence:
    """One theorem, lemma, contract or search. It starts as undecided, and only a tool's answer changes that."""

    tool: str
    name: str
    title: str
    scope: Scope
    bounds: str
    source: str = ""
    verdict: Verdict = "undecided"
    detail: str = ""
    counts: dict[str, Any] = field(default_factory=dict)

    @property
    def id(self) -> str:
        return evidence_id(self.tool, self.name)

    @property
    def status(self) -> str:
        return _WORDS[self.scope] if self.verdict == "holds" else self.verdict


@dataclass(frozen=True)
class Task:
    """One job for a tool. `run` turns the `expected` evidence into its results, all at once."""

    tool: str
    expected: list[Evidence]
    run: Callable[[list[Evidence]], list[Evidence]]


def tasks() -> list[Task]:
    """List every job that gathers evidence. The longest come first, so that the workers finish together."""
    theorems = [
        Evidence(COQ, each.name, "", "instance" if each.name.startswith(_ABOUT_ONE_CASE) else "all", "", each.statement)
        for each in stated_theorems()
    ]
    bounds = f"{len(SAMPLES)} chosen families and forests under all four schemes, some with labels of more than 64 bits"
    tables = Evidence(TABLES, "tables", "What each scheme hands to its kernels.", "sampled", bounds)
    lemmas = [
        Evidence(Z3, name, lemma.title, "all", "all integers", source_without_title(lemma.statement))
        for name, lemma in LEMMAS.items()
    ]
    contracts = [
        Evidence(
            CROSSHAIR,
            name,
            contract.title,
            "bounded" if contract.bounds else "all",
            contract.bounds or "all integers",
            source_without_title(contract.function),
        )
        for name, contract in CONTRACTS.items()
    ]
    searches = [Evidence(SEARCH, name, search.title, search.scope, "") for name, search in AUDITED.items()]
    return [
        Task(COQ, theorems, _built),
        Task(TABLES, [tables], _compared),
        Task(SEARCH, [search for search in searches if AUDITED[search.name].compiles], _searched),  # to compile once
        Task(Z3, lemmas, _solved),
        *(Task(CROSSHAIR, [contract], _explored) for contract in reversed(contracts)),
        *(Task(SEARCH, [search], _searched) for search in searches if not AUDITED[search.name].compiles),
        *(_task_of(claim.id, claim.assertions) for claim in CLAIMS.values() if claim.assertions),
    ]


def _task_of(claim_id: str, assertions: Assertions) -> Task:
    title = f"The marker requires each of the {len(assertions.predicates)} predicates that are meant by its invariants."
    bounds = f"a run on one forest of {len(SAMPLE)} nodes" + ", and its translation" * is_proved(assertions.marker)
    names = "\n".join(map(name_of, assertions.predicates))
    return Task(
        ASSERTIONS, [Evidence(ASSERTIONS, claim_id, title, "sampled", bounds, names)], partial(_tied, assertions)
    )


def _tied(assertions: Assertions, expected: list[Evidence]) -> list[Evidence]:
    (piece,), found = expected, lapses(assertions)
    return [replace(piece, verdict="refuted" if found else "holds", detail=" ".join(found))]


def _built(theorems: list[Evidence]) -> list[Evidence]:
    found = {theorem.name: theorem for theorem in check_proofs().theorems}
    return [
        replace(each, verdict="holds" if found[each.name].closed else "undecided", detail=found[each.name].detail)
        for each in theorems
    ]


def _compared(expected: list[Evidence]) -> list[Evidence]:
    (tables,), (statements, failed) = expected, compare_tables()
    if failed:
        return [replace(tables, verdict="refuted", detail=f"Not as the theorems assume: {'; '.join(failed)}.")]
    return [replace(tables, verdict="holds", detail=f"Coq computed all {statements} statements to be true.")]


def _solved(lemmas: list[Evidence]) -> list[Evidence]:
    from forebear_proofs._smt import prover

    outcomes = prover.prove_all(LEMMAS[each.name] for each in lemmas)

    def result(lemma: Evidence) -> Evidence:
        outcome, counter = outcomes[lemma.name], LEMMAS[lemma.name].induction_on
        instance = ", ".join(f"{name} = {value}" for name, value in outcome.instance.items())
        if outcome.status != "proved":
            return replace(lemma, verdict=outcome.status, detail=": ".join(filter(None, [outcome.detail, instance])))
        sentences = [
            counter and f"By induction on {counter}.",
            outcome.uses and f"It uses {', '.join(used.name for used in outcome.uses)}.",
            f"The hypotheses are met by {instance}.",
        ]
        return replace(lemma, verdict="holds", detail=" ".join(str(each) for each in sentences if each))

    return [result(lemma) for lemma in lemmas]


def _explored(contracts: list[Evidence]) -> list[Evidence]:
    from forebear_proofs._symbolic import checker

    (contract,) = contracts
    outcome = checker.check(CONTRACTS[contract.name])
    if outcome.status != "confirmed":
        return [replace(contract, verdict=outcome.status, detail=outcome.detail)]
    detail = f"Confirmed over all paths ({outcome.paths} explored). Its false twin is {outcome.detail}."
    return [replace(contract, verdict="holds", detail=detail)]


def _searched(searches: list[Evidence]) -> list[Evidence]:
    return [_search_result(search) for search in searches]


def _search_result(search: Evidence) -> Evidence:
    result = AUDITED[search.name].run(first_only=True)
    verdict: Verdict = "holds" if result.passed else "refuted" if result.counterexamples else "undecided"
    found = [f"{each.message}. To replay it: {each.replay}" for each in result.counterexamples]
    detail = " ".join(found) or f"{result.instances:,} instances and no counterexample."
    counts = {"scheme": AUDITED[search.name].scheme, **result.as_json()}
    return replace(search, verdict=verdict, bounds=result.covered, detail=detail, counts=counts)
