"""The scheme of Fraigniaud and Korman, with the repairs that the spec marks. A label is the paper's own integer ν."""

from forebear._core.forest import Forest
from forebear._core.numbering import Placement, empty_placement
from forebear._core.shape import sizes_and_links_of
from forebear._core.universe import Tier, Universe
from forebear._kernels.engine import MACHINE_LIMIT
from forebear._kernels.memory import empty, integers_below
from forebear._kernels.watch import Watch
from forebear._schemes.interface import Parameters
from forebear._schemes.paper import marker as paper_marker
from forebear._schemes.paper.levels import levels_for
from forebear._schemes.paper.literal import check_literally as check_literally
from forebear_spec import universe as spec


def for_family(max_nodes: int, max_depth: int) -> Parameters:
    return {"max_nodes": max_nodes, "max_depth": max_depth}


def for_forest(forest: Forest, max_nodes: int, max_depth: int) -> Parameters:
    return for_family(max_nodes, max_depth)


def universe(parameters: Parameters) -> Universe:
    n, d = spec.padded(parameters["max_nodes"]), parameters["max_depth"]
    tiers = [Tier(first_label=0, width=1, grid=1, shortest=1, step=1)]
    limit = span = spec.line(n).stop
    for i in range(1, spec.log(n) + 1):
        rows, width, grid = spec.start_count(n, d, i), spec.length_count(d, i), spec.grid_step(d, i)
        tiers.append(Tier(first_label=limit, width=width, grid=grid, shortest=0, step=grid))
        limit += rows * width
        span = max(span, grid * (rows + width))  # the paper's U holds every triplet, however far it reaches
    return Universe(tiers, lowest=1, limit=limit, span=span)


def mark(forest: Forest, parameters: Parameters, watch: Watch) -> Placement:
    return mark_at(forest, parameters, watch, k=spec.log(parameters["max_nodes"]), start=1)


def mark_at(forest: Forest, parameters: Parameters, watch: Watch, *, k: int, start: int) -> Placement:
    """Embed the forest at any level and start, as Claim 3.2 does. Labels use the top level and the start 1."""
    nodes = len(forest)
    levels = levels_for(spec.padded(parameters["max_nodes"]), parameters["max_depth"], spec.padded(nodes))
    sizes, links = sizes_and_links_of(forest.parents, forest._order)
    trees = paper_marker.Trees(forest.parents, forest._order, sizes, *links, forest.depth)
    reach = start + 3 * nodes + 1  # every c_k is below 3
    placement = empty_placement(nodes, reach)
    allotted = paper_marker.Allotments(*(empty(nodes, integers_below(reach)) for _ in range(2)))
    # This bounds every constant of the levels. The marker's theorem asks only that 2·Γ₀ fits.
    fits = 2 * levels.line_stop * levels.d * len(levels.x) ** 2 < MACHINE_LIMIT
    watch.run(paper_marker.mark, trees, levels, allotted, placement, k, start, items=nodes, fits=fits)
    return placement
