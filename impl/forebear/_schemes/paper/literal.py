"""check="full" for the paper's scheme: each step against the spec's definitions, taken literally over all pairs."""

from collections.abc import Sequence

from forebear._errors import InvariantError
from forebear._kernels.watch import Step
from forebear._schemes.interface import Parameters
from forebear_spec import forests, induction, spines, universe
from forebear_spec import step as step_spec
from forebear_spec.induction import Case
from forebear_spec.intervals import Interval

_CASES = {
    "base": {Case.BASE},
    "spine": {Case.SPINE},
    "big-tree": {Case.BIG_TREE, Case.SPINE},  # a lone big tree is split from an empty rest
    "small-trees": {Case.SMALL_TREES, Case.BASE},
}


def check_literally(
    parents: Sequence[int], parameters: Parameters, labels: Sequence[int], steps: Sequence[Step]
) -> None:
    n, d = universe.padded(parameters["max_nodes"]), parameters["max_depth"]
    triplets = [universe.triplet_of(n, d, label) for label in labels]
    waiting_roots = forests.roots(parents)
    spine: list[int] = []
    for step in steps:
        spine = step.spine or spine
        if step.case == "hanging-forest":
            tops = spines.hanging_forests(parents, spine)[spine.index(step.node)]
        else:
            tops = waiting_roots if step.node == forests.NO_PARENT else [step.node]

        instance = n, d, step.k, Interval(step.start, step.stop), parents, tops
        embedding = {node: triplets[node] for node in forests.subforest(parents, tops)}
        verdicts = {"is_embedded": induction.is_embedded(*instance, embedding)}
        if step.case == "hanging-forest":
            verdicts["stronger_claim_applies"] = induction.stronger_claim_applies(*instance)
        else:
            verdicts["claim_applies"] = induction.claim_applies(*instance)
            verdicts["case_of"] = induction.case_of(step.k, parents, tops) in _CASES[step.case]
        if step.case == "spine":
            verdicts["spine"] = spine == spines.spine(parents, step.node)
            verdicts["spine_decomposes"] = spines.spine_decomposes(d, step.k - 1, parents, step.node, spine)
        for name, holds in verdicts.items():
            if not holds:
                raise InvariantError(step_spec.CLAIM, name, str(step), {"n": n, "d": d, "tops": tops})

        if step.case == "big-tree":
            waiting_roots = [root for root in tops if forests.size(parents, root) <= 2 ** (step.k - 1)]
