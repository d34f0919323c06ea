"""Compares the tables that the Python builds with those that the theorems assume, on sampled bounds.

The code that builds tables is not translated, so no theorem covers it. Here a scheme is asked to mark a forest, what it
hands to its kernel is written down as Coq terms, and Coq computes whether they meet the theorem's hypotheses.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple, cast

import numpy as np

import forebear
from forebear._kernels.engine import Array, Result
from forebear._kernels.watch import Values, Watch
from forebear._labeling.labeling import decoder_for
from forebear._schemes import SCHEMES
from forebear._schemes.ladders import compact, tight
from forebear._schemes.ladders import marker as ladder_marker
from forebear_proofs._coq.theorems import add_translation
from forebear_proofs._coq.toolchain import SOURCES, ToolError, build, copy_of, coqc
from forebear_proofs._translator.program import coq_module_of
from forebear_spec.ladders import AnyLadder

TOOLS = ("coqc", "coqdep")


class Sample(NamedTuple):
    """A scheme and the bounds of a family; or, if `is_fitted`, the size and the greatest depth of a seeded forest."""

    scheme: str
    n: int
    d: int
    is_fitted: bool = False

    def __str__(self) -> str:
        return f"{self.scheme}, {'fitted, ' * self.is_fitted}n = {self.n}, d = {self.d}"


SAMPLES = (
    # Grids of more than one cell, odd depths (where J must be rounded), and labels of more than 64 bits.
    *(Sample("paper", n, d) for n, d in [(1, 1), (2, 1), (5, 1), (300, 3), (4097, 7), (2**22, 41), (2**10, 2**26)]),
    *(Sample("interval", n, 1) for n in (1, 2, 3, 1000, 1024, 1025, 2**40 + 1)),
    # The depths on both sides of each change of precision, those past t = 256, and d above n.
    *(Sample("compact", 1000, 4 * 2**m // 3 + extra) for m in range(10) for extra in (2, 3)),
    *(Sample("compact", n, d) for n, d in [(1, 1), (2, 50), (10, 1), (10, 50), (10**6, 10**5), (2**70, 12)]),
    # Both sides of the change from the compact ladder, of some doublings of the depth, and of changes of the density.
    *(Sample("tight", 1000, d) for d in (1, 19, 20, 32, 33, 128, 129)),
    *(Sample("tight", 2**22, 2**doublings + extra) for doublings in (19, 20) for extra in (0, 1)),
    *(Sample("tight", n, d) for n, d in [(1, 50), (9, 50), (2**70, 2**44)]),
    *(Sample(scheme, n, d, is_fitted=True) for scheme in ("compact", "tight") for n, d in [(200, 6), (2000, 400)]),
)

_MOST_NODES = 200  # Coq goes through every size up to the forest's, at every level of the paper's scheme
_UNBOUNDED = 2**100  # for a cell that holds Python's own integers: more than any sample needs

_PRELUDE = """
From Forebear Require Import Vocabulary PaperTables LadderTables IntervalTable.
From Forebear Require Ladder Compact Tight.
Definition array_of length low high (cells : list Z) := Array length low high (fun i => nth (Z.to_nat i) cells 0).
Ltac judge := tryif solve [vm_compute; repeat split; discriminate] then idtac "holds" else idtac "fails".
"""


class Comparison(NamedTuple):
    """How many statements Coq has judged, and those that failed, in words."""

    statements: int
    failed: list[str]


def compare_tables(samples: Iterable[Sample] = SAMPLES, sources: Path = SOURCES) -> Comparison:
    """Ask Coq whether each sample's tables and arrays meet the hypotheses. Raises ToolError if it gives no answer."""
    statements = {f"{what} ({sample})": coq for sample in samples for what, coq in statements_about(sample)}
    failed = [what for what, holds in zip(statements, judged(statements.values(), sources), strict=True) if not holds]
    return Comparison(len(statements), failed)


def judged(statements: Iterable[str], sources: Path = SOURCES) -> list[bool]:
    """Whether each statement computes to true. They all go into one generated file."""
    goals = [f"Goal {statement}. judge. Abort." for statement in statements]
    with copy_of(sources) as folder:
        add_translation(folder)
        (folder / "Prelude.v").write_text(_PRELUDE, encoding="utf-8")
        build(folder, "Prelude.v")
        (folder / "Samples.v").write_text("\n".join([_PRELUDE, *goals]), encoding="utf-8")
        answers = re.findall("^(holds|fails)$", coqc("Samples.v", folder), re.MULTILINE)
    if not goals or len(answers) != len(goals):
        raise ToolError(f"Coq judged {len(answers)} of {len(goals)} statements")
    return [answer == "holds" for answer in answers]


def statements_about(sample: Sample) -> Iterator[tuple[str, str]]:
    """Yield what the theorems assume of this sample, each part with a name in words and as a statement in Coq."""
    scheme, n, d, is_fitted = sample
    forest = _seeded_forest(n if is_fitted else min(n, _MOST_NODES), d)
    decoder = decoder_for(forest, scheme, *((None, None) if is_fitted else (n, d)))
    watch = _Onlooker(enabled=False)
    SCHEMES[scheme].mark(forest, decoder.parameters, watch)
    given = {type(argument).__name__: argument for argument in watch.arguments}
    tiers = f"format_of {_term(decoder._universe.table._replace(hints=np.zeros(0, int)))}"

    if scheme == "interval":
        yield "the tiers", f"{tiers} = interval_table {n}"
    elif scheme == "paper":
        yield "the tiers", f"{tiers} = paper_table {n} {d}"
        yield "the levels", f"are_levels {n} {d} {len(forest)} {_term(given['Levels'])}"
    else:
        yield from _about_a_ladder(sample, decoder, len(forest), tiers, given)


def _about_a_ladder(
    sample: Sample, decoder: forebear.Decoder, nodes: int, tiers: str, given: dict[str, object]
) -> Iterator[tuple[str, str]]:
    parameters, rungs = decoder.parameters, cast(ladder_marker.Rungs, given["Rungs"])
    if sample.scheme == "compact":
        ladder, t = _ladder(compact.ladder_of(parameters)), f"(2 ^ {parameters['precision']})"
        yield "the ladder", f"{ladder} = Compact.ladder {parameters['precision']} {parameters['span']}"
    else:
        ladder = _ladder(tight.ladder_of(parameters))
        t = f"(fineness {ladder})"
    if not sample.is_fitted:
        yield "the family's ladder", f"{ladder} = {sample.scheme.title()}.family_ladder {sample.n} {sample.d}"
    yield "the ladder's form", f"is_usable_ladder {ladder} = true"
    yield "the tiers", f"{tiers} = universe {ladder}"
    yield "the rungs", f"are_rungs_of {ladder} {t} {_term(rungs)}"
    yield "the reach", f"reach_of {ladder} = {ladder_marker.reach_of(rungs)}"
    blocks, placement = (_term(given[name], with_cells=False) for name in ("Blocks", "Placement"))
    yield "the arrays", f"are_blocks {ladder} {nodes} {blocks} /\\ is_ladder_placement {ladder} {nodes} {placement}"


class _Onlooker(Watch):
    """Keeps the arguments that a scheme hands to its marker, and does not run it."""

    arguments: tuple[object, ...] = ()

    def run(self, kernel: Callable[[Watch, *Values], Result], *arguments: *Values, items: int, fits: bool) -> Result:
        self.arguments = arguments
        return cast(Result, True)


def _seeded_forest(nodes: int, depth: int) -> forebear.Forest:
    """A forest of paths that branch, in which each node hangs from a recent one unless that is too deep."""
    random, parents, depths = Random(nodes), [-1], [1]
    for node in range(1, nodes):
        parent = max(0, node - random.randint(1, 8))
        parents.append(parent if depths[parent] < depth else -1)
        depths.append(depths[parent] + 1 if depths[parent] < depth else 1)
    return forebear.Forest(parents)


def _ladder(ladder: AnyLadder) -> str:
    rungs = "; ".join(f"Ladder.Rung {step} {grid} {width}" for step, grid, width in ladder.rungs)
    return f"(Ladder.Ladder [{rungs}] {ladder.span})"


def _term(value: object, *, with_cells: bool = True) -> str:
    """Spell an integer, an array or a named tuple of them as the translator's kernels take it."""
    if isinstance(value, tuple):
        fields = " ".join(_term(field, with_cells=with_cells) for field in value)
        return f"({coq_module_of(type(value))}.{type(value).__name__}.make {fields})"
    if isinstance(value, np.ndarray):
        low, high = (-_UNBOUNDED, _UNBOUNDED) if value.dtype == object else _limits(value)
        return f"(array_of {len(value)} ({low}) {high} [{'; '.join(map(str, value.tolist() * with_cells))}])"
    return f"({value})"


def _limits(array: Array) -> tuple[int, int]:
    return np.iinfo(array.dtype).min, np.iinfo(array.dtype).max
