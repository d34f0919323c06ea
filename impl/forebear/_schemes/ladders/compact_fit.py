"""Chooses the ladder of `compact`'s fitted form. A poor choice costs bits but no answers: the marker measures again."""

from forebear._core.arithmetic import moved_up
from forebear._core.forest import Forest
from forebear._kernels.engine import Ints, run
from forebear._kernels.memory import filled, integers_below
from forebear._schemes.ladders.marker import TOO_LONG, Rungs, fits_machine, reach_of, rungs_of, tier_for
from forebear._schemes.ladders.unrounded import Unrounded, least_span, unrounded
from forebear_spec import ladders
from forebear_spec.compact import Ladder, family_ladder, universe_size


def best_fit(forest: Forest) -> Ladder:
    """The ladder with the smallest universe for this forest; of equals, the least precise."""
    family = family_ladder(max(1, len(forest)), max(1, forest.depth))
    return best_within(unrounded(forest), universe_size(family)) or family


def best_within(shape: Unrounded, most_labels: int) -> Ladder | None:
    """The best-fitting ladder among those with at most this many labels, if there is one."""
    best = None
    # Tier 0 alone has t·span labels. The best t is near a third of the depth, and a good try cuts the others short.
    precisions, likeliest = range((most_labels // least_span(shape)).bit_length()), (shape.depth // 3).bit_length() - 1
    for precision in sorted(precisions, key=lambda precision: abs(precision - likeliest)):
        bound = most_labels - 1 if best and best.precision < precision else most_labels
        if (ladder := _tried(shape, precision, bound)) and universe_size(ladder) <= bound:
            best, most_labels = ladder, universe_size(ladder)
    return best


def _tried(shape: Unrounded, precision: int, most_labels: int) -> Ladder | None:
    """The forest's own ladder of this precision, or None as soon as it must have more labels."""
    if universe_size(Ladder(precision, least_span(shape))) > most_labels:
        return None
    longest = Ladder(precision, _longest_span(precision, most_labels))
    rungs = rungs_of(ladders.Ladder(longest.rungs, longest.span), longest.t)
    added = filled(len(shape.lengths), integers_below(reach_of(rungs)), 0)
    span = run(span_needed, shape, rungs, added, least_span(shape), items=shape.nodes, fits=fits_machine(rungs))
    return None if span == TOO_LONG else Ladder(precision, span)


def _longest_span(precision: int, most_labels: int) -> int:
    """Bound the span of a ladder with so few labels. Tier e has at least span / 2^e − t rows: nearly 2·span in all."""
    rows = most_labels >> precision
    return min(rows, (rows + 2 + (rows.bit_length() << precision)) // 2)


def span_needed(shape: Unrounded, rungs: Rungs, added: Ints, span: int) -> int:
    """Where the roots end, or TOO_LONG, as in the marker. Nothing is padded, so only rounding adds to the span."""
    tier = 0
    for node in range(len(shape.parents)):
        if shape.lengths[node] > rungs.longest[0]:
            need = shape.lengths[node] + added[node]
            tier = tier_for(rungs, need, tier if need >= rungs.shortest[tier] else 1)
            rounding = moved_up(need, 1 << rungs.step_bits[tier]) - need
            span += rounding
            if span > rungs.span:
                return TOO_LONG
            added[shape.parents[node]] += added[node] + rounding
    return span
