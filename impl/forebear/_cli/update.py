"""`forebear update`: bring an index up to date with its changed source, and list what a database must change."""

import json
import sys
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from forebear._cli import options
from forebear._cli.inputs import Inputs, ReadingFlags, input_files, reads_inputs
from forebear._cli.query import IndexPath
from forebear._cli.terminal import counted, progress
from forebear._errors import InputError, printable
from forebear._output import refuse_as_output, replacing_together, sole_writer

if TYPE_CHECKING:
    from forebear._index.changes import Changes
    from forebear._index.file.metadata import Metadata
    from forebear._labeling.labeling import Labeling


@reads_inputs
def update(
    index_path: IndexPath,
    inputs: Inputs,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="Save the new index here. It may be INDEX itself.")
    ],
    changes_path: Annotated[
        Path | None,
        typer.Option("--changes", metavar="FILE", help="List the rows to delete, update and insert: .csv or .parquet."),
    ] = None,
    as_json: options.Json = False,
    *,
    reading: ReadingFlags,
) -> None:
    """Label a changed source again, keeping the decoder and most labels of an index that was made with --bits.

    The source is read as it was for the index, unless a flag says otherwise. Nodes are matched by id, and may have been
    added, removed, moved or renamed. The new labels pass the same check as those of `forebear label`.
    """
    from forebear._cli.label import reading_facts
    from forebear._index.changes import Changes
    from forebear._index.changes_file import draft_changes
    from forebear._index.loading import opened
    from forebear._index.storage import contents_of, file_type_of
    from forebear._index.updating import refuse_unless_updatable, updated

    _refuse_bad_outputs(index_path, output, changes_path, input_files(inputs, reading.format))
    with ExitStack() as locks:
        seen_files = [locks.enter_context(sole_writer(path)) for path in (output, changes_path) if path]
        with opened(index_path) as file:
            refuse_unless_updatable(file.metadata)
            as_before = replace(reading, keep_if_present=tuple(file.metadata.kept), recalled=file.metadata.reading)
            forest = as_before.read(inputs)
            index = file.load()  # only now, since reading the source is what takes the most memory
        old = index._contents
        notes: list[str] = []
        with progress("Updating"), replacing_together() as drafts:
            labeling, old_rows = updated(old, forest, notes.append)
            new = contents_of(labeling)
            changes = Changes(old, new, old_rows)
            # First, so that there is never a new index without its changes.
            earlier = changes_path and draft_changes(drafts, changes_path, changes)
            with drafts.writing(output) as stream:
                file_type_of(output).write(stream, lambda: new.metadata, new.columns)
            for seen in seen_files:
                seen.refuse_if_replaced()

    if earlier:
        notes.append(f"the changes of the update before this one are kept as {printable(str(earlier))}")
    for note in notes:
        print(f"note: {note}", file=sys.stderr)
    if as_json:
        paths = {"output": str(output), "changes": changes_path and str(changes_path)}
        paths |= {"earlier_changes": earlier and str(earlier)}
        print(json.dumps(_facts(labeling, new.metadata, changes) | reading_facts(forest) | paths))
        return
    _print_summary(labeling, changes)
    print(f"Previous checksum: {new.metadata.previous_checksum}\nNew checksum:      {new.metadata.checksum}")
    also = f", and the changes to {printable(str(changes_path))}" if changes_path else ""
    print(f"Saved to {printable(str(output))}{also}.")


def _refuse_bad_outputs(index_path: Path, output: Path, changes_path: Path | None, sources: list[Path]) -> None:
    """Raise InputError for an output that cannot be written, before the work and not after it."""
    from forebear._index import refuse_unsavable

    refuse_as_output(output, sources)
    refuse_unsavable(output)
    if changes_path:
        refuse_as_output(changes_path, [index_path, *sources])
        refuse_unsavable(changes_path)
        if changes_path.resolve() == output.resolve():
            raise InputError(f"-o and --changes both name {printable(str(output))}; give each its own file")


def _facts(labeling: "Labeling", metadata: "Metadata", changes: "Changes") -> dict[str, object]:
    facts: dict[str, object] = {"nodes": len(labeling.forest), "depth": labeling.forest.depth, "bits": labeling.bits}
    facts |= {"added": changes.added, "removed": changes.removed, "relabeled": changes.relabeled}
    facts |= {"untouched": changes.untouched, "altered": changes.altered, "room_left": labeling.room_left}
    facts |= {"checksum": metadata.checksum, "previous_checksum": metadata.previous_checksum}
    return facts | {"steps_checked": labeling.steps_checked}


def _print_summary(labeling: "Labeling", changes: "Changes") -> None:
    from forebear._cli.label import print_reading, print_room

    print(
        f"{counted(len(labeling.forest), 'node')}: {changes.added:,} added, {changes.relabeled:,} relabeled and "
        f"{changes.untouched:,} with their labels untouched; {changes.removed:,} removed."
    )
    if changes.altered:
        print(f"Of those untouched, {changes.altered:,} changed in name, depth or a kept value.")
    print_reading(labeling.forest)
    print_room(labeling.room_left)
    steps = counted(labeling.steps_checked, "step")
    print(f"Checked: the invariants at {steps}; the certificate, which implies every answer.")
