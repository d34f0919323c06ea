"""The real files that `make corpus` unpacks from Debian 12's packages."""

import os
from itertools import pairwise
from pathlib import Path

FOLDER = Path(os.environ.get("FOREBEAR_CORPUS", Path(__file__).parents[1] / "build/corpus")) / "usr/share"
MISSING = "Debian's files (make corpus)"

INPUTS = {
    "freedesktop.org.xml": FOLDER / "mime/packages/freedesktop.org.xml",
    "gl.xml": FOLDER / "khronos-api/gl.xml",
    "Gtk-3.0.gir": FOLDER / "gir-1.0/Gtk-3.0.gir",
    "CLDR": FOLDER / "unicode/cldr/common",
}

TAXONOMY = FOLDER / "EMBOSS/data/TAXONOMY/nodes.dmp"
"""NCBI's, with its names.dmp beside it."""

WORDNET_NOUNS = FOLDER / "wordnet/data.noun"


def cldr_files():
    return sorted(INPUTS["CLDR"].rglob("*.xml"))


def wordnet_pairs():
    """Each noun with its first hypernym, or with the class that it is an instance of."""
    for line in WORDNET_NOUNS.read_text().splitlines():
        if not line.startswith(" "):  # the licence is indented
            words = line.partition("|")[0].split()
            yield words[0], next((target for mark, target in pairwise(words) if mark in ("@", "@i")), None)
