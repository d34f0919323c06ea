"""Draws the manual's pictures, beside this file. `make figures` runs it."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
from playwright.sync_api import sync_playwright

import forebear
from forebear._labeling.sizes import ancestry_bits
from forebear_spec import universe

HERE = Path(__file__).parent

LINES = {
    "interval": ("interval", "#d55e00", "-"),
    "paper": ("paper", "#0b6fb8", "-"),
    "dahlgaard-knudsen-rotbart": ("Dahlgaard, Knudsen and Rotbart (published bound)", "#a349a4", "--"),
    "compact": ("compact, family form", "#00876c", "-"),
    "tight": ("tight, family form", "#1c2430", "-"),
    "lower-bound": ("lower bound for a family", "#b8860b", "--"),
    "floor": ("floor, log n", "#626c7a", ":"),
}


def draw_sizes() -> None:
    figure, (by_nodes, by_depth) = plt.subplots(1, 2, figsize=(9, 4.2), sharey=True, layout="constrained")
    node_exponents, depth_exponents = range(4, 33), range(1, 17)
    panels = [
        (
            by_nodes,
            node_exponents,
            [ancestry_bits(2**e, 8) for e in node_exponents],
            "depth 8, where tight is compact",
            "log₂ of the nodes",
        ),
        (
            by_depth,
            depth_exponents,
            [ancestry_bits(2**20, 2**e) for e in depth_exponents],
            "2²⁰ nodes",
            "log₂ of the depth",
        ),
    ]
    for axes, exponents, widths, title, axis in panels:
        for scheme, (name, colour, style) in LINES.items():
            axes.plot(exponents, [bits[scheme] for bits in widths], style, color=colour, label=name)
        axes.set(title=title, xlabel=axis, ylim=(0, 70))
        axes.grid(color="#dde2e9")
        axes.spines[["top", "right"]].set_visible(False)
    by_nodes.set_ylabel("bits for a label")
    figure.legend(*by_nodes.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(HERE / "sizes.png", dpi=130, metadata={"Software": None})


def draw_rounding() -> None:
    """The three places where a tree of 257 nodes, the fewest that round, meets the grid of its level."""
    under_a, under_r, level, depth = 201, 54, 9, 3
    labeling = forebear.label([-1, 0] + [1] * under_a + [0] * under_r)
    r, a = map(labeling.decoder.interval, labeling.labels[:2])
    cell, nodes = universe.grid_step(depth, level), len(labeling.labels)
    bars = [
        ("the tree's allotment", 1, 1 + universe.budget(level, nodes), "#dde2e9"),
        ("r", *r, "#0b6fb8"),
        ("a", *a, "#0b6fb8"),
        ("room for F₁", a[0], a[0] + universe.budget(level - 1, under_a), "#7f8b9c"),
        ("room for F₂", a[1], a[1] + universe.budget(level - 1, under_r), "#7f8b9c"),
    ]
    windows = {
        "the start moves up to a cell": 0,
        "F₁'s block is rounded up": a[1] - 6,
        "so is F₂'s, and it still fits": r[1] - 6,
    }
    figure, panels = plt.subplots(1, 3, figsize=(9, 2.3), sharey=True, layout="constrained")
    names, starts, stops, colours = zip(*bars, strict=True)
    lengths = [stop - start for start, stop in zip(starts, stops, strict=True)]
    for axes, (title, left) in zip(panels, windows.items(), strict=True):
        axes.barh(names, lengths, left=starts, color=colours, height=0.6)
        axes.set(xlim=(left - 0.5, left + 10.5), xticks=range(left, left + 11, cell), ylim=(len(bars) - 0.5, -0.5))
        axes.set_title(title, fontsize=10)
        axes.grid(axis="x", color="#b6bec9")
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
    figure.savefig(HERE / "rounding.png", dpi=130, metadata={"Software": None})


def draw_example(name: str) -> None:
    """Save the first picture of the page that `forebear explain` writes for this example."""
    chromium = shutil.which("chromium") or sys.exit("needs Chromium (apt-get install chromium)")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        page, sample = Path(folder, "page.html"), HERE.parent / "examples" / name
        subprocess.run([sys.executable, "-m", "forebear", "explain", sample, "-o", page], check=True)
        tab = playwright.chromium.launch(executable_path=chromium).new_page(device_scale_factor=1.5, offline=True)
        tab.goto(page.as_uri())
        tab.locator("#forest").screenshot(path=HERE / f"{sample.stem}.png")


if __name__ == "__main__":
    draw_sizes()
    draw_rounding()
    draw_example("spine.csv")
