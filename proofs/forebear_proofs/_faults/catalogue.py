"""The faults, by the part of the program that they are planted in."""

from forebear._core import arithmetic, certificate, certify, decoding, numbering
from forebear._index import certification
from forebear._index.questions import ranges, walks
from forebear._kernels import watch
from forebear._labeling import adjacency, labeling
from forebear._schemes import paper
from forebear._schemes.ladders import compact_fit, tight_fit
from forebear._schemes.ladders import marker as ladder_marker
from forebear._schemes.lasting import gaps, grants, wishes
from forebear._schemes.lasting import ladder as updating_ladder
from forebear._schemes.lasting import marker as updating_marker
from forebear._schemes.paper import levels as paper_levels
from forebear._schemes.paper import marker as paper_marker
from forebear_proofs._faults.planting import Fault
from forebear_spec import certificate as certificate_spec
from forebear_spec import compact, ladders, step, tight, universe

_PAPER_MARKER = [
    Fault("$h_1$ rounded down", paper_marker.label_spine, "cells_covering(start, x)", "start // x"),
    Fault("$h_1$ a cell late", paper_marker.label_spine, "cells_covering(start, x)", "cells_exceeding(start, x)"),
    Fault("$h̄_i$ as printed", paper_marker.label_spine, "cells_exceeding(room, x)", "cells_covering(room, x)"),
    Fault("$h̄_i$ without its + 1", arithmetic.cells_exceeding, "grid + 1", "grid"),
    Fault("$h̄_i$ rounded up, then + 1", arithmetic.cells_exceeding, "points // grid", "-(-points // grid)"),
    Fault("$h̄_i$ in place of $ĥ_i$", paper_marker.label_spine, "cells + block_cells", "block_cells"),
    Fault("Blocks sized with $c_{k+1}$", paper_marker.label_spine, "k - 1, hanging", "k, hanging"),
    Fault("The grid of the level below", paper_marker.embed_at_level, "levels.x[k], start", "levels.x[k - 1], start"),
    Fault("The other separator", paper_marker.find_separator, "biggest_size <= size", "biggest_size < size"),
    Fault("The root taken as separator", paper_marker.find_separator, "2 * biggest_size <= size", "True"),
    Fault("Siblings overlap", paper_marker.lay_side_by_side, "next_start += room", "next_start += room - 1"),
    Fault("A gap between siblings", paper_marker.lay_side_by_side, "next_start += room", "next_start += room + 1"),
    Fault("The rest overlaps the big tree", paper_marker.embed_forest, "= allotted.stops[biggest]", "= start"),
    Fault(
        "$F_1$ laid from $h_1$, not $h_1·x$",
        paper_marker.embed_hanging_forests,
        "out.rows[separator] * levels.x[k]",
        "out.rows[separator]",
    ),
    Fault("A leaf one point too far", paper_marker.embed_at_level, "0, start, 0", "0, start + 1, 0"),
    Fault(
        "The last of two biggest children",
        paper_marker.biggest_child,
        "> biggest_size",
        ">= biggest_size",
        harmless="Which child is biggest matters only if it holds more than half, and then it has no equal.",
    ),
]

_CONSTANTS = [
    Fault("$J$ halved", universe.length_count, "2 * d * stretch(i)", "d * stretch(i)"),
    Fault("$J$ without $c_i$", universe.length_count, "2 * d * stretch(i)", "2 * d"),
    Fault(
        "$J$ rounded down",
        universe.length_count,
        "ceil(",
        "floor(",
        harmless="The proof needs only $d + 2c_k·d·(k + 1)^2$, which is $d$ less than $J_{k+1}$, and Z3 still proves "
        "$ĥ_i < J$. The labels change, but they stay right.",
    ),
    Fault("$H$ too small", universe.start_count, "3 * n * d", "n * d"),
    Fault(
        "$x$ rounded down",
        universe.grid_step,
        "divide_up(2 ** (i - 1), d * i**2)",
        "max(1, 2 ** (i - 1) // (d * i**2))",
    ),
    Fault("$x$ twice as coarse", universe.grid_step, "divide_up(2 ** (i - 1),", "divide_up(2**i,"),
    Fault("$c_i$ grows by $1/i$", universe.stretch, "Fraction(1, i**2)", "Fraction(1, i)"),
    Fault("$c_i$ grows by $1/i^3$", universe.stretch, "Fraction(1, i**2)", "Fraction(1, i**3)"),
    Fault("A line of $2n$ points", universe.line, "3 * n", "2 * n"),
    Fault("The stand-in for $c_k$ taken from above", paper_levels._stand_in, "return lower", "return upper"),
]

_DECODER = [
    Fault("Containment as printed", arithmetic.encloses, "inner_start < stop - start", "inner_start <= stop - start"),
    Fault("A shared start is not inside", arithmetic.encloses, "start <= inner_start", "start < inner_start"),
    Fault("The ends are not compared", arithmetic.encloses, " & (inner_stop <= stop)", ""),
    Fault("Intervals a cell too long", arithmetic.start_and_stop, "shortest + column)", "shortest + column + 1)"),
    Fault("Starts not scaled by the grid", arithmetic.start_and_stop, "return grid * row,", "return row,"),
    Fault("Rows numbered too close", arithmetic.label_at, "row * width", "row * (width - 1)"),
    Fault("A level's first label is missed", arithmetic.row_and_column, "first_label) //", "first_label - 1) //"),
    Fault("0 is taken for a label", decoding.decode, "label < table.lowest", "label < 0"),
    Fault("The short cut for tier 0 goes too far", decoding.decode, "< table.first_labels", "<= table.first_labels"),
    Fault("Levels share a row", paper.universe, "limit += rows * width", "limit += (rows - 1) * width"),
    Fault("A grandparent is a parent", adjacency.AdjacencyDecoder.is_parent, "+ 1 == lower_depth", "< lower_depth"),
]

_LADDERS = [
    Fault("An only child fills its parent", ladder_marker.measure, "counts[node] <= 1", "counts[node] < 1"),
    Fault("Lengths rounded down", ladder_marker.round_up, "moved_up(need, step)", "need & -step"),
    Fault("A tier too high", ladder_marker.tier_for, "< need", "<= need"),
    Fault("Siblings overlap on a ladder", ladder_marker.end_of, "lengths[sibling]", "lengths[sibling] - 1"),
    Fault("Siblings not sorted by grid", ladder_marker.lay_out, "[child] == tier", "[child] <= tier"),
    Fault("A rung missing between tiers", ladders.tier_lengths, "// step + 1", "// step + 2"),
    Fault("A row missing in each tier", ladders.row_counts, "rung.grid + 1", "rung.grid"),
    Fault("A family's span too short", compact.family_ladder, "depth - 1))", "max(0, depth - 4)))"),
]

_PADDING_AND_STEPS = [
    Fault("No padding", ladder_marker.lay_out, "moved_up(end, grid_of(rungs, tier))", "end"),
    Fault("Padded a cell too far", ladder_marker.lay_out, "moved_up(end,", "moved_up(end + (end > 0),"),
    Fault("Padded to the step", ladder_marker.lay_out, "grid_of(rungs, tier)", "1 << rungs.step_bits[tier]"),
    Fault("The need leaves out the padding", ladder_marker.lay_out, "= offset + blocks", "= end + blocks"),
    Fault("Lengths rounded to the grid", ladder_marker.measure, "rungs.step_bits[tier]", "rungs.grid_bits[tier]"),
    Fault("Lengths decoded by the grid", arithmetic.start_and_stop, "step * (shortest", "grid * (shortest"),
    Fault("The mask moves a multiple on", arithmetic.moved_up, "power_of_two - 1)", "power_of_two)"),
    Fault("Tight steps twice as coarse", tight.rung, "step=1 << beyond", "step=2 << beyond"),
    Fault("Tight grids that stop growing", tight.rung, "tier - beyond // 2", "tier - beyond"),
    Fault("A tight span with no room to spare", tight.padded_ladder, "floor(n * stretch(depth))", "n"),
    Fault("The larger of the two family ladders", tight.family_ladder, "return min(", "return max("),
]

_FIT = [
    Fault("The fit forgets rounding", compact_fit.span_needed, "span += rounding", "span += 0"),
    Fault("The first precision that fits", compact_fit.best_within, "ladder, universe_size(ladder)", "ladder, 0"),
    Fault("The worst plan is kept", tight_fit.best_fit, "best = min(", "best = max("),
    Fault("A plan's span a point short", tight_fit.best_fit, "max(1, end)", "max(1, end - 1)"),
    Fault("A plan's span a point long", tight_fit.best_fit, "max(1, end)", "end + 1"),
    Fault("A grid that pads is made coarser", tight_fit._trimmed, "min(grid, planned_grid)", "grid"),
]

_CERTIFICATE = [
    Fault("The certificate is skipped", labeling.Labeling.__init__, "certify(self._", "0 and certify(self._"),
    Fault("Only 50,000 nodes are held to their parents", certificate.first_loose, "(nodes)", "(min(nodes, 50_000))"),
    Fault("Only 50,000 nodes join a chain", certificate.first_unchained, "(nodes)", "(min(nodes, 50_000))"),
    Fault("The last node is not held to its parent", certificate.first_loose, "range(nodes)", "range(nodes - 1)"),
    Fault("The last node joins no chain", certificate.first_unchained, "range(nodes)", "range(nodes - 1)"),
    Fault("The parts drop the first half's refusal", certify._check_in_parts, "loose != ACCEPTED", "False"),
    Fault("The parts drop the second half's refusal", certify._check_in_parts, "else unchained()", "else ACCEPTED"),
    Fault("The first half's refusal is dropped", certificate.first_uncertified, "loose != ACCEPTED", "False"),
    Fault(
        "A hint is taken on trust",
        certify.certify,
        " and first_fault(*claimed, universe, before, max_depth) == ACCEPTED",
        "",
    ),
    Fault("A hint may name two first children", certificate.join_chain, "scratch.has_first[parents[node]] = 1", "pass"),
    Fault("A hint may follow a node twice", certificate.join_chain, "scratch.is_followed[sibling] = 1", "pass"),
    Fault("A hint may name a stranger", certificate.join_chain, "parents[sibling] != parents[node]", "False"),
    Fault(
        "Depths are not compared",
        certificate.hangs_from_parent,
        "0 <= depth_above < depth and certificate.depth_follows_parent(depth_above, depth)",
        "True",
    ),
    Fault("Adjacency labels are not checked", certify.certify_adjacency, "is_wrong.any()", "False"),
    Fault("Only 50,000 adjacency labels are", certify.certify_adjacency, "is_wrong.any()", "is_wrong[:50_000].any()"),
    Fault(
        "Adjacency keeps the depth in 8 bits",
        adjacency.AdjacencyDecoder._join,
        "(depths - 1)",
        "(depths - 1).astype(np.uint8)",
    ),
    Fault("A false step passes", watch.require, "if not verdict:", "if False:"),
    Fault("Siblings are not compared", certificate.join_chain, "scratch.stops[sibling]", "0"),
    Fault("Parents are not compared", certificate.hangs_from_parent, "certificate.nests", "True or certificate.nests"),
]

_PRECONDITIONS = [
    Fault("Labels are decoded by any table", decoding.decode_all, "is_usable(table) and ", ""),
    Fault("Labels are compared by any table", decoding.compare_all, "is_usable(table) and ", ""),
    Fault("Labels are numbered by any table", numbering.number_all, "is_usable(table) and ", ""),
    Fault("The last tier is not examined", decoding.is_usable, "range(tiers)", "range(tiers - 1)"),
    Fault("Tier 0 may start at any length", decoding.is_usable, "table.shortest[0] == ", ""),
    Fault("The rows are not counted", decoding.is_usable_tier, "rows == (end - first) // width", "True"),
    Fault("A tier may pass the reach", decoding.is_usable_tier, " <= (reach - grid * rows) // step - width", ""),
    Fault("A marker's tier is trusted", numbering.number_all, "0 <= tier <", "tier <"),
    Fault("A marker's row is trusted", numbering.number_all, "row < table.row_counts[tier]", "row"),
    Fault("A marker's column is trusted", numbering.number_all, "column < table.widths[tier]", "column"),
    Fault("The depth is not bounded", certificate.hangs_from_parent, " <= labeled.max_depth", ""),
    Fault("Any negative parent makes a root", certificate.hangs_from_parent, "parent == NO_PARENT and ", ""),
    Fault("The lengths are not compared", certificate.first_loose, "len(labeled.depths) == ", ""),
]

_UPDATES = [
    Fault("An evicted node gets no new place", gaps.place_the_rest, "range(first, last)", "range(first + 1, last)"),
    Fault("Evicted nodes need no points", gaps.cheapest_gaps, "need + padded(tiers, least[child])", "need"),
    Fault("A gap may start off the grid", gaps.cheapest_gaps, "grid_for(tiers, need)", "1"),
    Fault("Granted wishes overlap", grants.count_before, "]] + 1", "]] + 2"),
    Fault("No node is ever too short", wishes.is_too_short, "length < least or (is_dense", "(False"),
    Fault("A node stretches over its sibling", grants.stretch, "place + 1, granted", "granted, granted"),
    Fault("Old siblings may overlap", wishes.weigh_old_wish, " and sibling_stop <= wishes.starts[old]", ""),
    Fault("Right labels give way to crowding", wishes.weigh_old_wish, "= is_settled\n", "= is_settled = False\n"),
    Fault("A full span is refused", updating_marker.mark, "> ladder.span", ">= ladder.span"),
    Fault("An overfull span is not refused", updating_marker.mark, "> ladder.span", "> ladder.span + 1"),
    Fault("The labels take a bit more", updating_ladder.parameters_for, "min(2**bits,", "min(2 * 2**bits,"),
]

_QUESTIONS = [
    Fault("A lineage lacks its root", walks.fill_lineages, "while node >", "while node > NO_NODE and parents[node] >"),
    Fault("An unknown node has a lineage", walks.fill_lineages, " if node > NO_NODE else 0", ""),
    Fault("A jump may leave its tree", walks.fill_jumps, "jumps[far] if are", "order[0] if are"),
    Fault("A jump may overshoot", walks.common_ancestor, "far != other_far and ", ""),
    Fault("The higher node moves up", walks.common_ancestor, "depths[node] < depths[other]", "False"),
    Fault("Two trees share a root", walks.common_ancestor, "return NO_NODE", "return node"),
    Fault("A group's last node is left out", walks.fill_common_ancestors, "(end - first)", "(end - first - 1)"),
    Fault("The farthest for the nearest", walks.fill_nearest, "!= 0 else", "!= 0 and inherited < 0 else"),
    Fault("A root inherits", walks.fill_nearest, " if parents[node] > NO_NODE else NO_NODE", ""),
    Fault("A node keeps only its last value", walks.fill_totals, "+= values", "= values"),
    Fault("An unknown node's value counts", walks.fill_totals, "rows[position] > NO_NODE", "True"),
    Fault("Totals are passed up too early", walks.fill_totals, "len(order) - 1, -1, -1", "len(order)"),
    Fault("A range starts off the grid", ranges.first_label_from, "(point - 1) // tier.grid + 1", "point // tier.grid"),
    Fault(
        "A range runs into the next tier",
        ranges.first_label_from,
        "row <= (end - tier.first_label) // tier.width",
        "True",
    ),
    Fault("A subtree lacks its root", ranges.subtree_range, "> stop - start", ">= stop - start"),
    Fault("A subtree takes the next node", ranges.subtree_range, "end, stop)", "end, stop + 1)"),
    Fault("The longest ancestors are missed", ranges.ancestor_range, "tier.width - 1", "tier.width - 2"),
    Fault("No ancestor starts with the node", ranges.ancestor_range, "start + 1", "start"),
    Fault("A node is its own descendant", ranges.descendant_ranges, "(stop - start - 1)", "(stop - start)"),
    Fault("An index ignores its check", certification.certified, "!= ACCEPTED", "is None"),
]

_SPEC = [
    Fault("The blocks always fit", step.blocks_fit, "at_most((first_cell + cells) * x, stop)", "at_most(0, 0)"),
    Fault("Any padding is the least", ladders.padding_is_least, "below(start, sibling_stop + grid)", "below(0, 1)"),
    Fault(
        "A sibling may start a point early", certificate_spec.follows_sibling, "sibling_stop <=", "sibling_stop - 1 <="
    ),
]

FAULTS = {
    "The paper's marker": _PAPER_MARKER,
    "The paper's constants": _CONSTANTS,
    "The decoder": _DECODER,
    "The ladders": _LADDERS,
    "Padding and steps": _PADDING_AND_STEPS,
    "The fitted forms": _FIT,
    "The certificate, and the other checks": _CERTIFICATE,
    "The kernels' preconditions": _PRECONDITIONS,
    "Updates": _UPDATES,
    "The questions": _QUESTIONS,
    "The spec's predicates": _SPEC,
}
