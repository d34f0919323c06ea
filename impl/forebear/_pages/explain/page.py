"""Turns a recorded marking into the rows, bars and steps that the template draws."""

from collections import defaultdict
from dataclasses import dataclass

from forebear._errors import printable
from forebear._kernels.watch import Step
from forebear._pages.explain.record import Story, Tally
from forebear._pages.templates import templates_of
from forebear_spec.forests import NO_PARENT

_LONGEST_NAME = 22


@dataclass
class Row:
    """A drawn node."""

    node: int
    position: int
    parent: "Row | None"
    id: str
    name: str
    depth: int
    hidden: int
    """Nodes under it that are not drawn, and not under a drawn child."""
    label: int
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
class Scene:
    """A drawn step: its node, the grid of its level, and the nodes whose intervals it decides."""

    step: Step
    row: Row | None
    size: int
    grid: int
    length_step: int
    bars: list[Row]
    tallies: dict[str, Tally]


def render(story: Story, title: str) -> str:
    rows = _rows(story)
    templates = templates_of("forebear._pages.explain")
    scenes = [_scene(story, rows, step, tallies) for step, tallies in story.steps]
    return templates.get_template("page.html").render(title=title, story=story, rows=list(rows.values()), scenes=scenes)


def _rows(story: Story) -> dict[int, Row]:
    """The drawn nodes in depth-first order, with siblings in the order of their intervals."""
    forest, decoder = story.labeling.forest, story.labeling.decoder
    labels = {node: int(story.labeling.labels[node]) for node in story.drawn}
    intervals = {node: decoder.interval(label) for node, label in labels.items()}
    spines = [step.spine for step, _ in story.steps if step.spine]
    spine_of = {node: number for number, spine in enumerate(spines) for node in spine}
    in_drawn_children = defaultdict[int, int](int)
    for node in story.drawn:
        in_drawn_children[int(forest.parents[node])] += int(story.sizes[node])

    rows: dict[int, Row] = {}
    for node in sorted(story.drawn, key=lambda node: (intervals[node][0], -intervals[node][1])):
        rows[node] = Row(
            node=node,
            position=len(rows),
            parent=rows.get(int(forest.parents[node])),
            id=printable(str(forest.ids[node])),
            name=printable(forest.names[node] or "") if forest.names is not None else "",
            depth=int(forest.depths[node]),
            hidden=int(story.sizes[node]) - 1 - in_drawn_children[node],
            label=labels[node],
            start=intervals[node][0],
            stop=intervals[node][1],
            step=[tier.step for tier in decoder._universe.tiers if tier.first_label <= labels[node]][-1],
            spine=spine_of.get(node),
        )
    return rows


def _scene(story: Story, rows: dict[int, Row], step: Step, tallies: dict[str, Tally]) -> Scene:
    row = rows.get(step.node)
    if step.spine:
        bars = [rows[node] for node in reversed(step.spine) if node in rows]
    elif step.case == "base":
        bars = []
    else:
        bars = [child for child in rows.values() if child.parent is row and step.start <= child.start < step.stop]
    size = len(story.sizes) if step.node == NO_PARENT else int(story.sizes[step.node])
    tier = story.labeling.decoder._universe.tiers[step.k]
    return Scene(step, row, size, tier.grid, tier.step, [] if step.case == "measure" else bars, tallies)
