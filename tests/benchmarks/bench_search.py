"""`Index.find` on a loaded index of CLDR, against lxml's XPath over the documents, which are already parsed.

"First" is the first search on a fresh index that is already certified, the best of three. "Again" is the best of three
more. lxml has a compiled path and the best of three. Both return a list of every match. Certifying is timed by itself.
"""

import tempfile
from functools import partial
from pathlib import Path

from lxml import etree
from measuring import against, best_times, cldr_files, print_header, print_row, seconds

import forebear
from forebear._schemes import SCHEMES
from impl.index import xpath
from impl.index.samples import afresh, saved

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
    "//calendar[months]//month",
    "//unit[displayName]//unitPattern",
    "//currency[symbol]//displayName",
    "//ldml[.//calendar/eras and not(units)]//territory",
]


def by_lxml(question, documents):
    return [element for document in documents for element in question(document)]


def unsearched(index):
    fresh = afresh(index)
    fresh._passed = index._certify()
    return fresh


def compare(index, path, lines, peer):
    first = min(seconds(unsearched(index).find, path) for _ in range(3))
    assert index.lines[index.find(path)].tolist() == lines, path
    [again] = best_times(partial(index.find, path), rounds=3)
    target = 5 if path.count("//") >= 2 else 0 if "//" in path else 1
    return " / ".join(against(peer / ours, at_least=target) for ours in (first, again))


def main():
    files = cldr_files()
    forest, documents = forebear.read(files), xpath.parse(files)
    print_header(
        "lxml ÷ Index.find, first / again (≥ 5 for //a//b and //a[b]//c, ≥ 1 for /a/b/c)",
        "Path",
        "Matches",
        "lxml",
        *SCHEMES,
    )
    with tempfile.TemporaryDirectory() as folder:
        indexes = [forebear.load(saved(Path(folder, "cldr.parquet"), forest, each, check="final")) for each in SCHEMES]
    for path in PATHS:
        asking = partial(by_lxml, etree.XPath(path), documents)
        lines, [peer] = [element.sourceline for element in asking()], best_times(asking, rounds=3)
        ratios = (compare(unsearched(index), path, lines, peer) for index in indexes)
        print_row(f"`{path}`", f"{len(lines):,}", f"{peer * 1000:.0f} ms", *ratios)
    certifying = (min(seconds(afresh(index)._certify) for _ in range(3)) for index in indexes)
    print_row("certifying, once", "", "", *(f"{time * 1000:.0f} ms" for time in certifying))


if __name__ == "__main__":
    main()
