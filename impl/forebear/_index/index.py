"""A loaded index: questions about nodes, answered once its labels and depths are certified."""

import logging
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from forebear._arrow import Column, coded, from_numbers, to_numbers
from forebear._as_typed import titles_of_spellings
from forebear._core.columns import frozen
from forebear._core.shape import NO_NODE
from forebear._errors import InputError, printable, quoted
from forebear._index.certification import Certified, certified
from forebear._index.file.columns import Columns, as_coded
from forebear._index.file.metadata import Contents, Metadata, Refusal
from forebear._index.file.types import uncoded
from forebear._index.questions import given, paths, ranges, sql, totals
from forebear._index.questions.ids import Ids
from forebear._index.questions.matching import Matcher
from forebear._index.questions.names import NO_NAMES, Names, row_meant
from forebear._index.questions.values import Values
from forebear._index.questions.walker import Walker
from forebear._kernels.engine import Array, Mask
from forebear._output import SeenFile


class Index:
    """A labeling that answers questions, from `forebear.load` or `Labeling.to_index`. It reads no source.

    `ids`, `names`, `depths`, `labels`, `files` and `lines` have one entry for each node, in input order; the last two
    are None if the source had none. `decoder` reads the labels. `checksum` identifies the index: labels mean something
    together only if they come from indexes with the same one. `previous_checksum` is that of the index from which
    `forebear.update` made this one, or None.

    The methods take and return ids. They accept 7 for "7" and the reverse, and raise InputError for an unknown id.
    Where one takes `ids`, they may be a list, a set, an array, a dataframe's column, or a single id.
    `lineages`, `common_ancestors` and `nearest` answer for each entry of a column, in an Arrow array. There a missing
    or unknown id gives null and a warning of the logger "forebear", and ids given as integers come back as integers if
    all the index's ids are such.

    Before the first answer, other than `is_ancestor`'s verdict on two labels, the parents are recovered and pass the
    proved check, in O(n log n) time. If the labels and depths fit no forest, that raises InputError and names a node.
    """

    _origin: SeenFile | None = None
    """The file from which it was loaded."""
    _passed: Certified | None = None

    def __init__(self, metadata: Metadata, columns: Columns, labels: Array) -> None:
        self.decoder = metadata.decoder
        self.checksum = metadata.checksum
        self.previous_checksum = metadata.previous_checksum
        self.labels: Array = frozen(labels)
        self.lines = to_numbers(columns["line"]) if "line" in columns else None
        self._metadata, self._columns = metadata, columns

    def __len__(self) -> int:
        return len(self.labels)

    def __repr__(self) -> str:
        return f"<Index of {len(self):,} nodes, {self.decoder.scheme}, {self.decoder.bits} bits>"

    def __reduce__(self) -> tuple[type["Index"], tuple[Metadata, Columns, Array]]:
        """Have a copy built like the original, so that its arrays are read-only too."""
        return Index, (self._metadata, self._columns, self.labels)

    @property
    def ids(self) -> Sequence[Any]:
        return self._ids.all

    @property
    def depths(self) -> Array:
        """The depth of each node, which is 1 for a root."""
        return self._certify().depths

    @property
    def parents(self) -> Array:
        """For each row, the row of its parent, or -1 for a root."""
        return self._certify().parents

    @cached_property
    def names(self) -> Sequence[str]:
        """The name of each node. A node without a name has the empty one."""
        return as_coded(coded(self._columns["name"]))

    @cached_property
    def files(self) -> Sequence[str] | None:
        return as_coded(self._columns["file"]) if "file" in self._columns else None

    def row(self, node: object) -> int:
        """The position in the columns of the node with this id."""
        return self._ids.row_of(node)

    def is_ancestor(self, u: object, v: object) -> bool:
        """Whether the node with the id `u` is an ancestor of that with the id `v`. No node is its own ancestor."""
        return self.decoder.is_ancestor(int(self.labels[self.row(u)]), int(self.labels[self.row(v)]))

    def find(self, path: str) -> list[Any]:
        """The ids of the nodes that match a path such as `//a/*` or `//a[b and @x < 5]//c`, each once, in input order.

        In XML, `b` also matches `p:b`. Raises InputError for the rest of XPath and for a value that was not kept, and
        names it. A search by name in an index without names is a warning of the logger "forebear".
        """
        return self._ids.at(self._rows_matching(path))

    def descendants(self, node: object) -> list[Any]:
        """The ids of the nodes under this one, in input order."""
        return self._ids.at(self._rows_under(self.row(node)))

    def ancestors(self, node: object) -> list[Any]:
        """The ids of the nodes above this one, from its root down to its parent."""
        return self._ids.at(self._rows_above(self.row(node)))

    def under(self, ids: object, *, inclusive: bool = False) -> list[Any]:
        """The ids of the nodes under any of these, each once, in input order; if `inclusive`, with these themselves."""
        return self._ids.at(np.flatnonzero(self._are_under(ids, inclusive)))

    def is_under(self, column: object, ids: object, inclusive: bool = False) -> Mask:
        """For each entry of a column of your own, whether it is the id of a node under any of the `ids`.

        The result is an array of booleans, to filter your table with. If `inclusive`, the `ids` themselves count too.
        The column may hold integers, text, or whole numbers as floats. A missing entry is under no node. Nor is an id
        that the index lacks, but that is also a warning of the logger "forebear".
        """
        are_under, found = self._are_under(ids, inclusive), self._ids.find(column)
        found.warn("such an entry counts as under no node")
        return np.append(are_under, False)[found.rows]

    def common_ancestor(self, ids: object) -> Any:  # noqa: ANN401 (an integer or text, as the index has them)
        """The id of the lowest node whose subtree holds all of these, or None if they are in different trees.

        As is usual, it is one of them if that one is above the rest. Raises InputError if there are no ids.
        """
        rows = self._ids.rows_of(ids)
        if len(rows) == 0:
            raise InputError("a common ancestor needs at least one id")
        [row] = self._walker.common_ancestors(np.array([0, len(rows)]), rows).tolist()
        return None if row == NO_NODE else self._ids.at_row(row)

    def lineages(self, ids: object) -> Column:
        """For each id of a column, the list of the ids from its root down to itself.

        >>> import forebear
        >>> forebear.label([-1, 0, 0, 1]).to_index().lineages([3, 0]).to_pylist()
        [[0, 1, 3], [0]]
        """
        walker, found = self._walker, self._ids.find(ids)
        found.warn("such an entry gives null", missing_too=True)
        offsets, rows = walker.lineages(found.rows)
        entries, present = self._ids.column_at(rows, like=found), from_numbers(found.rows != NO_NODE)
        buffers = [present.buffers()[1], pa.py_buffer(offsets.data)]
        return pa.Array.from_buffers(pa.large_list(entries.type), len(present), buffers, children=[entries])

    def common_ancestors(self, groups: object) -> Column:
        """For each list of ids in a column, the id of the lowest node whose subtree holds all of them.

        It is null for a list that is empty, has a missing or unknown id, or has nodes of different trees.

        >>> import forebear
        >>> forebear.label([-1, 0, 0, 1]).to_index().common_ancestors([[2, 3], [1, 3], []]).to_pylist()
        [0, 1, None]
        """
        walker, (offsets, members) = self._walker, given.lists_of(groups)
        found = self._ids.find(members)
        found.warn("a group with such an entry gives null", missing_too=True)
        return self._ids.column_at(walker.common_ancestors(offsets, found.rows), like=found)

    def nearest(self, ids: object, path: str) -> Column:
        """For each id of a column, the id of the nearest node at or above it that `find(path)` lists, or null.

        >>> import forebear
        >>> forebear.label([-1, 0, 0, 1]).to_index().nearest([3, 2, 0], "/*/*").to_pylist()
        [1, 2, None]
        """
        nearest, found = self._walker.nearest(self._rows_matching(path)), self._ids.find(ids)
        found.warn("such an entry gives null", missing_too=True)
        return self._ids.column_at(np.append(nearest, NO_NODE)[found.rows], like=found)

    def rollup(self, values: object, *, ids: object = None, skip_unknown: bool = False) -> Array:
        """For each node, in input order, the total of the values in its subtree, its own included.

        `values` is the name of a kept column; a mapping from id, such as a dict or a pandas Series indexed by id; or a
        column with a number for each node, or for each of the `ids`, which may repeat. What is missing counts as 0.
        A missing or unknown id raises InputError. With `skip_unknown` its value is left out instead, and a warning of
        the logger "forebear" counts those.

        Integers and Decimals are summed exactly, and the result holds Python's objects where int64 cannot. A total of
        floats depends on no value outside its subtree. Takes O(n log n) time at any depth.
        """
        if isinstance(values, str):
            if ids is not None:
                raise InputError("a kept column has a value for each node; leave out ids")
            return self._totals_of_kept(values, self._values.kept(values))
        numbers, ids = totals.given_numbers(values, ids)
        rows = np.arange(len(self)) if ids is None else self._rows_to_total(ids, skip_unknown)
        if len(numbers) != len(rows):
            advice = "nodes; give one for each, or say whose with ids=…" if ids is None else "ids; give one for each"
            raise InputError(f"there are {len(numbers):,} values and {len(rows):,} {advice}")
        return totals.totals(self._walker, self._certify().preorder.all, numbers, rows)

    def to_arrow(self) -> pa.Table:
        """The index as a `pyarrow.Table`, with its own columns and the kept ones, in input order."""
        columns, _ = self._columns_and_spellings()
        return pa.table(columns | {"name": uncoded(columns["name"])})

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """Let DuckDB, Polars and pandas take an index as a table."""
        return self.to_arrow().__arrow_c_stream__(requested_schema)  # type: ignore[no-untyped-call]

    def changes_since(self, old: "Index") -> pa.Table:
        """The rows to delete, update and insert in a table of the old index, as `forebear update --changes` lists them.

        The result is a `pyarrow.Table`. Raises InputError unless the two have the same decoder and kept columns.
        """
        from forebear._index.changes import Changes

        if not isinstance(old, Index):
            raise InputError(f"changes are between two indexes, and {quoted(old)} is none; open it with forebear.load")
        old._certify()
        self._certify()
        return pa.table(Changes(old._contents, self._contents).columns())

    def sql(self, under: object, *, column: str = "label") -> str:
        """A condition on the label column that is true for exactly the descendants of a node, among this index's rows.

        If the index was made with `bits`, it stays so after updates, for as long as the node keeps its label.
        Raises InputError if the labels are too wide for SQL's 64-bit signed integers.
        """
        preorder, universe = self._certify().preorder, self.decoder._universe
        interval = self.decoder.interval(int(self.labels[self.row(under)]))
        if self._metadata.is_updatable:
            return sql.condition(self.decoder, column, ranges.lasting_ranges(universe, *interval))
        return sql.condition(self.decoder, column, ranges.ranges_in_use(universe, *interval, preorder.by_label[1]))

    def sql_decoder(self, dialect: str, *, column: str = "label", prefix: str = "") -> str:
        """The select list `… AS start, … AS stop` that decodes a label column in "duckdb", "postgresql" or "sqlite".

        Both are NULL for an integer that is no label. `prefix` goes before both names.
        """
        self._certify()
        return sql.select_list(self.decoder, dialect, column, prefix)

    def _row_meant(self, text: str) -> int:
        """The row of the node with this id, or else with this name, as the command line takes it."""
        return row_meant(text, self._ids, self._names, self.parents)

    def _id_meant(self, text: str) -> object:
        return self._ids.at_row(self._row_meant(text))

    def _columns_and_spellings(self) -> tuple[Columns, Columns]:
        """The columns that users see; and, under the same titles, how the numbers of some of them were typed."""
        self._certify()
        titles = titles_of_spellings(self._metadata.kept)
        columns = {title: column for title, column in self._columns.items() if title not in titles.values()}
        return columns, {title: self._columns[spellings] for title, spellings in titles.items()}

    def _totals_of_kept(self, name: str, column: Column, *, exact: bool = False) -> Array:
        """The totals of a kept column. If `exact`, fractions that are held as text are summed as Decimals."""

        def place(row: int) -> str:
            return f"{quoted(name)} of node {quoted(self._ids.at_row(row))}"

        numbers = totals.kept_numbers(column, place, exact=exact)
        return totals.totals(self._walker, self._certify().preorder.all, numbers, np.arange(len(self)))

    def _rows_to_total(self, ids: object, skip_unknown: bool) -> Array:
        found = self._ids.find([ids] if given.is_one(ids) else ids, "the ids")
        if skip_unknown:
            found.warn("the value of such an entry is skipped", missing_too=True)
        elif found.missing and not found.unknown and self._ids.rows_with("None"):  # in a forest that was built by hand
            return np.where(found.rows == NO_NODE, self.row(None), found.rows)
        elif found.unknown or found.missing:
            problem = found.problem or f"the id at position {np.argmin(found.rows):,} is missing"
            raise InputError(f"{problem}; to leave out the values of such ids, give skip_unknown=True")
        return found.rows

    def _rows_matching(self, path: str) -> Array:
        steps = paths.parse(path)
        if self._matcher.lacks_names_for(steps):
            logging.getLogger("forebear").warning("%s, so no node is found by one", NO_NAMES)
        return self._matcher.rows_matching(steps)

    def _rows_under(self, row: int) -> Array:
        return self._certify().preorder.rows_under(row)

    def _rows_above(self, row: int) -> Array:
        return self._walker.lineages(np.array([row]))[1][:-1]

    def _are_under(self, ids: object, inclusive: bool) -> Mask:
        """For each row, whether it is under any of the ids."""
        is_covered: Mask = self._walker.nearest(self._ids.rows_of(ids)) != NO_NODE
        return is_covered if inclusive else np.append(is_covered, False)[self.parents]

    def _certify(self) -> Certified:
        """Check the labels and depths, unless they have passed already."""
        if self._passed is None:
            try:
                self._passed = certified(self._contents, self.labels)
            except Refusal as refusal:
                name = "the index" if self._origin is None else printable(str(self._origin.path))
                raise InputError(f"{name} {refusal}") from None
        return self._passed

    @property
    def _contents(self) -> Contents:
        return Contents(self._metadata, self._columns)

    @cached_property
    def _walker(self) -> Walker:
        return Walker(self.parents, self.depths)

    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self._certify().preorder, self._names, self.depths, self._values)

    @cached_property
    def _values(self) -> Values:
        kept = {name: self._columns[title] for name, title in self._metadata.kept.items()}
        return Values(self._columns, kept, self._certify().preorder.all, is_xml=self._is_xml)

    @cached_property
    def _ids(self) -> Ids:
        return Ids(self._columns["id"])

    @cached_property
    def _names(self) -> Names:
        return Names(self._columns["name"], have_prefixes=self._is_xml is not False)

    @property
    def _is_xml(self) -> bool | None:
        """Format version 1 does not say what its source was, but XML's ids are always the rows."""
        return False if self._metadata.is_xml is None and not self._ids.are_rows else self._metadata.is_xml
