"""Turns a recorded marking into the rows, bars and steps that the template draws."""

from collections import defaultdict
from dataclasses import dataclass

from forebear._errors import printable
from forebear._kernels.watch import Step
from forebear._labeling.decoder import Decoder
from forebear._pages.explain.record import Recording, Tally
from forebear._pages.templates import templates_of
from forebear_spec.forests import NO_PARENT
from forebear_spec.universe import Triplet, padded, triplet_of

_LONGEST_NAME = 22


@dataclass
class DrawnNode:
    """A node as the page draws it, in a row of its own."""

    node: int
    position: int
    parent: "DrawnNode | None"
    id: str
    name: str
    depth: int
    hidden: int
    """Nodes under it that are not drawn, and not under a drawn child."""
    label: int
    triplet: Triplet | None
    start: int
    stop: int
    step: int
    spine: int | None
    """Which spine it is on, counting in the order of the steps."""

    @property
    def title(self) -> str:
        return f"{self.name} #{self.id}" if self.name else self.id

    @property
    def short_title(self) -> str:
        text = self.name or self.id
        return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"


@dataclass
class DrawnStep:
    """A step as the page draws it: its node, the grid of its level, and the nodes whose intervals it decides."""

    step: Step
    row: DrawnNode | None
    size: int
    grid: int
    length_step: int
    bars: list[DrawnNode]
    tallies: dict[str, Tally]


def render(recording: Recording, title: str) -> str:
    """The whole page, as HTML that needs no other file."""
    rows = _drawn_nodes(recording)
    templates = templates_of("forebear._pages.explain")
    scenes = [_drawn_step(recording, rows, step, tallies) for step, tallies in recording.steps]
    return templates.get_template("page.html").render(
        title=title, recording=recording, rows=list(rows.values()), scenes=scenes
    )


def _drawn_nodes(recording: Recording) -> dict[int, DrawnNode]:
    """The drawn nodes in depth-first order, with siblings in the order of their intervals."""
    forest, decoder = recording.labeling.forest, recording.labeling.decoder
    labels = {node: int(recording.labeling.labels[node]) for node in recording.drawn}
    intervals = {node: decoder.interval(label) for node, label in labels.items()}
    spines = [step.spine for step, _ in recording.steps if step.spine]
    spine_of = {node: number for number, spine in enumerate(spines) for node in spine}
    in_drawn_children = defaultdict[int, int](int)
    for node in recording.drawn:
        in_drawn_children[int(forest.parents[node])] += int(recording.sizes[node])

    rows: dict[int, DrawnNode] = {}
    for node in sorted(recording.drawn, key=lambda node: (intervals[node][0], -intervals[node][1])):
        rows[node] = DrawnNode(
            node=node,
            position=len(rows),
            parent=rows.get(int(forest.parents[node])),
            id=printable(str(forest.ids[node])),
            name=printable(forest.names[node] or "") if forest.names is not None else "",
            depth=int(forest.depths[node]),
            hidden=int(recording.sizes[node]) - 1 - in_drawn_children[node],
            label=labels[node],
            triplet=_triplet(decoder, labels[node]),
            start=intervals[node][0],
            stop=intervals[node][1],
            step=[tier.step for tier in decoder._universe.tiers if tier.first_label <= labels[node]][-1],
            spine=spine_of.get(node),
        )
    return rows


def _triplet(decoder: Decoder, label: int) -> Triplet | None:
    """The (i, h, j) that a label of the paper's scheme numbers, by the spec. The other schemes have none."""
    if decoder.scheme != "paper":
        return None
    return triplet_of(padded(decoder.parameters["max_nodes"]), decoder.parameters["max_depth"], label)


def _drawn_step(recording: Recording, rows: dict[int, DrawnNode], step: Step, tallies: dict[str, Tally]) -> DrawnStep:
    """The step with a bar for each drawn node that it places: those of its spine, or else its node's children."""
    row = rows.get(step.node)
    if step.spine:
        bars = [rows[node] for node in reversed(step.spine) if node in rows]
    elif step.case == "base":
        bars = []
    else:
        bars = [child for child in rows.values() if child.parent is row and step.start <= child.start < step.stop]
    size = len(recording.sizes) if step.node == NO_PARENT else int(recording.sizes[step.node])
    tier = recording.labeling.decoder._universe.tiers[step.k]
    return DrawnStep(step, row, size, tier.grid, tier.step, [] if step.case == "measure" else bars, tallies)
