"""`Index.find` on a loaded index of CLDR, against lxml's XPath over the documents, which are already parsed.

"First" is the first question on a freshly loaded index, which decodes and sorts the labels of its names. "Again" is the
best of three more. lxml has a compiled path and the best of three runs. Both sides return a list of every match.
"""

import sys
import tempfile
import time
from pathlib import Path

from lxml import etree

import forebear

sys.path.insert(0, str(Path(__file__).parents[1]))
from impl.index import xpath
from impl.index.samples import CORPUS, NO_CORPUS, SCHEMES, saved

PATHS = [
    "//calendar//month",
    "//units//unitPattern",
    "//currencies//displayName",
    "//timeZoneNames//standard",
    "//identity//language",
    "//ldml//territory",
    "//annotations//annotation",
    "/ldml/dates/calendars/calendar",
    "//calendar/*",
]
TARGET = 5


def timed(work, *arguments):
    start = time.perf_counter()
    result = work(*arguments)
    return time.perf_counter() - start, result


def best_of_three(work, *arguments):
    return min(timed(work, *arguments)[0] for _ in range(3))


def main():
    files = sorted(CORPUS.glob("unicode/cldr/common/**/*.xml")) or sys.exit(f"needs {NO_CORPUS}")
    forest, documents = forebear.read(files), xpath.parse(files)

    def by_lxml(question):
        return [element for document in documents for element in question(document)]

    print(f"{len(files):,} files, {len(forest):,} elements. How many times as fast as lxml, first / again:\n")
    print(f"{'path':32}{'matches':>9}{'lxml ms':>9}" + "".join(f"{scheme:>18}" for scheme in SCHEMES))
    lowest = {"first": float("inf"), "again": float("inf")}
    with tempfile.TemporaryDirectory() as folder:
        indexes = [saved(Path(folder, f"{scheme}.parquet"), forest, scheme) for scheme in SCHEMES]
        for path in PATHS:
            question = etree.XPath(path)
            lines = [element.sourceline for element in by_lxml(question)]
            peer = best_of_three(by_lxml, question)
            print(f"{path:32}{len(lines):9,}{peer * 1000:9.0f}", end="")
            for index in map(forebear.load, indexes):
                first, found = timed(index.find, path)
                assert index.lines[found].tolist() == lines, path
                ratios = {"first": peer / first, "again": peer / best_of_three(index.find, path)}
                print(f"{ratios['first']:.1f} / {ratios['again']:.1f}".rjust(18), end="", flush=True)
                if path.count("//") == 2:
                    lowest = {when: min(ratio, lowest[when]) for when, ratio in ratios.items()}
            print()
    print(f"\nLowest for //a//b: {lowest['first']:.1f} first, {lowest['again']:.1f} again. The target is {TARGET}.")


if __name__ == "__main__":
    main()
