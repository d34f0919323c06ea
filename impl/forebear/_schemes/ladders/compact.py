"""The compact scheme: the ladder whose steps are its grids. It has at most 6·n·d labels for a whole family."""

from collections.abc import Sequence

from forebear._core.forest import Forest
from forebear._core.numbering import Placement
from forebear._core.universe import Universe
from forebear._kernels.watch import Step, Watch
from forebear._schemes.interface import Parameters
from forebear._schemes.ladders import scheme
from forebear._schemes.ladders.compact_fit import best_fit
from forebear_spec.compact import Ladder, family_ladder


def for_family(max_nodes: int, max_depth: int) -> Parameters:
    return parameters_of(family_ladder(max_nodes, max_depth), max_nodes, max_depth)


def for_forest(forest: Forest, max_nodes: int, max_depth: int) -> Parameters:
    return parameters_of(best_fit(forest), max_nodes, max_depth)


def universe(parameters: Parameters) -> Universe:
    return scheme.universe(ladder_of(parameters))


def mark(forest: Forest, parameters: Parameters, watch: Watch) -> Placement:
    ladder = ladder_of(parameters)
    return scheme.mark(forest, ladder, ladder.t, watch)


def check_literally(
    parents: Sequence[int], parameters: Parameters, labels: Sequence[int], steps: Sequence[Step]
) -> None:
    scheme.check_literally(parents, ladder_of(parameters), labels, steps)


def parameters_of(ladder: Ladder, max_nodes: int, max_depth: int) -> Parameters:
    return {"max_nodes": max_nodes, "max_depth": max_depth, "precision": ladder.precision, "span": ladder.span}


def ladder_of(parameters: Parameters) -> Ladder:
    return Ladder(parameters["precision"], parameters["span"])
