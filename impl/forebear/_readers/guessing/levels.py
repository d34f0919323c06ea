"""Which columns are levels, and what their empty cells mean."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pyarrow.compute as pc

from forebear._arrow import Column, coded, from_numbers, lengths_and_bytes, text, to_numbers, to_texts
from forebear._errors import quoted
from forebear._kernels.engine import Array
from forebear._readers.columns.matching import match
from forebear._readers.columns.spellings import are_like
from forebear._readers.columns.table import Cells
from forebear._readers.columns.titles import listed, plain
from forebear._readers.columns.values import are_empty, as_text, joined
from forebear._readers.guessing.advice import Advice, Refusal
from forebear._readers.guessing.chance import are_dates, grouping
from forebear._readers.guessing.headers import sampled_column, shows_edges, without_comments
from forebear._readers.guessing.survey import Survey
from forebear._readers.guessing.titles import are_on_a_ladder, level_titles, titled
from forebear._readers.reading import Reading
from forebear._readers.shapes.faults import Fault
from forebear._readers.shapes.levels import NULL_OR_NAME, emptied
from forebear._readers.shapes.outlines import LEVEL_NUMBER

_NULL = r"NULL|null|\(null\)|\[NULL\]|\\N|NaN|nan|<NA>|#N/A|\(blank\)"
_SAMPLED = 50_000
_COMPARED = 30
_TELLING = 7
"""Where so many misfits are expected, chance gives none about once in a thousand times."""


def reading(survey: Survey) -> Reading:
    table, options = survey.table, survey.options
    if table.is_headerless and options.header is None and table.titles[0].isdecimal():
        trouble = f"{table.place}: the first row, {listed(table.sample[0][1])}, could be the header or a node"
        raise Fault(trouble, "", "doubtful header", table)
    links, node = [survey.given(title, "level_columns") for title in options.level_columns], survey.chosen("id_column")
    cells = survey.rows(node, *links)
    levels = [as_text(cells.columns[at]) for at in links]
    words = options.null_marker or _null_words(survey, cells, levels)
    # A pivot table writes each value once, and leaves the cells below it empty.
    is_blank = are_empty(first := emptied(levels[0], words, is_first=True))
    fills_down = is_blank.any() and 2 * is_blank.sum() > len(match(first).repeats)
    are_numbers = len(links) == 1 and links[0] in titled("level", table.titles) and are_like(first, LEVEL_NUMBER).all()
    found = survey.reading("levels", links, node, survey.given_name)
    return replace(found, empty_levels=tuple(words), fills_down=bool(fills_down), has_links=bool(are_numbers))


def titled_as_levels(survey: Survey) -> Iterator[Advice]:
    columns = level_titles(survey.table.titles)
    if any(_are_words(survey.sample(at)) for at in columns):
        first, last = (_codes(survey.sample(at)) for at in (columns[0], columns[-1]))
        are_rising = last.min() >= 0 and first.max() > last.max() + 1 and grouping(last, first).misfits == 0
        columns = columns[::-1] if are_rising else columns  # as in species,genus
        yield Advice("each level has a column", {"level_columns": tuple(map(survey.flag, columns))})


def grouping_each_other(survey: Survey) -> Iterator[Advice]:
    if any(titled_as_levels(survey)):
        return
    step = len(survey.cells) // _SAMPLED + 1
    samples = {at: texts[::step] for at, texts in survey.texts.items() if survey.table.titles[at]}
    worded = [at for at, sample in samples.items() if _are_words(sample)][:_COMPARED]
    codes = {at: _codes(samples[at]) for at in worded}
    chains: dict[int, list[int]] = {}
    for lower in sorted(worded, key=lambda at: (-np.bincount(codes[at] + 1)[1:].max(initial=0), codes[at].max())):
        above = [chain for upper, chain in chains.items() if _groups(survey, upper, lower, codes[upper], codes[lower])]
        chains[lower] = [*max(above, key=len, default=[]), lower]
    if len(chain := max(chains.values(), key=len, default=[])) > 1:
        name = survey.titles.name(None, chain)
        leaves = [at for at in (name, chain[-1] + 1, 0) if at in codes and at not in chain and _are_names(samples[at])]
        leaves = [at for at in leaves if codes[at].max() > codes[chain[-1]].max()]
        yield Advice("each level has a column", {"level_columns": tuple(map(survey.flag, chain + leaves[:1]))})


def lineage_on_each_line(survey: Survey) -> Iterator[Advice]:
    table, options = survey.table, survey.options
    if table.heading is None or table.delimiter not in tuple(",;|\t") or options.given_for_tables:
        return
    rows = without_comments([*table.heading.above, *filter(None, [table.heading.header]), *table.sample])
    widths = {max(at for at, cell in enumerate(cells, 1) if cell) for _, cells in rows}
    if shows_edges(rows) or not 2 < max(widths, default=0) <= _COMPARED:
        return
    columns = [sampled_column(rows, at) for at in range(max(widths))]
    codes = list(map(_codes, columns))
    recurs = any(each[0] >= 0 and (each[1:] == each[0]).any() for each in codes)
    is_prefixed = are_like(columns[0], "[A-Za-z]__.*").all()  # as in d__Bacteria
    is_headerless = table.is_headerless or recurs or is_prefixed
    steps = [grouping(upper, lower) for upper, lower in pairwise(codes)]
    share_tops = 2 * (np.bincount(codes[0] + 1) == 1).sum() <= len(rows)
    branch = share_tops and (len(widths) > 1 or steps[0].members < len(rows))
    if is_headerless and branch and all(map(_are_words, columns)) and all(step.fits for step in steps):
        flags: dict[str, object] = {"delimiter": "none", "path_separator": table.delimiter.replace("\t", "tab")}
        if len(widths) == 1 and table.delimiter in ",\t":
            flags = {"level_columns": tuple(str(at + 1) for at in range(max(widths))), "header": False}
        yield Advice("each line is a lineage", flags)


def _groups(survey: Survey, upper: int, lower: int, above: Array, below: Array) -> bool:
    """Whether one column groups the other, in more rows than chance would give or else under titles that say so."""
    found, titles = grouping(above, below), [plain(survey.table.titles[at]) for at in (upper, lower)]
    if are_on_a_ladder(*titles) or titles[1] == f"sub{titles[0]}":
        is_finer = found.groups < found.members or (found.groups == found.members and above.max() < below.max())
        return is_finer and (found.expected < _TELLING or found.misfits < found.expected / 2)
    return found.groups < found.members and found.fits and found.expected >= min(max(len(above) // 3, 2), _TELLING)


def _codes(texts: Column) -> Array:
    """Return a small number for each value, which is -1 for an empty cell."""
    encoded = coded(texts)
    indices, is_empty = to_numbers(encoded.indices), are_like(encoded.dictionary, f"|{_NULL}")
    return np.where(is_empty[indices], -1, indices)


def _are_words(texts: Column) -> bool:
    distinct = texts[:1000].unique()
    worded = sum(any(map(str.isalpha, each)) for each in to_texts(distinct))
    return 3 * worded >= len(distinct) and not are_dates(distinct)


def _are_names(texts: Column) -> bool:
    """Whether they are short, as names are and remarks are not."""
    return bool(to_numbers(pc.count_substring(as_text(texts), " ")).mean() < 2.5 and not are_empty(texts).any())


def _null_words(survey: Survey, cells: Cells, levels: Sequence[Column]) -> list[str]:
    """Return the words that stand for an empty level here, and ask about one that could as well be a name.

    Such a word is a name if it never ends a row, or if it never comes twice and other rows end in empty cells. It is
    none if it always ends its row, somewhere comes twice, and no row ends otherwise.
    """
    short = (level.filter(from_numbers(lengths_and_bytes(level)[0] <= len("(blank)"))) for level in levels)
    distinct = joined([each.unique() for each in short]).unique()
    words = to_texts(distinct.filter(from_numbers(are_like(distinct, _NULL))))
    has_short_rows = bool(words) or are_empty(levels[-1]).any()
    for word in to_texts(distinct.filter(from_numbers(are_like(distinct, NULL_OR_NAME)))):
        is_word = np.array([to_numbers(pc.equal(level, text(word))) for level in levels[1:]])
        comes_twice = (is_word[1:] & is_word[:-1]).any()
        if not is_word.size or (has_short_rows and not comes_twice) or not is_word[-1].any():
            continue
        if has_short_rows or not comes_twice or (is_word[:-1] & ~is_word[1:]).any():
            where = survey.table.where(cells.lines[np.argmax(is_word[-1])])
            raise Refusal(
                f"{where}: {quoted(word)} could be a name or an empty level",
                [
                    Advice("it stands for nothing", {"null_marker": (word,)}),
                    Advice("it is a name", {"null_marker": ("",)}),
                ],
            )
        words.append(word)
    if words:
        survey.note(f"{survey.table.place}: among the levels, {listed(words)} is taken for an empty cell")
    return words
