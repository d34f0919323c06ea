"""How time and memory grow from 2 to 20 million nodes. Each pair of sizes gets a fresh process, for its peak memory."""

import multiprocessing
import re
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from measuring import GENERATED, against, best_times, print_header, print_row

import forebear

SMALL, LARGE = 2_000_000, 20_000_000


def peak_bytes():
    return 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def measure(small_file, large_file, scheme):
    """The base is the process with its compiled code loaded. The parents count as memory too."""
    forebear.label(GENERATED["bushy"](600_000), scheme)
    base = peak_bytes()
    large = np.load(large_file)
    forebear.label(large, scheme)
    bytes_a_node = (peak_bytes() - base) / LARGE
    works = (partial(forebear.label, parents, scheme) for parents in (np.load(small_file), large))
    return *best_times(*works, rounds=3), bytes_a_node


def main():
    columns = "20 million", "÷ 2 million (≤ 13)", "bytes a node (≤ 100)"
    print_header("Ten times the nodes", "Forest", "Scheme", *columns)
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "small.npy"), Path(folder, "large.npy")
        for name, generate in GENERATED.items():
            for file, nodes in zip(files, (SMALL, LARGE), strict=True):
                np.save(file, generate(nodes))
            for scheme in ("paper", "compact", "tight"):
                with multiprocessing.get_context("spawn").Pool(1) as process:
                    small, large, memory = process.apply(measure, (*files, scheme))
                figures = against(large / small, at_most=13), against(memory, at_most=100, unit="")
                print_row(name, scheme, f"{large:.2f} s", *figures)


if __name__ == "__main__":
    main()
