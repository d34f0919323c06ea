"""The rules of evidence: all that speaks for reading a table in some way, in one table.

A guess needs evidence that a wrong reading would hardly have. Each rule says what it looks for, and its function looks.
A rule's weight says what follows, from reading the table at once to suggesting a flag as a last resort; see `Weight`.
Before any advice is followed or suggested, `trials` reads the table with it. Without evidence, nothing is suggested.

The rules see a table whose layout is settled. How that is found is in `layout`, `headers` and `children`.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from forebear._errors import InputError
from forebear._readers.columns.titles import listed
from forebear._readers.guessing import edges, levels, outlines, parents, paths, stored
from forebear._readers.guessing.advice import Advice, Weight
from forebear._readers.guessing.headers import shows_edges
from forebear._readers.guessing.survey import Survey
from forebear._readers.guessing.titles import titled
from forebear._readers.reading import Reading
from forebear._readers.shapes.faults import Fault, Kind
from forebear._readers.shapes.parts import refuse_undecoded


class Rule(NamedTuple):
    weight: Weight
    find: Callable[[Survey], Iterable[Advice | Reading]]
    """Yields a reading if the rule settles, and else advice."""
    evidence: str


SETTLES, READS, RIVALS, ANSWERS, SUGGESTS, LAST_RESORT = Weight

# fmt: off
RULES: Mapping[tuple[Kind, ...], Sequence[Rule]] = {
    # The user names no shape. The first rule that settles is the last to be asked.
    ("no shape",): [
        Rule(SETTLES, stored.nested_records, "Records hold lists of records that have the holder's own fields."),
        Rule(SETTLES, edges.titled_parent, "A title says parent, manager or the like."),
        Rule(SETTLES, edges.untitled_pair, "Two columns, under source,target or no header, are no ratings."),
        Rule(SETTLES, stored.titled_closure, "The titles say ancestor and descendant."),
        Rule(SETTLES, paths.whole_alone, "Each prefix of a column's paths has a row, and no other shape shows."),
        Rule(READS, paths.whole, "Each prefix of a column's paths has a row."),
        Rule(READS, paths.titled_and_linked, "A title says path, and the prefixes or ancestors have rows."),
        Rule(READS, paths.padded_codes, "Codes such as 01 and 0102 have a row for each prefix."),
        Rule(READS, stored.counted_intervals, "The titles say lft and rgt, or left and right are counted through."),
        Rule(READS, outlines.titled_levels, "A title says level, and the rows are not sorted by its numbers."),
        Rule(READS, outlines.indents, "A column has more than a stray indent."),
        Rule(RIVALS, stored.lists_within_lists, "Lists of records hold further lists of records."),
        Rule(RIVALS, parents.among_the_ids, "Values are ids, and chance would hardly make a tree of them."),
        Rule(ANSWERS, edges.other_delimiters, "There is one column, and some mark would divide it into edges."),
        Rule(ANSWERS, paths.titled_alone, "A title says path."),
        Rule(SUGGESTS, levels.lineage_on_each_line, "There is no header, and each cell groups the next."),
        Rule(SUGGESTS, paths.branching, "Paths share their first parts, and most last parts have one prefix."),
        Rule(SUGGESTS, paths.codes_under_prefixes, "Most prefixes of codes have a row, and the codes are no count."),
        Rule(SUGGESTS, stored.titled_intervals, "The titles say left and right."),
        Rule(SUGGESTS, outlines.untitled_levels, "There is no header, and small numbers rise by one and fall."),
        Rule(LAST_RESORT, outlines.few_rising_levels, "A title says level, and there are few rows."),
        Rule(LAST_RESORT, levels.titled_as_levels, "The titles count levels, or name the ranks of a taxonomy."),
        Rule(LAST_RESORT, levels.grouping_each_other, "Each column groups the next, many to one, and not by chance."),
    ],
    # A reading has met a fault of one of these kinds.
    ("repeated id",): [
        Rule(READS, stored.each_paired_with_itself, "Each node is paired with itself."),
        Rule(SUGGESTS, stored.pairs_that_follow, "Pairs follow from other pairs."),
    ],
    ("repeated id", "no parent found"): [
        Rule(SUGGESTS, edges.other_ids, "Half of the parents are among the values of another column."),
    ],
    ("unknown parent", "no parent found"): [
        Rule(READS, paths.parents_titled_as_paths, "The parents' title says path, and they have separators."),
        Rule(LAST_RESORT, edges.roots_without_rows, "Titles or other rows vouch for parents that are no short ids."),
    ],
    ("unknown parent", "no parent found", "several parents"): [
        Rule(SUGGESTS, paths.parents_that_list_ancestors, "The parents are lists of ids."),
    ],
    ("only roots",): [
        Rule(ANSWERS, paths.other_separators, "Another separator or step divides the paths."),
        Rule(ANSWERS, outlines.levels_given_as_columns, "The one column of levels is titled so, and holds numbers."),
    ],
    ("no root",): [Rule(ANSWERS, edges.marker_that_is_an_id, "A usual mark of a root is an id too.")],
    ("no path",): [Rule(ANSWERS, paths.names_as_ids, "There is a column of names, which the paths may refer to.")],
    ("repeated path",): [Rule(ANSWERS, paths.items_that_share_paths, "Rows with one path have several ids.")],
    ("overlap",): [Rule(SUGGESTS, stored.column_of_trees, "A column has a value for each interval that starts anew.")],
    ("missing pair",): [Rule(SUGGESTS, stored.parents_alone, "The pairs form a forest as they are.")],
    ("doubtful header",): [Rule(ANSWERS, edges.header_or_not, "The first row could be either.")],
}
# fmt: on


def reading_of(survey: Survey) -> Reading:
    """Return the reading in the shape that the user names, or else by the first rule that settles it."""
    options, table = survey.options, survey.table
    named = [
        (options.level_columns, levels.reading),
        (options.asks_for_paths, paths.reading),
        (options.outline_column, outlines.reading),
        (options.nested_set_columns, stored.nested_sets),
        (options.closure_columns, stored.closure),
        (options.parent_column and table.enclosing is None, edges.reading),
    ]
    if complete := next((complete for is_named, complete in named if is_named), None):
        return complete(survey)
    if not any(levels.lineage_on_each_line(survey)):  # as a table, such lines would pass for edges, or be uneven
        for rule in RULES["no shape",]:
            for found in rule.find(survey) if rule.weight is SETTLES else ():
                if isinstance(found, Reading):
                    return found
        refuse_undecoded(
            table, survey.cells, titled("path", table.titles) if table.titles[1:] else [0], options.encoding
        )
    if len(table.titles) == 1 and table.delimiter:
        trouble = "it is neither XML nor a table with an id and a parent column, since it has one column"
    else:
        trouble = f"no parent column is evident among {listed(table.titles)}"
    raise Fault(f"{table.place}: {trouble}", "", "no shape", table)


def advice_after(fault: Fault, survey: Survey, weights: Collection[Weight]) -> Iterator[Advice]:
    """Yield what the rules of these weights advise. Edges that rested on no evidence leave the shape open."""
    survey.fault = fault
    is_unfounded = survey.table.is_headerless and not (shows_edges(survey.table.sample) or survey.options.parent_column)
    is_open = is_unfounded and fault.kind in ("repeated id", "no parent found") and READS not in weights
    for kinds, rules in RULES.items():
        for rule in rules if fault.kind in kinds or (is_open and "no shape" in kinds) else ():
            with suppress(InputError):  # the rows cannot be read as this rule would have them
                found = list(rule.find(survey)) if rule.weight in weights else []
                yield from (replace(advice, weight=rule.weight) for advice in found if isinstance(advice, Advice))
