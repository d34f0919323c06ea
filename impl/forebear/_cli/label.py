"""`forebear label`: read, label, check and save."""

import json
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from forebear._cli import options
from forebear._cli.inputs import Inputs, ReadingFlags, input_files, reads_inputs
from forebear._cli.terminal import counted, print_table, progress
from forebear._errors import InputError, printable, quoted
from forebear._output import refuse_as_output

if TYPE_CHECKING:
    from forebear._core.forest import Forest
    from forebear._labeling.decoder import Decoder
    from forebear._labeling.labeling import Labeling
    from forebear._readers.reading import Reading

_ROWS_SHOWN = 20
_LINES_DRAWN = 10
_ENDS_SHOWN = 4
"""How many nodes at each end of a long lineage are shown."""
_LONGEST_NAME = 40


@reads_inputs
def label(
    inputs: Inputs,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Save the index, as .parquet or .csv.")
    ] = None,
    scheme: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="paper (the default), compact, tight (the shortest labels) or interval."),
    ] = None,
    bits: Annotated[
        int | None,
        typer.Option(
            metavar="B",
            help="Give labels below 2^B, with room to grow, for `forebear update`. 31 fits an INTEGER and 63 a BIGINT. "
            "It implies --scheme tight.",
        ),
    ] = None,
    check: Annotated[
        str,
        typer.Option(
            metavar="LEVEL",
            help="final: a certificate that implies every answer. steps: also the proof's invariants at each step. "
            "full: also the definitions over all pairs, for small inputs.",
        ),
    ] = "steps",
    max_nodes: options.MaxNodes = None,
    max_depth: options.MaxDepth = None,
    trace: Annotated[Path | None, typer.Option(metavar="FILE", help="Write each step as one line of JSON.")] = None,
    as_json: options.Json = False,
    *,
    reading: ReadingFlags,
) -> None:
    """Give each node of XML documents or hierarchy tables one checked integer label."""
    from forebear._kernels.engine import in_background
    from forebear._labeling.labeling import decoder_for, label_observed, scheme_meant
    from forebear._labeling.trace import tracing

    def fit_rivals() -> dict[str, "Decoder"]:
        others = [name for name in names if name != scheme or bits is not None]
        return {name: decoder_for(forest, name, max_nodes, max_depth) for name in others}

    limits = {"max_nodes": max_nodes, "max_depth": max_depth, "bits": bits}
    scheme = scheme_meant(scheme, check=check, **limits)
    _refuse_bad_outputs(output, trace, inputs, reading.format)
    forest = reading.read(inputs)
    names = ["compact", "tight"] if as_json else ["tight"] if bits is None else []
    with (
        progress("Labeling"),
        tracing(trace, forest) if trace else nullcontext() as observer,
        in_background(fit_rivals, items=len(forest)) as fitted,
    ):
        labeling = label_observed(forest, scheme, check=check, **limits, observer=observer)
        if output:
            labeling.save(output)
        rivals = dict.fromkeys(names, labeling.decoder) | fitted()

    if bits is not None:
        _warn_of_positions(forest)
    if as_json:
        facts = {"nodes": len(forest), "depth": forest.depth, "roots": len(forest.roots), "scheme": scheme}
        facts |= {"bits": labeling.bits, "fitted": labeling.decoder.fitted, "parameters": labeling.decoder.parameters}
        facts |= {"check": check, "steps_checked": labeling.steps_checked}
        facts |= {f"{name}_bits": decoder.bits for name, decoder in rivals.items()}
        facts |= {} if bits is None else {"room_left": labeling.room_left}
        print(json.dumps(facts | reading_facts(forest) | {"output": output and str(output)}))
        return
    if not output and len(forest):
        _print_first_rows(labeling)
    if sys.stdout.isatty() and len(forest):
        _draw_the_top(labeling)
    _print_summary(labeling, check)
    if bits is None and (tight := rivals["tight"]).bits < labeling.bits:
        form = "fitted" if tight.fitted else "for the same family"
        saving = labeling.bits - tight.bits
        print(f"--scheme tight would take {counted(tight.bits, 'bit')} ({form}), {saving} fewer.")
    print(f"Saved to {printable(str(output))}." if output else "Not saved: add -o OUT.parquet or -o OUT.csv.")


def _refuse_bad_outputs(output: Path | None, trace: Path | None, inputs: list[Path], format: str | None) -> None:
    """Raise InputError for an output that cannot be written, before the work and not after it."""
    for path in filter(None, [output, trace]):
        refuse_as_output(path, input_files(inputs, format))
    if output:
        from forebear._index import refuse_unsavable

        refuse_unsavable(output)
        if trace and trace.resolve() == output.resolve():
            raise InputError(f"-o and --trace both name {printable(str(output))}; give each its own file")


def _warn_of_positions(forest: "Forest") -> None:
    from forebear._index.updating import has_only_positions

    if has_only_positions(forest):
        print(
            "note: these nodes have no ids but their positions, so `forebear update` cannot match them", file=sys.stderr
        )


def _print_first_rows(labeling: "Labeling") -> None:
    forest, rows = labeling.forest, []
    for node, node_label in enumerate(labeling.labels[:_ROWS_SHOWN].tolist()):
        start, stop = labeling.decoder.interval(node_label)
        name = [forest._names[node]] if forest._names is not None else []
        rows.append([forest._ids[node], *name, int(forest.depths[node]), node_label, f"[{start}, {stop})"])
    print_table(["id", *(["name"] if forest._names is not None else []), "depth", "label", "interval"], rows)
    if len(forest) > _ROWS_SHOWN:
        print(f"… and {len(forest) - _ROWS_SHOWN:,} more")
    print()


def _draw_the_top(labeling: "Labeling") -> None:
    """Draw a few lines of the tree, so that a misread input is seen at a glance."""
    from forebear._cli.drawing import print_tree, tree_of

    print_tree(tree_of(labeling), lines=_LINES_DRAWN)
    print()


def _print_summary(labeling: "Labeling", check: str) -> None:
    forest, decoder = labeling.forest, labeling.decoder
    print(f"{counted(len(forest), 'node')} in {counted(len(forest.roots), 'tree')}, depth {forest.depth:,}.")
    print_reading(forest)
    family = f"for every forest of up to {counted(decoder.max_nodes, 'node')} and depth {decoder.max_depth:,}"
    reach = "fitted to this forest" if decoder.fitted else family
    reach = reach if labeling.room_left is None else "with room to grow"
    print(f"Labels of {counted(labeling.bits, 'bit')}: the {decoder.scheme} scheme, {reach}.")
    print_room(labeling.room_left)
    checked = [f"the invariants at {counted(labeling.steps_checked, 'step')}"] if check != "final" else []
    checked += ["the definitions over all pairs"] if check == "full" else []
    print(f"Checked: {'; '.join([*checked, 'the certificate, which implies every answer'])}.")


def print_room(room_left: float | None) -> None:
    """Say how much room is left, if the labels were made with any. It is rounded down, so it is never 100%."""
    if room_left is not None:
        print(f"Room left: {min(999, int(1000 * room_left)) / 10}%.")


def print_reading(forest: "Forest") -> None:
    """Show which columns gave the tree and one of its longest lineages, in which a misreading is seen at a glance."""
    if reading := _reading_of(forest):
        roles = [
            f"{role} {' > '.join(map(quoted, column if isinstance(column, list) else [column]))}"
            for role, column in reading.columns.items()
            if column is not None
        ]
        print(f"Columns: {', '.join(roles + ['no name'] * (forest._names is None))}.")
    if lineage := _longest_lineage(forest):
        print(f"Longest lineage: {' > '.join(map(printable, lineage))}")


def reading_facts(forest: "Forest") -> dict[str, object]:
    """Return what `print_reading` shows, for `--json`."""
    reading = _reading_of(forest)
    return {"columns": reading and reading.columns, "longest_lineage": _longest_lineage(forest)}


def _reading_of(forest: "Forest") -> "Reading | None":
    from forebear._readers.origin import Origin

    return Origin.of(forest).reading


def _longest_lineage(forest: "Forest") -> list[str]:
    """Return the names, or else the ids, from a root down to a deepest node. A long lineage loses its middle."""

    def shown(node: int) -> str:
        name = str((forest._names is not None and forest._names[node]) or forest._ids[node])
        return name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}…"

    if not len(forest):
        return []
    parents, nodes = forest.parents.data, [int(forest.depths.argmax())]
    for _ in range(forest.depth - 1):
        nodes.append(parents[nodes[-1]])
    nodes.reverse()
    if (hidden := len(nodes) - 2 * _ENDS_SHOWN) < 2:
        return list(map(shown, nodes))
    return [*map(shown, nodes[:_ENDS_SHOWN]), f"… {hidden:,} more …", *map(shown, nodes[-_ENDS_SHOWN:])]
