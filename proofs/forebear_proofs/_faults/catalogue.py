"""The faults, by the part of the program that they are planted in."""

from forebear._core import arithmetic, certificate
from forebear._core import universe as _universe
from forebear._labeling import adjacency
from forebear._schemes import paper
from forebear._schemes.ladders import marker as compact_marker
from forebear._schemes.paper import levels as paper_levels
from forebear._schemes.paper import marker as paper_marker
from forebear_proofs._faults.planting import Fault
from forebear_spec import compact as compact_spec
from forebear_spec import ladders, universe

_PAPER_MARKER = [
    Fault("$h_1$ rounded down", paper_marker.label_spine, "cells_covering(start, x)", "start // x"),
    Fault("$h_1$ a cell late", paper_marker.label_spine, "cells_covering(start, x)", "cells_exceeding(start, x)"),
    Fault("$h̄_i$ as printed", paper_marker.label_spine, "cells_exceeding(room, x)", "cells_covering(room, x)"),
    Fault("$h̄_i$ without its + 1", arithmetic.cells_exceeding, "grid + 1", "grid"),
    Fault("$h̄_i$ rounded up, then + 1", arithmetic.cells_exceeding, "points // grid", "-(-points // grid)"),
    Fault("$h̄_i$ in place of $ĥ_i$", paper_marker.label_spine, "cells + block_cells", "block_cells"),
    Fault("Blocks sized with $c_{k+1}$", paper_marker.label_spine, "k - 1, hanging", "k, hanging"),
    Fault("The grid of the level below", paper_marker.label_spine, "levels.x[k]", "levels.x[k - 1]"),
    Fault("The other separator", paper_marker.find_separator, "biggest_size <= size", "biggest_size < size"),
    Fault("The root taken as separator", paper_marker.find_separator, "2 * biggest_size <= size", "True"),
    Fault("Siblings overlap", paper_marker.lay_side_by_side, "next_start += room", "next_start += room - 1"),
    Fault("A gap between siblings", paper_marker.lay_side_by_side, "next_start += room", "next_start += room + 1"),
    Fault("The rest overlaps the big tree", paper_marker.embed_forest, "= handed.stops[biggest]", "= start"),
    Fault(
        "$F_1$ laid from $h_1$, not $h_1·x$",
        paper_marker.embed_hanging_forests,
        "out.rows[separator] * levels.x[k]",
        "out.rows[separator]",
    ),
    Fault("A leaf one point too far", paper_marker.embed_tree, "0, start, 0", "0, start + 1, 0"),
    Fault(
        "The last of two biggest children",
        paper_marker.biggest_waiting_child,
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
    Fault("0 is taken for a label", _universe.decode, "label < table.lowest", "label < 0"),
    Fault("The short cut for tier 0 goes too far", _universe.decode, "< table.finest_end", "<= table.finest_end"),
    Fault("Levels share a row", paper.universe, "limit += rows * width", "limit += (rows - 1) * width"),
    Fault("A grandparent is a parent", adjacency.AdjacencyDecoder.is_parent, "+ 1 == lower_depth", "< lower_depth"),
]

_COMPACT = [
    Fault("An only child fills its parent", compact_marker.measure, "counts[node] <= 1", "counts[node] < 1"),
    Fault("Lengths rounded down", compact_marker.round_up, "moved_up(need, step)", "need & -step"),
    Fault("A tier too high", compact_marker.tier_for, "< need", "<= need"),
    Fault("Compact siblings overlap", compact_marker.end_of, "lengths[sibling]", "lengths[sibling] - 1"),
    Fault("Siblings not sorted by grid", compact_marker.lay_out, "[child] == tier", "[child] <= tier"),
    Fault("A rung missing between tiers", ladders.tier_lengths, "// step + 1", "// step + 2"),
    Fault("A row missing in each tier", ladders.row_counts, "rung.grid + 1", "rung.grid"),
    Fault("A family's span too short", compact_spec.family_ladder, "depth - 1))", "max(0, depth - 4)))"),
]

_CERTIFICATE = [
    Fault("Siblings are not compared", certificate.first_uncertified, "stops[sibling]", "0"),
    Fault("Parents are not compared", certificate.first_uncertified, "nests and", "True and"),
]

FAULTS = {
    "The paper's marker": _PAPER_MARKER,
    "The paper's constants": _CONSTANTS,
    "The decoder": _DECODER,
    "The compact scheme": _COMPACT,
    "The certificate": _CERTIFICATE,
}
