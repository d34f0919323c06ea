"""The tight scheme: a ladder whose starts are coarser than its lengths. It has O(n·log² d) labels for a family."""

from collections.abc import Sequence

from forebear._core.forest import Forest
from forebear._core.numbering import Placement
from forebear._core.universe import Universe
from forebear._kernels.watch import Step, Watch
from forebear._schemes.interface import Parameters
from forebear._schemes.ladders import scheme
from forebear._schemes.ladders.tight_fit import best_fit
from forebear_spec import ladders
from forebear_spec.ladders import AnyLadder, Ladder, Rung
from forebear_spec.tight import family_ladder

_MOST_RUNGS = 300


def for_family(max_nodes: int, max_depth: int) -> Parameters:
    return parameters_of(family_ladder(max_nodes, max_depth), max_nodes, max_depth)


def for_forest(forest: Forest, max_nodes: int, max_depth: int) -> Parameters:
    return parameters_of(best_fit(forest), max_nodes, max_depth)


def universe(parameters: Parameters) -> Universe:
    return scheme.universe(ladder_of(parameters))


def mark(forest: Forest, parameters: Parameters, watch: Watch) -> Placement:
    ladder = ladder_of(parameters)
    return scheme.mark(forest, ladder, ladders.fineness(ladder), watch)


def check_literally(
    parents: Sequence[int], parameters: Parameters, labels: Sequence[int], steps: Sequence[Step]
) -> None:
    scheme.check_literally(parents, ladder_of(parameters), labels, steps)


def parameters_of(ladder: AnyLadder, max_nodes: int, max_depth: int) -> Parameters:
    return {"max_nodes": max_nodes, "max_depth": max_depth, "span": ladder.span, "rungs": list(map(list, ladder.rungs))}


def ladder_of(parameters: Parameters) -> Ladder:
    return Ladder(tuple(map(Rung._make, parameters["rungs"])), parameters["span"])


def is_usable_ladder(rungs: object, span: int) -> bool:
    """Whether a list from outside is a well-formed ladder of powers of two, whose first tier rounds nothing."""
    if not isinstance(rungs, list) or not 1 <= len(rungs) <= _MOST_RUNGS:
        return False
    if not all(isinstance(rung, list) and len(rung) == 3 and all(map(_is_power_of_two, rung)) for rung in rungs):
        return False
    return rungs[0][:2] == [1, 1] and ladders.is_well_formed(Ladder(tuple(map(Rung._make, rungs)), span))


def _is_power_of_two(number: object) -> bool:
    return type(number) is int and 1 <= number <= 2**_MOST_RUNGS and number.bit_count() == 1
