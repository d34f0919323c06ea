"""One table as the rules of evidence look at it, and the parts of a reading that all shapes have."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from forebear._arrow import Column, to_texts
from forebear._errors import InputError, option, quoted
from forebear._readers.columns.table import ROWS_SAMPLED, Cells, Table
from forebear._readers.columns.titles import called, listed, reference_to
from forebear._readers.columns.values import are_mostly_distinct, as_text, is_text
from forebear._readers.guessing.advice import Advice, Refusal
from forebear._readers.guessing.headers import sampled_column, without_comments
from forebear._readers.guessing.separators import with_form
from forebear._readers.guessing.titles import Titles, first_titled, is_unmistakable, level_titles, parent_titles, words
from forebear._readers.options import ReadOptions
from forebear._readers.reading import ROLES, Reading, Shape
from forebear._readers.shapes import kept, non_rows
from forebear._readers.shapes.faults import Fault, Note
from forebear._readers.shapes.parts import refuse_undecoded

_WORDS = re.compile(r"[^\W\d_]([^\W\d_]|[ '’&,.()/-])*")
"""What a name mostly looks like."""
_NAMING = re.compile(".*name|title|label|caption|description")
_MOST_SAMPLED = 10
_FEWEST_ROWS = 3


class Survey:
    """Columns are known by their positions here."""

    def __init__(self, table: Table, options: ReadOptions, note: Note) -> None:
        self.table, self.options, self.note = table, options, note
        self.titles = Titles(table.titles, is_parent_given=options.parent_column is not None, ignored=table.ignored)
        self.fault = Fault("")
        """What went wrong with the table's reading, once something has."""
        self.links: Sequence[int] = ()
        self.node: int | None = None
        """The columns that were taken for the links and the ids, once some were."""
        self.given_name = table.roles.name if table.roles else self.chosen("name_column")
        self.witnesses = first_titled(["level", "left", "right", "tree", "path"], table.titles)
        self.witnesses |= {"second level": levels[1]} if (levels := level_titles(table.titles)) else {}
        if table.enclosing is not None:
            given = options.parent_column
            parents = called(table.titles, given) if given else self.titles.parents(None)
            self.witnesses |= {"parent": parents[0]} if len(parents) == 1 else {}

    # What the user said

    def given(self, wanted: str, keyword: str) -> int:
        """Return the column that the user names with this keyword."""
        table = self.table
        if len(found := called(table.titles, wanted)) == 1:
            return found[0]
        trouble = f"there is no column {quoted(wanted)} among {listed(table.titles)}"
        fix = f"give {option(keyword)} one of these, or a number from 1"
        if found:
            trouble = f"the columns {' and '.join(str(at + 1) for at in found)} are all titled {quoted(wanted)}"
            fix = f"give {option(keyword)} a number"
        elif table.is_headerless and not wanted.isdecimal():
            first = listed(without_comments(table.sample)[0][1])
            trouble = f"no header has the column {quoted(wanted)}, and the first row is {first}"
        raise Fault(f"{table.place}: {trouble}", fix, "unknown column")

    def chosen(self, keyword: str) -> int | None:
        wanted = getattr(self.options, keyword)
        return None if wanted is None else self.given(wanted, keyword)

    def listed(self, keyword: str) -> list[int]:
        columns = [self.given(title, keyword) for title in getattr(self.options, keyword)]
        if len(set(columns)) < len(columns):
            raise InputError(f"{self.table.place}: {option(keyword)} names a column twice; give each role its own")
        return columns

    def flag(self, column: int) -> str:
        """Return what an option calls the column."""
        reference = str(reference_to(self.table.titles, column))
        return reference if reference.isprintable() else str(column + 1)

    def the_one(self, found: Sequence[int], role: str) -> int:
        """Return the only column that was found for the role, or else ask."""
        if len(found) == 1:
            return found[0]
        place, keyword = self.table.place, f"{role}_column"
        if not found:
            titles = listed(self.table.titles)
            raise InputError(f"{place}: no {role} column is evident among {titles}; name it with {option(keyword)}")
        raise Refusal(
            f"{place}: the {role} could be in any of the columns {listed([self.table.titles[at] for at in found])}",
            [Advice(f"it is {quoted(flag)}", {keyword: flag}) for flag in map(self.flag, found)],
        )

    # The values

    def read(self, *positions: int | None) -> Cells:
        """Return these columns. Those that any reading needs come along, which spares text a second pass."""
        needed = [self.given_name, *self.witnesses.values(), *kept.wanted_columns(self.table, self.options).values()]
        return self.table.read(sorted({at for at in (*positions, *needed) if at is not None}))

    def rows(self, *positions: int | None) -> Cells:
        """Return them without comments and footers. It is for the shape to note those."""
        return non_rows.paths_only(self.table, self.read(*positions), lambda note: None)

    @cached_property
    def cells(self) -> Cells:
        return self.rows(*range(len(self.table.titles)))

    @cached_property
    def texts(self) -> Mapping[int, Column]:
        """The columns of text."""
        return {at: as_text(column) for at, column in self.cells.columns.items() if is_text(column)}

    def sample(self, column: int) -> Column:
        """Return the first rows of a column as text, without a pass over a file of text."""
        if self.table.heading:
            return sampled_column(self.table.sample, column)
        return as_text(self.table.read([column]).columns[column][:ROWS_SAMPLED])

    # The reading

    def likely_id(self, taken: Sequence[int]) -> int | None:
        """Return the column of ids for a shape that can do without one."""
        given = self.chosen("id_column")
        return self.titles.likely_id([*taken, *self.witnesses.values()]) if given is None else given

    def name_for(self, node: int | None, taken: Sequence[int]) -> int | None:
        name = self._certain_name(node, taken)
        return self.titles.likely_name(taken) if name is None and not self.table.roles else name

    def reading(self, shape: Shape, links: Sequence[int], node: int | None, name: int | None) -> Reading:
        """Return the reading by these columns, with the others that repeat the structure."""
        self.links, self.node, titles = links, node, self.table.titles
        if name is not None and shape != "indents" and name != self._certain_name(node, links):
            try:
                refuse_undecoded(self.table, self.read(node, name, *links), [name], self.options.encoding)
            except InputError as error:
                self.note(f"the nodes are left without names: {error}")
                name = None
        elif name is None and not self.table.roles:
            self._note_names([node, *links], has_names=shape in ("paths", "levels"))
        roles = ROLES[shape][: len(links)]
        witnesses = {role: at for role, at in self.witnesses.items() if at not in links and role not in roles}
        witnesses = {} if shape == "closure table" else witnesses
        reading = Reading(
            shape=shape,
            links=tuple(reference_to(titles, column) for column in links),
            id=None if node is None else reference_to(titles, node),
            name=None if name is None else reference_to(titles, name),
            witnesses={role: reference_to(titles, column) for role, column in witnesses.items()},
            sure_witnesses=tuple(role for role, column in witnesses.items() if is_unmistakable(titles[column])),
            **self.options.settings,
        )
        if (path := witnesses.get("path")) is not None:
            columns = self.read(node, name, *links).columns
            reading, _ = with_form(
                reading, columns[path], titles[path], None if node is None else as_text(columns[node])
            )
        return replace(reading, has_links=shape in ("outline", "indents", "nested sets"))

    def _certain_name(self, node: int | None, taken: Sequence[int]) -> int | None:
        is_settled = self.given_name is not None or self.table.roles
        return self.given_name if is_settled else self.titles.name(node, taken)

    def _note_names(self, taken: Sequence[int | None], *, has_names: bool) -> None:
        """Note a column that may hold names: by its title, or by its words if the nodes get no names at all."""
        titles = self.table.titles
        others = sorted(set(range(len(titles))) - {*taken, *self.witnesses.values(), *parent_titles(titles)})
        found = [at for at in others if any(map(_NAMING.fullmatch, words(titles[at])))]
        for at in () if found or has_names or len(self.table.sample) < _FEWEST_ROWS else others[:_MOST_SAMPLED]:
            found += (
                [at]
                if all(map(_WORDS.fullmatch, to_texts(sample := self.sample(at)))) and are_mostly_distinct(sample)
                else []
            )
        if found:
            flag = self.flag(found[0])
            self.note(
                f"{self.table.place}: the column {quoted(flag)} is not taken for the nodes' names; "
                f"if it holds them, pass {option('name_column', flag)}"
            )
